"""The fast path for polynomials that are already sums of terms.

One regular expression cuts the text into coefficients and monomials, and each distinct piece is
read once. Whatever is unusual or wrong goes to the general parser, which has the last word.
"""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from operator import itemgetter
from typing import TypeVar

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Element
from gbaudit.errors import InputError
from gbaudit.formats.expressions.arithmetic import (
    ONE,
    SparseMonomial,
    Terms,
    constant_value,
    monomial_product,
)
from gbaudit.formats.expressions.numerals import NUMERAL
from gbaudit.formats.expressions.parser import parse
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.text.source import Source, Span

Key = TypeVar("Key")
Value = TypeVar("Value")

# Coefficients of a large field seldom repeat, and are not worth keeping.
_KEPT_COEFFICIENTS = 2**17


_INTEGER_CUT = r"([-+] ?+(?:[0-9]++\*(?=[a-zA-Z])|(?=[a-zA-Z])|[0-9]++ ?+(?![^-+])))"

# Singular writes 3x2y. Before a `^` the 3 would belong to the base.
_SHORT_CUT = r"([-+]\s*+(?:[0-9]++(?:/[0-9]++)?+(?:\*?+(?=[a-zA-Z])|\s*+(?=[-+]|\Z))|(?=[a-zA-Z])))"


class Memo(dict[Key, Value]):
    """A function's values, looked up at the speed of a dict."""

    def __init__(self, function: Callable[[Key], Value]) -> None:
        self._function = function

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self._function(key)
        return value

    def each(self, keys: Sequence[Key]) -> Sequence[Value]:
        return itemgetter(*keys)(self) if len(keys) > 1 else tuple(map(self.__getitem__, keys))


class _Unusual(Exception):
    pass


class PolynomialReader:
    """The names of the ring must keep their meanings while this lives."""

    def __init__(self, ring: Ring) -> None:
        self._ring = ring
        self._is_extension = isinstance(ring.field, ExtensionField)
        scalar = rf"{NUMERAL}(?:/[0-9]++)?|\([-+*/^.\s0-9]*+\)"
        if isinstance(ring.field, ExtensionField):
            generator = re.escape(ring.field.generator)
            scalar = rf"(?:[0-9]++\*)?{generator}(?:\^[0-9]++)?|\([^()]*+\)|{scalar}"
        # A sign with its coefficient. Any other sign stays inside a monomial, and spoils it.
        self._cut = re.compile(
            rf"([-+]\s*+(?:(?:{scalar})(?: ?\* ?(?=[^\W\d])|\s*+(?=[-+]|\Z))|(?=[^\W\d])))"
        ).split
        self._coefficients = Memo(self._coefficient)
        self._summands = Memo(self._constant)
        self._monomials = Memo(self._monomial)
        self._factors = Memo(self._factor)

    def read(self, span: Span) -> Terms:
        terms = self.read_expanded(span)
        return parse(self._ring, span, shortcut=self.read_expanded) if terms is None else terms

    def read_expanded(self, span: Span) -> Terms | None:
        """None if this is a case for the general parser."""
        text = self._ring.source[span].strip().replace("**", "^")
        if text.endswith("0"):
            text = text.removesuffix(" = 0")
        pieces = self._cutter(text)(text if text.startswith(("+", "-")) else "+" + text)
        if pieces[0]:
            return None
        if len(self._coefficients) > _KEPT_COEFFICIENTS:
            self._coefficients.clear()
        try:
            monomials = self._monomials.each(pieces[2::2])
            coefficients = self._coefficients.each(pieces[1::2])
            terms = dict(zip(monomials, coefficients, strict=True))
            if len(terms) < len(monomials) or not all(coefficients):
                terms = {}
                self._ring.arithmetic.accumulate(terms, zip(monomials, coefficients, strict=True))
        except (_Unusual, InputError):
            return None
        return terms

    def _cutter(self, text: str) -> Callable[[str], list[str]]:
        """The simplest pattern that serves, as cutting takes most of the time."""
        if self._is_extension or "(" in text or "." in text:
            return self._cut
        if self._ring.dialect.short_monomials and "^" not in text:
            return self._short_cut
        if "/" in text or "e" in text or "E" in text or "\n" in text or "\t" in text:
            return self._cut
        return self._cut if "  " in text or " *" in text else self._integer_cut

    @cached_property
    def _short_cut(self) -> Callable[[str], list[str]]:
        return re.compile(_SHORT_CUT).split

    @cached_property
    def _integer_cut(self) -> Callable[[str], list[str]]:
        return re.compile(_INTEGER_CUT).split

    def _coefficient(self, text: str) -> Element:
        field, scalar = self._ring.field, text[1:].strip(" \t\n*") or "1"
        if len(scalar) < 600 and scalar.isdigit() and not self._is_extension:
            return field.from_int(int(scalar) if text[0] == "+" else -int(scalar))
        if isinstance(field, ExtensionField) and re.fullmatch(r"\([\w^*+ ]+\)", scalar):
            value = field.sum(self._summands.each(scalar[1:-1].split("+")))
        else:
            value = self._fraction(scalar) or self._constant(scalar)
        return value if text[0] == "+" else field.negate(value)

    def _fraction(self, text: str) -> Element | None:
        numerator, _, denominator = text.partition("/")
        is_plain = numerator.isdigit() and denominator.strip("0").isdigit() and len(text) < 600
        if self._ring.field.order or not is_plain:
            return None
        return self._ring.arithmetic.checked(Fraction(int(numerator), int(denominator)))

    def _constant(self, text: str) -> Element:
        value = constant_value(self._parse(text))
        if value is None:
            raise _Unusual
        return value

    def _monomial(self, text: str) -> SparseMonomial:
        return monomial_product(map(self._factors.__getitem__, text.split("*"))) if text else ONE

    def _factor(self, text: str) -> SparseMonomial:
        name, caret, exponent = text.strip().partition("^")
        if caret and not (exponent.isascii() and exponent.isdigit()):
            raise _Unusual
        terms = self._ring.values.get(name)
        if terms is None:
            if not re.fullmatch(r"[^\W\d][\w.]*(?:\([0-9]+\)|\[[0-9]+\]|\{[0-9]+\})*", name):
                raise _Unusual
            factors = self._ring.factors(name)
            if len(factors) > 1 and caret:
                raise _Unusual
            terms = reduce(self._ring.arithmetic.product, factors)
        if list(terms.values()) != [1] or len(exponent) > 7:
            raise _Unusual
        [monomial] = self._ring.arithmetic.power(terms, int(exponent)) if caret else terms
        return monomial

    def _parse(self, text: str) -> Terms:
        piece = Source(text, allowance=self._ring.source.allowance)
        return parse(self._ring, piece.whole, piece)
