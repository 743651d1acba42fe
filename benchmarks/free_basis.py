"""A random system that is a basis as it stands, in the shape of FreeLunch's model of Griffin."""

import random
from itertools import product

import gbaudit

_WEIGHTS = {"z2": 50, "z1": 7, "t": 1}


def free_basis(degree: int, field: int, seed: int) -> gbaudit.System:
    """Its leads are z2^3, z1^3 and t^degree, so it has 9 dense columns. Each tail is full."""
    rng, lines = random.Random(seed), []
    for (name, weight), exponent in zip(_WEIGHTS.items(), (3, 3, degree), strict=True):
        terms = [
            f"{rng.randrange(1, field)}*z2^{a}*z1^{b}*t^{c}"
            for a, b in product(range(3), repeat=2)
            for c in range(exponent * weight - a * _WEIGHTS["z2"] - b * _WEIGHTS["z1"])
        ]
        lines.append(" + ".join([f"{name}^{exponent}", *terms]))
    system = gbaudit.loads("\n".join(lines), field=field, variables=[*_WEIGHTS])
    return system.with_weights([*_WEIGHTS.values()])
