"""The quotient ring of a system over a finite field, and its points in that field."""

import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.packed import term_count, unpacked
from gbaudit.algebra.substitution import substituted
from gbaudit.algebra.system import System
from gbaudit.engine.basis import BasisComputation
from gbaudit.engine.options import Options
from gbaudit.engine.solving.eliminant import Eliminant, quotient_size
from gbaudit.engine.solving.order_change import find_eliminant
from gbaudit.engine.univariate.ring import Ring
from gbaudit.engine.univariate.roots import roots

Point = tuple[Element, ...]

# What it takes to put a value into one term, and to hand that to the engine.
_TERM_SECONDS = 2e-5


class Quotient:
    """Each part is computed when it is first read, and raises Stopped at a limit.

    Beyond `size`, all need it to be finite.
    """

    def __init__(self, ring: Ring, system: System, options: Options) -> None:
        self._system, self._budget, self._ring = system, ring.meter.budget, ring
        self._options, started = options, time.monotonic()
        computation = BasisComputation(system, self._budget, options, ring.meter)
        self.basis = computation.reduced_basis()
        ring.meter.count(computation.multiplications)
        self._leads, self._known_eliminant = computation.leads, computation.eliminant
        self._seconds = time.monotonic() - started

    @cached_property
    def size(self) -> Degree:
        """Its dimension over the field."""
        return quotient_size(self._leads, self._budget)

    @cached_property
    def dense_columns(self) -> int:
        """The standard b for which t*b is not standard: as many as those that t does not divide."""
        return int(quotient_size(self._leads.at_zero, self._budget)) if self.size else 0

    @property
    def shape_position(self) -> bool:
        return self.size == 0 or bool(self.eliminant.polynomial.degree() == self.size)

    def points(self) -> Iterator[Point]:
        """Where values of the last variable leave a choice, each is put into the system in turn."""
        names = self._system.variables
        cases = [self._cases({})]  # A stack, as there may be more variables than Python has frames.
        while cases:
            case = next(cases[-1], None)
            if case is None:
                cases.pop()
            elif case[0] is None:
                yield tuple(case[1][name] for name in names)
            else:
                cases.append(case[0]._cases(case[1]))

    def _cases(
        self, known: Mapping[str, Element]
    ) -> Iterator[tuple["Quotient | None", dict[str, Element]]]:
        """More values, with the quotient in the variables that are left, if any are."""
        system = self._system
        # The basis saves the smaller runs their work, unless it is so long that it costs more.
        terms = sum(map(term_count, self.basis))
        generators = self.basis if terms * _TERM_SECONDS < self._seconds else system.polynomials
        for values in self._partial_points():
            self._budget.check()
            found = {**known, **{system.variables[i]: a for i, a in values.items()}}
            if left := tuple(x for i, x in enumerate(system.variables) if i not in values):
                polynomials = tuple(filter(None, substituted(generators, values, system.field)))
                weights = system.weights_without(values)
                smaller = replace(system, variables=left, polynomials=polynomials, weights=weights)
                yield Quotient(self._ring, smaller, self._options), found
            else:
                yield None, found

    def _partial_points(self) -> Iterator[dict[int, Element]]:
        """Values of some variables, by their numbers. Every point extends just one of these."""
        if self.size == 0:
            return
        field, ring = self._system.field, self._ring
        settled = {
            g.leading_monomial.index(1): field.negate(sum(g.coefficients[1:]))
            for g in self.basis
            if sum(map(sum, g.monomials)) == 1
        }
        if settled:
            yield settled
            return
        for root in roots(ring, self.eliminant.polynomial):
            point = self.eliminant.point_above(ring, root)
            yield dict(enumerate(point)) if point else {len(self._system.variables) - 1: root}

    @cached_property
    def eliminant(self) -> Eliminant:
        for g in self.basis:
            if not any(g.leading_monomial[:-1]):
                terms = [*unpacked(g).terms()]
                if not any(any(m[:-1]) for m, _ in terms):
                    return Eliminant(self._ring.from_terms({sum(m): c for m, c in terms}))
        return self._known_eliminant or find_eliminant(
            self._ring, self._system, self.basis, int(self.size), self.dense_columns
        )
