"""Predictions against power series multiplied out."""

import random
import re
from math import comb, inf, log2

import pytest
import sympy

import gbaudit
from gbaudit.algebra.shapes import parse_sizes, resolve_degrees
from gbaudit.report.data.keys import key_kinds, value_at
from tests.oracles.random_systems import seeds


def first_nonpositive(numerator, denominator, length=90):
    series = [1] + [0] * length
    for d in numerator:
        series = [c - (series[k - d] if k >= d else 0) for k, c in enumerate(series)]
    for d in denominator:
        for k in range(d, len(series)):
            series[k] += series[k - d]
    return next((k for k, c in enumerate(series) if c <= 0), inf)


def over_q(n, degrees, q):
    degree = first_nonpositive([*degrees, *[q] * n], [*[1] * n, *(q * d for d in degrees)])
    return min(degree, n * (q - 1) + 1)


def test_degrees_and_the_hybrid_attack_by_brute_force():
    for seed in seeds(80):
        rng = random.Random(seed)
        n, q, with_equations = rng.randint(1, 14), rng.choice([2, 3, 4, 7]), bool(seed % 2)
        degrees = [rng.choice([1, 2, 2, 2, 3, 5]) for _ in range(n + rng.randrange(12))]
        result = gbaudit.estimate(n, degrees, field=q, field_equations=with_equations, omega=2.5)
        assert result.d_reg == first_nonpositive(degrees, [1] * n)
        assert result.d_reg_hom_bound == first_nonpositive(degrees, [1] * (n + 1))
        assert not with_equations or result.field_equations.value == over_q(n, degrees, q)
        costs = []
        for left in range(n + 1):
            d = (
                over_q(left, degrees, q)
                if with_equations
                else first_nonpositive(degrees, [1] * left)
            )
            costs.append((n - left) * log2(q) + log2(len(degrees)) + 2.5 * log2(comb(left + d, d)))
        assert result.hybrid.cost_bits == pytest.approx(min(costs), abs=0.02), seed
        assert costs[n - result.hybrid.guessed] == pytest.approx(min(costs), abs=0.02), seed


def test_wiedemann_with_guesses_by_brute_force():
    for seed in seeds(120):
        rng = random.Random(seed)
        n, q = rng.randint(2, 12), rng.choice([2, 3, 4, 7, 2**61 - 1])
        degrees = [rng.choice([1, 2, 2, 2, 3]) for _ in range(n + rng.randrange(12))]
        found = gbaudit.estimate(n, degrees, field=q).hybrid_wiedemann
        n, degrees = n - degrees.count(1), [e for e in degrees if e > 1]
        costs, d = {}, inf
        for left in range(min(n, len(degrees) - 1), 0, -1):
            series = [*degrees, *[q] * left], [*[1] * (left + 1), *(q * e for e in degrees)]
            # A refutation stays one when a variable is fixed, so no guess raises the degree.
            d = min(d, first_nonpositive(*series), left * (q - 1) + max(degrees) + 1)
            terms = comb(left + min(d, max(degrees)), left)
            costs[n - left] = log2(q ** (n - left) * 3 * terms * comb(left + d, d) ** 2)
        assert bool(found) == bool(costs), seed
        if found:
            assert found.cost_bits == pytest.approx(min(costs.values()), abs=0.01), seed
            assert found.cost_bits == pytest.approx(costs[found.guessed], abs=0.01), seed


def test_thousands_of_variables_in_exact_integers():
    result = gbaudit.estimate(3000, "2x6000")

    def coefficient(k):  # Of (1 - z)^3000 * (1 + z)^6000.
        return sum((-1) ** i * comb(3000, i) * comb(6000, k - i) for i in range(k + 1))

    assert (
        coefficient(result.d_reg)
        <= 0
        < min(map(coefficient, range(result.d_reg - 9, result.d_reg)))
    )
    assert result.bounds.top_regularity.columns == sympy.binomial(3000 + result.d_reg, 3000)


def test_an_underdetermined_shape_has_no_bound_and_free_guesses():
    result = gbaudit.estimate(15, "2x8", field=256)
    assert (result.d_reg, result.cost_bits, result.bounds.lazard) == (inf, None, None)
    assert result.hybrid.cost_bits == gbaudit.estimate(8, "2x8", field=256).hybrid.cost_bits


def test_thomae_wolf_leaves_a_smaller_square_system():
    result = gbaudit.estimate(860, m=78, field=16)
    assert (result.hybrid.eliminated, round(result.hybrid.cost_bits, 1)) == (10, 198.6)
    for n, degrees, left in [
        (16, "2x8", "2x7"),
        (25, "1x2,2x8", "1x2,2x7"),
        (999, "2x8", "2x1"),
        (99, "2x8,3", "2x8,3"),
    ]:
        square = gbaudit.estimate(len(resolve_degrees(left, 1)), left, field=16)
        assert gbaudit.estimate(n, degrees, field=16).hybrid.cost_bits == square.hybrid.cost_bits


def test_the_best_cost_is_the_least_of_the_report():
    for seed in seeds(150):
        rng = random.Random(seed)
        n, q = rng.randint(1, 30), rng.choice([None, 2, 3, 31, 256])
        degrees = [rng.choice([1, 2, 2, 2, 3]) for _ in range(rng.choice([n, n // 2 + 1, 2 * n]))]
        result = gbaudit.estimate(n, degrees, field=q, field_equations=bool(q and seed % 2))
        keys = [key for key in key_kinds(type(result)) if key.endswith("cost_bits")]
        costs = [value_at(result, key) for key in keys if not re.search("best|change", key)]
        assert result.best_cost_bits == min(filter(None, costs), default=None), seed
        if result.best_attack:
            assert value_at(result, f"{result.best_attack}.cost_bits") == result.best_cost_bits


def test_the_cost_models_by_their_formulas():
    costs = gbaudit.estimate(40, m="2n", omega=2.5).costs
    assert (costs.dense.degree, costs.wiedemann.degree, costs.change_of_order) == (7, 8, None)
    assert costs.paper.cost_bits == round(log2(80 * comb(47, 7) ** 2.5), 2)
    assert costs.dense.cost_bits == round(log2(comb(47, 7) ** 2.5), 2)
    assert costs.wiedemann.cost_bits == round(log2(3 * comb(42, 2) * comb(48, 8) ** 2), 2)
    square = gbaudit.estimate(10, "3x10", omega=2).costs
    assert (square.wiedemann, square.change_of_order.cost_bits) == (
        None,
        round(log2(10 * 9**10), 2),
    )
    boolean = gbaudit.estimate(40, m=80, field=2, field_equations=True).costs
    witness = first_nonpositive([2] * 120, [*[1] * 41, *[4] * 80])
    assert (boolean.dense.degree, boolean.wiedemann.degree) == (5, witness)


@pytest.mark.parametrize(
    ("n", "m", "q", "wiedemann"),
    [(40, 80, 31, 68.32), (100, 200, 256, 130.15), (60, 70, 2, 83.91), (50, 60, 4, 102.85)],
)
def test_wiedemann_against_cryptographic_estimators(n, m, q, wiedemann):
    """From its version 2.1.1: BooleanSolveFXL, Las Vegas, at k = 0, in field operations."""
    assert gbaudit.estimate(n, m=m, field=q, field_equations=True).costs.wiedemann.cost_bits == (
        wiedemann
    )


def test_m_counts_quadrics():
    assert gbaudit.estimate(9, m=18) == gbaudit.estimate(9, m="2n") == gbaudit.estimate(9, "2x18")
    assert gbaudit.survey(2, m="n+1", samples=2) == gbaudit.survey(2, "2x3", samples=2)
    for shape in ({}, {"m": 3, "degrees": "2x3"}, {"m": "3,4"}):
        with pytest.raises(gbaudit.InputError, match=r"one of m and degrees|one count"):
            gbaudit.estimate(3, **shape)


def test_a_file_with_field_equations_gets_their_prediction():
    system = gbaudit.generate("random", 12, "2x12", field=2).with_field_equations()
    assert (gbaudit.estimate(system).m, gbaudit.estimate(system).field_equations.value) == (12, 4)


def test_shapes():
    assert parse_sizes("4..6, 10..30:10") == (4, 5, 6, 10, 20, 30)
    assert resolve_degrees("2x2,5,3xn-2", 4) == (2, 2, 5, 3, 3)
    assert [len(resolve_degrees(f"2x{m}", 6)) for m in ("2n", "n+1", "3n/2", "2*n-1")] == [
        12,
        7,
        9,
        11,
    ]


@pytest.mark.parametrize(
    "text", ["", "2x", "x3", "0x3", "2x-1", "2xn-9", "2x3x4", "2xn/0", "2x9999999"]
)
def test_bad_shapes_are_refused(text):
    with pytest.raises(gbaudit.InputError):
        resolve_degrees(text, 4)
