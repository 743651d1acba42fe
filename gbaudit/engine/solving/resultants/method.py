"""The points of a triangular system: an elimination, its roots, and their way through the steps."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.structure.factored import Factored
from gbaudit.algebra.structure.triangular import Triangular
from gbaudit.engine.solving.resultants.elimination import SEARCHED_ORDER, Elimination, eliminate
from gbaudit.engine.univariate.euclid import gcd
from gbaudit.engine.univariate.ring import Poly, Ring
from gbaudit.engine.univariate.roots import roots
from gbaudit.errors import InputError

Known = Mapping[int, Element]


def obstacle(structure: Triangular) -> str | None:
    """Why resultants do not apply to that structure."""
    k, c = len(structure.free), len(structure.constraints)
    if k > 2:
        return f"has {k:,} free variables, and at most two may be free"
    if c < k:
        return "has more free variables than constraints: fix some with --set"
    return None


class TriangularSolver:
    """For a structure with no obstacle. Each part is computed when it is first read."""

    def __init__(
        self, ring: Ring, factored: Factored, structure: Triangular, seed: int | None = None
    ) -> None:
        self._ring, self._factored, self._structure, self._seed = ring, factored, structure, seed
        self._system = factored.system

    @cached_property
    def elimination(self) -> Elimination:
        """With no free variable it is the first step."""
        ring, structure = self._ring, self._structure
        if structure.free:
            return eliminate(ring, self._factored, structure, self._seed)
        step = structure.steps[0]
        h = ring.monic(self._specialized(step.equation, {}))
        return Elimination(step.variable, h, structure.rank)

    @property
    def solutions(self) -> Degree | None:
        """None unless the elimination proves it. Further equations can only lower it."""
        count = self.elimination.solutions
        is_square = len(self._system.polynomials) == len(self._system.variables)
        return count if is_square or count == 0 else None

    def points(self) -> Iterator[tuple[Element, ...]]:
        """Each constraint sieves the partial points as soon as it can.

        Field equations are neither steps nor constraints, and hold at every point.
        """
        steps, variables = self._structure.steps, range(len(self._system.variables))
        depth = {step.variable: i + 1 for i, step in enumerate(steps)}
        due: list[list[int]] = [[] for _ in range(len(steps) + 1)]
        for i in self._structure.constraints:
            used = (depth.get(v, 0) for m in self._factored.monomials[i] for v, _ in m)
            due[max(used, default=0)].append(i)
        for start in self._starts():
            waiting = [(0, start)]
            while waiting:
                done, known = waiting.pop()
                if not all(self._specialized(i, known).is_zero() for i in due[done]):
                    continue
                if done == len(steps):
                    yield tuple(known[v] for v in variables)
                else:
                    found = roots(self._ring, self._specialized(steps[done].equation, known))
                    waiting += [(done + 1, {**known, steps[done].variable: a}) for a in found]

    def _starts(self) -> Iterator[Known]:
        """Values of the free variables, among which are those of every point."""
        ring, free = self._ring, self._structure.free
        if not free:
            yield {}
            return
        found = self.elimination
        for a in self._values(found.polynomial):
            if found.pair:
                common = gcd(
                    ring, *(ring.polynomial(ring.value(c, a) for c in f) for f in found.pair)
                )
                for b in self._values(None if common.is_zero() else common):
                    yield dict.fromkeys(free, b) | {found.variable: a}
            else:
                yield {found.variable: a}

    def _values(self, h: Poly | None) -> Iterable[Element]:
        if h is not None:
            return roots(self._ring, h)
        q = self._ring.field.order or 0
        if q > SEARCHED_ORDER:
            raise InputError(
                "the resultants of this triangular system are all 0, so it may have infinitely"
                " many solutions: use --method basis",
                self._system.source,
            )
        return range(q)

    def _specialized(self, equation: int, known: Known) -> Poly:
        """In the one variable that it may have left."""
        field, terms = self._ring.field, dict[int, Element]()
        monomials = self._factored.monomials[equation]
        for m, c in zip(monomials, self._system.polynomials[equation].coefficients, strict=True):
            power = 0
            for v, e in m:
                if v in known:
                    c = field.multiply(c, field.power(known[v], e) if e > 1 else known[v])
                else:
                    power = e
            terms[power] = field.add(terms[power], c) if power in terms else c
        self._ring.meter.count(len(monomials))
        return self._ring.from_terms(terms)
