"""Runs a study's audits here, in local processes or on a Dask cluster."""

import time
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from itertools import islice
from typing import Any, Protocol, TypeVar

from gbaudit.engine.budget import REPORT_GRACE, Budget, Limits, Progress, Stopped, StopReason

_Task = TypeVar("_Task")
_Outcome = TypeVar("_Outcome")

_POLL_SECONDS = 0.05


class Workers(Protocol):
    """`room` is how many tasks they take at once."""

    room: int

    def submit(self, key: int, function: Callable[..., Any], *arguments: Any) -> None: ...

    def finished(self, timeout: float) -> tuple[int, Any] | None:
        """The key and the value of any task that has ended, or None after the timeout."""

    def interrupt(self) -> float:
        """Asks the running tasks to end with what they have. Returns the seconds to wait for it."""


def run_tasks(
    audit: Callable[[_Task, Limits], _Outcome],
    tasks: Iterable[_Task],
    keep: Callable[[_Task, _Outcome | Stopped], None],
    budget: Budget,
    jobs: int,
    scheduler: str | None,
) -> StopReason | None:
    """Gives each outcome to `keep` as it comes, and returns what ended the study early.

    The timeout is for all tasks together, and the other limits for each. A task that was stopped
    with nothing to show has that exception as its outcome.
    """
    try:
        if scheduler:
            from gbaudit.audit.workers.cluster import on_cluster

            with on_cluster(scheduler, budget) as cluster:
                _share(audit, tasks, keep, budget, cluster)
        elif jobs > 1:
            from gbaudit.audit.workers.processes import Processes

            with closing(Processes(jobs)) as processes:
                _share(audit, tasks, keep, budget, processes)
        else:
            with budget.guard():
                for task in budget.watched(tasks):
                    keep(task, _guarded(audit, task, budget.limits_left))
    except Stopped as stop:
        return stop.reason
    return "interrupted" if budget.interrupted else None


def _share(
    audit: Callable[[_Task, Limits], _Outcome],
    tasks: Iterable[_Task],
    keep: Callable[[_Task, _Outcome | Stopped], None],
    budget: Budget,
    workers: Workers,
) -> None:
    waiting = enumerate(tasks)
    running: dict[int, _Task] = {}

    def collect() -> None:
        if ended := workers.finished(_POLL_SECONDS):
            keep(running.pop(ended[0]), ended[1])

    try:
        with budget.guard():
            while True:
                for key, task in budget.watched(islice(waiting, workers.room - len(running))):
                    running[key] = task
                    workers.submit(key, _guarded, audit, task, budget.limits_left)
                if not running:
                    return
                budget.check(Progress(f"{len(running):,} on the workers"))
                collect()
    except Stopped:
        end = time.monotonic() + workers.interrupt()
        with suppress(KeyboardInterrupt):
            while running and time.monotonic() < end:
                collect()
        raise


def _guarded(
    audit: Callable[[_Task, Limits], _Outcome], task: _Task, limits: Limits
) -> _Outcome | Stopped:
    try:
        with Budget(limits).guard(REPORT_GRACE):
            return audit(task, limits)
    except Stopped as stop:
        return Stopped(stop.reason)  # The original's traceback holds all that the task had built.
