from collections.abc import Sequence

from gbaudit._api.running import run_audit
from gbaudit.algebra.system import Order, System, Variant
from gbaudit.audit.basis import BasisResult, audit_basis
from gbaudit.engine.budget import Budget, Limits
from gbaudit.engine.certainty import Rigor


def basis(
    system: System,
    *,
    of: Variant = "affine",
    order: Order = "drl",
    probable: bool = False,
    seed: int | None = None,
    weights: str | Sequence[int] | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> BasisResult:
    """The reduced basis of F ("affine"), F^h ("hom") or F^top ("top").

    The `order` "lex" needs finitely many solutions. `weights` then bear only on the time.
    Exact, unless `probable`. That and `seed` are as for `bounds`.
    """
    rigor = Rigor(probable=probable, seed=seed)
    return run_audit(
        audit_basis,
        system,
        weights,
        Budget(limits, threads),
        rigor,
        of=of,
        order=order,
    )
