"""Fukuoka MQ Challenge: a header, then a row of coefficients for each quadric."""

import re
from collections.abc import Iterator
from itertools import compress

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.formats.assembly import Assembly, MonomialTable, check_table
from gbaudit.formats.expressions.arithmetic import ONE, SparseMonomial, monomial_product
from gbaudit.formats.expressions.numerals import integer
from gbaudit.formats.expressions.plain_sums import Memo
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.rings.fields import parse_field, with_generator
from gbaudit.formats.rings.variables import numbered_names
from gbaudit.formats.text.source import Source, Span, check_count, quoted

_FIELD = r"Galois\s+Field"


def read(assembly: Assembly) -> System:
    source = assembly.source
    if "#" in source.text:
        source.blank(r"#[^\n]*")
    rule = re.compile(r"\*\*\*+").search(source.text, _header(source, _FIELD, "Galois Field").end())
    if not rule:
        raise source.error("the line of asterisks that ends the header is missing")
    body = rule.end()
    n = _count(source, "variables")
    m = _count(source, "(?:polynomials|equations)")
    order = re.search(r"(?im)^[ \t]*+Order[ \t]*+:[ \t]*+(.*)", source.text[:body])
    if order and not re.match(r"(?i)graded\s+reverse\s+lex|grevlex|degrevlex", order[1]):
        raise source.error("the columns must be in graded reverse lex order", order.start(1))
    stated = _stated_field(source)
    field = assembly.field(lambda: stated)
    if isinstance(stated, ExtensionField) and field != stated:
        raise source.error(f"the hexadecimal coefficients have no meaning in {field}")
    if field.order == 2 and not assembly.wants_field_equations:
        source.note("the rows keep their squares: for solutions in GF(2), give --field-equations")
    with source.placing(_header(source, r"Number\s+of\s+variables", "").start(1)):
        variables = numbered_names("x{}", 1, n)
        check_table((n + 1) * (n + 2) // 2, n)
    rows = _rows(source, body)
    if len(rows) != m:
        at = rows[m][0] if len(rows) > m else source.trimmed(source.whole)[1]
        raise source.error(f"the header announces {m} polynomials, but there are {len(rows)}", at)
    ring = assembly.ring(field, variables)
    return assembly.finish(ring, _polynomials(ring, variables, stated, rows))


def _header(source: Source, key: str, name: str) -> re.Match[str]:
    match = re.search(rf"(?im)^[ \t]*+{key}[^:\n]*+:[ \t]*+(.*)", source.text)
    if not match:
        raise source.error(f"the header has no line '{name} : ...'")
    return match


def _count(source: Source, what: str) -> int:
    name = "Number of variables (n)" if what == "variables" else "Number of polynomials (m)"
    header = _header(source, rf"Number\s+of\s+{what}", name)
    if not re.fullmatch(r"0*[1-9][0-9]{0,17}\s*", header[1][:99]):
        raise source.error(f"expected a positive number, not {quoted(header[1])}", header.start(1))
    return int(header[1][:99])


def _stated_field(source: Source) -> Field:
    header = _header(source, _FIELD, "Galois Field")
    with source.placing(header.start(1)):
        field = parse_field(header[1])
        if field.order is None or (isinstance(field, ExtensionField) and field.p != 2):
            raise InputError(f"an MQ file is over a prime field or GF(2^k), not {field}")
    if isinstance(field, ExtensionField) and "[" not in header[1]:
        if field.modulus_origin == "chosen":
            raise source.error(f"the header must give the modulus of {field}", header.start(1))
        source.note(f"the header has no modulus, so {field.modulus_text} is taken")
    return with_generator(field, "a")


def _rows(source: Source, body: int) -> list[Span]:
    """They end with `;`, or else with their lines."""
    row = r"[^;\s][^;]*+" if source.text.find(";", body) >= 0 else r"\S[^\n]*+"
    rows = []
    for match in re.compile(row).finditer(source.text, body):
        rows.append(match.span())
        check_count(source, len(rows), match.start())
    return rows


def _columns(ring: Ring, variables: tuple[str, ...]) -> list[SparseMonomial]:
    x = [next(iter(ring.values[name])) for name in variables]
    products = [monomial_product((x[i], x[j])) for j in range(len(x)) for i in range(j + 1)]
    return [*products, *x, ONE]


def _polynomials(
    ring: Ring, variables: tuple[str, ...], stated: Field, rows: list[Span]
) -> Iterator[tuple[int, Polynomial]]:
    source = ring.source
    columns = _columns(ring, variables)
    # The columns are in decreasing order, unless the user has reordered the variables.
    order = sorted(range(len(columns)), key=columns.__getitem__)
    is_sorted = order == list(range(len(columns)))
    tuples = MonomialTable(len(ring.variables)).tuples
    monomials = [tuples[columns[i]] for i in order]
    elements: Memo[str, Element] = Memo(lambda word: _element(word, stated, ring.field))
    for row in rows:
        words = source[row].split(maxsplit=len(columns))
        if len(words) != len(columns):
            found = "more" if len(words) > len(columns) else len(words)
            cause = f"{len(variables)} variables need {len(columns)} coefficients, not {found}"
            raise source.error(cause, row[0])
        try:
            values = elements.each(words)
        except InputError as error:
            places = re.compile(r"\S+").finditer(source.text, *row)
            at = next(word.start() for word in places if word[0] not in elements)
            raise source.error(error.cause, at) from None
        values = values if is_sorted else [values[i] for i in order]
        yield row[0], Polynomial(tuple(compress(monomials, values)), tuple(filter(None, values)))


def _element(word: str, stated: Field, field: Field) -> Element:
    if isinstance(stated, ExtensionField):
        if re.fullmatch("(?:0x)?[0-9a-fA-F]+", word) and int(word, 16) < stated.order:
            return int(word, 16)
        raise InputError(f"expected an element of {stated} in hexadecimal, not {quoted(word)}")
    # The published files over GF(31) write 31 for some zeros.
    p = stated.characteristic
    if word.isascii() and word.isdigit() and integer(word) <= p:
        return field.from_int(integer(word) % p)
    raise InputError(f"expected an element of {stated}, not {quoted(word)}")
