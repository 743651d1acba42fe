"""What does a permutation give on this input?"""

from collections.abc import Mapping
from dataclasses import dataclass

from gbaudit.audit.definitions.result import Displayed, FrozenMap
from gbaudit.engine.budget import StopReason


@dataclass(frozen=True, kw_only=True)
class EvaluateResult(Displayed):
    """Words are printed elements. `parameters` has the design's others, defaults too, and names
    a table by its file. After a limit, what was not reached is None."""

    design: str
    field: str
    modulus: str | None = None
    rounds: int | None = None
    width: int
    parameters: Mapping[str, int | str] = FrozenMap()
    seed: int
    notes: tuple[str, ...] = ()
    stopped: StopReason | None = None
    input: tuple[str, ...]
    output: tuple[str, ...] | None = None
