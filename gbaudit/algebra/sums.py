"""Polynomials as text."""

import sys
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

from gbaudit.algebra._sums import Joiner, monomial_text
from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field, PrimeField
from gbaudit.algebra.monomials import Monomial

if TYPE_CHECKING:
    from gbaudit.algebra.polynomial import Polynomial

_KEPT_TEXTS = 2**17


class PackedTerms(NamedTuple):
    """The terms' places among `columns`, of 32 bits, and their coefficients, of equal length."""

    columns: list[Monomial]
    places: bytes
    values: bytes

    @property
    def size(self) -> int:
        return len(self.places) // 4

    def monomial(self, index: int) -> Monomial:
        return self.columns[memoryview(self.places).cast("I")[index]]

    def monomials(self) -> tuple[Monomial, ...]:
        return tuple(map(self.columns.__getitem__, memoryview(self.places).cast("I")))

    def coefficient(self, index: int) -> int:
        width = len(self.values) // self.size
        start = index % self.size * width
        return int.from_bytes(self.values[start : start + width], "little")

    def coefficients(self) -> tuple[Element, ...]:
        return integers_in(self.values, self.size)


def integers_in(packed: bytes, count: int) -> tuple[int, ...]:
    """So many, each of 4 bytes or of a multiple of 8, with the lowest first."""
    width = len(packed) // (count or 1)
    if width <= 8:
        return tuple(memoryview(packed).cast("I" if width == 4 else "Q"))
    starts = range(0, len(packed), width)
    return tuple(int.from_bytes(packed[i : i + width], "little") for i in starts)


class SumPrinter:
    """Spells each distinct monomial and coefficient once, so one printer should serve a system."""

    def __init__(
        self,
        field: Field,
        variables: Sequence[str],
        monomial: Callable[[Monomial], str] | None = None,
        scalar: Callable[[Element], str] | None = None,
        times: str = "*",
    ) -> None:
        self._signed = partial(_signed, scalar or field.text)
        remembered = lru_cache(_KEPT_TEXTS)
        prefix = partial(_prefix, self._signed, times)
        is_plain = scalar is None and times == "*"
        self._joiner = Joiner(
            remembered(prefix) if field.order else prefix,  # A fraction is slow to hash.
            remembered(monomial or partial(monomial_text, variables=variables)),
            is_plain and isinstance(field, PrimeField),
            field.bit_texts if is_plain and isinstance(field, ExtensionField) else (),
            None if monomial else variables,
        )

    def text(self, f: "Polynomial") -> str:
        """As in `x1*x2 + 41*x2^2 + 57`, `x1 - 3/2*x2` or `(a + 1)*x1 + a`."""
        return unsigned(self.terms(f, 0, sys.maxsize)) if f else "0"

    def terms(self, f: "Polynomial", start: int, stop: int) -> str:
        """That slice of them, each after its sign, as in ` + 3*x^2 - y`."""
        packed: PackedTerms | None = getattr(f, "packed", None)
        coefficient: Element
        if packed:
            count, last, coefficient = packed.size, packed.monomial(-1), packed.coefficient(-1)
            join = partial(self._joiner.join_packed, *packed)
        else:
            count, last, coefficient = len(f.monomials), f.monomials[-1], f.coefficients[-1]
            join = partial(self._joiner.join, tuple(f.monomials), tuple(f.coefficients))
        if stop < count or any(last):
            return join(start, min(stop, count))
        return join(start, count - 1) + self._signed(coefficient)


def unsigned(terms: str) -> str:
    """Signed terms as they stand at the start of a sum."""
    return terms[3:] if terms[1] == "+" else "-" + terms[3:]


def _signed(scalar: Callable[[Element], str], coefficient: Element) -> str:
    text = scalar(coefficient)
    return f" - {text[1:]}" if text[0] == "-" else f" + ({text})" if "+" in text else f" + {text}"


def _prefix(signed: Callable[[Element], str], times: str, coefficient: Element) -> str:
    text = signed(coefficient)
    return text[:3] if text[3:] == "1" else text + times
