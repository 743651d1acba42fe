"""Numbers, truths and limits as the reports spell them."""

from collections.abc import Mapping, Sequence
from math import inf, log2
from typing import Any

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.report.document import Span

STOP_REASONS = {
    "timeout": "Stopped at the time limit",
    "max_degree": "Stopped at the limit on degrees",
    "max_memory": "Stopped at the limit on memory",
    "out_of_memory": "Stopped, out of memory",
    "interrupted": "Interrupted",
    "refused": "The system was refused",
}
MISSING = "-"
_EXACT_BITS = 80
_MOST_LISTED = 24


def number(value: Degree | None) -> str:
    if value is None:
        return MISSING
    if isinstance(value, float):
        return {inf: "∞", -inf: "-∞"}.get(value) or f"{value:g}"
    return str(value) if value.bit_length() <= _EXACT_BITS else f"2^{log2(abs(value)):.1f}"


def listed(items: Sequence[str]) -> str:
    """A long list by its ends."""
    if len(items) > _MOST_LISTED:
        return f"{', '.join(items[:6])}, ..., {items[-1]} (--json has all {len(items)})"
    return ", ".join(items)


def count(value: int, noun: str) -> str:
    return f"{value:,} {noun}{'' if value == 1 else 's'}"


def bits(value: float | None) -> str:
    return MISSING if value is None else f"{value:.1f}"


def known(result: Any, key: str, value: Degree | None) -> str:
    """The value, or what a stopped result knows of it."""
    at_least: Mapping[str, Degree] = result.at_least
    if value is not None or key not in at_least:
        return number(value)
    if at_least[key] <= 0:
        return "?"
    if key in result.at_most:
        return f"{number(at_least[key])}..{number(result.at_most[key])}"
    return f"≥ {number(at_least[key])}"


def stated(result: Any, key: str, value: Degree | None) -> str:
    """As in `d_reg = 3` or `d_reg ≥ 3`."""
    text = known(result, key, value)
    if text in ("?", MISSING):
        return f"{key} is not established"
    return f"{key} {text}" if text.startswith("≥") else f"{key} = {text}"


def yes_no(truth: bool | None, unknown: str = "?") -> Span:
    if truth is None:
        return Span(unknown, "dim")
    return Span("yes", "good") if truth else Span("no", "warn")
