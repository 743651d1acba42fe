"""Extension fields GF(p^k) = GF(p)[a] / (modulus)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Any, Literal

from gbaudit.algebra.coefficients.fields import Element, Field, PrimeField, integer_text
from gbaudit.algebra.coefficients.primes import prime_power
from gbaudit.errors import InputError

# Fields up to this order multiply through logarithm tables.
TABLE_ORDER = 2**16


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
        if not flint.fmpz_mod_poly_ctx(self.p)(list(self.modulus)).is_irreducible():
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

    @property
    def modulus_text(self) -> str:
        return self._polynomial_text(self.modulus)

    def digits(self, a: Element) -> list[int]:
        """The coefficients of an element, from a^0."""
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

    def multiply(self, a: Element, b: Element) -> Element:
        if a <= 1 or b <= 1:
            return a * b
        if self.order > TABLE_ORDER:
            return self.from_flint(self.to_flint(a) * self.to_flint(b))
        logarithm = self._logarithms[int(a)] + self._logarithms[int(b)]
        return self.powers[logarithm % (self.order - 1)]

    def power(self, a: Element, exponent: int) -> Element:
        if a == 0:
            return int(exponent == 0)
        if self.order > TABLE_ORDER:
            return self.from_flint(self.to_flint(a) ** (exponent % (self.order - 1)))
        return self.powers[self._logarithms[int(a)] * exponent % (self.order - 1)]

    def text(self, a: Element) -> str:
        return self._polynomial_text(self.digits(a))

    def to_flint(self, a: Element) -> Any:
        return self.context(self.digits(a))

    def from_flint(self, a: Any) -> int:
        return self.from_digits(a.to_list())

    @cached_property
    def powers(self) -> list[int]:
        """g^0, ..., g^(q-2) for a primitive element g. Needs order <= TABLE_ORDER."""
        import flint

        cofactors = [(self.order - 1) // int(r) for r, _ in flint.fmpz(self.order - 1).factor()]
        candidates = map(self.to_flint, range(self.p, self.order))
        primitive = next(g for g in candidates if not any((g**e).is_one() for e in cofactors))
        powers, current = [], self.context.one()
        for _ in range(self.order - 1):
            powers.append(self.from_flint(current))
            current *= primitive
        return powers

    @cached_property
    def _logarithms(self) -> dict[int, int]:
        return {element: logarithm for logarithm, element in enumerate(self.powers)}

    @cached_property
    def context(self) -> Any:
        import flint

        modulus = flint.fmpz_mod_poly_ctx(self.p)(list(self.modulus))
        return flint.fq_default_ctx(modulus=modulus, check_prime=False, check_modulus=False)

    def _polynomial_text(self, digits: Sequence[int]) -> str:
        terms = []
        for exponent, digit in enumerate(digits):
            factors = [integer_text(digit)] if digit != 1 or exponent == 0 else []
            if exponent:
                factors.append(self.generator + (f"^{exponent}" if exponent > 1 else ""))
            if digit:
                terms.append("*".join(factors))
        return " + ".join(reversed(terms)) or "0"


def conway_polynomial(p: int, k: int) -> tuple[int, ...]:
    """Its coefficients from a^0. Raises InputError if none is tabulated."""
    if p**k <= TABLE_ORDER:
        # FLINT has all of these, and loads thirty times as fast as galois. For a larger field
        # that it lacks, it would return another polynomial without a word.
        import flint

        return tuple(int(c) for c in flint.fq_default_ctx(p, k).modulus().coeffs())
    import galois

    try:
        return tuple(int(c) for c in reversed(galois.conway_poly(p, k).coeffs))
    except (LookupError, OverflowError):
        raise InputError(
            f"no Conway polynomial is known for GF({integer_text(p)}^{k}): give a modulus"
        ) from None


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
        return ExtensionField(p, _small_irreducible(p, k), modulus_origin="chosen")


def _small_irreducible(p: int, k: int) -> tuple[int, ...]:
    """The first one, as the lower coefficients count upwards with few digits."""
    import flint

    polynomials, base = flint.fmpz_mod_poly_ctx(p), min(p, 64)
    moduli = ((*(n // base**i % base for i in range(k)), 1) for n in count(1) if n % base)
    return next(m for m in moduli if polynomials(list(m)).is_irreducible())
