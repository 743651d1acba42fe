"""Weighted audits against the substitution x -> x^w, against Singular's wp, and by counting."""

import random
import subprocess
from dataclasses import replace
from itertools import product
from math import inf, log2, prod
from operator import mul

import pytest

import gbaudit
from gbaudit.algebra.monomials import divides
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.audit.definitions.result import named
from tests.oracles import macaulay
from tests.oracles.random_systems import random_system, seeds
from tests.oracles.tools import tool

KEPT = (
    *("d_ff", "d_inj", "saturation_exponent", "max_gb_deg", "max_gb_deg_hom", "max_gb_deg_top"),
    *("sd_mac", "sd_mut", "last_fall_degree", "dimension"),
)


def weighted_system(seed, field=None):
    system, rng = random_system(seed, field), random.Random(seed)
    weights = [rng.randint(1, 4) for _ in system.variables]
    weights[rng.randrange(len(weights))] = rng.randint(2, 4)
    return system.with_weights(weights)


def substituted(system):
    polynomials = (
        Polynomial.from_terms({tuple(map(mul, m, system.weights)): c for m, c in f.terms()})
        for f in system.polynomials
    )
    return replace(system, polynomials=tuple(polynomials), weights=None)


def monomials_up_to(degree, weights):
    box = product(*(range(degree // w + 1) for w in weights))
    return [(m, d) for m in box if (d := sum(map(mul, m, weights))) <= degree]


def test_degrees_are_those_after_the_substitution():
    for seed in seeds(120):
        system = weighted_system(seed)
        result, plain = (gbaudit.bounds(s, thorough=True) for s in (system, substituted(system)))
        assert not result.failed_checks, system.source
        for key in KEPT:
            assert getattr(result.invariants, key) == getattr(plain.invariants, key), system.source
        assert result.invariants.solutions * prod(system.weights) == plain.invariants.solutions
        assert result.properties.regular_prefix == plain.properties.regular_prefix, system.source
        applying = {name for name, bound in named(result.bounds) if bound.applies is not False}
        assert applying <= {"top_regularity"}


def test_solving_degrees_are_those_of_weighted_macaulay_matrices():
    """The leads come from a basis, which another test compares with Singular's."""
    falling = apart = 0
    for seed in seeds(150):
        system = weighted_system(800 + seed, ["2", "3", "31"][seed % 3])
        found = gbaudit.bounds(system).invariants
        if len(system.variables) > 3 or found.sd_mac > 16:
            continue
        leads = [g.leading_monomial for g in gbaudit.basis(system).basis.polynomials]
        falls = macaulay.fall_degrees(system, max(found.sd_mut, *system.degrees) + 2)
        assert found.sd_mac == macaulay.sd_mac(system, leads), system.source
        assert found.sd_mut == macaulay.sd_mut(system, leads), system.source
        assert found.last_fall_degree == max(falls, default=0), system.source
        assert gbaudit.trace(system, f4=True).productive_degree == found.sd_mut, system.source
        falling += bool(falls)
        apart += found.sd_mut < found.sd_mac
    assert falling > 30
    assert apart > 5


def test_traces_are_those_after_the_substitution():
    for seed in seeds(60):
        system = weighted_system(200 + seed, "31")
        plain = substituted(system)
        assert gbaudit.trace(system).steps == gbaudit.trace(plain).steps, system.source
        basis = gbaudit.basis(system).basis
        assert substituted(basis) == gbaudit.basis(plain).basis, system.source
        logs = [gbaudit.trace(s, f4=True) for s in (system, plain)]
        assert len({(log.first_fall, log.productive_degree) for log in logs}) == 1, system.source
        assert gbaudit.sync(system, at=3, seed=seed).verified, system.source
        for interreduce in (False, True):
            sugar = gbaudit.trace(system, sugar=True, interreduce=interreduce)
            assert not sugar.failed_checks, system.source
            assert sugar.threshold == min(sugar.d_reg, sugar.d_inj), system.source


def test_bases_are_those_of_singular():
    systems = [weighted_system(400 + seed, "32003") for seed in seeds(60)]
    script = "option(redSB);" + "".join(
        f"ring r{k} = 32003, ({', '.join(s.variables)}), wp{(*s.weights,)}; short = 0;"
        f"ideal G = std(ideal({', '.join(map(s.text, s.polynomials))}));"
        "vdim(G); string(simplify(G, 1));\n".replace(",);", ");")
        for k, s in enumerate(systems)
    )
    command = [tool("Singular"), "-q", "--no-rc", "--no-warn"]
    lines = subprocess.run(command, input=f"{script}quit;", capture_output=True, text=True).stdout
    answers = iter(lines.splitlines())
    for system in systems:
        count, basis = int(next(answers)), gbaudit.basis(system).basis
        assert gbaudit.bounds(system, only="affine").invariants.solutions == (
            inf if count < 0 else count
        )
        texts = [basis.text(g).replace(" ", "") for g in basis.polynomials]
        theirs = gbaudit.loads(next(answers), field=32003, variables=system.variables)
        theirs = theirs.with_weights(system.weights)
        assert sorted(texts) == sorted(theirs.text(g).replace(" ", "") for g in theirs.polynomials)


def test_hilbert_functions_count_standard_monomials():
    gaps = 0
    for seed in seeds(50):
        system = weighted_system(600 + seed, "5")
        result, found = gbaudit.hilbert(system), {}
        length = len(result.series.top.values) + 12
        if length > 34:
            continue
        for of in ("top", "hom"):
            basis = gbaudit.basis(system, of=of).basis
            leads, found[of] = [g.leading_monomial for g in basis.polynomials], [0] * length
            for m, d in monomials_up_to(length - 1, basis.weights):
                found[of][d] += not any(divides(g, m) for g in leads)
            assert getattr(result.series, of).values == tuple(found[of][:-12]), system.source
        top, hom = found["top"], found["hom"]
        d_reg = next((d for d in range(length - 6) if not any(top[d:])), inf)
        d_reg_hom = next((d for d in range(length - 8) if len(set(hom[d:])) == 1), inf)
        assert (result.d_reg, result.d_reg_hom) == (d_reg, d_reg_hom), system.source
        assert result.cryptographic_semi_regular == (result.d_ff >= d_reg), system.source
        assert result.identity_holds
        gaps += d_reg < inf and 0 in top[:d_reg]
    assert gaps > 3


def test_a_periodic_hilbert_function_never_settles():
    # The quotient by F^h is K[x, h]/(h^3), where x has the degree 2.
    result = gbaudit.hilbert(gbaudit.loads("x*y + 1, y", field=7), weights=[2, 1])
    assert (result.series.hom.values[:5], result.d_reg_hom) == ((1, 1, 2, 1, 2), inf)
    assert "(1 - z^2)" in str(result)


def test_a_cost_counts_the_monomials_of_weighted_degree():
    system = gbaudit.loads("x^2 + y*z + 1, y^3 + x, z^6 + x*y + z", field=101)
    result = gbaudit.bounds(system, weights="3,2,1", omega=2)
    assert result.cost_bits == round(log2(3 * len(monomials_up_to(6, (3, 2, 1))) ** 2), 2)
    assert (result.bounds.top_regularity.value, result.solution_bounds.bezout.value) == (15, 36)
    assert result.predicted.d_reg is result.properties.semi_regular is None
    assert "no agreed meaning" in result.undefined["semi_regular"]
    estimate = gbaudit.estimate(system, weights="3,2,1")
    assert (estimate.d_reg, estimate.bounds.top_regularity.value) == (None, 15)
    assert gbaudit.estimate(3, "6x3", weights=[3, 2, 1]).costs == estimate.costs
    assert gbaudit.estimate(2, "3x2", weights=[2, 1]).bounds.top_regularity is None


@pytest.mark.parametrize("command", ["bounds", "hilbert", "basis", "trace", "sync", "estimate"])
def test_weights_of_one_change_nothing(command):
    system, function = gbaudit.load("samples/semi-regular.txt"), getattr(gbaudit, command)
    assert function(system, weights=[1, 1, 1]) == function(system)
    assert "2, 1, 3" in str(function(system, weights=[2, 1, 3]))


def test_setting_a_variable_drops_its_weight():
    system = gbaudit.loads("x + y^2 + z, x*z + y", field=7).with_weights([5, 2, 1])
    assert gbaudit.substitute(system, "y=1").weights == (5, 1)


def test_solving_does_not_depend_on_the_weights():
    for seed in seeds(40):
        system = weighted_system(seed, "7")
        found, plain = gbaudit.solve(system), gbaudit.solve(replace(system, weights=None))
        for key in ("solutions", "points", "shape_position"):
            assert getattr(found, key) == getattr(plain, key), system.source


@pytest.mark.parametrize(
    ("weights", "cause", "column"),
    [
        ("1,0", "must be positive, not 0", 3),
        ("-2, 1", "must be positive, not negative", 1),
        ("1,,2", "expected a weight", 3),
        ("1,2,", "expected a weight", 5),
        ("1.5,2", "not '1.5'", 1),
        ("[2, 1000001]", "limit of 1,000,000", 5),
        ("2," + "9" * 5000, "limit of 1,000,000", 3),
        ("1,2,3", "expected 2 weights, one for each variable, but found 3", None),
        ([2, -1], "must be positive", None),
        ([10**6, 1], "a weighted degree is above the limit", None),
    ],
)
def test_bad_weights_are_refused(weights, cause, column):
    with pytest.raises(gbaudit.InputError, match=cause) as caught:
        gbaudit.bounds(gbaudit.loads("x*y + 1", field=7), weights=weights)
    assert caught.value.column == column
