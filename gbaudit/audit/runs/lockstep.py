"""Separate runs on F^h and on its specializations, compared at every pair."""

from __future__ import annotations

import random
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine.budget import Budget
from gbaudit.engine.pairs.queue import Pair
from gbaudit.engine.pairs.run import PairRun

if TYPE_CHECKING:
    from gbaudit.engine._native import Reduction


class Mismatch(Exception):
    """The runs differ where the theorem says that they agree."""


@dataclass(frozen=True)
class Outcome:
    """What one run did with its next pair."""

    pair: Pair
    reducers: list[int]
    eliminated: Polynomial
    remainder: Polynomial
    reduction: Reduction


def work_on_next_pair(run: PairRun, name: str) -> Outcome:
    if run.next_degree() is None:
        raise Mismatch(f"the run on {name} has no pair left")
    pair = run.take()
    reduction = run.reduce(run.s_polynomial(pair))
    eliminated, remainder = run.eliminated(reduction), run.remainder(reduction)
    return Outcome(pair, reduction.reducers, eliminated, remainder, reduction)


class RandomChoices:
    """The first run to face a choice makes it at random; the others must be able to follow."""

    def __init__(self, seed: int, variable_count: int) -> None:
        self._random = random.Random(seed).random
        self._variable_count = variable_count
        self._ranks: dict[tuple[int, int], float] = {}
        self._reducers: dict[Monomial, int] = {}

    def start_pair(self) -> None:
        self._reducers.clear()

    def tie_break(self, first: int, second: int) -> float:
        return self._ranks.setdefault((first, second), self._random())

    def reducer(self, monomial: Monomial, candidates: list[int]) -> int:
        fresh = candidates[int(self._random() * len(candidates))]
        chosen = self._reducers.setdefault(monomial[: self._variable_count], fresh)
        if chosen not in candidates:
            raise Mismatch(f"one run cannot follow another in reducing by element {chosen + 1}")
        return chosen


class Lockstep:
    """`runs` has the normal strategy's run on F^h with y set to each of `values`, by name.

    Each picks its own pairs and reducers, and computes from its own basis.
    """

    def __init__(
        self, system: System, budget: Budget, values: dict[str, Element], seed: int | None
    ) -> None:
        self._field, self._values = system.field, values
        self._random = None if seed is None else RandomChoices(seed, len(system.variables))
        start = partial(PairRun, budget=budget, task="sync")
        if self._random:
            start = partial(start, tie_break=self._random.tie_break, choose=self._random.reducer)
        hom = system.homogenized()
        self.hom = start(hom)
        self.runs = {}
        for name, value in values.items():
            inputs = tuple(f.specialized(value, system.field) for f in hom.polynomials)
            specialized = replace(system, polynomials=inputs)
            self.runs[name] = start(specialized)

    def compare_next_pair(self) -> tuple[Outcome, dict[str, Outcome]]:
        """The outcome on F^h and on the others. Nothing is inserted yet."""
        if self._random:
            self._random.start_pair()
        hom = work_on_next_pair(self.hom, "F^h")
        others = {name: work_on_next_pair(run, name) for name, run in self.runs.items()}
        for name, other in others.items():
            value = self._values[name]
            # At y = 0, a step that removes a multiple of y is trivial.
            steps = zip(hom.reducers, hom.eliminated.monomials, strict=True)
            agreements = {
                "pair": _identity(other.pair) == _identity(hom.pair),
                "reducers": other.reducers == [k for k, m in steps if value or not m[-1]],
                "reduced terms": other.eliminated == hom.eliminated.specialized(value, self._field),
                "remainder": other.remainder == hom.remainder.specialized(value, self._field),
            }
            for what, agrees in agreements.items():
                if not agrees:
                    numbers = (hom.pair.first + 1, hom.pair.second + 1)
                    raise Mismatch(f"at pair {numbers}, F^h and {name} differ in the {what}")
        return hom, others

    def insert(self, hom: Outcome, others: dict[str, Outcome]) -> None:
        number = self.hom.insert(hom.reduction)
        for name, run in self.runs.items():
            if run.insert(others[name].reduction) != number or (
                (*run.leads[-1], 0) != self.hom.leads[-1]
            ):
                raise Mismatch(f"F^h and {name} insert different leading monomials")

    def compare_bases(self) -> None:
        elements = [self.hom.element(k) for k in range(len(self.hom.leads))]
        for name, run in self.runs.items():
            expected = [g.specialized(self._values[name], self._field) for g in elements]
            if [run.element(k) for k in range(len(run.leads))] != expected:
                raise Mismatch(f"the bases for F^h and {name} do not correspond")

    def compare_ends(self) -> None:
        for name, run in self.runs.items():
            if run.next_degree() is not None:
                raise Mismatch(f"the run on {name} has pairs left after that on F^h")


def _identity(pair: Pair) -> tuple[int, int, int]:
    return pair.first, pair.second, pair.step_degree
