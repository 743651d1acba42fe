"""What is the reduced Gröbner basis of F, of F^h or of F^top?"""

from dataclasses import dataclass, replace

from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System, Variant
from gbaudit.audit.definitions.result import Result
from gbaudit.engine.basis import BasisComputation
from gbaudit.engine.budget import Budget, Stopped
from gbaudit.engine.certainty import DEFAULT_RIGOR, Rigor
from gbaudit.engine.degree_run import HomogeneousRun
from gbaudit.engine.options import Options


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
    variant, (options, evidence) = system.variant(of), rigor.granted()
    result = BasisResult(system=system, of=of, **vars(evidence))
    try:
        with budget.guard():
            if system.field.characteristic:
                polynomials = _over_finite_field(variant, of, budget, options)
            else:
                result = replace(result, error_bound=None)
                polynomials, primes = _over_rationals(variant, of, budget, options)
                result = replace(result, primes=primes)
    except Stopped as stop:
        return replace(result, stopped=stop.reason)
    basis = replace(variant, polynomials=polynomials, notes=())
    return replace(result, basis=basis, size=len(polynomials), max_degree=max(basis.degrees))


def _over_finite_field(
    system: System, of: Variant, budget: Budget, options: Options
) -> tuple[Polynomial, ...]:
    if of == "affine":
        return BasisComputation(system, budget, options).reduced_basis()
    return HomogeneousRun(system, budget, options, f"F^{of}").reduced_basis()


def _over_rationals(
    system: System, of: Variant, budget: Budget, options: Options
) -> tuple[tuple[Polynomial, ...], tuple[int, ...]]:
    """Only a probable basis has a seed, and names its primes."""
    from gbaudit.engine.rationals.lifting import Prover, probable_basis

    if options.seed is not None:
        return probable_basis(system, budget, options.seed)
    if of == "affine":
        return Prover(budget).affine_basis(system), ()
    return Prover(budget).homogeneous_basis(system, f"F^{of}"), ()
