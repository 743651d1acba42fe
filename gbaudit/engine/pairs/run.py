"""Buchberger's algorithm one pair at a time, under the conventions of the paper's Section 4."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from gbaudit.algebra.monomials import Monomial, order_under
from gbaudit.algebra.packed import unpacked
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.sums import PackedTerms
from gbaudit.algebra.system import System
from gbaudit.algebra.weights import degree_under, spelled_out
from gbaudit.engine import _native
from gbaudit.engine.backend import Backend
from gbaudit.engine.budget import Budget, Progress
from gbaudit.engine.pairs.queue import Pair, PairQueue, TieBreak

# Picks one of the elements whose leading monomials divide this monomial.
ReducerChoice = Callable[[Monomial, list[int]], int]


class Elements:
    """Monic polynomials in a system's ring, numbered from 0 and never changed, to reduce by.

    Long reductions call `poll` with the bytes that they are about to allocate.
    """

    def __init__(self, system: System, poll: Callable[[int], None]) -> None:
        self.system = system
        self.leads: list[Monomial] = []
        self._backend = Backend(system.field)
        weights = spelled_out(system.weights, len(system.variables))
        self._core = self._backend.native.pair_core(weights)
        self._control = _native.Control(lambda rows, columns, wanted: poll(wanted), 1)
        self._choose: Callable[[int, list[int]], int] | None = None

    def read(self, f: Polynomial) -> _native.Reduction:
        return self._core.read(self._backend.terms(f), f.degree)

    def reduce(self, start: _native.Reduction, keep_sugar: bool = False) -> _native.Reduction:
        """Reduces fully, the greatest term first. With `keep_sugar`, no step raises the sugar."""
        return self._core.reduce(start, keep_sugar, self._choose, self._control)

    def insert(self, reduction: _native.Reduction) -> int | None:
        """Inserts a remainder, made monic, unless it is zero. Returns its number."""
        if reduction.lead is None:
            return None
        self._core.append(reduction)
        self.leads.append(self._core.monomial(reduction.lead))
        return len(self.leads) - 1

    def element(self, number: int) -> Polynomial:
        return self._polynomial(self._core.element(number))

    def remainder(self, reduction: _native.Reduction) -> Polynomial:
        return self._polynomial(self._core.remainder(reduction))

    def eliminated(self, reduction: _native.Reduction) -> Polynomial:
        """The term that each step removed; `reduction.reducers` has the element that it used."""
        return self._polynomial(self._core.eliminated(reduction))

    def _polynomial(self, terms: _native._TermsOut) -> Polynomial:
        return unpacked(self._backend.polynomial(PackedTerms(*terms), self.system.weights))


class PairRun(Elements):
    """With their waiting pairs. `tie_break` and `choose` replace the fixed choices of a pair among
    equals, and of a reducer.
    """

    def __init__(
        self,
        system: System,
        budget: Budget,
        task: str,
        *,
        by_sugar: bool = False,
        chain: bool = False,
        tie_break: TieBreak | None = None,
        choose: ReducerChoice | None = None,
    ) -> None:
        # Python cannot collect a cycle that passes through a Control.
        run = weakref.proxy(self)
        super().__init__(system, lambda wanted_bytes: run._check(wanted_bytes))
        if choose:
            self._choose = lambda m, candidates: choose(run._core.monomial(m), candidates)
        self.degree_of = degree_under(system.weights)
        self.queue = PairQueue(len(system.variables), by_sugar, chain, tie_break, system.weights)
        self.sugars: list[int] = []
        self._budget, self._task, self._degree, self._taken = budget, task, 0, 0
        for f in budget.watched(system.polynomials):
            self.insert(self.read(f))
        self.inserted_constant = False  # A constant among the inputs does not end the run.

    def next_degree(self) -> int | None:
        """The step degree of the next pair; None at the end of the run."""
        return None if self.inserted_constant else self.queue.next_degree()

    def take(self) -> Pair:
        """The next pair. `next_degree` must just have found one."""
        pair = self.queue.take()
        self._degree, self._taken = pair.step_degree, self._taken + 1
        if self._taken % 1024 == 1:
            self._check(0)
        return pair

    def s_polynomial_degree(self, pair: Pair) -> int:
        """The degree of its S-polynomial, or -1 if that is zero."""
        return self._core.s_polynomial_degree(pair.first, pair.second)

    def s_polynomial(self, pair: Pair) -> _native.Reduction:
        return self._core.s_polynomial(pair.first, pair.second, pair.sugar)

    def insert(self, reduction: _native.Reduction) -> int | None:
        if (number := super().insert(reduction)) is not None:
            self.sugars.append(reduction.sugar)
            self.queue.insert(self.leads[-1], reduction.sugar)
            self.inserted_constant = not any(self.leads[-1])
        return number

    def _check(self, wanted_bytes: int) -> None:
        self._budget.check(Progress(self._task, self._degree, pairs=self._taken), wanted_bytes)


def interreduced(system: System, polynomials: Sequence[Polynomial], budget: Budget) -> System:
    """Reduces each by the others until none changes, and sorts them by leading monomial."""
    order, settled = order_under(system.weights), False
    while not settled:
        reduced, settled = Elements(system, partial(budget.check, None)), True
        for f in budget.watched(sorted(polynomials, key=lambda f: order(f.leading_monomial))):
            if reduced.insert(reduced.reduce(reduced.read(f))) is not None:
                # A lead that fell may divide terms of the elements before it.
                settled &= reduced.leads[-1] == f.leading_monomial
        polynomials = [*map(reduced.element, range(len(reduced.leads)))]
    return replace(system, polynomials=tuple(polynomials), notes=())
