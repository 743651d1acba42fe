"""Finds the variables of an input that declares none, and refuses names that may mislead."""

import re
from collections.abc import Sequence

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.expressions.numerals import NUMERAL
from gbaudit.formats.rings.variables import check_variables
from gbaudit.formats.text.identifiers import NAME, name_key, natural_order, splittings
from gbaudit.formats.text.source import Source, Span, quoted
from gbaudit.formats.text.typography import GREEK

_ADVICE = "declare the variables, with a 'variables:' line or --variables"
_GENERATORS = ("w", "g", "t", "α", "ω", "θ", "ζ", "ξ", "alpha", "omega", "theta", "zeta", "xi")
_FUNCTIONS = r"(?i)(sqrt|exp|log|ln|sin|cos|tan|abs|gf|mod|conj)\(.*"


def spellings(source: Source, spans: Sequence[Span]) -> set[str]:
    """The names as written, each with the round bracket that follows it, if one does."""
    return set(_name_pattern().findall(distinct_pieces(source, spans))) - {""}


def distinct_pieces(source: Source, spans: Sequence[Span]) -> str:
    """A text with all the names of the spans, in order of appearance, and few repeats."""
    pieces: dict[str, None] = {}
    for span in spans:
        text = source[span]
        # The sign in 1e-3 must stay, or the e would pass for a name.
        if not (("e" in text or "E" in text) and re.search(r"[eE][-+](?<=[0-9.]..)", text)):
            text = text.replace("-", "*").replace("+", "*")
        pieces.update(dict.fromkeys(text.split("*")))
    return "*".join(pieces)


def infer_variables(assembly: Assembly, field: Field, spans: Sequence[Span]) -> tuple[str, ...]:
    """In natural order and plain spelling."""
    source = assembly.source
    written = spellings(source, spans)
    keys = {name_key(name) for name in written if not name.endswith("(")}
    variables = [key for key in keys if not assembly.is_generator(key, field)]
    variables.sort(key=natural_order)
    with source.placing(spans[0][0] if spans else 0):
        check_variables(variables)
    if isinstance(field, ExtensionField):
        keys.add(name_key(field.generator))
    doubts = {name: doubt for name in written if (doubt := _doubt(name, keys))}
    words = [key for key in variables if len(key) > 1 and key.isalpha() and key not in GREEK]
    if doubts or words:
        _refuse_first(source, spans, doubts, set(words))
    _refuse_products(
        source,
        spans,
        [*words, *(key for key in variables if re.fullmatch(r"(?:[^\W\d_][0-9]++){2,}", key))],
    )
    if isinstance(field, ExtensionField):
        _refuse_stray_generator(
            source,
            spans,
            field,
            variables,
            is_used=any(assembly.is_generator(name_key(n), field) for n in written),
        )
    joined = [key for key in variables if re.search(r"[0-9][^\W\d_]", key)]
    if words or joined or isinstance(field, ExtensionField):
        listed = ", ".join(variables[:12]) + (", ..." if len(variables) > 12 else "")
        source.note(f"no variables are declared, so they are taken to be {listed or 'none'}")
    return tuple(variables)


def _refuse_products(source: Source, spans: Sequence[Span], words: list[str]) -> None:
    """`xy` and `x1x2` are taken for names only where the text writes its products with `*`."""
    runs = [w for w in words if not w.isalpha() or len(w) == 2 or list(w) == sorted(set(w))]
    if runs and not re.search(
        r"[^\W\d][\w^]*+[)\]}]?\s*+\*\s*+[^\W\d]|\)\s*+\*\s*+\(", source.text
    ):
        doubts = {
            w: f"{w} is ambiguous, as it may be a product or one variable: {_ADVICE}" for w in runs
        }
        _refuse_first(source, spans, doubts, set())


def _refuse_stray_generator(
    source: Source,
    spans: Sequence[Span],
    field: ExtensionField,
    variables: list[str],
    is_used: bool,
) -> None:
    """A name that may be the writer's generator, or a generator that may be a variable."""
    doubts = {}
    if is_used and field.generator == "a" and "b" in variables and field.modulus_origin != "given":
        doubts["a"] = f"a may be a variable or the generator of {field}: {_ADVICE}"
    letters = [name for name in variables if name.isalpha()]
    # The only letter among numbered variables, or one that has a bracket to itself.
    odd = set(letters) if len(letters) == 1 and len(variables) > 1 else set()
    text = source[spans[0][0], spans[-1][1]] if spans and not is_used else ""
    for bracket in set(re.findall(r"\(([^()]{1,200}+)\)\s*+\*?\s*+[^\W\d]", text)):
        names = set(re.findall(NAME, bracket))
        odd |= names if len(names) == 1 and "^" in bracket else set()
    for name in () if is_used else variables:
        if (
            name in odd
            or name in _GENERATORS
            or (name == f"z{field.degree}" and "z1" not in variables)
        ):
            doubts[name] = (
                f"{name} may be a variable or the generator of {field}, which is {field.generator}"
                f" here: give a 'modulus:' line in {name}, or {_ADVICE}"
            )
    if doubts:
        _refuse_first(source, spans, doubts, set())


def _name_pattern() -> re.Pattern[str]:
    return re.compile(rf"({NAME}\(?)|{NUMERAL}|\\[a-zA-Z]+")


def _doubt(name: str, keys: set[str]) -> str | None:
    key = name_key(name.removesuffix("("))
    if re.fullmatch(_FUNCTIONS, name) or key not in keys:
        return f"{quoted(name)} looks like a function; for a product write '*', or {_ADVICE}"
    keys.remove(key)
    ways = splittings(key, keys)
    # x1x2 is as doubtful beside x1 alone.
    parts = re.findall(r"[^\W\d_][0-9]+", key)
    if len(parts) > 1 and "".join(parts) == key and keys.intersection(parts):
        ways.append(parts)
    keys.add(key)
    if ways:
        return f"{key} is ambiguous, as it may be {'*'.join(ways[0])} or one variable: {_ADVICE}"
    return None


def _refuse_first(
    source: Source, spans: Sequence[Span], doubts: dict[str, str], words: set[str]
) -> None:
    """Raises at the first doubtful name, or at a word that stands as in a sentence."""
    for span in spans:
        previous: re.Match[str] | None = None
        for match in _name_pattern().finditer(source.text, *span):
            if match[0] in doubts:
                raise source.error(doubts[match[0]], match.start())
            before = previous[1] if previous else None
            is_word = bool(before) and (before in words or match[0] in words)
            if previous and is_word and source[previous.end(), match.start()].isspace():
                found = quoted(source[previous.start(), match.end()])
                raise source.error(
                    f"{found} looks like text: make it a comment, or {_ADVICE}", previous.start()
                )
            previous = match
