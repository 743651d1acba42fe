"""Integers, hexadecimal numbers and decimals of any allowed length, read exactly."""

import re

from gbaudit.algebra.coefficients.fields import Element, RationalField
from gbaudit.errors import InputError
from gbaudit.formats.expressions.arithmetic import Arithmetic, check_bits
from gbaudit.formats.text.limits import DIGIT_LIMIT, Allowance, over_limit

HEXADECIMAL = r"0[xX][0-9a-fA-F]++\b"
NUMERAL = rf"(?:{HEXADECIMAL}|(?:[0-9]++(?:\.(?!\.)[0-9]*+)?|\.[0-9]++)(?:[eE][-+]?[0-9]++)?)"

# CPython's own limit on digits can be set this low, and is not ours to raise.
_SHORT_DIGITS = 640


def integer(digits: str) -> int:
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    if len(digits) > DIGIT_LIMIT:
        raise over_limit("this number", DIGIT_LIMIT, "digits")
    half = len(digits) // 2
    return integer(digits[:-half]) * int(10**half) + integer(digits[-half:])


def rational(numeral: str, allowance: Allowance) -> Element:
    """The rational value of a match of NUMERAL."""
    if numeral.isdigit():
        return integer(numeral)
    if numeral[1:2] in ("x", "X"):
        check_bits(4 * (len(numeral) - 2))
        return int(numeral, 16)
    mantissa, *exponent = re.split("[eE]", numeral)
    whole, _, fraction = mantissa.partition(".")
    shift = -len(fraction)
    if exponent:
        size = integer(exponent[0].lstrip("+-"))
        shift += -size if exponent[0].startswith("-") else size
    rationals = Arithmetic(RationalField(), allowance)
    return rationals.checked(integer(whole + fraction) * rationals.constant_power(10, shift))


def element(value: Element, arithmetic: Arithmetic) -> Element:
    """A rational number in the field."""
    field = arithmetic.field
    if value.denominator == 1:
        return field.from_int(value.numerator)
    try:
        return field.from_rational(value)
    except ZeroDivisionError:
        raise InputError(f"the denominator of this number is zero in {field}") from None
