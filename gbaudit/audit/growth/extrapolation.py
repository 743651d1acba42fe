"""From measured rows to their laws, to larger sizes, and to the size for a security level."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from math import inf
from typing import Any

from gbaudit.algebra.hilbert.prediction import cost_bits
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.audit.definitions.result import named
from gbaudit.audit.growth.assumption import ShapeLaws
from gbaudit.audit.growth.laws import Fit, fit_law
from gbaudit.audit.growth.rows import Columns, GrowthRow
from gbaudit.audit.theorems.costs import change_of_order_bits

SIZE_LIMIT = 100_000
# These grow too fast for a line to say anything about them.
_COUNTS = ("basis_size", "solutions", "bezout")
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


@dataclass(frozen=True, kw_only=True)
class Extrapolated(Columns):
    """What the laws give. The keys in `approximate` rest on a least-squares line."""

    approximate: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class LeastSize:
    """The least `parameter` at which a cost reaches the level, and that cost."""

    parameter: int
    bits: float
    extrapolated: bool
    approximate: bool


@dataclass(frozen=True, kw_only=True)
class Security:
    """None where no law gives the cost, or it never reaches so many `bits`.

    A Gröbner step that weights make free reaches no level.
    """

    bits: float
    groebner: LeastSize | None
    change_of_order: LeastSize | None


class Laws:
    """Of these rows, which are in order of size. Formulas call the size `letter`."""

    def __init__(self, rows: Sequence[GrowthRow], omega: float, letter: str) -> None:
        self._rows, self._omega = rows, omega
        self.fits = Fits(**{key.name: self._fit(key.name, letter) for key in fields(Fits)})
        self._shapes = ShapeLaws({r.parameter: r.shape for r in rows if r.shape and not r.weights})
        if (fit := self.fits.assumed_degree) and not self._lasts(fit):
            self.fits = replace(self.fits, assumed_degree=None)

    def _lasts(self, fit: Fit) -> bool:
        """A few small values of the assumed degree fit a law by chance, so try larger ones."""
        last = max(row.parameter for row in self._rows if row.shape)
        shapes = ((size, self._shapes.at(size)) for size in (last + 2**k for k in range(9)))
        return all(fit.is_exact and fit.at(r) == s.assumed_degree for r, s in shapes if s)

    def _fit(self, key: str, letter: str) -> Fit | None:
        values: dict[int, int] = {}
        for row in self._rows:
            if (value := getattr(row, key)) == inf:
                values.clear()
            elif value is not None:
                values[row.parameter] = value
        at_least = {r.parameter: int(r.at_least[key]) for r in self._rows if key in r.at_least}
        return fit_law(values, at_least, letter)

    def at(self, size: int) -> Extrapolated:
        shape = self._shapes.at(size)
        return self._row(size, {"assumed_degree": shape.assumed_degree} if shape else {})

    def _row(self, size: int, known: Mapping[str, Degree]) -> Extrapolated:
        values: dict[str, Any] = {**known}
        rough = []
        for key, fit in named(self.fits):
            applies = fit and (size >= fit.holds_from if fit.is_exact else key not in _COUNTS)
            if applies and key not in known and (value := fit.at(size)) >= 0:
                values[key] = value
                rough += [] if fit.is_exact else [key]
        for key, inputs in _COST_INPUTS.items():
            given = [values.get(name, 0) for name in inputs]
            if all(given) and inf not in given and (bits := self._cost(*given)) is not None:
                values[key] = bits
                rough += [key] if {*inputs} & {*rough} else []
        return Extrapolated(parameter=size, **values, approximate=tuple(rough))

    def _cost(self, n: int, *others: int) -> float | None:
        """From the columns in _COST_INPUTS."""
        if len(others) == 1:
            return change_of_order_bits(n, others[0], self._omega)
        m, degree = others
        # No law gives the weights of a larger size, and with them its monomials.
        if any(row.weights for row in self._rows):
            return None
        is_small = min(n, degree) * max(n, degree).bit_length() <= _PRICED_BITS
        return cost_bits(n, m, degree, self._omega) if is_small else None

    def security(self, bits: float) -> Security:
        is_free = any(row.basis_by_weights for row in self._rows)
        return Security(
            bits=bits,
            groebner=None if is_free else self._least_size("cost_bits", bits),
            change_of_order=self._least_size("change_of_order_bits", bits),
        )

    def _least_size(self, key: str, bits: float) -> LeastSize | None:
        """Sizes between the measured ones count too, where a law covers them."""
        measured = {r.parameter: getattr(r, key) for r in self._rows if getattr(r, key) is not None}
        if not measured:
            return None

        def reaches(size: int) -> bool:
            return (measured.get(size) or getattr(self._row(size, {}), key) or 0) >= bits

        first_enough = next((size for size, cost in measured.items() if cost >= bits), None)
        low = max((s for s in measured if first_enough is None or s < first_enough), default=None)
        if low is None:
            size = first_enough
        else:
            high = low + 1 if first_enough is None else first_enough
            while not reaches(high):
                if high >= SIZE_LIMIT:
                    return None
                high = min(2 * high, SIZE_LIMIT)
            size = bisect_left(range(high), True, low + 1, key=reaches)
        assert size is not None
        if size in measured:
            return LeastSize(
                parameter=size, bits=measured[size], extrapolated=False, approximate=False
            )
        row = self._row(size, {})
        return LeastSize(
            parameter=size,
            bits=getattr(row, key),
            extrapolated=True,
            approximate=key in row.approximate,
        )
