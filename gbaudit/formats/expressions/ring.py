"""The ring in which an input is read: what its names mean, and how its dialect differs."""

import re
from collections import Counter
from collections.abc import MutableMapping, Sequence
from functools import cached_property
from typing import NamedTuple

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field, RationalField
from gbaudit.errors import InputError
from gbaudit.formats.expressions.arithmetic import ONE, Arithmetic, Terms, constant
from gbaudit.formats.expressions.numerals import integer
from gbaudit.formats.text.identifiers import name_key, splittings
from gbaudit.formats.text.source import Source, quoted


class Dialect(NamedTuple):
    # `x_1` is x1, and `xz` is x*z where only one such split exists.
    loose_names: bool = True
    # Singular: `3x2y` is one atom, 3*x^2*y, and 2^3^2 is (2^3)^2.
    short_monomials: bool = False
    # Magma: P.1 is a name.
    dotted_names: bool = False
    # A reader of a system file may take 87 for the bits of an element of GF(2^8).
    notes_integer_elements: bool = False


PLAIN = Dialect()
SINGULAR = Dialect(loose_names=False, short_monomials=True)


class Ring:
    def __init__(
        self, source: Source, field: Field, variables: Sequence[str], dialect: Dialect = PLAIN
    ) -> None:
        self.source = source
        self.field = field
        self.variables = tuple(variables)
        self.dialect = dialect
        self.arithmetic = Arithmetic(field, source.allowance)
        # By exact spelling. Scripts add the names that they define.
        self.values: MutableMapping[str, Terms] = {
            v: {(-1, i, 1): 1} for i, v in enumerate(variables)
        }
        if isinstance(field, ExtensionField):
            self.values[field.generator] = {ONE: field.p}
        keys = Counter(map(name_key, self.values))
        # Where r_0 and r0 are both variables, neither has other spellings.
        self._by_key = {k: v for name, v in self.values.items() if keys[k := name_key(name)] == 1}
        # Why some names cannot be used.
        self.refused: dict[str, str] = {}
        # Why the field's generator cannot be used.
        self._generator_fault: str | None = None

    @cached_property
    def integers(self) -> "Ring":
        """Where exponents are worked out: they are not taken modulo the characteristic."""
        return Ring(self.source, RationalField(), (), self.dialect)

    def respell(self, name: str) -> None:
        """Makes another spelling of a variable exact too."""
        if name not in self.values:
            self.values[name] = self._by_key[name_key(name)]

    def define(self, name: str, value: Terms) -> None:
        self.values[name] = self._by_key[name_key(name)] = value

    def refuse_generator(self, name: str, cause: str) -> None:
        self.refused[name] = self._generator_fault = cause
        if name not in self.variables:
            self.values.pop(name, None)
            self._by_key.pop(name_key(name), None)

    def generator(self) -> Terms:
        return self.element_with_digits(self.field.characteristic)

    def element_with_digits(self, number: int) -> Terms:
        """The digits of the number in base p are the coefficients of the generator's powers."""
        field = self.field
        if number >= field.characteristic and self._generator_fault:
            raise InputError(self._generator_fault)
        if not field.order or not 0 <= number < field.order:
            raise InputError(f"{field} has no such element")
        return constant(number)

    def knows(self, name: str) -> bool:
        try:
            self.factors(name)
        except InputError:
            return False
        return True

    def factors(self, name: str) -> list[Terms]:
        """The value of a name, or those of the names run together in it."""
        name = name.replace(" ", "")
        if name in self.values:
            return [self.values[name]]
        if name in self.refused:
            raise InputError(self.refused[name])
        if self.dialect.short_monomials:
            return self._short_factors(name)
        if not self.dialect.loose_names:
            raise self._unknown(name)
        key = name_key(name)
        if key in self._by_key:
            return [self._by_key[key]]
        ways = splittings(key, self._by_key)
        if len(ways) > 1:
            first, second = ("*".join(way) for way in ways)
            raise InputError(f"{name} is ambiguous: write {first} or {second}")
        if not ways:
            raise self._unknown(name)
        return [self._by_key[part] for part in ways[0]]

    def _short_factors(self, name: str) -> list[Terms]:
        powers = re.findall("([^0-9])([0-9]*)", name)
        for letter, _ in powers:
            if letter not in self._by_key:
                raise (
                    InputError(self.refused[letter])
                    if letter in self.refused
                    else self._unknown(name)
                )
        return [self.arithmetic.power(self._by_key[x], integer(e or "1")) for x, e in powers]

    def _unknown(self, name: str) -> InputError:
        if not self.variables:
            return InputError(f"expected a number, not {quoted(name)}")
        known = ", ".join(self.variables[:8]) + (", ..." if len(self.variables) > 8 else "")
        if isinstance(self.field, ExtensionField):
            known += f"; the field's generator is {self.field.generator}"
        return InputError(f"{quoted(name)} is not a declared variable ({known})")
