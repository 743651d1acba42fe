"""Requirements on the report of `growth`, where a key says whether its number is extrapolated."""

from dataclasses import dataclass
from itertools import product

from gbaudit.audit.growth.extrapolation import Extrapolated, Fits
from gbaudit.audit.growth.rows import GrowthRow
from gbaudit.audit.growth.study import GrowthResult
from gbaudit.report.requirements.verdicts import Requirement, Verdict

SECURITY_KEYS = {"extrapolated.groebner_size", "extrapolated.change_of_order_size"}


@dataclass(frozen=True, kw_only=True)
class _Beyond(Extrapolated):
    groebner_size: int | None
    change_of_order_size: int | None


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
        on_rows = any("." not in key for key in self.keys)
        rows = result.rows if on_rows else result.rows[-1:]
        if self.needs_at and result.extrapolation_stopped:
            return self.undecided
        beyond = (
            result.extrapolated if self.needs_at else [Extrapolated(parameter=0, approximate=())]
        )
        verdicts = []
        for row, far in product(rows, beyond):
            keys = _Keys(
                **vars(row),
                fits=result.fits,
                extrapolated=_Beyond(**vars(far), **result.least_sizes),
            )
            verdict = super().decide(keys)
            at = [row.parameter] * on_rows + [far.parameter] * self.needs_at
            place = f"at {result.letter} = {' and '.join(map(str, at))}, " if at else ""
            verdicts.append(Verdict(verdict.expression, verdict.holds, place + verdict.detail))
        unmet = [verdict for verdict in verdicts if not verdict.holds]
        return min(unmet, key=lambda verdict: verdict.holds is None, default=verdicts[-1])
