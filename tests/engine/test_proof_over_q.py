"""The proof over Q evaluates none of its equations. Here they are written out, with normal forms
from the textbook algorithm in fractions: they must suffice, and be as short as the proof claims.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, islice
from math import inf, lcm

import pytest

import gbaudit
from gbaudit.engine import _native
from gbaudit.engine.budget import Budget
from gbaudit.engine.degree_run import HomogeneousRun
from gbaudit.engine.options import Options
from gbaudit.engine.rationals.images import images
from gbaudit.engine.rationals.proof import bits_to_prove, needed_monomials
from gbaudit.engine.rationals.reconstruction import growing_residues
from tests.oracles import textbook
from tests.oracles.random_systems import random_system, seeds
from tests.oracles.textbook import divides


def times(m, x, exponent=1):
    return (*m[:x], m[x] + exponent, *m[x + 1 :])


def denominator(f):
    return lcm(*(Fraction(c).denominator for c in f.values()))


class Equations:
    """Those that can be stated with the normal forms of these monomials alone."""

    def __init__(self, system, monomials):
        run = textbook.Run(system)
        self.leads = [g.leading_monomial for g in run.reduced_basis()]
        self.normal_form = cache(lambda m: run.reduce({m: Fraction(1)}, 0, False)[0])
        self.monomials, self.variables = set(monomials), range(len(system.variables))
        self.fall = min((sum(m) for m in self.leads if m[-1]), default=inf)

    def is_known(self, m):
        """Below the first fall, the normal form of m*y is that of m, times y."""
        is_standard = not any(divides(lead, m) for lead in self.leads)
        return is_standard or ((*m[:-1], 0) if sum(m) < self.fall else m) in self.monomials

    def link(self, m, x):
        """x * (m - N(m)), whose normal form must be 0. None if a term of it is not known."""
        if min(m) < 0 or not self.is_known(m) or m in self.normal_form(m):
            return None
        terms = {times(s, x): -c for s, c in self.normal_form(m).items()} | {times(m, x): 1}
        return terms if all(map(self.is_known, terms)) else None

    def links_below(self, m):
        lower = [(times(m, x, -1), x) for x in self.variables]
        return {below: terms for below, x in lower if (terms := self.link(below, x))}

    def joins(self, first, second):
        """Whether a chain of settled pairs leads from one lead to the other, within their lcm."""
        top = tuple(map(max, first, second))
        linked = {
            a for a in self.leads if any(divides(a, below) for below in self.links_below(top))
        }

        def is_settled(a, b):
            return tuple(map(max, a, b)) != top or not any(map(min, a, b)) or {a, b} <= linked

        reached, others = [first], {a for a in self.leads if divides(a, top)} - {first}
        for a in reached:
            reached += [b for b in others if is_settled(a, b)]
            others -= set(reached)
        return second in reached

    def bits(self, terms):
        """Of the sum of the sizes of all terms in an equation, once it is in integers."""
        forms = {m: self.normal_form(m) for m in terms}
        scale = denominator(terms) * lcm(*map(denominator, forms.values()))
        sizes = []
        for column in set().union(*forms.values()):
            summands = [scale * c * forms[m].get(column, 0) for m, c in terms.items()]
            assert sum(summands) == 0
            sizes.append(int(sum(map(abs, summands))))
        return max(sizes, default=0).bit_length()


def completed(image):
    run = HomogeneousRun(image, Budget(threads=1), Options(), "test")
    run.complete()
    return run


def claimed_bits(system, monomials):
    runs = map(completed, islice(images(system, 0), 200))
    for residues in growing_residues(runs, lambda run: monomials):
        tails = residues.tails(_native.Control(lambda *_: None, 1), residues.modulus_bits // 3)
        if tails is not None:
            return bits_to_prove(residues, tails, system.polynomials)
    raise AssertionError("no reconstruction")


SYSTEMS = [
    *(gbaudit.generate(name, 4, field="QQ") for name in ("cyclic", "eco")),
    *(gbaudit.generate(name, 3, field="QQ") for name in ("katsura", "noon")),
    *(gbaudit.generate("random", 3, degrees, field="QQ") for degrees in ("2x3", "2x4", "2x2,3")),
    *(random_system(seed, "QQ", most_variables=3) for seed in seeds(30)),
]


@pytest.mark.parametrize("system", SYSTEMS, ids=lambda system: system.source)
def test_the_equations_suffice_and_are_no_longer_than_claimed(system):
    system = system.homogenized()
    monomials = needed_monomials(completed(next(images(system, 0))), inf, Budget())
    equations = Equations(system, monomials)
    inputs = [dict(f.terms()) for f in system.polynomials]
    assert all(equations.is_known(m) for f in inputs for m in f)
    assert all(m in equations.leads or equations.links_below(m) for m in monomials)
    assert all(equations.joins(*pair) for pair in combinations(equations.leads, 2))
    tops = {tuple(map(max, *pair)) for pair in combinations(equations.leads, 2)}
    links = [terms for m in {*monomials, *tops} for terms in equations.links_below(m).values()]
    assert max(map(equations.bits, inputs + links)) <= claimed_bits(system, monomials)


def test_without_its_highest_degree_a_proof_has_a_gap():
    system = gbaudit.generate("random", 3, "2x3", field="QQ").homogenized()
    monomials = needed_monomials(completed(next(images(system, 0))), inf, Budget())
    equations = Equations(system, [m for m in monomials if sum(m) < max(map(sum, monomials))])
    assert not all(equations.joins(*pair) for pair in combinations(equations.leads, 2))
