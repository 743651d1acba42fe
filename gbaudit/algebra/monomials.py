"""Monomials as tuples of exponents, under the degree reverse lexicographic order (DRL)."""

from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement
from operator import le, neg

from gbaudit.algebra.weights import Weights, degree_under

Monomial = tuple[int, ...]


def drl_key(monomial: Monomial) -> tuple[int, tuple[int, ...]]:
    """Sorts monomials in increasing order, with the first variable the greatest."""
    return sum(monomial), tuple(map(neg, reversed(monomial)))


def order_under(weights: Weights) -> Callable[[Monomial], tuple[int, tuple[int, ...]]]:
    """Like `drl_key`, but the weighted degree comes first."""
    degree = degree_under(weights)
    return lambda monomial: (degree(monomial), drl_key(monomial)[1])


def divides(divisor: Monomial, multiple: Monomial) -> bool:
    return all(map(le, divisor, multiple))


def times_variable(monomial: Monomial, variable: int, exponent: int = 1) -> Monomial:
    return (*monomial[:variable], monomial[variable] + exponent, *monomial[variable + 1 :])


def monomials_of_degree(variable_count: int, degree: int) -> Iterator[Monomial]:
    """All of them, lazily, in increasing order."""
    for factors in combinations_with_replacement(range(variable_count - 1, -1, -1), degree):
        exponents = [0] * variable_count
        for variable in factors:
            exponents[variable] += 1
        yield tuple(exponents)
