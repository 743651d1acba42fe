"""Buchberger's algorithm one pair at a time, under the conventions of the paper's Section 4."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from gbaudit.algebra.monomials import Monomial, order_under
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.algebra.weights import degree_under, spelled_out
from gbaudit.engine import _native
from gbaudit.engine.backend import Backend
from gbaudit.engine.budget import Budget, Progress
from gbaudit.engine.pairs.queue import Pair, PairQueue, TieBreak

# Picks one of the elements whose leading monomials divide this monomial.
ReducerChoice = Callable[[Monomial, list[int]], int]


@dataclass(frozen=True)
class Choices:
    """Replaces the fixed choices of a pair among equals, and of a reducer."""

    tie_break: TieBreak
    reducer: ReducerChoice


class PairRun:
    """A basis of monic elements, numbered from 0 and never changed, with its waiting pairs."""

    def __init__(
        self,
        system: System,
        budget: Budget,
        task: str,
        *,
        by_sugar: bool = False,
        chain: bool = False,
        choices: Choices | None = None,
    ) -> None:
        n = len(system.variables)
        self.system = system
        self.degree_of = degree_under(system.weights)
        tie_break = choices.tie_break if choices else None
        self.queue = PairQueue(n, by_sugar, chain, tie_break, system.weights)
        self.leads: list[Monomial] = []
        self.sugars: list[int] = []
        self.inserted_constant = False
        self._choices = choices
        self._backend = Backend(system.field)
        self._core = self._backend.pair_core(spelled_out(system.weights, n))
        self._monomial = self._core.monomial
        progress = _ProgressOf(task, budget)
        self._progress, self._control = progress, _native.Control(progress.supervise, 1)
        for f in budget.watched(system.polynomials):
            self._append(self._core.read(self._backend.terms(f), f.degree))

    def next_degree(self) -> int | None:
        """The step degree of the next pair; None at the end of the run."""
        return None if self.inserted_constant else self.queue.next_degree()

    def take(self) -> Pair:
        """The next pair. `next_degree` must just have found one."""
        pair = self.queue.take()
        self._progress.count(pair)
        return pair

    def s_polynomial_degree(self, pair: Pair) -> int:
        """The degree of its S-polynomial, or -1 if that is zero."""
        return self._core.s_polynomial_degree(pair.first, pair.second)

    def s_polynomial(self, pair: Pair) -> _native.Reduction:
        return self._core.s_polynomial(pair.first, pair.second, pair.sugar)

    def reduce(self, start: _native.Reduction, keep_sugar: bool = False) -> _native.Reduction:
        """Reduces fully, the greatest term first. With `keep_sugar`, no step raises the sugar."""
        choose = self._choose if self._choices else None
        return self._core.reduce(start, keep_sugar, choose, self._control)

    def insert(self, reduction: _native.Reduction) -> int | None:
        """Inserts a remainder, made monic, unless it is zero. Returns its number."""
        if reduction.lead is None:
            return None
        self._append(reduction)
        self.inserted_constant = not any(self.leads[-1])
        return len(self.leads) - 1

    def element(self, number: int) -> Polynomial:
        return self._read(self._core.element(number))

    def remainder(self, reduction: _native.Reduction) -> Polynomial:
        return self._read(self._core.remainder(reduction))

    def eliminated(self, reduction: _native.Reduction) -> Polynomial:
        """The term that each step removed; `reduction.reducers` has the element that it used."""
        return self._read(self._core.eliminated(reduction))

    def _read(self, terms: tuple[tuple[Monomial, ...], tuple[Any, ...]]) -> Polynomial:
        return self._backend.polynomial(terms).graded(self.system.weights)

    def _append(self, reduction: _native.Reduction) -> None:
        assert reduction.lead is not None
        self._core.append(reduction)
        self.leads.append(self._monomial(reduction.lead))
        self.sugars.append(reduction.sugar)
        self.queue.insert(self.leads[-1], reduction.sugar)

    def _choose(self, monomial: int, candidates: list[int]) -> int:
        assert self._choices
        return self._choices.reducer(self._monomial(monomial), candidates)


class _ProgressOf:
    """A run's count of pairs, and its checks of the budget.

    It is apart from the run, because the compiled Control would hide a reference cycle from Python.
    """

    def __init__(self, task: str, budget: Budget) -> None:
        self._task, self._budget = task, budget
        self._degree = self._pairs = 0

    def count(self, pair: Pair) -> None:
        self._degree = pair.step_degree
        self._pairs += 1
        if self._pairs % 1024 == 1:
            self.supervise(0, 0, 0)

    def supervise(self, rows: int, columns: int, wanted_bytes: int) -> None:
        self._budget.check(Progress(self._task, self._degree, pairs=self._pairs), wanted_bytes)


def interreduced(system: System, polynomials: Sequence[Polynomial], budget: Budget) -> System:
    """Reduces each by the others until none changes, and sorts them by leading monomial."""
    backend = Backend(system.field)
    control = _native.Control(lambda rows, columns, wanted: budget.check(None, wanted), 1)
    order, settled = order_under(system.weights), False
    while not settled:
        core = backend.pair_core(spelled_out(system.weights, len(system.variables)))
        read, reduced, settled = backend.polynomial, list[Polynomial](), True
        for f in budget.watched(sorted(polynomials, key=lambda f: order(f.leading_monomial))):
            remainder = core.reduce(core.read(backend.terms(f), f.degree), False, None, control)
            if remainder.lead is not None:
                core.append(remainder)
                reduced.append(read(core.element(len(reduced))).graded(system.weights))
                # A lead that fell may divide terms of the elements before it.
                settled &= reduced[-1].leading_monomial == f.leading_monomial
        polynomials = reduced
    return replace(system, polynomials=tuple(polynomials), notes=())
