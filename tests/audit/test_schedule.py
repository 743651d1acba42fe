"""`bounds` does the work that its keys need and no other, the cheap answers first."""

from itertools import groupby
from math import inf
from types import SimpleNamespace

import pytest

import gbaudit
from gbaudit.audit.bounds import audit_bounds
from gbaudit.audit.definitions.needs import KEYS
from gbaudit.audit.runs import schedule
from gbaudit.engine.budget import Budget, Limits
from gbaudit.engine.degree_run import HomogeneousRun
from gbaudit.report.data.keys import key_kinds, value_at
from tests.oracles.random_systems import random_system, seeds

ANEMOI = gbaudit.generate("anemoi", rounds=3, field=65537)
MIMC = gbaudit.load("samples/mimc.txt")


def tasks(system, limits=None, **options):
    reports = []
    audit_bounds(system, Budget(limits, 1, reports.append), **options)
    return [task for task, _ in groupby(p.task for p in reports if not p.news)]


def test_each_key_alone_has_the_value_of_the_whole_audit():
    paths = [path for path in key_kinds(gbaudit.BoundsResult) if not path.endswith(".reason")]
    for seed in seeds(24):
        system = random_system(seed, ["3", "31"][seed % 2])
        if seed % 4 == 0:
            system = system.with_field_equations()
        if seed % 3 == 0:
            system = system.with_weights(range(1, len(system.variables) + 1))
        whole = gbaudit.bounds(system, thorough=True, traced=True)
        for path in paths[seed % 3 :: 3]:
            part = audit_bounds(system, Budget(), only=[path])
            assert value_at(part, path) == value_at(whole, path), (system.source, path)
            assert (part.stopped, part.failed_checks) == (None, ()), (system.source, path)


def test_every_key_is_in_the_report():
    names = {name for path in key_kinds(gbaudit.BoundsResult) for name in path.split(".")}
    others = {key for key in KEYS if key.split(".")[-1] not in names}
    assert others == {"affine", "verdict", "relations", "basis_leads"}


@pytest.mark.parametrize(
    ("only", "runs"),
    [
        ("predicted", []),
        ("d_ff", ["F^top"]),
        ("d_reg", ["F^top"]),
        ("d_inj", ["F^h"]),
        ("affine", ["F^h", "F"]),
        ("max_gb_deg_hom", ["F^h"]),
        ("sd_mac", ["F^h", "F", "F^h"]),
        (None, ["F^h", "F", "F^h"]),
    ],
)
def test_only_the_needed_runs_are_made(only, runs):
    system = gbaudit.generate("minrank", 3, parameters="size=4,rank=2", field=31)
    found = tasks(system, only=only and [only])
    assert [task for task in found if not task.startswith("prefix")] == runs


def test_only_affine_leaves_the_homogeneous_values_open():
    result = gbaudit.bounds(ANEMOI, only="affine")
    found = result.invariants
    assert (found.sd_mut, found.solutions, result.basis_size, result.stopped) == (7, 125, 28, None)
    assert (found.max_gb_deg_hom, found.sd_mac) == (None, None)
    whole = gbaudit.bounds(ANEMOI)
    assert (result.work_bits, result.attacks) == (whole.work_bits, whole.attacks)


def test_under_a_limit_a_required_run_goes_first():
    limits = Limits(timeout=1000)
    usual, required = (
        [task for task in tasks(MIMC, limits, first=first) if task in ("F", "F^top")]
        for first in ([], ["d_reg"])
    )
    assert (usual[-2:], required[-2:]) == (["F", "F^top"], ["F^top", "F"])


class Hourglass(Budget):
    """Has so many of 100 seconds left, until that task starts a step: it never ends."""

    def __init__(self, left, endless):
        super().__init__(Limits(timeout=100), 1, self.watch)
        self.left, self.endless = left, endless

    def watch(self, progress):
        if progress.task == self.endless:
            self.left = 0

    @property
    def seconds_left(self):
        return self.left


def test_a_run_that_will_not_end_in_time_makes_way():
    d_reg = gbaudit.bounds(MIMC).invariants.d_reg
    early, late = (audit_bounds(MIMC, Hourglass(left, "F")) for left in (50, 5))
    assert (early.stopped, early.invariants.sd_mut, early.invariants.d_reg) == (
        "timeout",
        None,
        None,
    )
    assert (late.stopped, late.invariants.sd_mut, late.invariants.d_reg) == ("timeout", None, d_reg)


@pytest.mark.parametrize("top_seconds", [[], [0, 0, 0.6, 1.2, 2.4]])
def test_a_run_makes_way_before_a_long_step(top_seconds, monkeypatch):
    """Each step on F^h takes 2 of the 100 seconds. The first on F^top take these."""
    budget, clock, top_steps = Hourglass(50, "F"), [0], iter(top_seconds)

    def watch(progress):
        clock[0] += 2 * (progress.task == "F^h")

    def advance(run, advance=HomogeneousRun.advance):
        clock[0] += next(top_steps, 0) if run._task == "F^top" else 0
        advance(run)

    monkeypatch.setattr(HomogeneousRun, "advance", advance)
    monkeypatch.setattr(schedule, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    monkeypatch.setattr(
        budget, "report", lambda progress: (watch(progress), budget.watch(progress))
    )
    system = gbaudit.generate("eco", 7)
    found = audit_bounds(system, budget).invariants
    assert (found.sd_mut, found.d_reg) == (None, inf)


def test_the_solutions_are_counted_before_any_other_run_can_use_up_the_time():
    found = audit_bounds(MIMC, Hourglass(50, "F^top")).invariants
    whole = gbaudit.bounds(MIMC).invariants
    assert (found.sd_mut, found.solutions, found.d_reg) == (whole.sd_mut, whole.solutions, None)


def test_field_equations_make_d_reg_finite_from_the_start():
    system = gbaudit.generate("random", 9, "2x3", field=3).with_field_equations()
    result = gbaudit.bounds(system, limits=Limits(max_degree=1))
    assert (result.at_most["d_reg"], result.bounds.lazard.applies) == (19, True)


@pytest.mark.parametrize(
    ("only", "cause"),
    [("sdmut", "did you mean sd_mut"), ("lazard.size", "no key"), (" , ", "at least one key")],
)
def test_a_wrong_key_is_refused(only, cause):
    with pytest.raises(gbaudit.InputError, match=cause):
        gbaudit.bounds(MIMC, only=only)
