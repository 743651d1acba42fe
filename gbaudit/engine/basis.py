"""The reduced basis of F, for a caller that needs no degree of the run behind it.

Where checking that rows reduce to zero is most of the work, the run defers those checks. Its
elements lie in the ideal in any case. A rational parametrization of their zeros may then verify
that they are a basis; otherwise the checks are done after all.
"""

from __future__ import annotations

from enum import Enum, auto
from math import inf
from typing import TYPE_CHECKING

from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine.budget import Budget
from gbaudit.engine.degree_run import AffineRun, DegreeRun, HomogeneousRun
from gbaudit.engine.leading_ideals import first_fall
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.options import DEFAULT_OPTIONS, Options
from gbaudit.engine.step import Step

if TYPE_CHECKING:
    from gbaudit.engine.solving.quotient import Quotient
    from gbaudit.engine.univariate.ring import Ring

# Out of shape position a parametrization fails, so it may cost only this share of the checks.
_RISKED_SHARE = 0.5
# Loading its modules takes as long as so many multiplications of words.
_START_WORK = 4e8


class Status(Enum):
    PARTIAL = auto()  # Pairs wait, or a limit has stopped the run.
    CANDIDATE = auto()  # Only deferred checks wait: the elements may be a basis.
    CHECKED = auto()  # A basis, by Buchberger's criterion.
    VERIFIED = auto()  # A basis, by a rational parametrization.


class BasisComputation:
    """A run on F^h up to its first fall, and from there one on F.

    `candidate` is the quotient by the basis, if a verification has worked in it. It computes
    in the `ring`, if one is given.
    """

    def __init__(
        self,
        system: System,
        budget: Budget,
        options: Options = DEFAULT_OPTIONS,
        ring: Ring | None = None,
    ) -> None:
        self._system, self._budget, self._ring = system, budget, ring
        self._hom = HomogeneousRun(system.homogenized(), budget, options, "F^h", may_cut=True)
        self._affine: AffineRun | None = None
        self._is_verified = False
        self.candidate: Quotient | None = None

    @property
    def status(self) -> Status:
        if self._run.finished:
            return Status.CHECKED
        if self._run.active or self._run.stopped:
            return Status.PARTIAL
        return Status.VERIFIED if self._is_verified else Status.CANDIDATE

    @property
    def steps(self) -> list[Step]:
        """The steps so far, on F^h and then on F."""
        return self._hom.steps + (self._affine.steps if self._affine else [])

    @property
    def leads(self) -> MonomialIdeal:
        """The leading ideal of the elements so far."""
        return self._affine.leads if self._affine else self._hom.leads.at_one

    def complete(self) -> DegreeRun:
        """Returns the run that now has a basis. Raises Stopped at a limit."""
        if self._affine is None:
            self._start_affine()
        self._run.complete()
        if self.status is Status.CANDIDATE and self._affine:
            self._settle(self._affine)
        self._run.raise_if_stopped()
        return self._run

    def reduced_basis(self) -> tuple[Polynomial, ...]:
        """By increasing leading monomial. Completes the run."""
        run = self.complete()
        return self.candidate.basis if self.candidate else run.basis_so_far(at_one=not self._affine)

    @property
    def _run(self) -> DegreeRun:
        """If nothing falls, the basis of F^h at y = 1 is that of F."""
        return self._affine or self._hom

    def _start_affine(self) -> None:
        """Takes F^h to a fall, if it has one, and hands its elements over to the run on F."""
        hom, system = self._hom, self._system
        while hom.active and first_fall(hom.leads) == inf:
            hom.advance()
        if first_fall(hom.leads) < inf:
            # The last few degrees of a regular F^h have rank bounds, which an affine run lacks.
            if len(system.polynomials) <= len(system.variables):
                hom.advance_while_tapering()
            self._affine = AffineRun(system, hom, hom.steps[-1].degree, basis_only=True)
            self._affine.advance()
            hom.release()

    def _settle(self, run: AffineRun) -> None:
        """Verifies the candidate if that promises to be cheaper, and else does its checks."""
        leads, affordable = run.leads, _RISKED_SHARE * run.deferred_work - _START_WORK
        candidate = self._try_to_verify(run, affordable) if affordable > 0 else None
        if not self._is_verified:
            run.resume_deferred()
            run.complete()
        if run.leads == leads:
            self.candidate = candidate

    def _try_to_verify(self, run: AffineRun, most_work: float) -> Quotient | None:
        from gbaudit.engine.solving.certificate import is_verified, verification_work
        from gbaudit.engine.solving.quotient import Quotient
        from gbaudit.engine.univariate.meter import Meter
        from gbaudit.engine.univariate.ring import polynomial_ring

        ring = self._ring or polynomial_ring(self._system.field, Meter(self._budget))
        if verification_work(Quotient(ring, self._system, run.leads)) >= most_work:
            return None
        candidate = Quotient(ring, self._system, run.leads, run.basis_so_far())
        self._is_verified = is_verified(candidate)
        return candidate
