"""Minimal generators and Hilbert series against counting."""

import random
from math import comb

from gbaudit.algebra.monomials import divides, monomials_of_degree
from gbaudit.engine.monomial_ideal import MonomialIdeal
from tests.oracles.random_systems import seeds
from tests.oracles.textbook import order


def test_the_series_counts_standard_monomials():
    for seed in seeds(150):
        rng = random.Random(seed)
        n = rng.randint(1, 5)
        given = [
            tuple(rng.choice([0, 0, 1, 2, 4]) for _ in range(n)) for _ in range(rng.randrange(9))
        ]
        ideal = MonomialIdeal.generated_by(n, given)
        minimal = {a for a in given if not any(b != a and divides(b, a) for b in given)}
        assert sorted(ideal.generators) == sorted(minimal), seed
        standard = [
            sum(not any(divides(g, m) for g in given) for m in monomials_of_degree(n, d))
            for d in range(8)
        ]
        for d in range(8):
            assert list(ideal.series_through(d).values(d + 1)) == standard[: d + 1], seed
        assert list(ideal.series.values(8)) == standard, seed


def test_the_series_of_nearly_generic_ideals():
    """Each degree gives most of its greatest standard monomials, as an elimination does."""
    for seed in seeds(25):
        rng = random.Random(seed)
        n, skipped = rng.randint(4, 6), rng.choice([0, 0.05, 0.4])
        given, standard = [], []
        for d in range(9):
            left = [m for m in monomials_of_degree(n, d) if not any(divides(g, m) for g in given)]
            greatest = sorted(left, key=order, reverse=True)[: len(left) // 3 * (3 <= d <= 6)]
            new = [m for m in greatest if rng.random() >= skipped]
            given += new
            standard.append(len(left) - len(new))
        ideal = MonomialIdeal.generated_by(n, given)
        for d in range(3, 9):
            assert list(ideal.series_through(d).values(d + 1)) == standard[: d + 1], seed
        assert list(ideal.series.values(9)) == standard, seed


def test_thousands_of_generators():
    ideal = MonomialIdeal.generated_by(12, monomials_of_degree(12, 5))
    assert len(ideal.generators) == 4368
    assert ideal.series.values(7) == (*(comb(11 + d, d) for d in range(5)), 0, 0)


def test_coefficients_beyond_a_machine_word():
    squares = [tuple(2 * (i == j) for j in range(80)) for i in range(80)]
    series = MonomialIdeal.generated_by(80, squares).series
    assert series.numerator[80] == comb(80, 40) > 2**64
    assert series[40] == comb(80, 40)


def test_a_star_of_many_variables():
    """x0 * (x1, ..., x299) has the numerator 1 - z + z(1 - z)^299."""
    edges = [tuple(int(j in (0, i)) for j in range(300)) for i in range(1, 300)]
    numerator = MonomialIdeal.generated_by(300, edges).series.numerator
    assert numerator == (1, 0, *((-1) ** k * comb(299, k) for k in range(1, 300)))
