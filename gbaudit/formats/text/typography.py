"""Respells what is pasted from papers as plain text of the same length."""

import re

from gbaudit.formats.text.source import Source

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
    " upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True))

_SIGNS = {
    **dict.fromkeys("−–‐‑‒", "-"),
    **dict.fromkeys("·⋅×∗∙•\u2062", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    "ˆ": "^",
    "′": "'",
    "⟨": "<",
    "⟩": ">",
}

_LATEX = r"\\(?:begin|end)\{[a-z]+\*?\}(?:\{[lcr]+\})?|\\(?:left|right)\.|\\\\|\\[a-zA-Z]+|\\.|[&$]"
_LATEX_SIGNS = {"\\": "\n", "cdot": "*", "times": "*", "{": "{", "}": "}", "_": "_"}
_LATEX_SPACE = {"left", "right", "left.", "right.", "quad", "qquad", "nonumber", *",;:! []()"}


def plain_characters(text: str) -> str:
    """Typeset signs, subscripts, odd spaces and mathematical italics become ASCII."""
    if text.isascii():
        return text
    import unicodedata

    table = {}
    # The last three are constants, and no styled letters.
    for character in set(text) - set(SUPERSCRIPTS + "ⅇⅈⅉ"):
        plain = unicodedata.normalize("NFKC", character)
        # A raised letter is an exponent, and a circled digit no digit: both stay, to be refused.
        is_styled = not unicodedata.decomposition(character).startswith(("<super>", "<circle>"))
        if character in _SIGNS or (len(plain) == 1 and is_styled):
            table[ord(character)] = _SIGNS.get(character, plain)
    return text.translate(table)


def join_continued_lines(source: Source) -> None:
    """Maple and Magma break long lines with a backslash, even inside a number."""

    def joined(match: re.Match[str]) -> str:
        return re.sub(r"\\\n *", "", match[0]).ljust(len(match[0]))

    if "\\\n" in source.text:
        source.text = re.sub(r"(?<!\\)(?:\\\n *\w*)+", joined, source.text)


def plain_latex(source: Source) -> None:
    """Other commands stay: the parser knows \\frac and refuses the rest."""

    def plain(match: re.Match[str]) -> str:
        command = match[0][1:]
        if not command or command in _LATEX_SPACE or command.startswith(("begin{", "end{")):
            return " " * len(match[0])
        sign = _LATEX_SIGNS.get(command) or GREEK.get(command) or match[0]
        return sign.rjust(len(match[0]))

    if any(sign in source.text for sign in "\\$"):
        source.text = re.sub(_LATEX, plain, source.text)
