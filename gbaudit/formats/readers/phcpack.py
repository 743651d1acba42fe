"""PHCpack: a count, that many polynomials ended by `;`, and then free text."""

import re

from gbaudit.algebra.coefficients.fields import RationalField
from gbaudit.algebra.system import System
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.detection import phcpack_header
from gbaudit.formats.expressions.ring import Dialect
from gbaudit.formats.inference import spellings
from gbaudit.formats.rings.variables import check_variables
from gbaudit.formats.text.identifiers import natural_order
from gbaudit.formats.text.source import Source, Span, check_count
from gbaudit.formats.text.titles import skip_title


def read(assembly: Assembly) -> System:
    source = assembly.source
    if "#" in source.text:
        source.blank(r"#[^\n]*")
    skip_title(source, phcpack_header(source.text) or 0)
    header = source.match(r"([0-9]{1,9})(?:[ \t]++([0-9]{1,9}))?[ \t]*+\n", source.whole)
    if not header:
        at = source.trimmed(source.whole)[0]
        raise source.error("expected a line with the number of polynomials", at)
    spans = _polynomial_spans(source, header.end(), int(header[1]))
    names = spellings(source, spans)
    for name in sorted(names):
        is_imaginary = name in ("i", "I") and name not in (assembly.given_variables or ())
        if is_imaginary or name.endswith("("):
            place = re.compile(rf"(?<![^\W\d]){re.escape(name)}(?!\B)").search(
                source.text, header.end()
            )
            cause = "is PHCpack's imaginary unit" if is_imaginary else "looks like a function"
            at = place.start() if place else spans[0][0]
            raise source.error(f"'{name}' {cause}: the coefficients must be rational", at)
    variables = sorted(names, key=natural_order)
    with source.placing(header.start()):
        check_variables(variables)
    if header[2] and int(header[2]) != len(variables):
        cause = f"the header announces {header[2]} unknowns, but there are {len(variables)}"
        raise source.error(cause, header.start(2))
    ring = assembly.ring(assembly.field(RationalField), variables, Dialect(loose_names=False))
    return assembly.read(ring, spans)


def _polynomial_spans(source: Source, start: int, count: int) -> list[Span]:
    spans: list[Span] = []
    check_count(source, count, 0)
    while len(spans) < count:
        end = source.text.find(";", start)
        if end < 0:
            cause = f"the header announces {count} polynomials, but only {len(spans)} end with ';'"
            raise source.error(cause, source.trimmed((start, len(source.text)))[0])
        spans.append(source.trimmed((start, end)))
        start = end + 1
    rest = start, len(source.text)
    # Free text has words side by side, or a colon, before its first `;`.
    if source.match(r"(?:[\w.]++(?!\s++\w)|[-+*/^()\s])++;", rest):
        cause = f"the header announces {count} polynomials, but here is another"
        raise source.error(cause, source.trimmed(rest)[0])
    return spans
