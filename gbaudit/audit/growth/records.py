"""A study's finished rows as they stand in its log, and when one of them serves again."""

import hashlib
import json
from dataclasses import dataclass, fields, replace
from typing import Any

from gbaudit._version import __version__
from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.plain_data import plain, polynomial_texts, restored
from gbaudit.audit.growth.rows import GrowthRow, Size
from gbaudit.audit.workers.log import Record

SCHEMA = 1
# These do not change a row, or are compared on their own.
_NO_OPTIONS = ("parameter", "source", "threads", "rigor")


@dataclass(frozen=True)
class Stored:
    """A `row`, with the `options` that it was measured under and the digest of its `system`."""

    options: dict[str, Any]
    system: str
    row: GrowthRow

    @classmethod
    def read(cls, record: Record) -> "Stored":
        """Raises TypeError unless the record is whole."""
        kinds = {"options": dict, "system": str, "row": GrowthRow}
        return cls(**{key: restored(record.get(key), kind) for key, kind in kinds.items()})

    @property
    def record(self) -> Record:
        return {"gbaudit": __version__, **plain(self)}

    def may_serve(self, size: Size) -> bool:
        """It does if that size's system then has the same digest."""
        repeats = self.row.certainty == "exact" or self.row.seed == size.rigor.seed
        return self.row.parameter == size.parameter and self.options == options_of(size) and repeats

    def as_row_of(self, system: System) -> GrowthRow:
        return replace(self.row, source=system.source)


def options_of(size: Size) -> dict[str, Any]:
    """Those at their defaults are left out, so that a new option outdates no record."""
    values = {key: getattr(size, key.name) for key in fields(size) if key.name not in _NO_OPTIONS}
    given = {key.name: v for key, v in values.items() if v != key.default and not callable(v)}
    rigor = {key: True for key in ("exact", "probable") if getattr(size.rigor, key)}
    return dict(plain(given | rigor))


def digest_of(system: System) -> str:
    """SHA-256 of its ring and its polynomials. So an edited file or design is measured anew."""
    field = system.field
    modulus = field.modulus_text if isinstance(field, ExtensionField) else None
    ring = [field.name, modulus, system.variables, system.weights, system.fixed]
    digest = hashlib.sha256(json.dumps(ring).encode())
    for text in polynomial_texts(system):
        digest.update(f"\n{text}".encode())
    return digest.hexdigest()
