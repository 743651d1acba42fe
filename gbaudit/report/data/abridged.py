"""Results that a limit has left with less: without what takes long to print, or with nothing."""

from dataclasses import replace
from typing import Any

from gbaudit.audit.definitions.plain_data import blank
from gbaudit.audit.definitions.result import Result
from gbaudit.engine.budget import StopReason

_OPTIONAL = ("basis", "points", "eliminant", "elements", "pair_list", "explanation")


def without_bulk(result: Any, reason: StopReason) -> Any:
    """It counts as stopped for that reason, and keeps the sizes and counts of what it loses.

    None if it has nothing to lose.
    """
    changes: dict[str, Any] = {key: None for key in _OPTIONAL if getattr(result, key, None)}
    if getattr(result, "extrapolated", None):
        changes |= {"extrapolated": (), "extrapolation_stopped": reason}
    return replace(result, stopped=reason, **changes) if changes else None


def is_blank(result: Any) -> bool:
    """Whether it is a result about one system that was stopped with nothing to show."""
    if not isinstance(result, Result) or not result.stopped:
        return False
    return bool(result == blank(type(result), system=result.system, stopped=result.stopped))
