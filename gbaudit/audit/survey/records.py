"""A survey's records as they stand in its log."""

from dataclasses import fields
from typing import Any

from gbaudit.audit.definitions.invariants import Invariants
from gbaudit.audit.definitions.properties import Properties
from gbaudit.audit.definitions.result import release_of
from gbaudit.audit.theorems.published import Bounds
from gbaudit.audit.workers.log import Record

_IDENTITY = {"field": str, "n": int, "degrees": str, "field_equations": bool, "seed": int}


def key_of(record: Record) -> tuple[Any, ...]:
    return tuple(record[key] for key in _IDENTITY)


def read_record(record: Record) -> Record:
    """Raises TypeError unless it is whole. It may lack `regularity`, which the rest implies."""
    if not _is_whole(record):
        raise TypeError(record)
    invariants = record["invariants"]
    parts = invariants["satiety"], invariants["d_reg"]
    is_defined = all(isinstance(part, int) for part in parts)
    invariants.setdefault("regularity", max(parts) if is_defined else None)
    return record


def _is_whole(record: Record) -> bool:
    def holds(section: str, kind: type, keys: Any, *others: Any) -> bool:
        values = record.get(section)
        return isinstance(values, dict) and all(
            type(values[f.name]) is kind or values[f.name] in others
            if f.name in values
            else release_of(f) > 1
            for f in fields(keys)
        )

    return (
        all(type(record.get(key)) is kind for key, kind in _IDENTITY.items())
        and record.get("certainty") in ("exact", "probable")
        and isinstance(record.get("failed_checks"), list)
        and holds("invariants", int, Invariants, None, "inf")
        and holds("properties", bool, Properties, None)
        and holds("slack", int, Bounds, None)
    )
