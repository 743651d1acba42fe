"""What is the reduced Gröbner basis of F, of F^h or of F^top?"""

from dataclasses import dataclass, replace

from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System, Variant
from gbaudit.audit.definitions.result import Result
from gbaudit.engine.affine_basis import affine_basis
from gbaudit.engine.budget import Budget, Stopped
from gbaudit.engine.certainty import DEFAULT_RIGOR, Rigor
from gbaudit.engine.degree_run import HomogeneousRun


@dataclass(frozen=True, kw_only=True)
class BasisResult(Result):
    """`basis` holds monic polynomials, by increasing leading monomial."""

    of: Variant
    basis: System | None = None
    size: int | None = None
    max_degree: int | None = None


def audit_basis(
    system: System, budget: Budget, rigor: Rigor = DEFAULT_RIGOR, *, of: Variant = "affine"
) -> BasisResult:
    variant = system.variant(of)
    result = BasisResult(system=system, of=of, **vars(rigor.grant(budget)))
    task = {"affine": "F", "hom": "F^h", "top": "F^top"}[of]
    try:
        with budget.guard():
            if not system.field.characteristic:
                result = replace(result, error_bound=None)
                polynomials, primes = _over_rationals(variant, budget, task, result.seed)
                result = replace(result, primes=primes)
            elif of == "affine":
                polynomials = affine_basis(system, budget).polynomials
            else:
                polynomials = HomogeneousRun(variant, budget, task).reduced_basis()
    except Stopped as stop:
        return replace(result, stopped=stop.reason)
    basis = replace(variant, polynomials=polynomials, notes=())
    return replace(result, basis=basis, size=len(polynomials), max_degree=max(basis.degrees))


def _over_rationals(
    system: System, budget: Budget, task: str, seed: int | None
) -> tuple[tuple[Polynomial, ...], tuple[int, ...]]:
    """Only a probable basis has a seed, and names its primes."""
    from gbaudit.engine.rationals.lifting import Prover, probable_basis

    if seed is not None:
        return probable_basis(system, budget, seed)
    if task == "F":
        return Prover(budget).affine_basis(system), ()
    return Prover(budget).homogeneous_basis(system, task), ()
