"""Test systems: seeded random ones, and the classical families."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import count

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.hilbert.prediction import monomial_count
from gbaudit.algebra.monomials import Monomial, monomials_of_degree
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.errors import InputError

# A coefficient, and the variables (from 0, with repeats) whose product it multiplies.
_Term = tuple[int, Iterable[int]]

TERM_LIMIT = 20_000_000
EXPONENT_LIMIT = 200_000_000
# Over Q, coefficients and coordinates are integers of at most this size.
_RATIONAL_HEIGHT = 99


def random_system(
    field: Field, n: int, degrees: Sequence[int], seed: int, planted: bool = False
) -> System:
    """Uniform polynomials g of exactly these degrees; if planted, g - g(a) for a random point a."""
    if (
        min(max(degrees), n) > TERM_LIMIT.bit_length()  # Spares binomials of a million digits.
        or n * monomial_count(n, max(degrees)) > EXPONENT_LIMIT
        or sum(k * monomial_count(n, d) for d, k in Counter(degrees).items()) > TERM_LIMIT
    ):
        raise InputError(f"a dense system of that shape is over the limit of {TERM_LIMIT:,} terms")
    draws = random_elements(field, seed)
    point = [next(draws) for _ in range(n)]
    ascending = [m for d in range(max(degrees) + 1) for m in monomials_of_degree(n, d)]
    values = [value_at(field, m, point) for m in ascending] if planted else []
    polynomials = []
    for degree in degrees:
        lower, size = monomial_count(n, degree - 1), monomial_count(n, degree)
        coefficients: list[Element] = []
        while not any(coefficients[lower:]):
            coefficients = [next(draws) for _ in range(size)]
        if planted:
            products = map(field.multiply, coefficients[1:], values[1:size])
            coefficients[0] = field.negate(reduce(field.add, products))
        kept = [k for k in reversed(range(size)) if coefficients[k]]
        polynomials.append(
            Polynomial(tuple(ascending[k] for k in kept), tuple(coefficients[k] for k in kept))
        )
    return System(field, _variables(n), tuple(polynomials), f"random-{n}-seed-{seed}")


def check_size(products: int, variables: int, advice: str = "") -> None:
    """Refuses a model that takes so many products of terms. Call it before that work is done."""
    if products > TERM_LIMIT:
        limit = f"{TERM_LIMIT:,} terms"
    elif products * variables > 10 * EXPONENT_LIMIT:
        limit = f"{10 * EXPONENT_LIMIT // variables:,} terms in {variables:,} variables"
    else:
        return
    raise InputError(f"a system of that size is over the limit of {limit}{advice}")


def random_elements(field: Field, seed: int | str) -> Iterator[Element]:
    """From SHAKE-128, so that a seed gives the same system in every version of Python."""
    size = field.order or 2 * _RATIONAL_HEIGHT + 1
    offset = 0 if field.order else _RATIONAL_HEIGHT
    width = size.bit_length() // 8 + 8  # The extra bytes make the remainder's bias negligible.
    for block in count():
        stream = hashlib.shake_128(f"gbaudit {seed} {block}".encode()).digest(256 * width)
        for start in range(0, len(stream), width):
            yield int.from_bytes(stream[start : start + width], "little") % size - offset


def value_at(field: Field, monomial: Monomial, point: Sequence[Element]) -> Element:
    powers = (field.power(a, e) for a, e in zip(point, monomial, strict=True) if e)
    return reduce(field.multiply, powers, field.from_int(1))


def _variables(n: int) -> tuple[str, ...]:
    return tuple(f"x{i + 1}" for i in range(n))


def _katsura(n: int) -> Iterator[list[_Term]]:
    indices = range(1 - n, n)
    yield [*((1, [abs(i)]) for i in indices), (-1, [])]
    for k in range(n - 1):
        yield [*((1, [abs(i), abs(k - i)]) for i in indices if abs(k - i) < n), (-1, [k])]


def _cyclic(n: int) -> Iterator[list[_Term]]:
    for length in range(1, n):
        yield [(1, [(i + j) % n for j in range(length)]) for i in range(n)]
    yield [(1, range(n)), (-1, [])]


def _eco(n: int) -> Iterator[list[_Term]]:
    last = n - 1
    for k in range(1, n):
        yield [(1, [k - 1, last]), *((1, [i, i + k, last]) for i in range(last - k)), (-k, [])]
    yield [*((1, [i]) for i in range(last)), (1, [])]


def _noon(n: int) -> Iterator[list[_Term]]:
    for i in range(n):
        yield [*((10, [i, j, j]) for j in range(n) if j != i), (-11, [i]), (10, [])]


FAMILIES: dict[str, Callable[[int], Iterator[list[_Term]]]] = {
    "katsura": _katsura,
    "cyclic": _cyclic,
    "eco": _eco,
    "noon": _noon,
}
_FAMILY_LIMIT = 200


def family_system(name: str, field: Field, n: int) -> System:
    """The member with n variables, with integer coefficients read in the field."""
    if not 2 <= n <= _FAMILY_LIMIT:
        raise InputError(f"{name} needs from 2 variables to the limit of {_FAMILY_LIMIT}, not {n}")
    polynomials = []
    for terms in FAMILIES[name](n):
        sums: dict[Monomial, Element] = {}
        for coefficient, factors in terms:
            exponents = [0] * n
            for variable in factors:
                exponents[variable] += 1
            monomial = tuple(exponents)
            sums[monomial] = field.add(sums.get(monomial, 0), field.from_int(coefficient))
        polynomials.append(Polynomial.from_terms(sums))
    return System(field, _variables(n), tuple(filter(None, polynomials)), f"{name}-{n}")
