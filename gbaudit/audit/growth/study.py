"""How do a design's degrees grow from size to size, and what does that give at full size?"""

import os
from collections.abc import Sequence
from contextlib import closing, nullcontext
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from gbaudit.algebra.variants import VariantName
from gbaudit.audit.definitions.plain_data import blank
from gbaudit.audit.definitions.result import Displayed, added
from gbaudit.audit.growth.extrapolation import Extrapolated, Fits, Laws
from gbaudit.audit.growth.phase_laws import PhaseFit, fit_phases
from gbaudit.audit.growth.records import SCHEMA, Stored, digest_of, options_of
from gbaudit.audit.growth.rows import GrowthRow, Size, audit_size
from gbaudit.audit.growth.security import SIZE_KEYS, Security, security_of
from gbaudit.audit.search.pilot import pilot
from gbaudit.audit.search.race import Trial
from gbaudit.audit.workers.log import Log
from gbaudit.audit.workers.tasks import run_tasks
from gbaudit.engine.budget import REPORT_GRACE, Budget, Limits, Progress, Stopped, StopReason
from gbaudit.errors import InputError


@dataclass(frozen=True, kw_only=True)
class GrowthResult(Displayed):
    """`rows` are measured, and nothing in `extrapolated` is. Formulas call the size `letter`.

    A size that a limit stopped, or kept from starting, still has its row. So has one whose system
    was refused, with the cause in its notes. `seed` and `error_bound` are those that all probable
    rows share. After `extrapolation_stopped`, what follows the rows is incomplete. The attacks
    are priced with `attack_omega`, and in the field `for_field` if that is not the systems' own.
    Every run is on that `variant`, which may be the `search_best` of a `search` at `search_size`.
    """

    family: str | None
    letter: str
    omega: float
    certainty: Literal["exact", "probable"]
    seed: int | None
    error_bound: float | None
    stopped: StopReason | None
    rows: tuple[GrowthRow, ...]
    fits: Fits
    extrapolated: tuple[Extrapolated, ...]
    security: Security | None
    extrapolation_stopped: StopReason | None = added(release=3, default=None)
    attack_omega: float = added(release=3)
    for_field: str | None = added(release=3)
    phase_fits: tuple[PhaseFit, ...] = added(release=3, default=())
    variant: VariantName | None = added(release=3, default=None)
    search: tuple[Trial, ...] | None = added(release=3, default=None)
    search_best: Trial | None = added(release=3, default=None)
    search_size: int | None = added(release=3, default=None)

    @property
    def name(self) -> str:
        ends = dict.fromkeys((self.rows[0].source, self.rows[-1].source))
        return self.family or " to ".join(ends)

    @property
    def least_sizes(self) -> dict[str, Any]:
        """The sizes in `security`, by their keys in CSV and in requirements."""
        found = {key: getattr(self.security, key, None) for key in SIZE_KEYS}
        return {f"{key}_size": least and least.parameter for key, least in found.items()}


def run_growth(
    sizes: Sequence[Size],
    budget: Budget,
    *,
    family: str | None,
    letter: str,
    at: Sequence[int],
    security: float | None,
    for_field: str | None,
    search: bool,
    jobs: int,
    scheduler: str | None,
    out: str | os.PathLike[str] | None,
) -> GrowthResult:
    """`sizes` are in increasing order, with one omega and one rigor."""
    searched: dict[str, Any] = {}
    if search and (
        found := pilot(((s.parameter, s.system) for s in sizes), budget, sizes[0].rigor)
    ):
        best = found[1].best
        searched = {"search_size": found[0], "search": found[1].trials, "search_best": best}
        sizes = [replace(size, variant=best.name if best else None) for size in sizes]
    with nullcontext() if out is None else closing(Log(out, "growth study", SCHEMA)) as log:
        rows, ended = _measure(sizes, budget, letter, jobs, scheduler, log)
    probable = [row for row in rows if row.certainty == "probable"]
    bounds = {row.error_bound for row in probable}
    result = GrowthResult(
        family=family,
        variant=sizes[0].variant,
        **searched,
        letter=letter,
        omega=sizes[0].omega,
        certainty="probable" if probable else "exact",
        seed=probable[0].seed if probable else None,
        error_bound=bounds.pop() if len(bounds) == 1 else None,
        stopped=ended or next((row.stopped for row in rows if row.stopped), None),
        rows=tuple(rows),
        fits=blank(Fits),
        extrapolated=(),
        security=None,
        attack_omega=sizes[0].attack_omega,
        for_field=for_field,
    )
    extrapolated: list[Extrapolated] = []
    try:
        with budget.guard(REPORT_GRACE):
            laws = Laws(rows, result.omega, result.attack_omega, letter)
            result = replace(result, fits=laws.fits, phase_fits=fit_phases(rows, letter))
            extrapolated += map(laws.at, at)
            if security is not None:
                result = replace(result, security=security_of(laws, security))
    except Stopped as stop:
        result = replace(result, stopped=stop.reason, extrapolation_stopped=stop.reason)
    return replace(result, extrapolated=tuple(extrapolated))


class _Task(NamedTuple):
    """`stored` has the records that may serve for the size. It is None without a log."""

    size: Size
    stored: list[Stored] | None


class _Ended(NamedTuple):
    """`digest` is that of the system, if the row is new to a log."""

    row: GrowthRow
    digest: str | None = None


def _measure(
    sizes: Sequence[Size],
    budget: Budget,
    letter: str,
    jobs: int,
    scheduler: str | None,
    log: Log | None,
) -> tuple[list[GrowthRow], StopReason | None]:
    """A row for every size, and what ended the study early."""
    rows: dict[int, GrowthRow] = {}
    refusals: dict[int, InputError] = {}

    def keep(task: _Task, outcome: _Ended | InputError | Stopped) -> None:
        size = task.size
        if isinstance(outcome, InputError):
            refusals[size.parameter] = outcome
            outcome = _Ended(replace(_unmeasured(size, "refused"), notes=(str(outcome),)))
        elif isinstance(outcome, Stopped):
            outcome = _Ended(_unmeasured(size, outcome.reason))
        row = rows[size.parameter] = outcome.row
        if log and outcome.digest and not row.stopped:
            log.append(Stored(options_of(size), outcome.digest, row).record)
        budget.report(Progress(f"{letter} = {row.parameter} is done", news=row))

    try:
        with budget.guard():
            tasks = _tasks(sizes, log)
        ended = run_tasks(_audit, tasks, keep, budget, jobs, scheduler)
    except Stopped as stop:
        ended = stop.reason
    if len(refusals) == len(sizes):  # Then the fault is in the arguments, not in a size.
        raise refusals[sizes[0].parameter]
    found = (rows.get(size.parameter) or _unmeasured(size, ended) for size in sizes)
    # A study interrupts its workers whatever its own reason was.
    return [replace(r, stopped=ended) if r.stopped == "interrupted" else r for r in found], ended


def _tasks(sizes: Sequence[Size], log: Log | None) -> list[_Task]:
    """The stored sizes come first, so that a slow one does not keep them from the report."""
    stored = list(log.records(Stored.read)) if log else []
    rigor = sizes[0].rigor
    if rigor.seed is None:  # One seed repeats the whole study, so a resumed one keeps its own.
        seeds = (s.row.seed for s in stored if s.row.seed is not None)
        rigor = replace(rigor, seed=next(seeds, rigor.drawn_seed()))
    tasks = []
    for size in (replace(size, rigor=rigor) for size in sizes):
        tasks.append(_Task(size, [s for s in stored if s.may_serve(size)] if log else None))
    return sorted(tasks, key=lambda task: not task.stored)


def _audit(task: _Task, limits: Limits) -> _Ended | InputError:
    budget = Budget(limits)
    try:
        with budget.guard():
            system = task.size.system()
            digest = None if task.stored is None else digest_of(system)
        for stored in task.stored or ():
            if stored.system == digest:
                return _Ended(stored.as_row_of(system))
        row = audit_size(replace(task.size, system=lambda: system), budget.limits_left)
        return _Ended(row, digest)
    except InputError as error:
        return InputError(*error.args)  # The original's traceback holds the system.


def _unmeasured(size: Size, reason: StopReason | None) -> GrowthRow:
    return GrowthRow(parameter=size.parameter, source=size.source, stopped=reason)
