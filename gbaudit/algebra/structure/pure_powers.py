"""Finds weights under which a system is a Gröbner basis as it stands.

That is so if each top part is a single pure power, each of another variable. After Sturmfels and
Wiegelmann, a matching picks the powers, and linear inequalities give the weights.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from importlib import import_module
from itertools import compress, count
from math import lcm, prod

from gbaudit._guarded import stoppable
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.algebra.weights import DEGREE_LIMIT, degree_under
from gbaudit.errors import InputError

# A monomial that a power must outweigh, with the common factor cancelled: what is left of the
# power's exponent, and the (variable, exponent) pairs that are left of the monomial.
_Rival = tuple[int, tuple[tuple[int, int], ...]]

# Raising the weights in turn gives the least ones, unless a cycle makes them creep.
_ROUNDS_OF_SWEEPS = (4, 20)
# From here on, the speed of FLINT's fractions makes up for the time that it takes to load.
_MANY_POWERS = 1000
# With more unknowns, FLINT may take a second for one linear system.
_LONG_SOLVE = 300


@dataclass(frozen=True)
class FreeBasis:
    """Under `weights`, the top part of each polynomial is its pure power in `leads`."""

    weights: tuple[int, ...]
    leads: tuple[Monomial, ...]

    @property
    def solutions(self) -> int:
        return prod(map(sum, self.leads))


def free_basis(system: System, poll: Callable[[], None] = lambda: None) -> FreeBasis | None:
    """None if there are no such weights. `poll` may raise, to stop the search."""
    n, polynomials = len(system.variables), system.polynomials
    if len(polynomials) != n:
        return None
    powers = []
    for f in polynomials:
        poll()
        powers.append(_pure_powers(f))
        if not powers[-1]:
            return None
    exponents = [{v: power[v] for v, power in own.items()} for own in powers]
    owners = _heaviest_matching(exponents, poll)
    if owners is None:
        return None
    leads = {i: powers[i][v] for v, i in enumerate(owners)}
    # The pure powers alone refute a dense system, whose other monomials take long to read.
    few = [_rivals(powers[i].values(), leads[i]) for i in owners]
    if _Inequalities(few, poll).refutes([1] * n):
        return None
    rivals = [_rivals(polynomials[i].monomials, leads[i]) for i in owners]
    if any(a <= 0 for own in rivals for a, _ in own):  # A power divides another monomial.
        return None
    weights = _Inequalities(rivals, poll).solve()
    if weights is None:
        return None
    degree = degree_under(weights)
    for i, f in enumerate(polynomials):
        top = degree(leads[i])
        assert all(m == leads[i] or degree(m) < top for m in f.monomials)
    return FreeBasis(weights, tuple(leads[i] for i in range(n)))


def as_free_basis(system: System) -> System:
    """Under the weights of its free basis; or as it is, with a note."""
    free = free_basis(system)
    if free is None:
        is_square = len(system.polynomials) == len(system.variables)
        why = "" if is_square else " (that needs as many equations as variables)"
        order = "its own weights" if system.weights else "DRL"
        note = f"no weights make this system a basis as it stands{why}: it stays under {order}"
        return replace(system, notes=(*system.notes, note))
    if max(map(degree_under(free.weights), free.leads)) > DEGREE_LIMIT:
        raise InputError(
            f"weights make this system a basis, but its degrees are then above the limit of"
            f" {DEGREE_LIMIT:,}: `gbaudit bounds --only basis_by_weights` gives them, and the cost",
            system.source,
        )
    return replace(system, weights=free.weights)


def _pure_powers(f: Polynomial) -> dict[int, Monomial]:
    """The highest of each variable that has one."""
    zeros = len(f.leading_monomial) - 1
    return {m.index(max(m)): m for m in reversed(f.monomials) if m.count(0) == zeros}


def _heaviest_matching(edges: list[dict[int, int]], poll: Callable[[], None]) -> list[int] | None:
    """The polynomial of each variable, with the greatest product of exponents.

    Top parts outweigh any other choice in each polynomial, and the weights cancel in the product;
    so only this matching can succeed. It is the Hungarian method, with products in place of sums.
    """
    n = len(edges)
    ratio = import_module("flint").fmpq if sum(map(len, edges)) > _MANY_POWERS else Fraction
    row_price, column_price = [ratio(max(row.values())) for row in edges], [ratio(1)] * n
    owners: dict[int, int] = {}
    for start in range(n):
        poll()
        # The loss on the way to a column, whether it is taken, and the column before it.
        frontier: dict[int, tuple[Fraction, bool, int | None]] = {}
        reached: dict[int, tuple[Fraction, bool, int | None]] = {}
        loss, column = ratio(1), None
        while column is None or column in owners:
            row = start if column is None else owners[column]
            scale = loss * row_price[row]
            for v in edges[row].keys() - reached.keys():
                further = scale * column_price[v] / edges[row][v]
                if v not in frontier or further < frontier[v][0]:
                    frontier[v] = further, v in owners, column
            if not frontier:
                return None
            column = min(frontier, key=lambda v: frontier[v][:2])
            reached[column] = frontier.pop(column)
            loss = reached[column][0]
        row_price[start] /= loss
        for v in reached.keys() & owners.keys():
            column_price[v] *= loss / reached[v][0]
            row_price[owners[v]] /= loss / reached[v][0]
        while column is not None:
            before = reached[column][2]
            owners[column], column = start if before is None else owners[before], before
    return [owners[v] for v in range(n)]


def _rivals(monomials: Iterable[Monomial], power: Monomial) -> list[_Rival]:
    """With the monomial 1, which keeps the weight positive."""
    exponent = max(power)
    variable = power.index(exponent)
    rivals: list[_Rival] = [(exponent, ())]
    for m in monomials:
        if others := tuple((v, m[v]) for v in compress(count(), m) if v != variable):
            rivals.append((exponent - m[variable], others))
    return rivals


class _Inequalities:
    """a * w[v] > sum(e * w[u]) for each rival (a, pairs) of each variable v.

    Raising one weight never helps another variable, so if there is a solution there is a least.
    """

    def __init__(self, rivals: list[list[_Rival]], poll: Callable[[], None]) -> None:
        self._rivals, self._poll = rivals, poll
        self._order = list(self._dependencies_first())

    def solve(self) -> tuple[int, ...] | None:
        weights = [1] * len(self._rivals)
        for sweeps in _ROUNDS_OF_SWEEPS:
            if any(self._sweep(weights) for _ in range(sweeps)):
                return tuple(weights)
            if self.refutes(weights):
                return None
        solved = self._by_equations(weights)
        if solved is not None:  # From a solution, sweeps lead to smaller ones.
            any(self._sweep(solved) for _ in range(_ROUNDS_OF_SWEEPS[0]))
        return None if solved is None else tuple(solved)

    def _pull(self, v: int, weights: list[int]) -> int:
        """The greatest weight that is too low for v."""
        return max(sum(e * weights[u] for u, e in pairs) // a for a, pairs in self._rivals[v])

    def _sweep(self, weights: list[int]) -> bool:
        """Gives each variable in turn the least weight that will do. True if none changed."""
        before = weights.copy()
        for v in self._order:
            self._poll()
            weights[v] = self._pull(v, weights) + 1
        return weights == before

    def refutes(self, weights: list[int]) -> bool:
        """Whether some variables are all too light, even with the others' weights taken as 0.

        A solution, scaled down until it just touches these weights, would then fail there too.
        """
        kept, before = weights.copy(), None
        while kept != before:
            before = kept.copy()
            for v in self._order:
                self._poll()
                if kept[v] and self._pull(v, kept) < kept[v]:
                    kept[v] = 0
        return any(kept)

    def _by_equations(self, start: list[int]) -> list[int] | None:
        """Policy iteration on w[v] = 1 + the pull of the strongest rival, in exact fractions.

        The margin of 1 lets the solution be rounded down. If there are weights, the equations of
        any choice of rivals have a positive solution, and it rises with each better choice.
        """
        n, numerators, denominator = len(start), start, 1
        while True:
            self._poll()
            chosen = [self._strongest(v, numerators) for v in range(n)]
            matrix = [[0] * n for _ in range(n)]
            for v, (a, pairs) in enumerate(chosen):
                matrix[v][v] = a
                for u, e in pairs:
                    matrix[v][u] = -e
            before = numerators, denominator
            solve = partial(_solution, matrix, [a for a, _ in chosen])
            try:
                numerators, denominator = stoppable(solve, is_long=n > _LONG_SOLVE)
            except ZeroDivisionError:
                return None
            if min(numerators) <= 0:
                return None
            if (numerators, denominator) == before:
                return [numerator // denominator for numerator in numerators]

    def _strongest(self, v: int, weights: list[int]) -> _Rival:
        common = lcm(*{a for a, _ in self._rivals[v]})
        return max(
            self._rivals[v], key=lambda r: common // r[0] * sum(e * weights[u] for u, e in r[1])
        )

    def _dependencies_first(self) -> Iterator[int]:
        """In this order, one sweep settles a chain."""
        needs = [iter({u for _, pairs in own for u, _ in pairs}) for own in self._rivals]
        seen, path = set(), list[int]()
        roots = iter(range(len(needs)))
        while True:
            following = next(
                (u for u in (needs[path[-1]] if path else roots) if u not in seen), None
            )
            if following is not None:
                seen.add(following)
                path.append(following)
            elif path:
                yield path.pop()
            else:
                return


def _solution(matrix: list[list[int]], constants: list[int]) -> tuple[list[int], int]:
    """Its numerators and their denominator. Raises ZeroDivisionError if the matrix is singular."""
    import flint

    solution = flint.fmpz_mat(matrix).solve(flint.fmpz_mat([[c] for c in constants]))
    column, common = solution.numer_denom()
    return [*map(int, column.entries())], int(common)
