"""Elements of a field in rows or in nested brackets, as a matrix or round constants are kept."""

import re
from typing import Any

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.errors import InputError
from gbaudit.formats.rings.elements import parse_element
from gbaudit.formats.text.source import Source, quoted

_INTEGER = re.compile(r"-?(?:[0-9]{1,999}|0[xX][0-9a-fA-F]{1,999})")
_PIECE = re.compile(r"""[][]|"[^"\n]*"|'[^'\n]*'|[^][\s,;]+|[,;\n]""")
_DEEPEST = 8


def parse_word(text: str, field: Field, name: str) -> Element:
    """As `parse_element`, but it refuses an integer that would be reduced: that is another
    field's constant, or in GF(p^k) has two readings. A decimal point means lost digits."""
    p = field.characteristic
    if not text:
        raise InputError("a word is missing", name)
    if _INTEGER.fullmatch(text):
        is_hex, is_prime = "x" in text.lower(), field.order == p
        number = int(text, 16 if is_hex else 10)
        if abs(number) < p:
            return field.from_int(number)
        if is_prime or not is_hex:
            advice = "" if is_prime else ": write it in hexadecimal, or in the field's generator"
            raise InputError(f"{quoted(text)} is too large for {field}{advice}", name)
    if re.search(r"[0-9]\.|\.[0-9]|\b[0-9]+[eE][+-]?[0-9]", text):
        raise InputError(f"expected an integer or a fraction, not {quoted(text)}", name)
    return parse_element(text, field, name)


def parse_table(source: Source, field: Field) -> tuple[Any, ...]:
    """Nested as its brackets are, as in JSON. Without brackets, each of several lines is a row."""
    source.blank(r"(?:#|//).*")
    by_lines = "[" not in source.text
    open_lists: list[tuple[int, list[Any]]] = [(0, [])]
    rows, previous = [], ","
    for piece in _PIECE.finditer(source.text + "\n"):
        text, at, entries = piece[0], piece.start(), open_lists[-1][1]
        if text == "[":
            if len(open_lists) > _DEEPEST:
                raise source.error(f"brackets are nested more than {_DEEPEST} deep", at)
            open_lists.append((at, []))
        elif text == "]":
            if len(open_lists) == 1:
                raise source.error("this bracket closes nothing", at)
            open_lists.pop()
            open_lists[-1][1].append(tuple(entries))
        elif text == "," and previous in ",[":
            raise source.error("expected a number before this comma", at)
        elif text in "\n;" and by_lines and entries:
            rows.append(tuple(entries))
            entries.clear()
        elif text not in ",;\n":
            try:
                entries.append(parse_word(text.strip("\"'"), field, ""))
            except InputError as error:
                raise source.error(error.cause, at) from None
        previous = previous if text == "\n" else text
    if len(open_lists) > 1:
        raise source.error("this bracket is never closed", open_lists[-1][0])
    table = rows if by_lines else open_lists[0][1]
    if not table:
        raise source.error("it holds no numbers")
    if by_lines and max(map(len, rows)) == 1:
        return tuple(entry for (entry,) in rows)
    return table[0] if len(table) == 1 else tuple(table)
