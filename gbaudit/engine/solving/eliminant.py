"""The least polynomial of the last variable t in a finite quotient A, and the points above it."""

from collections.abc import Sequence
from dataclasses import dataclass

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.engine.univariate.euclid import Divisor, divide, gcd, inverse_modulo
from gbaudit.engine.univariate.lifting import PolynomialMatrix
from gbaudit.engine.univariate.ring import Poly, Ring


@dataclass(frozen=True)
class Eliminant:
    """`polynomial` is monic, and has degree dim A just if the ideal is in shape position.

    Each of the `forms` is a linear form u on A. For x = 1 and then for each variable, it lists the
    numerator over that polynomial of sum(u(t^i * x)/t^(i + 1)). Out of shape position they come
    with a `matrix` of relations, which loses just one rank at a root with one point above it.
    """

    polynomial: Poly
    forms: Sequence[Sequence[Poly]] = ()
    matrix: PolynomialMatrix | None = None

    def point_above(self, ring: Ring, root: Element) -> list[Element] | None:
        """None if there may be several. Else a form's values there are a multiple of (1, point)."""
        if self.matrix and self.matrix.nullity_at(root) > 1:
            return None
        for one, *coordinates in self.forms:
            if divisor := ring.value(one, root):
                scale = ring.field.inverse(divisor)
                return [ring.field.multiply(scale, ring.value(x, root)) for x in coordinates]
        return None

    def parametrization(self, ring: Ring) -> list[Poly] | None:
        """In shape position, each variable as a polynomial in t. None if the forms do not tell."""
        h, (form, *others) = self.polynomial, self.forms or [[ring.zero]]
        for other in others:
            # The next form is added just at the roots where this one fails.
            served = h
            while (common := gcd(ring, served, form[0])).degree() > 0:
                served = divide(ring, served, common)[0]
            form = [a + ring.multiply(served, b) for a, b in zip(form, other, strict=True)]
            form = [divide(ring, a, h)[1] for a in form]
        one, *coordinates = (divide(ring, a, h)[1] for a in form)
        if (inverse := inverse_modulo(ring, one, h)) is None:
            return None
        divisor = Divisor(ring, h, h.degree())
        return [divisor.product(x, inverse) for x in coordinates]
