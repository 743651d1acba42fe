"""The attacks of `bounds`, against their formulas and on designs that are known to be weak."""

from dataclasses import replace
from math import comb, log2

import pytest

import gbaudit
from gbaudit.algebra.hilbert.prediction import monomial_bits
from gbaudit.audit.attacks.counts import BasisCounts, count_equations
from gbaudit.audit.attacks.prices import price_attacks
from tests.algebra.test_structure import state_words
from tests.cli.support import report, run

Q = 2**61 - 1
NO_RUN = gbaudit.Limits(max_degree=0)
CUBES = "x0^3 - 8, " + ", ".join(f"x{i + 1}^3 - x{i} - {i}" for i in range(29))


def bits(operations):
    return pytest.approx(log2(operations), abs=0.006)


def roots(degree, q):
    return degree * log2(degree) * log2(q)


def counts_of(system):
    return count_equations(system, lambda: None)[1]


@pytest.mark.parametrize("omega", [None, 2, 2.81])
def test_anemoi_by_the_formulas(omega):
    system, given = gbaudit.generate("anemoi", rounds=3, field=Q), {"omega": omega} if omega else {}
    result, t = gbaudit.bounds(system, **given), gbaudit.solve(system).multiplication_map
    attacks, omega = result.attacks, omega or 2
    assert (result.attack_omega, result.omega) == (omega, given.get("omega", 2.81))
    assert vars(result.triangular) == {
        "free": ("y0",),
        "degrees": (3, 1, 3, 1, 3),
        "constraints": 1,
    }
    assert attacks.resultant.cost_bits == bits(125 * log2(125) * (5 / 3) ** 3 + roots(125, Q))
    change = min(6 * 125**omega, t.dense_columns ** (omega - 1) * 125 * log2(125))
    whole = log2(2**result.work_bits + change + roots(125, Q))
    assert attacks.groebner.cost_bits == pytest.approx(whole, abs=0.011)
    terms = sum(len(f.monomials) for f in system.polynomials)
    assert attacks.guess.cost_bits == bits(Q * min(terms + 3 * 3 * 2 * 61, Q))
    assert (result.best_attack, result.best_cost_bits) == ("resultant", attacks.resultant.cost_bits)


def test_the_flag_gives_the_attacks_its_omega_too():
    assert report("bounds", "samples/mimc.txt")["attack_omega"] == 2
    assert report("bounds", "samples/mimc.txt", "--omega", 2.81)["attack_omega"] == 2.81


def test_two_free_variables():
    result = gbaudit.bounds(state_words(3, 2, 2), only="attacks")
    assert (result.invariants.solutions, len(result.triangular.free)) == (81, 2)
    assert result.attacks.resultant.cost_bits == bits(81 * 9 * log2(9) + roots(81, 2**31 - 1))


def test_further_constraints_do_not_lower_the_degree_of_a_resultant():
    result = gbaudit.bounds(gbaudit.generate("mimc", rounds=3, parameters="pairs=2", field=Q))
    assert (result.invariants.solutions, result.triangular.constraints) == (1, 2)
    assert result.attacks.resultant.cost_bits == bits(27 * log2(27) + roots(27, Q))


def test_nor_do_the_steps_behind_them_raise_it():
    one = "a^3 - k - 1, b^3 - a - k, b*k + a + 5"
    alone, both = (
        counts_of(gbaudit.loads(text, field=Q)).norm
        for text in (one, f"{one}, c^3 - k*k - 2, d^3 - c*k - k, d*k*k + c*d + 7")
    )
    assert alone == both


def test_thirty_cube_roots_fail_the_gate():
    arguments = ("bounds", "--field", "2^64-59", "--require", "best_cost_bits >= 128", "--brief")
    assert "by guessing" in run(*arguments, input=CUBES, code=1).stdout
    result = gbaudit.bounds(gbaudit.loads(CUBES, field="2^64-59"), only="best_cost_bits")
    assert vars(result.triangular) == {"free": (), "degrees": (3,) * 30, "constraints": 0}
    assert result.best_cost_bits == bits(88 + 30 * 3 * 2 * 64)


def test_a_step_in_one_variable_multiplies_the_tries_by_its_roots():
    def guess(step):
        lines = [step.replace("x", f"x{i}") for i in range(40)] + ["x0*x1 + x2*x39 + 1"]
        return gbaudit.bounds(gbaudit.loads(lines, field=Q), limits=NO_RUN).attacks.guess.cost_bits

    assert guess("x^2 - x") - guess("x^2 - 2*x + 1") == pytest.approx(40, abs=0.1)


def test_without_a_step_every_variable_is_guessed():
    system = gbaudit.generate("hfe", 12)
    result = gbaudit.bounds(system, limits=NO_RUN)
    assert result.triangular is result.attacks.resultant is None
    terms = sum(len(f.monomials) for f in system.polynomials)
    assert result.attacks.guess.cost_bits == bits(2**12 * terms)


def test_hidden_linear_equations_do_not_count_as_variables():
    lines = [f"x{i}^2*x{i + 1} + x{i + 1}^3 + {i}" for i in range(3)]
    lines += [f"x0^2*x1 + x1^3 + y{i} + {i}*x2" for i in range(20)]
    counts = counts_of(gbaudit.loads(lines, field=Q))
    assert (counts.n, counts.linear) == (24, 20)
    attack = price_attacks(counts, BasisCounts(solutions=0, sd_mut=9), 2).groebner
    assert attack.cost_bits == bits(23**2 + comb(4 + 9, 9) ** 2)
    assert price_attacks(replace(counts, linear=0), BasisCounts(solutions=0, sd_mut=9), 2) != attack


def test_free_variables_are_fixed_before_a_basis_is_priced():
    def groebner(n):
        return gbaudit.bounds(gbaudit.generate("random", n, "2x6", field=Q)).attacks.groebner

    assert "C(n + d, d)" in groebner(30).formula
    assert groebner(30).cost_bits == bits(6**2 + comb(13, 6) ** 2 + 6 * 64**2 + roots(64, Q))


def test_a_stopped_run_refutes_a_gate_and_never_meets_it():
    text = gbaudit.dumps(gbaudit.generate("anemoi", rounds=21, field=2**31 - 1))
    stopped = ("bounds", "--max-degree", 3, "--require")
    data = report(*stopped, "best_cost_bits >= 128", input=text, code=1)
    assert data["best_cost_bits"] is data["best_attack"] is data["attacks"]["groebner"] is None
    assert 31 < data["at_most"]["best_cost_bits"] == data["attacks"]["guess"]["cost_bits"] < 45
    run(*stopped, "best_cost_bits >= 5", input=text, code=3)
    assert "gate on best_cost_bits" in run(*stopped, "cost_bits >= 44", input=text).stderr
    cut = run("bounds", "--require", "best_cost_bits >= 128", "--threads", 1, input=text, code=1)
    assert "the run was cut short" in cut.stderr


def test_work_is_that_of_the_log_for_any_number_of_threads():
    system = gbaudit.generate("katsura", 8)  # Regular, so that the degrees need no basis.
    log = gbaudit.trace(system, f4=True)
    assert log.work_bits == pytest.approx(log2(sum(2**s.work_bits for s in log.steps)), abs=0.02)
    assert {gbaudit.bounds(system, threads=k).work_bits for k in (1, 3)} == {log.work_bits}


def test_a_costly_count_is_made_only_if_it_is_asked_for():
    system = gbaudit.generate("random", 18, "2x5")
    unasked = gbaudit.bounds(system, only="affine")
    assert unasked.work_bits is None
    assert "--only work_bits" in str(unasked)
    assert gbaudit.bounds(system, only="work_bits").work_bits > 10


@pytest.mark.parametrize(("n", "d"), [(3000, 7000), (40, 3**500), (500, 10**13), (5, 7)])
def test_monomials_are_counted_in_bits(n, d):
    assert monomial_bits(n, d) == pytest.approx(log2(comb(n + d, n)), abs=0.001)


def test_what_linear_equations_fix_is_not_guessed():
    lines = [" + ".join(f"{(j + 2) ** i}*x{j}" for j in range(6)) + " + 1" for i in range(5)]
    system = gbaudit.loads([*lines, "x0*x1*x2*x3*x4*x5 + 1"], field=Q)
    guess = gbaudit.bounds(system, limits=NO_RUN).attacks.guess
    assert guess.cost_bits == bits(6**2 + Q * (5 * 7 + 2 + 5))
