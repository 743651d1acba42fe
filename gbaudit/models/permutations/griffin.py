"""Griffin (Grassi and others, 2023)."""

from collections.abc import Iterator
from hashlib import shake_128
from itertools import count, islice
from typing import Annotated

from gbaudit.models.designs.words import WordField
from gbaudit.models.parameters import Alpha, Count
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
)


def permutation(
    state: State,
    field: WordField,
    rounds: Count,
    width: Annotated[int, range(3, 65)] = 3,
    alpha: Alpha = 3,
    matrix: Given = None,
    constants: Given = None,
    pair: Given = None,
) -> Rounds:
    p = prime(field)
    draws = _elements(p)
    stream = round_constants([*islice(draws, width * (rounds - 1))], constants)
    a, b = map(field, _pair(draws, p)) if pair is None else listed("pair", pair, 2)
    e = external_matrix(matrix, width)
    x = external(state, e)
    for r in range(1, rounds + 1):
        y = [x[0] ** (1 / alpha), x[1] ** alpha]
        for j in range(1, width - 1):
            form = j * y[0] + y[1] + (x[j] if j > 1 else 0)
            y.append(x[j + 1] * (form**2 + j * a * form + j**2 * b))
        x = external(y, e)
        if r < rounds:
            x = added(x, stream)
        yield x
    return x


def _elements(p: int) -> Iterator[int]:
    bits = p.bit_length()
    size, shake = -(-bits // 8), shake_128(b"Griffin" + p.to_bytes(-(-bits // 64) * 8, "little"))
    for k in count():  # SHAKE can only be read from its start, so each read is twice as long.
        stream = shake.digest(size << k)
        for start in range((1 << k) // 2 * size, len(stream), size):
            if (piece := int.from_bytes(stream[start : start + size], "little") % 2**bits) < p:
                yield piece


def _pair(draws: Iterator[int], p: int) -> tuple[int, int]:
    """The first for which L^2 + a*L + b has no zero."""
    pairs = zip(draws, draws, strict=False)
    return next((a, b) for a, b in pairs if pow(a * a - 4 * b, p // 2, p) == p - 1)
