"""System files, and systems as other tools print them or as papers show them."""

import re
from dataclasses import replace

from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.system import System
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.readers.gbaudit.headers import Heading
from gbaudit.formats.readers.gbaudit.labels import label_of, unlabelled
from gbaudit.formats.readers.gbaudit.surroundings import check_lines, check_raised_exponents
from gbaudit.formats.text.exclusive_or import plain_exclusive_or
from gbaudit.formats.text.layout import list_spans, polynomial_spans
from gbaudit.formats.text.numbering import skip_equation_numbers
from gbaudit.formats.text.source import Span
from gbaudit.formats.text.typography import join_continued_lines, plain_latex

# One of these is in whatever `prints` has to deal with.
_SIGNS_OF_PRINTS = ("olynomial", "//", "]=", ".", "Elem", "MPoly")


def read(assembly: Assembly) -> System:
    source = assembly.source
    source.blank(r"#[^\n]*")
    heading = Heading(assembly)
    # One character is found far faster than several.
    if may_be_printed := any(s[0] in source.text and s in source.text for s in _SIGNS_OF_PRINTS):
        from gbaudit.formats.readers.gbaudit import prints

        prints.take_ring(heading)
    if "%" in source.text or "//" in source.text:
        source.blank_lines(r"[ \t]*+(?:%|//)[^\n]*")
    heading.take_headers()
    field = heading.field()
    join_continued_lines(source)
    if may_be_printed:
        field = prints.respell(heading, field)
    plain_latex(source)
    plain_exclusive_or(source, field.characteristic if field else 2)
    if not heading.is_printed:
        check_raised_exponents(source)
        skip_equation_numbers(source)
    listed = list_spans(source)
    spans = polynomial_spans(source, heading.is_complete) if listed is None else listed
    if not spans:
        raise source.error("the input holds no polynomials")
    field = field or assembly.field(None)
    labels = [label_of(source, span) for span in spans]
    is_declared = bool(heading.variables or assembly.given_variables)
    variables = heading.variables if is_declared else _inferred(assembly, field, spans, labels)
    ring = assembly.ring(field, variables, heading.dialect)
    if listed is None and not heading.is_printed:
        check_lines(ring, spans, is_declared, heading.is_complete)
    heading.offer_weights(variables or ring.variables)
    system = heading.with_blocks(assembly.read(ring, unlabelled(ring, spans, labels, is_declared)))
    return replace(system, order="lex") if heading.is_lex else system


def _inferred(
    assembly: Assembly, field: Field, spans: list[Span], labels: list[re.Match[str] | None]
) -> tuple[str, ...]:
    from gbaudit.formats.inference import infer_variables

    pairs = zip(spans, labels, strict=True)
    bodies = [(label.end(), span[1]) if label else span for span, label in pairs]
    return infer_variables(assembly, field, bodies)
