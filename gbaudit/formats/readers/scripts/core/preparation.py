"""Leaves only the code of a script, without comments or prompts, and cuts it into statements."""

import re
from collections.abc import Iterable, Iterator

from gbaudit.formats.text.brackets import split
from gbaudit.formats.text.source import Source, Span
from gbaudit.formats.text.titles import skip_title

C_COMMENTS = r"//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)"
STRING = r'"(?:[^"\\]++|\\(?s:.))*+"?'
# Every comment and string of every language starts with one of these.
_OPENERS = ('"', "'", "`", "#", "//", "/*", "--", "-*", "(*", "\\")
_CLOSERS = {"/*": "*/", "-*": "*-"}
# The marks of the comments that may hold others.
_NESTING = {"(*": r"(\(\*)|\*\)", "#=": r"(#=)|=#"}


def blank_comments(source: Source, comments: str, strings: str) -> None:
    """A string keeps its quotes, and its contents stay in the original text."""
    if source.text.lstrip().startswith("#") and "#" not in comments:
        source.blank(r"\A(?:\s*+#[^\n]*+)++")
    # The search is slow, and most of a large script lies past its last comment or string.
    text, search = source.text, re.compile(f"{strings}|{comments}").search
    last = max((text.rfind(s) for s in _OPENERS if all(c in text for c in s)), default=-1)
    parts, done = list[str](), 0
    while done <= last and (match := search(text, done)):
        found, (start, end) = match[0], match.span()
        closer = found[0] if found[0] in "\"'`" else _CLOSERS.get(found[:2], "")
        if found in _NESTING:
            end = _nested_end(text, start)
        if not end or len(found) < 2 * len(closer) or not found.endswith(closer):
            raise source.error("this comment or string is never closed", start)
        blank = " " * (end - start)
        parts += text[done:start], f'"{blank[2:]}"' if len(closer) == 1 else blank
        done = end
    source.text = "".join([*parts, text[done:]])


def _nested_end(text: str, start: int) -> int:
    depth = 0
    for mark in re.compile(_NESTING[text[start : start + 2]]).finditer(text, start):
        depth += 1 if mark[1] else -1
        if depth == 0:
            return mark.end()
    return 0


def keep_typed_lines(source: Source, prompt: str, further_lines: str) -> None:
    """Of a session that opens with a prompt, keeps what was typed and drops what was printed."""
    if re.match(rf"\s*+(?:{prompt})", source.text):
        lines = rf"(?m)^ *+(?:{prompt})([^\n]*+(?:\n{further_lines}[^\n]*+)*+)|[^\n]+"
        source.text = re.sub(lines, lambda m: (m[1] or "").rjust(len(m[0])), source.text)


def skip_script_title(source: Source, keywords: str) -> None:
    """Where only `;` ends a statement, a title would pass for the start of the first one."""
    code = re.search(rf"(?m)[;=]|^\s*+(?:{keywords})\b", source.text)
    skip_title(source, code.start() if code else 0)


def by_lines(source: Source, span: Span, goes_on: str) -> Iterator[Span]:
    """One ends at `;` or with its line, unless inside brackets or after what fits `goes_on`."""
    start = None
    for first, end in (piece for piece in split(source, span, ";\n") if piece[0] < piece[1]):
        start = first if start is None else start
        if not re.search(rf"(?:{goes_on})\Z", source[max(first, end - 8), end]):
            yield start, end
            start = None
    if start is not None:
        yield source.trimmed((start, span[1]))


def with_blocks(source: Source, pieces: Iterable[Span], opener: str, closer: str) -> Iterator[Span]:
    """Joins the pieces from the word that opens a block, outside brackets, to its last word."""
    words = rf"(?<![\w.:])(?:({closer})|({opener}))\b"
    has_blocks = any(word in source.text for word in re.findall("[a-z]{2,}", closer))
    depth, start = 0, 0
    for piece in pieces:
        start, brackets = start if depth else piece[0], 0
        marks = re.findall(rf"{words}|([(\[{{])|([)\]}}])", source[piece]) if has_blocks else ()
        for closing, opening, left, right in marks:
            brackets += bool(left) - bool(right)
            depth = depth if brackets else max(depth + bool(opening) - bool(closing), 0)
        if depth == 0 and start < piece[1]:
            yield start, piece[1]
    if depth:
        raise source.error("this block has no end", start)
