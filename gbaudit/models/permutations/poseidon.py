"""Poseidon (Grassi and others, 2021). Its `rounds` are the partial ones."""

from typing import Annotated

from gbaudit.errors import InputError
from gbaudit.models.designs.words import WordField
from gbaudit.models.parameters import Alpha, FullRounds, PartialRounds, Width
from gbaudit.models.permutations.grain import Grain
from gbaudit.models.permutations.layers import (
    Given,
    Matrix,
    Rounds,
    State,
    added,
    prime,
    round_constants,
    square,
    times,
)

_ATTEMPTS = 1000


def permutation(
    state: State,
    field: WordField,
    rounds: PartialRounds,
    full: FullRounds = 2,
    width: Width = 2,
    alpha: Alpha = 3,
    grain: Annotated[int, range(16)] = 0,
    matrix: Given = None,
    constants: Given = None,
) -> Rounds:
    source = Grain(prime(field), width, full, rounds, grain)
    stream = round_constants(source.constants(width * (full + rounds)), constants)
    mds = _cauchy(source, field.order, width) if matrix is None else square(matrix, width)
    for sboxes in [width] * (full // 2) + [1] * rounds + [width] * (full // 2):
        state = added(state, stream)
        state = times(mds, [x**alpha for x in state[:sboxes]] + state[sboxes:])
        yield state
    return state


def _cauchy(source: Grain, p: int, width: int) -> Matrix:
    """1/(x_i + y_j), for the first distinct words with which it exists."""
    for _ in range(_ATTEMPTS):
        words = [word % p for word in source.words(2 * width)]
        xs, ys = words[:width], words[width:]
        if len({*words}) == len(words) and all((x + y) % p for x in xs for y in ys):
            return [[pow(x + y, -1, p) for y in ys] for x in xs]
    raise InputError(f"GF({p}) is too small for a matrix of width {width}: give --with matrix=FILE")
