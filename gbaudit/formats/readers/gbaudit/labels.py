"""What a name before `=` is: the label of a polynomial, a named constant, or a variable."""

import re
from collections import Counter

from gbaudit.errors import InputError
from gbaudit.formats.expressions.arithmetic import Terms, constant_value
from gbaudit.formats.expressions.parser import parse
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.text.identifiers import NAME, name_key
from gbaudit.formats.text.layout import LABEL
from gbaudit.formats.text.source import Source, Span, quoted

Label = re.Match[str] | None

_ADVICE = "declare the variables, with a 'variables:' line or --variables"

# A longer right side is taken for a polynomial without a look.
_CONSTANT_LENGTH = 2000


def label_of(source: Source, span: Span) -> Label:
    """What may be a label; it takes the variables to be sure."""
    has_sign = source.text.find("=", *span) >= 0 or source.text.find(":", *span) >= 0
    label = source.match(LABEL, span) if has_sign else None
    if label and label["sign"] == ":" and re.fullmatch(r"[^\W\d_]{3,}", label["label"]):
        raise source.error(
            f"{quoted(label[0])} is not a header: those are 'field:', 'variables:', 'modulus:',"
            " 'weights:' and 'blocks:'",
            span[0],
        )
    return label


def unlabelled(ring: Ring, spans: list[Span], labels: list[Label], is_declared: bool) -> list[Span]:
    """The polynomials alone. The named constants become names of the ring."""
    source = ring.source
    named: dict[Span, re.Match[str]] = {}
    for span, label in zip(spans, labels, strict=True):
        if label and not ring.knows(label["label"]):
            named[span] = label
        elif label and not is_declared:
            cause = f"{label['label']} may be a label, a constant or a variable: {_ADVICE}"
            raise source.error(cause, span[0])
    constants = _define_constants(ring, named, is_declared)
    bodies = []
    for span in spans:
        label = named.get(span)
        if span not in constants:
            if label and label["sign"] == "=" and not label["arguments"] and not _is_usual(label):
                source.note(
                    "a name before '=' that is not a declared variable is taken for a label",
                    span[0],
                )
            bodies.append(source.trimmed((label.end(), span[1])) if label else span)
    return bodies


def _stem(label: re.Match[str]) -> str:
    return name_key(label["label"]).rstrip("0123456789_")


def _is_usual(label: re.Match[str]) -> bool:
    return bool(re.match("(?i)[fghpqe]", _stem(label)))


def _define_constants(ring: Ring, named: dict[Span, re.Match[str]], is_declared: bool) -> set[Span]:
    """`c = 5` defines a constant. Unused, it is the polynomial 5 only among labels of its kind."""
    source = ring.source
    values: dict[Span, Terms] = {}
    uses: Counter[str] = Counter()
    for span, label in named.items():
        name, body = label["label"], (label.end(), span[1])
        value = None if label["arguments"] or label["sign"] == ":" else _constant(ring, body)
        if value is None:
            continue
        values[span] = value
        uses = uses or _uses(source, named)
        if uses[name_key(name)] > 0:
            if ring.knows(name):
                raise source.error(f"the constant {name} is defined twice", span[0])
            ring.define(name, value)
            if (number := _constant(ring.integers, body)) is not None:
                ring.integers.define(name, number)
    stems = {_stem(label) for span, label in named.items() if span not in values}
    constants = set()
    for span in values:
        name, stem = named[span]["label"], _stem(named[span])
        if uses[name_key(name)] > 0:
            constants.add(span)
        elif stem not in stems and not (stem in ("f", "g", "h") and stems & {"f", "g", "h"}):
            if not is_declared:
                raise source.error(
                    f"this may be a parameter, or an equation in {name}: remove it, or {_ADVICE}",
                    span[0],
                )
            source.note(f"the constant {name} is not used", span[0])
            constants.add(span)
    return constants


def _uses(source: Source, named: dict[Span, re.Match[str]]) -> Counter[str]:
    """How often each name stands anywhere but as a label."""
    uses: Counter[str] = Counter()
    for name, count in Counter(re.findall(NAME, source.text)).items():
        uses[name_key(name)] += count
    uses.subtract(name_key(label["label"]) for label in named.values())
    return uses


def _constant(ring: Ring, span: Span) -> Terms | None:
    text = ring.source[span] if span[1] - span[0] < _CONSTANT_LENGTH else "="
    if "=" in text or any(name[0] in ring.variables for name in re.finditer(rf"\b{NAME}", text)):
        return None
    try:
        terms = parse(ring, span)
    except InputError:
        return None
    return None if constant_value(terms) is None else terms
