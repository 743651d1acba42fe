"""Counts that may be huge: as text, and in bits."""

from math import log2


def quantity(count: int, limit: int = 10**12) -> str:
    """In full below the limit, and from there on as a power of 2."""
    return f"{count:,}" if count < limit else f"2^{log2(count):.1f}"


def work_bits(multiplications: int) -> float:
    """0 for none, as for one."""
    return round(log2(max(multiplications, 1)), 2)
