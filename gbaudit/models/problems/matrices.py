"""The small matrices of models, as lists of rows."""

from collections.abc import Sequence

from gbaudit.errors import InputError
from gbaudit.models.instance import Instance, Quantity

Vector = list[Quantity]
Matrix = list[Vector]


def dot(left: Sequence[Quantity], right: Sequence[Quantity]) -> Quantity:
    return left[0].instance.sum(a * b for a, b in zip(left, right, strict=True))


def plus(left: Vector, right: Vector) -> Vector:
    return [a + b for a, b in zip(left, right, strict=True)]


def times(matrix: Matrix, vector: Vector) -> Vector:
    return [dot(row, vector) for row in matrix]


def cauchy(instance: Instance, size: int) -> Matrix:
    """1/(x_i - y_j), for the first and the last nonzero elements: over GF(p), 1/(i + j)."""
    if instance.order <= 2 * size:
        raise InputError(f"width {size} needs a field of more than {2 * size} elements")
    xs = [instance.constant(1 + i) for i in range(size)]
    ys = [instance.constant(instance.order - 1 - j) for j in range(size)]
    return [[(x - y) ** -1 for y in ys] for x in xs]


def inverse(instance: Instance, matrix: Matrix) -> Matrix:
    """Of an invertible matrix of constants."""
    size = len(matrix)
    identity = [[instance.constant(int(i == j)) for j in range(size)] for i in range(size)]
    rows = _eliminated([a + b for a, b in zip(matrix, identity, strict=True)], size)
    assert rows
    return [row[size:] for row in rows]


def independent_columns(instance: Instance, height: int, width: int) -> Matrix:
    """A random matrix of rank `width`."""
    while True:
        matrix = [instance.randoms(width) for _ in range(height)]
        if _eliminated(matrix, width):
            return matrix


def _eliminated(matrix: Matrix, columns: int) -> Matrix | None:
    """Gauss-Jordan on the first columns of a matrix of constants; None if they are dependent."""
    rows = [*matrix]
    for k in range(columns):
        found = next((i for i in range(k, len(rows)) if rows[i][k].value), None)
        if found is None:
            return None
        rows[k], rows[found] = rows[found], rows[k]
        scale = rows[k][k] ** -1
        pivot = [scale * entry for entry in rows[k]]
        rows = [plus(row, [-row[k] * entry for entry in pivot]) for row in rows]
        rows[k] = pivot
    return rows
