"""Hilbert series in one variable t_j for each block of variables, as far as a box."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from math import prod
from operator import add
from typing import Self

from gbaudit.algebra.grading import Grading, Multidegree, is_within
from gbaudit.algebra.hilbert.series import HilbertSeries


class BoxSeries:
    """`numerator` over the product of 1 - t_j^w, for each variable of weight w in block j."""

    def __init__(self, grading: Grading, numerator: Mapping[Multidegree, int]) -> None:
        self.numerator = {degree: c for degree, c in numerator.items() if c}
        self._monomials = _monomial_counts(grading)

    @classmethod
    def of_regular_sequence(cls, grading: Grading, degrees: Iterable[Multidegree]) -> Self:
        """Its numerator is the product of 1 - t^d over the degrees."""
        numerator = Counter({(0,) * len(grading.box): 1})
        for degree, count in Counter(degrees).items():
            factor, numerator = numerator, Counter()
            for power, c in factor.items():
                for i in range(count + 1):
                    if not is_within(power, grading.box):
                        break
                    numerator[power] += c
                    power, c = tuple(map(add, power, degree)), c * (i - count) // (i + 1)
        return cls(grading, numerator)

    def __getitem__(self, degree: Multidegree) -> int:
        return sum(
            c
            * prod(
                counts[a - e] for counts, a, e in zip(self._monomials, degree, power, strict=True)
            )
            for power, c in self.numerator.items()
            if is_within(power, degree)
        )

    def agrees_below(self, other: "BoxSeries", degree: Multidegree) -> bool:
        """At every other multidegree in the box of that one."""
        differences = self.numerator.items() ^ other.numerator.items()
        return not any(is_within(power, degree) and power != degree for power, _ in differences)


@lru_cache(maxsize=4)
def _monomial_counts(grading: Grading) -> list[tuple[int, ...]]:
    """For each block, by degree."""
    blocks = ((grading.weights_in(j), top) for j, top in enumerate(grading.box))
    return [HilbertSeries(((0, 1),), len(w), w).values(top + 1) for w, top in blocks]
