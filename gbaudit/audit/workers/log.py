"""The file of a study's records, one JSON line each, from which a killed run resumes."""

import fcntl
import json
import os
from collections.abc import Callable, Iterator
from typing import Any, BinaryIO, TypeVar

from gbaudit.errors import InputError

_Read = TypeVar("_Read")
Record = dict[str, Any]

_OPENING = b'{"schema": '


class Log:
    """`study` is what messages call its writer, and `schema` the version of that one's records."""

    def __init__(self, path: str | os.PathLike[str], study: str, schema: int) -> None:
        self._name, self._study, self._schema = os.fspath(path), study, schema
        try:
            self._file: BinaryIO = open(path, "a+b")  # noqa: SIM115
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", self._name) from None
        try:
            self._lock()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._file.close()

    def append(self, record: Record) -> None:
        self._write(json.dumps({"schema": self._schema, **record}).encode() + b"\n")

    def _write(self, content: bytes) -> None:
        try:
            while content:  # Unbuffered, so that a kill loses no finished task.
                content = content[os.write(self._file.fileno(), content) :]
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", self._name) from None

    def _lock(self) -> None:
        if not os.path.isfile(self._name):
            raise InputError(f"a {self._study}'s records need a regular file", self._name)
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another {self._study} is writing to this file", self._name) from None
        except OSError as error:
            cause = f"cannot be locked ({error.strerror}): put it on a file system that has locks"
            raise InputError(cause, self._name) from None

    def records(self, read: Callable[[Record], _Read]) -> Iterator[_Read]:
        """All must be taken before one is appended. `read` raises TypeError on a foreign one."""
        self._file.seek(0)
        start, foreign = 0, f"this is no record of a {self._study}"
        for number, line in enumerate(self._file, 1):
            try:
                if line.strip():
                    yield read(self._of_this_schema(json.loads(line), number))
            except (json.JSONDecodeError, UnicodeError):
                if line.endswith(b"\n") or not _OPENING.startswith(line[: len(_OPENING)]):
                    raise InputError(foreign, self._name, number) from None
                self._file.truncate(start)  # A kill tore it; that task is done again.
                return
            except InputError:
                raise
            except (TypeError, ValueError, RecursionError):
                raise InputError(foreign, self._name, number) from None
            if not line.endswith(b"\n"):
                self._write(b"\n")
                return
            start += len(line)

    def _of_this_schema(self, record: Any, number: int) -> Record:
        schema = record.get("schema") if isinstance(record, dict) else None
        if isinstance(schema, int) and schema > self._schema:
            cause = f"this record has schema {schema}, which needs a newer gbaudit"
            raise InputError(cause, self._name, number)
        if schema != self._schema:
            raise TypeError(record)
        return dict(record)
