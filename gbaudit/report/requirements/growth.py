"""Requirements on the report of `growth`, where a key says whether its number is extrapolated."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import inf
from typing import Any

from gbaudit.audit.growth.extrapolation import Extrapolated, Fits
from gbaudit.audit.growth.rows import GrowthRow
from gbaudit.audit.growth.security import SIZE_KEYS
from gbaudit.audit.growth.study import GrowthResult
from gbaudit.report.requirements.verdicts import Requirement, Verdict

SECURITY_KEYS = {f"extrapolated.{key}_size" for key in SIZE_KEYS}


@dataclass(frozen=True, kw_only=True)
class _Beyond(Extrapolated):
    groebner_size: int | None
    change_of_order_size: int | None
    best_size: int | None


@dataclass(frozen=True, kw_only=True)
class _Keys(GrowthRow):
    fits: Fits
    extrapolated: _Beyond


class GrowthRequirement(Requirement):
    """It must hold of each measured row whose keys it names, and of each extrapolated one."""

    def __init__(self, text: str, result_type: type) -> None:
        super().__init__(text, _Keys)

    @property
    def needs_at(self) -> bool:
        return any(key.startswith("extrapolated.") for key in self.keys - SECURITY_KEYS)

    def decide(self, result: GrowthResult) -> Verdict:
        """The verdict on the first rows that fail it; or else that leave it open; or the last."""
        if self.needs_at and result.extrapolation_stopped:
            return self.undecided
        verdicts = []
        for place, keys in self._cases(result):
            verdict = super().decide(keys)
            verdicts.append(Verdict(verdict.expression, verdict.holds, place + verdict.detail))
        unmet = [verdict for verdict in verdicts if not verdict.holds]
        return min(unmet, key=lambda verdict: verdict.holds is None, default=verdicts[-1])

    def warning(self, result: GrowthResult) -> str | None:
        if self.decide(result).holds:
            for place, keys in self._cases(result):
                if text := super().warning(keys):
                    return place + text
        return None

    def _least_for(self, key: str, result: Any) -> tuple[str, float] | None:
        if key not in SECURITY_KEYS:
            return super()._least_for(key, result)
        return "extrapolated.best_size", result.extrapolated.best_size or inf

    def _contrast(self, best_key: str, value: float) -> str:
        if best_key not in SECURITY_KEYS:
            return super()._contrast(best_key, value)
        where = "at no size that is established" if value == inf else f"only at size {value}"
        return f"every attack reaches the level {where}"

    def _cases(self, result: GrowthResult) -> Iterator[tuple[str, _Keys]]:
        """Each row that it names with each extrapolated one, and where that is."""
        on_rows = any(not key.startswith(("extrapolated.", "fits.")) for key in self.keys)
        rows = result.rows if on_rows else result.rows[-1:]
        beyond = (
            result.extrapolated if self.needs_at else [Extrapolated(parameter=0, approximate=())]
        )
        for row, far in product(rows, beyond):
            at = [row.parameter] * on_rows + [far.parameter] * self.needs_at
            place = f"at {result.letter} = {' and '.join(map(str, at))}, " if at else ""
            sizes = result.least_sizes
            yield (
                place,
                _Keys(**vars(row), fits=result.fits, extrapolated=_Beyond(**vars(far), **sizes)),
            )
