"""Audits in local processes. Each has one task at a time, so its death loses only that one."""

import multiprocessing
import os
import signal
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from typing import Any

from gbaudit.engine.budget import Stopped
from gbaudit.engine.limits.child import (
    live_while_held,
    signals_held_back,
    sudden_end,
    with_its_traceback,
)

# What Ctrl-C is to a worker. Only its parent sends this.
_INTERRUPT = signal.SIGUSR1
# Its guard then ends a task well within a second. The rest is for a busy machine.
_ANSWER_SECONDS = 3


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, other_end = context.Pipe()
        lifeline, self._held = context.Pipe(duplex=False)
        self.process = context.Process(target=_serve, args=(other_end, lifeline))
        resource_tracker.ensure_running()  # Its start would let the signals through again.
        with signals_held_back(_INTERRUPT), other_end, lifeline:
            self.process.start()

    def close(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()
        self._held.close()


class Processes:
    """They start as they are needed."""

    def __init__(self, count: int) -> None:
        self.room = count
        self._started: list[_Worker] = []
        self._idle: list[_Worker] = []
        self._busy: dict[Any, tuple[int, _Worker]] = {}

    def submit(self, key: int, function: Callable[..., Any], *arguments: Any) -> None:
        if not self._idle:
            self._started.append(_Worker())
            self._idle.append(self._started[-1])
        worker = self._idle.pop()
        self._busy[worker.pipe] = key, worker
        with suppress(ConnectionError):  # `finished` will tell why.
            worker.pipe.send((function, arguments))

    def finished(self, timeout: float) -> tuple[int, Any] | None:
        for pipe in wait(self._busy, timeout):
            key, worker = self._busy.pop(pipe)
            try:
                value, error = worker.pipe.recv()
            except (EOFError, OSError):
                worker.process.join()
                value, error = None, sudden_end(worker.process.exitcode)
            else:
                self._idle.append(worker)
            if error and not isinstance(error, Stopped):
                raise error
            return key, error or value
        return None

    def interrupt(self) -> float:
        for _, worker in self._busy.values():
            if worker.process.pid and worker.process.is_alive():
                os.kill(worker.process.pid, _INTERRUPT)
        return _ANSWER_SECONDS

    def close(self) -> None:
        for worker in self._started:
            worker.close()


def _serve(pipe: Connection, lifeline: Connection) -> None:
    live_while_held(lifeline)
    signal.signal(_INTERRUPT, signal.default_int_handler)
    with suppress(EOFError, OSError):
        while True:
            function, arguments = pipe.recv()
            try:
                try:
                    signal.pthread_sigmask(signal.SIG_UNBLOCK, [_INTERRUPT])
                    answer: tuple[Any, BaseException | None] = function(*arguments), None
                finally:
                    signal.pthread_sigmask(signal.SIG_BLOCK, [_INTERRUPT])
            except KeyboardInterrupt:
                answer = None, Stopped("interrupted")
            except Exception as error:
                answer = None, with_its_traceback(error)
            pipe.send(answer)
