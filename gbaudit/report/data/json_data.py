"""A result as JSON data, whose keys are the names of its attributes."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any

from gbaudit._version import __version__
from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import integer_text
from gbaudit.algebra.shapes import resolve_degrees
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.plain_data import plain, polynomial_texts
from gbaudit.audit.definitions.result import named
from gbaudit.engine.budget import StopReason
from gbaudit.errors import ArgumentError

SCHEMA = 1


def to_json(result: Any) -> dict[str, Any]:
    """The data that `--format json` prints for a result, ready for `json.dumps`."""
    if not hasattr(result, "__dataclass_fields__"):
        raise ArgumentError(f"result: expected a result, not {type(result).__name__}")
    return {key: plain(value) for key, value in entries_of(result).items()}


def entries_of(result: Any) -> dict[str, Any]:
    """Its keys, with values that are not yet plain."""
    entries = {"schema": SCHEMA, "gbaudit": __version__, **dict(named(result))}
    if "system" in entries:
        entries["system"] = _described(result)
    if hasattr(result, "failed_checks"):
        entries["failed_checks"] = result.failed_checks
    return entries


def unreported_entries(result_type: type, source: str, reason: StopReason) -> dict[str, Any]:
    """For a run that a limit left with no result at all, as when its file was not yet read."""
    entries: dict[str, Any] = {"schema": SCHEMA, "gbaudit": __version__}
    if hasattr(result_type, "at_least"):
        entries |= dict.fromkeys(key.name for key in fields(result_type))
        entries |= {"system": {"source": source}, "at_least": {}, "at_most": {}}
    return entries | {"stopped": reason, "failed_checks": []}


def json_line(entries: Mapping[str, Any]) -> Iterator[str]:
    """In parts, as a basis may be larger than the memory allows."""
    for position, (key, value) in enumerate(entries.items()):
        yield f"{', ' if position else '{'}{json.dumps(key)}: "
        if isinstance(value, System | tuple):
            items = polynomial_texts(value) if isinstance(value, System) else map(plain, value)
            yield "["
            yield from (", " * bool(i) + json.dumps(item) for i, item in enumerate(items))
            yield "]"
        else:
            yield json.dumps(plain(value))
    yield "}\n"


def _described(result: Any) -> dict[str, Any]:
    system = result.system
    if system is None:  # An estimate from a shape alone.
        field = result.q and f"GF({integer_text(result.q)})"
        degrees = resolve_degrees(result.degrees, result.n)
        shape = {"degrees": list(degrees), "weights": plain(result.weights)}
        return {"source": None, "field": field, "variables": None, **shape}
    return {
        "source": system.source,
        "field": system.field.name,
        "modulus": system.field.modulus_text if isinstance(system.field, ExtensionField) else None,
        "variables": list(system.variables),
        "degrees": list(system.degrees),
        "weights": plain(system.weights),
        "homogenizing_variable": system.homogenizing_variable,
        "notes": list(system.notes),
        "set": dict(system.fixed),
    }
