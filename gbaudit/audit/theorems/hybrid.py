"""The hybrid attack over GF(q): guess some variables, and solve for the others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from math import inf, log2
from operator import sub

from gbaudit.algebra.hilbert.prediction import cost_bits, field_equation_values, semi_regular_values
from gbaudit.audit.definitions.result import added


@dataclass(frozen=True, kw_only=True)
class Hybrid:
    """Guess `guessed` variables over GF(q), and solve each remaining system at its `d_reg`.

    If m < n, then n - m of the guesses are free, and the reduction of Thomae and Wolf first
    removes `eliminated` quadrics and as many variables.
    """

    guessed: int
    d_reg: int
    cost_bits: float
    eliminated: int = added(default=0)


def best_hybrid(
    n: int, degrees: Sequence[int], q: int, field_equations: bool, omega: float
) -> Hybrid:
    free, eliminated = max(0, n - len(degrees)), _thomae_wolf(n, degrees)
    kept = sorted(degrees)[: len(degrees) - eliminated]
    n -= free + eliminated
    best = Hybrid(guessed=0, d_reg=0, cost_bits=inf)
    for paid, d_reg in enumerate(_degrees_by_guess(n, kept, q, field_equations)):
        if paid * log2(q) >= best.cost_bits:
            break
        bits = round(paid * log2(q) + cost_bits(n - paid, len(kept), d_reg, omega), 2)
        if bits < best.cost_bits:
            best = Hybrid(guessed=free + paid, d_reg=d_reg, cost_bits=bits, eliminated=eliminated)
    return best


def _thomae_wolf(n: int, degrees: Sequence[int]) -> int:
    """A change of variables makes floor(n/m) - 1 of m quadrics linear. At least one is left.

    Each linear equation uses up a variable first.
    """
    if max(degrees) != 2:
        return 0
    m = degrees.count(2)
    return max(0, min((n - degrees.count(1)) // m, m) - 1)


def _degrees_by_guess(
    n: int, degrees: Sequence[int], q: int, field_equations: bool
) -> Iterator[int]:
    """For n, n - 1, ..., 0 variables: each guess multiplies the series by (1 - z)/(1 - z^q)."""
    if field_equations:
        values = list(field_equation_values(n, degrees, q))
    else:
        values = list(semi_regular_values(n, degrees))
    for _ in range(n + 1):
        yield len(values)
        values = list(map(sub, values, [0, *values]))
        for d in range(q, len(values)) if field_equations else ():
            values[d] += values[d - q]
        values = list(takewhile((0).__lt__, values))
