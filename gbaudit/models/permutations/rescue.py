"""Rescue-Prime (Szepieniec, Ashur and Dhooghe, 2020)."""

from hashlib import shake_256

from gbaudit.errors import InputError
from gbaudit.models.designs.words import WordField
from gbaudit.models.parameters import Alpha, Count, Width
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


def permutation(
    state: State,
    field: WordField,
    rounds: Count,
    width: Width = 2,
    alpha: Alpha = 3,
    capacity: Count = 1,
    level: Count = 128,
    matrix: Given = None,
    constants: Given = None,
) -> Rounds:
    p, count = prime(field), 2 * width * rounds
    drawn = _constants(f"Rescue-XLIX({p},{width},{capacity},{level})", p, count)
    stream = round_constants(drawn, constants)
    mds = _mds(field, width) if matrix is None else square(matrix, width)
    for _ in range(rounds):
        state = added(times(mds, [x**alpha for x in state]), stream)
        state = added(times(mds, [x ** (1 / alpha) for x in state]), stream)
        yield state
    return state


def _constants(seed: str, p: int, count: int) -> list[int]:
    size = -(-p.bit_length() // 8) + 1
    stream = shake_256(seed.encode()).digest(size * count)
    return [int.from_bytes(stream[i : i + size], "little") for i in range(0, len(stream), size)]


def _mds(field: WordField, width: int) -> Matrix:
    """The transpose of the right half of the echelon form of (g^(i*j)), with 2*width columns."""
    import flint

    p, g = field.order, int(field.generator)
    if p <= 2 * width:
        raise InputError(f"width {width} needs a field of more than {2 * width} elements")
    rows = [[pow(g, i * j, p) for j in range(2 * width)] for i in range(width)]
    echelon, _ = flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(p)).rref()
    return [[*map(int, column)] for column in echelon.transpose().tolist()[width:]]
