"""K[t], with the products that everything else is built from, and a count of their work.

A polynomial has FLINT's +, -, degree, is_zero, truncate, reverse and shifts. Its other operations
belong to the ring. Most fields have compiled polynomials, as the wheels of python-flint lack
FLINT's small-prime FFT: docs/solve.md has the figures.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from gbaudit.algebra.coefficients.extension import TABLE_ORDER, ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.univariate import Univariate
from gbaudit.engine import _native
from gbaudit.engine.backend import selected_kernels
from gbaudit.engine.univariate.meter import Meter

T = TypeVar("T")
Poly = Any
Matrix = Sequence[Sequence[Poly]]

_PRIME_BITS, _BINARY_BITS = 384, 256


def polynomial_ring(field: Field, meter: Meter) -> "Ring":
    return _CompiledRing(field, meter) if is_compiled(field) else Ring(field, meter)


def is_compiled(field: Field) -> bool:
    """Other fields compute in FLINT, whose long calls cannot be stopped."""
    p, q = field.characteristic, field.order
    if not q or selected_kernels() == "portable":  # The transforms need fused multiply-adds.
        return False
    if p == q:
        return p.bit_length() <= _PRIME_BITS
    return q <= TABLE_ORDER or (p == 2 and q <= 2**_BINARY_BITS)


def power(multiply: Callable[[T, T], T], known: dict[int, T], exponent: int) -> T:
    """`known` has the powers so far, the first among them. It gains those that are needed."""
    if exponent not in known:
        halves = (power(multiply, known, e) for e in (exponent // 2, (exponent + 1) // 2))
        known[exponent] = multiply(*halves)
    return known[exponent]


class Ring:
    """On FLINT's polynomials, or on those of a `spelling`."""

    def __init__(self, field: Field, meter: Meter, spelling: Univariate | None = None) -> None:
        self.field, self.meter, self._spelling = field, meter, spelling or Univariate(field)
        self.polynomial = self._spelling.polynomial
        self.coefficients = self._spelling.coefficients
        self.zero, self.one, self.t = map(self.polynomial, ([], [1], [0, 1]))

    def from_terms(self, terms: Mapping[int, Element]) -> Poly:
        """By exponent."""
        low, high = min(terms, default=0), max(terms, default=0)
        return self.polynomial([terms.get(e, 0) for e in range(low, high + 1)]).left_shift(low)

    def coefficient(self, f: Poly, exponent: int) -> Element:
        return self._spelling.decode(f[exponent])

    def lead(self, f: Poly) -> Element:
        return self.coefficient(f, f.degree())

    def value(self, f: Poly, at: Element) -> Element:
        return self.coefficient(self.folded(f, 1, at), 0)

    def scaled(self, f: Poly, c: Element) -> Poly:
        if c == 1:
            return f
        self.meter.count(f.degree() + 1)
        return f * self._spelling.encode(c)

    def monic(self, f: Poly) -> Poly:
        return f if f.is_zero() else self.scaled(f, self.field.inverse(self.lead(f)))

    def multiply(self, f: Poly, g: Poly) -> Poly:
        return self.dot([f], [g])

    def dot(self, left: Sequence[Poly], right: Sequence[Poly]) -> Poly:
        return self.dots([left], [right])[0]

    def product(self, left: Matrix, right: Matrix) -> list[list[Poly]]:
        width, entries = len(right[0]), self.dots(left, [*zip(*right, strict=True)])
        return [entries[i : i + width] for i in range(0, len(entries), width)]

    def dots(self, left: Matrix, right: Matrix) -> list[Poly]:
        """That of each of `left` with each of `right`, row after row."""

        def times(f: Poly, g: Poly) -> Poly:
            a, b = f.degree() + 1, g.degree() + 1
            self.meter.count(min(a * b, (a + b - 1) * (a + b - 1).bit_length()) if a and b else 0)
            return f * g

        return [sum(map(times, row, other), self.zero) for row in left for other in right]

    def recurring(self, f: Poly) -> Poly:
        """Marks a factor of many products, whose transforms are worth keeping."""
        return f

    def long_division(self, f: Poly, g: Poly) -> tuple[Poly, Poly]:
        """For a short quotient or divisor."""
        self.meter.count(max(f.degree() - g.degree() + 1, 0) * (g.degree() + 1))
        quotient, remainder = divmod(f, g)
        return quotient, remainder

    def resultant(self, f: Poly, g: Poly) -> Element:
        """By Euclid's algorithm."""
        field, result = self.field, self.field.from_int(1)
        while not (f.is_zero() or g.is_zero()):
            m, n, rest = f.degree(), g.degree(), self.long_division(f, g)[1]
            result = field.multiply(result, field.power(self.lead(g), m - max(rest.degree(), 0)))
            result = field.negate(result) if m * n % 2 else result
            if n == 0:
                return result
            f, g = g, rest
        return 0

    def blocks(self, f: Poly, stride: int) -> list[Poly]:
        """Its digits in base t^stride, up to the last that is not 0."""
        count = f.degree() // stride + 1
        if count < 2:
            return [f] * count
        low = self.blocks(f.truncate(count // 2 * stride), stride)
        high = self.blocks(f.right_shift(count // 2 * stride), stride)
        return low + [self.zero] * (count // 2 - len(low)) + high

    def joined(self, blocks: Sequence[Poly], stride: int) -> Poly:
        """The polynomial with those digits."""
        if len(blocks) < 2:
            return sum(blocks, self.zero)
        half = len(blocks) // 2
        high = self.joined(blocks[half:], stride).left_shift(half * stride)
        return self.joined(blocks[:half], stride) + high

    def regrouped(self, f: Poly, stride: int, start: int, count: int, spacing: int) -> Poly:
        """Takes `count` coefficients of each block from `start` on, and joins those anew."""
        parts = [block.right_shift(start).truncate(count) for block in self.blocks(f, stride)]
        return self.joined(parts, spacing)

    def folded(self, f: Poly, stride: int, a: Element) -> Poly:
        """Modulo t^stride - a."""
        return self.long_division(f, self.one.left_shift(stride) - self.polynomial([a]))[1]


class _CompiledRing(Ring):
    def __init__(self, field: Field, meter: Meter) -> None:
        self._compiled = _compiled(field)
        super().__init__(field, meter, Univariate(field, self._compiled.polynomial))

    def dots(self, left: Matrix, right: Matrix) -> list[Poly]:
        return self._compiled.dots(left, right, self.meter.control)

    def recurring(self, f: Poly) -> Poly:
        copy = f.left_shift(0)
        copy.keep_transforms()
        return copy

    def resultant(self, f: Poly, g: Poly) -> Element:
        self.meter.count((f.degree() + 1) * (g.degree() + 1))
        return int(f.resultant(g))

    def blocks(self, f: Poly, stride: int) -> list[Poly]:
        return list(f.blocks(stride))

    def joined(self, blocks: Sequence[Poly], stride: int) -> Poly:
        return self._compiled.joined(blocks, stride)

    def regrouped(self, f: Poly, stride: int, start: int, count: int, spacing: int) -> Poly:
        return f.regrouped(stride, start, count, spacing)

    def folded(self, f: Poly, stride: int, a: Element) -> Poly:
        self.meter.count(f.degree() + 1)
        return f.folded(stride, a)


def _compiled(field: Field) -> "_native.DenseRing":
    p = field.characteristic
    if not isinstance(field, ExtensionField):
        return _native.tabled_ring(2, [1]) if p == 2 else _native.prime_ring(p)
    if field.order <= TABLE_ORDER:
        return _native.tabled_ring(p, field.powers)
    return _native.binary_ring(field.degree, field.from_digits(field.modulus[:-1]))
