"""SymbolicData's XML. Its few elements are found by pattern, so no entity is ever expanded."""

import re

from gbaudit.algebra.coefficients.fields import Field, RationalField
from gbaudit.algebra.system import System
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.rings.fields import parse_field
from gbaudit.formats.rings.variables import read_variables
from gbaudit.formats.text.source import Source, Span, check_count, quoted


def read(assembly: Assembly) -> System:
    source = assembly.source
    if "<!" in source.text:
        source.blank(r"<!--(?s:.*?)(?:-->|\Z)|<!\[CDATA\[|\]\]>")
    if entity := re.search("<!ENTITY", source.text):
        raise source.error("XML entities are not expanded: write their text out", entity.start())
    root = re.search(r"<(\w++)", source.text)
    if root and "algebra" in root[1].lower():
        raise source.error(f"{root[1]} is not a commutative polynomial system", root.start())
    parameters = _element(source, "parameters")
    if parameters and source[parameters].strip():
        raise source.error("a field with parameters is not supported", parameters[0])
    names, basis, domain = (_element(source, tag) for tag in ("vars", "basis", "basedomain"))
    if not names or not basis:
        raise source.error(f"there is no <{'basis' if names else 'vars'}> element")

    def field() -> Field:
        if not domain:
            return RationalField()
        with source.placing(source.trimmed(domain)[0]):
            return parse_field(source[domain])

    ring = assembly.ring(assembly.field(field), read_variables(source, names))
    return assembly.read(ring, _polynomial_spans(source, basis))


def _element(source: Source, tag: str) -> Span | None:
    """The contents of the only element with that tag."""
    opening = re.compile(rf"<{tag}(?:\s[^<>]*+)?(?<!/)>")
    first = opening.search(source.text)
    if not first:
        return None
    if second := opening.search(source.text, first.end()):
        raise source.error(f"a second <{tag}> element: a file holds one system", second.start())
    closing = re.compile(rf"</{tag}\s*+>").search(source.text, first.end())
    if not closing:
        raise source.error(f"this <{tag}> is never closed", first.start())
    if (entity := source.text.find("&", first.end(), closing.start())) >= 0:
        raise source.error("XML entities are not expanded: write their text out", entity)
    return first.end(), closing.start()


def _polynomial_spans(source: Source, basis: Span) -> list[Span]:
    element = re.compile(r"<poly(?:\s[^<>]*+)?>([^<]*+)</poly\s*+>\s*+")
    spans: list[Span] = []
    at, end = source.trimmed(basis)
    while at < end:
        match = element.match(source.text, at, end)
        if not match:
            raise source.error(f"expected <poly>...</poly>, not {quoted(source[at, end])}", at)
        spans.append(source.trimmed(match.span(1)))
        check_count(source, len(spans), at)
        at = match.end()
    return spans
