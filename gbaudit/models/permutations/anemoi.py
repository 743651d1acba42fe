"""Anemoi with one Flystel (Bouvier and others, 2023)."""

from collections.abc import Iterator
from typing import Literal

from gbaudit.models.designs.words import Word, WordField
from gbaudit.models.parameters import Alpha, Count
from gbaudit.models.permutations.layers import (
    Given,
    Rounds,
    State,
    added,
    prime,
    round_constants,
    square,
    times,
)

# The first 100 decimals of pi.
_PI = int(
    "14159265358979323846264338327950288419716939937510"
    "58209749445923078164062862089986280348253421170679"
)


def permutation(
    state: State,
    field: WordField,
    rounds: Count,
    width: Literal[2] = 2,
    alpha: Alpha = 3,
    matrix: Given = None,
    constants: Given = None,
) -> Rounds:
    prime(field)
    g = field.generator
    stream = round_constants([*_constants(field, rounds, alpha)], constants)
    linear = [[2, 1], [1, 1]] if matrix is None else square(matrix, width)
    for _ in range(rounds):
        x, y = times(linear, added(state, stream))
        x -= g * y**2
        y -= x ** (1 / alpha)
        x += g * y**2 + 1 / g
        state = [x, y]
        yield state
    return times(linear, state)


def _constants(field: WordField, rounds: int, alpha: int) -> Iterator[Word]:
    """For x and then for y, round by round."""
    g, u = field.generator, field(1)
    for _ in range(rounds):
        yield g * u**2 + (u + 1) ** alpha
        yield g + 1 / g + (u + 1) ** alpha
        u *= _PI
