"""How the time, the memory and the work of each phase of `solve` grow."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log2

from gbaudit.audit.growth.laws import Fit, fit_line
from gbaudit.audit.growth.rows import GrowthRow

# Times are given to the millisecond.
_LEAST_SECONDS = 0.001


@dataclass(frozen=True, kw_only=True)
class PhaseFit:
    """Least-squares lines through log2 of a phase's seconds, its peak in bytes, and its work."""

    name: str
    seconds: Fit
    peak_memory: Fit
    work_bits: Fit


def fit_phases(rows: Sequence[GrowthRow], letter: str) -> tuple[PhaseFit, ...]:
    """For each phase that enough sizes have."""
    by_name: dict[str, dict[int, tuple[float, ...]]] = {}
    for row in rows:
        for phase in row.phases or ():
            sizes = log2(max(phase.seconds, _LEAST_SECONDS)), log2(phase.peak_memory)
            by_name.setdefault(phase.name, {})[row.parameter] = (*sizes, phase.work_bits)
    fits = []
    for name, points in by_name.items():
        columns = ({size: round(bits[i], 2) for size, bits in points.items()} for i in range(3))
        seconds, memory, work = (fit_line(column, letter) for column in columns)
        if seconds and memory and work:
            fits.append(PhaseFit(name=name, seconds=seconds, peak_memory=memory, work_bits=work))
    return tuple(fits)
