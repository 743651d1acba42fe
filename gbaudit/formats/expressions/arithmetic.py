"""Sums, products and powers of polynomials, each priced before it is attempted."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import chain
from math import lcm, log2

from gbaudit.algebra.coefficients.extension import TABLE_ORDER, ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.system import DEGREE_LIMIT
from gbaudit.errors import InputError
from gbaudit.formats.text.limits import DIGIT_LIMIT, TERM_LIMIT, Allowance, over_limit

# (-degree, last variable, its exponent, the variable before, its exponent, ...). It stays short
# however many variables there are, and sorts in decreasing DRL order.
SparseMonomial = tuple[int, ...]

# No coefficient is zero. Values are shared, so only `accumulate` and `added` change one.
Terms = dict[SparseMonomial, Element]

ONE: SparseMonomial = (0,)

_BIT_LIMIT = int(DIGIT_LIMIT * log2(10)) + 1

# The steps that it takes to build and keep a term, beside those that its product takes.
_NEW_TERM_STEPS = 20


def sparse_monomial(powers: Mapping[int, int]) -> SparseMonomial:
    """From the positive exponents of some variables."""
    degree = sum(powers.values())
    _check_degree(degree)
    return (-degree, *chain.from_iterable(sorted(powers.items(), reverse=True)))


def powers_of(monomial: SparseMonomial) -> Iterator[tuple[int, int]]:
    return zip(monomial[1::2], monomial[2::2], strict=True)


def monomial_product(monomials: Iterable[SparseMonomial]) -> SparseMonomial:
    powers: dict[int, int] = {}
    for monomial in monomials:
        for i in range(1, len(monomial), 2):
            powers[monomial[i]] = powers.get(monomial[i], 0) + monomial[i + 1]
    return sparse_monomial(powers)


def constant(value: Element) -> Terms:
    return {ONE: value} if value else {}


def constant_value(f: Terms) -> Element | None:
    return 0 if not f else f.get(ONE) if len(f) == 1 else None


class Arithmetic:
    """Raises InputError, without a place, at a limit."""

    def __init__(self, field: Field, allowance: Allowance) -> None:
        self.field = field
        self._spend, self._require = allowance.spend, allowance.require
        self._rational = field.order is None
        self._product_steps = _product_steps(field)

    def checked(self, value: Element) -> Element:
        """A computed number, paid for; an int if it is whole."""
        if not self._rational:
            return value
        bits = _bits(value)
        if bits > 256:
            check_bits(bits)
            self._spend(bits // 16 + (bits >> 8) ** 2)
        return value.numerator if value.denominator == 1 else value

    def accumulate(self, total: Terms, terms: Iterable[tuple[SparseMonomial, Element]]) -> None:
        for monomial, coefficient in terms:
            if monomial in total:
                coefficient = self.checked(self.field.add(total.pop(monomial), coefficient))
            if coefficient:
                total[monomial] = coefficient

    def scaled(self, f: Terms, factor: Element) -> Terms:
        """The factor is not zero."""
        self._spend(len(f) * (self._product_steps + 5))
        return {m: self.checked(self.field.multiply(c, factor)) for m, c in f.items()}

    def negated(self, f: Terms) -> Terms:
        return self.scaled(f, self.field.from_int(-1))

    def added(self, total: Terms, f: Terms) -> None:
        self._spend(2 * len(f))
        if total.keys().isdisjoint(f):
            total.update(f)
        else:
            self.accumulate(total, f.items())

    def product(self, f: Terms, g: Terms) -> Terms:
        if len(f) < len(g):
            f, g = g, f
        if len(g) > 1:
            return self._long_product(f, g)
        if not g:
            return {}
        [(monomial, coefficient)] = g.items()
        if monomial != ONE:
            self._spend(sum(map(len, f)) + len(f) * (len(monomial) + _NEW_TERM_STEPS))
            f = {monomial_product((m, monomial)): c for m, c in f.items()}
        return f if coefficient == 1 else self.scaled(f, coefficient)

    def power(self, f: Terms, exponent: int) -> Terms:
        value = constant_value(f)
        if value is not None:
            return constant(self.constant_power(value, exponent))
        if exponent < 0:
            raise InputError("a negative exponent does not give a polynomial")
        _check_degree(_degree(f) * exponent)
        if exponent == 0:
            return {ONE: 1}
        p = self.field.characteristic
        if len(f) == 1:
            return self._termwise_power(f, exponent)
        if 0 < p <= exponent:
            # In characteristic p, the p-th power of a sum is the sum of the p-th powers.
            high = self._termwise_power(self.power(f, exponent // p), p)
            return self.product(high, self.power(f, exponent % p))
        choices = _capped_binomial(len(f) - 1, exponent)
        _check_terms(choices, len(_variables(f)), _degree(f) * exponent)
        if len(f) <= len(_variables(f)) + 1:
            # So few terms seldom combine, and then the powers on the way have this many in all.
            self._require(choices * exponent // len(f) * _NEW_TERM_STEPS)
        result = f
        for _ in range(exponent - 1):
            result = self._long_product(result, f)
        return result

    def constant_power(self, value: Element, exponent: int) -> Element:
        if value == 0:
            if exponent < 0:
                raise InputError(f"division by zero in {self.field}")
            return int(exponent == 0)
        if self.field.order:
            if abs(exponent) >= self.field.order:
                exponent %= self.field.order - 1
            self._spend(self._product_steps * exponent.bit_length())
        elif abs(value) == 1:
            exponent %= 2
        else:
            size = log2(max(abs(value.numerator), value.denominator))
            check_bits(int(min(abs(exponent), 2 * _BIT_LIMIT) * size))
        return self.checked(self.field.power(value, exponent))

    def _termwise_power(self, f: Terms, exponent: int) -> Terms:
        self._spend(sum(map(len, f)) + _NEW_TERM_STEPS * len(f))
        return {
            sparse_monomial({v: e * exponent for v, e in powers_of(m)}): (
                c if c == 1 else self.constant_power(c, exponent)
            )
            for m, c in f.items()
        }

    def _long_product(self, f: Terms, g: Terms) -> Terms:
        """Packs each monomial into one integer, so that a product of monomials is a sum."""
        degree = _degree(f) + _degree(g)
        _check_degree(degree)
        variables = sorted(_variables(f) | _variables(g))
        _check_terms(len(f) * len(g), len(variables), degree)
        width = degree.bit_length()
        steps = self._product_steps + len(variables) * width // 256
        self._spend(len(f) * len(g) * steps + sum(map(len, chain(f, g))))
        shifts = {variable: i * width for i, variable in enumerate(variables)}
        left, right = (
            {sum(e << shifts[v] for v, e in powers_of(m)): c for m, c in h.items()} for h in (f, g)
        )
        packed = self._convolution(left, right)
        self._spend(len(packed) * (_NEW_TERM_STEPS // 2 + 2 * min(degree, len(variables))))
        return {_unpacked(m, width, variables): c for m, c in packed.items() if c}

    def _convolution(self, f: dict[int, Element], g: dict[int, Element]) -> Mapping[int, Element]:
        field = self.field
        if isinstance(field, ExtensionField):
            total: dict[int, Element] = {}
            for m, a in f.items():
                for n, b in g.items():
                    total[m + n] = field.add(total.get(m + n, 0), field.multiply(a, b))
            return total
        (left, d), (right, e) = self._integral(f), self._integral(g)
        sizes = [max(map(int.bit_length, h.values())) for h in (left, right)]
        self._spend(len(f) * len(g) * (sizes[0] * sizes[1] // 2**16 + sum(sizes) // 2**8))
        sums: dict[int, int] = defaultdict(int)
        for m, x in left.items():
            for n, y in right.items():
                sums[m + n] += x * y
        if not self._rational:
            return {m: field.from_int(c) for m, c in sums.items()}
        scale = d * e
        return {m: self.checked(c if scale == 1 else Fraction(c, scale)) for m, c in sums.items()}

    def _integral(self, f: dict[int, Element]) -> tuple[dict[int, int], int]:
        """The numerators over a common denominator, and that denominator."""
        common = 1
        for denominator in {c.denominator for c in f.values()}:
            common = int(self.checked(lcm(common, denominator)))
        self._spend(len(f) * (common.bit_length() // 64))
        return {m: c.numerator * (common // c.denominator) for m, c in f.items()}, common


def check_bits(bits: int) -> None:
    if bits > _BIT_LIMIT:
        raise over_limit("this number", DIGIT_LIMIT, "digits")


def _bits(value: Element) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _product_steps(field: Field) -> int:
    """What a product and a sum of two elements cost."""
    steps = 1 + ((field.order or 0).bit_length() // 256) ** 2
    if not isinstance(field, ExtensionField):
        return steps
    if field.p == 2:
        return 4 if field.order <= TABLE_ORDER else 15 + field.degree // 4 + 10 * steps
    return 20 + 5 * field.degree + steps


def _degree(f: Terms) -> int:
    return -min(f)[0]


def _variables(f: Terms) -> set[int]:
    return {variable for monomial in f for variable in monomial[1::2]}


def _check_degree(degree: int) -> None:
    if degree > DEGREE_LIMIT:
        raise InputError(f"this degree is over the limit of {DEGREE_LIMIT:,}")


def _check_terms(products: int, variable_count: int, degree: int) -> None:
    if products > TERM_LIMIT and _capped_binomial(variable_count, degree) > TERM_LIMIT:
        raise over_limit("this expansion", TERM_LIMIT, "terms")


def _capped_binomial(a: int, b: int) -> int:
    """C(a + b, a), or some number over the term limit if that is."""
    value = 1
    for i in range(1, min(a, b) + 1):
        value = value * (max(a, b) + i) // i
        if value > TERM_LIMIT:
            break
    return value


def _unpacked(packed: int, width: int, variables: list[int]) -> SparseMonomial:
    monomial = [0]
    while packed:
        place = (packed.bit_length() - 1) // width
        exponent = packed >> place * width
        packed -= exponent << place * width
        monomial[0] -= exponent
        monomial += variables[place], exponent
    return tuple(monomial)
