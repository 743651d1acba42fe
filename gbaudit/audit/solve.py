"""Which points does the system have in its own field, and is it in shape position?"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import inf, prod
from typing import Any, Literal

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.packed import term_count
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.structure.factored import Factored
from gbaudit.algebra.structure.triangular import least_norm
from gbaudit.algebra.structure.triangular_search import find_triangular
from gbaudit.algebra.substitution import substituted
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.result import Result, added
from gbaudit.engine.budget import Budget, Progress, Stopped
from gbaudit.engine.certainty import DEFAULT_RIGOR, Rigor
from gbaudit.engine.options import Options
from gbaudit.engine.solving.points import BasisSolver, Point
from gbaudit.engine.solving.quotient import PHASE
from gbaudit.engine.solving.resultants.method import TriangularSolver, obstacle
from gbaudit.engine.univariate.meter import Meter
from gbaudit.engine.univariate.meter import Phase as Phase
from gbaudit.engine.univariate.ring import Poly, is_compiled, polynomial_ring
from gbaudit.errors import InputError

Method = Literal["basis", "resultant"]
_Findings = Iterator[dict[str, Any]]

# Resultants are far cheaper than a basis and its change of order from so many solutions on, if
# their number times that of the variables also reaches the second.
_MANY_SOLUTIONS, _LONG_PARAMETRIZATION = 200, 10_000
# A basis with up to so many dense columns has a determinant that is about as cheap.
_FEW_COLUMNS = 32
_ADVICE = "this system is triangular: --method resultant would be far cheaper"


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
    Resultants give no `shape_position` or `multiplication_map`, and `solutions` only with a proof.
    `eliminant` and `phases` are None unless they were asked for.
    """

    solutions: Degree | None = None
    shape_position: bool | None = None
    multiplication_map: MapShape | None = None
    point_count: int | None = None
    points: tuple[tuple[str, ...], ...] | None = None
    rejected: int = 0
    method: Method = added(release=3, default="basis")
    eliminant: str | None = added(release=3, default=None)
    phases: tuple[Phase, ...] | None = added(release=3, default=None)

    @property
    def failed_checks(self) -> tuple[str, ...]:
        return ("every point found is a zero of the input",) if self.rejected else ()


def audit_solve(
    system: System,
    budget: Budget,
    rigor: Rigor = DEFAULT_RIGOR,
    *,
    method: Method = "basis",
    eliminant: bool = False,
    timings: bool = False,
) -> SolveResult:
    if system.field.order is None:
        cause = "solve needs a finite field, not QQ: choose a prime with --field"
        raise InputError(cause, system.source)
    options, evidence = rigor.granted()
    result = SolveResult(system=system, method=method, **vars(evidence))

    def findings() -> _Findings:
        solver = _Solver(system, Meter(budget), options, eliminant)
        for found in solver.by_basis() if method == "basis" else solver.by_resultants():
            yield found | {"phases": solver.meter.phases if timings else None}

    # In a process of its own, FLINT can be stopped, and the peak of memory is this work's.
    in_place = is_compiled(system.field) and not timings
    try:
        with budget.guard():
            for found in findings() if in_place else budget.apart(findings()):
                result = replace(result, **found)
    except Stopped as stop:
        return replace(result, stopped=stop.reason)
    return result


class _Solver:
    """Each method yields keys of the result as it finds them."""

    def __init__(self, system: System, meter: Meter, options: Options, prints: bool) -> None:
        self._system, self.meter, self._options, self._prints = system, meter, options, prints
        self._ring = polynomial_ring(system.field, meter)

    def by_basis(self) -> _Findings:
        system, meter = self._system, self.meter
        with meter.phase("basis"):
            if advised := _resultants_are_far_cheaper(system):
                meter.budget.report(Progress("basis", news=f"{system.source}: note: {_ADVICE}"))
            solver = BasisSolver(self._ring, system, self._options)
            quotient, size = solver.quotient, solver.quotient.size
        yield {"solutions": size}
        if size == inf:
            return
        quotient.check_room(_ADVICE if advised else None)
        yield {"multiplication_map": MapShape(int(size), quotient.dense_columns)}
        with meter.phase(PHASE):
            shape_position, h = quotient.shape_position, quotient.eliminant.polynomial
        yield {"shape_position": shape_position, "eliminant": self._text(h, -1)}
        yield self._checked(solver.points())

    def by_resultants(self) -> _Findings:
        system = self._system
        with self.meter.phase("elimination"):
            structure = find_triangular(factored := Factored(system))
            if cause := obstacle(structure):
                raise InputError(
                    "--method resultant needs a triangular system, but the best structure that"
                    f" was found {cause}",
                    system.source,
                )
            solver = TriangularSolver(self._ring, factored, structure, self._options.seed)
            found = solver.elimination
        text = self._text(found.polynomial, found.variable)
        yield {"solutions": solver.solutions, "eliminant": text}
        if solver.solutions != inf:
            checked = self._checked(solver.points())
            # With all the field equations, the points are the solutions, and each is simple.
            is_radical = system.field_equation_positions() is not None
            yield checked | ({"solutions": checked["point_count"]} if is_radical else {})

    def _checked(self, points: Iterable[Point]) -> dict[str, Any]:
        field, polynomials = self._system.field, self._system.polynomials
        zeros, rejected, terms = [], 0, sum(map(term_count, polynomials))
        with self.meter.phase("roots"):
            for point in points:
                self.meter.count(terms)
                if any(substituted(polynomials, dict(enumerate(point)), field)):
                    rejected += 1
                else:
                    zeros.append(point)
                self.meter.doing(f"{len(zeros):,} points")
        texts = tuple(tuple(map(field.text, point)) for point in sorted(zeros))
        return {"points": texts, "point_count": len(texts), "rejected": rejected}

    def _text(self, h: Poly | None, variable: int) -> str | None:
        if h is None or not self._prints:
            return None
        terms: dict[Monomial, Element] = {(e,): c for e, c in enumerate(self._ring.coefficients(h))}
        name = self._system.variables[variable]
        return Polynomial.from_terms(terms).text(self._system.field, [name])


def _resultants_are_far_cheaper(system: System) -> bool:
    leads = [f.leading_monomial for f in system.polynomials]
    powers = {m.index(max(m)): max(m) for m in leads if 0 < sum(m) == max(m)}
    is_basis = len(powers) == len(leads) == len(system.variables)
    if is_basis and prod(powers.values()) <= _FEW_COLUMNS * powers[len(powers) - 1]:
        return False
    if prod(system.degrees) < _MANY_SOLUTIONS:
        return False
    factored = Factored(system)
    norm = least_norm(factored, find_triangular(factored))
    least = max(_MANY_SOLUTIONS, _LONG_PARAMETRIZATION / len(system.variables))
    return norm is not None and norm.degree >= least
