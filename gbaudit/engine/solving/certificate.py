"""Verification by a rational parametrization that a part G of the ideal I is a Gröbner basis.

If G has D standard monomials, then dim R/I <= D, with equality just for a basis. Take f in K[t] of
degree D, and polynomials g in t for the other variables. If every input vanishes at (g, t) modulo
f, then R/I maps onto K[t]/f, and so dim R/I >= D. How f and g were found does not matter. They
exist if the ideal is in shape position.
"""

from collections.abc import Sequence
from functools import reduce
from math import inf

from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.packed import term_count
from gbaudit.algebra.system import System
from gbaudit.engine.solving.quotient import Quotient
from gbaudit.engine.univariate.euclid import Divisor
from gbaudit.engine.univariate.ring import Poly, Ring, power

# In multiplications of words: for each standard monomial, the work on Q(t) and its share of a
# product modulo f; and Python's time for a term.
_RELATIONS, _PRODUCT, _TERM = 1.5e6, 1e3, 2e4


def verification_work(candidate: Quotient) -> float:
    """An estimate, in multiplications of words. Infinite unless 0 < D < inf."""
    if not candidate.leads.has_finite_quotient or not (size := candidate.size):
        return inf
    krylov = 1.5 * candidate.dense_columns * size**2
    terms = sum(map(term_count, candidate.system.polynomials))
    return krylov + size * _RELATIONS + terms * (size * _PRODUCT + _TERM)


def is_verified(candidate: Quotient) -> bool:
    """`candidate` is the quotient by G, and its system generates I."""
    ring, eliminant = candidate.ring, candidate.eliminant
    ring.meter.doing("verification by a parametrization")
    point = eliminant.parametrization(ring) if candidate.shape_position else None
    return point is not None and _vanishes(ring, candidate.system, point[:-1], eliminant.polynomial)


def _vanishes(ring: Ring, system: System, coordinates: Sequence[Poly], f: Poly) -> bool:
    divisor = Divisor(ring, f, f.degree())
    powers = [{1: x} for x in (*coordinates, divisor.remainder(ring.t))]

    def value(monomial: Monomial) -> Poly:
        factors = (power(divisor.product, powers[v], e) for v, e in enumerate(monomial) if e)
        return reduce(divisor.product, factors, ring.one)

    return all(
        sum((ring.scaled(value(m), c) for m, c in h.terms()), ring.zero).is_zero()
        for h in system.polynomials
    )
