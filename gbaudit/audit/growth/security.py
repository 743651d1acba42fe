"""The least size at which a design's attacks reach a security level."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Any

from gbaudit.audit.attacks.prices import AttackName
from gbaudit.audit.definitions.result import added
from gbaudit.audit.growth.extrapolation import SIZE_LIMIT, Extrapolated, Laws
from gbaudit.audit.growth.rows import Columns

SIZE_KEYS = ("groebner", "change_of_order", "best")


@dataclass(frozen=True, kw_only=True)
class LeastSize:
    """The least `parameter` at which a cost reaches the level, and that cost."""

    parameter: int
    bits: float
    extrapolated: bool
    approximate: bool


@dataclass(frozen=True, kw_only=True)
class BestSize(LeastSize):
    """The same for every attack at once. `attack` is the cheapest there."""

    attack: AttackName


@dataclass(frozen=True, kw_only=True)
class Security:
    """None where no law gives the cost, or it never reaches so many `bits`.

    `best` is the answer. The other two sizes are for one formula each, and a Gröbner step that
    weights make free reaches no level. If guessing stays below the level at every size,
    `guess_cap_bits` is the most that it costs.
    """

    bits: float
    groebner: LeastSize | None
    change_of_order: LeastSize | None
    best: BestSize | None = added(release=3)
    guess_cap_bits: float | None = added(release=3)


def security_of(laws: Laws, bits: float) -> Security:
    def least_size(key: str) -> LeastSize | None:
        row = _first_to_reach(laws, key, bits)
        return LeastSize(**_described(row, key)) if row else None

    best = None
    if (row := _first_to_reach(laws, "best_cost_bits", bits)) and row.best_attack:
        best = BestSize(**_described(row, "best_cost_bits"), attack=row.best_attack)
    guess = None if best else laws.row(SIZE_LIMIT, {}).attacks.guess
    is_free = any(row.basis_by_weights for row in laws.rows)
    return Security(
        bits=bits,
        groebner=None if is_free else least_size("cost_bits"),
        change_of_order=least_size("change_of_order_bits"),
        best=best,
        guess_cap_bits=guess.cost_bits if guess and guess.cost_bits < bits else None,
    )


def _described(row: Columns, key: str) -> dict[str, Any]:
    return {
        "parameter": row.parameter,
        "bits": getattr(row, key),
        "extrapolated": isinstance(row, Extrapolated),
        "approximate": isinstance(row, Extrapolated) and key in row.approximate,
    }


def _first_to_reach(laws: Laws, key: str, bits: float) -> Columns | None:
    """Sizes between the measured ones count too, where a law covers them."""
    measured = {row.parameter: row for row in laws.rows if getattr(row, key) is not None}

    def row_at(size: int) -> Columns:
        return measured.get(size) or laws.row(size, {})

    def reaches(size: int) -> bool:
        return (getattr(row_at(size), key) or 0) >= bits

    first_enough = next(filter(reaches, measured), None)
    low = max((s for s in measured if first_enough is None or s < first_enough), default=None)
    if low is None:
        return None if first_enough is None else measured[first_enough]
    high = low + 1 if first_enough is None else first_enough
    while not reaches(high):
        if high >= SIZE_LIMIT:
            return None
        high = min(2 * high, SIZE_LIMIT)
    return row_at(bisect_left(range(high), True, low + 1, key=reaches))
