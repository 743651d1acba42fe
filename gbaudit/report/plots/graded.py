"""The figure of `hilbert` by blocks: a heat map for two of them, and else a curve."""

from math import log2, nan

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from gbaudit._counts import quantity
from gbaudit.audit.graded import GradedResult, excesses
from gbaudit.report.plots.style import BLUE, GREEN, RED

# Up to so many multidegrees along a side, there is room for their numbers.
_LABELLED = 10


def draw_graded(axes: Axes, result: GradedResult) -> None:
    (_heat_map if len(result.up_to) == 2 else _curve)(axes, result)


def _heat_map(axes: Axes, result: GradedResult) -> None:
    values, (width, height) = result.graded.values, result.up_to
    shades = [nan if v.measured is None else log2(1 + v.measured) for v in values]
    rows = [shades[b :: height + 1] for b in range(height + 1)]
    image = axes.imshow(rows, origin="lower", aspect="auto", cmap="Blues", vmin=0)
    axes.figure.colorbar(image, ax=axes, label="log2(1 + measured dimension)")
    darkest = image.get_clim()[1]

    def frame(degree: tuple[int, ...], half: float, colour: str) -> None:
        corner = degree[0] - half, degree[1] - half
        axes.add_patch(Rectangle(corner, 2 * half, 2 * half, fill=False, ec=colour, lw=2))

    for value, excess, shade in zip(values, excesses(values), shades, strict=True):
        if excess:
            frame(value.degree, 0.46, RED)
        if max(width, height) < _LABELLED:
            text = "?" if value.measured is None else quantity(value.measured, 10**6)
            text += (
                f"\n({'+' if excess > 0 else '-'}{quantity(abs(excess), 10**6)})" if excess else ""
            )
            colour = "white" if shade > 0.6 * darkest else "black"
            a, b = value.degree
            axes.text(a, b, text, ha="center", va="center", color=colour, fontsize=8)
    if result.linearization:
        frame(result.linearization.degree, 0.4, GREEN)
    for label, colour, is_drawn in (
        ("departs from the prediction", RED, result.departures),
        ("linearizes most cheaply", GREEN, result.linearization),
    ):
        if is_drawn:
            axes.plot([], [], "s", mfc="none", mec=colour, mew=2, ms=10, label=label)
    axes.set(xlabel="degree in block 1", ylabel="degree in block 2")


def _curve(axes: Axes, result: GradedResult) -> None:
    values = result.graded.values
    measured = [nan if v.measured is None else log2(1 + v.measured) for v in values]
    axes.plot(measured, "o", color=BLUE, markersize=4, label="measured")
    predicted = [log2(1 + max(v.predicted, 0)) for v in values]
    axes.plot(predicted, "_", color=RED, markersize=9, label="predicted")
    ticks = range(0, len(values), -(-len(values) // (3 * _LABELLED)))
    axes.set_xticks(ticks, [",".join(map(str, values[i].degree)) for i in ticks], rotation=90)
    axes.set(xlabel="multidegree", ylabel="log2(1 + dimension)")
