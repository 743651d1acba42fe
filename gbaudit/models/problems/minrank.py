"""MinRank: find x such that M0 + x1*M1 + ... + xn*Mn has a low rank."""

from functools import cache
from itertools import combinations
from math import comb
from typing import Annotated, Literal

from gbaudit.errors import InputError
from gbaudit.models.families import check_size
from gbaudit.models.instance import Instance, Quantity
from gbaudit.models.parameters import Count
from gbaudit.models.problems.matrices import dot, independent_columns


def build(
    instance: Instance,
    *,
    n: Count,
    size: Annotated[int, range(2, 101)],
    rank: Count,
    model: Literal["ks", "minors"] = "ks",
) -> None:
    if rank >= size:
        raise InputError(f"minrank needs a rank below its size, not {rank} and {size}")
    check_size(size**2 * n * rank, 1)
    if model == "ks":
        kernel_size = (size - rank) * rank
        check_size(size**2 * n + size * kernel_size * (n + 1), n + kernel_size)
    else:  # Each minor is expanded along its first row.
        minors = {k: comb(size - rank - 1 + k, k) * comb(size, k) for k in range(1, rank + 2)}
        check_size(sum(c * k * (n + 1) * comb(n + k - 1, n) for k, c in minors.items()), n)
    x = [instance.unknown(f"x{k + 1}") for k in range(n)]

    # The planted matrix: independent columns, then combinations of them that `kernel` cancels.
    planted = independent_columns(instance, size, rank)
    kernel = [instance.randoms(rank) for _ in range(size - rank)]
    planted = [[*row, *(-dot(row, y) for y in kernel)] for row in planted]
    linear = [[dot(instance.randoms(n), x) for _ in row] for row in planted]
    matrix = [
        [form - form.known + entry for form, entry in zip(*rows, strict=True)]
        for rows in zip(linear, planted, strict=True)
    ]

    if model == "ks":
        for k, secret in enumerate(kernel):
            y = [instance.unknown(f"y{k + 1}_{j + 1}", secret[j]) for j in range(rank)]
            for row in matrix:
                instance.equate(dot(row[:rank], y) + row[rank + k], 0)
        return

    @cache
    def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> Quantity:
        if not rows:
            return instance.constant(1)
        return instance.sum(
            (-1) ** k * matrix[rows[0]][j] * minor(rows[1:], columns[:k] + columns[k + 1 :])
            for k, j in enumerate(columns)
        )

    for rows in combinations(range(size), rank + 1):
        for columns in combinations(range(size), rank + 1):
            instance.equate(minor(rows, columns), 0)
