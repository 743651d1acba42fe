"""What is the reduced Gröbner basis of F, of F^h or of F^top?"""

from dataclasses import dataclass, replace

from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import Order, System, Variant
from gbaudit.audit.definitions.result import Result, added
from gbaudit.engine.basis import BasisComputation
from gbaudit.engine.budget import Budget, Stopped
from gbaudit.engine.certainty import DEFAULT_RIGOR, Rigor
from gbaudit.engine.degree_run import HomogeneousRun
from gbaudit.engine.options import Options


@dataclass(frozen=True, kw_only=True)
class BasisResult(Result):
    """`basis` holds monic polynomials, by increasing leading monomial in that `order`."""

    of: Variant
    basis: System | None = None
    size: int | None = None
    max_degree: int | None = None
    order: Order = added(release=3, default="drl")


def audit_basis(
    system: System,
    budget: Budget,
    rigor: Rigor = DEFAULT_RIGOR,
    *,
    of: Variant = "affine",
    order: Order = "drl",
) -> BasisResult:
    variant, (options, evidence) = system.variant(of), rigor.granted()
    result = BasisResult(system=system, of=of, order=order, **vars(evidence))
    try:
        with budget.guard():
            polynomials = None
            if not system.field.characteristic:
                result = replace(result, error_bound=None)
                polynomials, primes = _over_rationals(variant, of, budget, options)
                result = replace(result, primes=primes)
            if order == "lex":
                from gbaudit.engine.solving.lex import lex_basis

                polynomials = lex_basis(variant, budget, options, polynomials)
            elif polynomials is None:
                polynomials = _over_finite_field(variant, of, budget, options)
    except Stopped as stop:
        return replace(result, stopped=stop.reason)
    weights = None if order == "lex" else variant.weights
    basis = replace(variant, polynomials=polynomials, notes=(), weights=weights, order=order)
    return replace(result, basis=basis, size=len(polynomials), max_degree=max(basis.degrees))


def _over_finite_field(
    system: System, of: Variant, budget: Budget, options: Options
) -> tuple[Polynomial, ...]:
    if of == "affine":
        return BasisComputation(system, budget, options).reduced_basis()
    run = HomogeneousRun(system, budget, options, f"F^{of}")
    run.complete()
    return run.basis_so_far()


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
