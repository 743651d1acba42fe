"""What a model is written with: unknowns that know their secret values, and equations."""

import struct
from collections.abc import Iterable, Sequence
from math import gcd
from typing import Annotated

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.models.families import EXPONENT_LIMIT, TERM_LIMIT, random_elements

# The types of a model's parameters, with the values that they may take.
Count = Annotated[int, range(1, 1001)]
Alpha = Annotated[int, range(2, 1001)]
Width = Annotated[int, range(2, 65)]


class Quantity:
    """A polynomial in the unknowns, and its `value` at the secret. An int n stands for n ones.

    A monomial is an int with 32 bits for each exponent, so that a product is a sum.
    """

    def __init__(self, instance: "Instance", terms: dict[int, Element], value: Element) -> None:
        self.instance = instance
        self.terms = {m: c for m, c in terms.items() if c}
        self.value = value

    @property
    def known(self) -> "Quantity":
        """Its value as a constant: what an attacker is told."""
        return self.instance.constant(self.value)

    @property
    def is_constant(self) -> bool:
        return not any(self.terms)

    def __add__(self, other: "Quantity | int") -> "Quantity":
        return self.instance.sum([self, self._lifted(other)])

    def __mul__(self, other: "Quantity | int") -> "Quantity":
        other, field = self._lifted(other), self.instance.field
        add, multiply = field.add, field.multiply
        self.instance.spend(len(self.terms) * len(other.terms))
        terms: dict[int, Element] = {}
        for u, a in self.terms.items():
            for v, b in other.terms.items():
                terms[u + v] = add(terms.get(u + v, 0), multiply(a, b))
        return Quantity(self.instance, terms, multiply(self.value, other.value))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Quantity":
        return self * -1

    def __sub__(self, other: "Quantity | int") -> "Quantity":
        return self + -other

    def __pow__(self, exponent: int) -> "Quantity":
        """Only a nonzero constant has negative powers."""
        if self.is_constant:
            return self.instance.constant(self.instance.field.power(self.value, exponent))
        assert exponent > 0
        power = self
        for _ in range(exponent - 1):
            power *= self
        return power

    def _lifted(self, other: "Quantity | int") -> "Quantity":
        if isinstance(other, Quantity):
            return other
        return self.instance.constant(self.instance.field.from_int(other))


class Instance:
    """One seeded instance of a model, over a finite field, as it is being written.

    A seed must give the same system in every release, so a model never changes its order of draws.
    """

    def __init__(self, field: Field, seed: int) -> None:
        assert field.order
        self.field, self.order = field, field.order
        self.notes: list[str] = []
        self._draws = random_elements(field, seed)
        self._unknowns: dict[Quantity, str] = {}
        self._listed: list[Quantity] = []
        self._equations: list[Quantity] = []
        self._spent = 0

    def constant(self, value: Element) -> Quantity:
        return Quantity(self, {0: value}, value)

    def random(self) -> Quantity:
        return self.constant(next(self._draws))

    def randoms(self, count: int) -> list[Quantity]:
        return [self.random() for _ in range(count)]

    def below(self, bound: int) -> int:
        """A uniform integer. `bound` is at most the order of the field."""
        usable = self.order - self.order % bound
        return next(int(draw) for draw in self._draws if draw < usable) % bound

    def sum(self, quantities: Iterable[Quantity]) -> Quantity:
        add = self.field.add
        terms: dict[int, Element] = {}
        value: Element = 0
        for quantity in quantities:
            value = add(value, quantity.value)
            for m, c in quantity.terms.items():
                terms[m] = add(terms.get(m, 0), c)
        return Quantity(self, terms, value)

    def unknown(self, name: str, secret: Quantity | None = None) -> Quantity:
        """A new variable, the least so far. Its secret is that quantity's value, or random."""
        variable = Quantity(
            self, {1 << 32 * len(self._unknowns): 1}, (secret or self.random()).value
        )
        self._unknowns[variable] = name
        return variable

    def list_variables(self, unknowns: Sequence[Quantity]) -> None:
        """All of them, greatest first, in place of their order of appearance."""
        assert {*unknowns} == {*self._unknowns}
        self._listed = [*unknowns]

    def equate(self, left: Quantity, right: Quantity | int) -> None:
        difference = left - right
        assert difference.value == 0, "the secret does not satisfy this equation"
        self._equations.append(difference)

    def check_sbox(self, alpha: int) -> None:
        if (common := gcd(alpha, self.order - 1)) > 1:
            self.notes.append(
                f"x^{alpha} is no permutation of {self.field}, as {common} divides both alpha and"
                " q - 1: a real design would have another alpha or field"
            )

    def expect(self, products: int) -> None:
        """Refuses an instance that would take so many more products of terms."""
        total = self._spent + products
        if total > TERM_LIMIT or total * len(self._unknowns) > 10 * EXPONENT_LIMIT:
            raise InputError(f"a system of that size is over the limit of {TERM_LIMIT:,} terms")

    def spend(self, products: int) -> None:
        self.expect(products)
        self._spent += products

    def system(self, source: str, with_secret: bool) -> System:
        places = {variable: place for place, variable in enumerate(self._unknowns)}
        listed = self._listed or [*self._unknowns]
        order, layout = [places[x] for x in listed], struct.Struct(f"<{len(listed)}I")
        monomials = {}
        for packed in {m for equation in self._equations for m in equation.terms}:
            exponents = layout.unpack(packed.to_bytes(layout.size, "little"))
            monomials[packed] = tuple(map(exponents.__getitem__, order))
        polynomials = tuple(
            Polynomial.from_terms({monomials[m]: c for m, c in equation.terms.items()})
            for equation in self._equations
            if equation.terms
        )
        names = tuple(self._unknowns[x] for x in listed)
        secret = tuple((self._unknowns[x], self.field.text(x.value)) for x in listed if with_secret)
        return System(self.field, names, polynomials, source, tuple(self.notes), secret=secret)
