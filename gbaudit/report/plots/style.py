"""What all figures share."""

from math import inf
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED, GREY = "#0072b2", "#e69f00", "#009e73", "#d55e00", "#777777"


def styled(axes: Axes) -> Axes:
    axes.spines[["top", "right"]].set_visible(False)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return axes


def say_if_empty(axes: Axes, text: str) -> bool:
    """A line that only marks a value has no marker, and does not count as content."""
    marked: list[Any] = [line.get_ydata() for line in axes.lines if line.get_marker() != "None"]
    is_empty = (
        not axes.patches
        and not axes.images
        and not any(y < inf for heights in marked for y in heights)
    )
    if is_empty:
        axes.text(0.5, 0.5, text, ha="center", transform=axes.transAxes)
    return is_empty
