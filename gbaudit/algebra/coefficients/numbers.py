"""The numbers of any library as Python's own. Each function raises TypeError for anything else.

Sage's and NumPy's integers look like ints, but divide, overflow and round in their own ways.
"""

import operator
from fractions import Fraction
from typing import Any


def as_integer(value: Any) -> int:
    if isinstance(value, bool):
        raise TypeError(value)
    return int(operator.index(value))


def as_rational(value: Any) -> Fraction:
    """In Sage the numerator and the denominator are methods."""
    parts = (getattr(value, name, None) for name in ("numerator", "denominator"))
    if isinstance(value, bool):
        raise TypeError(value)
    return Fraction(*(as_integer(part() if callable(part) else part) for part in parts))


def as_real(value: Any) -> float:
    if isinstance(value, str | bytes | bytearray | bool):
        raise TypeError(value)
    try:
        return float(value)
    except TypeError:
        return float(as_rational(value))
