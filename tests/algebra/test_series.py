"""Hilbert series against SymPy's power series."""

import random
from math import inf, prod

import pytest
import sympy
from sympy.polys.ring_series import rs_mul, rs_series_inversion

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
