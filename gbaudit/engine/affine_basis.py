"""The reduced basis of F, for a caller that needs no degree of the run behind it.

Where checking that rows reduce to zero is most of the work, the run postpones it. Its elements lie
in the ideal in any case. Their zeros may then prove them a basis, and else the checks are done.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine.budget import Budget
from gbaudit.engine.degree_run import AffineRun
from gbaudit.engine.leading_ideals import LeadingIdeals

if TYPE_CHECKING:
    from gbaudit.engine.solving.eliminant import Eliminant

# Below least + per_cube * (open columns)^3 multiplications, a check is the cheapest proof.
_DEAR_CHECK = 2e9, 0.15
# Out of shape position the zeros prove nothing, so they may cost only this share of the checks.
_RISKED_SHARE = 0.5


class AffineBasis(NamedTuple):
    """It comes with its eliminant, if a proof has asked for that."""

    polynomials: tuple[Polynomial, ...]
    eliminant: Eliminant | None = None


def affine_basis(system: System, budget: Budget) -> AffineBasis:
    """Raises Stopped at a limit."""
    run = LeadingIdeals(system, budget).affine_basis_run()
    if not isinstance(run, AffineRun):
        return AffineBasis(run.reduced_basis(at_one=True))
    postponed = run.complete_postponing(*_DEAR_CHECK) if system.field.characteristic else 0
    if not postponed:
        return AffineBasis(run.reduced_basis())

    from gbaudit.engine.solving.certificate import Certificate

    leads, candidate = run.leads, None
    certificate = Certificate(system, leads, budget)
    if certificate.work < _RISKED_SHARE * postponed:
        polynomials = run.reduced_basis()
        eliminant = certificate.eliminant_of(polynomials)
        candidate = AffineBasis(polynomials, eliminant)
        if certificate.holds(eliminant):
            return candidate
    run.complete_checks()
    # A run that a limit has stopped raises when it is asked for its basis.
    if candidate and run.finished and run.leads == leads:
        return candidate
    return AffineBasis(run.reduced_basis())
