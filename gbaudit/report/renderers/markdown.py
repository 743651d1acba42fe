"""A document as GitHub-flavoured Markdown."""

import re
from collections.abc import Iterable, Iterator

from gbaudit.report.document import Block, Document, Heading, Listing, Paragraph, Text, as_span

# An underscore between letters or digits opens no emphasis, so keys stay readable.
_SPECIAL = re.compile(r"[\\`*\[\]<>|&~$#@]|(?<![^\W_])_|_(?![^\W_])|^[-+=]|:(?=//|\w+:)|(?<=www)\.")
_LIST_MARK = re.compile(r"^(\d+)([.)])(?= |$)")


def render_markdown(document: Document) -> Iterator[str]:
    """In parts, as a basis may be larger than the memory allows."""
    for position, block in enumerate(document):
        if position:
            yield "\n"
        yield from (f"{line}\n" for line in _lines(block))


def _lines(block: Block) -> Iterable[str]:
    if isinstance(block, Heading):
        return [f"### {_escaped(block.text)}"]
    if isinstance(block, Paragraph):
        return ["\\\n".join(map(_escaped, block.lines))]
    if isinstance(block, Listing):
        return (f"    {line}" for line in block.lines)
    rule = "|" + "|".join("--:" if how == "r" else "---" for how in block.layout) + "|"
    return [_row(block.header), rule, *map(_row, block.rows)]


def _row(cells: Iterable[Text]) -> str:
    return "| " + " | ".join(map(_escaped, cells)) + " |"


def _escaped(text: Text) -> str:
    span = as_span(text)
    plain = _SPECIAL.sub(r"\\\g<0>", span.text.replace("\n", " ").strip())
    plain = _LIST_MARK.sub(r"\1\\\2", plain)
    return f"**{plain}**" if plain and span.style in ("strong", "bad") else plain
