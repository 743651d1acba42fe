"""What is predicted for n variables and these degrees, at sizes that nobody can compute?"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from math import inf, prod
from typing import Literal

from gbaudit.algebra.hilbert.prediction import (
    cost_bits,
    field_equation_values,
    field_equation_witness,
    is_polynomial,
    lazard_bound,
    monomial_count,
    prefix_bounds,
    semi_regular_degree,
)
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.shapes import degrees_text
from gbaudit.algebra.system import FIELD_EQUATION_LIMIT, System
from gbaudit.algebra.weights import Weights
from gbaudit.audit.definitions.field_equations import other_degrees
from gbaudit.audit.definitions.result import Displayed, added, named
from gbaudit.audit.theorems.costs import Costs, named_costs
from gbaudit.audit.theorems.hybrid import Hybrid, best_hybrid
from gbaudit.audit.theorems.omega import DEFAULT_OMEGA, check_omega
from gbaudit.errors import InputError

# Beyond these, the exact coefficients would take minutes and gigabytes.
_SIZE_LIMIT = 20_000
_DEGREE_SUM_LIMIT = 5_000_000


@dataclass(frozen=True, kw_only=True)
class PredictedDegree:
    """`target` is `value`, or at most that for a bound, if what it `assumes` is true.

    The Macaulay matrix of that degree has `rows` and `columns`.
    """

    target: str
    assumes: str
    value: int
    rows: int
    columns: int
    cost_bits: float


@dataclass(frozen=True, kw_only=True)
class PredictedBounds:
    """None where the degrees alone rule out a hypothesis."""

    lazard: PredictedDegree | None
    regular_prefix: PredictedDegree | None
    regular_prefix_refined: PredictedDegree | None
    generalized_semi_regular: PredictedDegree | None
    top_regularity: PredictedDegree | None
    salizzoni: PredictedDegree | None
    sugar: PredictedDegree | None
    sugar_strict: PredictedDegree | None
    semaev_tenti: PredictedDegree | None


@dataclass(frozen=True, kw_only=True)
class EstimateResult(Displayed):
    """`d_reg` is D(n) and `d_reg_hom_bound` is D(n+1); `cost_bits` is for `d_reg`.

    `field_equations` has the prediction over GF(q) for the system with x^q - x appended, and
    `costs` then rest on it. `best_attack` is the key of the least cost, `best_cost_bits`.
    Under `weights`, D(n) and D(n+1) have no agreed meaning, and are None.
    """

    system: System | None = None
    certainty: Literal["predicted"] = "predicted"
    n: int
    m: int
    degrees: str
    q: int | None
    omega: float
    d_reg: Degree | None
    d_reg_hom_bound: Degree | None
    cost_bits: float | None
    bounds: PredictedBounds
    field_equations: PredictedDegree | None
    hybrid: Hybrid | None
    best_cost_bits: float | None = added()
    best_attack: str | None = added()
    costs: Costs = added()
    weights: tuple[int, ...] | None = added(default=None)


def estimate_degrees(
    n: int,
    degrees: Sequence[int],
    *,
    q: int | None = None,
    field_equations: bool = False,
    omega: float = DEFAULT_OMEGA,
) -> EstimateResult:
    check_omega(omega)
    if field_equations and q is None:
        raise InputError("field equations need a finite field: give --field")
    if field_equations and q and q > FIELD_EQUATION_LIMIT:
        raise InputError(
            f"the field is too large for field equations: the limit is q = {FIELD_EQUATION_LIMIT}"
        )
    _check_size(n, degrees)
    shape = _Shape(n, degrees, omega)
    d_reg, d_reg_hom = semi_regular_degree(n, degrees), semi_regular_degree(n + 1, degrees)
    over_q, witness = None, d_reg_hom
    if q and field_equations:
        over_q = len(field_equation_values(n, degrees, q))
        witness = min(witness, field_equation_witness(n, degrees, q))
    costs = named_costs(
        n,
        degrees,
        omega,
        solving_degree=min(d_reg, over_q or inf),
        macaulay_degree=witness,
        solutions=prod(degrees) if len(degrees) == n and not field_equations else None,
    )
    hybrid = best_hybrid(n, degrees, q, field_equations, omega) if q else None
    best_cost_bits, best_attack = _best_attack(costs, hybrid)
    return EstimateResult(
        n=n,
        m=len(degrees),
        degrees=degrees_text(degrees),
        q=q,
        omega=omega,
        d_reg=d_reg,
        d_reg_hom_bound=d_reg_hom,
        cost_bits=None if d_reg == inf else cost_bits(n, len(degrees), int(d_reg), omega),
        bounds=shape.bounds(d_reg, d_reg_hom, over_q if over_q and q and q <= over_q else None),
        field_equations=shape.at(over_q or inf, "d_reg", f"semi-regular over GF({q})"),
        hybrid=hybrid,
        best_cost_bits=best_cost_bits,
        best_attack=best_attack,
        costs=costs,
    )


def estimate_weighted(
    degrees: Sequence[int], weights: tuple[int, ...], *, q: int | None, omega: float
) -> EstimateResult:
    """Only a regular sequence is predicted: its series is P_n, so its last degree is known."""
    check_omega(omega)
    n, is_square = len(weights), len(degrees) == len(weights)
    _check_size(n, degrees)
    # Otherwise P_n is no polynomial, and no sequence of these degrees is regular.
    may_be_regular = is_square and is_polynomial(degrees, weights)
    highest = sum(degrees) - sum(weights) + max(weights)
    top = _Shape(n, degrees, omega, weights).at(
        highest, "max_gb_deg", "regular top parts", may_be_regular
    )
    costs = named_costs(
        n,
        degrees,
        omega,
        solving_degree=top.value if top else None,
        macaulay_degree=None,
        solutions=prod(degrees) // prod(weights) if is_square else None,
        weights=weights,
    )
    best_cost_bits, best_attack = _best_attack(costs, None)
    none = dict.fromkeys(bound.name for bound in fields(PredictedBounds))
    return EstimateResult(
        n=n,
        m=len(degrees),
        degrees=degrees_text(degrees),
        q=q,
        omega=omega,
        d_reg=None,
        d_reg_hom_bound=None,
        cost_bits=None,
        bounds=PredictedBounds(**none | {"top_regularity": top}),
        field_equations=None,
        hybrid=None,
        best_cost_bits=best_cost_bits,
        best_attack=best_attack,
        costs=costs,
        weights=weights,
    )


def _check_size(n: int, degrees: Sequence[int]) -> None:
    if n > _SIZE_LIMIT or sum(degrees) > _DEGREE_SUM_LIMIT:
        raise InputError(
            f"the limit for an estimate is {_SIZE_LIMIT:,} variables,"
            f" and degrees that sum to {_DEGREE_SUM_LIMIT:,}"
        )


def _best_attack(costs: Costs, hybrid: Hybrid | None) -> tuple[float | None, str | None]:
    """No bound is below the predicted degree. The change of order is no attack on its own."""
    attacks = [(hybrid.cost_bits, "hybrid")] if hybrid else []
    attacks += [(c.cost_bits, f"costs.{name}") for name, c in named(costs) if c and c.degree]
    return min(attacks, default=(None, None))


def estimate_system(system: System, *, omega: float = DEFAULT_OMEGA) -> EstimateResult:
    """From its shape alone. Field equations, if it has them all, count as such."""
    others = other_degrees(system)
    degrees = others or system.degrees  # Field equations alone are a regular sequence.
    if 0 in degrees:
        raise InputError("an input is a constant, so there is nothing to predict", system.source)
    if system.weights:
        result = estimate_weighted(
            system.degrees, system.weights, q=system.field.order, omega=omega
        )
        return replace(result, system=system)
    result = estimate_degrees(
        len(system.variables),
        degrees,
        q=system.field.order,
        field_equations=bool(others),
        omega=omega,
    )
    return replace(result, system=system)


@dataclass(frozen=True)
class _Shape:
    n: int
    degrees: Sequence[int]
    omega: float
    weights: Weights = None

    def at(
        self, value: Degree, target: str, assumes: str, possible: bool = True
    ) -> PredictedDegree | None:
        if value == inf or not possible:
            return None
        degree = int(value)
        multipliers = {
            d: monomial_count(self.n, degree - d, self.weights)
            for d in set(self.degrees)
            if d <= degree
        }
        return PredictedDegree(
            target=target,
            assumes=assumes,
            value=degree,
            rows=sum(multipliers.get(d, 0) for d in self.degrees),
            columns=monomial_count(self.n, degree, self.weights),
            cost_bits=cost_bits(self.n, len(self.degrees), degree, self.omega, self.weights),
        )

    def bounds(self, d_reg: Degree, d_reg_hom: Degree, over_q: int | None) -> PredictedBounds:
        n, degrees, at = self.n, self.degrees, self.at
        prefix = prefix_bounds(n, degrees)
        over, low = len(degrees) > n, max(degrees) <= d_reg
        hom, semi_regular = "max_gb_deg_hom", "cryptographic semi-regular"
        return PredictedBounds(
            lazard=at(lazard_bound(n, degrees), hom, "d_reg is finite", len(degrees) >= n),
            regular_prefix=at(prefix.plain, hom, "regular prefix", over),
            regular_prefix_refined=at(
                prefix.refined, hom, "the first n+1 are semi-regular", over and prefix.short_tail
            ),
            generalized_semi_regular=at(
                d_reg_hom, hom, "cryptographic and generalized semi-regular", over
            ),
            top_regularity=at(d_reg, "max_gb_deg", semi_regular),
            salizzoni=at(d_reg + 1, "sd_mut", semi_regular, low),
            sugar=at(2 * d_reg - 1, "solving_degree", semi_regular, low),
            sugar_strict=at(
                2 * d_reg - 2, "strict_solving_degree", semi_regular, low and d_reg > 1
            ),
            semaev_tenti=at(
                2 * (over_q or inf) - 1,
                "two_phase_solving_degree",
                "field equations, semi-regular over GF(q)",
                max(degrees) <= (over_q or 0),
            ),
        )
