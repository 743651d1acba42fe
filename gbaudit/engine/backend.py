"""The compiled field for a Field, and polynomials on their way to it and back."""

import os
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from gbaudit.algebra.coefficients.extension import TABLE_ORDER, ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.engine import _native
from gbaudit.errors import InputError

_VECTOR_BITS = 31
_COMPILED_BITS = 384
_CARRYLESS_DEGREES = range(9, 257)


def selected_kernels() -> str:
    """The fastest kernels that this processor runs, unless GBAUDIT_KERNELS names others."""
    available = _native.available_kernels()
    chosen = os.environ.get("GBAUDIT_KERNELS") or available[0]
    if chosen not in available:
        raise InputError(f"GBAUDIT_KERNELS is {chosen}; this processor has {', '.join(available)}")
    return chosen


class Backend:
    """Makes cores over one field. Fields that are not compiled compute with FLINT's objects."""

    def __init__(self, field: Field) -> None:
        self._encode: Callable[[Element], Any] | None = None
        self._decode: Callable[[Any], Element] | None = None
        p, kernels = field.characteristic, selected_kernels()
        if isinstance(field, ExtensionField):
            if p == 2 and field.degree in _CARRYLESS_DEGREES:
                tail = field.from_digits(field.modulus[:-1])
                native = _native.wide_binary_field(field.degree, tail, kernels)
            elif field.order <= TABLE_ORDER:
                native = _native.table_field(p, field.powers, kernels)
            else:
                native = self._interpreted(field.to_flint, field.from_flint)
        elif 0 < p.bit_length() <= _VECTOR_BITS:
            native = _native.small_prime_field(p, kernels)
        elif 0 < p.bit_length() <= _COMPILED_BITS:
            native = _native.wide_prime_field(p, kernels)
        else:
            import flint

            if p:
                native = self._interpreted(flint.fmpz_mod_ctx(p), int)
            else:
                native = self._interpreted(
                    lambda a: flint.fmpq(a.numerator, a.denominator),
                    lambda a: Fraction(int(a.p), int(a.q)),
                )
        packs = field.order == 2  # Packed rows serve matrices alone.
        self.degree_core = (_native.boolean_field(kernels) if packs else native).degree_core
        self.pair_core = native.pair_core
        self._native = native

    def _interpreted(
        self, encode: Callable[[Element], Any], decode: Callable[[Any], Element]
    ) -> "_native._Field":
        self._encode, self._decode = encode, decode
        return _native.python_field(encode(1))

    def terms(self, f: Polynomial) -> tuple[Sequence[Monomial], Sequence[Any]]:
        return f.monomials, self.spelled(f.coefficients)

    def spelled(self, elements: Sequence[Element]) -> Sequence[Any]:
        return [*map(self._encode, elements)] if self._encode else elements

    def elements(self, spelled: Sequence[Any]) -> list[Element]:
        """None stands for zero."""
        decode = self._decode or int
        return [0 if c is None else decode(c) for c in spelled]

    def multiplication_map(
        self, weights: Sequence[int], rules: Iterable[Polynomial], control: _native.Control
    ) -> "_native.MultiplicationMap":
        return _native.multiplication_map(self._native, weights, map(self.terms, rules), control)

    def polynomial(self, terms: tuple[tuple[Monomial, ...], tuple[Any, ...]]) -> Polynomial:
        """The reverse of `terms`."""
        monomials, values = terms
        return Polynomial(monomials, tuple(map(self._decode, values)) if self._decode else values)
