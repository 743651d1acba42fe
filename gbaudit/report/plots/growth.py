"""The figure of `growth`: the cost of each attack against the size, beside the degrees."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gbaudit.audit.growth.extrapolation import Laws
from gbaudit.audit.growth.rows import Columns
from gbaudit.audit.growth.study import GrowthResult
from gbaudit.report.data.keys import value_at
from gbaudit.report.plots.style import BLUE, GREEN, GREY, ORANGE, say_if_empty, styled

# The key of each curve, its label, its colour and its marker.
_Curves = Sequence[tuple[str, str, str, str]]
_COSTS = (
    ("attacks.groebner.cost_bits", "Gröbner basis", BLUE, "o"),
    ("attacks.resultant.cost_bits", "resultants", ORANGE, "s"),
    ("attacks.guess.cost_bits", "guessing", GREEN, "^"),
    ("work_bits", "work of the basis", GREY, "x"),
)
_DEGREES = (
    ("sd_mut", "sd_mut", BLUE, "o"),
    ("highest_step", "highest step", GREEN, "^"),
    ("assumed_degree", "assumed degree", GREY, "s"),
)
_HIGHEST_DRAWN = 10**200  # Well within the range of a float.
_POINTS_OF_A_LINE = 60


def draw_growth(figure: Figure, result: GrowthResult) -> None:
    """Markers stand at the sizes that were run, and dashes follow the laws beyond them."""
    figure.set_size_inches(9, 4.2)
    costs, degrees = map(styled, figure.subplots(1, 2))
    security = result.security
    best = security.best if security else None
    # Where no size ended, guessing and resultants still have their laws.
    known = [r for r in result.rows if not r.stopped] or [r for r in result.rows if r.n]
    last = known[-1].parameter if known else None
    end = max(row.parameter for row in (*result.rows, *result.extrapolated))
    end = max(end, best.parameter) if best else end
    beyond: list[Columns] = []
    if last is not None and end > last:
        laws = Laws(result.rows, result.omega, result.attack_omega, result.letter)
        sizes = {last + (end - last) * i // _POINTS_OF_A_LINE for i in range(_POINTS_OF_A_LINE + 1)}
        beyond = [*map(laws.at, sorted(sizes))]

    _draw(costs, _COSTS, result.rows, beyond)
    _draw(degrees, _DEGREES, result.rows, beyond)
    if security:
        costs.axhline(security.bits, color="black", linewidth=1, label=f"{security.bits:g} bits")
        # An attack far above the level would flatten those that decide.
        costs.set_ylim(top=min(costs.get_ylim()[1], 2.25 * security.bits))
    if best:
        label = f"least size: {result.letter} = {best.parameter}"
        costs.axvline(best.parameter, color="black", linewidth=1, linestyle=":", label=label)
    fits = (getattr(result.fits, key) for key in ("input_degree", *(c[0] for c in _DEGREES)))
    if any(fit and fit.law == "geometric" for fit in fits):
        degrees.set_yscale("log")
    else:
        degrees.set_ylim(bottom=0)
    field = f" in {result.for_field}" * (len(result.for_field or "") in range(1, 20))
    costs.set(
        xlabel=f"size {result.letter}", ylabel=f"cost in bits{field}, at most", ylim=(0, None)
    )
    degrees.set(xlabel=f"size {result.letter}", ylabel="degree")
    for axes in (costs, degrees):
        if say_if_empty(axes, "No size was measured."):
            continue
        if beyond:
            start = beyond[0].parameter + 0.5
            axes.axvspan(start, end + 0.5, color=GREY, alpha=0.08, linewidth=0)
            axes.text(start, 1, " extrapolated", transform=axes.get_xaxis_transform(), color=GREY)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=2, frameon=False)


def _draw(axes: Axes, curves: _Curves, rows: Sequence[Columns], beyond: Sequence[Columns]) -> None:
    for key, label, colour, marker in curves:
        if points := _points(rows, key):
            axes.plot(*zip(*points, strict=True), f"{marker}-", color=colour, ms=4, label=label)
        if points := _points(beyond, key):
            axes.plot(*zip(*points, strict=True), "--", color=colour, linewidth=1)


def _points(rows: Sequence[Columns], key: str) -> list[tuple[int, float]]:
    values = ((row.parameter, value_at(row, key)) for row in rows)
    return [(size, float(v)) for size, v in values if v is not None and v < _HIGHEST_DRAWN]
