"""Learning with errors, after Arora and Ge: recover x from samples b = a*x + e with small e."""

from math import comb, prod
from typing import Annotated

from gbaudit.errors import InputError
from gbaudit.models.families import check_size
from gbaudit.models.instance import Instance
from gbaudit.models.parameters import Count
from gbaudit.models.problems.matrices import dot


def build(
    instance: Instance,
    *,
    n: Count,
    m: Annotated[int, range(1, 1_000_001)],
    errors: Annotated[int, range(101)] = 1,
) -> None:
    possible = range(-errors, errors + 1)
    if instance.order != instance.field.characteristic or instance.order <= len(possible):
        raise InputError(f"lwe with errors={errors} needs a prime field above {len(possible)}")
    check_size(m * (n + 1) * comb(n + 2 * errors + 1, n + 1), n)
    x = [instance.unknown(f"x{k + 1}") for k in range(n)]
    for _ in range(m):
        inner = dot(instance.randoms(n), x)
        b = inner.known + possible[instance.below(len(possible))]
        instance.equate(prod((b - inner - e for e in possible), start=instance.constant(1)), 0)
