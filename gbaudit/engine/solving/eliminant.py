"""The least polynomial of the last variable t in a finite quotient A, by block Wiedemann.

Take a few random linear forms u on A. Their relations, sum(q[k](t) * u[k]) = 0, are the rows of a
square matrix Q(t), which is read from a Krylov sequence. If the degree of det Q is dim A, that
proves Q right, and the forms generate the dual of A. Otherwise the polynomial is tried in A.
Luck thus bears on the time alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from math import inf
from typing import Any

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.packed import term_count, unpacked
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.algebra.univariate import Univariate
from gbaudit.algebra.weights import spelled_out
from gbaudit.engine import _native
from gbaudit.engine.backend import Backend
from gbaudit.engine.budget import Budget, Progress
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.solving.adjugate import Adjugate

# Where the field has no vector kernels, more forms would only add to the work on Q.
_SCALAR_FORMS = 4
_SIZE_PER_FORM = 32
# The sequence has dim A * (1/forms + 1/elements) terms, and more elements make each dearer.
_ELEMENTS_PER_FORM, _MOST_ELEMENTS = 4, 64
# Without a proof, Q is tried once the next best relation is this much longer.
_LEAD = 4


@dataclass(frozen=True)
class Eliminant:
    """`polynomial` is in the ideal, and has degree dim A just if the ideal is in shape position.

    Each of the `forms` lists a polynomial for 1, then one for each variable. At a root, their
    values are all 0, or a multiple of (1, the only point above that root).
    """

    polynomial: Any
    forms: Sequence[Sequence[Any]] = ()


def quotient_size(leads: MonomialIdeal, budget: Budget) -> Degree:
    """The number of standard monomials."""
    control = _native.Control(lambda *_: budget.check(Progress("Hilbert series")), 1)
    return leads.series_through(inf, control).total


class MultiplicationMap:
    """By t, on the quotient of that `size` by a system and its Gröbner basis."""

    def __init__(
        self, system: System, basis: Sequence[Polynomial], size: int, budget: Budget
    ) -> None:
        self._size, self._budget, self._variable_count = size, budget, len(system.variables)
        self._ring, self._backend = Univariate(system.field), Backend(system.field)
        self._progress = Progress("multiplication map")
        self._control = _native.Control(lambda _, __, wanted: self._poll(wanted), budget.threads)
        # A short input that the basis has made redundant is still the better rule.
        rules = [*basis, *(f.monic(system.field) for f in system.polynomials)]
        self._map = self._backend.multiplication_map(
            spelled_out(system.weights, self._variable_count),
            map(unpacked, sorted(rules, key=term_count)),
            self._control,
        )

    def eliminant(self) -> Eliminant:
        return next(filter(None, map(self._attempt, count())))

    def _attempt(self, seed: int) -> Eliminant | None:
        most = max(self._map.lanes, _SCALAR_FORMS)
        forms = min(most, 2 + self._size // _SIZE_PER_FORM)
        elements = min(_ELEMENTS_PER_FORM * forms, _MOST_ELEMENTS)
        sequence = self._map.sequence(forms, elements, seed, self._control)
        is_proved = self._run(sequence, forms)

        self._progress = Progress("polynomial of the last variable")
        relations = [self._backend.elements(sequence.recurrence(i)) for i in range(forms)]
        q = [[self._ring.polynomial(r[k::forms][::-1]) for k in range(forms)] for r in relations]
        adjugate = Adjugate(q, self._poll)
        if adjugate.determinant.is_zero():
            return None
        # The least polynomial is the common denominator of Q's inverse.
        rows, common = [], adjugate.determinant
        for row in adjugate.rows():
            rows.append(row)
            for entry in row:
                self._poll()
                common = common if common.is_one() else common.gcd(entry)
            if common.is_one():
                break
        least = adjugate.determinant // common
        if is_proved:
            return Eliminant(least, self._forms(sequence, q, rows))
        coefficients = self._backend.spelled(self._ring.coefficients(least))
        if least.degree() < self._size and self._map.vanishes(coefficients, self._control):
            return Eliminant(least)
        return None

    def _run(self, sequence: "_native.KrylovSequence", forms: int) -> bool:
        """Until the shortest relations stand out. Returns whether they are proved.

        The true relations are among the candidates' combinations, and their degrees sum to dim A
        at most. So if the least degrees reach that sum and the next is greater, they are the same.
        """
        while True:
            degrees = sequence.advance(self._control)
            found, lead = sum(degrees[:forms]), degrees[forms] - degrees[forms - 1]
            if lead >= (1 if found == self._size else _LEAD):
                return found == self._size
            self._progress = Progress(f"Krylov sequence, {min(found / self._size, 1):.0%}")
            self._poll()

    def _forms(
        self, sequence: "_native.KrylovSequence", q: list[list[Any]], rows: list[list[Any]]
    ) -> list[list[Any]]:
        """If y(a) * Q(a) = 0, then y(a) * Q(t)/(t - a) * u is a form that t multiplies by a.

        Its value on x is y(a) * w(a), for the polynomial part w of Q * sum(u(t^i * x) / t^(i + 1)).
        """
        terms = max(entry.degree() for relation in q for entry in relation)
        forms: list[list[Any]] = [[] for _ in rows]
        for x in range(1 + self._variable_count):
            self._poll()
            observed = (sequence.observed(x, k, terms) for k in range(len(q)))
            series = [self._ring.polynomial(self._backend.elements(u)[::-1]) for u in observed]
            w = [_dot(relation, series).right_shift(terms) for relation in q]
            for form, y in zip(forms, rows, strict=True):
                form.append(_dot(y, w))
        return forms

    def _poll(self, wanted_bytes: int = 0) -> None:
        self._budget.check(self._progress, wanted_bytes)


def _dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
    return sum(a * b for a, b in zip(left, right, strict=True))
