"""Audits on a Dask cluster."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from queue import Empty, SimpleQueue
from typing import Any

from gbaudit._version import __version__
from gbaudit.engine.budget import Budget, Progress, Stopped, reporting_to
from gbaudit.errors import GbauditError, InputError, missing_extra

_CONNECT_SECONDS = 10
_LOOK_SECONDS = 1.0

_log = logging.getLogger("gbaudit")


class _Cluster:
    room = 256

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._looked = time.monotonic()
        self._is_waiting = False
        self._futures: dict[int, Any] = {}  # Dask cancels a task whose future is dropped.
        self._ended: SimpleQueue[int] = SimpleQueue()

    def submit(self, key: int, function: Callable[..., Any], *arguments: Any) -> None:
        task = _until_cancelled, __version__, function, *arguments
        self._futures[key] = self._client.submit(*task, pure=False)
        self._futures[key].add_done_callback(lambda _: self._ended.put(key))

    def finished(self, timeout: float) -> tuple[int, Any] | None:
        try:
            key = self._ended.get(timeout=timeout)
        except Empty:
            self._look()
            return None
        return key, self._futures.pop(key).result()

    def interrupt(self) -> float:
        """Dask would drop the value of a cancelled task, so they are left to their own timeouts."""
        return _LOOK_SECONDS / 2

    def _look(self) -> None:
        """For why nothing comes back."""
        if self._client.status != "running":
            raise ConnectionError
        if time.monotonic() > self._looked + _LOOK_SECONDS:
            was_waiting, self._is_waiting = self._is_waiting, not self._client.nthreads()
            self._looked = time.monotonic()
            if self._is_waiting and not was_waiting:
                _log.warning("the cluster at %s has no workers: waiting for one", self._address)


@contextmanager
def on_cluster(address: str, budget: Budget) -> Iterator[_Cluster]:
    """Leaving cancels the tasks that still run."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise missing_extra("cluster", "--scheduler") from None
    with _quiet("distributed", "distributed.client", "tornado"):
        left = budget.seconds_left
        patience = _CONNECT_SECONDS if left is None else min(_CONNECT_SECONDS, left + 0.1)
        try:
            with budget.guard():
                client = Client(address, timeout=patience, set_as_default=False)
        except (OSError, ValueError) as error:
            budget.check()
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            yield _Cluster(client, address)
        except Exception as error:
            if client.status != "running" or isinstance(error, ConnectionError):
                raise GbauditError(f"the Dask scheduler at {address} was lost") from None
            if isinstance(error, KilledWorker | CancelledError | OSError | ImportError):
                raise GbauditError(f"the cluster at {address} failed: {error}") from None
            raise
        finally:
            client.close()


def _until_cancelled(version: str, task: Callable[..., Any], *arguments: Any) -> Any:
    """Runs on a worker. Dask cannot stop a running task, and only marks it as cancelled."""
    from distributed import get_worker

    if version != __version__:
        raise GbauditError(f"a Dask worker has gbaudit {__version__}, and needs {version}")
    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]

    def watch(progress: Progress) -> None:
        if state.state == "cancelled":
            raise Stopped("interrupted")

    with reporting_to(watch):
        return task(*arguments)


@contextmanager
def _quiet(*names: str) -> Iterator[None]:
    """Dask logs a traceback for each thing that goes wrong with a connection."""
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)
