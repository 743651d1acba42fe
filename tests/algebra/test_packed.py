"""A basis comes from the engine in arrays, and must pass for the plain polynomials."""

import copy
import dataclasses
import pickle

import pytest

import gbaudit
from gbaudit.algebra.packed import PackedPolynomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.sums import SumPrinter
from tests.engine.test_bases import traced_basis
from tests.oracles.random_systems import field_named

FIELDS = ["2", "251", "65521", "2^31-1", "2^64-59", "9", "256"]
FIELDS += ["2^127-1", "bn254", "2^384-317", "2^16", "2^64", "2^127", "2^132"]


def systems(field, weights=None):
    """The matrix engine's basis, still unread, and the pair engine's."""
    text = "x^2*y - 5*z^2 + x - 1, y^2 - 7*x*z + 3, z^3 - x*y - y"
    if field_named(field).order != field_named(field).characteristic:
        text = text.replace("5*", "(a^70 + a)*").replace("7*", "a*")
    system = gbaudit.loads(text, field=field, variables=["x", "y", "z"], weights=weights)
    basis = gbaudit.basis(system).basis
    assert all(type(f) is PackedPolynomial for f in basis.polynomials)
    plain = [Polynomial(f.monomials, f.coefficients, weights) for f in traced_basis(system)]
    return basis, dataclasses.replace(basis, polynomials=tuple(plain))


@pytest.mark.parametrize("weights", [None, (3, 1, 2)])
@pytest.mark.parametrize("field", FIELDS)
def test_packed_polynomials_are_written_as_plain_ones(field, weights):
    packed, plain = systems(field, weights)
    assert packed.degrees == plain.degrees
    for format in ("gbaudit", "latex", "singular"):
        assert gbaudit.dumps(packed, format) == gbaudit.dumps(plain, format)
    printer = SumPrinter(packed.field, packed.variables)
    for f, g in zip(packed.polynomials, plain.polynomials, strict=True):
        for k in range(len(g.monomials)):
            assert printer.terms(f, k, k + 2) == printer.terms(g, k, k + 2)


@pytest.mark.parametrize(
    ("field", "coefficients"),
    [
        ("bn254", [2, 3, 10**16 - 1, 10**16, 10**32 + 1, 2**64 - 1, 2**64, 2**250, 10**76]),
        (
            "GF(2)[a]/(a^128+a^7+a^2+a+1)",
            ["a", "a^16", "a^64", "a^127", "(a + 1)", "(a^64 + 1)", "(a^127 + a^8 + a^7)"],
        ),
    ],
)
def test_long_coefficients_are_spelled_as_they_were_read(field, coefficients):
    terms = [f"{c}*x^{40 - i}" for i, c in enumerate(coefficients)]
    text = " + ".join(["x^42", "x^41", *terms, str(coefficients[-1])])
    basis = gbaudit.basis(gbaudit.loads(text, field=field, variables=["x"])).basis
    assert basis.text(basis.polynomials[0]) == text


@pytest.mark.parametrize("field", FIELDS)
def test_packed_polynomials_equal_plain_ones(field):
    packed, plain = systems(field)
    for f, g in zip(packed.polynomials, plain.polynomials, strict=True):
        assert (f, g, hash(f), repr(f)) == (g, f, hash(g), repr(g))
    assert packed.polynomials[0] != packed.polynomials[1]
    assert plain.polynomials[0] != packed.polynomials[1]


@pytest.mark.parametrize(
    "duplicate",
    [copy.copy, copy.deepcopy, dataclasses.replace, lambda f: pickle.loads(pickle.dumps(f))],
)
def test_a_copy_is_plain(duplicate):
    packed, plain = systems("65521", (3, 1, 2))
    f = duplicate(packed.polynomials[-1])
    assert (type(f), f, f.weights) == (Polynomial, plain.polynomials[-1], (3, 1, 2))


def test_a_packed_polynomial_is_frozen():
    f = systems("65521")[0].polynomials[0]
    with pytest.raises(dataclasses.FrozenInstanceError):
        f.monomials = ()
    with pytest.raises(AttributeError, match="no attribute 'lead'"):
        _ = f.lead
