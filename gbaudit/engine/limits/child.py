"""Work in a forked child, which can be killed in the middle of a long call into a library."""

import fcntl
import gc
import os
import signal
import traceback
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn

from gbaudit.engine.limits.guard import TICK_SECONDS, Stopped

# The kernel kills a process for want of memory, and FLINT and GMP abort.
_MEMORY_SIGNALS = (signal.SIGKILL, signal.SIGABRT)


class Child:
    """A copy of this process, from `start` on. Whatever it sends is pickled."""

    pid: int | None = None

    def __init__(self) -> None:
        self._incoming, self._outgoing = Pipe(duplex=False)
        self._lifeline, self._held = Pipe(duplex=False)

    def start(self, items: Iterable[Any]) -> None:
        """The child sends each item. It must not use an engine that has threads in the parent."""
        with signals_held_back(), warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # That is the warning's concern.
            self.pid = os.fork()
            if not self.pid:
                self._serve(items)
        self._outgoing.close()

    def send(self, item: Any) -> None:
        """From the child."""
        self._outgoing.send((item, None))

    def received(self) -> Iterator[list[Any]]:
        """Each item in a list, and an empty list while none comes. Raises what the child raised."""
        while True:
            if not self._incoming.poll(TICK_SECONDS):
                yield []
                continue
            try:
                item, error = self._incoming.recv()
            except (EOFError, OSError):
                raise sudden_end(self._wait()) from None
            if isinstance(error, StopIteration):
                return
            if error:
                raise error
            yield [item]

    def close(self) -> None:
        if self.pid:
            os.kill(self.pid, signal.SIGKILL)
            self._wait()
        for end in (self._incoming, self._outgoing, self._lifeline, self._held):
            end.close()

    def _wait(self) -> int:
        pid, self.pid = self.pid, None
        assert pid
        try:
            return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        except ChildProcessError:  # The program has its children reaped for it.
            return -signal.SIGKILL

    def _serve(self, items: Iterable[Any]) -> NoReturn:
        try:
            gc.freeze()  # Collecting an inherited engine would wait for threads that are not here.
            self._incoming.close()
            self._held.close()
            live_while_held(self._lifeline)
            os.dup2(2, 1)  # FLINT's last words would spoil the report.
            try:
                for item in items:
                    self.send(item)
                self._outgoing.send((None, StopIteration()))
            except BaseException as error:
                self._outgoing.send((None, with_its_traceback(error)))
        finally:
            os._exit(1)


@contextmanager
def signals_held_back(*others: int) -> Iterator[None]:
    """A process that starts within never gets Ctrl-C or SIGTERM: its parent decides on its end."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM, *others])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def live_while_held(lifeline: Connection) -> None:
    """Ends this process when the other end of its pipe closes, even by the parent's being killed.

    The kernel then sends SIGIO. On Linux that is fatal by default, whatever the process is doing.
    """
    signal.signal(signal.SIGIO, signal.SIG_DFL if os.uname().sysname == "Linux" else _exit)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    if lifeline.poll():
        _exit()


def _exit(*_: object) -> NoReturn:
    os._exit(1)


def with_its_traceback(error: BaseException) -> BaseException:
    """Pickling would drop it, and the report of a fault needs it."""
    error.add_note("".join(traceback.format_tb(error.__traceback__)))
    return error


def sudden_end(exit_code: int | None) -> Exception:
    if exit_code and -exit_code in _MEMORY_SIGNALS:
        return Stopped("out_of_memory")
    return RuntimeError(f"a child process ended with code {exit_code}")
