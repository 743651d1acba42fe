"""The text of one input, and the places in it."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, repeat

from gbaudit.errors import InputError
from gbaudit.formats.text.limits import POLYNOMIAL_LIMIT, Allowance, over_limit

# From one offset up to, but not including, another.
Span = tuple[int, int]

_VISIBLE = re.compile(r"\S")
_LINE = re.compile(r"\S[^\n]*")


class Source:
    """`text` is a working copy that readers blank and respell, always keeping its length.

    An offset into it is therefore also the place in what the user wrote.
    """

    def __init__(
        self, text: str, name: str | None = None, allowance: Allowance | None = None
    ) -> None:
        self.name = name
        self.original = self.text = text
        self.allowance = allowance or Allowance(len(text))
        self.notes: list[str] = []
        self._topics: set[str] = set()

    def __getitem__(self, span: Span) -> str:
        return self.text[span[0] : span[1]]

    @property
    def whole(self) -> Span:
        return 0, len(self.text)

    def line_number(self, at: int) -> int:
        return self.original.count("\n", 0, at) + 1

    def error(self, cause: str, at: int | None = None) -> InputError:
        if at is None:
            return InputError(cause, self.name)
        start = self.original.rfind("\n", 0, at) + 1
        end = self.original.find("\n", at)
        excerpt = self.original[start : end if end >= 0 else None]
        return InputError(cause, self.name, self.line_number(at), at - start + 1, excerpt)

    @contextmanager
    def placing(self, at: int) -> Iterator[None]:
        """Gives this place to an InputError that has none."""
        try:
            yield
        except InputError as error:
            if error.line is not None:
                raise
            raise self.error(error.cause, at) from None

    def note(self, text: str, at: int | None = None) -> None:
        """A note is given once, at the first place that calls for it."""
        if text not in self._topics:
            self._topics.add(text)
            self.notes.append(text if at is None else f"line {self.line_number(at)}: {text}")

    def line_list(self, places: list[int]) -> str:
        """As in `line 3` or `lines 3, 4, 7 and 12 more`."""
        numbers = sorted({self.line_number(at) for at in places[:6]})
        more = f" and {len(places) - 6} more" if len(places) > 6 else ""
        return ("line " if len(numbers) == 1 else "lines ") + ", ".join(map(str, numbers)) + more

    def blank(self, pattern: str) -> None:
        """Turns each match into spaces."""
        self.text = re.sub(pattern, lambda match: " " * len(match[0]), self.text)

    def blank_spans(self, spans: Iterable[Span]) -> None:
        """They come in order, and do not overlap."""
        parts: list[str] = []
        done = 0
        for start, end in spans:
            parts += self.text[done:start], " " * (end - start)
            done = end
        if parts:
            self.text = "".join([*parts, self.text[done:]])

    def line_matches(self, pattern: str) -> Iterator[re.Match[str]]:
        """Those at the starts of lines: far quicker than a search for `^` in long lines."""
        text, done = self.text, -1
        starts = chain([0], map(re.Match.end, re.finditer("\n", text)))
        for found in filter(None, map(re.compile(pattern).match, repeat(text), starts)):
            if found.start() > done:
                done = found.end()
                yield found

    def blank_lines(self, pattern: str) -> None:
        self.blank_spans(match.span() for match in self.line_matches(pattern))

    def trimmed(self, span: Span) -> Span:
        first = _VISIBLE.search(self.text, *span)
        if not first:
            return span[0], span[0]
        end = span[1]
        while self.text[end - 1].isspace():
            end -= 1
        return first.start(), end

    def lines(self, start: int = 0) -> Iterator[Span]:
        """Those that are not blank, trimmed."""
        return (self.trimmed(line.span()) for line in _LINE.finditer(self.text, start))

    def match(self, pattern: str, span: Span) -> re.Match[str] | None:
        """Matches the start of a span. A dot matches line breaks too."""
        return re.compile(pattern, re.DOTALL).match(self.text, *self.trimmed(span))

    def fullmatch(self, pattern: str, span: Span) -> re.Match[str] | None:
        return re.compile(pattern, re.DOTALL).fullmatch(self.text, *self.trimmed(span))


def quoted(text: str) -> str:
    """A piece of the input, fit for a one-line message."""
    text = " ".join(text[:200].split())
    shown = text if len(text) <= 40 else text[:37] + "..."
    return "'" + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in shown) + "'"


def check_count(source: Source, polynomial_count: int, at: int) -> None:
    if polynomial_count > POLYNOMIAL_LIMIT:
        raise source.error(over_limit("this system", POLYNOMIAL_LIMIT, "polynomials").cause, at)
