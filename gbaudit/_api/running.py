"""Runs one audit for a caller."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Concatenate, ParamSpec, TypeVar, get_type_hints

from gbaudit.algebra.system import System
from gbaudit.audit.definitions.plain_data import blank
from gbaudit.engine.budget import REPORT_GRACE, Budget, Stopped
from gbaudit.errors import Interrupted

_Options = ParamSpec("_Options")
_Result = TypeVar("_Result")


def run_audit(
    audit: Callable[Concatenate[System, Budget, _Options], _Result],
    system: System,
    weights: str | Sequence[int] | None,
    budget: Budget,
    /,
    *arguments: _Options.args,
    **options: _Options.kwargs,
) -> _Result:
    """An audit guards its runs. This guards the rest: the search for weights, and the series."""
    result: _Result
    if system.order != "drl":  # A report prints terms in the order that the audit uses.
        system = replace(system, order="drl")
    try:
        with budget.guard(REPORT_GRACE):
            system = system.with_weights(weights)
            result = audit(system, budget, *arguments, **options)
    except Stopped as stop:
        result = blank(get_type_hints(audit)["return"], system=system, stopped=stop.reason)
    # The result may name a limit that came before Ctrl-C.
    if budget.interrupted:
        raise Interrupted(result)
    return result
