"""Verification by a rational parametrization that a part G of the ideal I is a Gröbner basis.

If G has D standard monomials, then dim R/I <= D, with equality just for a basis. Take f in K[t] of
degree D, and polynomials g in t for the other variables. If every input vanishes at (g, t) modulo
f, then R/I maps onto K[t]/f, and so dim R/I >= D. How f and g were found does not matter. They
exist if the ideal is in shape position.
"""

from collections.abc import Sequence
from functools import cache, cached_property
from math import inf

from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.packed import term_count
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.solving.eliminant import Eliminant, quotient_size
from gbaudit.engine.solving.order_change import find_eliminant
from gbaudit.engine.univariate.euclid import Divisor
from gbaudit.engine.univariate.meter import Meter
from gbaudit.engine.univariate.ring import Poly, Ring, polynomial_ring

# In multiplications of words: loading these modules; for each standard monomial, the work on Q(t)
# and its share of a product modulo f; and Python's time for a term.
_START, _RELATIONS, _PRODUCT, _TERM = 4e8, 1.5e6, 1e3, 2e4


class Certificate:
    """For a part of the system's ideal with these leading monomials."""

    def __init__(self, system: System, leads: MonomialIdeal, meter: Meter) -> None:
        self._system, self._leads, self._meter = system, leads, meter
        self._size = quotient_size(leads, meter.budget) if leads.has_finite_quotient else inf

    @property
    def work(self) -> float:
        """An estimate, in multiplications of words. Infinite unless 0 < D < inf."""
        if not 0 < (size := self._size) < inf:
            return inf
        krylov = 1.5 * self._dense_columns * size**2
        terms = sum(map(term_count, self._system.polynomials))
        return _START + krylov + size * _RELATIONS + terms * (size * _PRODUCT + _TERM)

    def eliminant_of(self, reduced: Sequence[Polynomial]) -> Eliminant:
        size, dense_columns = int(self._size), self._dense_columns
        return find_eliminant(self._ring, self._system, reduced, size, dense_columns)

    def holds(self, eliminant: Eliminant) -> bool:
        f = eliminant.polynomial
        self._meter.doing("verification by a parametrization")
        point = eliminant.parametrization(self._ring) if f.degree() == self._size else None
        return point is not None and self._vanishes_at(point[:-1], f)

    @cached_property
    def _dense_columns(self) -> int:
        return int(quotient_size(self._leads.at_zero, self._meter.budget))

    @cached_property
    def _ring(self) -> Ring:
        return polynomial_ring(self._system.field, self._meter)

    def _vanishes_at(self, coordinates: Sequence[Poly], f: Poly) -> bool:
        ring, divisor = self._ring, Divisor(self._ring, f, f.degree())
        point = [*coordinates, divisor.remainder(ring.t)]

        @cache
        def power(variable: int, exponent: int) -> Poly:
            if exponent == 1:
                return point[variable]
            halves = power(variable, exponent // 2), power(variable, (exponent + 1) // 2)
            return divisor.remainder(ring.multiply(*halves))

        def value(monomial: Monomial) -> Poly:
            product = ring.one
            for variable, exponent in enumerate(monomial):
                if exponent:
                    product = divisor.remainder(ring.multiply(product, power(variable, exponent)))
            return product

        return all(
            sum((ring.scaled(value(m), c) for m, c in h.terms()), ring.zero).is_zero()
            for h in self._system.polynomials
        )
