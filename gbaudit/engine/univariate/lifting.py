"""Linear systems over K(t), by Dixon's lifting of their series in z = 1/t."""

from collections.abc import Sequence
from functools import cached_property

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.engine.univariate.echelon import Echelon
from gbaudit.engine.univariate.euclid import denominator
from gbaudit.engine.univariate.ring import Matrix, Poly, Ring


class PolynomialMatrix:
    """A square one, whose entry (i, j) has a degree of at most rows[i] - columns[j].

    It `is_reduced` if the coefficients in those very degrees form an invertible matrix. Its
    determinant then has the `degree` sum(rows) - sum(columns).
    """

    def __init__(
        self, ring: Ring, entries: Matrix, rows: Sequence[int], columns: Sequence[int]
    ) -> None:
        self._ring, self.entries, self._rows, self._columns = ring, entries, rows, columns
        self.degree = sum(rows) - sum(columns)

    def transposed(self) -> "PolynomialMatrix":
        rows, columns = [-c for c in self._columns], [-r for r in self._rows]
        return PolynomialMatrix(self._ring, [*zip(*self.entries, strict=True)], rows, columns)

    @property
    def is_reduced(self) -> bool:
        return self._first_inverse is not None

    def nullity_at(self, a: Element) -> int:
        ring, echelon = self._ring, Echelon(self._ring)
        rows = (ring.polynomial(ring.value(f, a) for f in row) for row in self.entries)
        return sum(echelon.add(row) is not None for row in rows)

    def solve(self, right: Sequence[Poly], known: Poly | None = None) -> tuple[Poly, list[Poly]]:
        """The least monic h, and the polynomials y, with M*y = h*right. M must be reduced.

        If a factor of the determinant is `known`, h is the least multiple of that. In any case h
        divides the determinant, so twice as many terms as that has determine each fraction.
        """
        ring, size = self._ring, self.degree
        series, h = self._series(right, 2 * size), ring.one if known is None else known
        ring.meter.doing("denominator of the series")
        for s in series:
            if left := size - h.degree():
                fraction = ring.multiply(h, s).truncate(2 * size).right_shift(2 * (size - left))
                h = ring.multiply(h, denominator(ring, fraction, left))
        factor = ring.recurring(h)
        return h, [ring.multiply(factor, s.right_shift(size)).right_shift(size) for s in series]

    def _series(self, right: Sequence[Poly], terms: int) -> list[Poly]:
        """The polynomial part of t^terms * right/M."""
        ring, (matrix, inverse, step) = self._ring, self._lifting
        excess = max(v.degree() - r for v, r in zip(right, self._rows, strict=True))
        rest = [_reversed(v, r + excess) for v, r in zip(right, self._rows, strict=True)]
        needed = max(self._columns) + excess + terms + 1
        digits = []
        for done in range(0, needed, step):
            ring.meter.doing(f"series of the polynomial matrix, {done / needed:.0%}")
            digit = ring.dots(inverse, [[r.truncate(step) for r in rest]])
            digits.append([y.truncate(step) for y in digit])
            made = ring.dots(matrix, digits[-1:])
            rest = [(r - m).right_shift(step) for r, m in zip(rest, made, strict=True)]
        return [
            _reversed(ring.joined([digit[j] for digit in digits], step), c + excess + terms)
            for j, c in enumerate(self._columns)
        ]

    @cached_property
    def _in_z(self) -> Matrix:
        return [
            [_reversed(f, r - c) for f, c in zip(row, self._columns, strict=True)]
            for row, r in zip(self.entries, self._rows, strict=True)
        ]

    @cached_property
    def _first_inverse(self) -> Matrix | None:
        """At z = 0."""
        ring, n = self._ring, len(self.entries)
        echelon = Echelon(ring, n)
        for i, row in enumerate(self._in_z):
            vector = ring.joined([f.truncate(1) for f in row], 1).left_shift(n)
            if echelon.add(vector - ring.one.left_shift(i)) is not None:
                return None
        rows = (echelon.add(ring.one.left_shift(n + i)) for i in range(n))
        return [[ring.polynomial([ring.coefficient(row, j)]) for j in range(n)] for row in rows]

    @cached_property
    def _lifting(self) -> tuple[Matrix, Matrix, int]:
        """The matrix in z, its inverse modulo z^step, and that step."""
        ring = self._ring
        step = max(f.degree() for row in self._in_z for f in row) + 1
        matrix, inverse = (
            [[*map(ring.recurring, row)] for row in m] for m in (self._in_z, self._inverse(step))
        )
        return matrix, inverse, step

    def _inverse(self, length: int) -> Matrix:
        """Modulo z^length, by Newton's iteration."""
        if length == 1:
            assert self._first_inverse
            return self._first_inverse
        ring, half = self._ring, (length + 1) // 2
        known = self._inverse(half)
        ring.meter.doing(f"inverse of the polynomial matrix, {length:,} terms")
        error = ring.product([[f.truncate(length) for f in row] for row in self._in_z], known)
        error = [[f.truncate(length).right_shift(half) for f in row] for row in error]
        return [
            [a - b.left_shift(half).truncate(length) for a, b in zip(*rows, strict=True)]
            for rows in zip(known, ring.product(known, error), strict=True)
        ]


def _reversed(f: Poly, degree: int) -> Poly:
    """z^degree * f(1/z), without its negative powers."""
    return f.truncate(degree + 1).reverse(degree) if degree >= 0 else f.truncate(0)
