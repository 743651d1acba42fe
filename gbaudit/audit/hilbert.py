"""Is a system as semi-regular as assumed, and if not, at which degree does it depart?"""

from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from math import inf

from gbaudit.algebra.hilbert.series import Degree, HilbertSeries
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.field_equations import (
    FieldEquationPrediction,
    compare_with_prediction,
)
from gbaudit.audit.definitions.invariants import Measured
from gbaudit.audit.definitions.properties import (
    is_cryptographic_semi_regular,
    is_generalized_semi_regular,
)
from gbaudit.audit.definitions.result import Result, open_ends
from gbaudit.engine.budget import Budget
from gbaudit.engine.certainty import DEFAULT_RIGOR, Rigor
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals, Leads, Truncated
from gbaudit.engine.options import Options
from gbaudit.engine.rationals.measuring import measure

# Of a predicted series. 10,000 quadrics are just within it.
_NUMERATOR_BITS = 2**28


@dataclass(frozen=True, kw_only=True)
class Series:
    """The Hilbert function from degree 0, and its series numerator / (1 - z)^denominator_power.

    Under weights the denominator is the product of 1 - z^w, with w = 1 for y.
    After a limit, `values` holds those that are established and `numerator` is None.
    So is that of a prediction for so many equations that it would take over 32 MB.
    """

    numerator: tuple[int, ...] | None
    denominator_power: int
    values: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class MeasuredSeries:
    """Of the quotients by F^top, by I = <F^h>, by I : y^inf and by I + y^s."""

    top: Series
    hom: Series
    saturated: Series
    truncated: Series


@dataclass(frozen=True, kw_only=True)
class PredictedSeries:
    """P_n and P_(n+1). Their `values` are 0 from the first coefficient that is not positive.

    Under weights such a one may be a gap, so there they are the coefficients as they come.
    """

    top: Series
    hom: Series


@dataclass(frozen=True, kw_only=True)
class HilbertResult(Result):
    """`departure` and `departure_hom` are the first degrees at which `series.top` and `series.hom`
    leave the predicted values. `identity_holds` checks hom = z^s * saturated + truncated.
    """

    series: MeasuredSeries
    predicted: PredictedSeries
    field_equations: FieldEquationPrediction | None
    departure: Degree | None
    departure_hom: Degree | None
    semi_regular_through: Degree
    d_reg: Degree | None
    d_reg_hom: Degree | None
    d_ff: Degree | None
    d_inj: Degree | None
    saturation_exponent: int | None
    cryptographic_semi_regular: bool | None
    generalized_semi_regular: bool | None
    identity_holds: bool | None

    @property
    def failed_checks(self) -> tuple[str, ...]:
        return ("hom = z^s * saturated + truncated",) if self.identity_holds is False else ()


def audit_hilbert(system: System, budget: Budget, rigor: Rigor = DEFAULT_RIGOR) -> HilbertResult:
    leads, evidence = measure(system, partial(_find, budget), budget, rigor)
    measured = Measured(system, leads)
    n, top, hom = measured.n, leads.top, leads.hom
    keys = ("d_reg", "d_reg_hom", "d_ff", "d_inj", "saturation_exponent")
    ranges = {key: getattr(measured, key) for key in (*keys, "departure", "departure_hom")}

    saturated = truncated = Series(numerator=None, denominator_power=n + 1, values=())
    identity_holds = None
    if hom.complete and leads.affine:
        s = int(measured.saturation_exponent.low)
        # Under DRL with y last, in(I : y^inf) is in(F), and in(I + y^s) is in(I) + y^s.
        parts = leads.affine.series.with_free_variable(), hom.ideal.with_last_power(s).series
        identity_holds = parts[0].shifted(s) + parts[1] == hom.series
        landmarks = [
            hom.ideal.max_degree,
            measured.d_reg.low,
            measured.satiety.low if measured.satiety else 0,
        ]
        landmarks += [ranges[key].low for key in ("d_reg_hom", "departure", "departure_hom")]
        count = int(max(d for d in landmarks if d < inf)) + 2
        saturated, truncated = (_measured(part, inf, count) for part in parts)
    else:
        reached = (hom.through, measured.d_reg.low if top.complete else top.through)
        count = int(max(d for d in (*reached, 0) if d < inf)) + 1

    return HilbertResult(
        system=system,
        stopped=leads.stopped,
        series=MeasuredSeries(
            top=_measured(top.series, top.through, count),
            hom=_measured(hom.series, hom.through, count),
            saturated=saturated,
            truncated=truncated,
        ),
        predicted=PredictedSeries(
            top=_predicted(top, system.degrees, count), hom=_predicted(hom, system.degrees, count)
        ),
        field_equations=compare_with_prediction(system, top),
        semi_regular_through=measured.departure.low - 1,
        cryptographic_semi_regular=is_cryptographic_semi_regular(measured),
        generalized_semi_regular=is_generalized_semi_regular(measured),
        identity_holds=identity_holds,
        **{key: known.value for key, known in ranges.items()},
        **vars(evidence),
        **open_ends({**ranges, "semi_regular_through": measured.departure - 1}),
    )


def _find(budget: Budget, system: System, options: Options) -> Leads:
    ideals = LeadingIdeals(system, budget, options, [Goal.HOM])
    ideals.reach(Goal.HOM)
    return ideals.snapshot()


def _measured(series: HilbertSeries, through: Degree, count: int) -> Series:
    return Series(
        numerator=series.numerator if through == inf else None,
        denominator_power=series.variable_count,
        values=series.values(int(min(count, through + 1))),
    )


def _predicted(known: Truncated, degrees: tuple[int, ...], count: int) -> Series:
    variable_count, weights = known.ideal.variable_count, known.ideal.weights
    # The numerator has sum(degrees) coefficients, of up to a bit for each equation.
    through = inf if sum(degrees) * len(degrees) <= _NUMERATOR_BITS else count
    series = HilbertSeries.of_regular_sequence(degrees, variable_count, through, weights)
    kept = tuple(takewhile(lambda value: weights or value > 0, series.values(count)))
    return Series(
        numerator=series.numerator if through == inf else None,
        denominator_power=variable_count,
        values=kept + (0,) * (count - len(kept)),
    )
