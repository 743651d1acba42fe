"""The published bounds: each with its hypotheses, its value and the degree that it bounds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf

from gbaudit.algebra.hilbert.prediction import (
    cost_bits,
    lazard_bound,
    prefix_bounds,
    semi_regular_degree,
)
from gbaudit.audit.definitions.invariants import Measured
from gbaudit.audit.definitions.properties import (
    PrefixFindings,
    Properties,
    is_cryptographic_semi_regular,
)
from gbaudit.audit.definitions.ranges import Range, Truth, all_of
from gbaudit.audit.theorems.bezout import best_split, bezout_bound
from gbaudit.audit.theorems.costs import change_of_order_bits

_UNDECIDED = "not established: "


@dataclass(frozen=True, kw_only=True)
class Bound:
    """`target` is at most `value`, if the bound applies.

    `reason` gives the hypotheses that hold, or else the first that fails or is not established.
    `cost_bits` is log2 of m * C(n + value, n)^omega; for a bound on the solutions, of the change
    of order.
    """

    applies: bool | None
    reason: str
    value: int | None
    target: str
    measured: int | None
    slack: int | None
    holds: bool | None
    cost_bits: float | None

    @property
    def open_hypothesis(self) -> str | None:
        return self.reason.removeprefix(_UNDECIDED) if self.applies is None else None


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """docs/bounds.md states them."""

    lazard: Bound
    regular_prefix: Bound
    regular_prefix_refined: Bound
    saturation: Bound
    hilbert_regularity: Bound
    generalized_semi_regular: Bound
    top_regularity: Bound
    salizzoni: Bound
    sugar: Bound
    sugar_strict: Bound
    semaev_tenti: Bound


@dataclass(frozen=True, kw_only=True)
class SolutionBounds:
    """`split` has the blocks of variables that give the multihomogeneous bound."""

    bezout: Bound
    multihomogeneous: Bound
    split: tuple[tuple[str, ...], ...] | None

    def named(self) -> list[tuple[str, Bound]]:
        return [("bezout", self.bezout), ("multihomogeneous", self.multihomogeneous)]


@dataclass(frozen=True)
class Hypothesis:
    truth: Truth
    statement: str
    failure: str


class Theorems:
    """Applies the bounds to one measured system."""

    def __init__(self, measured: Measured, omega: float) -> None:
        self._measured = measured
        self._omega = omega
        degrees, d_reg = measured.degrees, measured.d_reg
        self._unweighted = [Hypothesis(False, "", "stated for weights 1")] * bool(measured.weights)
        self._artinian = Hypothesis(d_reg.is_finite(), "d_reg is finite", "d_reg is infinite")
        self._low_degrees = Hypothesis(
            d_reg.at_least(max(degrees)), "degrees ≤ d_reg", "an input has a degree above d_reg"
        )
        self._semi_regular = Hypothesis(
            is_cryptographic_semi_regular(measured),
            "cryptographic semi-regular",
            "not cryptographic semi-regular",
        )

    def all_bounds(
        self,
        properties: Properties,
        prefixes: PrefixFindings,
        has_field_equations: bool,
        traced: tuple[Range, Range],
    ) -> Bounds:
        """`traced` has the sugar run's solving degree, and the strict one when inter-reduced."""
        measured = self._measured
        n, degrees, d_reg = measured.n, measured.degrees, measured.d_reg
        artinian, low_degrees = self._artinian, self._low_degrees
        overdetermined = Hypothesis(len(degrees) > n, "m > n", "not overdetermined")
        regular = Hypothesis(
            properties.regular_prefix, "regular prefix", "the first n top parts are not regular"
        )
        generalized = Hypothesis(
            properties.generalized_semi_regular,
            "generalized semi-regular",
            "not generalized semi-regular",
        )
        field_equations = Hypothesis(has_field_equations, "field equations", "no field equations")

        prefix = prefix_bounds(n, degrees)
        half = prefix.half
        short_tail = Hypothesis(
            prefix.short_tail, f"later degrees ≤ {half}", f"a later degree is above {half}"
        )
        early_vanishing = Hypothesis(
            prefixes.early_vanishing,
            f"the first n+1 have d_reg ≤ {half}",
            f"the first n+1 top parts have d_reg > {half}",
        )
        regularity = d_reg.maximum(measured.d_reg_hom)
        exact = Range.exactly

        def on_hom(value: Range, *hypotheses: Hypothesis, equal: bool = False) -> Bound:
            return self._bound("max_gb_deg_hom", measured.max_gb_deg_hom, value, hypotheses, equal)

        return Bounds(
            lazard=on_hom(exact(lazard_bound(n, degrees)), artinian),
            regular_prefix=on_hom(exact(prefix.plain), overdetermined, regular),
            regular_prefix_refined=on_hom(
                exact(prefix.refined), overdetermined, regular, short_tail, early_vanishing
            ),
            saturation=on_hom(d_reg + measured.saturation_exponent - 1, artinian),
            hilbert_regularity=on_hom(regularity, artinian, equal=bool(properties.weakly_revlex)),
            generalized_semi_regular=on_hom(
                exact(inf if measured.weights else semi_regular_degree(n + 1, degrees)),
                overdetermined,
                self._semi_regular,
                generalized,
            ),
            top_regularity=self._graded_bound(
                "max_gb_deg",
                measured.max_gb_deg,
                d_reg + max(measured.weights or [1]) - 1,
                [artinian],
            ),
            salizzoni=self._bound("sd_mut", measured.sd_mut, d_reg + 1, [artinian, low_degrees]),
            sugar=self.sugar(traced[0]),
            sugar_strict=self.sugar_strict(traced[1]),
            semaev_tenti=self._bound(
                "two_phase_solving_degree",
                Range(0),
                d_reg * 2 - 1,
                [field_equations, artinian, low_degrees],
            ),
        )

    def solution_bounds(self, search: bool) -> SolutionBounds:
        """Without `search`, the multihomogeneous bound has no value."""
        system, n, solutions = self._measured.system, self._measured.n, self._measured.solutions
        m = len(system.polynomials)
        enough = Hypothesis(m >= n, "m ≥ n", "fewer equations than variables")
        square = Hypothesis(m == n, "m = n", "m ≠ n")
        finite = Hypothesis(
            solutions.is_finite(), "finitely many solutions", "infinitely many solutions"
        )

        def bound(value: Range, *shape: Hypothesis) -> Bound:
            def cost(count: int) -> float | None:
                return change_of_order_bits(n, count, self._omega)

            return _applied("solutions", solutions, value, [*shape, finite], cost)

        least, split = Range(0), None
        if search and m == n and not system.weights and finite.truth is not False:
            value, split = best_split(system, int(solutions.low))
            least = Range.exactly(value)
        return SolutionBounds(
            bezout=bound(Range.exactly(bezout_bound(system)), enough),
            multihomogeneous=bound(least, *self._unweighted, square),
            split=split,
        )

    def sugar(self, solving_degree: Range, *further: Hypothesis) -> Bound:
        hypotheses = [self._artinian, self._semi_regular, self._low_degrees, *further]
        value = self._measured.d_reg * 2 - 1
        return self._bound("solving_degree", solving_degree, value, hypotheses)

    def sugar_strict(self, strict_solving_degree: Range, *further: Hypothesis) -> Bound:
        d_reg = self._measured.d_reg
        # The paper lacks this one: x1 + x2 and 4*x1 + 3*x2 have an S-polynomial of degree 1.
        nonlinear = Hypothesis(d_reg.at_least(2), "d_reg ≥ 2", "d_reg is below 2")
        hypotheses = [self._artinian, self._semi_regular, self._low_degrees, nonlinear, *further]
        return self._bound(
            "strict_solving_degree", strict_solving_degree, d_reg * 2 - 2, hypotheses
        )

    def _bound(
        self,
        target: str,
        measured: Range,
        value: Range,
        hypotheses: Sequence[Hypothesis],
        equal: bool = False,
    ) -> Bound:
        return self._graded_bound(target, measured, value, [*self._unweighted, *hypotheses], equal)

    def _graded_bound(
        self,
        target: str,
        measured: Range,
        value: Range,
        hypotheses: Sequence[Hypothesis],
        equal: bool = False,
    ) -> Bound:
        """One that holds under any weights."""
        n, degrees = self._measured.n, self._measured.degrees
        if 0 in degrees:
            hypotheses = [Hypothesis(False, "no constant input", "an input is a constant")]

        def cost(degree: int) -> float:
            return cost_bits(n, len(degrees), degree, self._omega, self._measured.weights)

        return _applied(target, measured, value, hypotheses, cost, equal)


def _applied(
    target: str,
    measured: Range,
    value: Range,
    hypotheses: Sequence[Hypothesis],
    cost: Callable[[int], float | None],
    equal: bool = False,
) -> Bound:
    applies = all_of(h.truth for h in hypotheses)
    deciding = [h for h in hypotheses if h.truth is applies]
    if applies:
        reason = ", ".join(h.statement for h in hypotheses)
    elif applies is None:
        reason = _UNDECIDED + deciding[0].statement
    else:
        reason = deciding[0].failure
    bound = _integer(value) if applies is not False else None
    found = _integer(measured)
    holds = measured.equals(value) if equal else measured.at_most(value)
    return Bound(
        applies=applies,
        reason=reason,
        value=bound,
        target=target,
        measured=found,
        slack=bound - found if applies and bound is not None and found is not None else None,
        holds=holds if applies else None,
        cost_bits=None if bound is None else cost(bound),
    )


def _integer(known: Range) -> int | None:
    return None if known.value in (None, inf) else int(known.low)
