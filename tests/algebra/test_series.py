"""Hilbert series against SymPy's power series."""

import random
from dataclasses import replace
from math import inf, prod

import pytest
import sympy
from sympy.polys.ring_series import rs_mul, rs_series_inversion

import gbaudit
from gbaudit.algebra.hilbert.series import HilbertSeries

RING, z = sympy.ring("z", sympy.QQ)
LENGTH = 15


def coefficients(numerator, variable_count):
    inverse = rs_series_inversion((1 - z) ** variable_count, z, LENGTH)
    series = rs_mul(RING(numerator), inverse, z, LENGTH)
    return tuple(int(series.get((d,), 0)) for d in range(LENGTH))


@pytest.mark.parametrize("seed", range(25))
def test_the_series_of_a_regular_sequence(seed):
    rng = random.Random(seed)
    n, degrees = rng.randrange(6), rng.choices([1, 2, 2, 3, 5], k=rng.randrange(7))
    numerator = prod(1 - z**d for d in degrees)
    series, expected = HilbertSeries.of_regular_sequence(degrees, n), coefficients(numerator, n)
    assert series.values(LENGTH) == expected
    assert tuple(series[d] for d in range(LENGTH)) == expected
    reduced, left = series.lowest_terms
    assert HilbertSeries.from_terms(dict(enumerate(reduced)), len(left)).values(LENGTH) == expected
    assert len(left) == max(n - len(degrees), 0)
    assert (series - series.shifted(2)).values(LENGTH) == coefficients(numerator * (1 - z**2), n)


def test_first_difference():
    series = HilbertSeries.of_regular_sequence([2, 2], 3)
    assert series.first_difference(HilbertSeries.of_regular_sequence([2, 2, 5], 3)) == 5
    assert series.first_difference(series) == inf
    assert series.numerator == (1, 0, -2, 0, 1)


@pytest.mark.parametrize("seed", range(40))
def test_the_departure_from_a_regular_sequence_and_the_pole_at_one(seed):
    rng = random.Random(seed)
    degrees = rng.choices([1, 2, 3, 40], k=rng.randrange(1, 7))
    whole = HilbertSeries.of_regular_sequence(degrees, 6)
    part = HilbertSeries.of_regular_sequence(degrees, 6, rng.randrange(sum(degrees) + 3))
    first = part.first_difference(whole)
    for through in (-1, 2, 45, inf):
        assert part.departure_from_regular(degrees, through) == (first if first <= through else inf)
    assert (whole.dimension, whole.multiplicity) == (6 - len(degrees), prod(degrees))


def test_many_equations_are_predicted_only_as_far_as_needed(monkeypatch):
    expand, reaches = HilbertSeries.of_regular_sequence, []

    def recorded(degrees, variable_count, through=inf, weights=None):
        reaches.append(through)
        return expand(degrees, variable_count, through, weights)

    monkeypatch.setattr(HilbertSeries, "of_regular_sequence", staticmethod(recorded))
    system = gbaudit.loads("x^2 + 1, x*y + 2, y^2 + 3", field=7)
    system = replace(system, polynomials=system.polynomials * 4000)
    assert gbaudit.bounds(system).invariants.d_reg == 2
    predicted = gbaudit.hilbert(system).predicted.top
    assert (predicted.values[:3], predicted.numerator) == ((1, 2, 0), None)
    assert max(reaches) < 20
