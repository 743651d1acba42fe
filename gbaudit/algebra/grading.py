"""A grading: each variable has a weight, and lies in a block.

The *multidegree* of a monomial has its weighted degree in each block. With one block, that is the
degree. A *box* is the set of multidegrees that are at most a given one in every block.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, product
from operator import le

from gbaudit.algebra.monomials import Monomial

Multidegree = tuple[int, ...]

# With at most so many multidegrees in its box, a packed one fits 64 bits.
BOX_LIMIT = 10_000


@dataclass(frozen=True)
class Grading:
    """`blocks` has the number of each variable's block. Without them, the degree is all.

    With them, the engine computes nothing beyond `box`. It takes multidegrees *packed* into one
    integer, with a field of bits for each block, so that packed ones add up as multidegrees do.
    """

    weights: tuple[int, ...]
    blocks: tuple[int, ...] | None = None
    box: Multidegree = ()

    def weights_in(self, block: int) -> tuple[int, ...]:
        return tuple(w for w, own in self._variables if own == block)

    def of(self, monomial: Monomial) -> Multidegree:
        return self.of_factors(enumerate(monomial))

    def of_factors(self, factors: Iterable[tuple[int, int]]) -> Multidegree:
        """Of the monomial with these (variable, exponent) pairs."""
        degrees, variables = [0] * len(self.box), self._variables
        for v, e in factors:
            weight, block = variables[v]
            degrees[block] += weight * e
        return tuple(degrees)

    def multidegrees(self) -> Iterator[Multidegree]:
        """Those of the box, in lexicographic order."""
        return product(*(range(top + 1) for top in self.box))

    def packed(self, degree: Multidegree) -> int:
        return sum(d << shift for d, shift in zip(degree, self._shifts, strict=False))

    def unpacked(self, packed: int) -> Multidegree:
        fields = zip(self._shifts, self._shifts[1:], strict=False)
        return tuple((packed & (1 << end) - 1) >> start for start, end in fields)

    @cached_property
    def packing(self) -> tuple[list[int], int, int]:
        """The packed multidegree of each variable, that of the box, and each field's top bit.

        A variable that is beyond the box by itself never occurs, and gets 0.
        """
        shifts = self._shifts
        variables = [w << shifts[j] if w <= self.box[j] else 0 for w, j in self._variables]
        return variables, self.packed(self.box), sum({1 << end >> 1 for end in shifts})

    @cached_property
    def _shifts(self) -> list[int]:
        """A field holds three times its side of the box, below a top bit for comparisons."""
        return [*accumulate(((3 * top).bit_length() + (top > 0) for top in self.box), initial=0)]

    @cached_property
    def _variables(self) -> list[tuple[int, int]]:
        return [*zip(self.weights, self.blocks or [0] * len(self.weights), strict=True)]


def is_within(degree: Multidegree, box: Multidegree) -> bool:
    return all(map(le, degree, box))
