"""A survey from its plan to its result."""

import os
from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Literal

from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.shapes import degrees_text, resolve_degrees
from gbaudit.audit.definitions.result import Displayed
from gbaudit.audit.survey.log import Log
from gbaudit.audit.survey.sample import Record, Sample, audit_sample, sample_seed
from gbaudit.audit.survey.statistics import SurveyRow, summarize
from gbaudit.audit.workers.in_order import audit_in_order
from gbaudit.engine.budget import Budget, Progress, Stopped, StopReason
from gbaudit.errors import InputError

_SAMPLE_LIMIT = 2_000_000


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
    shapes = {n: degrees_text(resolve_degrees(degrees, n)) for n in sizes}
    plan = {
        n: [
            Sample(field, n, shape, field_equations, sample_seed(seed, n, i))
            for i in range(samples)
        ]
        for n, shape in shapes.items()
    }
    planned = [sample for row in plan.values() for sample in row]
    records: dict[Sample, Record] = {}
    stopped: StopReason | None = None
    with ExitStack() as stack:
        log = None if out is None else stack.enter_context(closing(Log(out)))
        if log:
            records = {sample: record for sample in planned if (record := log.find(sample))}
        waiting = [sample for sample in planned if sample not in records]
        outcomes = stack.enter_context(
            closing(audit_in_order(audit_sample, waiting, budget, jobs, scheduler))
        )
        try:
            with budget.guard():
                for sample, outcome in zip(waiting, outcomes, strict=False):
                    reason = outcome.get("stopped")
                    if reason in ("interrupted", "timeout"):
                        raise Stopped(reason)
                    stopped = reason or stopped
                    if log and not reason:
                        log.append(outcome)
                    records[sample] = outcome
                    budget.report(Progress(f"n = {sample.n}, {len(records):,} of {len(planned):,}"))
        except Stopped as stop:
            stopped = stop.reason

    probable = any(record["certainty"] == "probable" for record in records.values())
    return SurveyResult(
        field=field.name,
        field_equations=field_equations,
        samples=samples,
        seed=seed,
        certainty="probable" if probable else "exact",
        stopped=stopped,
        rows=tuple(
            summarize(plan[n][0], [(s, records[s]) for s in plan[n] if s in records]) for n in plan
        ),
    )
