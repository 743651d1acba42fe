"""Extension fields GF(p^k) = GF(p)[a] / (modulus)."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from itertools import compress, count
from operator import xor
from typing import Any, Literal

from gbaudit._guarded import stoppable
from gbaudit.algebra.coefficients.carryless import CarrylessMultiplier
from gbaudit.algebra.coefficients.fields import Element, Field, PrimeField, integer_text
from gbaudit.algebra.coefficients.primes import prime_power
from gbaudit.errors import InputError

# Fields up to this order multiply through logarithm tables.
TABLE_ORDER = 2**16
# From here on, FLINT may take seconds to tell whether a modulus is irreducible.
_LONG_DEGREE = 500
_BITS = bytes.maketrans(b"01", b"\0\1")


@dataclass(frozen=True)
class ExtensionField(Field):
    """The element c0 + c1*a + c2*a^2 + ... is the int c0 + c1*p + c2*p^2 + ..., so a is p.

    `modulus` lists the coefficients 0..p-1 of a monic irreducible polynomial, from a^0.
    """

    p: int
    modulus: tuple[int, ...]
    generator: str = "a"
    # Whether a user gave the modulus, or it is Conway's, or gbaudit chose it for lack of that.
    modulus_origin: Literal["given", "conway", "chosen"] = field(
        default="given", compare=False, repr=False, kw_only=True
    )

    def __post_init__(self) -> None:
        import flint

        prime_field = PrimeField(self.p)
        if self.degree < 2 or self.modulus[-1] != 1:
            raise InputError(f"the modulus {self.modulus_text} must be monic, of degree 2 or more")
        modulus = flint.fmpz_mod_poly_ctx(self.p)(list(self.modulus))
        if not stoppable(modulus.is_irreducible, is_long=self.degree > _LONG_DEGREE):
            raise InputError(f"the modulus {self.modulus_text} is reducible over {prime_field}")

    def __reduce__(self) -> tuple[Any, ...]:
        return ExtensionField, (self.p, self.modulus, self.generator)

    @property
    def degree(self) -> int:
        return len(self.modulus) - 1

    @property
    def name(self) -> str:
        return f"GF({integer_text(self.p)}^{self.degree})"

    @property
    def characteristic(self) -> int:
        return self.p

    @cached_property
    def order(self) -> int:
        return int(self.p**self.degree)

    @cached_property
    def bit_texts(self) -> tuple[str, ...]:
        """In characteristic 2, the powers of the generator that an element is a sum of."""
        exponents = range(self.degree if self.p == 2 else 0)
        return tuple(self._term_text(1, exponent) for exponent in exponents)

    @property
    def modulus_text(self) -> str:
        return self._polynomial_text(self.modulus)

    def digits(self, a: Element) -> list[int]:
        """The coefficients of an element, from a^0."""
        if self.p == 2:
            return list(f"{a:0{self.degree}b}"[::-1].encode().translate(_BITS))
        rest, digits = int(a), []
        for _ in range(self.degree):
            rest, digit = divmod(rest, self.p)
            digits.append(digit)
        return digits

    def from_digits(self, digits: Sequence[int]) -> int:
        value = 0
        for digit in reversed(digits):
            value = value * self.p + int(digit) % self.p
        return value

    def from_int(self, n: int) -> Element:
        return n % self.p

    def add(self, a: Element, b: Element) -> Element:
        if self.p == 2:
            return int(a) ^ int(b)
        return self.from_digits(
            [x + y for x, y in zip(self.digits(a), self.digits(b), strict=True)]
        )

    def sum(self, elements: Iterable[Element]) -> Element:
        return reduce(self._add, elements, 0)

    def multiply(self, a: Element, b: Element) -> Element:
        if a <= 1 or b <= 1:
            return a * b
        if self.order <= TABLE_ORDER:
            logarithm = self._logarithms[int(a)] + self._logarithms[int(b)]
            return self.powers[logarithm % (self.order - 1)]
        if self.p == 2:
            return self._carryless(int(a), int(b))
        return self.from_flint(self.to_flint(a) * self.to_flint(b))

    def power(self, a: Element, exponent: int) -> Element:
        if a == 0:
            return int(exponent == 0)
        if a == self.p and 0 <= exponent < self.degree:
            return int(self.p**exponent)
        if self.order > TABLE_ORDER:
            return self.from_flint(self.to_flint(a) ** (exponent % (self.order - 1)))
        return self.powers[self._logarithms[int(a)] * exponent % (self.order - 1)]

    def text(self, a: Element) -> str:
        if self.p == 2:
            return " + ".join([*compress(self.bit_texts, self.digits(a))][::-1]) or "0"
        return self._polynomial_text(self.digits(a))

    def to_flint(self, a: Element) -> Any:
        return self.context(self.digits(a))

    def from_flint(self, a: Any) -> int:
        if self.p == 2:
            return sum(compress(self._bit_values, a.to_list()))
        return self.from_digits(a.to_list())

    @cached_property
    def powers(self) -> list[int]:
        """g^0, ..., g^(q-2) for a primitive element g. Needs order <= TABLE_ORDER."""
        import flint

        cofactors = [(self.order - 1) // int(r) for r, _ in flint.fmpz(self.order - 1).factor()]
        candidates = map(self.to_flint, range(self.p, self.order))
        primitive = next(g for g in candidates if not any((g**e).is_one() for e in cofactors))
        # A product is linear in the digits, so short tables serve: of the low and the high ones.
        half = self.p ** (self.degree // 2)
        low, high = (
            [self.from_flint(self.to_flint(a) * primitive) for a in elements]
            for elements in (range(half), range(0, self.order, half))
        )
        powers = [1]
        for _ in range(self.order - 2):
            powers.append(self._add(low[powers[-1] % half], high[powers[-1] // half]))
        return powers

    @cached_property
    def _add(self) -> Callable[[Any, Any], Any]:
        """For long loops."""
        return xor if self.p == 2 else self.add

    @cached_property
    def _bit_values(self) -> list[int]:
        return [1 << exponent for exponent in range(self.degree)]

    @cached_property
    def _logarithms(self) -> dict[int, int]:
        return {element: logarithm for logarithm, element in enumerate(self.powers)}

    @cached_property
    def _carryless(self) -> CarrylessMultiplier:
        return CarrylessMultiplier(self.from_digits(self.modulus))

    @cached_property
    def context(self) -> Any:
        import flint

        modulus = flint.fmpz_mod_poly_ctx(self.p)(list(self.modulus))
        return flint.fq_default_ctx(modulus=modulus, check_prime=False, check_modulus=False)

    def _polynomial_text(self, digits: Sequence[int]) -> str:
        terms = [self._term_text(digit, exponent) for exponent, digit in enumerate(digits) if digit]
        return " + ".join(reversed(terms)) or "0"

    def _term_text(self, digit: int, exponent: int) -> str:
        factors = [integer_text(digit)] if digit != 1 or exponent == 0 else []
        if exponent:
            factors.append(self.generator + (f"^{exponent}" if exponent > 1 else ""))
        return "*".join(factors)


def conway_polynomial(p: int, k: int) -> tuple[int, ...]:
    """Its coefficients from a^0. Raises InputError if none is tabulated."""
    from gbaudit.algebra.coefficients.conway import tabulated_conway  # It loads SQLite.

    if (coefficients := tabulated_conway(p, k)) is None:
        raise InputError(
            f"no Conway polynomial is known for GF({integer_text(p)}^{k}): give a modulus"
        )
    return coefficients


def finite_field(order: int) -> Field:
    """The field of that order; an extension is in `a`, modulo its Conway polynomial if known."""
    factored = prime_power(order)
    if factored is None:
        raise InputError(f"{integer_text(order)} is not a prime power, so no field has that order")
    p, k = factored
    if k == 1:
        return PrimeField(p)
    try:
        return ExtensionField(p, conway_polynomial(p, k), modulus_origin="conway")
    except InputError:
        modulus = stoppable(lambda: _small_irreducible(p, k), is_long=k > _LONG_DEGREE)
        return ExtensionField(p, modulus, modulus_origin="chosen")


def _small_irreducible(p: int, k: int) -> tuple[int, ...]:
    """The first one, as the lower coefficients count upwards with few digits."""
    import flint

    polynomials, base = flint.fmpz_mod_poly_ctx(p), min(p, 64)
    moduli = ((*(n // base**i % base for i in range(k)), 1) for n in count(1) if n % base)
    return next(m for m in moduli if sum(m) % p and polynomials(list(m)).is_irreducible())
