"""The named models that turn a degree into a number of field operations, in bits."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, log2

from gbaudit.algebra.hilbert.prediction import cost_bits, monomial_count
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.weights import Weights


@dataclass(frozen=True, kw_only=True)
class Cost:
    """`cost_bits` is log2 of the `formula` at d = `degree`."""

    formula: str
    degree: int | None
    cost_bits: float


@dataclass(frozen=True, kw_only=True)
class Costs:
    """None where a model's degree, or the number of solutions, is infinite or not known.

    The first three are rival prices of a basis. The change of order comes on top of any of them.
    """

    paper: Cost | None
    dense: Cost | None
    wiedemann: Cost | None
    change_of_order: Cost | None


def named_costs(
    n: int,
    degrees: Sequence[int],
    omega: float,
    *,
    solving_degree: Degree | None,
    macaulay_degree: Degree | None,
    solutions: Degree | None,
    terms: int | None = None,
    weights: Weights = None,
) -> Costs:
    """Elimination uses the falls, and ends at `solving_degree`. Wiedemann's algorithm only
    multiplies by one Macaulay matrix, so it needs `macaulay_degree`, which may be higher.

    `terms` is the most that an equation has; by default the equations are dense.
    """
    paper = dense = wiedemann = change_of_order = None
    size = "monomials(d)" if weights else "C(n+d, d)"
    if (d := _finite(solving_degree)) is not None:
        paper = _cost(f"m*{size}^ω", d, cost_bits(n, len(degrees), d, omega, weights))
        dense = _cost(f"{size}^ω", d, omega * log2(monomial_count(n, d, weights)))
    if (d := _finite(macaulay_degree)) is not None:
        t = terms or monomial_count(n, min(d, max(degrees)), weights)
        operations = 3 * t * monomial_count(n, d, weights) ** 2
        wiedemann = _cost(f"3*terms*{size}^2", d, log2(operations))
    if (bits := change_of_order_bits(n, solutions, omega)) is not None:
        change_of_order = _cost("n*solutions^ω", None, bits)
    return Costs(paper=paper, dense=dense, wiedemann=wiedemann, change_of_order=change_of_order)


def change_of_order_bits(n: int, solutions: Degree | None, omega: float) -> float | None:
    count = _finite(solutions)
    return round(log2(n) + omega * log2(count), 2) if count and n else None


def _finite(value: Degree | None) -> int | None:
    return None if value is None or value == inf else int(value)


def _cost(formula: str, degree: int | None, bits: float) -> Cost:
    return Cost(formula=formula, degree=degree, cost_bits=round(bits, 2))
