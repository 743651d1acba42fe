"""The law behind a column of integers: exact if a simple one fits, or else a least-squares line."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import takewhile
from math import floor, gcd, lcm, log2
from typing import Literal

Law = Literal["constant", "linear", "floor", "geometric", "least_squares"]

LEAST_POINTS = 3
_LONGEST_PERIOD = 24


@dataclass(frozen=True, kw_only=True)
class Fit:
    """A law for the last `points` sizes, from `holds_from` on. Of those, `confirmed` were not
    needed to define it. A least-squares line holds nowhere, and has `residuals` instead.

    At size r the `coefficients` (a, b, c) give (a*r + b)/c, and those of a geometric law,
    (a, q, s, t), give a*q^((r - s)/t).
    """

    law: Law
    formula: str = ""
    holds_from: int | None = None
    points: int = 0
    confirmed: int = 0
    coefficients: tuple[int, ...]
    residuals: tuple[float, ...] | None = None

    @property
    def is_exact(self) -> bool:
        return self.law != "least_squares"

    def on_line(self, size: int) -> Fraction:
        a, b, c = self.coefficients
        return Fraction(a * size + b, c)

    def at(self, size: int) -> int:
        """Rounded down."""
        if self.law != "geometric":
            return floor(self.on_line(size))
        a, q, s, t = self.coefficients
        return _root(floor(a**t * Fraction(q) ** (size - s)), t)


def fit_law(values: Mapping[int, int], at_least: Mapping[int, int], letter: str) -> Fit | None:
    """The exact law that most points confirm, and of those the simplest. None for too few points.

    Both mappings are by size. A law must also reach what is known `at_least` of unfinished sizes.
    """
    points = sorted(values.items())
    if len(points) < LEAST_POINTS:
        return None
    exact = []
    for candidate, defining in _candidates(points):
        held = list(takewhile(lambda p: candidate.at(p[0]) == p[1], reversed(points)))  # noqa: B023
        if len(held) >= max(LEAST_POINTS, defining + 1):
            first = held[-1][0]
            if all(candidate.at(r) >= least for r, least in at_least.items() if r >= first):
                counts = {"points": len(held), "confirmed": len(held) - defining}
                exact.append(replace(candidate, holds_from=first, **counts))  # type: ignore[arg-type]
    best = max(exact, key=lambda fit: fit.confirmed, default=None) or _least_squares(points)
    return replace(best, formula=_formula(best, letter))


def fit_line(values: Mapping[int, float], letter: str) -> Fit | None:
    """The least-squares line of a column of real numbers. None for too few points."""
    if len(values) < LEAST_POINTS:
        return None
    line = _least_squares([(size, Fraction(str(value))) for size, value in sorted(values.items())])
    return replace(line, formula=_formula(line, letter))


class Trend:
    """Of a count, by at least LEAST_POINTS sizes: its exact law where that holds, or else a line.

    If it `may_multiply`, the line goes through its logarithms where those lie closer to one.
    """

    def __init__(self, values: Mapping[int, int], may_multiply: bool) -> None:
        law, points = fit_law(values, {}, ""), sorted(values.items())
        assert law
        self._law = law if law.is_exact and (may_multiply or law.law != "geometric") else None
        self._line, self._is_logarithmic = _least_squares(points), False
        if may_multiply and min(values.values()) > 0:
            logarithms = _least_squares([(size, Fraction(log2(value))) for size, value in points])
            ratios = sum(abs(log2(max(self._line.at(size), 1)) - log2(v)) for size, v in points)
            if sum(map(abs, logarithms.residuals or ())) < ratios:
                self._line, self._is_logarithmic = logarithms, True

    def at(self, size: int) -> tuple[int, bool]:
        """The count, and whether an exact law gives it."""
        if self._law and size >= (self._law.holds_from or 0):
            return max(self._law.at(size), 0), True
        value = max(self._line.on_line(size), Fraction())
        return power_of_two(value) if self._is_logarithmic else round(value), False


def power_of_two(bits: Fraction) -> int:
    """Rounded down, and right in its first 50 bits. `bits` may be too many for a float."""
    whole, part = divmod(bits, 1)
    return int(2 ** (float(part) + 50)) << whole >> 50


def _candidates(points: list[tuple[int, int]]) -> Iterator[tuple[Fit, int]]:
    """Laws through the last point, the simplest first, with how many points define each."""
    (before, earlier), (last, value) = points[-2:]
    step = gcd(*(last - size for size, _ in points))
    yield Fit(law="constant", coefficients=(0, value, 1)), 1
    slope = Fraction(value - earlier, last - before)
    yield Fit(law="linear", coefficients=_line(slope, value - slope * last)), 2

    # A floor rises by the same amount in every period, of so many steps from size to size.
    for period in range(2, min(len(points) - 2, _LONGEST_PERIOD) + 1):
        start, start_value = points[-1 - period]
        rise = Fraction((value - start_value) * period * step, last - start)
        for whole in {floor(rise), -floor(-rise)}:
            if gcd(whole, period) == 1:
                slope = Fraction(whole, period * step)
                for phase in range(period):
                    line = _line(slope, value + Fraction(phase, period) - slope * last)
                    yield Fit(law="floor", coefficients=line), period + 1

    if 0 < earlier < value and value % earlier == 0:
        for unit in (1, step):
            ratio = _root(value // earlier, (last - before) // unit)
            if ratio > 1:
                yield Fit(law="geometric", coefficients=_geometric(value, ratio, last, unit)), 2


def _line(slope: Fraction, intercept: Fraction) -> tuple[int, int, int]:
    scale = lcm(slope.denominator, intercept.denominator)
    return int(slope * scale), int(intercept * scale), scale


def _geometric(value: int, ratio: int, size: int, unit: int) -> tuple[int, int, int, int]:
    """Written from as near to size 0 as whole numbers allow."""
    while size >= unit and value % ratio == 0:
        value, size = value // ratio, size - unit
    return value, ratio, size, unit


def _root(n: int, index: int) -> int:
    import flint

    return int(flint.fmpz(n).root(index))


def _least_squares(points: Sequence[tuple[int, int | Fraction]]) -> Fit:
    r_mean, mean = (Fraction(sum(column), len(points)) for column in zip(*points, strict=True))
    slope = sum((r - r_mean) * (v - mean) for r, v in points) / sum(
        ((r - r_mean) ** 2 for r, _ in points), Fraction()
    )
    intercept = mean - slope * r_mean
    return Fit(
        law="least_squares",
        points=len(points),
        coefficients=_line(slope, intercept),
        residuals=tuple(float(round(v - slope * r - intercept, 2)) for r, v in points),
    )


def _formula(fit: Fit, r: str) -> str:
    if fit.law == "geometric":
        a, q, s, t = fit.coefficients
        exponent = f"({r} - {s})" if s else r
        return f"{a}*" * (a > 1) + f"{q}^" + (f"({exponent}/{t})" if t > 1 else exponent)
    a, b, c = fit.coefficients
    if not fit.is_exact:
        return f"{a / c:.2f}*{r} {'-' if b < 0 else '+'} {abs(b / c):.2f}"
    if a == 0:
        return str(b)
    line = {1: r, -1: f"-{r}"}.get(a, f"{a}*{r}") + (f" {'-' if b < 0 else '+'} {abs(b)}" * bool(b))
    if c > 1:
        line = f"({line})/{c}" if b else f"{line}/{c}"
    return f"floor({line})" if fit.law == "floor" else line
