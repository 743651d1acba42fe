"""The roots in GF(q) itself: those of gcd(f, t^q - t), split by Cantor and Zassenhaus."""

import random

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.engine.univariate.euclid import Divisor, divide, gcd
from gbaudit.engine.univariate.ring import Poly, Ring


def roots(ring: Ring, f: Poly) -> list[Element]:
    """The distinct ones, in increasing order. f must not be 0."""
    q = ring.field.order
    assert q
    f = ring.monic(f)
    if f.degree() > 1:
        f = gcd(ring, f, _power(ring, ring.t, q, f) - ring.t)
    found, waiting, chance = [], [f], None
    while waiting:
        f = waiting.pop()
        if f.degree() == 1:
            found.append(ring.field.negate(ring.coefficient(f, 0)))
        elif f.degree() > 1:
            chance = chance or random.Random(0)  # It bears on the time alone.
            part = gcd(ring, f, _splitter(ring, f, chance.randrange(q), q))
            waiting += [part, divide(ring, f, part)[0]]
    return sorted(found)


def _splitter(ring: Ring, f: Poly, a: Element, q: int) -> Poly:
    """Modulo f, a polynomial that vanishes on half of the field, which depends on `a`."""
    if q % 2:
        return _power(ring, ring.polynomial([a, 1]), q // 2, f) - ring.one
    divisor = Divisor(ring, f, f.degree())
    trace = term = ring.polynomial([0, a])
    for _ in range(q.bit_length() - 2):
        term = divisor.product(term, term)
        trace += term
    return trace


def _power(ring: Ring, linear: Poly, exponent: int, modulus: Poly) -> Poly:
    divisor, power = Divisor(ring, modulus, modulus.degree()), ring.one
    bits = f"{exponent:b}"
    for done, bit in enumerate(bits):
        if modulus.degree() > 1000:
            ring.meter.doing(f"roots in degree {modulus.degree():,}, {done / len(bits):.0%}")
        power = ring.multiply(power, power)
        power = divisor.remainder(ring.multiply(power, linear) if bit == "1" else power)
    return power
