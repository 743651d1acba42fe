"""The time, memory and work of each phase of a computation."""

import resource
import sys
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from gbaudit._counts import work_bits
from gbaudit.engine import _native
from gbaudit.engine.budget import Budget, Progress

_REPORT_SECONDS = 0.04


@dataclass(frozen=True)
class Phase:
    """`peak_memory` is the most bytes that the process had held by its end.

    `work_bits` is log2 of its multiplications in the field, or 0 if it had none. A product of
    polynomials with n coefficients counts as n*log2(n), or as long multiplication if that is less.
    """

    name: str
    seconds: float
    peak_memory: int
    work_bits: float


class Meter:
    """Compiled work that is given `control` counts itself, and obeys the limits."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        meter = weakref.proxy(self)  # Python cannot collect a cycle that passes through a Control.
        self.control = _native.Control(lambda _, __, wanted: meter._poll(wanted), budget.threads)
        self._task, self._report_due, self._counted = "", 0.0, 0
        self._spent: dict[str, tuple[float, int, int]] = {}
        self._open: list[str] = []
        self._since = time.monotonic(), 0

    @property
    def phases(self) -> tuple[Phase, ...]:
        return tuple(
            Phase(name, round(seconds, 3), peak, work_bits(work))
            for name, (seconds, peak, work) in self._spent.items()
        )

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """What is done within, but not in a phase of its own, adds to the phase of that name."""
        self._settle()
        self._open.append(name)
        self.doing(name)
        try:
            yield
        finally:
            self._settle()
            self._open.pop()

    def doing(self, task: str) -> None:
        self._task = task
        self._poll(0)

    def count(self, multiplications: int) -> None:
        self._counted += multiplications

    def _settle(self) -> None:
        (started, before), self._since = self._since, (time.monotonic(), self._work())
        for name in self._open[-1:]:
            seconds, _, work = self._spent.get(name, (0, 0, 0))
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
            peak *= 1 if sys.platform == "darwin" else 1024
            now, total = self._since
            self._spent[name] = seconds + now - started, peak, work + total - before

    def _work(self) -> int:
        return self._counted + self.control.multiplications

    def _poll(self, wanted_bytes: int) -> None:
        if is_due := time.monotonic() > self._report_due:
            self._report_due = time.monotonic() + _REPORT_SECONDS
        self.budget.check(Progress(self._task) if is_due and self._task else None, wanted_bytes)
