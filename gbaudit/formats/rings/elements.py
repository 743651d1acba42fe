"""One element of a field, as a flag gives it."""

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.formats.expressions.arithmetic import constant_value
from gbaudit.formats.expressions.parser import parse
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.text.source import Source
from gbaudit.formats.text.typography import plain_characters


def parse_element(text: str, field: Field, name: str) -> Element:
    """From `5`, `-1/2` or `a + 1`. Errors give `name` as their source."""
    source = Source(plain_characters(text), name)
    return constant_value(parse(Ring(source, field, ()), source.whole)) or 0
