"""What is predicted for n variables and these degrees, at sizes that nobody can compute?"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from math import inf, prod
from typing import Any, Literal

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
from gbaudit.audit.definitions.ranges import Range
from gbaudit.audit.definitions.result import Displayed, FrozenMap, added, named, open_ends
from gbaudit.audit.theorems.costs import Costs, named_costs
from gbaudit.audit.theorems.estimators import Estimators, Quadrics, check_estimable, priced
from gbaudit.audit.theorems.hybrid import (
    Hybrid,
    WiedemannHybrid,
    best_hybrid,
    best_wiedemann_hybrid,
)
from gbaudit.audit.theorems.omega import check_omega
from gbaudit.engine.budget import Budget, Progress, Stopped, StopReason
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

    `left_out` has the keys of the `estimators` that apply and were not priced. If a limit `stopped`
    the work, the least cost is not established, and `at_most` has the least so far.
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
    hybrid_wiedemann: WiedemannHybrid | None = added(release=3, default=None)
    estimators: Estimators | None = added(release=3, default=None)
    left_out: tuple[str, ...] = added(release=3, default=())
    stopped: StopReason | None = added(release=3, default=None)
    at_least: Mapping[str, float] = added(release=3, default=FrozenMap())
    at_most: Mapping[str, float] = added(release=3, default=FrozenMap())


@dataclass(frozen=True)
class Shape:
    """All that a prediction reads. The `degrees` leave out the field equations."""

    n: int
    degrees: Sequence[int]
    q: int | None
    field_equations: bool = False
    weights: Weights = None
    system: System | None = None

    def __post_init__(self) -> None:
        if self.field_equations and self.q is None:
            raise InputError("field equations need a finite field: give --field")
        if self.field_equations and self.q and self.q > FIELD_EQUATION_LIMIT:
            limit = f"the limit is q = {FIELD_EQUATION_LIMIT}"
            raise InputError(f"the field is too large for field equations: {limit}")
        if self.n > _SIZE_LIMIT or sum(self.degrees) > _DEGREE_SUM_LIMIT:
            raise InputError(
                f"the limit for an estimate is {_SIZE_LIMIT:,} variables,"
                f" and degrees that sum to {_DEGREE_SUM_LIMIT:,}"
            )

    @classmethod
    def of(cls, system: System) -> "Shape":
        """Field equations count as such if it has them all, and others too, and no weights."""
        if 0 in system.degrees:
            cause = "an input is a constant, so there is nothing to predict"
            raise InputError(cause, system.source)
        others = None if system.weights else other_degrees(system)
        n, q = len(system.variables), system.field.order
        return cls(n, others or system.degrees, q, bool(others), system.weights, system)


def audit_estimate(shape: Shape, budget: Budget, *, omega: float, all: bool) -> EstimateResult:
    """With `all`, cryptographic-estimators prices the attacks that are otherwise left out."""
    check_omega(omega)
    quadrics = None if shape.weights else Quadrics.of(shape.n, shape.degrees, shape.q)
    if all:
        check_estimable(quadrics)
    result = _unpredicted(shape, omega, quadrics.attacks if quadrics else ())
    stopped: StopReason | None = None
    try:
        with budget.guard():
            budget.check()
            result = (_under_weights if shape.weights else _semi_regular)(shape, result)
            if all and quadrics:
                budget.check(Progress("cryptographic-estimators"))
                for key, attack in budget.apart(priced(quadrics, omega)):
                    estimators = replace(result.estimators or Estimators(), **{key: attack})
                    left_out = tuple(other for other in result.left_out if other != key)
                    result = replace(result, estimators=estimators, left_out=left_out)
    except Stopped as stop:
        stopped = stop.reason
    bits, best_attack = min(_attacks(result), default=(None, None))
    if not stopped:
        return replace(result, best_cost_bits=bits, best_attack=best_attack)
    ends = open_ends({"best_cost_bits": Range(0, inf if bits is None else bits)})
    return replace(result, best_attack=best_attack, stopped=stopped, **ends)


def _unpredicted(shape: Shape, omega: float, left_out: tuple[str, ...]) -> EstimateResult:
    return EstimateResult(
        system=shape.system,
        n=shape.n,
        m=len(shape.degrees),
        degrees=degrees_text(shape.degrees),
        q=shape.q,
        omega=omega,
        d_reg=None,
        d_reg_hom_bound=None,
        cost_bits=None,
        bounds=PredictedBounds(**dict.fromkeys(bound.name for bound in fields(PredictedBounds))),
        field_equations=None,
        hybrid=None,
        best_cost_bits=None,
        best_attack=None,
        costs=Costs(paper=None, dense=None, wiedemann=None, change_of_order=None),
        weights=shape.weights,
        left_out=left_out,
    )


def _semi_regular(shape: Shape, result: EstimateResult) -> EstimateResult:
    n, degrees, q, omega = shape.n, shape.degrees, shape.q, result.omega
    matrices = _Matrices(n, degrees, omega)
    d_reg, d_reg_hom = semi_regular_degree(n, degrees), semi_regular_degree(n + 1, degrees)
    over_q, witness = None, d_reg_hom
    if q and shape.field_equations:
        over_q = len(field_equation_values(n, degrees, q))
        witness = min(witness, field_equation_witness(n, degrees, q))
    return replace(
        result,
        d_reg=d_reg,
        d_reg_hom_bound=d_reg_hom,
        cost_bits=None if d_reg == inf else cost_bits(n, len(degrees), int(d_reg), omega),
        bounds=matrices.bounds(d_reg, d_reg_hom, over_q if over_q and q and q <= over_q else None),
        field_equations=matrices.at(over_q or inf, "d_reg", f"semi-regular over GF({q})"),
        hybrid=best_hybrid(n, degrees, q, shape.field_equations, omega) if q else None,
        hybrid_wiedemann=best_wiedemann_hybrid(n, degrees, q) if q else None,
        costs=named_costs(
            n,
            degrees,
            omega,
            solving_degree=min(d_reg, over_q or inf),
            macaulay_degree=witness,
            solutions=prod(degrees) if len(degrees) == n and not shape.field_equations else None,
        ),
    )


def _under_weights(shape: Shape, result: EstimateResult) -> EstimateResult:
    """Only a regular sequence is predicted: its series is P_n, so its last degree is known."""
    n, degrees, weights = shape.n, shape.degrees, shape.weights or ()
    is_square = len(degrees) == n
    # Otherwise P_n is no polynomial, and no sequence of these degrees is regular.
    may_be_regular = is_square and is_polynomial(degrees, weights)
    highest = sum(degrees) - sum(weights) + max(weights)
    top = _Matrices(n, degrees, result.omega, weights).at(
        highest, "max_gb_deg", "regular top parts", may_be_regular
    )
    costs = named_costs(
        n,
        degrees,
        result.omega,
        solving_degree=top.value if top else None,
        macaulay_degree=None,
        solutions=prod(degrees) // prod(weights) if is_square else None,
        weights=weights,
    )
    return replace(result, bounds=replace(result.bounds, top_regularity=top), costs=costs)


def _attacks(result: EstimateResult) -> list[tuple[float, str]]:
    """No bound is below the predicted degree. The change of order is no attack on its own."""
    found: list[tuple[str, Any]] = [
        (f"costs.{name}", cost) for name, cost in named(result.costs) if cost and cost.degree
    ]
    found += [("hybrid", result.hybrid), ("hybrid_wiedemann", result.hybrid_wiedemann)]
    found += [(f"estimators.{key}", a) for key, a in named(result.estimators or Estimators())]
    return [(attack.cost_bits, key) for key, attack in found if attack]


@dataclass(frozen=True)
class _Matrices:
    """The Macaulay matrices of a shape."""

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
