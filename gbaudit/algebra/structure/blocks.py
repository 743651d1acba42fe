"""Splits of the variables into blocks: the finest homogeneous one, and homogenizing for any."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress, count, pairwise, product
from operator import mul, sub

from gbaudit.algebra.grading import Grading, Multidegree
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.structure.factored import Factored
from gbaudit.algebra.system import Blocks, System
from gbaudit.algebra.weights import spelled_out
from gbaudit.errors import InputError

# Where the gradings do not show their blocks at once, 2^r of them are tried for r up to this.
_MOST_TRIED = 12


def homogenized_by_blocks(
    factored: Factored, blocks: Blocks, box: Multidegree
) -> tuple[System, Grading]:
    """A block in which some equation is not homogeneous gets a variable, after all others."""
    system = factored.system
    block_of = {name: j for j, block in enumerate(blocks) for name in block}
    weights = spelled_out(system.weights, len(system.variables))
    numbers = tuple(block_of[name] for name in system.variables)
    multidegree = Grading(weights, numbers, box).of_factors
    degrees = [[*map(multidegree, monomials)] for monomials in factored.monomials]
    tops = [tuple(map(max, zip(*own, strict=True))) for own in degrees]
    is_affine = [
        any(d[j] < top[j] for own, top in zip(degrees, tops, strict=True) for d in own)
        for j in range(len(blocks))
    ]
    added = tuple(compress(count(), is_affine))
    grading = Grading(weights + (1,) * len(added), numbers + added, box)
    if not added:
        return system, grading
    polynomials = tuple(
        Polynomial.from_terms(
            {
                (*m, *compress(map(sub, top, d), is_affine)): c
                for (m, c), d in zip(f.terms(), own, strict=True)
            }
        )
        for f, own, top in zip(system.polynomials, degrees, tops, strict=True)
    )
    names = (*system.variables, *(f"<block {j + 1}>" for j in added))
    return replace(
        system, variables=names, polynomials=polynomials, weights=grading.weights
    ), grading


def finest_blocks(factored: Factored) -> Blocks:
    """The finest split in which the system is homogeneous, by first variable.

    Raises InputError if there is none, or more than one.
    """
    system = factored.system
    classes = _classes(factored)
    members: dict[int, list[int]] = {}
    for v, first in enumerate(classes):
        members.setdefault(first, []).append(v)
    differences = {*_differences(factored, classes)}
    if any(sum(change for _, change in row) for row in differences):
        cause = "the system is not homogeneous, so no split makes it so: name the blocks"
        raise InputError(f"--blocks auto: {cause}", system.source)
    tied = sorted({first for row in differences for first, _ in row})
    groups = [[first] for first in members.keys() - {*tied}]
    if tied:
        rows = [[dict(row).get(first, 0) for first in tied] for row in differences]
        unions = [[*compress(tied, chosen)] for chosen in _least_solutions(rows, system)]
        if sum(map(len, unions)) > len(tied):
            ((first, _),) = Counter(first for union in unions for first in union).most_common(1)
            cause = f"{system.variables[first]} fits into several finest splits: name the blocks"
            raise InputError(f"--blocks auto: {cause}", system.source)
        groups += unions
    blocks = sorted(sorted(v for first in group for v in members[first]) for group in groups)
    return tuple(tuple(system.variables[v] for v in block) for block in blocks)


def _classes(factored: Factored) -> list[int]:
    """For each variable, one that is plainly in its block, and the same for all of those.

    Two are so if neighbouring monomials of an equation differ by just these two.
    """
    parent = [*range(len(factored.system.variables))]

    def root(v: int) -> int:
        while parent[v] != v:
            parent[v] = v = parent[parent[v]]
        return v

    for row in _differences(factored, parent.copy()):
        if len(row) == 2 and row[0][1] == -row[1][1]:
            parent[root(row[1][0])] = root(row[0][0])
    return [*map(root, range(len(parent)))]


def _differences(factored: Factored, classes: list[int]) -> Iterator[tuple[tuple[int, int], ...]]:
    """Of the degrees of neighbouring monomials in each class, where those are not all 0."""
    weights = spelled_out(factored.system.weights, len(classes))
    for monomials in factored.monomials:
        factored.poll()
        for higher, lower in pairwise(monomials):
            change: dict[int, int] = {}
            for factors, sign in ((higher, 1), (lower, -1)):
                for v, e in factors:
                    change[classes[v]] = change.get(classes[v], 0) + sign * weights[v] * e
            if row := tuple(sorted(item for item in change.items() if item[1])):
                yield row


def _least_solutions(rows: list[list[int]], system: System) -> list[tuple[bool, ...]]:
    """The nonzero solutions in 0 and 1 of these linear equations that hold no other."""
    import flint

    kernel, dimension = flint.fmpz_mat(rows).nullspace()
    echelon, _ = flint.fmpq_mat(kernel.transpose()).rref()
    basis = echelon.tolist()[:dimension]
    columns = [*zip(*basis, strict=True)]
    # A solution is a sum of rows of this basis, as each row has a column to itself.
    if all(sorted(column) == [0] * (dimension - 1) + [1] for column in columns):
        return [tuple(map(bool, row)) for row in basis]
    if dimension > _MOST_TRIED:
        raise InputError("--blocks auto: too many splits fit: name the blocks", system.source)
    sums = (
        [sum(map(mul, chosen, column)) for column in columns]
        for chosen in product((0, 1), repeat=dimension)
    )
    least: list[tuple[bool, ...]] = []
    for found in sorted((v for v in sums if any(v) and all(x in (0, 1) for x in v)), key=sum):
        if not any(all(compress(found, smaller)) for smaller in least):
            least.append(tuple(map(bool, found)))
    return least
