"""A document as LaTeX to be put into a paper. It needs no package."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from gbaudit.report.document import (
    Block,
    Document,
    Heading,
    Listing,
    Paragraph,
    Table,
    Text,
    as_span,
)

_SYMBOLS = {
    **{c: f"\\{c}" for c in "#$%&_{}"},
    **{c: f"${c}$" for c in "<>|*"},
    **{c: f"{{{c}}}" for c in "[]`"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "-": "-{}",
    "\n": " ",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "∞": r"$\infty$",
    "←": r"$\leftarrow$",
    "†": r"$\dagger$",
    "≈": r"$\approx$",
    "█": r"\rule{0.5em}{1ex}",
}
_ASCII = [_SYMBOLS.get(chr(code), chr(code)) for code in range(128)]
_MATH = {
    "*": r"\cdot ",
    "≥": r"\ge ",
    "≤": r"\le ",
    "≈": r"\approx ",
    "∞": r"\infty ",
    "†": r"{}^\dagger",
    "log2": r"\log_2",
    "min": r"\min",
    "prod": r"\prod",
}
# Powers that stand in sentences of our own. A heading may hold a user's text, and is left alone.
_INLINE_POWER = re.compile(r"(?<![^\s(])(F\^(?:top|h)|2\^-?\d+(?:\.\d+)?)(?![\w^])")
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u0327\u030c", "`'^~\"cv", strict=True))
_GREEK = set("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ")
# A tabular cannot break across pages.
_ROWS_TO_A_PAGE = 40


def render_latex(document: Document) -> Iterator[str]:
    """In parts, as a basis may be larger than the memory allows."""
    for position, block in enumerate(document):
        if position:
            yield "\n"
        yield from _parts(block)
        yield "\n"


def _parts(block: Block) -> Iterator[str]:
    if isinstance(block, Heading):
        yield rf"\par\medskip\noindent\textbf{{{_literal(block.text)}}}\par\nopagebreak"
    elif isinstance(block, Paragraph):
        yield r"\smallskip\noindent " + "\\newline\n".join(map(_escaped, block.lines))
    elif isinstance(block, Listing):
        yield "\\begin{flushleft}\\small\\ttfamily\n"
        for position, line in enumerate(block.lines):
            yield "\\par\n" * bool(position) + _literal(line)
        yield "\n\\end{flushleft}"
    else:
        yield "\n".join(_tabulars(block))


def _tabulars(table: Table) -> Iterator[str]:
    # The wrapped column gets what the others leave of a line of about 85 characters.
    cells = zip(table.layout, table.header, *table.rows, strict=True)
    taken = sum(
        2 + max(len(as_span(c).text) for c in column) for how, *column in cells if how != "w"
    )
    share = round(max(0.2, 0.9 - taken / 85), 2)
    columns = table.layout.replace("w", rf"p{{{share}\linewidth}}")
    opening = r"\begin{center}\footnotesize\setlength{\tabcolsep}{3pt}"
    opening += rf"\begin{{tabular}}{{{columns}}}\hline"
    closing = r"\hline\end{tabular}\end{center}"
    for start in range(0, max(len(table.rows), 1), _ROWS_TO_A_PAGE):
        rows = map(_row, table.rows[start : start + _ROWS_TO_A_PAGE])
        yield "\n".join([opening, _row(table.header) + r"\hline", *rows, closing])


def _row(cells: Iterable[Text]) -> str:
    return " & ".join(map(_escaped, cells)) + r" \\"


def _escaped(text: Text) -> str:
    span = as_span(text)
    if span.style == "math":
        return f"${_formula(span.text)}$"
    parts = enumerate(_INLINE_POWER.split(span.text))
    plain = "".join(f"${_formula(part)}$" if i % 2 else _literal(part) for i, part in parts)
    return rf"\textbf{{{plain}}}" if span.style in ("strong", "bad") else plain


def _literal(text: str) -> str:
    return text.translate(_ASCII) if text.isascii() else "".join(map(_character, text))


def _formula(text: str) -> str:
    """Words are set upright, and C(a, b) as a binomial coefficient."""
    text = re.sub(
        r"\^(?:\(([^()]*(?:\([^()]*\)[^()]*)*)\)|(-?[\w.]+(?:\([^()]*\))?))", r"^{\1\2}", text
    )
    text = re.sub(r"(?<=\d)\*(?=[a-zA-Z]\b)", "", text)
    text = re.sub(r"\b(?!floor)[a-zA-Z]\w+|[^ -~]|\*", lambda found: _symbol(found[0]), text)
    text = re.sub(r"floor\((.*)\)", r"\\lfloor \1\\rfloor", text)
    return re.sub(r"\bC\(([^(),]*), ?([^(),]*)\)", r"{\1 \\choose \2}", text)


def _symbol(text: str) -> str:
    if text in _GREEK:
        return _character(text).strip("$") + " "
    return _MATH.get(text) or rf"\mathrm{{{_literal(text)}}}"


def _character(c: str) -> str:
    if c in _SYMBOLS or c.isascii():
        return _SYMBOLS.get(c, c)
    if c in _GREEK:
        name = unicodedata.name(c).split()[-1].replace("LAMDA", "LAMBDA")
        return f"$\\{name.capitalize() if c.isupper() else name.lower()}$"
    letter, *marks = list(unicodedata.normalize("NFD", c))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(c):04X}{{]}}"
