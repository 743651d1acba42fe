"""What the real designs share: linear layers, and tables that replace the designers' own."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from gbaudit.errors import InputError
from gbaudit.models.designs.words import Word, WordField

State = list[Word]
# It yields the state after each round, and returns the output.
Rounds = Generator[State, None, State]
Matrix = Sequence[Sequence[Word | int]]
# Words in nested lists, from a file; None stands for the designers' own.
Given = list[Any] | None

_M4 = [[5, 7, 1, 3], [4, 6, 1, 1], [1, 3, 5, 7], [1, 1, 4, 6]]


def prime(field: WordField) -> int:
    if field.order != field.characteristic or field.order == 2:
        raise InputError(f"this permutation is defined over the fields of odd primes, not {field}")
    return field.order


def times(matrix: Matrix, state: State) -> State:
    return [total(x * entry for entry, x in zip(row, state, strict=True)) for row in matrix]


def total(words: Iterable[Word]) -> Word:
    first, *others = words
    return sum(others, first)


def added(state: State, constants: Iterator[Word | int]) -> State:
    """Takes the next constant for each word."""
    return [x + c for x, c in zip(state, islice(constants, len(state)), strict=True)]


def external(state: State, matrix: Matrix | None) -> State:
    """The matrix E of Poseidon2 and Griffin. A `matrix` replaces it, or else its block M4."""
    width = len(state)
    if matrix and len(matrix) == width:
        return times(matrix, state)
    if width < 4:
        everything = total(state)
        return [x + everything for x in state]
    if width % 4:
        raise InputError(f"width must be at most 4 or a multiple of 4, not {width}")
    blocks = [times(matrix or _M4, state[i : i + 4]) for i in range(0, width, 4)]
    if width == 4:
        return blocks[0]
    sums = [total(column) for column in zip(*blocks, strict=True)]
    return [x + s for block in blocks for x, s in zip(block, sums, strict=True)]


def external_matrix(given: Given, width: int) -> Matrix | None:
    sizes = (4, width) if width > 4 and width % 4 == 0 else (width,)
    return None if given is None else square(given, *sizes)


def round_constants(drawn: Sequence[Word | int], given: Given) -> Iterator[Word | int]:
    """The designers' own, or as many that were given."""
    return iter(drawn if given is None else listed("constants", given, len(drawn)))


def listed(name: str, given: list[Any], *counts: int) -> State:
    """The words of a table, row by row. Their number must be one of `counts`."""
    words = [*_flat(given)]
    if len(words) not in counts:
        expected = " or ".join(map(str, dict.fromkeys(counts)))
        raise InputError(f"--with {name}: expected {expected} numbers, but found {len(words)}")
    return words


def square(given: list[Any], *sizes: int) -> Matrix:
    words = listed("matrix", given, *(size**2 for size in sizes))
    size = next(size for size in sizes if size**2 == len(words))
    if any(isinstance(row, list) and len(row) != size for row in given) and len(given) > 1:
        raise InputError(f"--with matrix: expected {size} rows of {size} numbers each")
    return [words[i : i + size] for i in range(0, len(words), size)]


def _flat(given: Any) -> Iterator[Word]:
    if isinstance(given, int):
        raise InputError(f"--with: expected the name of a file of numbers, not {given}")
    return chain.from_iterable(map(_flat, given)) if isinstance(given, list) else iter([given])
