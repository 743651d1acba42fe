"""What a design computes with. Its function runs once, and the words record what it does."""

from fractions import Fraction
from functools import cached_property
from math import gcd, isfinite
from typing import Any, NoReturn

from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.coefficients.numbers import as_integer, as_rational, as_real
from gbaudit.algebra.univariate import primitive_element
from gbaudit.errors import InputError
from gbaudit.models.designs.circuit import Gate, Kind, result
from gbaudit.models.families import random_elements

# No S-box has a higher exponent, unless that stands for a root or an inverse.
_HIGHEST_ALPHA = 1000


class Recording:
    """The gates so far."""

    def __init__(self, field: Field, limit: int) -> None:
        assert field.order
        self.field, self.order, self.limit = field, field.order, limit
        self.gates: list[Gate] = []
        self.minus_one = Word(self, int(field.from_int(-1)))

    def word(self, kind: Kind, operands: tuple[int, ...], number: int = 0) -> "Word":
        gate = len(self.gates)
        if gate == self.limit:
            raise InputError(f"the permutation is over the limit of {self.limit:,} operations")
        self.gates.append(Gate(kind, operands, number))
        return Word(self, 0, gate)

    def lifted(self, value: Any) -> "Word":
        """A word, an integer or a fraction as a word of this recording."""
        if type(value) is Word:
            if value.recording is self:
                return value
            if value.gate is not None or value.recording.field != self.field:
                raise InputError("this word was kept from an earlier call of the permutation")
            return Word(self, value.value)
        field, p = self.field, self.field.characteristic
        try:
            number = as_number(value)
        except TypeError:
            advice = ": write field(1) / 2 for a fraction" if isinstance(value, float) else ""
            raise InputError(
                f"expected a word or an integer, not {type(value).__name__}{advice}"
            ) from None
        if self.order != p and max(abs(number.numerator), number.denominator) >= p:
            raise InputError(
                f"in {field}, {number} may be a sum of ones or the element with those digits:"
                " write the sum modulo the characteristic, or field(n) for the element"
            )
        element = field.from_int(number) if type(number) is int else field.from_rational(number)
        return Word(self, int(element))


class Word:
    """An element of the field: the result of a `gate`, or else a constant with that `value`."""

    __slots__ = ("gate", "recording", "value")

    def __init__(self, recording: Recording, value: int, gate: int | None = None) -> None:
        self.recording, self.value, self.gate = recording, value, gate

    def __add__(self, other: "Word | int") -> "Word":
        return self._combined(other, "sum", "shift", 0)

    def __mul__(self, other: "Word | int") -> "Word":
        return self._combined(other, "product", "scale", 1)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Word":
        return self * self.recording.minus_one

    def __pos__(self) -> "Word":
        return self

    def __sub__(self, other: "Word | int") -> "Word":
        return self + -self._lifted(other)

    def __rsub__(self, other: int) -> "Word":
        return -self + other

    def __truediv__(self, other: "Word | int") -> "Word":
        divisor = self._lifted(other)
        if divisor.gate is None and not divisor.value and type(other) is not Word:
            raise InputError(f"division by the constant 0 of {self.recording.field}")
        return self * divisor**-1

    def __rtruediv__(self, other: int) -> "Word":
        return self**-1 * other

    def __pow__(self, exponent: float | Fraction, modulus: int | None = None) -> "Word":
        """The exponent 1/a gives the a-th root, and -1 the inverse."""
        word = self if modulus is None else self % modulus
        top, bottom = _exponent(exponent).as_integer_ratio()
        field, units = self.recording.field, self.recording.order - 1
        if gcd(bottom, units) > 1:
            raise InputError(
                f"x^{bottom} is no permutation of {field}, so it has no inverse: choose an"
                " exponent that is coprime to q - 1, or another field"
            )
        if top > _HIGHEST_ALPHA and self.gate is not None and gcd(top, units) == 1:
            alpha = -1 if (top + 1) % units == 0 else pow(top, -1, units)
            if alpha <= _HIGHEST_ALPHA:
                meant = "-1" if alpha < 0 else f"(1 / {alpha})"
                raise InputError(
                    f"this exponent hides an equation of low degree: write x ** {meant}"
                )
        if top == 0:
            return Word(self.recording, 1)
        if top < 0:
            word = word._mapped("inverse", 0)
        return word._mapped("root", bottom)._mapped("power", abs(top))

    def __mod__(self, modulus: int) -> "Word":
        """So code for integers modulo p serves as it stands."""
        recording = self.recording
        if not modulus == recording.order == recording.field.characteristic:
            raise InputError(f"% {modulus} is no operation of {recording.field}")
        return self

    def __int__(self) -> int:
        if self.gate is not None:
            raise InputError(
                "this word depends on the input, so it cannot be tested or turned into a number:"
                " a design is a fixed sequence of +, -, *, / and **"
            )
        return self.value

    __index__ = __int__

    def __bool__(self) -> bool:
        return bool(int(self))

    def __hash__(self) -> int:
        return hash(int(self))

    def __eq__(self, other: Any) -> bool:
        if not isinstance(other, Word) and not hasattr(other, "denominator"):
            return NotImplemented
        return int(self) == int(self._lifted(other))

    def __xor__(self, other: object) -> NoReturn:
        raise InputError("^ is no operation on words: write ** for a power, and + for a sum")

    __rxor__ = __xor__

    def __repr__(self) -> str:
        return self.recording.field.text(self.value) if self.gate is None else "<word>"

    def _lifted(self, other: Any) -> "Word":
        return other if type(other) is Word else self.recording.lifted(other)

    def _combined(self, other: Any, kind: Kind, with_constant: Kind, neutral: int) -> "Word":
        if self.gate is None and type(other) is Word:
            self, other = other, self
        recording = self.recording
        other = recording.lifted(other)
        if self.gate is None:
            return Word(recording, int(result(recording.field, kind, self.value, other.value)))
        if other.gate is not None:
            return recording.word(kind, (self.gate, other.gate))
        if other.value == neutral:
            return self
        if other.value == 0:  # A product.
            return Word(recording, 0)
        return recording.word(with_constant, (self.gate,), other.value)

    def _mapped(self, kind: Kind, number: int) -> "Word":
        if number == 1:
            return self
        if self.gate is None:
            return Word(self.recording, int(result(self.recording.field, kind, self.value, number)))
        return self.recording.word(kind, (self.gate,), number)


class WordField:
    """The `field` that a design is given. All of it that has no underscore is public."""

    def __init__(self, recording: Recording, seed: int) -> None:
        self._recording, self._draws = recording, random_elements(recording.field, seed)
        self.order, self.characteristic = recording.order, recording.field.characteristic

    def __call__(self, n: "int | Word") -> Word:
        """In GF(p^k), the element whose coefficients are the digits of n in base p."""
        if isinstance(n, Word) or self.order == self.characteristic:
            return self._recording.lifted(n)
        if not 0 <= as_integer(n) < self.order:
            raise InputError(f"{self} has the elements field(0) to field(q - 1), not field({n})")
        return Word(self._recording, as_integer(n))

    def random(self) -> Word:
        """The next constant that the seed gives."""
        return Word(self._recording, int(next(self._draws)))

    @cached_property
    def generator(self) -> Word:
        """The least one of the multiplicative group."""
        return Word(self._recording, int(primitive_element(self._recording.field)))

    def __repr__(self) -> str:
        return self._recording.field.name


def as_number(value: Any) -> int | Fraction:
    """Of any library, or the integer of its residue modulo p. Raises TypeError for the rest."""
    if isinstance(value, int):
        return int(value)
    try:
        return as_rational(value)
    except TypeError:
        return as_integer(value)


def _exponent(given: Any) -> Fraction:
    if isinstance(given, Word):
        raise InputError("an exponent is an integer or 1 / alpha, and not a word")
    try:
        return as_rational(given)
    except TypeError:
        number = as_real(given)
    if isfinite(number) and abs(number) < 2**53:
        fraction = Fraction(number).limit_denominator(10**6)
        if float(fraction) == number:
            return fraction
    raise InputError(f"the exponent {number} is no exact fraction: write Fraction(a, b)")
