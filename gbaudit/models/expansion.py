"""Multiplies out the polynomials of a model, and says beforehand what that costs.

A monomial is an int with 32 bits for each exponent, so that a product of monomials is a sum.
A cost is a number of products of two terms.
"""

import struct
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import product
from math import comb, prod
from operator import itemgetter, mul

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.univariate import Univariate

# No coefficient is zero.
Terms = dict[int, Element]

_BITS = 32
# Below this cost, a product is not worth the search for its degrees.
_SHORT_PRODUCT = 10_000
# What a dense product costs for each monomial that it has room for.
_DENSE_COST = 4


def variable(number: int) -> Terms:
    return {1 << _BITS * number: 1}


def constant(value: Element) -> Terms:
    return {0: value} if value else {}


def power_size(terms: int, exponent: int, p: int) -> int:
    """The terms of a power of a sum of independent terms, in characteristic p (Lucas)."""
    return prod(comb(terms - 1 + digit, digit) for digit in _digits(exponent, p))


def is_affine(f: Terms) -> bool:
    return all(not m or (m.bit_count() == 1 and m.bit_length() % _BITS == 1) for m in f)


def product_cost(f: Terms, g: Terms) -> int:
    box = _dense_box(f, g)
    return _DENSE_COST * prod(box) if box else len(f) * len(g)


class Expander:
    """The arithmetic of `Terms` over a field."""

    def __init__(self, field: Field) -> None:
        self.field = field

    def sum(self, summands: Iterable[Terms]) -> Terms:
        add, remaining = self.field.add, iter(summands)
        total = dict(next(remaining, {}))
        for f in remaining:
            for m, c in f.items():
                if m not in total or (c := add(total.pop(m), c)):
                    total[m] = c
        return total

    def scaled(self, f: Terms, factor: Element, monomial: int = 0) -> Terms:
        multiply = self.field.multiply
        return {m + monomial: multiply(c, factor) for m, c in f.items()} if factor else {}

    def product(self, f: Terms, g: Terms) -> Terms:
        if box := self.field.order and _dense_box(f, g):
            return self._dense_product(f, g, box)
        short, long = sorted((f, g), key=len)
        return self.sum(self.scaled(long, c, m) for m, c in short.items())

    def power(self, f: Terms, exponent: int) -> Terms:
        """It is meant for a sum whose terms seldom combine, and costs about its `power_size`."""
        p, power = self.field.characteristic, self.field.power
        # In characteristic p, the p-th power of a sum is the sum of the p-th powers.
        factors = (
            self._multinomial({m * p**i: power(c, p**i) for m, c in f.items()}, digit)
            for i, digit in enumerate(_digits(exponent, p))
            if digit
        )
        return reduce(self.product, factors) if exponent else {0: 1}

    def _multinomial(self, f: Terms, exponent: int) -> Terms:
        """By the binomial theorem on the halves of f. The exponent is below the characteristic."""
        field = self.field
        inverses = [field.inverse(k) for k in range(1, exponent + 1)] if len(f) > 1 else []

        def powers(terms: Sequence[tuple[int, Element]], wanted: Iterable[int]) -> list[Terms]:
            if len(terms) == 1:
                ((m, c),) = terms
                return [{m * e: field.power(c, e)} for e in wanted]
            half, every = len(terms) // 2, range(exponent + 1)
            left, right = powers(terms[:half], every), powers(terms[half:], every)
            return [self.sum(binomial_terms(left, right, e)) for e in wanted]

        def binomial_terms(left: list[Terms], right: list[Terms], e: int) -> Iterator[Terms]:
            binomial: Element = 1
            for k in range(e + 1):
                short, long = sorted((left[k], right[e - k]), key=len)
                for m, c in short.items():
                    yield self.scaled(long, field.multiply(binomial, c), m)
                if k < e:
                    binomial = field.multiply(field.multiply(binomial, e - k), inverses[k])

        return powers([*f.items()], [exponent])[0] if f else {}

    def _dense_product(self, f: Terms, g: Terms, box: Sequence[int]) -> Terms:
        """As one product in one variable (Kronecker), with a place for each monomial of the box."""
        ring = Univariate(self.field)
        strides = [prod(box[:i]) for i in range(len(box))]
        factors = []
        for factor in (f, g):
            coefficients: list[Element] = [0] * prod(box)
            for exponents, c in zip(_exponents(factor, len(box)), factor.values(), strict=True):
                coefficients[sum(map(mul, exponents, strides))] = c
            factors.append(ring.polynomial(coefficients))
        axes = [range(0, size << _BITS * i, 1 << _BITS * i) for i, size in enumerate(box)]
        monomials = map(sum, product(*reversed(axes)))
        terms = zip(monomials, ring.coefficients(factors[0] * factors[1]), strict=False)
        return {m: c for m, c in terms if c}


def polynomials(equations: Sequence[Terms], order: Sequence[int]) -> tuple[Polynomial, ...]:
    """Those that are not zero. `order` has the numbers of all variables, greatest first."""
    packed = {m for f in equations for m in f}
    unpacked: Iterable[tuple[int, ...]] = _exponents(packed, len(order))
    if [*order] != sorted(order):
        unpacked = map(itemgetter(*order), unpacked)
    monomials = dict(zip(packed, unpacked, strict=True))
    # Of two monomials of one degree, the greater has the lesser exponents when read from the end.
    ranked = sorted(packed, key=lambda m: (-sum(monomials[m]), monomials[m][::-1]))
    rank = {m: place for place, m in enumerate(ranked)}
    listed = ((f, sorted(f, key=rank.__getitem__)) for f in equations if f)
    return tuple(
        Polynomial(tuple(map(monomials.__getitem__, terms)), tuple(map(f.__getitem__, terms)))
        for f, terms in listed
    )


def degree(f: Terms) -> int:
    """Its exponents are the digits of a monomial, so their sum is a remainder."""
    return max((m % (2**_BITS - 1) for m in f), default=0)


def _exponents(monomials: Iterable[int], variables: int) -> Iterator[tuple[int, ...]]:
    layout = struct.Struct(f"<{variables}I")
    return (layout.unpack(m.to_bytes(layout.size, "little")) for m in monomials)


def _dense_box(f: Terms, g: Terms) -> list[int] | None:
    """For each variable, its number of exponents in f*g; None if term by term is cheaper."""
    cost, shorter = len(f) * len(g), min(len(f), len(g))
    if cost < _SHORT_PRODUCT or shorter <= 2 * _DENSE_COST:
        return None
    variables = max(*f, *g).bit_length() // _BITS + 1
    if variables > cost.bit_length():
        return None
    degrees = (map(max, zip(*_exponents(h, variables), strict=True)) for h in (f, g))
    box = [a + b + 1 for a, b in zip(*degrees, strict=True)]
    return box if _DENSE_COST * prod(box) < cost else None


def _digits(number: int, base: int) -> Iterator[int]:
    """In the base 0 a number is its one digit."""
    while number:
        number, digit = divmod(number, base or number + 1)
        yield digit
