"""Sparse polynomials. The field and the variables' names belong to the system."""

import dataclasses
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.monomials import Monomial, drl_key, order_under
from gbaudit.algebra.sums import SumPrinter
from gbaudit.algebra.weights import Weights, degree_under


@dataclass(frozen=True, slots=True)
class Polynomial:
    """Distinct monomials in decreasing DRL order, each with its nonzero coefficient.

    Under `weights`, which its system sets, the order and every degree are the weighted ones.
    """

    monomials: tuple[Monomial, ...]
    coefficients: tuple[Element, ...]
    weights: Weights = dataclasses.field(default=None, compare=False, repr=False)

    @classmethod
    def from_terms(cls, terms: Mapping[Monomial, Element]) -> "Polynomial":
        monomials = sorted((m for m, c in terms.items() if c), key=drl_key, reverse=True)
        return cls(tuple(monomials), tuple(terms[m] for m in monomials))

    def graded(self, weights: Weights) -> "Polynomial":
        if weights == self.weights:
            return self
        terms = dict(self.terms())
        monomials = sorted(terms, key=order_under(weights), reverse=True)
        return Polynomial(tuple(monomials), tuple(map(terms.__getitem__, monomials)), weights)

    def __bool__(self) -> bool:
        return bool(self.monomials)

    def terms(self) -> Iterator[tuple[Monomial, Element]]:
        return zip(self.monomials, self.coefficients, strict=True)

    @property
    def leading_monomial(self) -> Monomial:
        return self.monomials[0]

    @property
    def degree(self) -> int:
        """The total degree; -1 for zero."""
        return degree_under(self.weights)(self.monomials[0]) if self else -1

    def monic(self, field: Field) -> "Polynomial":
        if not self or self.coefficients[0] == 1:
            return self
        scale = field.inverse(self.coefficients[0])
        scaled = tuple(field.multiply(scale, c) for c in self.coefficients)
        return Polynomial(self.monomials, scaled, self.weights)

    def top(self) -> "Polynomial":
        """The homogeneous part of highest degree."""
        degree_of = degree_under(self.weights)
        count = bisect_right(self.monomials, -self.degree, key=lambda m: -degree_of(m))
        return Polynomial(self.monomials[:count], self.coefficients[:count], self.weights)

    def homogenized(self, degree: int | None = None) -> "Polynomial":
        """Made homogeneous, of its own degree or a higher one, with a new last variable."""
        degree = self.degree if degree is None else degree
        degree_of = degree_under(self.weights)
        monomials = tuple((*m, degree - degree_of(m)) for m in self.monomials)
        return Polynomial(monomials, self.coefficients, self.weights and (*self.weights, 1))

    def specialized(self, value: Element, field: Field) -> "Polynomial":
        """A homogeneous polynomial with its last variable set to a value."""
        terms = [
            (m[:-1], field.multiply(c, field.power(value, m[-1])) if m[-1] and value != 1 else c)
            for m, c in self.terms()
            if value or not m[-1]
        ]
        weights = self.weights and self.weights[:-1]
        return Polynomial(tuple(m for m, _ in terms), tuple(c for _, c in terms), weights)

    def text(self, field: Field, variables: Sequence[str]) -> str:
        """As in `x1*x2 + 41*x2^2 + 57`, `x1 - 3/2*x2` or `(a + 1)*x1 + a`."""
        return SumPrinter(field, variables).text(self)
