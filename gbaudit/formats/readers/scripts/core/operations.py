"""Arithmetic and lists, as far as the tools agree on them. What is not read raises Unknown."""

from collections.abc import Sequence
from fractions import Fraction

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field, RationalField
from gbaudit.errors import InputError
from gbaudit.formats.expressions.arithmetic import Arithmetic
from gbaudit.formats.text.identifiers import natural_order
from gbaudit.formats.text.limits import POLYNOMIAL_LIMIT, Allowance, over_limit

from .lineage import derived, is_basis, is_ideal, is_kind, is_symbol, member_of, rank, unexpected
from .values import Coefficients, Formula, Home, Items, PolynomialRing, Rank, Unknown, Value, Values

Number = int | Fraction
OVERFLOW = "this overflows the tool's integers: write the number out"


class WideInteger(int):
    """One that cannot overflow, in a tool whose plain integers can."""


class Overflow(int):
    """The exact value of one that has overflowed. It may come back in range, as in 2^31 - 1."""


# What a tool puts in the places of an ideal that were never given a value.
PADDING = WideInteger(0)


class Operations:
    def __init__(self, allowance: Allowance, first: int, bits: int | None, by_name: bool) -> None:
        """With the tool's first index, its width of integers and its way to map variables."""
        self._spend, self._rationals = allowance.spend, Arithmetic(RationalField(), allowance)
        self._first_index, self._integer_bits, self._maps_by_name = first, bits, by_name
        # Their polynomials may turn out to be equal when they are expanded.
        self.sets: list[Items] = []

    def literal(self, value: Number) -> Number:
        return WideInteger(value) if isinstance(value, int) and self._overflows(value) else value

    def binary(self, operator: str, left: Value, right: Value, at: int) -> Value:
        """One of + - * / ^."""
        if operator == "+" and (is_ideal(left) or is_ideal(right)):
            return self.ideal([left, right], at)
        if isinstance(left, Items) or rank(left) > Rank.COMPUTED:
            raise Unknown("this computes with a whole list or ideal", at, rank(left))
        if isinstance(left, Number) and isinstance(right, Number):
            return self._number(operator, left, right, at)
        f = formula(left, at)
        if operator == "^":
            return Formula("power", (f,), f.home, at, integer(right, at, "an exponent"))
        g = formula(right, at)
        home = common_home(f.home, g.home, at)
        if operator in "-/":
            g = Formula("negation" if operator == "-" else "reciprocal", (g,), g.home, at)
        return Formula("sum" if operator in "+-" else "product", [f, g], home, at)

    def with_coefficients(self, coefficients: Value, base: Formula, at: int) -> Formula:
        """c0 + c1*base + c2*base^2 + ..."""
        given = enumerate(listed(coefficients, at))
        terms = [self.binary("*", c, self.binary("^", base, i, at), at) for i, c in given]
        return Formula("sum", [formula(term, at) for term in terms], base.home, at)

    def equation(self, left: Value, right: Value, at: int) -> Formula:
        difference = formula(left if right == 0 else self.binary("-", left, right, at), at)
        return Formula("equation", (difference,), difference.home, at)

    def division(self, left: Value, right: Value, at: int) -> tuple[int, int]:
        """The quotient and remainder of integers. The tools round negative ones differently."""
        a, b = integer(left, at), integer(right, at)
        if a < 0 or b <= 0:
            raise Unknown("this division of integers needs positive numbers", at)
        self._spend(a.bit_length() * b.bit_length() // 2**14)
        kind = WideInteger if WideInteger in (type(a), type(b)) else int
        return kind(a // b), kind(a % b)

    def _number(self, operator: str, a: Number, b: Number, at: int) -> Number:
        if operator == "/" or not {type(a), type(b)} <= {int, Overflow}:
            _check_overflow(at, a, b if operator != "^" else 0)
        if operator == "^":
            b = int(integer(b, at, "an exponent"))
            value = self._rationals.constant_power(a, b)
        elif operator == "/":
            value = a * self._rationals.constant_power(b, -1)
        else:
            value = a + b if operator == "+" else a - b if operator == "-" else a * b
        value = self._rationals.checked(value)
        if not self._integer_bits or not isinstance(value, int):
            return value
        if WideInteger in (type(a), type(b)) or operator == "/" or isinstance(a + b, Fraction):
            return WideInteger(value)
        return Overflow(value) if self._overflows(value) else int(value)

    def _overflows(self, value: int) -> bool:
        return bool(self._integer_bits and abs(value).bit_length() >= self._integer_bits)

    def items(self, kind: str, values: Sequence[Value], at: int, sources: Values = ()) -> Items:
        self._spend(len(values))
        _check_length(len(values))
        result = Items(kind, values, at, sources)
        if kind == "set":
            symbols = {v.data: v for v in values if is_symbol(v)}
            others = dict.fromkeys(v for v in values if not is_symbol(v))
            result.values = [*map(symbols.__getitem__, sorted(symbols, key=natural_order)), *others]
            self.sets.append(result)
        return result

    def copied(self, items: Value, kind: str, at: int) -> Items:
        self._spend(len(listed(items, at)) + 10)
        assert isinstance(items, Items)
        return items.copy(kind)

    def joined(self, left: Value, right: Value, at: int) -> Items:
        """Two lists, one after the other."""
        if not isinstance(left, Items) or not isinstance(right, Items):
            raise Unknown("this joins what is not two lists", at, max(rank(left), rank(right)))
        values = listed(left, at) + listed(right, at)
        result = self.items(left.kind, values, at, (left, right))
        result.ring = left.ring or right.ring
        result.is_ordered &= left.is_ordered and right.is_ordered
        return result

    def repeated(self, items: Items, count: int, at: int) -> Items:
        _check_length(len(items.values) * count)
        return self.items(items.kind, listed(items, at) * count, at, [items])

    def interval(self, first: Value, last: Value, at: int) -> Items:
        low, high = integer(first, at), integer(last, at)
        _check_length(high - low)
        self._spend(10 * max(high - low, 0))
        return Items("range", range(low, high + 1), at)

    def ideal(self, generators: Sequence[Value], at: int, ring: Value | None = None) -> Value:
        """Of polynomials, and of lists and ideals of them."""
        if len(generators) == 1 and is_basis(generators[0]) and not (ring and rank(generators[0])):
            return generators[0]
        try:
            if ring is not None and not isinstance(ring, PolynomialRing):
                raise ring if isinstance(ring, Unknown) else Unknown("expected a ring", at)
            result = self.items("ideal", self.flattened(generators, at), at, generators)
            if ring:
                given = result.values
                result.values = [f if f == 0 else self.converted(f, ring, at) for f in given]
        except Unknown as fault:
            is_computed = len(generators) == 1 and rank(generators[0]) == Rank.COMPUTED
            likelihood = Rank.COMPUTED if is_computed else Rank.IDEAL
            return derived(generators, Unknown(fault.cause, fault.at, likelihood))
        inner = [value for value in generators if isinstance(value, Items)]
        result.ring = ring or next((items.ring for items in inner if items.ring), None)
        result.is_ordered = all(items.is_ordered for items in inner)
        stated = {items.characteristic for items in inner} - {0}
        if len(stated) > 1:
            return Unknown("this joins ideals of different characteristics", at, Rank.IDEAL)
        result.characteristic = next(iter(stated), 0)
        return result

    def converted(self, value: Value, home: PolynomialRing | Coefficients, at: int) -> Formula:
        rings = [r for r in (polynomial(value, at).home, home) if isinstance(r, PolynomialRing)]
        if not self._maps_by_name and len({ring.variables for ring in rings}) > 1:
            raise Unknown("this maps the variables to others, by their positions", at)
        return converted(value, home, at)

    def flattened(self, values: Sequence[Value], at: int) -> list[Value]:
        """The polynomials in them. A matrix gives its columns."""
        found: list[Value] = []
        for value in values:
            if isinstance(value, Items):
                inner = listed(value, at)
                if value.kind == "matrix":
                    columns = zip(*(listed(row, at) for row in inner), strict=False)
                    inner = [entry for column in columns for entry in column]
                self._spend(len(inner) + 1)
                found += self.flattened(inner, at)
                _check_length(len(found))
            else:
                found.append(value if isinstance(value, Number) else polynomial(value, at))
        return found

    def entry(self, items: Value, index: Value, at: int) -> Value:
        if faults := [value for value in (items, index) if isinstance(value, Unknown)]:
            return member_of(items, Unknown(faults[0].cause, faults[0].at))
        if isinstance(index, Items):
            kind = "sequence" if is_kind(items, "sequence") or is_kind(index, "intvec") else "list"
            return Items(kind, [self.entry(items, i, at) for i in listed(index, at)], at)
        values = ordered(items, at)
        return values[self.position(index, len(values), at)]

    def position(self, index: Value, length: int, at: int) -> int:
        """Where indices begin at 0, a negative one counts from the end."""
        position = integer(index, at, "an index") - self._first_index
        if not (0 if self._first_index else -length) <= position < length:
            raise Unknown(f"the index {index} is not read in a list of {length}", at)
        return position


def integer(value: Value, at: int, what: str = "") -> int:
    if not isinstance(value, int):
        raise unexpected(value, f"an integer as {what}" if what else "an integer", at)
    _check_overflow(at, value)
    return value


def listed(value: Value, at: int) -> list[Value]:
    if not isinstance(value, Items):
        raise unexpected(value, "a list", at)
    if value.fault:
        raise value.fault
    return value.values


def ordered(value: Value, at: int) -> list[Value]:
    if isinstance(value, Items) and (not value.is_ordered or value.kind == "matrix"):
        raise Unknown("the places of these items are the tool's to choose", at)
    return listed(value, at)


def polynomial(value: Value, at: int) -> Formula:
    """It may be an equation."""
    if isinstance(value, Number):
        _check_overflow(at, value)
        return Formula("number", (), None, at, value)
    if not isinstance(value, Formula):
        raise unexpected(value, "a polynomial", at)
    return value


def formula(value: Value, at: int) -> Formula:
    f = polynomial(value, at)
    if f.plain.operation == "equation":
        raise Unknown("this computes with an equation", at)
    return f


def common_home(first: Home, second: Home, at: int) -> Home:
    if first is second or not (first and second):
        return first or second
    for inner, outer in ((first, second), (second, first)):
        coefficients = outer.coefficients if isinstance(outer, PolynomialRing) else outer
        if isinstance(inner, Coefficients) and _is_subfield(inner, coefficients):
            return outer
    if isinstance(first, PolynomialRing) and isinstance(second, PolynomialRing):
        is_alike = (first.variables, first.is_boolean) == (second.variables, second.is_boolean)
        if is_alike and _is_subfield(first.coefficients, second.coefficients):
            return second
    raise Unknown("this mixes elements of different rings", at)


def converted(value: Value, home: PolynomialRing | Coefficients, at: int) -> Formula:
    """Into a ring that has its variables under the same names, and its coefficients."""
    f = polynomial(value, at)
    if (old := f.home) is home:
        return f
    if isinstance(old, PolynomialRing) and isinstance(home, PolynomialRing):
        has_variables = set(old.variables) <= set(home.variables)
        is_reducible = isinstance(_usable(old.coefficients), RationalField)
        has_field = is_reducible or _is_subfield(old.coefficients, home.coefficients)
        if not (has_variables and has_field and old.is_boolean <= home.is_boolean):
            raise Unknown("this moves a polynomial to another ring", at)
    elif common_home(old, home, at) is not home:
        raise Unknown("this moves a polynomial to another ring", at)
    return Formula("same", (f,), home, f.at)


def _is_subfield(inner: Coefficients, outer: Coefficients) -> bool:
    if inner is outer:
        return True
    small, large = _usable(inner), _usable(outer)
    if not small or not large or small.characteristic != large.characteristic:
        return False
    return not isinstance(small, ExtensionField) or small.modulus == getattr(large, "modulus", 0)


def _usable(coefficients: Coefficients) -> Field | None:
    try:
        return coefficients.field
    except InputError:
        return None


def _check_overflow(at: int, *numbers: Number) -> None:
    if any(isinstance(number, Overflow) for number in numbers):
        raise Unknown(OVERFLOW, at)


def _check_length(length: int) -> None:
    if length > POLYNOMIAL_LIMIT:
        raise over_limit("this list", POLYNOMIAL_LIMIT, "items")
