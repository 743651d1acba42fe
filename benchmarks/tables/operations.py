"""The operation count of a dense elimination, to set beside the measured time."""

from collections import Counter

from gbaudit.algebra.system import System
from gbaudit.engine.budget import Budget
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals


def multiply_adds(system: System) -> int:
    """In each degree of F^h the columns are a variable times a standard monomial. Each reducible
    one is a row as long as the last degree's standard monomials, in the non-pivot columns.
    """
    ideals = LeadingIdeals(system, Budget())
    ideals.reach(Goal.HOM)
    leads = ideals.hom.ideal
    variables = range(leads.variable_count)
    standard, total = {(0,) * leads.variable_count}, 0
    for _ in range(leads.max_degree):
        columns = Counter((*m[:v], m[v] + 1, *m[v + 1 :]) for m in standard for v in variables)
        # A non-pivot column arises once for each of its variables.
        free = {m for m, ways in columns.items() if ways == len(m) - m.count(0)}
        total += (len(columns) - len(free)) * len(standard) * len(free)
        standard = free.difference(leads.generators)
    return total
