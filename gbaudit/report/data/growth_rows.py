"""The report of `growth` as rows of CSV, one for each size."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from typing import Any

from gbaudit.audit.attacks.prices import Attacks
from gbaudit.audit.definitions.result import release_of
from gbaudit.audit.growth.extrapolation import Fits
from gbaudit.audit.growth.rows import Columns, GrowthRow
from gbaudit.audit.growth.study import GrowthResult
from gbaudit.report.data.keys import value_at

_JSON_ONLY = ("shape", "notes", "at_most", "attacks", "phases", "equation_counts", "basis_counts")


def growth_rows(result: GrowthResult, verdicts: Mapping[str, Any]) -> list[dict[str, Any]]:
    """What holds of the whole study stands in every row. Each release's columns come together."""
    whole = [*_whole(result), *((name, holds, 2) for name, holds in verdicts.items())]
    names = dict.fromkeys(phase.name for row in result.rows for phase in row.phases or ())
    rows = (
        [*_own(row), *whole, *_phases(row, names)] for row in (*result.rows, *result.extrapolated)
    )
    return [
        {name: cell for name, cell, _ in sorted(row, key=lambda c: max(c[2], 2))} for row in rows
    ]


def _own(row: Columns) -> Iterator[tuple[str, Any, int]]:
    """Each column's name, its cell, and the release that it came with."""
    yield "parameter", row.parameter, 2
    yield "extrapolated", not isinstance(row, GrowthRow), 2
    for key in fields(GrowthRow):
        if key.name not in _JSON_ONLY:
            yield key.name, getattr(row, key.name, None), release_of(key)
    yield "approximate", getattr(row, "approximate", None), 2
    for path in (f"attacks.{attack.name}.cost_bits" for attack in fields(Attacks)):
        yield path, value_at(row, path), 3


def _phases(row: Columns, names: Iterable[str]) -> Iterator[tuple[str, Any, int]]:
    phases = {phase.name: phase for phase in getattr(row, "phases", None) or ()}
    for name in names:
        for key in ("seconds", "peak_memory", "work_bits"):
            yield f"{name.replace(' ', '_')}.{key}", getattr(phases.get(name), key, None), 3


def _whole(result: GrowthResult) -> Iterator[tuple[str, Any, int]]:
    for key in fields(Fits):
        fit = getattr(result.fits, key.name)
        law = fit and fit.formula + " (least squares)" * (not fit.is_exact)
        yield f"law_{key.name}", law, release_of(key)
    yield "security_bits", value_at(result, "security.bits"), 2
    for key_name, size in result.least_sizes.items():
        yield f"extrapolated_{key_name}", size, 3 if key_name == "best_size" else 2
    for path in ("security.best.attack", "security.guess_cap_bits", "for_field", "variant"):
        yield path, value_at(result, path), 3
