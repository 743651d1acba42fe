"""A report as paragraphs and tables of plain text, which each format lays out and escapes."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

# "math" is for numbers and formulas of our own, never for users' text.
Style = Literal["plain", "strong", "dim", "good", "warn", "bad", "bar", "math"]


class Span(NamedTuple):
    text: str
    style: Style = "plain"


Text = str | Span


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    """Each line starts on a line of its own, and may be wrapped."""

    lines: Sequence[Text]


class Listing(NamedTuple):
    """Lines to be copied: polynomials and commands, which are never wrapped.

    They are read once, so those of a large basis can be made as they are printed.
    """

    lines: Iterable[str]


class Table(NamedTuple):
    """`layout` has a letter for each column: l or r aligns it, and w wraps it."""

    header: Sequence[str]
    layout: str
    rows: Sequence[Sequence[Text]]


Block = Heading | Paragraph | Listing | Table
Document = list[Block]


def as_span(text: Text) -> Span:
    return Span(text) if isinstance(text, str) else text
