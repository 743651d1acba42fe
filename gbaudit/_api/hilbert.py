import re
from collections.abc import Sequence
from typing import Any, overload

from gbaudit._api.running import run_audit
from gbaudit.algebra.system import Blocks, System
from gbaudit.audit.graded import GradedResult, audit_graded
from gbaudit.audit.hilbert import HilbertResult, audit_hilbert
from gbaudit.engine.budget import Budget, Limits
from gbaudit.engine.certainty import Rigor
from gbaudit.errors import InputError
from gbaudit.formats.rings.blocks import checked_blocks, read_blocks
from gbaudit.formats.text.source import Source

_Box = int | str | Sequence[int]


@overload
def hilbert(system: System, *, up_to: _Box, **options: Any) -> GradedResult: ...
@overload
def hilbert(system: System, *, up_to: None = None, **options: Any) -> HilbertResult: ...
def hilbert(  # type: ignore[misc]
    system: System,
    *,
    blocks: str | Sequence[Sequence[str]] | None = None,
    up_to: _Box | None = None,
    exact: bool = False,
    probable: bool = False,
    seed: int | None = None,
    weights: str | Sequence[int] | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> HilbertResult | GradedResult:
    """The Hilbert series beside their predictions.

    With `up_to`, which has a degree for each block of variables, it gives the Hilbert function at
    each multidegree up to that one instead. `blocks` are lists of names, or a text such as
    "x1..x9; y*", or "auto"; by default they are the system's own.
    `exact`, `probable` and `seed` are as for `bounds`.
    """
    rigor = Rigor(exact=exact, probable=probable, seed=seed)
    budget = Budget(limits, threads)
    if up_to is not None:
        grading = _blocks(system, blocks), _box(up_to)
        return run_audit(audit_graded, system, weights, budget, rigor, *grading)
    if blocks is not None:
        raise InputError("--blocks needs --up-to, with the highest degree for each block: 3,1")
    return run_audit(audit_hilbert, system, weights, budget, rigor)


def _blocks(system: System, given: str | Sequence[Sequence[str]] | None) -> Blocks | None:
    """None for the finest ones."""
    if given is None and system.blocks is None:
        raise InputError("--up-to needs --blocks, or a 'blocks:' line in the file", system.source)
    if given is None or given == "auto":
        return None if given else system.blocks
    fixed = [name for name, _ in system.fixed or ()]
    try:
        if not isinstance(given, str):
            return checked_blocks(given, system.variables, fixed)
        source = Source(given)
        return read_blocks(source, source.whole, system.variables, fixed)
    except InputError as error:
        raise InputError(f"--blocks: {error.cause}", system.source) from None


def _box(given: _Box) -> tuple[int, ...]:
    if not isinstance(given, str):
        return (given,) if isinstance(given, int) else tuple(given)
    words = re.split(r"\s*,\s*|\s+", re.sub(r"^\((.*)\)$", r"\1", given.strip()).strip())
    if wrong := [word for word in words if not re.fullmatch(r"[0-9]{1,999}", word)]:
        cause = f"expected a degree from 0 up for each block, as in 3,1, not {wrong[0][:20]!r}"
        raise InputError(cause, "--up-to")
    return tuple(map(int, words))
