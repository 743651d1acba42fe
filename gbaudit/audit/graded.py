"""At which multidegree does a system leave its prediction, and at which does it linearize?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import log2, prod

from gbaudit._counts import quantity
from gbaudit.algebra.grading import BOX_LIMIT, Grading, Multidegree, is_within
from gbaudit.algebra.hilbert.multigraded import BoxSeries
from gbaudit.algebra.structure.blocks import finest_blocks, homogenized_by_blocks
from gbaudit.algebra.structure.factored import Factored
from gbaudit.algebra.system import Blocks, System
from gbaudit.audit.definitions.result import Result
from gbaudit.engine.box_run import BoxRun
from gbaudit.engine.budget import Budget, StopReason
from gbaudit.engine.certainty import Rigor
from gbaudit.engine.options import Options
from gbaudit.engine.rationals.measuring import measure
from gbaudit.errors import InputError


@dataclass(frozen=True, kw_only=True)
class GradedValue:
    """`measured` is the dimension of the quotient ring, or None if a limit came first.

    `predicted` is that for a regular sequence, even where it is negative.
    """

    degree: Multidegree
    monomials: int
    measured: int | None
    predicted: int


@dataclass(frozen=True, kw_only=True)
class Graded:
    """`values` are in lexicographic order. The `homogenized` blocks, numbered from 1, each got one
    more variable.
    """

    blocks: Blocks
    homogenized: tuple[int, ...]
    values: tuple[GradedValue, ...]


@dataclass(frozen=True, kw_only=True)
class Departure:
    """At that multidegree the quotient has `excess` more dimensions than are predicted."""

    degree: Multidegree
    excess: int


@dataclass(frozen=True, kw_only=True)
class Linearization:
    """A Macaulay matrix whose kernel has at most one dimension, and so gives the solution.

    `terms` is the most that one of its rows has. `cost_bits` is log2 of the `formula`.
    """

    degree: Multidegree
    monomials: int
    terms: int
    formula: str
    cost_bits: float


@dataclass(frozen=True, kw_only=True)
class GradedResult(Result):
    """`departures` are the least ones, and `linearization` the cheapest, of what was measured.

    `meets_prediction` is about the whole box.
    """

    up_to: Multidegree
    graded: Graded
    meets_prediction: bool | None
    departures: tuple[Departure, ...]
    linearization: Linearization | None


@dataclass(frozen=True)
class _Findings:
    dimensions: tuple[int | None, ...]
    stopped: StopReason | None


def audit_graded(
    system: System, budget: Budget, rigor: Rigor, blocks: Blocks | None, box: Multidegree
) -> GradedResult:
    """Without `blocks`, they are the finest in which the system is homogeneous."""
    _check_size(box)
    # With given blocks, even a run that has no time left can report the predictions.
    factored = Factored(system) if blocks else Factored(system, budget.check)
    blocks = blocks or finest_blocks(factored)
    if len(box) != len(blocks):
        starts = ", ".join(block[0] for block in blocks[:8]) + ", ..." * (len(blocks) > 8)
        cause = f"{len(blocks)} here, not {len(box)} (the first variable of each: {starts})"
        raise InputError(f"--up-to needs one degree for each block: {cause}", system.source)
    homogeneous, grading = homogenized_by_blocks(factored, blocks, box)
    # A proof by primes knows no box, so over Q an exact run takes fractions, as a log does.
    find = partial(_find, grading, budget)
    found, evidence = measure(homogeneous, find, budget, rigor, logs_steps=True)

    inputs = [(grading.of(f.leading_monomial), len(f.monomials)) for f in homogeneous.polynomials]
    ring = BoxSeries.of_regular_sequence(grading, ())
    regular = BoxSeries.of_regular_sequence(grading, (degree for degree, _ in inputs))
    values = tuple(
        GradedValue(degree=a, monomials=ring[a], measured=measured, predicted=regular[a])
        for a, measured in zip(grading.multidegrees(), found.dimensions, strict=True)
    )
    linearizations = _linearizations(values, inputs, grading)
    departures = tuple(_least_departures(values))
    added = (grading.blocks or ())[len(system.variables) :]
    return GradedResult(
        system=system,
        stopped=found.stopped,
        up_to=box,
        graded=Graded(blocks=blocks, homogenized=tuple(j + 1 for j in added), values=values),
        meets_prediction=False if departures else None not in found.dimensions or None,
        departures=departures,
        linearization=min(linearizations, key=lambda x: x.cost_bits, default=None),
        **vars(evidence),
    )


def _check_size(box: Multidegree) -> None:
    if not box or min(box) < 0:
        raise InputError("expected a degree from 0 up for each block", "--up-to")
    if (size := prod(top + 1 for top in box)) > BOX_LIMIT:
        shown = quantity(size, 10**30)
        cause = f"this box holds {shown} multidegrees, and is over the limit of {BOX_LIMIT:,}"
        raise InputError(cause, "--up-to")


def _find(grading: Grading, budget: Budget, system: System, options: Options) -> _Findings:
    run = BoxRun(system, grading, budget, options)
    run.complete()
    return _Findings(tuple(map(run.dimension, grading.multidegrees())), run.stopped)


def excesses(values: Sequence[GradedValue]) -> Iterator[int | None]:
    """By how much each measured value is above the one that is expected.

    That is 0 from the first multidegree on at which the prediction is not positive. A multidegree
    without any monomial is a mere gap between weights, and ends nothing.
    """
    ends: list[Multidegree] = []
    for value in values:
        has_ended = any(is_within(end, value.degree) for end in ends)
        if value.predicted <= 0 < value.monomials and not has_ended:
            ends.append(value.degree)
        expected = 0 if has_ended else max(value.predicted, 0)
        yield None if value.measured is None else value.measured - expected


def _least_departures(values: Sequence[GradedValue]) -> list[Departure]:
    least: list[Departure] = []
    for value, excess in zip(values, excesses(values), strict=True):
        if excess and not any(is_within(lower.degree, value.degree) for lower in least):
            least.append(Departure(degree=value.degree, excess=excess))
    return least


def _linearizations(
    values: Sequence[GradedValue], inputs: Sequence[tuple[Multidegree, int]], grading: Grading
) -> Iterator[Linearization]:
    """`inputs` has the multidegree of each equation, and the number of its terms."""
    longest = dict(sorted(inputs))
    # At degree 0 in one of these blocks, a kernel says nothing of its variables.
    unknown = [j for j in range(len(grading.box)) if len(grading.weights_in(j)) > 1]
    for value in values:
        most = 1 if all(value.degree[j] for j in unknown) else 0
        if value.measured is not None and value.measured <= min(most, value.monomials - 1):
            terms = max(t for degree, t in longest.items() if is_within(degree, value.degree))
            yield Linearization(
                degree=value.degree,
                monomials=value.monomials,
                terms=terms,
                formula="3*terms*monomials^2",
                cost_bits=round(log2(3 * terms * value.monomials**2), 2),
            )
