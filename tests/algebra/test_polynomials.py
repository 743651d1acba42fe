"""Monomials, polynomials and systems against SymPy."""

import random
from fractions import Fraction
from itertools import product

import pytest
import sympy
from sympy.polys.orderings import grevlex

from gbaudit.algebra.coefficients.fields import PrimeField, RationalField
from gbaudit.algebra.monomials import divides, drl_key, monomials_of_degree
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.errors import InputError

QQ = RationalField()
NAMES = ("u", "v", "w")
SYMBOLS = sympy.symbols(NAMES)
MONOMIALS = list(product(range(4), repeat=3))


def random_system(seed):
    rng = random.Random(seed)
    values = [1, -1, 5, Fraction(-2, 3)]
    terms = (
        {m: rng.choice(values) for m in rng.sample(MONOMIALS, count)} for count in (1, 5, 9, 9)
    )
    return System(QQ, NAMES, tuple(map(Polynomial.from_terms, terms)))


def as_sympy(f, symbols=SYMBOLS):
    return sympy.Poly.from_dict({m: sympy.Rational(c) for m, c in f.terms()}, *symbols, domain="QQ")


def test_the_order_is_grevlex():
    assert sorted(MONOMIALS, key=drl_key) == sorted(MONOMIALS, key=grevlex)


@pytest.mark.parametrize("degree", range(4))
def test_monomials_of_a_degree_come_in_order(degree):
    expected = sorted((m for m in MONOMIALS if sum(m) == degree), key=grevlex)
    assert list(monomials_of_degree(3, degree)) == expected


def test_divisibility():
    assert divides((1, 0, 2), (1, 1, 2))
    assert not divides((1, 0, 2), (4, 4, 1))


@pytest.mark.parametrize("seed", range(12))
def test_variants_agree_with_sympy(seed):
    system, y = random_system(seed), sympy.Symbol("y")
    variants = (system.variant(of).polynomials for of in ("affine", "hom", "top"))
    for f, hom, top in zip(*variants, strict=True):
        expected = as_sympy(f).homogenize(y)
        assert as_sympy(hom, (*SYMBOLS, y)) == expected
        assert list(hom.monomials) == expected.monoms(order="grevlex")
        assert as_sympy(top) == expected.eval(y, 0)
        assert (hom, hom.specialized(1, QQ), hom.specialized(0, QQ)) == (f.homogenized(), f, top)
        assert sympy.sympify(system.text(f)) == as_sympy(f).as_expr()
        assert as_sympy(f.monic(QQ)) * as_sympy(f).LC(order="grevlex") == as_sympy(f)


def test_the_homogenizing_variable_takes_a_free_name():
    f = Polynomial.from_terms({(1, 0, 0): 1})
    assert System(QQ, ("y", "h", "y_0"), (f,)).homogenizing_variable == "y1"


def test_field_equations_are_found_up_to_a_factor():
    multiple = Polynomial.from_terms({(0, 3): 2, (0, 1): 1})
    system = System(PrimeField(3), ("u", "v"), (multiple,))
    assert system.field_equation_positions() is None
    completed = system.with_field_equations()
    assert [completed.text(f) for f in completed.polynomials] == ["2*v^3 + v", "u^3 + 2*u"]
    assert completed.field_equation_positions() == (0, 1)


def test_a_system_has_no_zero_polynomial():
    with pytest.raises(InputError, match="nonzero"):
        System(QQ, NAMES, (Polynomial.from_terms({}),))
