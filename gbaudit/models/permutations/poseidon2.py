"""Poseidon2 (Grassi, Khovratovich and Schofnegger, 2023). Its `rounds` are the partial ones."""

from collections.abc import Mapping, Sequence
from itertools import islice
from math import prod
from typing import Annotated, Any

from gbaudit.algebra.coefficients.fields import Field, PrimeField
from gbaudit.algebra.univariate import Univariate
from gbaudit.errors import InputError
from gbaudit.models.designs.design import Table
from gbaudit.models.designs.words import Word, WordField
from gbaudit.models.families import random_elements
from gbaudit.models.parameters import Alpha, FullRounds, PartialRounds, Width
from gbaudit.models.permutations.grain import Grain
from gbaudit.models.permutations.layers import (
    Given,
    Rounds,
    State,
    added,
    external,
    external_matrix,
    listed,
    prime,
    round_constants,
    total,
)

# About one diagonal in `width` will do.
_ATTEMPTS = 3000
# From so many bits in the state on, the search for it takes tenths of a second, and soon many.
_SLOW_BITS = 2000


def permutation(
    state: State,
    field: WordField,
    rounds: PartialRounds,
    full: FullRounds = 2,
    width: Width = 2,
    alpha: Alpha = 3,
    grain: Annotated[int, range(16)] = 0,
    matrix: Given = None,
    diagonal: Given = None,
    constants: Given = None,
) -> Rounds:
    sbox_counts = [width] * (full // 2) + [1] * rounds + [width] * (full // 2)
    source = Grain(prime(field), width, full, rounds, grain)
    drawn = source.constants(sum(sbox_counts))
    stream = round_constants(drawn, constants and _unpadded(constants, sbox_counts))
    e = external_matrix(matrix, width)
    state = external(state, e)
    inner: Sequence[Word | int] = () if diagonal is None else listed("diagonal", diagonal, width)
    for sboxes in sbox_counts:
        state = [x**alpha for x in added(state[:sboxes], stream)] + state[sboxes:]
        if sboxes == width:
            state = external(state, e)
        else:  # The matrix J, which is 1 off its diagonal.
            inner = inner or _diagonal(source, field.order, width)
            everything = total(state)
            state = [x * (d - 1) + everything for x, d in zip(state, inner, strict=True)]
        yield state
    return state


def stand_ins(field: Field, arguments: Mapping[str, Any]) -> dict[str, Table]:
    """As `Design` describes them."""
    width = arguments["width"]
    if arguments["diagonal"] is not None or width * field.characteristic.bit_length() < _SLOW_BITS:
        return {}
    return {"diagonal": Table(tuple(islice(random_elements(field, 0), width)), "random")}


def _unpadded(constants: list[Any], sbox_counts: list[int]) -> State:
    """Some implementations fill the rows of the partial rounds with zeros."""
    width = sbox_counts[0]
    words = listed("constants", constants, sum(sbox_counts), width * len(sbox_counts))
    if len(words) == sum(sbox_counts):
        return words
    is_used = [j < sboxes for sboxes in sbox_counts for j in range(width)]
    if any(word for word, used in zip(words, is_used, strict=True) if not used):
        raise InputError("--with constants: a partial round has one constant, and then only zeros")
    return [word for word, used in zip(words, is_used, strict=True) if used]


def _diagonal(source: Grain, p: int, width: int) -> list[int]:
    """The first for which J, J^2, ..., J^(2*width) have irreducible characteristic polynomials."""
    if width < 4:
        return [2] * (width - 1) + [3]
    ring = Univariate(PrimeField(p))
    t = ring.polynomial([0, 1])
    for _ in range(_ATTEMPTS):
        diagonal = [word % p for word in source.words(width)]
        # J is diag(d - 1) plus a matrix of ones, which has rank 1.
        plain: Any = prod(t - (d - 1) % p for d in diagonal)
        if _powers_stay_irreducible(plain - plain.derivative(), t, p):
            return diagonal
    raise InputError(
        f"no diagonal of width {width} was found in GF({p}): give --with diagonal=FILE"
    )


def _powers_stay_irreducible(f: Any, t: Any, p: int) -> bool:
    """Whether f is irreducible, and its root's first 2*deg f powers lie in no smaller field."""
    n, frobenius = f.degree(), t.pow_mod(p, f)
    conjugates = [t]  # t^(p^d) modulo f, for each d.
    for _ in range(n // 2):
        conjugates.append(conjugates[-1].compose_mod(frobenius, f))
        if f.gcd(conjugates[-1] - t).degree():
            return False
    return all(
        conjugates[d].pow_mod(i, f) != t.pow_mod(i, f)
        for d in range(1, n)
        if n % d == 0
        for i in range(2, 2 * n + 1)
    )
