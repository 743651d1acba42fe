"""The refusal of a polynomial in one variable that the machine could not hold."""

import os

from gbaudit._counts import quantity
from gbaudit.algebra.system import System
from gbaudit.engine.limits.memory import available_bytes
from gbaudit.errors import InputError

# Each method holds at least so many bytes for each solution, and so many more for each bit of q.
_BYTES, _BYTES_PER_BIT = 200, 8


def check_room(
    system: System, size: int, subject: str, more_bytes: int = 0, advice: str | None = None
) -> None:
    """Raises InputError. `subject` says what has that size, and each unit takes `more_bytes`."""
    bits = (system.field.order or 0).bit_length()
    needed = size * (_BYTES + _BYTES_PER_BIT * bits + more_bytes)
    room = min(available_bytes(), os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    if needed > room:
        raise InputError(
            f"{subject.format(quantity(size, 10**30))}, which needs {quantity(needed >> 20)} MB of"
            f" memory or more, and {int(room) >> 20:,} are free:"
            f" {advice or 'fix some variables with --set'}",
            system.source,
        )
