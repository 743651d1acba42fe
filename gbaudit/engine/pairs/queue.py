"""The waiting pairs of a traced run, in the order of its strategy."""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import NamedTuple

from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.weights import Weights, degree_under, spelled_out
from gbaudit.engine import _native

# Orders the pairs (i, j) that have the same lcm.
TieBreak = Callable[[int, int], float]


class Pair(NamedTuple):
    """Pairs compare in the order in which they are taken. Elements are numbered from 0."""

    step_degree: int
    lcm_key: bytes
    tie_break: float
    first: int
    second: int
    lcm_degree: int
    sugar: int


class PairQueue:
    """Applies the product criterion, and with `chain` those of Gebauer and Möller."""

    def __init__(
        self,
        variable_count: int,
        by_sugar: bool,
        chain: bool,
        tie_break: TieBreak | None = None,
        weights: Weights = None,
    ) -> None:
        self.by_sugar = by_sugar
        self.discarded = 0
        self._criteria = _native.PairCriteria(spelled_out(weights, variable_count), chain)
        self._degree_of = degree_under(weights)
        self._tie_break = tie_break
        self._homogenized = by_sugar
        self._excess: list[int] = []
        self._heap: list[tuple[int, bytes, float, int, int, int, int]] = []
        # Only the chain criterion drops a pair that already waits.
        self._waiting: set[tuple[int, int]] | None = set() if chain else None

    def insert(self, lead: Monomial, sugar: int) -> None:
        """Forms the pairs of the next element."""
        second, excess = len(self._excess), sugar - self._degree_of(lead)
        added, dropped = self._criteria.insert((*lead, excess if self._homogenized else 0))
        heap, excesses = self._heap, self._excess
        for first, degree, key in added:
            pair_sugar = degree + (excess if excess > excesses[first] else excesses[first])
            rank = self._tie_break(first, second) if self._tie_break else 0
            step_degree = pair_sugar if self.by_sugar else degree
            heappush(heap, (step_degree, key, rank, first, second, degree, pair_sugar))
        excesses.append(excess)
        self.discarded += second - len(added)
        if self._waiting is not None:
            self.discarded += len(self._waiting.intersection(dropped))
            self._waiting.difference_update(dropped)
            self._waiting.update((first, second) for first, _, _ in added)

    def pass_threshold(self) -> None:
        """Up to the threshold the chain criterion sees leads homogenized to their sugar.

        Otherwise a fallen element could drop a pair of that sugar for pairs of a higher one.
        """
        self._homogenized = False
        self._criteria.dehomogenize()

    def next_degree(self) -> int | None:
        heap, waiting = self._heap, self._waiting
        while waiting is not None and heap and heap[0][3:5] not in waiting:
            heappop(heap)
        return heap[0][0] if heap else None

    def take(self) -> Pair:
        """`next_degree` must have been asked since the last change, and have found a pair."""
        pair = tuple.__new__(Pair, heappop(self._heap))
        if self._waiting is not None:
            self._waiting.remove((pair.first, pair.second))
        return pair
