"""Polynomials in one variable. They are FLINT's, with its arithmetic."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field

_TRIAL_PRIMES = 100_000
_EASY_BITS = 128


class Univariate:
    """K[t]. It takes and gives elements as the field spells them, also where `make` stands in for
    FLINT, to make polynomials of another kind from lists of such elements.
    """

    def __init__(self, field: Field, make: Callable[[list[Any]], Any] | None = None) -> None:
        self.field = field
        self.encode: Callable[[Element], Any] = int
        self.decode: Callable[[Any], Element] = int
        self._make = make or self._of_flint()

    def _of_flint(self) -> Any:
        import flint

        field, p = self.field, self.field.characteristic
        if isinstance(field, ExtensionField):
            self.encode, self.decode = field.to_flint, field.from_flint
            return flint.fq_default_poly_ctx(field.context)
        if not p:
            self.encode = lambda a: flint.fmpq(a.numerator, a.denominator)
            self.decode = lambda a: Fraction(int(a.p), int(a.q))
            return flint.fmpq_poly
        if p < 2**63:
            return lambda coefficients: flint.nmod_poly(coefficients, p)
        self.encode = flint.fmpz_mod_ctx(p)
        return flint.fmpz_mod_poly_ctx(self.encode)

    def polynomial(self, coefficients: Iterable[Element]) -> Any:
        """From its coefficients, the constant first."""
        return self._make([*map(self.encode, coefficients)])

    def coefficients(self, f: Any) -> list[Element]:
        return [*map(self.decode, f.coeffs())]

    def roots(self, f: Any, poll: Callable[[], None] = lambda: None) -> list[Element]:
        """The distinct ones in the field itself, in increasing order. `poll` may raise."""
        # Those of gcd(f, t^q - t): FLINT would factor all of f, and could not be stopped.
        t, power = self.polynomial([0, 1]), self.polynomial([1])
        n = f.degree()
        reciprocal = power.left_shift(2 * n) // f  # Barrett's: each remainder takes two products.
        for bit in f"{self.field.order:b}":
            poll()
            power = (power * power).left_shift(int(bit))
            power -= (power.right_shift(n) * reciprocal).right_shift(n) * f
        return sorted(self.decode(root) for root, _ in f.gcd(power - t).roots())


def primitive_element(field: Field) -> Element:
    """The least generator of a finite field's multiplicative group.

    A part of q - 1 above 128 bits that has no small factor is taken as one prime.
    """
    import flint

    assert field.order
    size = field.order - 1
    parts = [part for part, _ in flint.fmpz(size).factor(trial_limit=_TRIAL_PRIMES)]
    easy = (r for part in parts if part.bit_length() <= _EASY_BITS for r, _ in part.factor())
    cofactors = {size // int(r) for r in (*parts, *easy)}
    # The prime field holds no generator of an extension.
    first = field.characteristic if isinstance(field, ExtensionField) else 1
    candidates = range(first, field.order)
    return next(g for g in candidates if all(field.power(g, e) != 1 for e in cofactors))
