"""Sections: F^top with its last variables set to 0.

If a section is a regular sequence, then under DRL those variables and y divide no minimal generator
of in(I). So a run on the section, which is far smaller than one on F^h, finds them all.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, compress, count

from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System

# Over GF(q), a square section fails about once in q times; each spare variable makes that rarer.
_SPARE_VARIABLES = (0, 1, 3)


def promising_sections(system: System) -> Iterator[System]:
    """The sections that may be regular, the smallest first. The last may be F^top itself.

    There are none if the polynomials outnumber the variables.
    """
    n, m = len(system.variables), len(system.polynomials)
    if m > n:
        return
    top = system.top()
    for kept in sorted({n, *(min(m + spare, n) for spare in _SPARE_VARIABLES)}):
        polynomials = tuple(_in_first(f, kept) for f in top.polynomials)
        if all(polynomials):
            variables, weights = top.variables[:kept], top.weights and top.weights[:kept]
            section = replace(top, variables=variables, polynomials=polynomials, weights=weights)
            if _may_be_regular(section):
                yield section


def _in_first(f: Polynomial, kept: int) -> Polynomial:
    """The terms of `f` in the first variables. It is homogeneous, so under DRL they come first."""
    length = bisect_left(f.monomials, True, key=lambda monomial: any(monomial[kept:]))
    return Polynomial(tuple(m[:kept] for m in f.monomials[:length]), f.coefficients[:length])


def _may_be_regular(section: System) -> bool:
    """False if too many of its polynomials vanish on a coordinate line or plane."""
    spare = len(section.variables) - len(section.polynomials)
    if spare > 1:
        return True
    # For each variable, and each pair, the polynomials that have a term in these alone.
    alive: defaultdict[tuple[int, ...], set[int]] = defaultdict(set)
    for position, f in enumerate(section.polynomials):
        for monomial in f.monomials:
            if len(monomial) - monomial.count(0) <= 2:
                alive[tuple(compress(count(), monomial))].add(position)
    # A plane is in doubt only if both its lines leave the same too few.
    doubtful: defaultdict[frozenset[int], list[int]] = defaultdict(list)
    for i in range(len(section.variables)):
        if len(alive[i,]) < 1 - spare:
            return False
        if len(alive[i,]) < 2 - spare:
            doubtful[frozenset(alive[i,])].append(i)
    return all(
        alive[plane] - on_lines
        for on_lines, variables in doubtful.items()
        for plane in combinations(variables, 2)
    )
