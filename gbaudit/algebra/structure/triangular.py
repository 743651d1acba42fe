"""Triangular systems: once some variables are chosen, the equations fix the others one by one.

The chosen variables are *free*. A *step* is an equation with just one variable z that is neither
free nor fixed by an earlier step, and with a constant leading coefficient in z. The equations that
are left over are the *constraints*. Field equations are neither.
"""

from dataclasses import dataclass
from functools import reduce
from math import prod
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


def steps_behind(factored: Factored, structure: Triangular) -> list[tuple[Step, ...]]:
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
