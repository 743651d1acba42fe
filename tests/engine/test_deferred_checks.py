"""A basis whose checks were deferred is the same, whichever proof ends the run."""

from dataclasses import replace
from math import inf

import pytest

import gbaudit
from gbaudit.engine import basis as module
from gbaudit.engine.basis import BasisComputation, Status
from gbaudit.engine.budget import Budget
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.solving.certificate import is_verified
from gbaudit.engine.solving.eliminant import Eliminant
from gbaudit.engine.solving.quotient import Quotient
from gbaudit.engine.step import Ending
from gbaudit.engine.univariate.meter import Meter
from gbaudit.engine.univariate.ring import polynomial_ring
from tests.engine.test_bases import traced_basis
from tests.oracles.forcing import BLOCKS, DEFERRING, HUGE, count_of, forced
from tests.oracles.random_systems import seeds

# The search is as good as ever, and so finds the whole basis.
LUCKY = {**DEFERRING, "spare": 1}


@pytest.fixture
def _always_verifying(monkeypatch):
    monkeypatch.setattr(module, "_RISKED_SHARE", inf)


def completed(system, **thresholds):
    with forced(**thresholds):
        computation = BasisComputation(system, Budget())
        computation.complete()
    return computation


def checked_basis(system):
    computation = completed(system)
    assert count_of("DEFERRED", computation.steps) == 0
    return computation.reduced_basis()


@pytest.mark.parametrize("field", ["2", "3", "251", "2^31-1", "2^64-59", "bn254", "256", "9"])
@pytest.mark.parametrize("share", [0, inf])
def test_deferring_changes_no_basis(field, share, monkeypatch):
    monkeypatch.setattr(module, "_RISKED_SHARE", share)
    steps = []
    for system in (
        gbaudit.generate("eco", 7, field=field),
        gbaudit.generate("cyclic", 5, field=field),
        gbaudit.generate("random", 7, "2x9", field=field, planted=True),
    ):
        computation = completed(system, **LUCKY)
        assert computation.reduced_basis() == traced_basis(system)
        steps += computation.steps
    assert count_of("DEFERRED", steps) > 0


@pytest.mark.usefixtures("_always_verifying")
@pytest.mark.parametrize("field", ["251", "2^31-1", "2^64-59"])
def test_a_parametrization_verifies_a_basis_in_shape_position(field):
    computation = completed(gbaudit.generate("eco", 9, field=field), **LUCKY)
    assert computation.candidate.eliminant.polynomial.degree() == 2**7
    assert computation.status is Status.VERIFIED


@pytest.mark.usefixtures("_always_verifying")
def test_solve_uses_the_eliminant_of_the_verification():
    system = gbaudit.generate("eco", 9, field="251")
    with forced(**LUCKY) as steps:
        deferring = gbaudit.solve(system)
    assert count_of("DEFERRED", steps) > 0
    assert deferring == gbaudit.solve(system)


@pytest.mark.usefixtures("_always_verifying")
@pytest.mark.parametrize(("n", "has_eliminant"), [(6, True), (8, False)])
def test_other_ideals_go_back_to_the_checks(n, has_eliminant):
    """Cyclic-6 has symmetric zeros, and cyclic-8 has infinitely many."""
    system = gbaudit.generate("cyclic", n, field="2^31-1")
    computation = completed(system, defer_work=0, defer_cube=0, combination_columns=0)
    assert count_of("DEFERRED", computation.steps) > 0
    assert computation.reduced_basis() == checked_basis(system)
    assert computation.status is Status.CHECKED
    assert (computation.candidate is not None) == has_eliminant


def test_the_last_deferred_pairs_all_come_back():
    steps = completed(gbaudit.generate("eco", 9, field="2^31-1"), **LUCKY).steps
    *_, last = (i for i, step in enumerate(steps) if step.ending is Ending.DEFERRED)
    deferred, checked = steps[last], steps[-1]
    assert (checked.degree, checked.pairs) == (deferred.degree, deferred.pairs)
    assert (checked.ending, checked.leads) == (Ending.ALL_REDUCED, ())


@pytest.mark.parametrize("field", ["2", "251", "2^31-1", "2^64-59", "bn254", "9"])
@pytest.mark.parametrize("share", [0, inf])
def test_a_deferred_check_adds_the_elements_that_were_missed(field, share, monkeypatch):
    monkeypatch.setattr(module, "_RISKED_SHARE", share)
    system = gbaudit.generate("random", 6, "2x8", field=field, planted=True)
    candidates, settle = [], BasisComputation._settle
    monkeypatch.setattr(
        BasisComputation, "_settle", lambda *own: (candidates.append(own[0].leads), settle(*own))
    )
    computation = completed(system, **{**DEFERRING, **BLOCKS, "high_yield": HUGE})
    assert computation.reduced_basis() == traced_basis(system)
    assert (computation.status, computation.candidate) == (Status.CHECKED, None)
    assert len(candidates) == 1
    assert candidates[0] != computation.leads


def test_a_run_with_deferred_checks_is_not_finished(monkeypatch):
    system, seen = gbaudit.generate("eco", 7, field="251"), []
    monkeypatch.setattr(module, "_RISKED_SHARE", 0)

    def watch(progress):
        if computation._affine:
            seen.append(computation._affine.done_through)

    with forced(**LUCKY):
        computation = BasisComputation(system, Budget(progress=watch))
        monkeypatch.setattr(computation, "_settle", lambda run: None)
        computation.complete()
        assert (computation.status, computation._run.finished) == (Status.CANDIDATE, False)
        monkeypatch.delattr(computation, "_settle")
        computation.complete()
    assert computation.status is Status.CHECKED
    assert seen == sorted(seen) != []


def candidate(system, part, eliminant=None):
    leads = MonomialIdeal(len(system.variables), tuple(g.leading_monomial for g in part))
    quotient = Quotient(polynomial_ring(system.field, Meter(Budget())), system, leads, part)
    if eliminant:
        vars(quotient)["eliminant"] = eliminant
    return quotient


@pytest.mark.parametrize("field", ["65521", "2^64-59", "bn254", "GF(2^12)"])
def test_a_basis_of_a_smaller_ideal_is_refused(field):
    for seed in seeds(5):
        system = gbaudit.generate("random", 4, "2x5", field=field, planted=True, seed=seed)
        smaller = replace(system, polynomials=system.polynomials[:4])
        part = checked_basis(smaller)
        own = candidate(smaller, part)
        assert is_verified(own)
        assert not is_verified(candidate(system, part, own.eliminant))
        assert not is_verified(candidate(system, part))


def test_too_few_zeros_prove_nothing():
    system = gbaudit.loads("x - t^2, x^2 - 1", field=65521, variables=["x", "t"])
    basis = checked_basis(system)
    whole = candidate(system, basis)
    assert is_verified(whole)
    factor = Eliminant(whole.ring.polynomial([1, 0, 1]), whole.eliminant.forms)
    assert not is_verified(candidate(system, basis, factor))
