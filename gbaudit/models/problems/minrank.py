"""MinRank: find x such that M0 + x1*M1 + ... + xn*Mn has a low rank. In support minors, M0 is 0."""

from collections.abc import Callable
from functools import cache, partial
from itertools import combinations, product
from math import comb
from typing import Annotated, Literal

from gbaudit.errors import InputError
from gbaudit.models.families import check_size
from gbaudit.models.instance import Instance, Quantity
from gbaudit.models.parameters import Count
from gbaudit.models.problems.matrices import Matrix, Vector, dot, independent_columns

_Indices = tuple[int, ...]


def build(
    instance: Instance,
    *,
    n: Count,
    size: Annotated[int, range(2, 101)],
    rank: Count,
    model: Literal["ks", "minors", "sm"] = "ks",
) -> None:
    if rank >= size:
        raise InputError(f"minrank needs a rank below its size, not {rank} and {size}")
    check_size(size**2 * n * rank, 1)
    if model == "ks":
        kernel_size = (size - rank) * rank
        check_size(size**2 * n + size * kernel_size * (n + 1), n + kernel_size)
    elif model == "sm":
        terms = size * comb(size, rank + 1) * (rank + 1) * n
        check_size(terms + comb(size, rank) * rank**2 * size, n + comb(size, rank))
    else:  # Each minor is expanded along its first row.
        minors = {k: comb(size - rank - 1 + k, k) * comb(size, k) for k in range(1, rank + 2)}
        check_size(sum(c * k * (n + 1) * comb(n + k - 1, n) for k, c in minors.items()), n)
    # Support minors are homogeneous, so the secret is scaled to x1 = 1.
    x = [instance.unknown("x1", instance.constant(1) if model == "sm" else None)]
    x += [instance.unknown(f"x{k + 1}") for k in range(1, n)]

    # The planted matrix: independent columns, then combinations of them that `kernel` cancels.
    planted = independent_columns(instance, size, rank)
    kernel = [instance.randoms(rank) for _ in range(size - rank)]
    planted = [[*row, *(-dot(row, y) for y in kernel)] for row in planted]
    linear = [[dot(instance.randoms(n), x) for _ in row] for row in planted]
    unit = x[0] if model == "sm" else 1
    matrix = [
        [form + (entry - form.known) * unit for form, entry in zip(*rows, strict=True)]
        for rows in zip(linear, planted, strict=True)
    ]

    if model == "ks":
        for k, secret in enumerate(kernel):
            y = [instance.unknown(f"y{k + 1}_{j + 1}", secret[j]) for j in range(rank)]
            for row in matrix:
                instance.equate(dot(row[:rank], y) + row[rank + k], 0)
    elif model == "minors":
        minor = _minors_of(instance, matrix)
        for rows, columns in product(combinations(range(size), rank + 1), repeat=2):
            instance.equate(minor(rows, columns), 0)
    else:
        # The rows of the planted matrix lie in the span of these, whose minors are the secret.
        basis = [
            [*(instance.constant(int(i == j)) for j in range(rank)), *(-y[i] for y in kernel)]
            for i in range(rank)
        ]
        minor = _minors_of(instance, basis)
        c = {
            support: instance.unknown(_minor_name(support), minor(tuple(range(rank)), support))
            for support in combinations(range(size), rank)
        }
        instance.split_variables(x, [*c.values()])
        for row, columns in product(matrix, combinations(range(size), rank + 1)):
            instance.equate(_expanded(row, columns, c.__getitem__), 0)


def _minor_name(columns: _Indices) -> str:
    return "c" + "_".join(str(j + 1) for j in columns)


def _minors_of(instance: Instance, matrix: Matrix) -> Callable[[_Indices, _Indices], Quantity]:
    @cache
    def minor(rows: _Indices, columns: _Indices) -> Quantity:
        if not rows:
            return instance.constant(1)
        return _expanded(matrix[rows[0]], columns, partial(minor, rows[1:]))

    return minor


def _expanded(row: Vector, columns: _Indices, below: Callable[[_Indices], Quantity]) -> Quantity:
    """A minor along its first row, from those of the rows below it."""
    return row[0].instance.sum(
        (-1) ** k * row[j] * below(columns[:k] + columns[k + 1 :]) for k, j in enumerate(columns)
    )
