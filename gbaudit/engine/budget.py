"""What a computation may spend, and how it is stopped."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from math import inf
from typing import Any, TypeVar

from gbaudit.algebra.coefficients.numbers import as_real
from gbaudit.engine.limits.guard import REPORT_BYTES, Guard
from gbaudit.engine.limits.guard import Stopped as Stopped
from gbaudit.engine.limits.guard import StopReason as StopReason
from gbaudit.engine.limits.memory import available_bytes, resident_bytes
from gbaudit.engine.limits.quantities import parse_bytes, parse_seconds
from gbaudit.errors import ArgumentError, InputError

T = TypeVar("T")

_MOST_THREADS = 1024
# Memory also grows unannounced, so it is looked at this often.
_MEMORY_SECONDS = 0.005
# After a timeout, the time that work has to reach its next check, and that a report has for each of
# its two stages: from findings to a result, and from that to text. They add up to under a second.
_WORK_GRACE, REPORT_GRACE = 0.1, 0.3


@dataclass(frozen=True, init=False)
class Limits:
    """Seconds of wall time, the highest degree to work in, and bytes of resident memory.

    A time or a size may also be written as for its flag: "10m", "8G".
    """

    timeout: float | None
    max_degree: int | None
    max_memory: int | None

    def __init__(
        self,
        *,
        timeout: float | str | None = None,
        max_degree: int | None = None,
        max_memory: float | str | None = None,
    ) -> None:
        self._set("timeout", timeout, float, parse_seconds)
        self._set("max_degree", max_degree, int, None)
        self._set("max_memory", max_memory, int, parse_bytes)

    def _set(self, name: str, value: Any, kind: type, parse: Callable[[str], float] | None) -> None:
        """Infinity is no limit."""
        if value is None:
            value = inf
        try:
            number = parse(value) if parse and isinstance(value, str) else as_real(value)
        except TypeError:
            raise ArgumentError(f"{name}: expected a number, not {type(value).__name__}") from None
        except (ValueError, OverflowError) as error:
            raise InputError(f"{name}: {error}") from None
        if not number >= 0:
            raise InputError(f"{name} must be a number that is not negative, not {value}")
        object.__setattr__(self, name, None if number == inf else kind(number))


@dataclass(frozen=True)
class Progress:
    """What is being computed, in which degree, and the size of its matrix or its pairs so far.

    `news` is for a listener that knows the audit: a finished step, or a way to its partial result.
    """

    task: str
    degree: int | None = None
    rows: int = 0
    columns: int = 0
    pairs: int = 0
    news: Any = None


Listener = Callable[[Progress], None]
_listeners: ContextVar[tuple[Listener, ...]] = ContextVar("listeners", default=())


@contextmanager
def reporting_to(listener: Listener | None) -> Iterator[None]:
    """The audits that start within tell their progress to this listener too."""
    token = _listeners.set((listener, *_listeners.get()) if listener else _listeners.get())
    try:
        yield
    finally:
        _listeners.reset(token)


class Budget:
    """The limits and threads shared by all the computations of one audit. Its clock starts now."""

    def __init__(
        self,
        limits: Limits | None = None,
        threads: int | None = None,
        progress: Listener | None = None,
    ) -> None:
        if threads is not None and threads < 1:
            raise InputError(f"the number of threads must be positive, not {threads}")
        self.limits = limits or Limits()
        self.threads = min(threads or available_processors(), _MOST_THREADS)
        self._listeners = (progress,) if progress else _listeners.get()
        self._started = time.monotonic()
        self._memory_due = self._started
        self.interrupted = False

    def check(self, progress: Progress | None = None, wanted_bytes: int = 0) -> None:
        """Raises Stopped past a limit. `wanted_bytes` are about to be allocated."""
        max_memory = self.limits.max_memory
        if self.interrupted:
            raise Stopped("interrupted")
        if self.seconds_left == 0:
            raise Stopped("timeout")
        if wanted_bytes or time.monotonic() >= self._memory_due:
            if max_memory is not None and resident_bytes() + wanted_bytes > max_memory:
                raise Stopped("max_memory")
            if wanted_bytes + REPORT_BYTES > available_bytes():
                raise Stopped("out_of_memory")
            self._memory_due = time.monotonic() + _MEMORY_SECONDS
        if progress:
            self.report(progress)

    def report(self, progress: Progress) -> None:
        for listener in self._listeners:
            listener(progress)

    @property
    def seconds_used(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float | None:
        timeout = self.limits.timeout
        return None if timeout is None else max(0, timeout - self.seconds_used)

    @property
    def limits_left(self) -> Limits:
        """For a part of the work that has a budget of its own."""
        return replace(self.limits, timeout=self.seconds_left)

    def allow(self, seconds: float) -> None:
        """Sets the timeout to so many seconds from now."""
        self.limits = replace(self.limits, timeout=self.seconds_used + seconds)

    def watched(self, items: Iterable[T]) -> Iterator[T]:
        for item in items:
            self.check()
            yield item

    def check_degree(self, degree: int) -> None:
        if self.limits.max_degree is not None and degree > self.limits.max_degree:
            raise Stopped("max_degree")

    def guard(self, grace: float = _WORK_GRACE, *, waits: bool = False) -> Guard:
        """The limits hold within it, also for work that never checks them, and raise Stopped."""
        return Guard(self, grace, waits)

    def apart(self, items: Iterable[T]) -> Iterator[T]:
        """The items of a generator that makes long calls into FLINT, which no signal can stop.

        It runs in a child process, which is killed at a limit. So its items are pickled, what it
        changes is lost, and it must make for itself any run of the engine that it continues.
        """
        from gbaudit.engine.limits.child import Child

        def in_child() -> Iterator[T]:
            self._listeners = (child.send,) if self._listeners else ()
            yield from items

        with closing(Child()) as child:
            try:
                child.start(in_child())
            except OSError:
                raise Stopped("out_of_memory") from None
            for arrived in child.received():
                for item in arrived:
                    if isinstance(item, Progress):
                        self.report(item)
                    else:
                        yield item
                self.check()
                # The child began with all that this process holds, and shares it.
                if resident_bytes(child.pid) > (self.limits.max_memory or inf):
                    raise Stopped("max_memory")


def available_processors() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
