"""What a problem is written with: unknowns that know their secret values, and equations."""

from collections.abc import Iterable, Sequence

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.system import System
from gbaudit.models import expansion
from gbaudit.models.expansion import Expander, Terms, power_size
from gbaudit.models.families import random_elements
from gbaudit.models.parameters import sbox_notes


class Quantity:
    """A polynomial in the unknowns, and its `value` at the secret. An int n stands for n ones."""

    def __init__(self, instance: "Instance", terms: Terms, value: Element) -> None:
        self.instance, self.terms, self.value = instance, terms, value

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
        other, instance = self._lifted(other), self.instance
        terms = instance.expander.product(self.terms, other.terms)
        return Quantity(instance, terms, instance.field.multiply(self.value, other.value))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Quantity":
        return self * -1

    def __sub__(self, other: "Quantity | int") -> "Quantity":
        return self + -other

    def __pow__(self, exponent: int) -> "Quantity":
        """Only a nonzero constant has negative powers."""
        value = self.instance.field.power(self.value, exponent)
        if self.is_constant:
            return self.instance.constant(value)
        assert exponent > 0
        return Quantity(self.instance, self.instance.expander.power(self.terms, exponent), value)

    def _lifted(self, other: "Quantity | int") -> "Quantity":
        if isinstance(other, Quantity):
            return other
        return self.instance.constant(self.instance.field.from_int(other))


class Instance:
    """One seeded instance of a problem, over a finite field, as it is being written.

    A seed must give the same system in every release, so a model never changes its order of draws.
    """

    def __init__(self, field: Field, seed: int) -> None:
        assert field.order
        self.field, self.order, self.expander = field, field.order, Expander(field)
        self.notes: list[str] = []
        self._draws = random_elements(field, seed)
        self._unknowns: dict[Quantity, str] = {}
        self._listed: list[Quantity] = []
        self._blocks: tuple[Sequence[Quantity], ...] = ()
        self._equations: list[Terms] = []

    def constant(self, value: Element) -> Quantity:
        return Quantity(self, expansion.constant(value), value)

    def random(self) -> Quantity:
        return self.constant(next(self._draws))

    def randoms(self, count: int) -> list[Quantity]:
        return [self.random() for _ in range(count)]

    def below(self, bound: int) -> int:
        """A uniform integer. `bound` is at most the order of the field."""
        usable = self.order - self.order % bound
        return next(int(draw) for draw in self._draws if draw < usable) % bound

    def sum(self, quantities: Iterable[Quantity]) -> Quantity:
        summands = []
        value: Element = 0
        for quantity in quantities:
            value = self.field.add(value, quantity.value)
            summands.append(quantity.terms)
        return Quantity(self, self.expander.sum(summands), value)

    def unknown(self, name: str, secret: Quantity | None = None) -> Quantity:
        """A new variable, the least so far. Its secret is that quantity's value, or random."""
        terms = expansion.variable(len(self._unknowns))
        variable = Quantity(self, terms, (secret or self.random()).value)
        self._unknowns[variable] = name
        return variable

    def list_variables(self, unknowns: Sequence[Quantity]) -> None:
        """All of them, greatest first, in place of their order of appearance."""
        assert {*unknowns} == {*self._unknowns}
        self._listed = [*unknowns]

    def split_variables(self, *blocks: Sequence[Quantity]) -> None:
        self._blocks = blocks

    def equate(self, left: Quantity, right: Quantity | int) -> None:
        difference = left - right
        assert difference.value == 0, "the secret does not satisfy this equation"
        self._equations.append(difference.terms)

    def check_sbox(self, alpha: int) -> None:
        self.notes += sbox_notes(self.field, alpha)

    def sbox_cost(self, terms: int, alpha: int) -> int:
        """The products of terms in the powers of so long a sum, one after another."""
        p = self.field.characteristic
        if alpha <= p:
            return terms * (power_size(terms + 1, alpha - 1, p) - 1)
        return terms * sum(power_size(terms, e, p) for e in range(1, alpha))

    def system(self, source: str, with_secret: bool) -> System:
        places = {variable: place for place, variable in enumerate(self._unknowns)}
        listed = self._listed or [*self._unknowns]
        polynomials = expansion.polynomials(self._equations, [places[x] for x in listed])
        names = tuple(self._unknowns[x] for x in listed)
        secret = tuple((self._unknowns[x], self.field.text(x.value)) for x in listed if with_secret)
        blocks = tuple(tuple(self._unknowns[x] for x in block) for block in self._blocks) or None
        notes = tuple(self.notes)
        return System(self.field, names, polynomials, source, notes, blocks=blocks, secret=secret)
