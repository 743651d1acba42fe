"""The one expression parser. It expands as it reads, and never evaluates its input as code.

equation = sum [("=" | "==") sum]
sum      = product {("+" | "-") product}
product  = {sign} power {("*" | "/") {sign} power | power}
power    = atom [("^" | "**") {sign} power | superscript]
atom     = numeral | name | bracketed sum | "\\frac" atom atom
"""

import re
from collections.abc import Callable
from functools import cache

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.errors import InputError
from gbaudit.formats.expressions.arithmetic import Terms, constant, constant_value
from gbaudit.formats.expressions.numerals import NUMERAL, element, integer, rational
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.text.brackets import CLOSERS
from gbaudit.formats.text.identifiers import NAME, WORD
from gbaudit.formats.text.limits import NESTING_LIMIT, over_limit
from gbaudit.formats.text.source import Source, Span, quoted
from gbaudit.formats.text.typography import SUPERSCRIPTS

SHORT_POWER = "as in Singular, a power like 2xy^3 means (2xy)^3"

_SIGNS = ("+", "-")
_ATOMS = ("numeral", "name", "fraction", *CLOSERS)


# Reads a span that is a plain sum of terms more quickly, or gives None.
Shortcut = Callable[[Span], Terms | None]

# A whole sum without brackets, but for those of names like x(1), that is worth the shortcut.
_SHORTCUT_LENGTH = 24
_FLAT_SUM = r"(?:[^()\[\]{}=]++|(?<=\w)[(\[][0-9]++[)\]])++(?=[)\]}=]|\Z)"


def parse(
    ring: Ring, span: Span, source: Source | None = None, shortcut: Shortcut | None = None
) -> Terms:
    """The polynomial in a span of the ring's source, or of another."""
    source = source or ring.source
    parser = _Parser(ring, source, span, shortcut)
    try:
        return parser.equation()
    except InputError as error:
        raise source.error(error.cause, parser.blamed) from None


def parse_integer(ring: Ring, span: Span) -> int:
    """The ring is over Q, with no variables."""
    value = constant_value(parse(ring, span))
    if not isinstance(value, int):
        raise ring.source.error(f"expected an integer, not {quoted(ring.source[span])}", span[0])
    return value


@cache
def _token_pattern(dotted_names: bool) -> re.Pattern[str]:
    name = rf"{WORD}\.[0-9]+|{NAME}" if dotted_names else NAME
    return re.compile(
        rf"\s*+(?:(?P<numeral>{NUMERAL})|(?P<name>{name})|(?P<raised>[{SUPERSCRIPTS}]+)"
        r"|(?P<fraction>\\[dt]?frac)|(?P<sign>\*\*|==|\\[a-zA-Z]+|.)|(?P<end>\Z))",
        re.DOTALL,
    )


class _Parser:
    """Errors are raised without a place; `blamed` is the offset at which they belong."""

    def __init__(self, ring: Ring, source: Source, span: Span, shortcut: Shortcut | None) -> None:
        self.ring = self.outer_ring = ring
        self.shortcut = shortcut
        self.dialect = ring.dialect
        self.text = source.text
        self.next_token = _token_pattern(ring.dialect.dotted_names).match
        self.blamed = self.stop = span[0]
        self.end = span[1]
        self.depth = 0
        self.in_exponent = False
        self.advance()

    def advance(self) -> None:
        """A sign is its own kind. The token lies in start..stop, the space before it from gap."""
        match = self.next_token(self.text, self.stop, self.end)
        assert match is not None and match.lastgroup is not None  # noqa: PT018
        group = match.lastgroup
        self.token = match[group]
        self.kind = {"**": "^", "==": "="}.get(self.token, self.token) if group == "sign" else group
        self.gap = self.stop
        self.start, self.stop = match.span(group)

    def fail(self, cause: str, at: int | None = None) -> InputError:
        self.blamed = at if at is not None else self.gap if self.kind == "end" else self.start
        return InputError(cause)

    def unexpected(self, expected: str) -> InputError:
        if self.kind == "end":
            return self.fail(f"the polynomial ends where {expected} is expected")
        return self.fail(f"expected {expected}, not {quoted(self.token)}")

    def equation(self) -> Terms:
        total = self.sum()
        if self.kind == "=":
            self.advance()
            self.ring.arithmetic.added(total, self.ring.arithmetic.negated(self.sum()))
        if self.kind != "end":
            raise self.unexpected("an operator or the end of the polynomial")
        return total

    def sum(self) -> Terms:
        if (flat := self.flat_sum()) is not None:
            return flat
        total: Terms = {}
        while True:
            self.ring.arithmetic.added(total, self.product())
            if self.kind not in _SIGNS:
                return total

    def flat_sum(self) -> Terms | None:
        if not self.shortcut or self.ring is not self.outer_ring:
            return None
        flat = re.compile(_FLAT_SUM).match(self.text, self.start, self.end)
        if not flat or flat.end() - self.start < _SHORTCUT_LENGTH:
            return None
        terms = self.shortcut(flat.span())
        if terms is not None:
            self.stop = flat.end()
            self.advance()
        return terms

    def signs(self) -> bool:
        """Passes over any signs; True if they negate."""
        negative = False
        while self.kind in _SIGNS:
            negative ^= self.kind == "-"
            self.advance()
        return negative

    def product(self) -> Terms:
        arithmetic = self.ring.arithmetic
        negative = self.signs()
        result = self.power()
        operator = "*"
        while self.kind in ("*", "/") or self.kind in _ATOMS:
            at = self.start
            if self.kind in _ATOMS:
                self.check_juxtaposition(operator == "/", result)
                operator = "*"
            else:
                operator = self.kind
                self.advance()
                negative ^= self.signs()
            factor = self.power()
            self.blamed = at
            if operator == "/":
                factor = self.reciprocal(factor)
            result = arithmetic.product(result, factor)
        return arithmetic.negated(result) if negative else result

    def check_juxtaposition(self, after_division: bool, left: Terms) -> None:
        if "\n" in self.text[self.gap : self.start]:
            raise self.fail("an operator or a comma is missing between this line and the last")
        if self.kind == "numeral":
            raise self.fail(f"an operator is missing before {quoted(self.token)}")
        if after_division and constant_value(left) is None:
            raise self.fail("it is unclear whether this is part of the divisor: write '*' here")

    def reciprocal(self, divisor: Terms) -> Terms:
        value = constant_value(divisor)
        if value is None:
            raise InputError("only division by a constant gives a polynomial")
        return constant(self.ring.arithmetic.constant_power(value, -1))

    def power(self) -> Terms:
        self.depth += 1
        if self.depth > NESTING_LIMIT:
            raise self.fail(over_limit("this nesting", NESTING_LIMIT, "levels").cause)
        arithmetic, start = self.ring.arithmetic, self.start
        # In `xz^2`, the exponent belongs to z alone.
        *before, result = self.atom()
        while self.kind in ("^", "raised"):
            if self.in_exponent and self.dialect.short_monomials:
                break
            at = self.start
            if before and self.dialect.short_monomials:
                self.ring.source.note(SHORT_POWER, start)
                while before:
                    result = arithmetic.product(before.pop(), result)
            exponent = self.exponent()
            self.blamed = at
            result = arithmetic.power(result, exponent)
        for factor in before:
            result = arithmetic.product(factor, result)
        self.depth -= 1
        return result

    def exponent(self) -> int:
        kind, token = self.kind, self.token
        self.blamed = self.start
        self.advance()
        if kind == "raised":
            return integer("".join(str(SUPERSCRIPTS.index(digit)) for digit in token))
        at, outer = self.start, (self.ring, self.in_exponent)
        if self.kind == "name" and not self.ring.integers.knows(self.token):
            raise self.fail(f"an exponent must be an integer, not {quoted(self.token)}")
        if self.kind == "numeral" and not self.token.isdigit() and "x" not in self.token:
            raise self.fail(f"an exponent must be written as an integer, not {quoted(self.token)}")
        self.ring, self.in_exponent = self.ring.integers, True
        negative = self.signs()
        value = constant_value(self.power())
        self.ring, self.in_exponent = outer
        if not isinstance(value, int):
            raise self.fail("an exponent must be an integer", at)
        return -value if negative else value

    def atom(self) -> list[Terms]:
        """The factors that are run together in it."""
        kind, token, at = self.kind, self.token, self.start
        self.blamed = at
        if kind == "numeral":
            return self.short_monomial() if self.dialect.short_monomials else [self.numeral()]
        if kind == "name":
            factors = self.ring.factors(token)
            self.advance()
            return factors
        if kind not in _ATOMS:
            raise self.unexpected("a number, a variable or a bracket")
        self.advance()
        if kind == "fraction":
            numerator, denominator = self.braced(), self.braced()
            self.blamed = at
            return [self.ring.arithmetic.product(numerator, self.reciprocal(denominator))]
        outer, self.in_exponent = self.in_exponent, False
        total = self.sum()
        self.in_exponent = outer
        if self.kind == "end":
            raise self.fail(f"this '{kind}' is never closed", at)
        if self.kind != CLOSERS[kind]:
            raise self.unexpected(f"an operator or '{CLOSERS[kind]}'")
        self.advance()
        return [total]

    def braced(self) -> Terms:
        if self.kind != "{":
            raise self.unexpected("'{'")
        self.depth += 1
        [total] = self.atom()
        self.depth -= 1
        return total

    def numeral(self) -> Terms:
        token, ring = self.token, self.ring
        if token == "0" and re.match("[xX][0-9a-fA-F]", self.text[self.stop : self.stop + 2]):
            raise InputError("write '*' between a hexadecimal number and a name")
        if token[1:2] in ("x", "X"):
            value = int(rational(token, ring.source.allowance))
            self.advance()
            return _hexadecimal_element(ring, value)
        if token.isdigit():
            value = integer(token)
            if isinstance(ring.field, ExtensionField) and value >= ring.field.p:
                note_integer_element(ring)
            self.advance()
            return constant(ring.field.from_int(value))
        rival = re.match("[0-9]+([eE][0-9]*)", token)
        if rival and ring.knows(rival[1]):
            raise InputError(
                f"{quoted(token)} is ambiguous, as {rival[1]} is a variable:"
                " write '*' before it, or the number with a decimal point"
            )
        result = constant(element(rational(token, ring.source.allowance), ring.arithmetic))
        self.advance()
        return result

    def short_monomial(self) -> list[Terms]:
        """Singular's scanner takes 3/2 and 3/2x2y for single words."""
        pattern = "([0-9]+)()()" if self.in_exponent else r"([0-9]+)(?:/([0-9]+))?([a-zA-Z]\w*|\.)?"
        word = re.compile(pattern).match(self.text, self.start, self.end)
        if not word or word[3] == ".":
            return [self.numeral()]
        ring = self.ring
        if word[2] and self.text[max(self.gap - 1, 0)] == "/":
            raise InputError("Singular would divide by this whole fraction: use brackets")
        number = constant(ring.field.from_int(integer(word[1])))
        if word[2]:
            divisor = constant(ring.field.from_int(integer(word[2])))
            number = ring.arithmetic.product(number, self.reciprocal(divisor))
        factors = ring.factors(word[3]) if word[3] else []
        self.stop = word.end()
        self.advance()
        return [number, *factors]


def _hexadecimal_element(ring: Ring, value: int) -> Terms:
    """Over GF(2^k), such a number is published as the bits of an element."""
    field = ring.field
    if not isinstance(field, ExtensionField) or value < field.p:
        return constant(field.from_int(value))
    if field.p != 2 or field.modulus_origin != "given":
        advice = "state the modulus" if field.p == 2 else f"write a polynomial in {field.generator}"
        raise InputError(f"it is unclear which element of {field} this number is: {advice}")
    return ring.element_with_digits(value)


def note_integer_element(ring: Ring) -> None:
    if ring.dialect.notes_integer_elements and isinstance(ring.field, ExtensionField):
        ring.source.note(
            f"integers are taken modulo {ring.field.p}: write the other elements of {ring.field}"
            f" as polynomials in {ring.field.generator}"
        )
