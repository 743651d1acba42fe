"""Hilbert functions and solving degrees from Macaulay matrices, by their definitions.

Under a system's weights, every degree is a weighted one.
"""

from itertools import count
from operator import mul

from tests.oracles.textbook import divides, subtract


def monomials_of_degree(weights, degree):
    if not weights:
        return [()] * (degree == 0)
    first, *others = weights
    exponents = range(degree // first + 1)
    return [(e, *m) for e in exponents for m in monomials_of_degree(others, degree - e * first)]


class RowSpace:
    def __init__(self, system):
        self.field, self.rows = system.field, {}
        self.weights = system.weights or (1,) * len(system.variables)

    def degree(self, monomial):
        return sum(map(mul, monomial, self.weights))

    def lead(self, f):
        return max(f, key=lambda m: (self.degree(m), [-e for e in reversed(m)]))

    def add(self, f):
        """Returns the new row of the echelon form, if there is one."""
        while f and (m := self.lead(f)) in self.rows:
            f = subtract(self.field, f, f[m], (0,) * len(m), self.rows[m])
        if f:
            scale = self.field.inverse(f[m])
            self.rows[m] = {term: self.field.multiply(scale, c) for term, c in f.items()}
        return f

    def add_multiples(self, f, shifts):
        return list(filter(None, [self.add(subtract(self.field, {}, 1, m, f)) for m in shifts]))

    def add_degree(self, system, degree):
        """The multiples of the inputs that have just that degree."""
        for f in inputs(system):
            rest = degree - self.degree(self.lead(f))
            self.add_multiples(f, monomials_of_degree(self.weights, rest))

    def holds_basis(self, leads):
        return all(any(divides(row, m) for row in self.rows) for m in leads)


def inputs(system):
    return [dict(f.terms()) for f in system.polynomials]


def hilbert_function(system, degree):
    space = RowSpace(system)
    space.add_degree(system, degree)
    return len(monomials_of_degree(space.weights, degree)) - len(space.rows)


def sd_mac(system, leads):
    space = RowSpace(system)
    degree = -1
    while not space.holds_basis(leads):
        degree += 1
        space.add_degree(system, degree)
    return degree


def closed_span(system, degree):
    """V(F, d)"""
    space, n = RowSpace(system), len(system.variables)
    variables = [tuple(int(i == j) for j in range(n)) for i in range(n)]
    for f in inputs(system):
        if space.degree(space.lead(f)) <= degree:
            space.add(f)
    fresh = list(space.rows.values())
    while fresh:
        f = fresh.pop()
        room = degree - space.degree(space.lead(f))
        fresh += space.add_multiples(f, [x for x in variables if space.degree(x) <= room])
    return space


def sd_mut(system, leads):
    return next(d for d in count() if closed_span(system, d).holds_basis(leads))


def fall_degrees(system, highest):
    spans = [closed_span(system, d) for d in range(highest + 1)]
    return [
        d
        for d in range(1, highest + 1)
        if sum(spans[d].degree(m) < d for m in spans[d].rows) != len(spans[d - 1].rows)
    ]
