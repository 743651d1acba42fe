"""The reduced basis of F, for a caller that needs no degree of the run behind it.

Where checking that rows reduce to zero is most of the work, the run defers those checks. Its
elements lie in the ideal in any case. A rational parametrization of their zeros may then verify
that they are a basis; otherwise the checks are done after all.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from math import inf
from typing import TYPE_CHECKING

from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine.budget import Budget
from gbaudit.engine.degree_run import AffineRun, DegreeRun, HomogeneousRun
from gbaudit.engine.leading_ideals import first_fall
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.options import DEFAULT_OPTIONS, Options
from gbaudit.engine.step import Step

if TYPE_CHECKING:
    from gbaudit.engine.solving.eliminant import Eliminant
    from gbaudit.engine.univariate.meter import Meter

# Out of shape position a parametrization fails, so it may cost only this share of the checks.
_RISKED_SHARE = 0.5


class Status(Enum):
    PARTIAL = auto()  # Pairs wait.
    CANDIDATE = auto()  # Only deferred checks wait: the elements may be a basis.
    CHECKED = auto()  # A basis, by Buchberger's criterion.
    VERIFIED = auto()  # A basis, by a rational parametrization.


class BasisComputation:
    """Every method completes it first, or raises Stopped at a limit.

    `eliminant` is that of the basis, if the verification has asked for it. That work goes on
    the `meter`.
    """

    def __init__(
        self,
        system: System,
        budget: Budget,
        options: Options = DEFAULT_OPTIONS,
        meter: Meter | None = None,
    ) -> None:
        self.system, self._meter = system, meter
        self.status = Status.PARTIAL
        self.eliminant: Eliminant | None = None
        self._budget, self._options = budget, options
        self._hom = HomogeneousRun(system.homogenized(), budget, options, "F^h")
        self._hom.policy = replace(self._hom.policy, may_cut=not options.whole_steps)
        self._affine: AffineRun | None = None
        self._polynomials: tuple[Polynomial, ...] | None = None

    @property
    def steps(self) -> list[Step]:
        """Those so far, on F^h and then on F."""
        return self._hom.steps + (self._affine.steps if self._affine else [])

    @property
    def multiplications(self) -> int:
        """Those of the steps and of the interreduction so far."""
        return (
            sum(step.multiplications for step in self.steps)
            + self._run.interreduction_multiplications
        )

    @property
    def leads(self) -> MonomialIdeal:
        """The leading ideal of the elements so far."""
        return self._affine.leads if self._affine else self._hom.leads.at_one

    def complete(self) -> None:
        if self.status is Status.PARTIAL:
            self._search()
        if self.status is Status.CANDIDATE and self._affine:
            self._settle(self._affine)

    def reduced_basis(self) -> tuple[Polynomial, ...]:
        """By increasing leading monomial."""
        self.complete()
        if self._polynomials is None:
            self._polynomials = self._run.basis_so_far(at_one=not self._affine)
        return self._polynomials

    def tails(
        self, monomials: Sequence[Monomial]
    ) -> tuple[list[Monomial], list[int], bytes, bytes]:
        """As for `DegreeCore.tails`."""
        self.complete()
        if self._affine:
            return self._affine.tails(monomials)
        columns, ends, places, values = self._hom.tails([(*m, 0) for m in monomials])
        return [m[:-1] for m in columns], ends, places, values

    @property
    def _run(self) -> DegreeRun:
        """If nothing falls, the basis of F^h at y = 1 is that of F."""
        return self._affine or self._hom

    def _search(self) -> None:
        hom, system = self._hom, self.system
        while hom.active and first_fall(hom.leads) == inf:
            hom.advance()
        if first_fall(hom.leads) == inf:
            hom.raise_if_stopped()
            self.status = Status.CHECKED
            return
        # The last few elements of a regular F^h have proved ranks, which an affine run would lack.
        if len(system.polynomials) <= len(system.variables):
            hom.advance_while_tapering()
        run = self._affine = AffineRun(system, hom, hom.steps[-1].degree, is_basis=hom.finished)
        run.advance()
        hom.release()
        self._deferred_work = run.complete_deferring()
        self.status = Status.CANDIDATE if self._deferred_work else Status.CHECKED

    def _settle(self, run: AffineRun) -> None:
        """Verifies the candidate if that promises to be cheaper, and else does its checks."""
        from gbaudit.engine.solving.certificate import Certificate
        from gbaudit.engine.univariate.meter import Meter

        leads, polynomials, eliminant = run.leads, None, None
        certificate = Certificate(self.system, leads, self._meter or Meter(self._budget))
        if certificate.work < _RISKED_SHARE * self._deferred_work:
            polynomials = run.basis_so_far()
            eliminant = certificate.eliminant_of(polynomials)
        if eliminant and certificate.holds(eliminant):
            self.status = Status.VERIFIED
        else:
            run.complete_checks()
            run.raise_if_stopped()
            self.status = Status.CHECKED
        if run.leads == leads:
            self._polynomials, self.eliminant = polynomials, eliminant
