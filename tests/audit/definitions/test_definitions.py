"""Invariants and properties against their definitions, and what must not change them."""

from dataclasses import replace
from math import inf

import pytest

import gbaudit
from gbaudit.algebra.hilbert.series import HilbertSeries
from gbaudit.algebra.monomials import divides, drl_key, monomials_of_degree
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.audit.definitions.result import named
from tests.oracles import macaulay, textbook
from tests.oracles.random_systems import field_named, random_system, seeds

FIELDS = ["2", "3", "32003", "QQ", "4"]


def leads_of(system):
    return [g.leading_monomial for g in textbook.Run(system, by_sugar=True).reduced_basis()]


def hilbert_values(system, count):
    leads, n = leads_of(system), len(system.variables)
    return [
        sum(not any(divides(g, m) for g in leads) for m in monomials_of_degree(n, d))
        for d in range(count)
    ]


def is_cryptographic_semi_regular(top):
    count = sum(top.degrees) + 2
    predicted = HilbertSeries.of_regular_sequence(top.degrees, len(top.variables)).values(count)
    pairs = zip(hilbert_values(top, count), predicted, strict=True)
    return next((value == 0 for value, other in pairs if value != other), True)


@pytest.mark.parametrize("field", FIELDS)
def test_solving_degrees_are_those_of_macaulay_matrices(field):
    for seed in seeds(30):
        system = random_system(seed, field)
        result, leads = gbaudit.bounds(system), leads_of(system)
        found = result.invariants
        falls = macaulay.fall_degrees(system, found.max_gb_deg_hom + 1)
        assert not result.failed_checks, system.source
        assert found.sd_mac == macaulay.sd_mac(system, leads), system.source
        assert found.sd_mut == macaulay.sd_mut(system, leads), system.source
        assert found.last_fall_degree == max(falls, default=0), system.source
        assert found.d_inj == min(falls, default=inf), system.source


@pytest.mark.parametrize("field", FIELDS)
def test_hilbert_functions_are_the_coranks_of_macaulay_matrices(field):
    for seed in seeds(20):
        system = random_system(200 + seed, field)
        result = gbaudit.hilbert(system)
        for of in ("top", "hom"):
            values = getattr(result.series, of).values[:6]
            expected = (
                macaulay.hilbert_function(system.variant(of), d) for d in range(len(values))
            )
            assert values == tuple(expected), system.source
        assert result.identity_holds


@pytest.mark.parametrize("field", FIELDS)
def test_properties_meet_their_definitions(field):
    for seed in seeds(30):
        system = random_system(400 + seed, field)
        result, top, n = gbaudit.bounds(system), system.top(), len(system.variables)
        prefixes = [
            replace(top, polynomials=top.polynomials[:k]) for k in range(1, len(top.degrees) + 1)
        ]
        truths = list(map(is_cryptographic_semi_regular, prefixes))
        leads = leads_of(system.homogenized())
        greater = (
            m for g in leads for m in monomials_of_degree(n + 1, sum(g)) if drl_key(m) > drl_key(g)
        )
        expected = {
            "cryptographic_semi_regular": truths[-1],
            "semi_regular": all(truths),
            "regular_prefix": len(truths) >= n and all(truths[:n]) and 0 not in top.degrees[:n],
            "weakly_revlex": all(any(divides(g, m) for g in leads) for m in greater),
        }
        assert {key: getattr(result.properties, key) for key in expected} == expected, system.source


def test_no_bound_or_relation_fails():
    applied = set()
    for seed in seeds(400):
        system = random_system(600 + seed, most_variables=4)
        if system.field.order in (2, 3) and seed % 2:
            system = system.with_field_equations()
        result = gbaudit.bounds(system)
        assert not result.failed_checks, system.source
        applied |= {name for name, bound in named(result.bounds) if bound.applies}
    assert applied == {name for name, _ in named(result.bounds)}


def test_scaling_and_repeating_equations_changes_no_degree_of_the_ideals():
    for seed in seeds(40):
        system = random_system(seed, "31", most_variables=4)
        scaled = tuple(
            Polynomial(f.monomials, tuple(c * (k + 2) % 31 for c in f.coefficients))
            for k, f in enumerate(system.polynomials)
        )
        result = gbaudit.bounds(system)
        other = gbaudit.bounds(replace(system, polynomials=scaled))
        assert replace(other, system=system) == result, system.source
        repeated = gbaudit.bounds(replace(system, polynomials=scaled[::-1] + system.polynomials))
        # A repeated equation is a syzygy, which d_ff alone sees.
        assert replace(repeated.invariants, d_ff=0) == replace(result.invariants, d_ff=0)


@pytest.mark.parametrize(("small", "large"), [("2", "256"), ("2", "2^10"), ("3", "81")])
def test_extending_the_field_changes_nothing(small, large):
    for seed in seeds(25):
        system = random_system(seed, small, most_variables=4)
        result = gbaudit.bounds(system)
        extended = gbaudit.bounds(replace(system, field=field_named(large)))
        assert (extended.invariants, extended.properties) == (result.invariants, result.properties)


def test_a_constant_input_gives_the_unit_ideal_and_no_bound():
    result = gbaudit.bounds(gbaudit.loads("x^2 + y, 3, x*y", field=7))
    found = result.invariants
    assert (found.d_reg, found.solutions, found.dimension, found.sd_mut) == (0, 0, -1, 0)
    assert all(bound.applies is False for _, bound in named(result.bounds))
    assert not result.failed_checks


def test_costly_prefix_checks_wait_for_thorough():
    system = gbaudit.generate("random", 10, "2x14", planted=True)
    default, thorough = gbaudit.bounds(system), gbaudit.bounds(system, thorough=True)
    assert (default.properties.semi_regular, default.bounds.regular_prefix.applies) == (None, None)
    assert (thorough.properties.semi_regular, thorough.bounds.regular_prefix.value) == (True, 12)
    assert thorough.bounds.regular_prefix_refined.applies


def test_a_boolean_system_meets_the_prediction_over_gf2():
    system = gbaudit.generate("random", 12, "2x12", field=2, planted=True).with_field_equations()
    result = gbaudit.bounds(system)
    # (1 + z)^12 / (1 + z^2)^12 = 1 + 12z + 54z^2 + 76z^3 - 219z^4 ...
    assert result.field_equations.values == (1, 12, 54, 76, 0)
    assert result.field_equations.met
    assert result.bounds.semaev_tenti.value == 7


def test_a_system_without_variables():
    result = gbaudit.bounds(gbaudit.loads("3", field=7))
    assert (result.invariants.solutions, result.properties.semi_regular) == (0, True)


def test_a_survey_with_field_equations_predicts_with_them():
    row = gbaudit.survey("6", "2xn", field=2, field_equations=True, samples=5).rows[0]
    # (1 + z)^6 / (1 + z^2)^6 = 1 + 6z + 9z^2 - 16z^3 ...
    # (1 - z^2)^12 / (1 - z)^7 = 1 + 7z + 16z^2 + 0z^3 ...
    assert (row.predicted_d_reg, row.predicted_d_reg_hom_bound) == (3, 3)
