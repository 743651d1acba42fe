"""The points of a system in its own finite field, from its basis."""

import time
from collections.abc import Iterator, Mapping
from dataclasses import replace

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.algebra.packed import term_count
from gbaudit.algebra.substitution import substituted
from gbaudit.algebra.system import System
from gbaudit.engine.basis import BasisComputation
from gbaudit.engine.options import Options
from gbaudit.engine.solving.quotient import Quotient
from gbaudit.engine.univariate.ring import Ring
from gbaudit.engine.univariate.roots import roots

Point = tuple[Element, ...]

# What it takes to put a value into one term, and to hand that to the engine.
_TERM_SECONDS = 2e-5


class BasisSolver:
    """It computes the basis at once, and raises Stopped at a limit."""

    def __init__(self, ring: Ring, system: System, options: Options) -> None:
        self._ring, self._system, self._options, started = ring, system, options, time.monotonic()
        computation = BasisComputation(system, ring.meter.budget, options, ring)
        basis, run = computation.reduced_basis(), computation.complete()
        steps = sum(step.multiplications for step in computation.steps)
        ring.meter.count(steps + run.interreduction_multiplications)
        self.quotient = computation.candidate or Quotient(ring, system, computation.leads, basis)
        # The basis saves the runs in fewer variables their work, unless it is too long to repay.
        is_short = sum(map(term_count, basis)) * _TERM_SECONDS < time.monotonic() - started
        self._generators = basis if is_short else system.polynomials

    def points(self) -> Iterator[Point]:
        """Where values of the last variable leave a choice, each is put into the system in turn.

        The quotient must be finite.
        """
        # A stack, as there may be more variables than Python has frames.
        cases = [(self, dict[str, Element](), self._partial_points())]
        while cases:
            solver, known, partial_points = cases[-1]
            if (values := next(partial_points, None)) is None:
                cases.pop()
                continue
            self._ring.meter.budget.check()
            found = known | {solver._system.variables[i]: a for i, a in values.items()}
            if len(found) == len(self._system.variables):
                yield tuple(found[name] for name in self._system.variables)
            else:
                smaller = solver._substituted(values)
                cases.append((smaller, found, smaller._partial_points()))

    def _substituted(self, values: Mapping[int, Element]) -> "BasisSolver":
        system = self._system
        left = tuple(x for i, x in enumerate(system.variables) if i not in values)
        polynomials = tuple(filter(None, substituted(self._generators, values, system.field)))
        weights = system.weights_without(values)
        smaller = replace(system, variables=left, polynomials=polynomials, weights=weights)
        return BasisSolver(self._ring, smaller, self._options)

    def _partial_points(self) -> Iterator[dict[int, Element]]:
        """Values of some variables, by their numbers. Every point extends just one of these."""
        quotient, ring = self.quotient, self._ring
        if quotient.size == 0:
            return
        settled = {
            g.leading_monomial.index(1): ring.field.negate(sum(g.coefficients[1:]))
            for g in quotient.basis
            if sum(map(sum, g.monomials)) == 1
        }
        if settled:
            yield settled
            return
        for root in roots(ring, quotient.eliminant.polynomial):
            point = quotient.eliminant.point_above(ring, root)
            yield dict(enumerate(point)) if point else {len(self._system.variables) - 1: root}
