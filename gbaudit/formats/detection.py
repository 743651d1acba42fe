"""Tells the format of an input by its content."""

import re

from gbaudit.formats.text.other_tools import foreign_script
from gbaudit.formats.text.source import Source

# A header of a system file. Its value goes on after a comma.
HEADER = (
    r"(?im)^[ \t]*+(?P<header>(?:base[ \t]++)?field|weights|blocks|characteristic|modulus"
    r"|variables?|vars|unknowns|order)"
    r"[ \t]*+(?::(?!=)|(?<!order)(?<!weights)(?<!weights )(?<!blocks)(?<!blocks )=(?![^\n]*;))"
    r"(?P<value>(?:[^\n]*,[ \t]*\n(?=[\w \t,()\[\]{}]*$))*[^\n]*)"
)

# Headers stand near the top, and only this much is searched for the signs of most formats.
_HEAD, _TAIL = 2**18, 2**14

_COMMENTS = (
    r"(?m)(?:#|(?<![\w)])//|(?<=[\w)])//(?![\w(])|^[ \t]*+--)[^\n]*"
    r"|/\*(?s:.*?)(?:\*/|\Z)|-\*(?s:.*?)(?:\*-|\Z)"
)

_WOLFRAM_WORDS = ("GroebnerBasis", "Solve", "Reduce")
_WOLFRAM_CALL = r"\b(?:GroebnerBasis|N?Solve(?:Values)?|Reduce)\s*+"
# Mathematica's slot `#` and its `//` look like comments, and may hide a call on their line.
_HIDDEN_CALL = (
    r"(?m)^(?![ \t]*+(?:#[\s#]|//))(?>[^\n#]*+#[^\n&]*+&|[^\n]*?//\s*+\w++\s*+(?=;|//))"
    rf"[^\n]*{_WOLFRAM_CALL}\["
    rf"|[\w\]}}][ \t]*+//[ \t]*+(?:{_WOLFRAM_CALL}\[\s*+#|GroebnerBasis;?$)"
)

# Each sign is sought only if one of its words is there, as compiling it takes longer.
_SIGNS = (
    ("mq", ("alois", "ALOIS"), r"(?im)^\S?[ \t]*+Galois\s+Field\s*:"),
    ("symbolicdata", ("<vars", "<?xml"), r"<vars[\s>]|<\?xml"),
    ("wdsat", ("cnf", "anf"), r"(?m)^[ \t]*+p[ \t]++[ac]nf[ \t]++[0-9]"),
    ("maple", ("with(",), r"(?m)(?:^>?|[:;])\s*+with\([\w\s,]++\)\s*+[:;]"),
    (
        "magma",
        (":=",),
        r":=\s*+(?:Boolean)?Polynomial(?:Ring|Algebra)\s*+\(|\w<[\w\s,\[\]]++>\s*+:=",
    ),
    (
        "julia",
        ("using", "import", "polynomial_ring", "PolynomialRing", "polyvar", "[:", '["'),
        r"(?m)^[ \t]*+(?:julia> )?(?:using\s++[A-Z]"
        r"|import\s++(?:Oscar|Nemo|Groebner|AbstractAlgebra|AlgebraicSolving)"
        r"|@polyvar\b|\w++\s*+,[\w\s,()]{1,9999}+=\s*+(?![^\n]*\.(?:obj)?gens?\()(?:\w++\.)?(?:PolynomialRing\(|\w[^\n\[=]{0,99}\[[:\"]))"
        r"|(?<![\w.])(?:Oscar\.|Nemo\.|graded_)?polynomial_ring\(",
    ),
    ("mathematica", _WOLFRAM_WORDS, rf"{_WOLFRAM_CALL}\["),
    (
        "maple",
        ("Groebner", "tdeg", "plex", "grlex", "FGb", "fgb_", "MSolve"),
        r"\bwith\(\s*+(?:Groebner|FGb)|\bGroebner(?::-|\[)|\b(?:Basis|gbasis)\s*+\([^;]*?\b(?:tdeg|plex|grlex)\(|\bfgb_gbasis|MSolveGroebner",
    ),
    (
        "sage",
        ("Polynomial", ".<", "['", '["', "var(", "polygen"),
        r"\w\.<[^<>]*+>\s*+=|\bvar\(['\"]|\bpolygens?\(|(?<!:)=\s*+(?:(?:Boolean)?PolynomialRing\s*+\(|\w[^\n\[=]{0,99}\[\[?['\"])",
    ),
    ("singular", ("ring",), r"(?m)(?:^>?|[;{}])[ \t]*+ring\s++\w++\s*+[=;]"),
    (
        "macaulay2",
        ("QQ", "ZZ", "GF", "RR", "CC"),
        r"(?s)\A(?=.*?\b(?:QQ|ZZ|GF|RR|CC)\b)(?=.*?(?:\bideal\b|=))"
        r"(?=.*?(?:\b(?:QQ|ZZ|GF|RR|CC)\b[^\n\[;=]{0,99}|=[^\n\[;=]{0,99}[\w)] ?)\[\s*+[^\W\d])",
    ),
    # These two declare no ring, so with no call for a basis only their statements show them.
    (
        "maple",
        (":=", "solve("),
        r"\b[fm]?solve\(\s*+(?:\{|\[[^;]*+;)|:=[^:;]*+[:;]\s*+(?:\w++\s*+:=\s*+[\[{<]|(?:\w++\s*+:=\s*+)?[fm]?solve\()",
    ),
    (
        "mathematica",
        ("{",),
        r"\b(?:FindInstance|FindRoot|Eliminate)\[|\w\s*+=\s*+\{[^;]*+(?<=\});\s*+\w++\s*+=\s*+\{",
    ),
)


def detect(text: str, name: str | None = None) -> str:
    """The name of a format; that of the system file if no other shows itself.

    Raises InputError for the script of a tool that is known and not read.
    """
    head = text[:_HEAD]
    if re.match(r"\s*+<[?!]", head):
        return "symbolicdata"
    if any(sign in head for sign in ("#", "//", "--", "/*", "-*")):
        head = re.sub(_COMMENTS, lambda comment: " " * len(comment[0]), head)
    headers = [match for match in re.finditer(HEADER, head) if match["header"].lower() != "order"]
    # The free text at the end of a PHCpack file may look like anything.
    top = head[: headers[0].start()] if headers else head
    if msolve_header(top) is not None:
        return "msolve"
    if (";" in top or (";" in text and not headers)) and phcpack_header(top) is not None:
        return "phcpack"
    is_system_file = any(":" in header[0] for header in headers)
    if not is_system_file and "sage" not in head and (foreign := foreign_script(head)):
        raise Source(text, name).error(*foreign)
    # A long script may name its field only in the call that ends it.
    head += re.sub(_COMMENTS, " ", text[max(_HEAD, len(text) - _TAIL) :])
    for format, words, sign in _SIGNS:
        is_possible = format == "mq" or not is_system_file
        if is_possible and any(word in head for word in words) and re.search(sign, head):
            return format
    may_hide_call = not is_system_file and any(word in text for word in _WOLFRAM_WORDS)
    if may_hide_call and re.search(_HIDDEN_CALL, text[:_HEAD]):
        return "mathematica"
    return "anf" if not headers and _is_anf(head, name or "") else "gbaudit"


def msolve_header(text: str) -> int | None:
    """The offset of a list of names that stands above the first line with a lone number."""
    number = re.search(
        r"(?m)^[ \t]*+(?:0x[0-9a-fA-F]++|[0-9]++(?:(?:\^|\*\*)[-+^*0-9 ]++)?)[ \t,]*+$",
        text[:_HEAD],
    )
    above = text[: number.start()].rstrip() if number else ""
    start = above.rfind("\n") + 1
    names = [name.strip() for name in above[start:].rstrip(",").split(",")]
    if not number or not all(re.fullmatch(r"[^\W\d][\w\[\](){}']*", name) for name in names):
        return None
    # A title of one word above the count of a PHCpack file does not come again before a `;`.
    body, semicolon, _ = text[number.end() : _HEAD].partition(";")
    if semicolon and len(names) == 1 and names[0] not in body:
        return None
    return start if _only_titles(above[:start]) else None


def phcpack_header(text: str) -> int | None:
    """The offset of the line that counts the polynomials."""
    count = re.search(r"(?m)^[ \t]*+[0-9]++(?:[ \t]++[0-9]++)?[ \t]*+$", text[:_HEAD])
    return count.start() if count and _only_titles(text[: count.start()]) else None


def _only_titles(text: str) -> bool:
    from gbaudit.formats.text.titles import is_title

    lines = filter(None, map(str.strip, text.split("\n")))
    return all(is_title(line) and not re.search(r":=|;$|=.*[(\[]", line) for line in lines)


def _is_anf(head: str, name: str) -> bool:
    """Boolean polynomials look like any others, so it takes a comment or the file's name."""
    if re.search(r"(?i)\.anf(?:\.(?:gz|bz2|xz))?$", name):
        return True
    return bool(re.search(r"(?m)^c[ \t]++(?:[^\n+*^=]*[^\W\d_]{3}|--|==)", head))
