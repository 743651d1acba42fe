"""How the runs of one audit compute. What they may spend is a Budget."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gbaudit.engine.backend import Backend


@dataclass(frozen=True, kw_only=True)
class Options:
    """With a `seed`, a step may end on random combinations of its rows: the result is probable.

    With `whole_steps`, no step is cut short at a fall. `rational_backend` replaces fractions.
    """

    seed: int | None = None
    whole_steps: bool = False
    rational_backend: Backend | None = None


DEFAULT_OPTIONS = Options()
