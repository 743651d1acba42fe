"""The degree that semi-regularity claims. It follows from a shape, and needs no law."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from gbaudit.algebra.hilbert.prediction import field_equation_values, semi_regular_degree
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.field_equations import other_degrees
from gbaudit.audit.growth.laws import fit_law

# The series of an overdetermined shape has up to this many terms, of about as many bits.
_LONGEST_SERIES = 50_000


@dataclass(frozen=True)
class Shape:
    """`degrees` has (degree, count) for all but the field equations, whose order is `q`."""

    n: int
    degrees: tuple[tuple[int, int], ...]
    q: int | None

    @classmethod
    def of(cls, system: System) -> Self:
        others = other_degrees(system)
        counts = Counter(system.degrees if others is None else others)
        q = None if others is None else system.field.order
        return cls(len(system.variables), tuple(sorted(counts.items())), q)

    @property
    def assumed_degree(self) -> Degree:
        degrees = [degree for degree, count in self.degrees for _ in range(count)]
        if self.q:
            return len(field_equation_values(self.n, degrees, self.q))
        return semi_regular_degree(self.n, degrees)


class ShapeLaws:
    """The laws of n and of the number of equations of each degree, from shapes by size."""

    def __init__(self, shapes: Mapping[int, Shape]) -> None:
        self._orders = {shape.q for shape in shapes.values()}
        self._degrees = sorted({d for shape in shapes.values() for d, _ in shape.degrees})
        columns = [{r: shape.n for r, shape in shapes.items()}] + [
            {r: dict(shape.degrees).get(d, 0) for r, shape in shapes.items()} for d in self._degrees
        ]
        self._fits = [fit_law(column, {}, "r") for column in columns]

    def at(self, size: int) -> Shape | None:
        """None unless every law is exact and covers that size, and the shape can be priced."""
        fits = [f for f in self._fits if f and f.holds_from is not None and f.holds_from <= size]
        if len(fits) < len(self._fits) or len(self._orders) > 1:
            return None
        (q,), (n, *counts) = self._orders, (fit.at(size) for fit in fits)
        length = n * (q or 1) + sum(
            d * count for d, count in zip(self._degrees, counts, strict=True)
        )
        if min(n, *counts, 0) < 0 or length > _LONGEST_SERIES:
            return None
        return Shape(n, tuple((d, k) for d, k in zip(self._degrees, counts, strict=True) if k), q)
