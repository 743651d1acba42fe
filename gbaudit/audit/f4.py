"""Which steps does F4 take on a system, and how large are its matrices?"""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf

from gbaudit._counts import work_bits
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.system import System, Variant
from gbaudit.algebra.weights import degree_under
from gbaudit.audit.definitions.invariants import Measured
from gbaudit.audit.definitions.ranges import Range
from gbaudit.audit.definitions.result import Result, added, open_ends
from gbaudit.engine.budget import Budget, Progress, StopReason
from gbaudit.engine.certainty import DEFAULT_RIGOR, Rigor
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals, Leads
from gbaudit.engine.options import Options
from gbaudit.engine.rationals.measuring import measure
from gbaudit.engine.step import Step


@dataclass(frozen=True, kw_only=True)
class F4Step:
    """`new_by_degree` has (degree, how many new elements have it), the highest degree first.

    A step that is proved to give nothing builds no matrix. `work_bits` is log2 of its field
    multiplications.
    """

    step_degree: int
    pairs: int
    inputs: int
    rows: int
    columns: int
    new_elements: int
    new_by_degree: tuple[tuple[int, int], ...]
    work_bits: float = added(release=3)

    @property
    def falls(self) -> bool:
        return any(degree < self.step_degree for degree, _ in self.new_by_degree)


@dataclass(frozen=True, kw_only=True)
class F4Result(Result):
    """`solving_degree` is the highest step, and `productive_degree` the highest with a new element.

    The first depends on the criteria. The second is sd_mut, and `first_fall` is d_inj.
    """

    of: Variant
    first_fall: Degree | None
    productive_degree: int | None
    solving_degree: int | None
    basis_size: int | None
    max_gb_deg: int | None
    solutions: Degree | None
    dimension: int | None
    steps: tuple[F4Step, ...]
    work_bits: float | None = added(release=3)


@dataclass(frozen=True)
class _Findings:
    leads: Leads
    stopped: StopReason | None
    steps: tuple[F4Step, ...] = field(compare=False)  # A matrix may depend on the prime.


def audit_f4(
    system: System, budget: Budget, rigor: Rigor = DEFAULT_RIGOR, *, of: Variant = "affine"
) -> F4Result:
    return measure_f4(system, budget, rigor, of)[0]


def measure_f4(
    system: System, budget: Budget, rigor: Rigor, of: Variant = "affine"
) -> tuple[F4Result, Measured]:
    variant = system.variant(of)
    found, evidence = measure(variant, partial(_find, budget), budget, rigor, logs_steps=True)
    measured, steps = Measured(variant, found.leads), found.steps
    ended = found.leads.falls is not None and found.leads.falls.complete
    fall = next((step.step_degree for step in steps if step.falls), inf)
    highest = max((step.step_degree for step in steps), default=0)
    productive = max((step.step_degree for step in steps if step.new_elements), default=0)
    ranges = {
        "first_fall": Range.exactly(fall) if ended or fall < inf else Range(measured.d_inj.low),
        "productive_degree": Range.growing(productive, ended),
        "solving_degree": Range.growing(highest, ended),
    }
    for key in ("basis_size", "max_gb_deg", "solutions", "dimension", "work_bits"):
        ranges[key] = getattr(measured, key)
    result = F4Result(
        system=system,
        stopped=found.stopped,
        of=of,
        steps=steps,
        **{key: known.value for key, known in ranges.items()},  # type: ignore[arg-type]
        **vars(evidence),
        **open_ends(ranges),
    )
    return result, measured


def _find(budget: Budget, system: System, options: Options) -> _Findings:
    ideals = LeadingIdeals(system, budget, replace(options, whole_steps=True), [Goal.AFFINE])
    steps: list[F4Step] = []
    for _ in ideals.steps_to(Goal.AFFINE):
        for step in ideals.steps[len(steps) :]:
            steps.append(_logged(step, system))
            budget.report(Progress("F", step.degree, news=steps[-1]))
    leads = ideals.snapshot()
    return _Findings(leads, leads.stopped, tuple(steps))


def _logged(step: Step, system: System) -> F4Step:
    n = len(system.variables)  # Up to the first fall, a lead has an exponent for y too.
    by_degree = Counter(degree_under(system.weights)(lead[:n]) for lead in step.leads)
    return F4Step(
        step_degree=step.degree,
        pairs=step.pairs,
        inputs=step.inputs,
        rows=step.rows,
        columns=step.columns,
        new_elements=len(step.leads),
        new_by_degree=tuple(sorted(by_degree.items(), reverse=True)),
        work_bits=work_bits(step.multiplications),
    )
