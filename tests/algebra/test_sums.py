import random
from fractions import Fraction

import pytest

import gbaudit
from gbaudit.algebra._sums import monomial_text
from gbaudit.algebra.coefficients.fields import PrimeField, RationalField
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.sums import SumPrinter


@pytest.mark.parametrize(
    ("field", "text"),
    [
        (2, "x*y + x + 1"),
        (73, "x^2 + 41*x*y + y + 57"),
        (2**64 - 59, f"{2**64 - 60}*x + y + 2"),
        (2**127 - 1, f"{2**64}*x^2 + {2**64 - 1}*x + {2**126}"),
        ("QQ", "-x^2 + x - 3/2*y - 1"),
        ("QQ", "-7"),
        (9, "(a + 1)*x + a*y + (a + 2)"),
    ],
)
def test_a_polynomial_prints_as_it_was_written(field, text):
    system = gbaudit.loads(f"{text} = 0", field=field, variables=["x", "y"], format="gbaudit")
    assert system.text(system.polynomials[0]) == text


def test_coefficients_of_every_length():
    edges = {b**e + d for b, top in ((10, 20), (2, 64)) for e in range(2, top) for d in (-1, 0)}
    printer = SumPrinter(PrimeField(2**127 - 1), ["t"])
    for c in (*edges, 2**64 - 1):
        assert printer.text(Polynomial(((1,),), (c,))) == f"{c}*t"


def test_slices_of_terms_make_up_the_sum():
    f = Polynomial(((2,), (1,), (0,)), (Fraction(-1), Fraction(1, 2), Fraction(1)))
    printer = SumPrinter(RationalField(), ["t"])
    assert [printer.terms(f, k, k + 1) for k in range(3)] == [" - t^2", " + 1/2*t", " + 1"]
    assert printer.terms(f, 1, 9) == " + 1/2*t + 1"


def test_more_monomials_than_are_remembered():
    rng, printer = random.Random(0), SumPrinter(PrimeField(101), ["α"])
    for top in range(1000, 300_000, 1000):
        terms = [(e % 5000 + 2, rng.randrange(2, 101)) for e in range(top, top - 1000, -1)]
        f = Polynomial(tuple((e,) for e, _ in terms), tuple(c for _, c in terms))
        assert printer.text(f) == " + ".join(f"{c}*α^{e}" for e, c in terms)


@pytest.mark.parametrize(
    ("monomial", "text"),
    [((0, 0), "1"), ((0, 1), "ü"), ((3, 1), "x^3*ü"), ((1, 2**70), f"x*ü^{2**70}")],
)
def test_a_monomial_prints_with_exponents_of_any_size(monomial, text):
    assert monomial_text(monomial, ("x", "ü")) == text
