"""A result for a paper: as LaTeX, and as a figure."""

import os
from collections.abc import Sequence
from typing import Any

from gbaudit._api.display import page_of
from gbaudit.audit.definitions.result import Displayed
from gbaudit.errors import InputError, missing_extra
from gbaudit.report.plots import check_figure_path
from gbaudit.report.renderers.latex import render_latex


def to_latex(result: Displayed) -> str:
    """What `--format latex` prints for a result. It needs no LaTeX package."""
    return "".join(render_latex(page_of(result)))


def plot(
    result: Displayed | Sequence[Displayed],
    path: str | os.PathLike[str] | None = None,
    *,
    title: str | None = None,
) -> Any:
    """The figure of `--plot`, as a matplotlib Figure. It needs the extra "plot".

    With a `path` that ends in .svg, .png or .pdf, it is written there too. `title` replaces the
    system's name. Results of `estimate` may come as a list, which gives their curves.
    """
    from gbaudit.audit.estimate import EstimateResult

    results = [result] if isinstance(result, Displayed) else result
    if len(results) != 1 and {*map(type, results)} != {EstimateResult}:
        raise InputError("a figure shows one result, or several of estimate")
    if path is not None:
        check_figure_path(os.fspath(path))
    try:
        from gbaudit.report.plots.figure import figure_of, save
    except ImportError:
        raise missing_extra("plot", "plot") from None
    figure = figure_of(results, title)
    if path is not None:
        save(figure, path)
    return figure
