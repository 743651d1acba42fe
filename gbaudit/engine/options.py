"""How the runs of one audit compute. What they may spend is a Budget."""

from collections.abc import Callable
from dataclasses import dataclass

from gbaudit.algebra.system import System
from gbaudit.engine.step import Core


@dataclass(frozen=True, kw_only=True)
class Options:
    """With a `seed`, a step may end on random combinations of its rows: the result is probable.

    With `whole_steps`, no step is cut short at a fall. `rational_core` makes the core for a
    homogeneous system over Q, in place of the compiled one that computes with fractions.
    """

    seed: int | None = None
    whole_steps: bool = False
    rational_core: Callable[[System], Core] | None = None


DEFAULT_OPTIONS = Options()
