"""Coefficient fields. An element is a plain value; its field does the arithmetic."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction

from gbaudit.algebra.coefficients.primes import is_prime
from gbaudit.errors import InputError

# In every field 0 and 1 are the ints 0 and 1, and an element has one representation.
Element = int | Fraction

# CPython refuses to convert longer integers to or from text, as its method is quadratic.
_SHORT_BITS = 2000


def integer_text(n: int) -> str:
    """The decimal digits of an integer of any size."""
    if n.bit_length() < _SHORT_BITS:
        return str(n)
    import flint

    return str(flint.fmpz(n))


class Field(ABC):
    """Q, GF(p) or GF(p^k)."""

    @property
    @abstractmethod
    def name(self) -> str:
        """As a system file spells it: QQ, GF(73), GF(2^8)."""

    @property
    @abstractmethod
    def characteristic(self) -> int: ...

    @property
    @abstractmethod
    def order(self) -> int | None:
        """The number of elements; None for Q. Those of a finite field are range(order)."""

    @abstractmethod
    def from_int(self, n: int) -> Element:
        """The sum of n ones."""

    @abstractmethod
    def add(self, a: Element, b: Element) -> Element: ...

    @abstractmethod
    def multiply(self, a: Element, b: Element) -> Element: ...

    @abstractmethod
    def power(self, a: Element, exponent: int) -> Element:
        """a must be nonzero if the exponent is negative."""

    @abstractmethod
    def text(self, a: Element) -> str: ...

    def negate(self, a: Element) -> Element:
        return self.multiply(self.from_int(-1), a)

    def inverse(self, a: Element) -> Element:
        if a == 0:
            raise ZeroDivisionError(f"division by zero in {self.name}")
        return self.power(a, -1)

    def from_rational(self, value: int | Fraction) -> Element:
        """Raises ZeroDivisionError if the characteristic divides the denominator."""
        inverse = self.inverse(self.from_int(value.denominator))
        return self.multiply(self.from_int(value.numerator), inverse)

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class RationalField(Field):
    """Q. Elements are ints or Fractions."""

    @property
    def name(self) -> str:
        return "QQ"

    @property
    def characteristic(self) -> int:
        return 0

    @property
    def order(self) -> None:
        return None

    def from_int(self, n: int) -> Element:
        return n

    def add(self, a: Element, b: Element) -> Element:
        return a + b

    def multiply(self, a: Element, b: Element) -> Element:
        return a * b

    def power(self, a: Element, exponent: int) -> Element:
        return Fraction(a) ** exponent

    def text(self, a: Element) -> str:
        numerator = integer_text(a.numerator)
        return numerator if a.denominator == 1 else f"{numerator}/{integer_text(a.denominator)}"


@dataclass(frozen=True)
class PrimeField(Field):
    """GF(p). Elements are the ints 0..p-1."""

    p: int

    def __post_init__(self) -> None:
        if not is_prime(self.p):
            raise InputError(f"{integer_text(self.p)} is not a prime")

    @property
    def name(self) -> str:
        return f"GF({integer_text(self.p)})"

    @property
    def characteristic(self) -> int:
        return self.p

    @property
    def order(self) -> int:
        return self.p

    def from_int(self, n: int) -> Element:
        return n % self.p

    def add(self, a: Element, b: Element) -> Element:
        return (a + b) % self.p

    def multiply(self, a: Element, b: Element) -> Element:
        return a * b % self.p

    def power(self, a: Element, exponent: int) -> Element:
        return pow(int(a), exponent, self.p)

    def text(self, a: Element) -> str:
        return integer_text(int(a))
