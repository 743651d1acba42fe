"""The report of `hilbert` by blocks of variables."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from gbaudit.algebra.grading import Multidegree
from gbaudit.audit.graded import GradedResult, GradedValue, excesses
from gbaudit.report.document import Document, Paragraph, Span, Table, Text, as_span
from gbaudit.report.pages.attacks import NO_PROOF
from gbaudit.report.pages.common import caveats, title
from gbaudit.report.renderers.encoding import visible
from gbaudit.report.words import bits, count, number

_NAMED = 4
_LISTED_DEPARTURES = 6
# What the labels of a grid leave of a narrow terminal, or of a printed page, in characters.
_GRID_WIDTH = 60


def graded_page(result: GradedResult) -> Document:
    values = result.graded.values
    cells = [*map(_measured, values, excesses(values))]
    document: Document = [title(result), Paragraph([*caveats(result), *_verdict(result)])]
    document.append(Paragraph(_blocks(result)))
    if len(result.up_to) != 2:
        rows: list[list[Text]] = [
            [_text(value.degree), number(value.monomials), cell, number(value.predicted)]
            for value, cell in zip(values, cells, strict=True)
        ]
        return [*document, Table(["degree", "monomials", "measured", "predicted"], "lrrr", rows)]
    legend = "Block 1 goes down, and block 2 across. In brackets: the excess over the prediction."
    return [*document, *_grids(values, cells), Paragraph([Span(legend, "dim")])]


def _grids(values: Sequence[GradedValue], cells: Sequence[Span]) -> Iterator[Table]:
    """The grid, cut into as many as its width needs."""
    rows: list[list[Text]] = []
    for down, group in groupby(zip(values, cells, strict=True), lambda pair: pair[0].degree[0]):
        row, measured = zip(*group, strict=True)
        rows.append([str(down), "measured", *measured])
        for key in ("predicted", "monomials"):
            rows.append(
                ["", *(Span(c, "dim") for c in (key, *(number(getattr(v, key)) for v in row)))]
            )
    across = [*map(str, range(values[-1].degree[1] + 1))]
    widest = max(len(across[-1]), *(len(as_span(cell).text) for row in rows for cell in row[2:]))
    fitting = max(1, _GRID_WIDTH // (widest + 2))
    for start in range(0, len(across), fitting):
        header = across[start : start + fitting]
        part = [[*row[:2], *row[2 + start : 2 + start + fitting]] for row in rows]
        yield Table(["", "", *header], "rl" + "r" * len(header), part)


def _measured(value: GradedValue, excess: int | None) -> Span:
    if excess:
        return Span(f"({'+' * (excess > 0)}{number(excess)}) {number(value.measured)}", "warn")
    return Span("?", "dim") if value.measured is None else Span(number(value.measured), "strong")


def _verdict(result: GradedResult) -> list[Text]:
    lines: list[Text] = []
    done = sum(value.measured is not None for value in result.graded.values)
    where = f"up to {_text(result.up_to)}"
    if done < len(result.graded.values):
        where = f"in the {count(done, 'multidegree')} done of {len(result.graded.values):,}"
    if departures := result.departures:
        first = [
            f"{_text(d.degree)} by {number(d.excess)}" for d in departures[:_LISTED_DEPARTURES]
        ]
        more = f", and at {len(departures) - len(first)} more" * (len(first) < len(departures))
        line = f"It first departs from the prediction at {', at '.join(first)}{more}."
        lines.append(Span(line, "warn"))
    else:
        lines.append(Span(f"It meets the prediction {where}.", "good"))
    if not (cheapest := result.linearization):
        return [*lines, f"It does not linearize {where}."]
    size = f"{count(cheapest.monomials, 'monomial')}, {count(cheapest.terms, 'term')} to a row"
    return [
        *lines,
        Span(f"It linearizes most cheaply at {_text(cheapest.degree)}: {size}.", "strong"),
        f"There Wiedemann's algorithm costs at most {bits(cheapest.cost_bits)} bits.",
        NO_PROOF,
    ]


def _blocks(result: GradedResult) -> list[Text]:
    lines: list[Text] = []
    for j, block in enumerate(result.graded.blocks, 1):
        names = ", ".join(block)
        if len(block) > _NAMED:
            names = f"{block[0]}, {block[1]}, ..., {block[-1]} ({len(block)} variables)"
        added = ", and a homogenizing variable" * (j in result.graded.homogenized)
        lines.append(f"Block {j}: {visible(names)}{added}.")
    return lines


def _text(degree: Multidegree) -> str:
    return f"({', '.join(map(str, degree))})"
