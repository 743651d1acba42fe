"""Stops work at its budget's limits, whether or not the work checks them.

The engine calls `Budget.check` where it can stop with most to show. Everything else is stopped by a
timer, whose handler raises wherever Python is, as Ctrl-C does. Python runs handlers in the main
thread only, and not during a call into FLINT: `child.py` is for those.
"""

from __future__ import annotations

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from types import FrameType
from typing import TYPE_CHECKING, Literal, TypeVar

from gbaudit._guarded import entered
from gbaudit.engine.limits.memory import available_bytes, resident_bytes
from gbaudit.errors import GbauditError, InputError

if TYPE_CHECKING:
    from gbaudit.engine.budget import Budget

T = TypeVar("T")
StopReason = Literal[
    "timeout", "max_degree", "max_memory", "out_of_memory", "interrupted", "refused"
]

TICK_SECONDS = 0.01
# What is kept of the memory at hand, so that a report can be made.
REPORT_BYTES = 32 << 20
# Work that takes no more than this may end, however full the memory is.
_SMALL_BYTES = REPORT_BYTES // 2
# Work that checks its budget stops at the cap. The timer lets it get there first.
_CAP_MARGIN = 1.1
# A report on a long run takes longer, and has more to lose.
_GRACE_PER_SECOND = 0.01
# Sage and test runners use the wall clock's signal. Only profilers use the processor's.
_WALL_TIMER = signal.SIGALRM, signal.ITIMER_REAL
_PROCESSOR_TIMER = signal.SIGPROF, signal.ITIMER_PROF


class Stopped(GbauditError):
    """A computation met a limit, or was interrupted, before it finished."""

    def __init__(self, reason: StopReason) -> None:
        super().__init__(reason)
        self.reason = reason


class _Overrun(BaseException):
    """On its way from the timer to the guard. No handler of errors may take it for its own."""


class Guard:
    """Within it, every limit, Ctrl-C and a failed allocation become Stopped.

    After a timeout or Ctrl-C the work has `grace` seconds to end by itself. They are processor
    time, so that a busy machine loses no report, unless the work `waits` for its input.
    """

    def __init__(self, budget: Budget, grace: float, waits: bool) -> None:
        self._budget, self._grace, self._waits = budget, grace, waits
        self._clock = time.monotonic if waits else time.thread_time
        self._looked = self._clock()
        self._late = 0.0
        self._first_bytes: int | None = None
        self._timer: int | None = None
        self._imports = 0

    def __enter__(self) -> None:
        if not entered.guards and threading.current_thread() is threading.main_thread():
            self._imports = _imports_under_way(sys._getframe())
            self._timer = _start_timer(self._waits)
        entered.guards.append(self)

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        guards = entered.guards
        if isinstance(error, KeyboardInterrupt):  # It stops all later work too.
            for guard in guards:
                guard._budget.interrupted = True
        if self in guards:
            del guards[guards.index(self) :]
        if guards:  # What this one spent, or took before it was stopped, is not the outer one's.
            guards[-1]._looked = guards[-1]._clock()
            if error:
                guards[-1]._first_bytes = None
        if self._timer is not None:
            signal.setitimer(self._timer, 0)
        match error:
            case _Overrun():
                raise Stopped(*error.args) from None
            case KeyboardInterrupt():
                raise Stopped("interrupted") from None
            case MemoryError():
                raise Stopped("out_of_memory") from None
            case OverflowError(args=[str(cause)]) if "2^30" in cause:  # The compiled engine's.
                raise InputError("the computation passed the limit of 2^30 on degrees") from None

    def make_room(self, wanted_bytes: int) -> None:
        cap = self._budget.limits.max_memory
        if (
            cap is not None
            and wanted_bytes >= _SMALL_BYTES
            and resident_bytes() + wanted_bytes > cap
        ):
            raise _Overrun("max_memory")

    def call_apart(self, call: Callable[[], T]) -> T:
        try:
            [value] = self._budget.apart(call() for _ in range(1))
        except Stopped as stop:
            raise _Overrun(stop.reason) from None
        return value

    def _overrun(self, is_importing: bool) -> StopReason | None:
        """An import is neither counted nor cut, as half a package cannot be loaded again."""
        budget, before, self._looked = self._budget, self._looked, self._clock()
        if is_importing:
            return None
        if budget.interrupted or budget.seconds_left == 0:
            self._late += self._looked - before
            if self._late > max(self._grace, _GRACE_PER_SECOND * budget.seconds_used):
                return "interrupted" if budget.interrupted else "timeout"
        resident, cap = resident_bytes(), budget.limits.max_memory
        self._first_bytes = self._first_bytes or resident
        if resident < self._first_bytes + _SMALL_BYTES:
            return None
        if cap is not None and resident > _CAP_MARGIN * cap:
            return "max_memory"
        return "out_of_memory" if available_bytes() < _SMALL_BYTES else None


def _start_timer(waits: bool) -> int | None:
    """One that the program does not use. The handler stays, as a last signal may be under way."""
    for number, timer in [_WALL_TIMER] * waits + [_PROCESSOR_TIMER]:
        if signal.getsignal(number) in (signal.SIG_DFL, _tick) and not signal.getitimer(timer)[0]:
            signal.signal(number, _tick)
            signal.setitimer(timer, TICK_SECONDS, TICK_SECONDS)
            return timer
    return None


def _tick(number: int, frame: FrameType | None) -> None:
    guards = entered.guards
    # Raised as a guard is entered or left, the exception would pass it by.
    if not guards or any(outer.f_globals is globals() for outer in _stack(frame)):
        return
    if reason := guards[-1]._overrun(_imports_under_way(frame) > guards[0]._imports):
        guards[-1]._late, guards[-1]._first_bytes = 0, None  # For the `finally` blocks on the way.
        raise _Overrun(reason)


def _imports_under_way(frame: FrameType | None) -> int:
    return sum(outer.f_code.co_name == "_find_and_load" for outer in _stack(frame))


def _stack(frame: FrameType | None) -> Iterator[FrameType]:
    while frame:
        yield frame
        frame = frame.f_back
