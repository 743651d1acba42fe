"""What callers give, as the audits take it."""

from collections.abc import Sequence

from gbaudit.algebra.coefficients.fields import Field, integer_text
from gbaudit.errors import InputError
from gbaudit.formats.rings.fields import parse_field


def as_field(field: Field | str | int) -> Field:
    if isinstance(field, Field):
        return field
    return parse_field(field if isinstance(field, str) else integer_text(field))


def as_degrees(degrees: str | Sequence[int] | None, m: int | str | None) -> str | Sequence[int]:
    """`m` stands for so many quadrics."""
    if degrees is not None and m is None:
        return degrees
    if degrees is not None or m is None:
        raise InputError("give the equations by one of m and degrees")
    if "," in str(m):
        raise InputError(f"m: expected one count, such as 20, 2n or n+1, not {m!r}")
    return f"2x{m}"
