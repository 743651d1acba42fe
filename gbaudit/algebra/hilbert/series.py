"""Hilbert series, as an integer polynomial over a product of factors 1 - z^w."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate
from math import comb, inf, prod

from gbaudit.algebra.weights import Weights, spelled_out

# A degree or a count: an int, or math.inf.
Degree = int | float
# A numerator counts as dense if at least one in so many of its coefficients is not 0.
_DENSE = 4


@dataclass(frozen=True)
class HilbertSeries:
    """sum(c * z^e for e, c in terms) / (1 - z)^variable_count, or over prod(1 - z^w).

    The terms are nonzero and sorted. They are sparse because degrees may be far apart.
    """

    terms: tuple[tuple[int, int], ...]
    variable_count: int
    weights: Weights = None

    @classmethod
    def from_terms(
        cls, terms: Mapping[int, int], variable_count: int, weights: Weights = None
    ) -> "HilbertSeries":
        return cls(tuple(sorted((e, c) for e, c in terms.items() if c)), variable_count, weights)

    @classmethod
    def of_regular_sequence(
        cls,
        degrees: Iterable[int],
        variable_count: int,
        through: Degree = inf,
        weights: Weights = None,
    ) -> "HilbertSeries":
        """P_k(z) = prod(1 - z^d) / (1 - z)^k, right up to degree `through`, negative or not."""
        return cls(_regular_numerator(tuple(sorted(degrees)), through), variable_count, weights)

    @property
    def factors(self) -> tuple[int, ...]:
        """The w of each 1 - z^w below."""
        return spelled_out(self.weights, self.variable_count)

    @property
    def numerator(self) -> tuple[int, ...]:
        """Its coefficients from z^0, with no trailing zeros."""
        return tuple(self._dense(self.terms[-1][0] + 1 if self.terms else 0))

    def __getitem__(self, degree: int) -> int:
        """The coefficient of z^degree."""
        if self.weights:
            return _coefficient(dict(self.terms), self.weights, degree)
        k = self.variable_count
        if k == 0:
            return dict(self.terms).get(degree, 0)
        return sum(c * comb(degree - e + k - 1, k - 1) for e, c in self.terms if e <= degree)

    # Without this, Python would iterate through __getitem__ for ever.
    __iter__ = None

    def values(self, count: int) -> tuple[int, ...]:
        """The coefficients of z^0, ..., z^(count - 1)."""
        values = self._dense(count)
        for w in self.factors:
            _divide(values, w)
        return tuple(values)

    def __add__(self, other: "HilbertSeries") -> "HilbertSeries":
        """Both series must have the same denominator, here and in subtraction."""
        total = Counter(dict(self.terms))
        total.update(dict(other.terms))
        return self.from_terms(total, self.variable_count, self.weights)

    def __sub__(self, other: "HilbertSeries") -> "HilbertSeries":
        return self + replace(other, terms=tuple((e, -c) for e, c in other.terms))

    def shifted(self, by: int) -> "HilbertSeries":
        """Multiplied by z^by."""
        return replace(self, terms=tuple((e + by, c) for e, c in self.terms))

    def with_free_variable(self) -> "HilbertSeries":
        """For the same generators in a ring with one more variable."""
        return HilbertSeries(
            self.terms, self.variable_count + 1, self.weights and (*self.weights, 1)
        )

    def first_difference(self, other: "HilbertSeries") -> Degree:
        """The least degree at which the two series differ."""
        difference = (self - other).terms
        return difference[0][0] if difference else inf

    def departure_from_regular(self, degrees: Sequence[int], through: Degree = inf) -> Degree:
        """The least degree up to `through` at which it is not P for these degrees, or else inf.

        All of P can be vast, so it is expanded twice as far each time, until the two differ.
        """
        last = self.terms[-1][0] if self.terms else 0
        reach, end = last + 1, min(through, max(last, sum(degrees)))
        while True:
            reach = int(min(2 * reach, end))
            regular = self.of_regular_sequence(degrees, self.variable_count, reach, self.weights)
            if (difference := self.first_difference(regular)) <= reach:
                return difference
            if reach == end:
                return inf

    @property
    def dimension(self) -> int:
        """The order of the pole at 1: the Krull dimension. It is -1 for the series 0."""
        return self.variable_count - self._zero_at_one[0] if self.terms else -1

    @property
    def total(self) -> Degree:
        """The sum of a Hilbert function."""
        return inf if self.dimension > 0 else self.multiplicity

    @property
    def multiplicity(self) -> int:
        """The degree of the variety, rounded up under weights. In dimension 0 it is the total."""
        return -(-abs(self._zero_at_one[1]) // prod(self.factors)) if self.terms else 0

    @property
    def vanishing_degree(self) -> Degree:
        """The first degree from which a Hilbert function is 0."""
        if self.dimension:
            return inf if self.terms else 0
        return self.terms[-1][0] - sum(self.factors) + 1

    @cached_property
    def _zero_at_one(self) -> tuple[int, int]:
        """The first term of the numerator in powers of z - 1: its exponent and coefficient."""
        if self.terms[-1][0] < _DENSE * len(self.terms):  # Then running sums divide it faster.
            order, quotient = 0, list(accumulate(self.numerator))
            while not (value := quotient.pop()):
                order, quotient = order + 1, list(accumulate(quotient))
            return order, value * (-1) ** order
        order, parts = 0, [c for _, c in self.terms]
        while not sum(parts):  # Each is c * C(e, order).
            parts = [
                p * (e - order) // (order + 1) for p, (e, _) in zip(parts, self.terms, strict=True)
            ]
            order += 1
        return order, sum(parts)

    @cached_property
    def lowest_terms(self) -> tuple[list[int], tuple[int, ...]]:
        """The numerator with every factor cancelled that divides it, and the `factors` left."""
        numerator, left = list(self.numerator), list[int]()
        for w in sorted(self.factors, reverse=True):
            if w not in left:
                quotient = numerator.copy()
                _divide(quotient, w)
                if not any(quotient[-w:]):
                    numerator = quotient[:-w]
                    continue
            left.append(w)
        return numerator, tuple(left)

    def _dense(self, length: int) -> list[int]:
        coefficients = [0] * length
        for e, c in self.terms:
            if e < length:
                coefficients[e] = c
        return coefficients


def _divide(values: list[int], w: int) -> None:
    """A power series by 1 - z^w, in place."""
    for start in range(min(w, len(values) - w)):
        values[start::w] = accumulate(values[start::w])


def _coefficient(terms: Mapping[int, int], weights: Sequence[int], degree: int) -> int:
    """Of z^degree in terms / prod(1 - z^w), by halving the degree, as Bostan and Mori do.

    Multiplying by 1 + z^w for each odd w leaves only even powers below.
    """
    while degree > 0:
        product = Counter({e: c for e, c in terms.items() if e <= degree})
        for w in weights:
            if w % 2:
                product.update({e + w: c for e, c in product.items() if e + w <= degree})
        terms = {e // 2: c for e, c in product.items() if e % 2 == degree % 2}
        weights, degree = [w if w % 2 else w // 2 for w in weights], degree // 2
    return terms.get(0, 0) if degree == 0 else 0


@lru_cache(maxsize=8)
def _regular_numerator(degrees: tuple[int, ...], through: Degree) -> tuple[tuple[int, int], ...]:
    product = {0: 1}
    for degree, count in Counter(degrees).items():
        factors, product, binomial = product, {}, 1
        for i in range(count + 1):
            if i * degree > through:
                break
            for e, c in factors.items():
                if (exponent := e + i * degree) <= through:
                    product[exponent] = product.get(exponent, 0) + c * binomial
            binomial = binomial * (i - count) // (i + 1)
    return HilbertSeries.from_terms(product, 0).terms
