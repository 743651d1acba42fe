"""Figures for papers. Importing a module of this folder needs matplotlib."""

import os

from gbaudit.errors import InputError


def check_figure_path(path: str) -> None:
    if not path.lower().endswith((".svg", ".png", ".pdf")):
        raise InputError("--plot writes a file that ends in .svg, .png or .pdf", path)
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError("cannot be written: its folder does not exist", path)
