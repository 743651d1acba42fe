"""The resultant in v of two polynomials in u and v. Each lists its coefficients, which are in u."""

import random
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest
from math import ceil, log2

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.engine.certainty import ERROR_BITS
from gbaudit.engine.univariate.euclid import Divisor, divide
from gbaudit.engine.univariate.interpolation import interpolated
from gbaudit.engine.univariate.ring import Poly, Ring, power

Bivariate = Sequence[Poly]

# From this degree in v, a resultant at each of many values of u is the faster way.
_MANY_POWERS = 12
# An early end is tried each time that the values have grown by half: fewer than 2^8 times.
_GROWTH, _TRIES_BITS = 1.5, 8


def resultant(ring: Ring, f: Bivariate, g: Bivariate, seed: int | None = None) -> Poly:
    """Up to its sign. Their last coefficients must not be 0. With a seed, it is probable."""
    if not (f and g):
        return ring.zero
    if len(f) < len(g):
        f, g = g, f
    # The leading coefficients must not vanish at a value that is used.
    needed = degree_bound(f, g) + 1 + f[-1].degree() + g[-1].degree()
    if len(g) <= _MANY_POWERS or needed > (ring.field.order or 0):
        return _by_subresultants(ring, f, g)
    return _by_values(ring, f, g, seed)


def degree_bound(f: Bivariate, g: Bivariate) -> int:
    """On the degree in u, from those of the entries of Sylvester's matrix."""
    m, n = len(f) - 1, len(g) - 1

    def degree(h: Bivariate, slope: int) -> int:
        return max(int(c.degree()) + slope * i for i, c in enumerate(h) if not c.is_zero())

    return min(degree(f, slope) * n + degree(g, slope) * m - slope * m * n for slope in (0, 1))


def swapped(ring: Ring, f: Bivariate) -> Bivariate:
    """With the roles of u and v exchanged."""
    return [*map(ring.polynomial, zip_longest(*map(ring.coefficients, f), fillvalue=0))]


def _by_subresultants(ring: Ring, f: Bivariate, g: Bivariate) -> Poly:
    """Euclid's algorithm without fractions (Collins). Its divisions are exact."""

    def raised(a: Poly, e: int) -> Poly:
        return power(ring.multiply, {0: ring.one, 1: a}, e)

    def next_scale(lead: Poly, scale: Poly, drop: int) -> Poly:
        return divide(ring, raised(lead, drop), raised(scale, drop - 1))[0] if drop else scale

    lead = scale = ring.one
    while len(g) > 1:
        ring.meter.doing(f"subresultants, degree {len(g) - 1:,}")
        drop, rest = len(f) - len(g), list(f)
        for shift in range(drop, -1, -1):
            factors = [g[-1], ring.zero - rest.pop()]
            rest = ring.dots([*zip(rest, [ring.zero] * shift + [*g[:-1]], strict=True)], [factors])
        while rest and rest[-1].is_zero():
            rest.pop()
        if not rest:
            return ring.zero
        common = ring.multiply(lead, raised(scale, drop))
        divisor = Divisor(ring, common, max(c.degree() for c in rest) - common.degree() + 1)
        f, g = g, [divisor.divide(c)[0] for c in rest]
        lead, scale = f[-1], next_scale(f[-1], scale, drop)
    return next_scale(g[0], scale, len(f) - 1)


def _by_values(ring: Ring, f: Bivariate, g: Bivariate, seed: int | None) -> Poly:
    """A wrong polynomial agrees with the resultant at no more than `bound` values of u."""
    q, bound = ring.field.order or 0, degree_bound(f, g)
    packed = [(ring.joined(swapped(ring, h), len(h)), len(h)) for h in (f, g)]

    def values_at(points: Iterator[Element]) -> Iterator[tuple[Element, Element]]:
        for a in points:
            both = [ring.folded(h, size, a) for h, size in packed]
            if [h.degree() + 1 for h in both] == [len(f), len(g)]:
                yield a, ring.resultant(*both)

    checks, wanted = [], bound + 1
    usable = q - f[-1].degree() - g[-1].degree()
    if seed is not None and usable > 2 * wanted:
        chance = random.Random(seed)
        count = ceil((ERROR_BITS + _TRIES_BITS) / (log2(usable) - log2(wanted)))
        checks = [*islice(values_at(iter(lambda: chance.randrange(q), None)), count)]
        wanted = min(len(f) + len(g), wanted)
    found: dict[Element, Element] = {}
    for a, value in values_at(iter(range(q))):
        found[a] = value
        if len(found) % 64 == 0:
            ring.meter.doing(f"resultants at {len(found):,} of {bound + 1:,} values")
        if len(found) == wanted:
            h = interpolated(ring, [*found], [*found.values()])
            if wanted > bound or all(ring.value(h, b) == c for b, c in checks):
                break
            wanted = min(ceil(wanted * _GROWTH), bound + 1)
    return h
