"""The reduced lex basis of an ideal with finitely many solutions, from its basis in another order.

In shape position it is the eliminant and a parametrization. Otherwise it takes the algorithm of
Faugère, Gianni, Lazard and Mora (FGLM), whose work grows as the cube of the number of solutions.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from math import inf

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.algebra.monomials import Monomial, divides
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine.budget import Budget
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.options import Options
from gbaudit.engine.solving.eliminant import Eliminant, quotient_size
from gbaudit.engine.solving.order_change import check_quotient
from gbaudit.engine.solving.quotient import Quotient
from gbaudit.engine.univariate.echelon import Echelon
from gbaudit.engine.univariate.meter import Meter
from gbaudit.engine.univariate.ring import Poly, Ring, is_compiled, polynomial_ring
from gbaudit.errors import InputError


def lex_basis(
    system: System, budget: Budget, options: Options, known: Sequence[Polynomial] | None = None
) -> tuple[Polynomial, ...]:
    """By increasing lex lead, each with its terms in DRL order. Over Q, give the reduced basis."""

    def elements() -> Iterator[Polynomial]:
        ring = polynomial_ring(system.field, Meter(budget))
        if known:
            leads = tuple(g.leading_monomial for g in known)
            ideal = MonomialIdeal(len(system.variables), leads, system.weights)
            quotient, basis, size = None, known, quotient_size(ideal, budget)
        else:
            quotient = Quotient(ring, system, options)
            basis, size = quotient.basis, quotient.size
        if size == inf:
            raise InputError(
                "--order lex needs a finite number of solutions, and here it is infinite: fix"
                " variables with --set, or add --field-equations",
                system.source,
            )
        found = _as_it_stands(basis)
        if not found and quotient:
            check_quotient(system, int(size), quotient.dense_columns)
            found = _in_shape(ring, quotient.eliminant) if quotient.shape_position else None
        yield from found or _by_fglm(ring, basis, int(size))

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
    n = len(coordinates)
    powers = [(0,) * (n - 1) + (e,) for e in range(eliminant.polynomial.degree() + 1)]

    def element(f: Poly, lead: Monomial | None = None) -> Polynomial:
        terms = [term for term in zip(powers, ring.coefficients(f), strict=False) if term[1]]
        if lead:  # In DRL order, a variable comes just above t.
            terms.insert(sum(m[-1] < 2 for m, _ in terms[:2]), (lead, 1))
        monomials, coefficients = zip(*reversed(terms), strict=True)
        return Polynomial(monomials, coefficients)

    others = (element(ring.zero - coordinates[i], _times(powers[0], i)) for i in range(n - 1))
    return [element(eliminant.polynomial), *reversed([*others])]


def _by_fglm(ring: Ring, basis: Sequence[Polynomial], size: int) -> Iterator[Polynomial]:
    """Takes the monomials in increasing lex order. One whose normal form depends on those before
    it leads a new element, and any other is standard.
    """
    forms, echelon = _NormalForms(ring, basis), Echelon(ring, size + 1)
    n = len(basis[0].leading_monomial)
    standard: list[Monomial] = []
    leads: list[Monomial] = []
    waiting, origins = [(0,) * n], dict[Monomial, tuple[int, Poly]]()
    while waiting:
        m = heappop(waiting)
        origin = origins.pop(m, None)
        if any(divides(lead, m) for lead in leads):
            continue
        ring.meter.doing(f"FGLM, {len(standard) / size:.0%}")
        form = forms.times(*origin) if origin else ring.one
        relation = echelon.add(form.left_shift(size + 1) + ring.one.left_shift(len(standard)))
        if relation is not None:
            leads.append(m)
            terms = zip([*standard, m], ring.coefficients(relation), strict=True)
            yield Polynomial.from_terms(dict(terms))
            continue
        standard.append(m)
        for i in range(n):
            if (multiple := _times(m, i)) not in origins:
                heappush(waiting, multiple)
                origins[multiple] = i, form


class _NormalForms:
    """A form's coefficient of t^i is that of the i-th standard monomial to be met, from 1 on."""

    def __init__(self, ring: Ring, basis: Sequence[Polynomial]) -> None:
        self._ring, self._elements = ring, {g.leading_monomial: g for g in basis}
        self._standard: list[Monomial] = [(0,) * len(basis[0].leading_monomial)]
        self._places = {self._standard[0]: 0}
        self._others: dict[Monomial, Poly | None] = {}  # None until it is computed.

    def times(self, variable: int, form: Poly) -> Poly:
        ring, kept = self._ring, dict[int, Element]()
        scalars, rewritten = [], []
        for m, c in self._multiples(variable, form):
            if self._is_standard(m):
                kept[self._places[m]] = c
            else:
                scalars.append(ring.polynomial([c]))
                rewritten.append(self._of(m))
        return ring.from_terms(kept) + ring.dot(scalars, rewritten)

    def _multiples(self, variable: int, form: Poly) -> list[tuple[Monomial, Element]]:
        terms = zip(self._standard, self._ring.coefficients(form), strict=False)
        return [(_times(m, variable), c) for m, c in terms if c]

    def _is_standard(self, m: Monomial) -> bool:
        if m not in self._places and m not in self._others:
            if any(divides(lead, m) for lead in self._elements):
                self._others[m] = None
            else:
                self._places[m] = len(self._standard)
                self._standard.append(m)
        return m in self._places

    def _of(self, monomial: Monomial) -> Poly:
        """A lead's is its tail. Any other is a variable times a form, which needs smaller ones."""
        ring, others, waiting = self._ring, self._others, [monomial]
        while waiting:
            if others[m := waiting[-1]] is not None:
                waiting.pop()
            elif g := self._elements.get(m):
                tail = {self._places[a]: c for a, c in g.terms() if self._is_standard(a)}
                others[m] = ring.zero - ring.from_terms(tail)
            else:
                divisors = ((i, _times(m, i, -1)) for i in reversed(range(len(m))) if m[i])
                i, divisor = next(pair for pair in divisors if not self._is_standard(pair[1]))
                form = others[divisor]
                needed = [divisor] if form is None else [a for a, _ in self._multiples(i, form)]
                if missing := [a for a in needed if not self._is_standard(a) and others[a] is None]:
                    waiting += missing
                else:
                    others[m] = self.times(i, form)
        return others[monomial]


def _times(m: Monomial, variable: int, exponent: int = 1) -> Monomial:
    return (*m[:variable], m[variable] + exponent, *m[variable + 1 :])
