"""Polynomials that stay in arrays until their terms are read. A basis has millions of terms."""

from typing import Any

from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.sums import PackedTerms
from gbaudit.algebra.weights import Weights, degree_under


class PackedPolynomial(Polynomial):
    """It is not zero. Copied, pickled or replaced, it becomes the plain one that it equals."""

    __slots__ = ("packed",)
    packed: PackedTerms

    def __new__(cls, *fields: Any, **named: Any) -> Polynomial:  # type: ignore[misc]
        return Polynomial(*fields, **named)

    @classmethod
    def of(cls, packed: PackedTerms, weights: Weights) -> Polynomial:
        f = object.__new__(cls)
        object.__setattr__(f, "packed", packed)
        object.__setattr__(f, "weights", weights)
        return f

    def __getattr__(self, name: str) -> tuple[Any, ...]:
        """Python calls this for a slot that is still empty."""
        if name not in ("monomials", "coefficients"):
            raise AttributeError(f"'Polynomial' object has no attribute {name!r}")
        unpacked = self.packed.monomials() if name == "monomials" else self.packed.coefficients()
        object.__setattr__(self, name, unpacked)
        return unpacked

    def __bool__(self) -> bool:
        return True

    @property
    def leading_monomial(self) -> Monomial:
        return self.packed.monomial(0)

    @property
    def degree(self) -> int:
        return degree_under(self.weights)(self.leading_monomial)

    def __eq__(self, other: object) -> bool:
        return self._plain() == other

    def __hash__(self) -> int:
        return hash(self._plain())

    def __repr__(self) -> str:
        return repr(self._plain())

    def __reduce__(self) -> tuple[Any, ...]:
        return Polynomial, (self.monomials, self.coefficients, self.weights)

    def _plain(self) -> Polynomial:
        return Polynomial(self.monomials, self.coefficients, self.weights)
