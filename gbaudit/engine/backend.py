"""The compiled field for a Field, and polynomials on their way to it and back."""

import os
from collections.abc import Sequence
from typing import Any

from gbaudit.algebra.coefficients.extension import TABLE_ORDER, ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.packed import PackedPolynomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.sums import PackedTerms, integers_in
from gbaudit.algebra.univariate import Univariate
from gbaudit.algebra.weights import Weights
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
        self._flint: Univariate | None = None
        p, kernels = field.characteristic, selected_kernels()
        if isinstance(field, ExtensionField) and p == 2 and field.degree in _CARRYLESS_DEGREES:
            tail = field.from_digits(field.modulus[:-1])
            self.native = _native.wide_binary_field(field.degree, tail, kernels)
        elif isinstance(field, ExtensionField) and field.order <= TABLE_ORDER:
            self.native = _native.table_field(p, field.powers, kernels)
        elif p == field.order and p.bit_length() <= _VECTOR_BITS:
            self.native = _native.small_prime_field(p, kernels)
        elif p == field.order and p.bit_length() <= _COMPILED_BITS:
            self.native = _native.wide_prime_field(p, kernels)
        else:
            self._flint = Univariate(field)
            self.native = _native.python_field(self._flint.encode(1))
        packs = field.order == 2  # Packed rows serve matrices alone.
        self.degree_core = (_native.boolean_field(kernels) if packs else self.native).degree_core

    def spelled(self, elements: Sequence[Element]) -> Sequence[Any]:
        return [*map(self._flint.encode, elements)] if self._flint else elements

    def elements(self, written: Any, count: int) -> tuple[Element, ...]:
        """So many, as the compiled module gives them."""
        if self._flint:
            return tuple(0 if c is None else self._flint.decode(c) for c in written)
        return integers_in(written, count)

    def terms(self, f: Polynomial) -> tuple[Sequence[Monomial], Sequence[Any]]:
        return f.monomials, self.spelled(f.coefficients)

    def polynomial(self, terms: PackedTerms, weights: Weights) -> Polynomial:
        """It stays packed where it can."""
        if terms.size and not self._flint:
            return PackedPolynomial.of(terms, weights)
        return Polynomial(terms.monomials(), self.elements(terms.values, terms.size), weights)
