"""A survey from its plan to its result."""

import os
from collections import OrderedDict, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, nullcontext
from dataclasses import dataclass, replace
from typing import Any, Literal

from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.shapes import degrees_text, resolve_degrees
from gbaudit.audit.definitions.result import Displayed
from gbaudit.audit.survey.records import key_of, read_record
from gbaudit.audit.survey.sample import Sample, audit_sample, sample_seed, unfinished_record
from gbaudit.audit.survey.statistics import SurveyRow, summarize
from gbaudit.audit.workers.log import Log, Record
from gbaudit.audit.workers.tasks import run_tasks
from gbaudit.engine.budget import REPORT_GRACE, Budget, Limits, Progress, Stopped, StopReason
from gbaudit.errors import InputError

_SCHEMA = 1
_SAMPLE_LIMIT = 2_000_000
# So many finished samples may wait for a slower one before them, and be lost by a kill.
_MOST_HELD_BACK = 1024

# A sample, after its place in the plan.
_Task = tuple[int, Sample]


@dataclass(frozen=True, kw_only=True)
class SurveyResult(Displayed):
    """One row for each n. After a timeout, the rows count the samples that were reached."""

    field: str
    field_equations: bool
    samples: int
    seed: int
    certainty: Literal["exact", "probable"]
    stopped: StopReason | None
    rows: tuple[SurveyRow, ...]

    @property
    def failed_checks(self) -> tuple[str, ...]:
        outliers = (outlier for row in self.rows for outlier in row.exceptions)
        return tuple(f"{check} ({o.command})" for o in outliers for check in o.failed_checks)


def run_survey(
    field: Field,
    sizes: Sequence[int],
    degrees: str | Sequence[int],
    budget: Budget,
    *,
    samples: int,
    seed: int,
    field_equations: bool = False,
    jobs: int = 1,
    out: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
) -> SurveyResult:
    if samples < 1 or jobs < 1 or not sizes:
        raise InputError("a survey needs at least one size, one sample and one job")
    if samples * len(sizes) > _SAMPLE_LIMIT:
        raise InputError(f"a survey's limit is {_SAMPLE_LIMIT:,} samples in all")
    sizes = list(dict.fromkeys(sizes))
    tally, rows = _Tally(budget, samples * len(sizes)), list[SurveyRow]()
    shapes: dict[int, Sample] = {}

    def plan() -> Iterator[Sample]:
        for n, shape in shapes.items():
            yield from (replace(shape, seed=sample_seed(seed, n, i)) for i in range(samples))

    with nullcontext() if out is None else closing(Log(out, "survey", _SCHEMA)) as log:
        try:
            with budget.guard():
                for n in sizes:
                    spelled = degrees_text(resolve_degrees(degrees, n))
                    shapes[n] = Sample(field, n, spelled, field_equations, seed)
                if log:
                    tally.resume(log, plan())
            waiting = tally.waiting(plan())
            stopped = run_tasks(_audit, waiting, tally.keep, budget, jobs, scheduler)
        except Stopped as stop:
            stopped = stop.reason
        finally:
            tally.write(everything=True)
    try:
        with budget.guard(REPORT_GRACE):
            for n, shape in shapes.items():
                rows.append(summarize(shape, tally.audited(n)))
    except Stopped as stop:
        stopped = stop.reason
    return SurveyResult(
        field=field.name,
        field_equations=field_equations,
        samples=samples,
        seed=seed,
        certainty="probable" if tally.is_probable else "exact",
        stopped=stopped or tally.stopped,
        rows=tuple(rows),
    )


def _audit(task: _Task, limits: Limits) -> Record:
    return audit_sample(task[1], limits)


class _Tally:
    """The records so far, by their places in the plan.

    The log gets them in that order, so that it is the same for any number of jobs.
    """

    def __init__(self, budget: Budget, planned: int) -> None:
        self._budget, self._planned = budget, planned
        self._log: Log | None = None
        self._by_size: dict[int, dict[int, tuple[Sample, Record]]] = defaultdict(dict)
        # The places that were handed out and are not yet logged. None stands for a running one.
        self._unlogged: OrderedDict[int, Record | None] = OrderedDict()
        self._count = 0
        self.is_probable = False
        self.stopped: StopReason | None = None

    def resume(self, log: Log, plan: Iterable[Sample]) -> None:
        """Records of other surveys stay in the log, and are not counted."""
        stored: dict[tuple[Any, ...], Record] = {}
        for record in log.records(read_record):
            stored.setdefault(key_of(record), record)
        self._log = log
        for place, sample in enumerate(plan if stored else ()):
            if found := stored.get(key_of(sample.identity)):
                self._count_in(place, sample, found)

    def waiting(self, plan: Iterable[Sample]) -> Iterator[_Task]:
        for place, sample in enumerate(plan):
            if place not in self._by_size[sample.n]:
                self._unlogged[place] = None
                yield place, sample

    def keep(self, task: _Task, outcome: Record | Stopped) -> None:
        place, sample = task
        record = unfinished_record(outcome.reason) if isinstance(outcome, Stopped) else outcome
        reason = record.get("stopped")
        self.stopped = reason or self.stopped
        if reason:
            self._unlogged.pop(place, None)
        else:
            self._unlogged[place] = record
        self.write()
        if reason not in ("interrupted", "timeout"):  # Those end the survey, not just the sample.
            self._count_in(place, sample, record)
            self._budget.report(Progress(f"n = {sample.n}, {self._count:,} of {self._planned:,}"))

    def write(self, *, everything: bool = False) -> None:
        unlogged = self._unlogged
        while unlogged and (
            everything or len(unlogged) > _MOST_HELD_BACK or next(iter(unlogged.values()))
        ):
            if (record := unlogged.popitem(last=False)[1]) and self._log:
                self._log.append(record)

    def audited(self, n: int) -> list[tuple[Sample, Record]]:
        return [both for _, both in sorted(self._by_size[n].items())]

    def _count_in(self, place: int, sample: Sample, record: Record) -> None:
        self._by_size[sample.n][place] = sample, record
        self._count += 1
        self.is_probable |= record["certainty"] == "probable"
