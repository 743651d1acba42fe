"""Systems as Sage, Magma, Singular and Julia print them."""

import re

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.formats.expressions.ring import SINGULAR
from gbaudit.formats.inference import spellings
from gbaudit.formats.readers.gbaudit.headers import Heading
from gbaudit.formats.rings.fields import with_generator
from gbaudit.formats.rings.variables import numbered_names, read_variables_in
from gbaudit.formats.text.identifiers import WORD, name_key
from gbaudit.formats.text.source import Source

_SAGE_RING = (
    r"(?:\bof\s++)?(?P<quotient>Quotient\s++of\s++)?"
    r"(?:(?P<boolean>Boolean)\s++Polynomial|(?:Multi|Uni)variate\s++Polynomial\s++)Ring\s++in\s++"
    r"(?P<variables>\w++(?:,\s++\w++)*+)"
    r"(?:\s++over\s++(?P<field>(?:Finite|Ring)[\w\s]{1,250}?(?:size|modulo)\s++[0-9^]++|[^\n]++)"
    r"(?:\s++\(using\s++\w++\))?)?"
)
_MAGMA_RING = (
    r"(?i)(?:(?P<ideal>Ideal)\s++of\s++)?(?:Graded\s++)?(?P<boolean>Boolean\s++)?"
    r"(?:(?P<quotient>Affine\s++Algebra)|Polynomial\s++ring)\s++of\s++rank\s++(?P<rank>[0-9]{1,9})\s++over\s++"
    r"(?P<field>(?:[^\n\\]|\\\n)++)"
)
# What Magma knows of an ideal, and the line before its generators.
_MAGMA_REMARKS = (
    r"(?im)[ \t]*+(?:(?:(?:In|Non-)?homogeneous|Dimension\s++\S++"
    r"|(?:Non-)?(?:radical|prime|primary)"
    r"|Size\s+of\s+variety[\w ]*+: \d++)[, \t]*+)++$|[ \t]*+(?:\w++ )?basis:"
)
_SINGULAR_LINE = r"[ \t]*+//[ \t]*+(?:block++\s++\d++\s*+)?([^:\n]*+):[ \t]*+([^\n]*+)"
_DOTTED = rf"(\$|(?<![\w.]){WORD})\.([0-9]++)"


def take_ring(heading: Heading) -> None:
    """Records a tool's description of the ring, and blanks it."""
    source = heading.assembly.source
    if "olynomial" in source.text:
        if summary := re.search(r"Polynomial Sequence with \d+ Polynomials", source.text):
            cause = (
                "Sage has printed only the size of this sequence: for a sequence F, print(Ideal(F))"
            )
            raise source.error(cause, summary.start())
        _take_sage_ring(heading, source)
        _take_magma_ring(heading, source)
    if "// " in source.text and "number of vars" in source.text:
        _take_singular_ring(heading, source)


def _take_description(heading: Heading, pattern: str) -> re.Match[str] | None:
    source = heading.assembly.source
    rings = list(re.finditer(pattern, source.text))
    if not rings:
        return None
    ring = rings[0]
    if ring["quotient"]:
        raise source.error(
            "a quotient ring is not read: add its relations to the ideal", ring.start()
        )
    for other in rings[1:]:
        if other[0].split()[-4:] != ring[0].split()[-4:] or re.match("(?i)of|ideal", ring[0]):
            raise source.error("a second ring: a file holds one system", other.start())
    heading.is_printed, heading.is_boolean = True, bool(ring["boolean"])
    heading.spans |= {k: ring.span(k) for k in ("field", "variables") if ring.groupdict().get(k)}
    source.blank_spans(other.span() for other in rings)
    return ring


def _take_sage_ring(heading: Heading, source: Source) -> None:
    if _take_description(heading, _SAGE_RING):
        source.blank(r"Principal(?=\s++ideal)")


def _take_magma_ring(heading: Heading, source: Source) -> None:
    ring = _take_description(heading, _MAGMA_RING)
    if not ring:
        return
    source.blank_lines(_MAGMA_REMARKS)
    for line in source.line_matches(r"[ \t]*+(?:Variable weights: *+(.*)|(.* Order)[ \t]*+(?=\n))"):
        heading.spans["printed weights" if line[1] else "order"] = line.span(line.lastindex or 0)
        source.blank_spans([line.span()])
    if numbered := re.search(rf"Variables:(?:[\s,]*+{_DOTTED})++", source.text):
        with source.placing(ring.start()):
            heading.variables = numbered_names("x{}", 1, int(ring["rank"]))
        source.blank_spans([numbered.span()])


def _take_singular_ring(heading: Heading, source: Source) -> None:
    heading.is_printed, heading.dialect = True, SINGULAR
    spans, names, orders = heading.spans, [], []
    if quotient := re.search(r"// *(?:quotient ring|noncommutative)", source.text):
        raise source.error(
            "a quotient ring is not read: add its relations to the ideal", quotient.start()
        )
    for line in source.line_matches(_SINGULAR_LINE):
        key, value = line[1].strip(), line.span(2)
        if key in ("coefficients", "characteristic", "# ground field"):
            field = source.match(
                r"ZZ/(?:bigint\()?(\d++)\)?(?:\[(\w++)\](?:/(\S++))?)?(?: considered.*)?\s*+\Z",
                value,
            )
            spans["base field"] = field.span(1) if field else source.trimmed(value)
            heading.generator = field[2] if field else None
            spans |= {"modulus": field.span(3)} if field and field[3] else {}
            if not field and (plain := source.match(r"QQ(?= considered)", value)):
                spans["base field"] = plain.span()
        elif key.endswith("parameter"):
            heading.generator = line[2].strip()
        elif key == "minpoly":
            spans["modulus"] = value
        elif entry := source.match(r"(names|ordering|weights)\s++", value):
            rest = source.trimmed((entry.end(), value[1]))
            if entry[1] == "names":
                names.append(source[rest])
            elif entry[1] == "weights":
                spans["printed weights"] = rest
            elif source[rest] not in ("c", "C"):
                orders.append(rest)
    if len(orders) > 1:
        source.note("the ring's block order is not used: the audit uses DRL", orders[0][0])
    elif orders:
        spans["order"] = orders[0]
    heading.variables = read_variables_in(source, source.whole, " ".join(names))
    source.blank_lines(r"[ \t]*+polynomial ring, over[^\n]*+")


def respell(heading: Heading, field: Field | None) -> Field | None:
    """Turns the tools' spellings into plain ones. Returns the field, with the print's generator."""
    source = heading.assembly.source
    source.blank(r"\A\s*+(?:\w++\.)*+\w*(?:Elem|MPoly)\w*+(?:\{[^\[\]]*\})?(?=\[)")
    source.text = source.text.replace("//", "/ ")
    _respell_singular(heading, source, field)
    field = _respell_dotted_names(heading, source, field)
    if heading.is_printed and isinstance(field, ExtensionField):
        if not heading.generator and heading.variables and not heading.dialect.short_monomials:
            # Magma does not say what it calls the generator.
            others = {name_key(n) for n in spellings(source, [source.whole])} - set(
                map(name_key, heading.variables)
            )
            field = with_generator(field, others.pop() if len(others) == 1 else None)
        if isinstance(field, ExtensionField) and field.modulus_origin == "conway":
            source.note(
                f"the print leaves out the modulus, so the Conway polynomial {field.modulus_text}"
                f" is assumed: give another as in --field 'GF({field.p})[{field.generator}]/(...)'"
            )
    return field


def _respell_singular(heading: Heading, source: Source, field: Field | None) -> None:
    """Lines such as `_[1]=x2+3yz`, in the long or the short notation."""
    lines = list(source.line_matches(r"[ \t]*+(\w++)\[[0-9]++\]=(?=\S++[ \t]*+(?:\n|\Z))"))
    if not lines or len(lines) != sum(1 for _ in source.lines()):
        return
    declared = heading.variables or heading.assembly.given_variables
    if any(name.startswith(f"{lines[0][1]}[") for name in declared or ()):
        return
    if lines[0][1] != "_" and re.search(rf"=.*\b{lines[0][1]}\[", source.text):
        return
    if (
        len({line[0].strip() for line in lines}) < len(lines)
        or len({line[1] for line in lines}) > 1
    ):
        if lines[0][1] != "_" and not heading.is_printed:
            return
        raise source.error(
            "these are the lines of several ideals: a file holds one system", lines[-1].start()
        )
    heading.is_printed = True
    source.text = re.sub(r"\w++\[[0-9]++\]=", lambda label: ";".ljust(len(label[0])), source.text)
    generator = field.generator if isinstance(field, ExtensionField) else None
    # The short notation has no `^`, no exponent 1, and a `*` only after a field's generator.
    long_signs = r"\^|_|\(\d+\)|[a-zA-Z](?:0|1(?![0-9]))" + ("" if generator else r"|\*")
    if declared:
        is_short = all(len(name) == 1 for name in declared) and "^" not in source.text
    else:
        is_short = not re.search(long_signs, source.text) and bool(
            re.search(r"[a-zA-Z]\w|\d[a-zA-Z]", source.text)
        )
    if is_short:
        heading.dialect = SINGULAR
    if is_short and not declared:
        heading.variables = tuple(sorted(set(re.findall("[a-zA-Z]", source.text)) - {generator}))
        listed = ", ".join(heading.variables)
        source.note(
            f"read in Singular's short notation, where x2y is x^2*y, with the variables {listed}"
        )


def _respell_dotted_names(heading: Heading, source: Source, field: Field | None) -> Field | None:
    """Magma prints `$.1` or `K.1` for a generator that has no name."""
    dotted = (
        list(re.finditer(_DOTTED, source.text))
        if re.search(r"\.(?<=[\w$]\.)[0-9]", source.text)
        else []
    )
    if not dotted:
        return field
    heading.is_printed = True
    plain = set(re.findall(WORD, re.sub(_DOTTED, " ", source.text)))
    stems = {name[1] for name in dotted}
    generator_stem = None
    if isinstance(field, ExtensionField):
        singles = sorted(stems - {name[1] for name in dotted if name[2] != "1"}, key="$".__eq__)
        has_named_variables = (
            plain & set(heading.variables) if heading.variables else plain - {field.generator}
        )
        if singles and (len(stems) > 1 or has_named_variables):
            generator_stem = singles[0]
            heading.generator = next(
                n for n in "awtgbcuv" if n not in {*plain, *heading.variables} or n == "v"
            )
            field = with_generator(field, heading.generator)
        else:
            source.note(
                f"{dotted[0][1]}.1 is taken for a variable, and not for the field's generator"
            )
    if len(stems - {generator_stem}) > 1 or (
        stems - {generator_stem} and any(re.fullmatch(r"x\d+", n) for n in plain)
    ):
        raise source.error(
            "these numbered generators are of several rings: give them names", dotted[0].start()
        )

    def plain_name(name: re.Match[str]) -> str:
        is_generator = name[1] == generator_stem
        return (str(heading.generator) if is_generator else f"x{name[2]}").rjust(len(name[0]))

    source.text = re.sub(_DOTTED, plain_name, source.text)
    return field
