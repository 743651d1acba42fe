"""Standard output and standard error, in any locale, and whether or not anyone still reads."""

import errno
import io
import locale
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, TextIO
from unicodedata import east_asian_width

from gbaudit.errors import GbauditError, InputError
from gbaudit.report.renderers.encoding import encodable, visible

_EXCERPT_WIDTH = 76
_HELD_IN_MEMORY = 4 << 20
_WRITE_ERRORS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF)


def configure() -> None:
    """Python writes UTF-8 in the C locale; a terminal that asks for ASCII should get ASCII."""
    chosen = {"PYTHONIOENCODING", "PYTHONUTF8"} & os.environ.keys()
    wants_ascii = not chosen and locale.getencoding() in ("ANSI_X3.4-1968", "US-ASCII")
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="ascii" if wants_ascii else None, errors="backslashreplace")


def write(text: str) -> None:
    Output().write(text)


class Output:
    """Standard output as a file for data. `is_read` turns False when the reader has gone."""

    def __init__(self) -> None:
        self.is_read = self.is_empty = True
        self._held: IO[bytes] | None = None

    def write(self, text: str, *, for_display: bool = False) -> None:
        """Data is UTF-8 in every locale."""
        data = text.encode(sys.stdout.encoding if for_display else "utf-8", "backslashreplace")
        if self._held is None:
            self._send(data)
            return
        try:
            if isinstance(self._held, io.BytesIO) and self._held.tell() > _HELD_IN_MEMORY:
                from tempfile import TemporaryFile

                data = self._held.getvalue() + data
                self._held = TemporaryFile()  # noqa: SIM115
            self._held.write(data)
        except OSError as error:
            cause = f"cannot hold the output in a temporary file: {error.strerror}"
            raise GbauditError(f"{cause}. TMPDIR names its folder") from None

    @contextmanager
    def whole(self, is_needed: bool = True) -> Iterator[None]:
        """What is written within goes out at the end, and not at all after an exception.

        Half a basis would pass for a whole one, and half a line of JSON is none.
        """
        self._held = io.BytesIO() if is_needed else None
        try:
            yield
            if self._held:
                self._held.seek(0)
                while self.is_read and (data := self._held.read(2**20)):
                    self._send(data)
        finally:
            held, self._held = self._held, None
            if held:
                with suppress(OSError):
                    held.close()

    def _send(self, data: bytes) -> None:
        self.is_empty = False
        try:
            rest = memoryview(data)
            while rest:  # Unbuffered, a write to a full pipe ends early at any signal.
                rest = rest[sys.stdout.buffer.write(rest) or 0 :]
            sys.stdout.buffer.flush()
        except OSError as error:
            _abandon(sys.stdout)
            if not isinstance(error, BrokenPipeError):
                raise failure(error) from None
            self.is_read = False


def failure(error: OSError) -> GbauditError:
    """What the operating system refused. A failed write names no file."""
    if error.filename is None and error.errno in _WRITE_ERRORS:
        return GbauditError(f"cannot write the output: {error.strerror}")
    return GbauditError(str(error))


def finish() -> None:
    """Python would flush at exit, and put its own exit code in the place of ours if that failed."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            _abandon(stream)


def _abandon(stream: TextIO) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def note(message: str) -> None:
    with suppress(OSError):
        print(encodable(visible(message), sys.stderr), file=sys.stderr, flush=True)


def report_error(error: GbauditError) -> None:
    """`source:line:column: cause`, then the line with a caret."""
    if not isinstance(error, InputError) or error.source is None:
        note(f"gbaudit: {error}")
        return
    note(str(error))
    if error.excerpt is not None and error.column is not None:
        position = error.column - 1
        start = max(0, position - _EXCERPT_WIDTH * 2 // 3)
        line = error.excerpt.replace("\t", " ")
        before = ("..." if start else "") + line[start:position]
        end = start + _EXCERPT_WIDTH - 6
        note(f"  {before}{line[position:end]}{'...' if end < len(line) else ''}")
        shown = encodable(visible(before), sys.stderr)
        note(" " * (2 + sum(1 + (east_asian_width(c) in "WF") for c in shown)) + "^")
