"""The attacks at a size that was not measured: their formulas, at extrapolated counts."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import is_dataclass, replace
from fractions import Fraction
from itertools import takewhile
from typing import Any

from gbaudit.audit.attacks.prices import price_attacks
from gbaudit.audit.definitions.result import named
from gbaudit.audit.growth.laws import LEAST_POINTS, Trend, fit_line, power_of_two
from gbaudit.audit.growth.rows import GrowthRow

# These may grow geometrically. The terms do not count as one, since a design itself is evaluated
# round by round, however long the polynomials of its model are.
_MULTIPLYING = (
    *("q", "degree", "constraint_degree", "branches", "root_weight"),
    *("solutions", "dense_columns"),
)
# A falling law ends at the least that a count can be, which is otherwise 0.
_LEAST = {"q": 2, "m": 1, "branches": 1}
# The counts that each attack is priced from; the last where weights make the system a basis.
_GUESS = {"q", "n", "linear", "free", "constraints", "branches", "root_weight", "terms"}
_RESULTANT = {"q", "norm.constraint_degree", "norm.overhead_bits"}
_FREE_BASIS = {"q", "n", "linear", "solutions", "dense_columns"}
# With more variables or equations, a cost in bits is itself too large to mean anything.
_MOST_PRICED = 2**40


class AttackLaws:
    """Of these rows, which are in order of size."""

    def __init__(self, rows: Sequence[GrowthRow], omega: float) -> None:
        self._omega, self._is_weighted = omega, any(row.weights for row in rows)
        self._equations = _trends({r.parameter: r.equation_counts for r in rows})
        self._basis = _trends(
            {
                row.parameter: replace(basis, sd_mut=None, sd_mac=None, multiplications=None)
                for row in rows
                if (basis := row.basis_counts)
            }
        )

    def at(
        self, size: int, sd_mut: int | None, work_bits: float | None
    ) -> tuple[dict[str, Any], list[str]]:
        """The columns about attacks, and the keys of those that rest on a least-squares line."""
        rough: set[str] = set()
        equations = self._equations and self._equations(size, rough)
        if not equations or max(equations.n, equations.m) > _MOST_PRICED:
            return {}, []
        if norm := equations.norm:  # Each step adds less than a bit.
            most = max(equations.n - equations.free, 0)
            norm = replace(norm, overhead_bits=min(norm.overhead_bits, most))
            equations = replace(equations, norm=norm)
        if basis := self._basis and self._basis(size, rough):
            basis = replace(
                basis,
                dense_columns=basis.dense_columns and min(basis.dense_columns, basis.solutions),
                # No law gives the weights of a larger size, and with them its monomials.
                sd_mut=None if self._is_weighted else sd_mut,
                multiplications=None if work_bits is None else power_of_two(Fraction(work_bits)),
            )
        attacks = price_attacks(equations, basis, self._omega)
        is_square = basis and not basis.dimension and equations.free == equations.constraints
        is_rough = {
            "guess": bool(rough & _GUESS),
            "resultant": bool(rough & {*_RESULTANT, "solutions" if is_square else "norm.degree"}),
            "groebner": not (basis and basis.is_basis) or bool(rough & _FREE_BASIS),
        }
        columns: dict[str, Any] = {"attacks": attacks}
        keys = [f"attacks.{name}" for name, attack in named(attacks) if attack and is_rough[name]]
        # Without the price of a basis, the cheapest attack is not known.
        if attacks.groebner and attacks.cheapest:
            columns["best_attack"], columns["best_cost_bits"] = attacks.cheapest
            keys += ["best_cost_bits"] * is_rough[columns["best_attack"]]
        return columns, keys


# Gives a value at a size, and adds its path to the set if no exact law does.
_Extrapolation = Callable[[int, set[str]], Any]


def _trends(records: Mapping[int, Any]) -> _Extrapolation | None:
    """From the last sizes whose records have the same parts, if there are enough of them."""
    known = [(size, records[size]) for size in sorted(records, reverse=True) if records[size]]
    alike = dict(takewhile(lambda item: _parts(item[1]) == _parts(known[0][1]), known))
    return _extrapolation(alike, "") if len(alike) >= LEAST_POINTS else None


def _parts(value: Any) -> Hashable:
    if is_dataclass(value):
        return tuple(_parts(part) for _, part in named(value))
    return value if value is None or isinstance(value, bool) else "a number"


def _extrapolation(values: Mapping[int, Any], path: str) -> _Extrapolation:
    """Of a record, it is that of each of its numbers."""
    last = values[max(values)]
    if is_dataclass(last) and not isinstance(last, type):
        parts = {
            key: _extrapolation({r: getattr(v, key) for r, v in values.items()}, f"{path}.{key}")
            for key, _ in named(last)
        }
        return lambda size, rough: replace(last, **{k: at(size, rough) for k, at in parts.items()})
    if last is None or isinstance(last, bool):
        return lambda size, rough: last
    key = path.rpartition(".")[2]
    at = _real(values) if isinstance(last, float) else Trend(values, key in _MULTIPLYING).at

    def number(size: int, rough: set[str]) -> float:
        value, is_exact = at(size)
        rough.update([] if is_exact else [path[1:]])
        # A number of roots goes by the luck of the constants, so a line through it means nothing.
        if key == "branches" and not is_exact:
            value = max(values.values())
        return max(value, _LEAST.get(key, 0))

    return number


def _real(values: Mapping[int, float]) -> Callable[[int], tuple[float, bool]]:
    line = fit_line(values, "")
    assert line
    return lambda size: (max(float(line.on_line(size)), 0), not any(line.residuals or ()))
