from collections.abc import Sequence
from typing import Any, Literal, overload

from gbaudit._api.running import run_audit
from gbaudit.algebra.system import System, Variant
from gbaudit.audit.f4 import F4Result, audit_f4
from gbaudit.audit.runs.traced_run import Criteria, Strategy
from gbaudit.audit.trace import TraceResult, audit_trace
from gbaudit.engine.budget import Budget, Limits
from gbaudit.engine.certainty import Rigor
from gbaudit.errors import InputError


@overload
def trace(system: System, *, f4: Literal[True], **options: Any) -> F4Result: ...
@overload
def trace(system: System, *, f4: Literal[False] = False, **options: Any) -> TraceResult: ...
def trace(  # type: ignore[misc]
    system: System,
    *,
    of: Variant = "affine",
    f4: bool = False,
    sugar: bool = False,
    threshold: int | None = None,
    interreduce: bool = False,
    double_sugar: bool = False,
    criteria: Criteria = "product",
    elements: bool = False,
    pairs: bool = False,
    explain: int | None = None,
    exact: bool = False,
    probable: bool = False,
    seed: int | None = None,
    weights: str | Sequence[int] | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> TraceResult | F4Result:
    """Buchberger's algorithm, pair by pair. Always exact.

    `threshold`, `interreduce` and `double_sugar` imply `sugar`. `elements`, `pairs` and `explain`
    fill the result's `elements`, `pair_list` and `explanation`.

    With `f4` it gives the log of the run behind sd_mut instead, a matrix to a step. That takes
    none of those options, and `exact`, `probable` and `seed` are as for `bounds`.
    """
    strategy = Strategy(
        sugar=sugar,
        threshold=threshold,
        interreduce=interreduce,
        double_sugar=double_sugar,
        criteria=criteria,
    )
    budget = Budget(limits, threads)
    if f4:
        if strategy != Strategy() or elements or pairs or explain is not None:
            raise InputError("--f4 reduces pairs together: it takes no option for single pairs")
        rigor = Rigor(exact=exact, probable=probable, seed=seed)
        return run_audit(audit_f4, system, weights, budget, rigor, of=of)
    if probable:
        raise InputError("--probable needs --f4: a trace of single pairs is always exact")
    return run_audit(
        audit_trace,
        system,
        weights,
        budget,
        strategy,
        of=of,
        elements=elements,
        pairs=pairs,
        explain=explain,
    )
