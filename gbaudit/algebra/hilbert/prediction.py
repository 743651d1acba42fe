"""What semi-regularity predicts from the number of variables and the degrees alone."""

import sys
from collections import Counter, deque
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, count, islice, takewhile
from math import comb, inf, isqrt, lgamma, log, log2
from typing import NamedTuple

from gbaudit.algebra.hilbert.series import Degree, HilbertSeries
from gbaudit.algebra.weights import Weights

_EXACT_BINOMIAL_BITS = 20_000
_FAR_ABOVE = 100_000


def product_coefficients(exponents: Mapping[int, int]) -> Iterator[int]:
    """The series P = prod((1 - z^d)^e for d, e in exponents), whose e may be negative.

    z*P' = -sum(e * d * z^d * P/(1 - z^d)) gives each coefficient from a few earlier ones.
    """
    factors = [(d, e * d, deque[int]()) for d, e in exponents.items() if e]
    for k in count():
        coefficient = -sum(w * past[0] for d, w, past in factors if k >= d) // k if k else 1
        for d, _, past in factors:  # The last d coefficients of P/(1 - z^d).
            past.append(coefficient + (past.popleft() if k >= d else 0))
        yield coefficient


def semi_regular_values(variable_count: int, degrees: Sequence[int]) -> Iterator[int]:
    """The coefficients of P_k = prod(1 - z^d) / (1 - z)^k before the first that is not positive."""
    if 0 in degrees:
        return iter(())
    exponents = Counter(degrees)
    exponents[1] -= variable_count
    return takewhile(lambda c: c > 0, product_coefficients(exponents))


def semi_regular_degree(variable_count: int, degrees: Sequence[int]) -> Degree:
    """D(k), the index of the first coefficient of P_k that is not positive."""
    if 0 in degrees:
        return 0
    if len(degrees) < variable_count:
        return inf
    if len(degrees) == variable_count:
        return macaulay_bound(degrees)
    return sum(1 for _ in semi_regular_values(variable_count, degrees))


def field_equation_values(variable_count: int, degrees: Sequence[int], q: int) -> tuple[int, ...]:
    """The prediction over GF(q), likewise cut off. `degrees` leaves out the field equations.

    The series is ((1 - z^q)/(1 - z))^n * prod((1 - z^d)/(1 - z^(q*d))).
    """
    if 0 in degrees:
        return ()
    positive = takewhile(lambda c: c > 0, _series_over(q, variable_count, degrees))
    # The field equations alone leave nothing above degree n(q - 1).
    return tuple(islice(positive, variable_count * (q - 1) + 1))


def field_equation_witness(variable_count: int, degrees: Sequence[int], q: int) -> Degree:
    """What D(n+1) is to D(n): the same series over 1 - z. Like D(n+1), it needs m > n."""
    if len(degrees) <= variable_count:
        return inf
    degree = sum(1 for _ in witness_values(variable_count, degrees, q))
    return degree if degree <= variable_count * (q - 1) + max(degrees) else inf


def witness_values(variable_count: int, degrees: Sequence[int], q: int) -> Iterator[int]:
    """The series over GF(q) divided by 1 - z, before its first coefficient that is not positive.

    It is cut off past the degree in which a Macaulay matrix holds every multiple of every equation.
    """
    positive = takewhile(lambda c: c > 0, accumulate(_series_over(q, variable_count, degrees)))
    count = variable_count * (q - 1) + max(degrees) + 1
    return islice(positive, min(count, sys.maxsize))


def _series_over(q: int, variable_count: int, degrees: Sequence[int]) -> Iterator[int]:
    exponents = Counter(degrees)
    exponents.subtract(q * d for d in degrees)
    exponents.update({q: variable_count, 1: -variable_count})
    return product_coefficients(exponents)


def is_polynomial(degrees: Sequence[int], weights: Sequence[int]) -> bool:
    """Whether prod(1 - z^d) / prod(1 - z^w) is one: each root of unity must cancel."""
    orders = {
        k for w in set(weights) for i in range(1, isqrt(w) + 1) if w % i == 0 for k in (i, w // i)
    }
    return all(sum(d % k == 0 for d in degrees) >= sum(w % k == 0 for w in weights) for k in orders)


def macaulay_bound(degrees: Sequence[int]) -> int:
    return sum(degrees) - len(degrees) + 1


def lazard_bound(variable_count: int, degrees: Sequence[int]) -> int:
    return macaulay_bound(sorted(degrees, reverse=True)[: variable_count + 1])


class PrefixBounds(NamedTuple):
    """The two bounds under a regular prefix, which mean something only if m > n.

    The refined one needs `short_tail`: that no later degree is above `half`.
    """

    plain: int
    refined: int
    half: int
    short_tail: bool


def prefix_bounds(variable_count: int, degrees: Sequence[int]) -> PrefixBounds:
    n = variable_count
    head, tail = sum(degrees[:n]), sorted(degrees[n:]) or [0]
    half = (head + tail[0] - n - 1) // 2 + 1
    return PrefixBounds(head + tail[-1] - n, head + tail[0] - n, half, tail[-1] <= half)


def monomial_count(variable_count: int, degree: int, weights: Weights = None) -> int:
    """The monomials up to that degree: the columns of the Macaulay matrix."""
    if weights:
        return _weighted_count(weights, degree)
    return comb(variable_count + degree, variable_count)


def monomial_bits(variable_count: int, degree: int, weights: Weights = None) -> float:
    """log2 of that count, also where it has too many digits to be worked out."""
    few, total = min(variable_count, degree), variable_count + degree
    if weights or few * total.bit_length() <= _EXACT_BINOMIAL_BITS:
        return log2(monomial_count(variable_count, degree, weights))
    if total > few * _FAR_ABOVE:  # The `few` factors of the numerator are then all but equal.
        return few * log2(total - few // 2) - lgamma(few + 1) / log(2)
    return (lgamma(total + 1) - lgamma(few + 1) - lgamma(total - few + 1)) / log(2)


@lru_cache(maxsize=32)
def _weighted_count(weights: tuple[int, ...], degree: int) -> int:
    return HilbertSeries(((0, 1),), len(weights), weights).with_free_variable()[degree]


def cost_bits(
    variable_count: int, equation_count: int, degree: int, omega: float, weights: Weights = None
) -> float:
    """log2 of m * C(n + d, n)^omega, the paper's count of field operations up to degree d."""
    return round(log2(equation_count) + omega * monomial_bits(variable_count, degree, weights), 2)
