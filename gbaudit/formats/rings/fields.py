"""The ways in which people name a field."""

import re
from collections.abc import Sequence
from dataclasses import replace

from gbaudit.algebra.coefficients.extension import ExtensionField, finite_field
from gbaudit.algebra.coefficients.fields import Field, PrimeField, RationalField, integer_text
from gbaudit.algebra.coefficients.primes import prime_power
from gbaudit.errors import InputError
from gbaudit.formats.expressions.arithmetic import Terms, sparse_monomial
from gbaudit.formats.expressions.numerals import HEXADECIMAL
from gbaudit.formats.expressions.parser import parse, parse_integer
from gbaudit.formats.expressions.ring import PLAIN, SINGULAR, Ring
from gbaudit.formats.text.identifiers import NAME
from gbaudit.formats.text.limits import FIELD_BITS_LIMIT, over_limit
from gbaudit.formats.text.source import Source, Span, quoted
from gbaudit.formats.text.typography import SUPERSCRIPTS, plain_characters

# Those of bn254 and bls12-381 are the curves' scalar fields, those of Pallas and Vesta their base
# fields: in each case the field that hash functions of that name work in.
NAMED_PRIMES = {
    "goldilocks": 2**64 - 2**32 + 1,
    "babybear": 2**31 - 2**27 + 1,
    "koalabear": 2**31 - 2**24 + 1,
    "mersenne31": 2**31 - 1,
    "m31": 2**31 - 1,
    "pallas": 2**254 + 0x224698FC094CF91B992D30ED00000001,
    "vesta": 2**254 + 0x224698FC0994A8DD8C46EB2100000001,
    "bn254": 21888242871839275222246405745257275088548364400416034343698204186575808495617,
    "bls12381": 52435875175126190479447740508185965837690552500527637822603658699938581184513,
}

_RATIONALS = {"0", "q", "qq", "rational", "rationals", "rationalfield", "rationalnumbers"}
_RESIDUES = (
    r"(?:zz?/|zz?_|z(?=\d)|zmod|integer(?:s|ring)(?=\(\d)|(?:residueclass)?ringofintegersmodulo"
    r"|mod(?:ulo)?|char(?:acteristic)?|p=)"
)
_PREFIX = (
    rf"({_RESIDUES})|gf_?|ff?_?(?=[\d({{])|q="
    r"|(?:finite|galois)field(?:(?:in\w+?)?of(?:size|order))?"
)


def parse_field(text: str) -> Field:
    """From GF(73), 73, F_73, ZZ/73, QQ, 0, GF(2^8), 2^64-2^32+1, goldilocks and the like."""
    if "[" not in text:
        sage = re.match(r"\s*Finite\s+Field\s+in\s+(\w+)", text) if "Finite" in text else None
        return with_generator(field_of_order(parse_order(text)), sage[1] if sage else None)
    quotient = re.fullmatch(r"([^\[]+)\[ *(\w+) *\] */(.+)", plain_characters(text).strip())
    if not quotient:
        return field_of_order(parse_order(text))
    modulus = Source(re.sub(r"^ *<(.*)>$", r"\1", quotient[3]))
    try:
        base = prime_field(parse_order(quotient[1]))
        terms = _modulus_terms(Ring(modulus, base, [quotient[2]]), modulus.whole)
    except InputError as error:
        raise InputError(error.cause) from None
    return extension_field(base, terms, quotient[2])


def parse_order(text: str) -> int:
    """The order that a field's name states, or 0 for Q. It need not be a prime power."""
    # The usual spellings spare a small audit the compiling of every pattern below.
    digits = text[3:-1] if text.startswith("GF(") and text.endswith(")") else text
    if digits.isascii() and digits.isdigit() and digits[0] != "0" and len(digits) < 100:
        return int(digits)
    if text in ("QQ", "0"):
        return 0
    if len(text) > 2 * FIELD_BITS_LIMIT:
        raise over_limit("the order of this field", FIELD_BITS_LIMIT, "bits")
    text = text.replace("\\\n", "")
    name = re.sub(r"\\math(?:bb|bf|rm)\s*(?:\{(\w+)\}|(\w))|\$", r"\1\2", plain_characters(text))
    # The spaces of `GF(2 8)` stay, to be refused.
    name = re.sub(r"(?<!\d)\s+|\s+(?![\d\s])", "", name).lower().rstrip(";.")
    if name.removesuffix("()") in _RATIONALS:
        return 0
    prefix = re.match(_PREFIX, name)
    is_residues = bool(prefix and prefix[1])
    if prefix:
        name = re.sub(r"(?<=[\d)])z+$" if is_residues else "$^", "", name[prefix.end() :])
    named = NAMED_PRIMES.get(re.sub(r"[-_()]", "", name))
    if named:
        return named
    name = re.sub(r"^\((\d+),(\d+)\)$", r"\1^\2", name) if prefix else name
    if not re.fullmatch(rf"(?=[0-9({{])(?:{HEXADECIMAL}|[-+*^(){{}}0-9{SUPERSCRIPTS}])*+", name):
        raise InputError(
            f"{quoted(text)} is not a field that gbaudit knows:"
            " write one like GF(73), GF(2^8), 2^31-1, goldilocks or QQ"
        )
    source = Source(name)
    try:
        order = parse_integer(Ring(source, RationalField(), ()), source.whole)
    except InputError as error:
        raise InputError(f"in the field {quoted(text)}: {error.cause}") from None
    _check_order(order)
    if is_residues and order:
        prime_field(order)
    elif prefix and not order and not is_residues:
        raise InputError("no field has order 0: write QQ for the rationals")
    return order


def field_of_order(order: int) -> Field:
    """Q for 0."""
    _check_order(order)
    return finite_field(order) if order else RationalField()


def field_of_power(base: int, exponent: int = 1) -> Field:
    """The finite field with base^exponent elements."""
    _check_order(base)
    if base < 2 or exponent < 1:
        raise InputError("the order of a finite field must be a prime power")
    if (base.bit_length() - 1) * exponent > FIELD_BITS_LIMIT:
        raise over_limit("the order of this field", FIELD_BITS_LIMIT, "bits")
    return field_of_order(base**exponent)


def prime_field(p: int) -> Field:
    """The least field of that characteristic."""
    _check_order(p)
    return PrimeField(p) if p else RationalField()


def prime_subfield(order: int) -> Field:
    _check_order(order)
    factored = prime_power(order)
    if factored is None:
        raise InputError(f"{integer_text(order)} is not a prime power, so no field has that order")
    return PrimeField(factored[0])


def with_generator(field: Field, generator: str | None) -> Field:
    if generator and isinstance(field, ExtensionField):
        return field if generator == field.generator else replace(field, generator=generator)
    return field


def extension_field(
    base: Field, modulus: Terms, generator: str, order: int | None = None
) -> ExtensionField:
    """The modulus is in one variable over `base`; the result must have the order, if given."""
    if not isinstance(base, PrimeField):
        raise InputError(f"only extensions of a prime field GF(p) are supported, not of {base}")
    degree = -min(modulus, default=(0,))[0]
    if degree < 2:
        raise InputError("the modulus must be a polynomial of degree 2 or more in the generator")
    _check_order(base.p ** min(degree, FIELD_BITS_LIMIT + 1))
    if order not in (None, base.p**degree):
        raise InputError(
            f"a modulus of degree {degree} gives GF({base.p}^{degree}), not GF({order})"
        )
    scale = base.inverse(modulus[min(modulus)])
    digits = [0] * (degree + 1)
    for monomial, coefficient in modulus.items():
        digits[-monomial[0]] = int(base.multiply(coefficient, scale))
    return ExtensionField(base.p, tuple(digits), generator)


def listed_modulus(base: Field, coefficients: Sequence[int]) -> Terms:
    """From its coefficients, the constant first."""
    values = enumerate(map(base.from_int, coefficients))
    return {sparse_monomial({0: e} if e else {}): c for e, c in values if c}


def read_modulus(
    source: Source, span: Span, order: int, is_base: bool = False, short_in: str | None = None
) -> Field:
    """The field of that order, or over it if `is_base`, with the generator that the modulus names.

    `short_in` is the generator, if the modulus is in Singular's short notation.
    """
    with source.placing(span[0]):
        if not order:
            raise InputError("a modulus needs a finite field such as GF(2^8), not QQ")
        base = prime_subfield(order)
        name = re.compile(rf"{HEXADECIMAL}|({NAME})").search(source.text, *span)
        generator = short_in or (name and name[1]) or "a"
        terms = _modulus_terms(
            Ring(source, base, [generator], SINGULAR if short_in else PLAIN), span
        )
        if order == base.order and min(terms, default=(0,))[0] == -1:
            # Sage gives a prime field a modulus of degree 1.
            return base
        return extension_field(
            base, terms, generator, None if is_base and order == base.order else order
        )


def _modulus_terms(ring: Ring, span: Span) -> Terms:
    """Over GF(2), a hexadecimal number gives the coefficients as its bits."""
    bits = ring.source.fullmatch(rf"[(\s]*+({HEXADECIMAL})[)\s]*+", span)
    if not bits or ring.field.order != 2:
        return parse(ring, span)
    number = int(bits[1], 16)
    _check_order(number >> 1)
    return listed_modulus(ring.field, [number >> i & 1 for i in range(number.bit_length())])


def _check_order(order: int) -> None:
    if order.bit_length() > FIELD_BITS_LIMIT:
        raise over_limit("the order of this field", FIELD_BITS_LIMIT, "bits")
