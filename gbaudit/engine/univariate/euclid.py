"""Division and Euclid's algorithm, each in a few products for every halving of the degree."""

from functools import cached_property

from gbaudit.engine.univariate.ring import Matrix, Poly, Ring

# Up to these degrees, the quadratic methods are the faster ones.
_SHORT_DIVISION, _SHORT_EUCLID = 48, 32


def inverse_series(ring: Ring, f: Poly, length: int) -> Poly:
    """1/f modulo t^length, by Newton's iteration. f(0) must not be 0."""
    if length <= 1:
        return ring.polynomial([ring.field.inverse(ring.coefficient(f, 0))])
    half = (length + 1) // 2
    known = inverse_series(ring, f, half)
    error = ring.multiply(f.truncate(length), known).right_shift(half).truncate(length - half)
    return known - ring.multiply(known, error).truncate(length - half).left_shift(half)


class Divisor:
    """Barrett's division by g, for quotients of up to `length` coefficients: two products each."""

    def __init__(self, ring: Ring, g: Poly, length: int) -> None:
        self._ring, self._g, self._length = ring, g, length

    def divide(self, f: Poly) -> tuple[Poly, Poly]:
        ring, n = self._ring, self._g.degree()
        if min(f.degree() - n, n) <= _SHORT_DIVISION:
            return ring.long_division(f, self._g)
        reciprocal, g = self._factors
        quotient = ring.multiply(f.right_shift(n), reciprocal).right_shift(self._length - 1)
        return quotient, f.truncate(n) - ring.multiply(quotient.truncate(n), g).truncate(n)

    def remainder(self, f: Poly) -> Poly:
        return self.divide(f)[1]

    def product(self, f: Poly, h: Poly) -> Poly:
        """Modulo g."""
        return self.remainder(self._ring.multiply(f, h))

    @cached_property
    def _factors(self) -> tuple[Poly, Poly]:
        ring, g, length = self._ring, self._g, self._length
        reciprocal = inverse_series(ring, g.reverse(g.degree()), length).reverse(length - 1)
        return ring.recurring(reciprocal), ring.recurring(g.truncate(g.degree()))


def divide(ring: Ring, f: Poly, g: Poly) -> tuple[Poly, Poly]:
    return Divisor(ring, g, f.degree() - g.degree() + 1).divide(f)


def gcd(ring: Ring, f: Poly, g: Poly) -> Poly:
    """Monic, or 0."""
    while not g.is_zero():
        f, g = g, divide(ring, f, g)[1]
        if g.degree() > _SHORT_EUCLID:
            f, g = ring.dots(_steps(ring, f, g, f.degree() // 2), [[f, g]])
    return ring.monic(f)


def inverse_modulo(ring: Ring, f: Poly, modulus: Poly) -> Poly | None:
    """f must have the lower degree. None if they have a common factor."""
    cofactors = _steps(ring, modulus, f, modulus.degree())[0]
    common = ring.dot(cofactors, [modulus, f])
    if common.degree() > 0:
        return None
    return ring.scaled(cofactors[1], ring.field.inverse(ring.lead(common)))


def denominator(ring: Ring, digits: Poly, most: int) -> Poly:
    """Of the proper fraction that begins as digits/t^(2*most), if its degree is at most `most`.

    That fraction is the last convergent with such a denominator.
    """
    return ring.monic(_steps(ring, ring.one.left_shift(2 * most), digits, most)[1][1])


def _steps(ring: Ring, f: Poly, g: Poly, most: int) -> Matrix:
    """The matrix that takes (f, g) through as many of Euclid's steps as lower deg f by `most`.

    This is the half gcd: those steps depend only on the first 2*most + 1 coefficients of f, and on
    the same ones of g, whose degree must be lower.
    """
    if g.degree() < max(f.degree() - most, 0):
        return [[ring.one, ring.zero], [ring.zero, ring.one]]
    cut = max(f.degree() - 2 * most, 0)
    f, g = f.right_shift(cut), g.right_shift(cut)
    least = f.degree() - most
    if most <= _SHORT_EUCLID:
        return _few_steps(ring, f, g, most)
    upper, lower = _steps(ring, f, g, most // 2)
    f, g = ring.dots([upper, lower], [[f, g]])
    if g.degree() < max(least, 0):
        return [upper, lower]
    quotient, rest = divide(ring, f, g)
    multiples = ring.product([[quotient]], [lower])[0]
    first = [lower, [a - b for a, b in zip(upper, multiples, strict=True)]]
    return ring.product(_steps(ring, g, rest, g.degree() - least), first)


def _few_steps(ring: Ring, f: Poly, g: Poly, most: int) -> Matrix:
    """Each row of the matrix rides below its polynomial, so one division updates all three."""
    stride = most + 1
    least = 2 * stride + max(f.degree() - most, 0)
    f = ring.joined([ring.one, ring.zero, f], stride)
    g = ring.joined([ring.zero, ring.one, g], stride)
    while g.degree() >= least:
        f, g = g, ring.long_division(f, g)[1]
    return [[h.truncate(stride), h.right_shift(stride).truncate(stride)] for h in (f, g)]
