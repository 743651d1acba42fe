"""The reduced lex basis of an ideal with finitely many solutions, from its basis in another order.

In shape position it is the eliminant and a parametrization. Otherwise it takes the algorithm of
Faugère, Gianni, Lazard and Mora (FGLM), whose work grows as the cube of the number of solutions.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from heapq import heappop, heappush
from itertools import count
from math import inf

from gbaudit.algebra.monomials import Monomial, divides, times_variable
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine.budget import Budget
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.options import Options
from gbaudit.engine.pairs.run import Elements
from gbaudit.engine.solving.eliminant import Eliminant
from gbaudit.engine.solving.points import BasisSolver
from gbaudit.engine.solving.quotient import Quotient
from gbaudit.engine.univariate.echelon import Echelon
from gbaudit.engine.univariate.meter import Meter
from gbaudit.engine.univariate.ring import Poly, Ring, is_compiled, polynomial_ring
from gbaudit.errors import InputError


def lex_basis(
    system: System, budget: Budget, options: Options, known: tuple[Polynomial, ...] | None = None
) -> tuple[Polynomial, ...]:
    """By increasing lex lead, each with its terms in DRL order. Over Q, give the reduced basis."""

    def elements() -> Iterator[Polynomial]:
        ring = polynomial_ring(system.field, Meter(budget))
        if known:
            leads = tuple(g.leading_monomial for g in known)
            ideal = MonomialIdeal(len(system.variables), leads, system.weights)
            quotient = Quotient(ring, system, ideal, known)
        else:
            quotient = BasisSolver(ring, system, options).quotient
        if quotient.size == inf:
            raise InputError(
                "--order lex needs a finite number of solutions, and here it is infinite: fix"
                " variables with --set, or add --field-equations",
                system.source,
            )
        found = _as_it_stands(quotient.basis)
        if not found and system.field.order:
            quotient.check_room()
            found = _in_shape(ring, quotient.eliminant) if quotient.shape_position else None
        yield from found or _by_fglm(quotient)

    return tuple(elements() if is_compiled(system.field) else budget.apart(elements()))


def _as_it_stands(basis: Sequence[Polynomial]) -> list[Polynomial] | None:
    """If lex order picks the same leads, they leave as many standard monomials as they must."""
    if any(max(g.monomials) != g.leading_monomial for g in basis):
        return None
    return [g.graded(None) for g in sorted(basis, key=lambda g: g.leading_monomial)]


def _in_shape(ring: Ring, eliminant: Eliminant) -> list[Polynomial] | None:
    """For an eliminant of full degree. None if it does not tell."""
    coordinates = eliminant.parametrization(ring)
    if coordinates is None:
        return None
    firsts = coordinates[:-1]
    powers = [(0,) * len(firsts) + (e,) for e in range(eliminant.polynomial.degree() + 1)]

    def element(f: Poly, lead: Monomial | None = None) -> Polynomial:
        terms = [term for term in zip(powers, ring.coefficients(f), strict=False) if term[1]]
        if lead:  # In DRL order, a variable comes just above t.
            terms.insert(sum(m[-1] < 2 for m, _ in terms[:2]), (lead, 1))
        monomials, coefficients = zip(*reversed(terms), strict=True)
        return Polynomial(monomials, coefficients)

    others = (element(ring.zero - x, times_variable(powers[0], i)) for i, x in enumerate(firsts))
    return [element(eliminant.polynomial), *reversed([*others])]


def _by_fglm(quotient: Quotient) -> Iterator[Polynomial]:
    """Takes the monomials in increasing lex order. One whose normal form depends on those before
    it leads a new element, and any other is standard.
    """
    ring, size, n = quotient.ring, int(quotient.size), len(quotient.system.variables)
    basis = Elements(quotient.system, partial(ring.meter.budget.check, None))
    for g in quotient.basis:
        basis.insert(basis.read(g))
    echelon, standard, leads = Echelon(ring, size + 1), list[Monomial](), list[Monomial]()
    # A normal form's coefficients go above the echelon's tags, in the order in which they are met.
    places = defaultdict[Monomial, int](count(size + 1).__next__)
    # Each waiting monomial is a variable times one whose normal form is known.
    waiting, origins = [(0,) * n], {(0,) * n: (0, 0, Polynomial(((0,) * n,), (1,)))}
    while waiting:
        m = heappop(waiting)
        variable, exponent, form = origins.pop(m)
        if any(divides(lead, m) for lead in leads):
            continue
        ring.meter.doing(f"FGLM, {len(standard) / size:.0%}")
        monomials = tuple(times_variable(a, variable, exponent) for a in form.monomials)
        form = basis.remainder(basis.reduce(basis.read(replace(form, monomials=monomials))))
        row = {places[a]: c for a, c in form.terms()} | {len(standard): 1}
        relation = echelon.add(ring.from_terms(row))
        if relation is not None:
            leads.append(m)
            terms = zip([*standard, m], ring.coefficients(relation), strict=True)
            yield Polynomial.from_terms(dict(terms))
            continue
        standard.append(m)
        for i in range(n):
            if (multiple := times_variable(m, i)) not in origins:
                heappush(waiting, multiple)
                origins[multiple] = i, 1, form
