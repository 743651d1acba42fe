from collections.abc import Sequence

from gbaudit._api.running import run_audit
from gbaudit.algebra.system import System
from gbaudit.audit.solve import Method, SolveResult, audit_solve
from gbaudit.engine.budget import Budget, Limits
from gbaudit.engine.certainty import Rigor


def solve(
    system: System,
    *,
    method: Method = "basis",
    eliminant: bool = False,
    timings: bool = False,
    probable: bool = False,
    seed: int | None = None,
    weights: str | Sequence[int] | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> SolveResult:
    """Every zero in the system's own finite field, and whether it is in shape position.

    The `method` "resultant" needs a triangular system, and computes no basis. `eliminant` adds the
    polynomial in one variable to the result, and `timings` adds its `phases`.
    Exact, unless `probable`; that and `seed` are as for `bounds`. Either way, each point has been
    checked on the system.
    `weights` choose the order of the basis, which can make it far cheaper.
    """
    rigor = Rigor(probable=probable, seed=seed)
    budget = Budget(limits, threads)
    return run_audit(
        audit_solve,
        system,
        weights,
        budget,
        rigor,
        method=method,
        eliminant=eliminant,
        timings=timings,
    )
