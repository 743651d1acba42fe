"""A document on a terminal, or as plain text."""

import io
from operator import call
from typing import TextIO, cast

from rich import box
from rich.console import Console, JustifyMethod
from rich.table import Table as RichTable
from rich.text import Text as RichText

from gbaudit.report.document import Document, Heading, Listing, Paragraph, Table, Text, as_span
from gbaudit.report.renderers.encoding import encodable

_STYLES = {
    "plain": "",
    "strong": "bold",
    "dim": "dim",
    "good": "green",
    "warn": "yellow",
    "bad": "bold red",
    "bar": "cyan",
    "math": "",
}
_MOST_LAID_OUT = 100
_ASCII_RULE = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


def render_terminal(document: Document, stream: TextIO) -> str:
    """With the colours, width and characters that the stream can show."""
    return _render(document, Console(file=stream, markup=False, emoji=False, highlight=False))


def render_plain(document: Document) -> str:
    """Without colours, wherever it is called from."""
    return _render(document, Console(file=io.StringIO(), color_system=None, force_jupyter=False))


def _render(document: Document, console: Console) -> str:
    stream = cast(TextIO, console.file)

    def styled(text: Text) -> RichText:
        span = as_span(text)
        return RichText(encodable(span.text, stream), _STYLES[span.style])

    with console.capture() as capture:
        for position, block in enumerate(document):
            if position and not isinstance(document[position - 1], Heading):
                console.print()
            if isinstance(block, Heading):
                console.print(RichText(encodable(block.text, stream), "bold"), overflow="fold")
            elif isinstance(block, Paragraph):
                console.print(RichText("\n").join(map(styled, block.lines)), overflow="fold")
            elif isinstance(block, Listing):
                console.out(encodable("\n".join(block.lines), stream))
            elif len(block.rows) > _MOST_LAID_OUT and "w" not in block.layout:
                console.out("\n".join(_plain_lines(block, stream)))
            else:
                header = [styled(title) for title in block.header]
                rows = [[styled(cell) for cell in row] for row in block.rows]
                _print_table(console, block, header, rows)
    return "".join(line.rstrip(" ") + "\n" for line in capture.get().splitlines())


def _plain_lines(table: Table, stream: TextIO) -> list[str]:
    """A long table without colours, as rich would take a second for each thousand rows."""
    titles = [title.split("\n") for title in table.header]
    height = max(map(len, titles))
    header = zip(*([""] * (height - len(title)) + title for title in titles), strict=True)
    rows = [[encodable(as_span(c).text, stream) for c in row] for row in (*header, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.rjust if how == "r" else str.ljust for how in table.layout]
    lines = ["  ".join(map(call, pads, row, widths)) for row in rows]
    rule = "─" if encodable("─", stream) == "─" else "-"
    return [*lines[:height], rule * len(lines[0]), *lines[height:]]


def _print_table(
    console: Console, table: Table, header: list[RichText], rows: list[list[RichText]]
) -> None:
    """A table too wide for the terminal is listed row by row, as no number may be cut."""
    widths = [
        _least_width(cells, how) for how, *cells in zip(table.layout, header, *rows, strict=True)
    ]
    if sum(widths) + 2 * (len(widths) - 1) > console.width:
        titles = [title.plain.replace("\n", " ") for title in header]
        for row in rows:
            cells = [(title, cell) for title, cell in zip(titles, row, strict=True) if cell]
            parts = (
                RichText.assemble((f"{title} ".lstrip(), "dim"), cell) for title, cell in cells
            )
            console.print(RichText(", ").join(parts), overflow="fold")
        return
    rule = _ASCII_RULE if console.options.ascii_only else box.SIMPLE_HEAD
    grid = RichTable(box=rule, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False)
    grid.header_style = "dim"
    for title, how, width in zip(header, table.layout, widths, strict=True):
        justify: JustifyMethod = "right" if how == "r" else "left"
        grid.add_column(
            title, justify=justify, no_wrap=how != "w", overflow="fold", min_width=width
        )
    for row in rows:
        grid.add_row(*row)
    console.print(grid)


def _least_width(cells: list[RichText], how: str) -> int:
    parts = (part for cell in cells for part in cell.plain.split(" " if how == "w" else "\n"))
    return max(RichText(part).cell_len for part in parts)
