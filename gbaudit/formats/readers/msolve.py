"""msolve: a line of variables, a line with the characteristic, then polynomials with commas."""

from itertools import islice

from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.system import System
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.detection import msolve_header
from gbaudit.formats.rings.fields import parse_order, prime_field
from gbaudit.formats.rings.variables import read_variables
from gbaudit.formats.text.brackets import items
from gbaudit.formats.text.titles import skip_title


def read(assembly: Assembly) -> System:
    source = assembly.source
    source.blank(r"#[^\n]*")
    skip_title(source, msolve_header(source.text) or 0)
    header = list(islice(source.lines(), 2))
    if len(header) < 2:
        raise source.error(
            "expected a line of variables, a line with the characteristic, and then polynomials",
            header[0][0] if header else None,
        )
    variables = read_variables(source, header[0])

    def field() -> Field:
        with source.placing(header[1][0]):
            return prime_field(parse_order(source[header[1]].rstrip(",")))

    ring = assembly.ring(assembly.field(field), variables)
    start, end = source.trimmed((header[1][1], len(source.text)))
    if start < end and source.text[end - 1] in ";:":
        end -= 1
    return assembly.read(ring, items(source, (start, end)))
