"""The eliminant of any basis of dimension 0, by block Wiedemann.

Take a few random linear forms u on the quotient A. Their relations, sum(q[k](t) * u[k]) = 0, are
the rows of a square matrix Q(t), which is read from a Krylov sequence. If the degree of det Q is
dim A, that proves Q right, and the forms generate the dual of A. Otherwise the polynomial is tried
in A. Luck thus bears on the time alone.
"""

from collections.abc import Sequence
from itertools import count

from gbaudit.algebra.packed import term_count, unpacked
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.algebra.weights import spelled_out
from gbaudit.engine import _native
from gbaudit.engine.backend import Backend
from gbaudit.engine.solving.eliminant import Eliminant
from gbaudit.engine.univariate.euclid import divide
from gbaudit.engine.univariate.lifting import PolynomialMatrix
from gbaudit.engine.univariate.ring import Poly, Ring

# Where the field has no vector kernels, more forms would only add to the work on Q.
_SCALAR_FORMS = 4
_SIZE_PER_FORM = 32
# The sequence has dim A * (1/forms + 1/elements) terms, and more elements make each dearer.
_ELEMENTS_PER_FORM, _MOST_ELEMENTS = 4, 64
# Without a proof, Q is tried once the next best relation is this much longer.
_LEAD = 4


class MultiplicationMap:
    """By t, on the quotient of that `size` by a system and its Gröbner basis."""

    def __init__(self, ring: Ring, system: System, basis: Sequence[Polynomial], size: int) -> None:
        self._ring, self._size, self._variable_count = ring, size, len(system.variables)
        self._backend, self._control = Backend(system.field), ring.meter.control
        ring.meter.doing("multiplication map")
        # A short input that the basis has made redundant is still the better rule.
        rules = [*basis, *(f.monic(system.field) for f in system.polynomials)]
        self._map = _native.multiplication_map(
            self._backend.native,
            spelled_out(system.weights, self._variable_count),
            (self._backend.terms(unpacked(f)) for f in sorted(rules, key=term_count)),
            self._control,
        )

    def eliminant(self) -> Eliminant:
        return next(filter(None, map(self._attempt, count())))

    def _attempt(self, seed: int) -> Eliminant | None:
        ring, most = self._ring, max(self._map.lanes, _SCALAR_FORMS)
        forms = min(most, 2 + self._size // _SIZE_PER_FORM)
        elements = min(_ELEMENTS_PER_FORM * forms, _MOST_ELEMENTS)
        sequence = self._map.sequence(forms, elements, seed, self._control)
        degrees = self._run(sequence, forms)

        read = self._backend.elements
        relations = [read(sequence.recurrence(i), (d + 1) * forms) for i, d in enumerate(degrees)]
        entries = [[ring.polynomial(r[k::forms][::-1]) for k in range(forms)] for r in relations]
        q = PolynomialMatrix(ring, entries, degrees, [0] * forms)
        if not q.is_reduced:
            return None
        least, rows = self._inverse_rows(q)
        if q.degree == self._size:
            doubt = q if least.degree() < self._size else None
            return Eliminant(least, self._forms(sequence, q, rows), doubt)
        coefficients = self._backend.spelled(ring.coefficients(least))
        if least.degree() < self._size and self._map.vanishes(coefficients, self._control):
            return Eliminant(least)
        return None

    def _run(self, sequence: "_native.KrylovSequence", forms: int) -> list[int]:
        """Until the shortest relations stand out. Returns their degrees.

        The true relations are among the candidates' combinations, and their degrees sum to dim A
        at most. So if the least degrees reach that sum and the next is greater, they are the same.
        """
        while True:
            degrees = sequence.advance(self._control)
            found, lead = sum(degrees[:forms]), degrees[forms] - degrees[forms - 1]
            if lead >= (1 if found == self._size else _LEAD):
                return degrees[:forms]
            self._ring.meter.doing(f"Krylov sequence, {min(found / self._size, 1):.0%}")

    def _inverse_rows(self, q: PolynomialMatrix) -> tuple[Poly, list[list[Poly]]]:
        """The least polynomial is the common denominator of Q's inverse. It comes with the rows
        of that inverse that it took to find it, each times that polynomial.
        """
        ring, transposed, n = self._ring, q.transposed(), len(q.entries)
        least, rows = ring.one, list[list[Poly]]()
        for k in range(n):
            h, row = transposed.solve([ring.polynomial([int(i == k)]) for i in range(n)], least)
            if h.degree() > least.degree():
                factor = divide(ring, h, least)[0]
                rows = [ring.product([[factor]], [earlier])[0] for earlier in rows]
            least = h
            rows.append(row)
            if least.degree() == q.degree:
                break
        return least, rows

    def _forms(
        self, sequence: "_native.KrylovSequence", q: PolynomialMatrix, rows: list[list[Poly]]
    ) -> list[list[Poly]]:
        """Q times the series sum(u(t^i * x)/t^(i + 1)) is a vector w of polynomials, which their
        first terms give. So each series is a row of Q's inverse times w.
        """
        ring, n = self._ring, len(q.entries)
        terms = max(entry.degree() for relation in q.entries for entry in relation)
        read = self._backend.elements
        series = [
            [ring.polynomial(read(sequence.observed(x, k, terms), terms)[::-1]) for k in range(n)]
            for x in range(1 + self._variable_count)
        ]
        w = [f.right_shift(terms) for f in ring.dots(series, q.entries)]
        return [[ring.dot(row, w[i : i + n]) for i in range(0, len(w), n)] for row in rows]
