"""The polynomial through given values, by Lagrange's formula on a tree of products."""

from collections.abc import Sequence

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.engine.univariate.euclid import divide
from gbaudit.engine.univariate.ring import Poly, Ring

# Up to this degree a polynomial is evaluated point by point.
_FEW_POINTS = 64


def interpolated(ring: Ring, points: Sequence[Element], values: Sequence[Element]) -> Poly:
    """With m the product of all t - a, that is m times the sum of value/(m'(a)*(t - a))."""
    field = ring.field
    products: dict[tuple[int, int], Poly] = {}

    def product(start: int, end: int) -> Poly:
        if end - start == 1:
            return ring.polynomial([field.negate(points[start]), 1])
        if (start, end) not in products:
            middle = (start + end) // 2
            products[start, end] = ring.multiply(product(start, middle), product(middle, end))
        return products[start, end]

    def numerator(start: int, end: int, slope: Poly) -> Poly:
        """`slope` agrees with m' on those points."""
        if end - start == 1:
            weight = field.inverse(ring.value(slope, points[start]))
            return ring.polynomial([field.multiply(values[start], weight)])
        if slope.degree() > _FEW_POINTS:
            slope = divide(ring, slope, product(start, end))[1]
        middle = (start + end) // 2
        halves = [numerator(start, middle, slope), numerator(middle, end, slope)]
        return ring.dot(halves, [product(middle, end), product(start, middle)])

    terms = enumerate(ring.coefficients(product(0, len(points))))
    slope = ring.polynomial(field.multiply(field.from_int(e), c) for e, c in terms).right_shift(1)
    return numerator(0, len(points), slope)
