"""A system whose monomials are lists of factors, which are short however many its variables are."""

from collections.abc import Callable
from itertools import compress

from gbaudit.algebra.system import System

# A monomial as its (variable, exponent) pairs.
Factors = tuple[tuple[int, int], ...]


class Factored:
    """`monomials` has those of each polynomial of `system`, in their order.

    `poll` is called often, here and by whatever reads this. It may raise, to stop that work.
    """

    def __init__(self, system: System, poll: Callable[[], None] = lambda: None) -> None:
        self.system, self.poll = system, poll
        self.monomials: list[list[Factors]] = []
        variables = tuple(range(len(system.variables)))
        shared: dict[int, Factors] = {}  # By identity, as hashing would read every exponent.
        for f in system.polynomials:
            poll()
            for m in f.monomials:
                if id(m) not in shared:
                    shared[id(m)] = tuple([(v, m[v]) for v in compress(variables, m)])
            self.monomials.append([shared[id(m)] for m in f.monomials])
