"""Systems with many variables and short polynomials, over GF(32003)."""

import random
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, product
from math import prod

import gbaudit

_PRIME = 32003

# A rooted tree is the sorted tuple of the trees on its root's children.
Tree = tuple["Tree", ...]


def _system(variables: Iterable[str], polynomials: Iterable[str]) -> gbaudit.System:
    lines = [f"field: {_PRIME}", f"variables: {', '.join(variables)}", *polynomials]
    return gbaudit.loads("\n".join(lines))


def products(size: int, seed: int) -> gbaudit.System:
    """The entries of ADB and BD'C, for generic square A, B, C and random diagonal D, D'."""
    rng = random.Random(seed)
    places = list(product(range(size), repeat=2))
    diagonals = {pair: [rng.randrange(1, _PRIME) for _ in range(size)] for pair in ("ab", "bc")}
    return _system(
        (f"{matrix}{i}_{j}" for matrix in "abc" for i, j in places),
        (
            " + ".join(f"{d}*{left}{i}_{k}*{right}{k}_{j}" for k, d in enumerate(diagonal))
            for (left, right), diagonal in diagonals.items()
            for i, j in places
        ),
    )


def independence(bits: int, statements: int, seed: int) -> gbaudit.System:
    """The binomials that make random pairs of bits independent, given all the other bits.

    The variables are the probabilities of the 2^bits outcomes.
    """
    pairs = list(combinations((1 << bit for bit in range(bits)), 2))
    return _system(
        (f"p{outcome}" for outcome in range(2**bits)),
        (
            f"p{rest}*p{rest + a + b} - p{rest + a}*p{rest + b}"
            for a, b in random.Random(seed).sample(pairs, statements)
            for rest in range(2**bits)
            if not rest & (a + b)
        ),
    )


def runge_kutta(stages: int, order: int, seed: int) -> gbaudit.System:
    """Butcher's conditions for an explicit method of that order, one for each rooted tree.

    The seed draws the length of the step, which scales the variables.
    """
    step = random.Random(seed).randrange(1, _PRIME)

    def at_stage(tree: Tree, i: int) -> str:
        sums = (" + ".join(f"a{i}_{j}*{at_stage(c, j)}" for j in range(i)) or "0" for c in tree)
        return "*".join(f"({text})" for text in sums) or "1"

    def condition(tree: Tree) -> str:
        weight = " + ".join(f"b{i}*{at_stage(tree, i)}" for i in range(stages))
        return f"{_density(tree)}*({weight}) - {pow(step, _nodes(tree), _PRIME)}"

    matrix = [f"a{i}_{j}" for i in range(stages) for j in range(i)]
    trees = (tree for nodes in range(1, order + 1) for tree in _trees(nodes))
    return _system([*matrix, *(f"b{i}" for i in range(stages))], map(condition, trees))


@cache
def _trees(nodes: int) -> list[Tree]:
    if nodes == 1:
        return [()]
    return sorted({grown for tree in _trees(nodes - 1) for grown in _with_a_leaf(tree)})


def _with_a_leaf(tree: Tree) -> Iterator[Tree]:
    yield tuple(sorted((*tree, ())))
    for i, child in enumerate(tree):
        for grown in _with_a_leaf(child):
            yield tuple(sorted((*tree[:i], grown, *tree[i + 1 :])))


def _nodes(tree: Tree) -> int:
    return 1 + sum(map(_nodes, tree))


def _density(tree: Tree) -> int:
    return _nodes(tree) * prod(map(_density, tree))
