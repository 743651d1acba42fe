"""A result as a figure with its title, and that figure as a file."""

import os
from collections.abc import Sequence
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font

from gbaudit.audit.estimate import EstimateResult
from gbaudit.audit.growth.study import GrowthResult
from gbaudit.audit.survey.study import SurveyResult
from gbaudit.errors import InputError
from gbaudit.report.plots.audits import DRAWINGS
from gbaudit.report.plots.growth import draw_growth
from gbaudit.report.plots.style import say_if_empty, styled
from gbaudit.report.renderers.encoding import visible

# The same result gives the same file.
_SETTINGS = {"svg.hashsalt": "gbaudit", "pdf.fonttype": 42}
_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def figure_of(results: Sequence[Any], title: str | None) -> Figure:
    """Several results only for `estimate`. The empty title is none, and None the result's own."""
    first = results[0]
    figure = Figure(figsize=(7, 4), layout="constrained")
    if isinstance(first, GrowthResult):
        draw_growth(figure, first)
    elif type(first) in DRAWINGS:
        (draw, lack), axes = DRAWINGS[type(first)], styled(figure.subplots())
        draw(axes, results if isinstance(first, EstimateResult) else first)
        if not say_if_empty(axes, lack) and axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower center", ncols=3, frameon=False)
    else:
        raise InputError(f"a {type(first).__name__} has no figure")
    caveats = ["stopped"] * bool(getattr(first, "stopped", None))
    caveats += ["probable"] * (getattr(first, "certainty", None) == "probable")
    if text := ", ".join(filter(None, [_subject(first) if title is None else title, *caveats])):
        figure.suptitle(_drawable(text), parse_math=False)  # A user's text is no formula.
    return figure


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    """The path's suffix is svg, png or pdf."""
    suffix = os.fspath(path).rpartition(".")[2].lower()
    try:
        with rc_context(_SETTINGS):  # type: ignore[arg-type]
            figure.savefig(path, format=suffix, dpi=150, metadata=_UNDATED.get(suffix))
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", os.fspath(path)) from None


def _subject(result: Any) -> str:
    if isinstance(result, EstimateResult):
        return "Predicted from the degrees alone"
    if isinstance(result, SurveyResult):
        return f"Planted random systems over {result.field}"
    return str(result.name if isinstance(result, GrowthResult) else result.system.source)


def _drawable(text: str) -> str:
    """A character that the font lacks is spelled by its number, where it would be an empty box."""
    font = get_font(findfont(FontProperties()))
    return "".join(c if font.get_char_index(ord(c)) else f"[U+{ord(c):04X}]" for c in visible(text))
