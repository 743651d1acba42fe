"""Bézout's bounds and the regularity, against their definitions."""

import random
import subprocess
from collections import Counter
from itertools import product
from math import comb, inf, prod

from sympy.utilities.iterables import multiset_partitions

import gbaudit
from gbaudit.algebra.coefficients.fields import PrimeField
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.audit.theorems.bezout import best_split
from tests.oracles.random_systems import random_system, seeds
from tests.oracles.tools import tool


def sparse_square(seed, n):
    rng = random.Random(seed)
    polynomials = (
        Polynomial.from_terms(
            {tuple(rng.choices([0] * n + [1, 1, 2], k=n)): rng.randrange(1, 101) for _ in range(3)}
            | {tuple(int(v == i) for v in range(n)): 1, (0,) * n: 1}
        )
        for i in range(n)
    )
    return System(PrimeField(101), tuple(f"x{i}" for i in range(n)), tuple(polynomials))


def bezout_number(system, blocks):
    blocks = [[system.variables.index(x) for x in block] for block in blocks]
    terms = Counter({(0,) * len(blocks): 1})
    for f in system.polynomials:
        before, terms = terms, Counter()
        for (exponents, c), (j, block) in product(before.items(), enumerate(blocks)):
            if exponents[j] < len(block):
                degree = max(sum(m[v] for v in block) for m in f.monomials)
                terms[(*exponents[:j], exponents[j] + 1, *exponents[j + 1 :])] += c * degree
    return terms[tuple(map(len, blocks))]


def test_in_few_variables_the_bound_is_the_least_of_all_splits():
    better = 0
    for seed in seeds(40):
        system = sparse_square(seed, 2 + seed % 4)
        result = gbaudit.bounds(system, only="solution_bounds")
        found = result.solution_bounds
        assert found.bezout.applies == found.multihomogeneous.applies
        if found.bezout.applies:
            splits = multiset_partitions(list(system.variables))
            least = min(bezout_number(system, blocks) for blocks in splits)
            assert found.multihomogeneous.value == least == bezout_number(system, found.split)
            assert (
                result.invariants.solutions <= least <= found.bezout.value == prod(system.degrees)
            )
            better += least < found.bezout.value
    assert better > 10


def test_in_more_variables_the_value_is_that_of_its_split():
    for seed in seeds(4):
        system = sparse_square(seed, 9 + seed % 2)
        value, blocks = best_split(system)
        assert sorted(x for block in blocks for x in block) == sorted(system.variables)
        assert value == bezout_number(system, blocks) < prod(system.degrees)


def test_the_search_finds_the_blocks_of_a_bilinear_system():
    rng = random.Random(0)
    terms = [f"x{i}*y{j}" for i in range(7) for j in range(13)]
    lines = (" + ".join(f"{rng.randrange(1, 31)}*{t}" for t in terms) + " + 1" for _ in range(20))
    assert best_split(gbaudit.loads(list(lines), field=31))[0] == comb(20, 7)


def test_the_bounds_need_finitely_many_solutions():
    found = gbaudit.bounds(gbaudit.loads("x*y, x*y^2", field=7)).solution_bounds
    assert (found.bezout.applies, found.multihomogeneous.value, found.split) == (False, None, None)
    over = gbaudit.bounds(gbaudit.loads("x^2, y^3, x*y^4", field=7)).solution_bounds
    assert (over.bezout.value, over.multihomogeneous.applies) == (15, False)


def test_the_regularity_is_that_of_a_minimal_resolution():
    audits = [gbaudit.bounds(random_system(seed, "32003")) for seed in seeds(70)]
    assert all((a.invariants.regularity is None) == (a.invariants.d_reg == inf) for a in audits)
    audits = [a for a in audits if a.invariants.d_reg < inf]
    script = "".join(
        f"ring r{k} = 32003, ({', '.join(s.variables)}), dp;"
        f"regularity(mres(ideal({', '.join(map(s.text, s.polynomials))}), 0));\n"
        for k, s in enumerate(audit.system.homogenized() for audit in audits)
    )
    command = [tool("Singular"), "-q", "--no-rc", "--no-warn"]
    lines = subprocess.run(command, input=f"{script}quit;", capture_output=True, text=True).stdout
    assert len(audits) > 20
    assert [audit.invariants.regularity for audit in audits] == [*map(int, lines.split())]
