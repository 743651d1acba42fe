"""A proof by its zeros that a part G of the ideal I is a Gröbner basis.

If G has D standard monomials, then dim R/I <= D, with equality just for a basis. Take f in K[t] of
degree D, and polynomials g in t for the other variables. If every input vanishes at (g, t) modulo
f, then R/I maps onto K[t]/f, and so dim R/I >= D. How f and g were found does not matter. They
exist if the ideal is in shape position.
"""

from collections.abc import Sequence
from functools import cache
from math import inf
from typing import Any

from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.packed import term_count
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.algebra.univariate import Univariate
from gbaudit.engine.budget import Budget, Progress
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.solving.eliminant import Eliminant, MultiplicationMap, quotient_size

# In multiplications of words: loading FLINT; for each standard monomial, the work on Q(t) and its
# share of a product modulo f; and Python's time for a term.
_START, _RELATIONS, _PRODUCT, _TERM = 4e8, 1.5e6, 1e3, 2e4


class Certificate:
    """For a part of the system's ideal with these leading monomials."""

    def __init__(self, system: System, leads: MonomialIdeal, budget: Budget) -> None:
        self._system, self._leads, self._budget = system, leads, budget
        self._size = quotient_size(leads, budget) if leads.has_finite_quotient else inf

    @property
    def work(self) -> float:
        """An estimate, in multiplications of words. Infinite unless 0 < D < inf."""
        if not 0 < (size := self._size) < inf:
            return inf
        krylov = 1.5 * quotient_size(self._leads.at_zero, self._budget) * size**2
        terms = sum(map(term_count, self._system.polynomials))
        return _START + krylov + size * _RELATIONS + terms * (size * _PRODUCT + _TERM)

    def eliminant_of(self, reduced: Sequence[Polynomial]) -> Eliminant:
        return MultiplicationMap(self._system, reduced, int(self._size), self._budget).eliminant()

    def holds(self, eliminant: Eliminant) -> bool:
        f = eliminant.polynomial
        if f.degree() != self._size:
            return False
        for one, *coordinates in eliminant.forms:
            common, inverse, _ = (one % f).xgcd(f)
            if common.is_one():
                return self._vanishes_at([x * inverse % f for x in coordinates[:-1]], f)
        return False

    def _vanishes_at(self, coordinates: Sequence[Any], f: Any) -> bool:
        ring = Univariate(self._system.field)
        point, one = [*coordinates, ring.polynomial([0, 1]) % f], ring.polynomial([1])

        @cache
        def power(variable: int, exponent: int) -> Any:
            if exponent == 1:
                return point[variable]
            return power(variable, exponent // 2) * power(variable, (exponent + 1) // 2) % f

        def value(monomial: Monomial) -> Any:
            self._budget.check(Progress("proof by the zeros"))
            product = one
            for variable, exponent in enumerate(monomial):
                if exponent:
                    product = product * power(variable, exponent) % f
            return product

        return all(
            sum(ring.polynomial([c]) * value(m) for m, c in h.terms()) == 0
            for h in self._system.polynomials
        )
