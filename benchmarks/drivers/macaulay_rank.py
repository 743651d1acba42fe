"""usage: macaulay_rank.py FILE A,B,... Prints a Macaulay matrix's columns less FLINT's rank.

The system is homogeneous in each of its blocks, which follow each other, over a word-size prime.
"""

import sys
from itertools import chain, product
from operator import add, sub

import flint

import gbaudit
from gbaudit.algebra.monomials import monomials_of_degree

system, top = gbaudit.load(sys.argv[1]), [*map(int, sys.argv[2].split(","))]
sizes = [*map(len, system.blocks)]
block_of = [j for j, size in enumerate(sizes) for _ in range(size)]


def monomials(degree: list[int]) -> list[tuple[int, ...]]:
    return [tuple(chain(*parts)) for parts in product(*map(monomials_of_degree, sizes, degree))]


def multipliers(f: gbaudit.Polynomial) -> list[tuple[int, ...]]:
    own = [0] * len(sizes)
    for j, exponent in zip(block_of, f.leading_monomial, strict=True):
        own[j] += exponent
    left = [*map(sub, top, own)]
    return monomials(left) if min(left) >= 0 else []


columns = {m: j for j, m in enumerate(monomials(top))}
rows = [(f, multiplier) for f in system.polynomials for multiplier in multipliers(f)]
matrix = flint.nmod_mat(len(rows), len(columns), system.field.order)
for i, (f, multiplier) in enumerate(rows):
    for m, c in zip(f.monomials, f.coefficients, strict=True):
        matrix[i, columns[tuple(map(add, m, multiplier))]] = c
print(len(columns) - matrix.rank())
