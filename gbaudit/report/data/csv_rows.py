"""A result as one row of CSV."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from typing import Any

from gbaudit.algebra.shapes import assignments_text, degrees_text
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.invariants import Invariants
from gbaudit.audit.definitions.plain_data import plain, polynomial_texts
from gbaudit.audit.definitions.result import Result, release_of
from gbaudit.report.data.keys import key_releases, short_key, value_at

# A terminal would obey these, or turn text around. Tabs and line ends are safe in a cell.
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def csv_row(record: Any, verdicts: Mapping[str, bool | None]) -> dict[str, Any]:
    """Its single values and lists of numbers. Every record of a type has the same columns.

    They are in the order of their releases, so that each keeps its position.
    """
    row, releases = {}, {}
    system = getattr(record, "system", None)
    if hasattr(record, "system"):
        row["source"] = system and system.source
        row["set"], releases["set"] = system and assignments_text(system.fixed), 2
    if isinstance(record, Result):
        row |= _shape(record.system)
    for path, release in key_releases(type(record)).items():
        row[short_key(path)] = value_at(record, path)
        releases[short_key(path)] = release
    if isinstance(record, Result):
        row["at_least"] = record.at_least
        row["weights"], releases["weights"] = system and system.weights, 2
    if hasattr(record, "basis"):
        row["basis"] = record.basis
    if hasattr(record, "points"):
        row["points"] = record.points and "; ".join(map(", ".join, record.points))
        for key in ("name", "seconds", "peak_memory", "work_bits"):
            column = f"phases.{key}"
            row[column] = "; ".join(str(getattr(phase, key)) for phase in record.phases or ())
            releases[column] = 3
    if hasattr(record, "steps"):
        row["step_degrees"] = tuple(step.step_degree for step in record.steps or ())
    if hasattr(record, "distributions"):
        row |= record.distributions
        releases |= {key.name: release_of(key) for key in fields(Invariants)}
    row |= {f"require {expression}": holds for expression, holds in verdicts.items()}
    return dict(sorted(row.items(), key=lambda column: releases.get(column[0], 1)))


def csv_line(values: Iterable[Any]) -> Iterator[str]:
    """In parts, as a basis may be larger than the memory allows. Quotes are as in RFC 4180."""
    for position, value in enumerate(values):
        yield "," * bool(position)
        if isinstance(value, System) and len(value.polynomials) > 1:
            for number, text in enumerate(polynomial_texts(value)):
                yield ", " + _doubled(text) if number else '"' + _doubled(_cell(text))
            yield '"'
        else:
            cell = _cell(plain(value)[0] if isinstance(value, System) else value)
            yield f'"{_doubled(cell)}"' if any(c in cell for c in ',"\r\n') else cell
    yield "\n"


def _doubled(text: str) -> str:
    return text.replace('"', '""')


def _shape(system: System | None) -> dict[str, Any]:
    if system is None:
        return dict.fromkeys(("field", "n", "m", "degrees"))
    return {
        "field": system.field.name,
        "n": len(system.variables),
        "m": len(system.polynomials),
        "degrees": degrees_text(system.degrees),
    }


def _cell(value: Any) -> str:
    if isinstance(value, str):
        value = _CONTROLS.sub(lambda found: repr(found[0])[1:-1], value)
        # A spreadsheet would run what starts like a formula.
        return f"'{value}" if value.lstrip(" ")[:1] in tuple("=+-@\t\r\n") else value
    if isinstance(value, tuple):
        return " ".join(map(_cell, value))
    if isinstance(value, Mapping):
        return " ".join(f"{_cell(key)}:{_cell(part)}" for key, part in value.items())
    return "" if value is None else str(plain(value)).lower()
