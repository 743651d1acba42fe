"""What is known of a number, and three-valued logic: None is "not established"."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import inf, isinf, isnan, log2
from operator import add, mul
from typing import Any

from gbaudit.algebra.hilbert.series import Degree

Truth = bool | None

# Of a longer power it is known only that it is longer.
_POWER_BITS = 2**20


@dataclass(frozen=True)
class Range:
    """A value between `low` and `high`, both included. Either may be infinite."""

    low: Degree
    high: Degree = inf

    @classmethod
    def exactly(cls, value: Degree) -> "Range":
        return cls(value, value)

    @classmethod
    def growing(cls, so_far: Degree, complete: bool) -> "Range":
        """A value that can only rise as a run goes on."""
        return cls(so_far, so_far if complete else inf)

    @property
    def value(self) -> Degree | None:
        return self.low if self.low == self.high else None

    def __add__(self, other: "Range | int") -> "Range":
        other = _as_range(other)
        return _spanning([_apply(add, self.low, other.low), _apply(add, self.high, other.high)])

    def __sub__(self, other: "Range | int") -> "Range":
        return self + _as_range(other) * -1

    def __mul__(self, other: "Range | int") -> "Range":
        other = _as_range(other)
        return _spanning([_apply(mul, a, b) for a, b in self._corners(other)])

    def __pow__(self, other: "Range") -> "Range":
        """From a base of 0 up, a power is monotone in each operand."""
        if self.low < 0 and self.value is not None and isinstance(other.value, int):
            return (self * -1) ** other * (-1 if other.value % 2 else 1)
        if self.low < 0 or (self.low == 0 and other.low < 0):
            return UNKNOWN
        powers = [_power(a, b) for a, b in self._corners(other)]
        return Range(min(power.low for power in powers), max(power.high for power in powers))

    def _corners(self, other: "Range") -> list[tuple[Degree, Degree]]:
        return [(a, b) for a in (self.low, self.high) for b in (other.low, other.high)]

    def maximum(self, other: "Range") -> "Range":
        return Range(max(self.low, other.low), max(self.high, other.high))

    def at_most(self, other: "Range | Degree") -> Truth:
        other = _as_range(other)
        return True if self.high <= other.low else False if self.low > other.high else None

    def at_least(self, other: "Range | Degree") -> Truth:
        return _as_range(other).at_most(self)

    def equals(self, other: "Range | Degree") -> Truth:
        return all_of([self.at_most(other), self.at_least(other)])

    def is_finite(self) -> Truth:
        return negation(self.at_least(inf))


UNKNOWN = Range(-inf, inf)


def negation(truth: Truth) -> Truth:
    return None if truth is None else not truth


def all_of(truths: Iterable[Truth]) -> Truth:
    seen = set(truths)
    return False if False in seen else None if None in seen else True


def any_of(truths: Iterable[Truth]) -> Truth:
    return negation(all_of(map(negation, truths)))


def _as_range(value: Range | Degree) -> Range:
    return value if isinstance(value, Range) else Range.exactly(value)


def _apply(operation: Callable[[Any, Any], Any], a: Degree, b: Degree) -> Degree:
    """An operation that commutes, also where an integer is too long for a float."""
    try:
        result: Degree = operation(a, b)
    except OverflowError:
        long, real = (a, b) if isinstance(a, int) else (b, a)
        sign = 1 if long > 0 else -1
        result = operation(sign, real) if isinf(real) else round(operation(long, Fraction(real)))
    return result


def _power(base: Degree, exponent: Degree) -> Range:
    if isinstance(base, int) and isinstance(exponent, int) and base > 1 and exponent > 0:
        too_long = exponent > _POWER_BITS / log2(base)
        return Range(2**_POWER_BITS) if too_long else Range.exactly(base**exponent)
    try:
        return Range.exactly(base**exponent)
    except OverflowError:
        return Range(0)


def _spanning(ends: list[Degree]) -> Range:
    """inf - inf and 0 * inf have no value."""
    if any(isinstance(end, float) and isnan(end) for end in ends):
        return UNKNOWN
    return Range(min(ends), max(ends))
