"""The attacks on quadrics over GF(q) that the package cryptographic-estimators prices."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from math import inf
from typing import NamedTuple

from gbaudit.errors import InputError, missing_extra

# The package tests q for a prime power by trial division.
_FIELD_BITS = 40


@dataclass(frozen=True, kw_only=True)
class EstimatedAttack:
    """log2 of its field operations, and of the field elements that it stores, at `parameters`."""

    parameters: str
    cost_bits: float
    memory_bits: float


@dataclass(frozen=True, kw_only=True)
class Estimators:
    """None where an attack does not apply, or was left out."""

    pxl: EstimatedAttack | None = None
    dinur: EstimatedAttack | None = None
    mht: EstimatedAttack | None = None
    crossbred: EstimatedAttack | None = None
    hashimoto: EstimatedAttack | None = None


class _Algorithm(NamedTuple):
    title: str
    class_name: str
    applies: Callable[[int, int, int], bool]  # To n variables, m quadrics and GF(q).


# The quickest to price come first.
ALGORITHMS = {
    "pxl": _Algorithm("PXL", "PXL", lambda n, m, q: True),
    "dinur": _Algorithm("Dinur", "DinurSecond", lambda n, m, q: q == 2),
    "mht": _Algorithm("MHT", "MHT", lambda n, m, q: 2 * n >= m * (m + 3)),
    "crossbred": _Algorithm("Crossbred", "Crossbred", lambda n, m, q: True),
    "hashimoto": _Algorithm("Hashimoto", "Hashimoto", lambda n, m, q: n > m),
}


class Quadrics(NamedTuple):
    """What is left of a shape once each linear equation has removed a variable."""

    n: int
    m: int
    q: int

    @classmethod
    def of(cls, n: int, degrees: Sequence[int], q: int | None) -> "Quadrics | None":
        """None unless the package can price that shape."""
        left = n - degrees.count(1)
        if q is None or q.bit_length() > _FIELD_BITS or max(degrees) != 2 or left < 1:
            return None
        return cls(left, degrees.count(2), q)

    @property
    def attacks(self) -> tuple[str, ...]:
        return tuple(key for key, algorithm in ALGORITHMS.items() if algorithm.applies(*self))


def check_estimable(quadrics: Quadrics | None) -> None:
    if quadrics is None:
        raise InputError(
            "--all prices attacks on quadrics, without weights, over a --field of fewer than"
            f" 2^{_FIELD_BITS} elements"
        )
    if not find_spec("cryptographic_estimators"):
        titles = ", ".join(ALGORITHMS[key].title for key in quadrics.attacks)
        raise missing_extra("estimators", f"--all ({titles})")


def priced(quadrics: Quadrics, omega: float) -> Iterator[tuple[str, EstimatedAttack | None]]:
    """None for an attack that no parameters fit. One whose estimator fails is skipped.

    The import changes FLINT's precision for power series, so this belongs in a child process.
    """
    from cryptographic_estimators.MQEstimator import MQAlgorithms, MQProblem

    for key in quadrics.attacks:
        try:
            kind = getattr(MQAlgorithms, ALGORITHMS[key].class_name)
            algorithm = kind(MQProblem(*quadrics), w=omega, bit_complexities=False)
            time, memory = algorithm.time_complexity(), algorithm.memory_complexity()
            chosen = sorted(algorithm.optimal_parameters().items())
        except (ArithmeticError, TypeError, ValueError):  # As for the smallest and largest shapes.
            continue
        attack = EstimatedAttack(
            parameters=", ".join(f"{name}={value}" for name, value in chosen),
            cost_bits=round(float(time), 2),
            memory_bits=round(float(memory), 2),
        )
        yield key, attack if time < inf else None
