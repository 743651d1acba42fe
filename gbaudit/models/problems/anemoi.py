"""Anemoi with one Flystel: find an input (0, y0) whose output starts with 0."""

from typing import Literal

from gbaudit.algebra.univariate import Univariate, primitive_element
from gbaudit.errors import InputError
from gbaudit.models.families import check_size
from gbaudit.models.instance import Instance, Quantity
from gbaudit.models.parameters import Alpha, Count

_ATTEMPTS = 10_000


def build(
    instance: Instance, *, rounds: Count, model: Literal["f", "p"] = "f", alpha: Alpha = 3
) -> None:
    if instance.field.characteristic == 2:
        raise InputError("anemoi has the Flystel of odd characteristic: choose another field")
    if model == "p":  # The terms of y double in each round, and y is squared.
        check_size(3 * 4**rounds, rounds + 1)
    else:
        check_size(2 * (rounds - 1) * instance.sbox_cost(4, alpha), 2 * rounds)
        check_size(2 * instance.sbox_cost(3, alpha), 2 * rounds)
    instance.check_sbox(alpha)
    beta = instance.constant(primitive_element(instance.field))
    x, y = instance.constant(0), instance.unknown("y0")
    listed = [y]
    for i in range(1, rounds + 1):
        # The Flystel's values are drawn, and the round constants fit them.
        s, v = instance.randoms(2) if i < rounds else _last_flystel(instance, beta, alpha)
        x_in, y_in = beta * (s + v) ** 2 + s**alpha, s + v
        x, y = x + (x_in - y_in - x).known, y + (2 * y_in - x_in - y).known
        x, y = 2 * x + y, x + y

        if model == "p":
            s = instance.unknown(f"s{i}", s)
            listed.insert(1, s)
            instance.equate(s**alpha, x - beta * y**2)
            u, v = x - beta * s * (2 * y - s) + beta**-1, y - s
            if i == rounds:
                instance.equate(2 * u + v, 0)
        else:
            if i < rounds:
                u = instance.unknown(f"x{i}", beta * v**2 + beta**-1 + s**alpha)
                v = instance.unknown(f"y{i}", v)
                listed[-1:] = [u, listed[-1], v]
            else:
                last = instance.unknown(f"y{i}", v * instance.constant(2) ** -1)
                u, v = -last, 2 * last
                listed.append(last)
            sbox = (y - v) ** alpha
            instance.equate(beta * y**2 + sbox, x)
            instance.equate(beta * v**2 + beta**-1 + sbox, u)
        x, y = u, v
    instance.list_variables(listed)


def _last_flystel(instance: Instance, beta: Quantity, alpha: int) -> tuple[Quantity, Quantity]:
    """Values of s = y - v and of v for which 2u + v = 0, a quadratic in v."""
    ring = Univariate(instance.field)
    for _ in range(_ATTEMPTS):
        s = instance.random()
        quadratic = ring.polynomial([(2 * (beta**-1 + s**alpha)).value, 1, (2 * beta).value])
        if roots := ring.roots(quadratic):
            return s, instance.constant(roots[0])
    raise InputError(f"no output of anemoi starts with 0 over {instance.field} with this alpha")
