"""Reads a system from a file, a stream or a string, in any of the input formats."""

import os
import re
import sys
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import BinaryIO

from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.formats.assembly import Assembly, with_field_equations
from gbaudit.formats.catalog import INPUT_FORMATS, READERS
from gbaudit.formats.detection import HEADER, detect
from gbaudit.formats.text.decoding import decode, read_bytes
from gbaudit.formats.text.typography import plain_characters


def load(
    path: str | os.PathLike[str] | BinaryIO,
    *,
    format: str | None = None,
    field: Field | str | int | None = None,
    variables: str | Sequence[str] | None = None,
    field_equations: bool = False,
    weights: str | Sequence[int] | None = None,
    strict: bool = False,
) -> System:
    """Reads a file, an open binary stream, or standard input for "-". See `loads`."""
    if path == "-":
        name = "<stdin>"
    elif isinstance(path, str | os.PathLike):
        name = os.fspath(path)
    else:
        name = path.name if isinstance(getattr(path, "name", None), str) else "<stream>"
    try:
        content = _content(path)
    except InputError as error:
        raise InputError(error.cause, name) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read: {reason}", name) from None
    return loads(
        content,
        format=format,
        field=field,
        variables=variables,
        field_equations=field_equations,
        weights=weights,
        strict=strict,
        source=name,
    )


def loads(
    text: str | bytes | Iterable[str],
    *,
    format: str | None = None,
    field: Field | str | int | None = None,
    variables: str | Sequence[str] | None = None,
    field_equations: bool = False,
    weights: str | Sequence[int] | None = None,
    strict: bool = False,
    source: str = "<string>",
) -> System:
    """Reads a system, or raises InputError with the place and the cause.

    In a list, each string is one polynomial or one header, and counts as a line.
    The format is told by content unless it is given. `field` states or overrides the field,
    `variables` gives or reorders the variables (greatest first), and `field_equations` appends
    x^q - x for each. `weights` gives their degrees, as for `System.with_weights`; "file" takes
    those of a script. What the user should know about the reading is in the system's `notes`;
    with `strict`, any such note is an error.
    """
    if format is not None and format not in INPUT_FORMATS:
        raise InputError(f"unknown input format {format!r}: choose from {', '.join(INPUT_FORMATS)}")
    if not isinstance(text, str | bytes):
        format = format or "gbaudit"
        text = "\n".join(map(_item if format == "gbaudit" else str.rstrip, text))
    try:
        decoded = decode(text, source)
        decoded.text = plain_characters(decoded.text)
        reader = import_module(READERS[format or detect(decoded.text, source)])
        assembly = Assembly(decoded, field, variables, field_equations, weights)
        system: System = reader.read(assembly)
        if strict and system.notes:
            raise InputError(f"--strict allows no note: {'; '.join(system.notes)}")
        system = with_field_equations(system) if field_equations else system
        return system if weights == "file" else system.with_weights(weights)
    except InputError as error:
        if error.source is not None:
            raise
        raise InputError(error.cause, source) from None
    except RecursionError:
        raise InputError("the nesting is over the limit of Python's stack", source) from None
    except MemoryError:
        raise InputError("the input is over the limit of the memory at hand", source) from None


def _item(text: str) -> str:
    """A semicolon ends it, so that a sign after it starts the next polynomial."""
    line = " ".join(part.partition("#")[0] for part in text.splitlines())
    return line if re.match(HEADER, line) else f"{line};"


def _content(path: str | os.PathLike[str] | BinaryIO) -> bytes:
    if path == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        return read_bytes(getattr(sys.stdin, "buffer", sys.stdin))  # type: ignore[arg-type]
    if isinstance(path, str | os.PathLike):
        with open(path, "rb") as stream:
            return read_bytes(stream)
    return read_bytes(path)
