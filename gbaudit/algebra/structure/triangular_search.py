"""Finds a triangular structure with few free variables, and then with steps of low degree.

The best one is NP-hard to find, but any one gives a true attack. So the search has a fixed length,
and the same system always gives the same structure.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from heapq import heappop, heappush
from itertools import count
from math import inf

from gbaudit.algebra.structure.factored import Factored, Factors
from gbaudit.algebra.structure.triangular import Step, Triangular
from gbaudit.algebra.system import field_equations_in

# Each part of the search ends after so many looks at an equation: some hundredths of a second.
_LOOKS = 60_000
# So many of the first and of the last roots are tried in place of a free variable.
_TRADED_ROOTS = 4


def find_triangular(factored: Factored) -> Triangular:
    """Every variable is free if no equation is a step."""
    equations = _Equations(factored)
    # A program writes its equations in the order in which it computes, or in the reverse.
    search = _Search(equations, equations.variables)
    with equations.for_a_while():
        search.follow(reversed(equations.variables))
    for most_free in (1, 2, inf):
        with equations.for_a_while():
            search.try_starts(most_free)
        if len(search.best.free) <= most_free:
            break
    with equations.for_a_while():
        search.improve()
    return search.best.structure()


class _OutOfLooks(Exception):
    pass


class _Equations:
    """All but the field equations, by position: their variables, and those that they can fix."""

    def __init__(self, factored: Factored) -> None:
        self.n, self.poll = len(factored.system.variables), factored.poll
        self.variables: dict[int, tuple[int, ...]] = {}
        self.fixable: dict[int, dict[int, int]] = {}
        self.containing: list[list[int]] = [[] for _ in range(self.n)]
        # The least degree in which any equation fixes the variable. An input's is high.
        self.least_degree = [inf] * self.n
        self._looks_left = inf
        left_out = {*field_equations_in(factored.system).values()}
        for i, monomials in enumerate(factored.monomials):
            self.poll()
            if i not in left_out:
                self._add(i, monomials)
        self.univariate = [i for i, variables in self.variables.items() if len(variables) == 1]

    def _add(self, i: int, monomials: Iterable[Factors]) -> None:
        pure: dict[int, int] = {}
        mixed: set[tuple[int, int]] = set()
        for factors in monomials:
            if len(factors) == 1:
                pure.setdefault(*factors[0])  # The highest power comes first.
            else:
                mixed.update(factors)
        highest_mixed = dict(sorted(mixed))
        self.variables[i] = tuple(sorted(pure.keys() | highest_mixed.keys()))
        self.fixable[i] = {v: e for v, e in pure.items() if e > highest_mixed.get(v, 0)}
        for v in self.variables[i]:
            self.containing[v].append(i)
        for v, e in self.fixable[i].items():
            self.least_degree[v] = min(self.least_degree[v], e)

    @contextmanager
    def for_a_while(self) -> Iterator[None]:
        self._looks_left = _LOOKS
        with suppress(_OutOfLooks):
            yield

    def spend(self, looks: int) -> None:
        self._looks_left -= looks
        if self._looks_left < 0:
            raise _OutOfLooks


class _Attempt:
    """Free variables, and all the steps that follow from them, those of least degree first.

    `_open` has the number of unknown variables in each equation that also has a known one.
    """

    def __init__(self, equations: _Equations, free: Iterable[int] = ()) -> None:
        self._equations = equations
        self.free: list[int] = []
        self.steps: list[Step] = []
        self._open: dict[int, int] = {}
        self._known: set[int] = set()
        self._ready: list[tuple[int, int, Step]] = []
        self._arrivals = count()  # Ties go by arrival, so that a chain is met in the middle.
        equations.poll()
        equations.spend(len(equations.univariate) + 1)
        for i in equations.univariate:
            self._offer(i)
        self.choose(free)

    @property
    def is_complete(self) -> bool:
        return len(self._known) == self._equations.n

    @property
    def merit(self) -> tuple[int, int, int]:
        """Less is better."""
        degrees = [step.degree for step in self.steps if step.degree > 1]
        return len(self.free), len(degrees), sum(degrees)

    def choose(self, variables: Iterable[int]) -> None:
        for v in variables:
            if v not in self._known:
                self.free.append(v)
                self._learn(v)
        while self._ready:
            step = heappop(self._ready)[-1]
            if step.variable not in self._known:
                self.steps.append(step)
                self._learn(step.variable)

    def openings(self, i: int) -> list[tuple[tuple[float, ...], list[int]]]:
        """Each way to make that equation a step: how much it promises, and what must be free."""
        equations = self._equations
        equations.spend(len(equations.variables[i]))
        unknown = [v for v in equations.variables[i] if v not in self._known]
        fixable, least = equations.fixable[i], equations.least_degree
        ranked = sorted((fixable[z], least[z], -z) for z in unknown if z in fixable)
        return [
            (
                (len(unknown), degree, -min((least[v] for v in unknown if v != -z), default=0)),
                [v for v in unknown if v != -z],
            )
            for degree, _, z in ranked[:2]
        ]

    def grow(self, most_free: float) -> None:
        """Opens the equation that lacks least, beside what is known, while few enough are free."""
        while not self.is_complete and len(self.free) < most_free:
            nearby = (way for i in self._open for way in self.openings(i))
            anywhere = (way for i in self._equations.variables for way in self.openings(i))
            way = min(nearby, default=None) or min(anywhere, default=None)
            self.choose(way[1] if way else range(self._equations.n))

    def structure(self) -> Triangular:
        used = {step.equation for step in self.steps}
        constraints = tuple(i for i in self._equations.variables if i not in used)
        return Triangular(tuple(sorted(self.free)), tuple(self.steps), constraints)

    def _learn(self, v: int) -> None:
        equations = self._equations
        equations.spend(len(equations.containing[v]) + 1)
        self._known.add(v)
        for i in equations.containing[v]:
            if unknown := self._open.pop(i, len(equations.variables[i])) - 1:
                self._open[i] = unknown
            if unknown == 1:
                self._offer(i)

    def _offer(self, i: int) -> None:
        """For an equation with one unknown variable."""
        for z, degree in self._equations.fixable[i].items():
            if z not in self._known:
                heappush(self._ready, (degree, next(self._arrivals), Step(i, z, degree)))


class _Search:
    """`best` is always complete. The first attempt follows `order`, whatever that takes."""

    def __init__(self, equations: _Equations, order: Iterable[int]) -> None:
        self._equations = equations
        self.best = self._following(order)

    def follow(self, order: Iterable[int]) -> None:
        self._keep(self._following(order))

    def try_starts(self, most_free: float) -> None:
        """Grows an attempt from each equation, the most promising first."""
        blank = _Attempt(self._equations)
        ways = sorted(way for i in self._equations.variables for way in blank.openings(i))
        for free in dict.fromkeys(tuple(free) for _, free in ways):
            if len(free) <= (limit := min(most_free, len(self.best.free))):
                attempt = _Attempt(self._equations, free)
                attempt.grow(limit)
                self._keep(attempt)

    def improve(self) -> None:
        """Drops a free variable, or trades it for the root of a step, as long as that helps."""
        while any(self._keep(_Attempt(self._equations, free)) for free in self._neighbours()):
            pass

    def _neighbours(self) -> Iterator[list[int]]:
        free = self.best.free
        others = [[v for v in free if v != dropped] for dropped in free]
        yield from others
        # Where a chain was run backwards, its true input is the last root that was taken.
        roots = [step.variable for step in self.best.steps if step.degree > 1]
        for root in dict.fromkeys(roots[: -_TRADED_ROOTS - 1 : -1] + roots[:_TRADED_ROOTS]):
            yield from ([*rest, root] for rest in others)

    def _following(self, order: Iterable[int]) -> _Attempt:
        attempt = _Attempt(self._equations)
        for i in order:
            for _, free in attempt.openings(i)[:1]:
                attempt.choose(free)
        attempt.choose(range(self._equations.n))
        return attempt

    def _keep(self, attempt: _Attempt) -> bool:
        is_better = attempt.is_complete and attempt.merit < self.best.merit
        if is_better:
            self.best = attempt
        return is_better
