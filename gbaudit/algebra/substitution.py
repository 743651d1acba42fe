"""Polynomials with some of their variables set to elements of the field."""

from collections.abc import Iterable, Mapping
from functools import cache

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial


def substituted(
    polynomials: Iterable[Polynomial], values: Mapping[int, Element], field: Field
) -> list[Polynomial]:
    """In the other variables, and possibly zero. `values` is by the number of a variable."""

    @cache
    def image(monomial: Monomial) -> tuple[Monomial, Element]:
        factor: Element = 1
        for variable, value in values.items():
            if monomial[variable]:
                factor = field.multiply(factor, field.power(value, monomial[variable]))
        return tuple(e for i, e in enumerate(monomial) if i not in values), factor

    results = []
    for f in polynomials:
        terms: dict[Monomial, Element] = {}
        for monomial, coefficient in f.terms():
            rest, factor = image(monomial)
            if factor:
                terms[rest] = field.add(terms.get(rest, 0), field.multiply(coefficient, factor))
        results.append(Polynomial.from_terms(terms))
    return results
