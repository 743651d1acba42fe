"""The correspondence holds, and `sync` notices when a run is corrupted."""

from fractions import Fraction
from math import inf

import pytest

import gbaudit
from gbaudit.engine.pairs.queue import PairQueue
from gbaudit.engine.pairs.run import PairRun
from tests.oracles.random_systems import EDGE_FIELDS, random_system, seeds

SAMPLE = gbaudit.load("samples/semi-regular.txt")


@pytest.mark.parametrize("field", EDGE_FIELDS)
def test_the_runs_stay_in_step_until_d_inj(field):
    for seed in seeds(10):
        system = random_system(f"sync {field} {seed}", field)
        result = gbaudit.sync(system, at=seed, seed=seed if seed % 2 else None)
        assert result.verified, (system.source, result.mismatch)
        assert result.first_fall == result.d_inj
        threshold = min(result.d_reg, result.d_inj)
        assert (result.lift.degree if result.lift else inf) == threshold


def test_a_seed_really_makes_other_choices():
    system = gbaudit.generate("random", 4, "2x6", field=73)
    results = [gbaudit.sync(system, seed=seed, at=Fraction(1, 2)) for seed in range(8)]
    assert all(result.verified and result.at == "37" for result in results)
    assert len({result.divergence.affine for result in results}) > 1


def is_run_on(run, name):
    inputs = {"F": SAMPLE, "F^h": SAMPLE.homogenized(), "F^top": SAMPLE.top()}[name]
    return run.system.polynomials == inputs.polynomials


@pytest.mark.parametrize("victim", ["F", "F^h", "F^top"])
def test_a_wrong_reduction_is_noticed(victim, monkeypatch):
    honest = PairRun.reduce

    def lazy(run, start, keep_sugar=False):
        return (
            start
            if is_run_on(run, victim) and len(run.leads) == 8
            else honest(run, start, keep_sugar)
        )

    monkeypatch.setattr(PairRun, "reduce", lazy)
    result = gbaudit.sync(SAMPLE)
    assert result.verified is False
    assert victim in result.mismatch
    assert result.failed_checks == (result.mismatch,)


def test_a_wrong_choice_of_pair_is_noticed(monkeypatch):
    honest = PairRun.take

    def skipping(run):
        if is_run_on(run, "F^top") and len(run.leads) == 7:
            honest(run)
        return honest(run)

    monkeypatch.setattr(PairRun, "take", skipping)
    assert "F^top differ in the pair" in gbaudit.sync(SAMPLE).mismatch


def test_a_reduction_that_does_not_keep_its_sugar_fails_to_lift(monkeypatch):
    honest = PairRun.reduce
    monkeypatch.setattr(PairRun, "reduce", lambda run, start, keep_sugar=False: honest(run, start))
    result = gbaudit.sync(gbaudit.loads("x^2 + y, x^2 + x, x*y^2 + x*y, x^2 + x*y", field=7))
    assert (result.verified, result.lift.verified) == (False, False)


def test_a_lost_fall_is_noticed_by_the_hilbert_side(monkeypatch):
    honest = PairQueue.next_degree
    monkeypatch.setattr(PairQueue, "next_degree", lambda q: 2 if honest(q) == 2 else None)
    assert gbaudit.sync(SAMPLE).mismatch == "the first fall is not at d_inj = 3"
