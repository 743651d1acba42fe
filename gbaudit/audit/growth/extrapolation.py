"""From measured rows to their laws, and to larger sizes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from math import inf
from typing import Any

from gbaudit.algebra.hilbert.prediction import cost_bits
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.audit.definitions.result import added, named
from gbaudit.audit.growth.assumption import ShapeLaws
from gbaudit.audit.growth.attack_laws import AttackLaws
from gbaudit.audit.growth.laws import LEAST_POINTS, Fit, Trend, fit_law, fit_line
from gbaudit.audit.growth.rows import Columns, GrowthRow
from gbaudit.audit.theorems.costs import change_of_order_bits

SIZE_LIMIT = 100_000
# These grow too fast for a line to say anything about them.
_COUNTS = ("basis_size", "solutions", "bezout")
_DEGREES = ("sd_mut", "highest_step", "max_gb_deg", "assumed_degree")
# The columns that each cost is worked out from.
_COST_INPUTS = {
    "cost_bits": ("n", "m", "sd_mut"),
    "assumed_cost_bits": ("n", "m", "assumed_degree"),
    "change_of_order_bits": ("n", "solutions"),
}
# Beyond this, the binomial in a cost has too many digits to be worked out.
_PRICED_BITS = 4_000_000


@dataclass(frozen=True, kw_only=True)
class Fits:
    """None for a column with fewer than three finite values, or whose last one is infinite.

    `assumed_degree` is None too where the shapes of larger sizes refute the law that fits it.
    """

    n: Fit | None
    m: Fit | None
    sd_mut: Fit | None
    highest_step: Fit | None
    max_gb_deg: Fit | None
    assumed_degree: Fit | None
    basis_size: Fit | None
    solutions: Fit | None
    bezout: Fit | None
    input_degree: Fit | None = added(release=3)
    work_bits: Fit | None = added(release=3)


@dataclass(frozen=True, kw_only=True)
class Extrapolated(Columns):
    """What the laws give. The keys in `approximate` rest on a least-squares line, or are
    degrees that were raised to that of the inputs.
    """

    approximate: tuple[str, ...]


class Laws:
    """Of these rows, which are in order of size. Formulas call the size `letter`."""

    def __init__(
        self, rows: Sequence[GrowthRow], omega: float, attack_omega: float, letter: str
    ) -> None:
        self.rows, self._omega = rows, omega
        self._attacks = AttackLaws(rows, attack_omega)
        self.fits = Fits(**{key.name: self._fit(key.name, letter) for key in fields(Fits)})
        self._shapes = ShapeLaws({r.parameter: r.shape for r in rows if r.shape and not r.weights})
        if (fit := self.fits.assumed_degree) and not self._lasts(fit):
            self.fits = replace(self.fits, assumed_degree=None)
        inputs = {r.parameter: r.input_degree for r in rows if r.input_degree is not None}
        self._input_degree = Trend(inputs, True) if len(inputs) >= LEAST_POINTS else None
        self._above_inputs = [key for key in _DEGREES if self._is_above_inputs(key)]

    def _is_above_inputs(self, key: str) -> bool:
        """At the last size that has both. An input of high degree may also be needless."""
        pairs = ((getattr(row, key), row.input_degree) for row in reversed(self.rows))
        return next((bool(a >= b) for a, b in pairs if None not in (a, b)), False)

    def _lasts(self, fit: Fit) -> bool:
        """A few small values of the assumed degree fit a law by chance, so try larger ones."""
        last = max(row.parameter for row in self.rows if row.shape)
        shapes = ((size, self._shapes.at(size)) for size in (last + 2**k for k in range(9)))
        return all(fit.is_exact and fit.at(r) == s.assumed_degree for r, s in shapes if s)

    def _fit(self, key: str, letter: str) -> Fit | None:
        values: dict[int, int] = {}
        for row in self.rows:
            if (value := getattr(row, key)) == inf:
                values.clear()
            elif value is not None:
                values[row.parameter] = value
        if key == "work_bits":
            return fit_line(values, letter)
        at_least = {r.parameter: int(r.at_least[key]) for r in self.rows if key in r.at_least}
        return fit_law(values, at_least, letter)

    def at(self, size: int) -> Extrapolated:
        shape = self._shapes.at(size)
        return self.row(size, {"assumed_degree": shape.assumed_degree} if shape else {})

    def row(self, size: int, known: Mapping[str, Degree]) -> Extrapolated:
        """By the laws alone, but for the `known` columns."""
        values: dict[str, Any] = {**known}
        rough = []
        for key, fit in named(self.fits):
            applies = fit and (size >= fit.holds_from if fit.is_exact else key not in _COUNTS)
            if applies and key not in known and (value := fit.at(size)) >= 0:
                values[key] = value
                rough += [] if fit.is_exact else [key]
        if line := self.fits.work_bits:
            values["work_bits"] = float(round(max(line.on_line(size), Fraction()), 2))
        if self._input_degree:
            least, is_exact = self._input_degree.at(size)
            low = [key for key in self._above_inputs if values.get(key, least) < least]
            values |= dict.fromkeys([*low, "input_degree"], least)
            rough += low + ["input_degree"] * (not is_exact)
        for key, inputs in _COST_INPUTS.items():
            given = [values.get(name, 0) for name in inputs]
            if all(given) and inf not in given and (bits := self._cost(*given)) is not None:
                values[key] = bits
                rough += [key] if {*inputs} & {*rough} else []
        prices, rough_prices = self._attacks.at(size, values.get("sd_mut"), values.get("work_bits"))
        approximate = tuple(dict.fromkeys(rough + rough_prices))
        return Extrapolated(parameter=size, **values, **prices, approximate=approximate)

    def _cost(self, n: int, *others: int) -> float | None:
        """From the columns in _COST_INPUTS."""
        if len(others) == 1:
            return change_of_order_bits(n, others[0], self._omega)
        m, degree = others
        # No law gives the weights of a larger size, and with them its monomials.
        if any(row.weights for row in self.rows):
            return None
        is_small = min(n, degree) * max(n, degree).bit_length() <= _PRICED_BITS
        return cost_bits(n, m, degree, self._omega) if is_small else None
