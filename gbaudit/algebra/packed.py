"""Polynomials that stay in arrays until their terms are read. A basis has millions of terms."""

from typing import Any

from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.sums import PackedTerms
from gbaudit.algebra.weights import Weights, degree_under


class PackedPolynomial(Polynomial):
    """It is not zero. Copied, pickled or replaced, it becomes the plain one that it equals."""

    __slots__ = ("degree", "leading_monomial", "packed")
    degree: int
    leading_monomial: Monomial
    packed: PackedTerms

    def __new__(cls, *fields: Any, **named: Any) -> Polynomial:  # type: ignore[misc]
        return Polynomial(*fields, **named)

    @classmethod
    def of(cls, packed: PackedTerms, weights: Weights) -> Polynomial:
        f = object.__new__(cls)
        object.__setattr__(f, "packed", packed)
        object.__setattr__(f, "weights", weights)
        object.__setattr__(f, "leading_monomial", packed.monomial(0))
        object.__setattr__(f, "degree", degree_under(weights)(f.leading_monomial))
        return f

    def __getattr__(self, name: str) -> tuple[Any, ...]:
        """Python calls this for a slot that is still empty."""
        if name not in ("monomials", "coefficients"):
            raise AttributeError(f"'Polynomial' object has no attribute {name!r}")
        terms = self.packed.monomials() if name == "monomials" else self.packed.coefficients()
        object.__setattr__(self, name, terms)
        return terms

    def __bool__(self) -> bool:
        return True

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


def term_count(f: Polynomial) -> int:
    return f.packed.size if isinstance(f, PackedPolynomial) else len(f.monomials)


def unpacked(f: Polynomial) -> Polynomial:
    """For one use: a packed polynomial does not keep these tuples."""
    if isinstance(f, PackedPolynomial):
        return Polynomial(f.packed.monomials(), f.packed.coefficients(), f.weights)
    return f
