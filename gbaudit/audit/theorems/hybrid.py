"""The hybrid attack over GF(q): guess some variables, and solve for the others."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, takewhile
from math import inf, log2
from operator import sub

from gbaudit.algebra.hilbert.prediction import (
    cost_bits,
    field_equation_values,
    monomial_count,
    semi_regular_values,
    witness_values,
)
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


@dataclass(frozen=True, kw_only=True)
class WiedemannHybrid:
    """The same guesses, each tested by Wiedemann XL on the Macaulay matrix of that `degree`."""

    guessed: int
    eliminated: int
    degree: int
    cost_bits: float


def best_hybrid(
    n: int, degrees: Sequence[int], q: int, field_equations: bool, omega: float
) -> Hybrid:
    n, kept, free, eliminated = _determined(n, degrees)
    values = field_equation_values(n, kept, q) if field_equations else semi_regular_values(n, kept)
    bits, paid, d_reg = _cheapest(
        enumerate(_degrees_by_guess(list(values), n + 1, q if field_equations else None)),
        q,
        lambda paid, d: cost_bits(n - paid, len(kept), d, omega),
    )
    return Hybrid(guessed=free + paid, d_reg=d_reg, cost_bits=bits, eliminated=eliminated)


def best_wiedemann_hybrid(n: int, degrees: Sequence[int], q: int) -> WiedemannHybrid | None:
    """One matrix must refute a wrong guess, so more equations than variables must be left.

    Only points over GF(q) are sought, so the field equations always count. Each linear equation
    first removes a variable.
    """
    n, kept, free, eliminated = _determined(n, degrees)
    n, kept = n - kept.count(1), kept[kept.count(1) :]
    least = int(len(kept) == n)
    if n <= least:
        return None
    values = list(witness_values(n - least, kept, q))

    def one_guess(paid: int, d: int) -> float:
        terms = monomial_count(n - paid, min(d, kept[-1]))
        return log2(3 * terms * monomial_count(n - paid, d) ** 2)

    bits, paid, degree = _cheapest(
        enumerate(_degrees_by_guess(values, n - least, q), least), q, one_guess
    )
    return WiedemannHybrid(
        guessed=free + paid, eliminated=eliminated, degree=degree, cost_bits=bits
    )


def _cheapest(
    choices: Iterable[tuple[int, int]], q: int, one_guess: Callable[[int, int], float]
) -> tuple[float, int, int]:
    """The bits, guesses and degree of the best of those (guesses, degree), by rising guesses."""
    best = inf, 0, 0
    for paid, degree in choices:
        if paid * log2(q) >= best[0]:
            break
        best = min(best, (round(paid * log2(q) + one_guess(paid, degree), 2), paid, degree))
    return best


def _determined(n: int, degrees: Sequence[int]) -> tuple[int, list[int], int, int]:
    """The variables and sorted degrees that are left, the free guesses, and the quadrics gone."""
    free, eliminated = max(0, n - len(degrees)), _thomae_wolf(n, degrees)
    return n - free - eliminated, sorted(degrees)[: len(degrees) - eliminated], free, eliminated


def _thomae_wolf(n: int, degrees: Sequence[int]) -> int:
    """A change of variables makes floor(n/m) - 1 of m quadrics linear. At least one is left.

    Each linear equation uses up a variable first.
    """
    if max(degrees) != 2:
        return 0
    m = degrees.count(2)
    return max(0, min((n - degrees.count(1)) // m, m) - 1)


def _degrees_by_guess(values: list[int], count: int, q: int | None) -> Iterator[int]:
    """Where a series ends that starts with those positive values, after 0, 1, ... guesses.

    Each guess multiplies it by 1 - z, and with field equations over GF(q) divides it by 1 - z^q.
    """
    for _ in range(count):
        yield len(values)
        values = list(map(sub, values, [0, *values]))
        for start in range(min(q, len(values) - q)) if q else ():
            values[start::q] = accumulate(values[start::q])
        values = list(takewhile((0).__lt__, values))
