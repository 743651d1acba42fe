"""A triangular system's polynomial in one free variable u, whose roots hold every point.

With one free variable, the ring modulo the steps is a free K[u]-module. The norm h of a constraint
is the determinant of multiplying by it there. So if h is not 0, the ring modulo that constraint too
has dimension deg h. With two free variables, h is the resultant of two such norms.
"""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import combinations, islice
from math import inf, prod

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.structure.factored import Factored, Factors
from gbaudit.algebra.structure.triangular import Step, Triangular, norm_degrees
from gbaudit.engine.solving.resultants.bivariate import Bivariate, degree_bound, resultant, swapped
from gbaudit.engine.solving.resultants.evaluation import Evaluation, Terms, terms_of
from gbaudit.engine.solving.resultants.tower import Tower
from gbaudit.engine.solving.room import check_room
from gbaudit.engine.univariate.euclid import gcd
from gbaudit.engine.univariate.ring import Poly, Ring

# Above this degree, the first step of a tower goes by a resultant, and not by a determinant.
_SMALL_STEP = 7
# With constraints to spare, so many choices of them are tried, and then as many combinations.
_CHOICES = 8
# Where no polynomial narrows a free variable down, a field of up to this order is searched. That is
# also the cheaper way for two norms above this degree, if it has too few values to interpolate.
SEARCHED_ORDER, _LARGE_PAIR = 2**17, 100


@dataclass(frozen=True)
class Elimination:
    """`variable` is a root of `polynomial` at every point; None says nothing about it.

    `solutions` is the number of those of the steps and the chosen constraints, where it is proved.
    `pair` has the norms of two constraints, as polynomials in the other free variable.
    """

    variable: int
    polynomial: Poly | None
    solutions: Degree | None
    pair: tuple[Bivariate, Bivariate] | None = None


def eliminate(
    ring: Ring, factored: Factored, structure: Triangular, seed: int | None
) -> Elimination:
    """For one or two free variables, and at least as many constraints."""
    degrees = norm_degrees(factored, structure)
    # Two free variables are powers of t, which leave room for every power of u in a norm.
    *others, u = structure.free
    room = max(degrees) + 1
    exponents = {u: 1} | dict.fromkeys(others, room)
    if structure.rank == 1:  # Otherwise that bound can be far too high, and the tower has a better.
        _check_degree(factored, prod(sorted(degrees)[: len(structure.free)]))
    for constraints in _choices(ring, factored, structure, degrees):
        (h, rank), *second = (
            _norm(ring, factored, structure, exponents, c, seed) for c in constraints
        )
        if second:
            pair = ring.blocks(h, room), ring.blocks(second[0][0], room)
            found = _of_pair(ring, u, others[0], pair, seed)
        elif h.is_zero():
            found = Elimination(u, None, inf)
        else:
            found = Elimination(u, ring.monic(h), h.degree() * structure.rank // rank)
        if found.solutions != inf:
            break
    if second and structure.rank > 1 and found.solutions:
        # Two norms also vanish together where their constraints do so on different branches.
        return replace(found, solutions=None)
    return found


def _check_degree(factored: Factored, degree: int) -> None:
    check_room(factored.system, degree, "the resultant has a degree of up to {}")


def _choices(
    ring: Ring, factored: Factored, structure: Triangular, degrees: Sequence[int]
) -> Iterator[Sequence[Terms]]:
    """As many constraints as there are free variables, the smallest first."""
    field, k = ring.field, len(structure.free)
    ranked = sorted(zip(degrees, structure.constraints, strict=True))
    constraints = [terms_of(factored, i) for _, i in ranked]
    yield from islice(combinations(constraints, k), _CHOICES)
    chance = random.Random(0)

    def combination() -> Terms:
        total: dict[Factors, Element] = {}
        for terms in constraints:
            factor = chance.randrange(field.order or 0)
            for m, c in terms.items():
                total[m] = field.add(total.get(m, 0), field.multiply(factor, c))
        return total

    for _ in range(_CHOICES if len(constraints) > k else 0):
        yield [combination() for _ in range(k)]


def _norm(
    ring: Ring,
    factored: Factored,
    structure: Triangular,
    exponents: Mapping[int, int],
    constraint: Terms,
    seed: int | None,
) -> tuple[Poly, int]:
    """Through the steps that the constraint depends on, and their rank. Any other step would only
    raise the norm to a power.
    """
    needed, steps = {v for m in constraint for v, _ in m}, list[Step]()
    for step in reversed(structure.steps):
        if step.variable in needed:
            needed.update(v for m in factored.monomials[step.equation] for v, _ in m)
            steps.append(step)
    span = prod(2 * step.degree - 1 for step in steps)
    check_room(factored.system, span, "a product modulo the steps has {} coefficients or more")
    tower = Tower(ring)
    evaluation = Evaluation(tower, exponents)
    for i, step in enumerate(reversed(steps)):
        ring.meter.doing(f"substitution, step {i + 1:,} of {len(steps):,}")
        evaluation.take(step, terms_of(factored, step.equation))
    f, count = evaluation.value(constraint), len(tower.degrees)
    del evaluation
    _check_degree(factored, tower.norm_degree(f))
    while degrees := tower.degrees:
        ring.meter.doing(f"resultant {count - len(degrees) + 1} of {count}")
        if len(degrees) > 1 or degrees[0] <= _SMALL_STEP:
            f = tower.norm(f)
        else:
            tail = (sum(c, ring.zero) for c in tower.descend([])[1])
            f = [resultant(ring, [*(ring.zero - c for c in tail), ring.one], f, seed)]
    return sum(f, ring.zero), prod(step.degree for step in steps)


def _of_pair(
    ring: Ring, u: int, v: int, pair: tuple[Bivariate, Bivariate], seed: int | None
) -> Elimination:
    """A root of h that is not one of both leading coefficients has the multiplicity of all the
    solutions above it.
    """
    f, g = pair
    if not (f and g):
        is_unit = [c.degree() for c in f or g] == [0]
        return Elimination(u, ring.one, 0, pair) if is_unit else Elimination(u, None, inf, pair)

    def is_exact(f: Bivariate, g: Bivariate) -> bool:
        return bool(gcd(ring, f[-1], g[-1]).degree() == 0)

    if not is_exact(*pair):
        if reduce(partial(gcd, ring), [*f, *g]).degree() > 0:
            return Elimination(u, None, inf, pair)
        if is_exact(*(other := (swapped(ring, f), swapped(ring, g)))):
            pair, u = other, v
    too_few = min(degree_bound(*pair), SEARCHED_ORDER)
    if min(map(len, pair)) > _LARGE_PAIR and (ring.field.order or 0) <= too_few:
        return Elimination(u, None, None, pair)
    h = ring.monic(resultant(ring, *pair, seed))
    if h.is_zero():
        return Elimination(u, None, inf, pair)
    return Elimination(u, h, h.degree() if h.degree() == 0 or is_exact(*pair) else None, pair)
