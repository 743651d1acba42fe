"""A result as JSON data, whose keys are the names of its attributes."""

from typing import Any

from gbaudit._version import __version__
from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import integer_text
from gbaudit.algebra.shapes import resolve_degrees
from gbaudit.audit.definitions.plain_data import plain
from gbaudit.audit.definitions.result import named
from gbaudit.errors import ArgumentError

SCHEMA = 1


def to_json(result: Any) -> dict[str, Any]:
    """The data that `--format json` prints for a result, ready for `json.dumps`."""
    if not hasattr(result, "__dataclass_fields__"):
        raise ArgumentError(f"result: expected a result, not {type(result).__name__}")
    data: dict[str, Any] = {"schema": SCHEMA, "gbaudit": __version__}
    for key, value in named(result):
        data[key] = _described(result) if key == "system" else plain(value)
    if hasattr(result, "failed_checks"):
        data["failed_checks"] = list(result.failed_checks)
    return data


def unread_json(blank: Any, source: str) -> dict[str, Any]:
    """For a result with no system, as a limit came before its file was read."""
    opening = {"schema": SCHEMA, "gbaudit": __version__}
    return opening | dict(plain(blank), system={"source": source}, failed_checks=[])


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
