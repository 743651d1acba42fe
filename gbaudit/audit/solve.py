"""Which points does the system have in its own field, and is it in shape position?"""

from dataclasses import dataclass, replace
from math import inf, log2

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.substitution import substituted
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.result import Result
from gbaudit.engine.budget import Budget, Progress, Stopped
from gbaudit.engine.certainty import DEFAULT_RIGOR, Rigor
from gbaudit.engine.solving.quotient import Point, Quotient
from gbaudit.errors import InputError

# The work grows at least as the square of the quotient's size.
QUOTIENT_LIMIT = 500_000


@dataclass(frozen=True)
class MapShape:
    """The matrix of multiplication by the last variable. Its other columns are unit vectors."""

    size: int
    dense_columns: int


@dataclass(frozen=True, kw_only=True)
class SolveResult(Result):
    """`points` holds all the zeros in the field itself, in order, as printed elements.

    `solutions` counts those over the closure, with multiplicity. If it is infinite, the rest is
    None. `rejected` counts points that failed the check on the input: there should be none.
    """

    solutions: Degree | None = None
    shape_position: bool | None = None
    multiplication_map: MapShape | None = None
    point_count: int | None = None
    points: tuple[tuple[str, ...], ...] | None = None
    rejected: int = 0

    @property
    def failed_checks(self) -> tuple[str, ...]:
        return ("every point found is a zero of the input",) if self.rejected else ()


def audit_solve(system: System, budget: Budget, rigor: Rigor = DEFAULT_RIGOR) -> SolveResult:
    field = system.field
    if field.order is None:
        cause = "solve needs a finite field, not QQ: choose a prime with --field"
        raise InputError(cause, system.source)
    options, evidence = rigor.granted()
    result = SolveResult(system=system, **vars(evidence))
    try:
        with budget.guard():
            quotient = Quotient(system, budget, options)
            result = replace(result, solutions=quotient.size)
            if quotient.size == inf:
                return result
            size = int(quotient.size)
            if size > QUOTIENT_LIMIT:
                raise InputError(
                    f"the quotient has {_spelled(size)} monomials, one for each solution, and is"
                    f" over the limit of {QUOTIENT_LIMIT:,}: fix some variables with --set",
                    system.source,
                )
            result = replace(result, multiplication_map=MapShape(size, quotient.dense_columns))
            result = replace(result, shape_position=quotient.shape_position)
            zeros: list[Point] = []
            rejected = 0
            for point in quotient.points():
                budget.check(Progress(f"{len(zeros):,} points"))
                if any(substituted(system.polynomials, dict(enumerate(point)), field)):
                    rejected += 1
                else:
                    zeros.append(point)
            points = tuple(tuple(map(field.text, point)) for point in sorted(zeros))
            return replace(result, points=points, point_count=len(points), rejected=rejected)
    except Stopped as stop:
        return replace(result, stopped=stop.reason)


def _spelled(size: int) -> str:
    return f"{size:,}" if size < 10**30 else f"2^{log2(size):.1f}"
