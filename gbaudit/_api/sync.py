from collections.abc import Sequence
from fractions import Fraction

from gbaudit._api.running import run_audit
from gbaudit.algebra.system import System
from gbaudit.audit.sync import SyncResult, audit_sync
from gbaudit.engine.budget import Budget, Limits


def sync(
    system: System,
    *,
    at: int | Fraction | None = None,
    seed: int | None = None,
    weights: str | Sequence[int] | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> SyncResult:
    """Compares separate runs on F^top, F^h and F up to the first fall. Always exact.

    `at` adds the run at y = `at`; in GF(p^k), the digits of an int in base p are its coefficients.
    With a `seed`, pairs and reducers are chosen at random among the admissible ones.
    """
    return run_audit(audit_sync, system, weights, Budget(limits, threads), at=at, seed=seed)
