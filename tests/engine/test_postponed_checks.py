"""A basis whose checks were postponed is the same, whichever proof ends the run."""

from dataclasses import replace
from math import inf

import pytest

import gbaudit
from gbaudit.engine import basis as module
from gbaudit.engine.budget import Budget
from gbaudit.engine.degree_run import AffineRun
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.solving.certificate import Certificate
from gbaudit.engine.solving.eliminant import Eliminant
from tests.oracles.random_systems import seeds

FIELDS = ["2", "3", "251", "65521", "2^31-1", "2^64-59", "bn254", "256", "9"]


@pytest.fixture
def always_postponing(monkeypatch):
    """Returns the list of the runs that went back to their checks."""
    recalled, complete_checks = [], AffineRun.complete_checks
    monkeypatch.setattr(module, "_DEAR_CHECK", (0, 0))
    monkeypatch.setattr(module, "_RISKED_SHARE", inf)
    monkeypatch.setattr(
        AffineRun, "complete_checks", lambda run: (recalled.append(run), complete_checks(run))
    )
    return recalled


def checked_basis(system):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module, "_DEAR_CHECK", (inf, 0))
        return completed(system).reduced_basis()


def completed(system):
    computation = module.BasisComputation(system, Budget())
    computation.complete()
    return computation


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("share", [0, inf])
def test_postponing_changes_no_basis(field, share, always_postponing, monkeypatch):
    monkeypatch.setattr(module, "_RISKED_SHARE", share)
    systems = [
        gbaudit.generate("eco", 9, field=field),
        gbaudit.generate("cyclic", 6, field=field),
        gbaudit.generate("random", 9, "2x12", field=field, planted=True),
    ]
    for system in systems:
        assert completed(system).reduced_basis() == checked_basis(system)


@pytest.mark.parametrize("field", ["251", "2^31-1", "2^64-59"])
def test_the_zeros_prove_a_basis_in_shape_position(field, always_postponing):
    system = gbaudit.generate("eco", 9, field=field)
    basis = completed(system)
    assert basis.eliminant.polynomial.degree() == 2**7
    assert not always_postponing


def test_solve_uses_the_eliminant_of_the_proof(always_postponing, monkeypatch):
    system = gbaudit.generate("eco", 9, field="251")
    postponed = gbaudit.solve(system)
    monkeypatch.undo()
    assert postponed == gbaudit.solve(system)


@pytest.mark.parametrize(("n", "has_eliminant"), [(7, True), (8, False)])
def test_other_ideals_go_back_to_the_checks(n, has_eliminant, always_postponing):
    """Cyclic-7 has symmetric zeros, and cyclic-8 has infinitely many."""
    system = gbaudit.generate("cyclic", n, field="2^31-1")
    basis = completed(system)
    assert basis.reduced_basis() == checked_basis(system)
    assert (len(always_postponing), basis.eliminant is not None) == (1, has_eliminant)


def test_every_postponed_pair_comes_back_or_is_chained(always_postponing):
    system = gbaudit.generate("eco", 9, field="2^31-1")
    computation = module.BasisComputation(system, Budget())
    computation._search()
    assert computation.status is module.Status.CANDIDATE
    run = computation._affine
    last, count = run.steps[-1], len(run.steps)
    run.complete_checks()
    assert (run.steps[-1].degree, run.steps[-1].pairs) == (last.degree, last.pairs)
    assert len(run.steps) > count
    assert run.complete_postponing(inf, 0) == 0


def test_a_run_that_has_missed_elements_goes_on(always_postponing, monkeypatch):
    """A search is seldom unlucky, so this one ends as soon as its quotient is finite."""
    early = []

    def unlucky(run, least, per_cube):
        while not run.leads.has_finite_quotient:
            run.advance()
        early.append(run.leads.generators)
        run.done_through = inf
        return 1.0

    monkeypatch.setattr(AffineRun, "complete_postponing", unlucky)
    system = gbaudit.generate("anemoi", rounds=3, field="65537")
    basis = completed(system)
    monkeypatch.undo()
    assert (basis.reduced_basis(), basis.eliminant) == (checked_basis(system), None)
    assert early != [tuple(g.leading_monomial for g in basis.reduced_basis())]


def certificate_for(system, part):
    leads = tuple(g.leading_monomial for g in part)
    return Certificate(system, MonomialIdeal(len(system.variables), leads), Budget())


@pytest.mark.parametrize("field", ["65521", "2^64-59", "bn254", "GF(2^12)"])
def test_a_basis_of_a_smaller_ideal_is_refused(field):
    for seed in seeds(5):
        system = gbaudit.generate("random", 4, "2x5", field=field, planted=True, seed=seed)
        smaller = replace(system, polynomials=system.polynomials[:4])
        part = checked_basis(smaller)
        eliminant = certificate_for(smaller, part).eliminant_of(part)
        assert certificate_for(smaller, part).holds(eliminant)
        certificate = certificate_for(system, part)
        assert not certificate.holds(eliminant)
        assert not certificate.holds(certificate.eliminant_of(part))


def test_too_few_zeros_prove_nothing():
    system = gbaudit.loads("x - t^2, x^2 - 1", field=65521, variables=["x", "t"])
    basis = checked_basis(system)
    certificate = certificate_for(system, basis)
    whole = certificate.eliminant_of(basis)
    factor = whole.polynomial.factor()[1][0][0]
    assert certificate.holds(whole)
    assert not certificate.holds(Eliminant(whole.polynomial // factor, whole.forms))
