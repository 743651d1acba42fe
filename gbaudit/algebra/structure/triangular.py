"""Triangular systems: once some variables are chosen, the equations fix the others one by one.

The chosen variables are *free*. A *step* is an equation with just one variable z that is neither
free nor fixed by an earlier step, and with a constant leading coefficient in z. The equations that
are left over are the *constraints*. Field equations are neither.
"""

from dataclasses import dataclass
from functools import reduce
from math import log2, prod
from operator import or_

from gbaudit.algebra.structure.factored import Factored, Factors


@dataclass(frozen=True)
class Step:
    """The equation at that position fixes that variable, in which it has that degree."""

    equation: int
    variable: int
    degree: int


@dataclass(frozen=True)
class Triangular:
    """Variables and equations are given by their positions in the system. Steps are in order."""

    free: tuple[int, ...]
    steps: tuple[Step, ...]
    constraints: tuple[int, ...]

    @property
    def rank(self) -> int:
        """Of the ring modulo the steps, as a module over the polynomials in the free variables."""
        return prod(step.degree for step in self.steps)


@dataclass(frozen=True, kw_only=True)
class Norm:
    """What resultants leave of the constraints: one polynomial, of at most that `degree`.

    With two free variables, `constraint_degree` is that of the constraints after substitution.
    `overhead_bits` is log2 of the product of 2 - 1/α over the steps that they depend on.
    """

    degree: int
    constraint_degree: int
    overhead_bits: float


def norm_degrees(factored: Factored, structure: Triangular) -> list[int]:
    """For each constraint, a bound on the degree of its norm.

    The norm is the polynomial in the free variables that resultants with the steps leave. Let the
    free variables grow like T. By its Newton polygon, each root z of a step grows at most like
    T^w(z), and the norm is the product of `rank` values of the constraint at such roots.
    """
    # Each w is kept times the rank, and rounded up.
    growth = dict.fromkeys(structure.free, structure.rank)

    def growth_of(factors: Factors) -> int:
        return sum([growth.get(v, 0) * e for v, e in factors])

    for step in structure.steps:
        factored.poll()
        slopes = [0]
        for factors in factored.monomials[step.equation]:
            if below := step.degree - dict(factors).get(step.variable, 0):
                slopes.append(-(-growth_of(factors) // below))
        growth[step.variable] = max(slopes)
    return [max(map(growth_of, factored.monomials[i])) for i in structure.constraints]


def least_norm(factored: Factored, structure: Triangular) -> Norm | None:
    """Of as many constraints as there are free variables. Any others only sieve its roots.

    None if there are too few, or if no bound on the resultant's degree is known.
    """
    k, steps = len(structure.free), structure.steps
    if k > min(2, len(structure.constraints)) or (k == 2 and structure.rank > 1):
        return None
    if k == 0:
        return Norm(degree=structure.rank, constraint_degree=0, overhead_bits=_overhead(steps))
    degrees = norm_degrees(factored, structure)
    if k == 2:
        low, high = sorted(degrees)[:2]
        return Norm(degree=low * high, constraint_degree=high, overhead_bits=0.0)
    if len(degrees) > 1:
        # A step that a constraint does not depend on would only raise its norm to a power.
        towers = _steps_behind(factored, structure)
        degrees = [
            -(-degree * prod(step.degree for step in tower) // structure.rank)
            for degree, tower in zip(degrees, towers, strict=True)
        ]
        steps = towers[degrees.index(min(degrees))]
    return Norm(degree=min(degrees), constraint_degree=0, overhead_bits=_overhead(steps))


def _overhead(steps: tuple[Step, ...]) -> float:
    return sum((log2(2 - 1 / step.degree) for step in steps), 0.0)


def _steps_behind(factored: Factored, structure: Triangular) -> list[tuple[Step, ...]]:
    """For each constraint, the steps of degree above 1 that it depends on, directly or not."""
    roots = [step for step in structure.steps if step.degree > 1]
    behind = {step.variable: 1 << i for i, step in enumerate(roots)}  # Sets of them, as bits.

    def found_in(equation: int) -> int:
        factored.poll()
        variables = {v for factors in factored.monomials[equation] for v, _ in factors}
        return reduce(or_, (behind.get(v, 0) for v in variables), 0)

    for step in structure.steps:
        behind[step.variable] = found_in(step.equation)
    sets = map(found_in, structure.constraints)
    return [tuple(step for i, step in enumerate(roots) if bits >> i & 1) for bits in sets]
