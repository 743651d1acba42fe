"""What code below the engine, which has no budget, asks of the guard that it runs in, if any.

A guard's timer stops Python by itself. These two are for the steps that it would be too late for.
"""

import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from gbaudit.engine.limits.guard import Guard

T = TypeVar("T")


class _Entered(threading.local):
    """This thread's guards, the innermost last."""

    def __init__(self) -> None:
        self.guards: list[Guard] = []


entered = _Entered()


def make_room(wanted_bytes: int) -> None:
    """Before one large allocation. Stops the work if that would pass the cap on memory."""
    if entered.guards:
        entered.guards[-1].make_room(wanted_bytes)


def stoppable(call: Callable[[], T], *, is_long: bool) -> T:
    """The value of one call into FLINT. If it may be long, it runs as `Budget.apart` says."""
    return entered.guards[-1].call_apart(call) if is_long and entered.guards else call()
