"""A system as its file and a result as its report, for `print` and for a notebook.

The package imports this module at once, so each function imports what it needs.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from gbaudit._printers import PRINTERS

if TYPE_CHECKING:
    from gbaudit.algebra.system import System
    from gbaudit.report.document import Document


def install_printers() -> None:
    PRINTERS.update({"system": _as_file, "text": _as_text, "html": _as_html})


def _as_file(system: System) -> str:
    from gbaudit.formats.writing import dumps

    return dumps(system).rstrip("\n")


def _as_text(result: object) -> str:
    from gbaudit.report.renderers.terminal import render_plain

    return render_plain(page_of(result)).rstrip("\n")


def _as_html(result: object) -> str:
    from gbaudit.report.renderers.html import render_html

    return render_html(page_of(result))


def page_of(result: object) -> Document:
    """The page of a `BoundsResult` is `bounds_page`, in `pages.bounds`; and so for each command."""
    from gbaudit.report.pages.common import page_unless_blank

    command = type(result).__name__.removesuffix("Result").lower()
    page = getattr(import_module(f"gbaudit.report.pages.{command}"), f"{command}_page")
    return page_unless_blank(result, page)
