"""How long do the runs on F^top, F^h and F stay in step, and what breaks it?"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import Literal

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.invariants import Measured, d_reg_so_far
from gbaudit.audit.definitions.properties import is_cryptographic_semi_regular
from gbaudit.audit.definitions.ranges import Range
from gbaudit.audit.definitions.result import Result, open_ends
from gbaudit.audit.runs.lift import check_lift
from gbaudit.audit.runs.lockstep import Lockstep, Mismatch, Outcome
from gbaudit.engine.budget import Budget, Stopped, StopReason
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals, Truncated
from gbaudit.errors import InputError


@dataclass(frozen=True, kw_only=True)
class SyncCounts:
    """One run's part in a step: `pairs` up to the first fall, and the basis after them."""

    pairs: int
    new_elements: int
    basis_size: int


@dataclass(frozen=True, kw_only=True)
class SyncStep:
    step_degree: int
    top: SyncCounts
    hom: SyncCounts
    affine: SyncCounts
    at: SyncCounts | None
    in_step: bool


@dataclass(frozen=True, kw_only=True)
class Divergence:
    """The remainders of the pair that gives the first fall, and h outside I with y*h in I."""

    pair: tuple[int, int]
    step_degree: int
    top: str
    hom: str
    affine: str
    at: str | None
    witness: str


@dataclass(frozen=True, kw_only=True)
class Lift:
    degree: int
    verified: bool | None
    pairs: int | None


@dataclass(frozen=True, kw_only=True)
class SyncResult(Result):
    """`guaranteed_by` says what kept the runs in step below the threshold min(d_reg, d_inj)."""

    verified: bool | None
    mismatch: str | None
    first_fall: Degree | None
    d_inj: Degree | None
    d_reg: Degree | None
    pairs_matched: int | None
    guaranteed_by: Literal["cryptographic_semi_regular", "injectivity"] | None
    at: str | None
    steps: tuple[SyncStep, ...]
    divergence: Divergence | None
    lift: Lift | None

    @property
    def failed_checks(self) -> tuple[str, ...]:
        return (self.mismatch,) if self.mismatch else ()


def audit_sync(
    system: System, budget: Budget, *, at: Element | None = None, seed: int | None = None
) -> SyncResult:
    values: dict[str, Element] = {"F^top": 0, "F": 1}
    if at is not None:
        values["F^h at y = A"] = at = _as_element(at, system.field)
    comparison = _Comparison(system, budget)
    ideals = LeadingIdeals(system, budget)
    stopped: StopReason | None = None
    mismatch = lift = None
    try:
        with budget.guard():
            comparison.run(Lockstep(system, budget, values, seed))
            ideals.require_through(inf)
            comparison.confirm(ideals.hom)
            if (threshold := _threshold(system, ideals)) < inf:
                lift = Lift(degree=int(threshold), verified=None, pairs=None)
                pairs = check_lift(system, lift.degree, budget)
                lift = Lift(degree=lift.degree, verified=True, pairs=pairs)
    except Mismatch as failure:
        mismatch = str(failure)
        lift = lift and Lift(degree=lift.degree, verified=False, pairs=None)
    except Stopped as stop:
        stopped = stop.reason

    ideals.reach(Goal.FALL, Goal.TOP)
    leads = ideals.snapshot(top_only=True)
    measured = Measured(system, leads)
    semi_regular = is_cryptographic_semi_regular(measured)
    ranges = {**comparison.ranges(), "d_inj": measured.d_inj, "d_reg": measured.d_reg}
    return SyncResult(
        system=system,
        seed=seed,
        stopped=stopped or (leads.stopped if measured.d_reg.value is None else None),
        verified=False if mismatch else None if stopped else True,
        mismatch=mismatch,
        guaranteed_by=_GUARANTEES[semi_regular],
        at=None if at is None else system.field.text(at),
        steps=tuple(comparison.steps),
        divergence=comparison.divergence,
        lift=lift,
        **{key: known.value for key, known in ranges.items()},  # type: ignore[arg-type]
        **open_ends(ranges),
    )


_GUARANTEES: dict[bool | None, Literal["cryptographic_semi_regular", "injectivity"] | None] = {
    True: "cryptographic_semi_regular",
    False: "injectivity",
    None: None,
}


def _as_element(value: Element, field: Field) -> Element:
    if not isinstance(value, int | Fraction):
        raise InputError(f"y takes an int or a Fraction, not {value!r}")
    if isinstance(field, ExtensionField) and isinstance(value, int) and 0 <= value < field.order:
        return value
    try:
        return field.from_rational(value)
    except ZeroDivisionError:
        raise InputError(f"y = {value} has no meaning in {field}") from None


def _threshold(system: System, ideals: LeadingIdeals) -> Degree:
    """min(D, d_inj). F^h is done through d_inj, so a D below that is known."""
    return min(d_reg_so_far(system, ideals), ideals.d_inj)


class _Comparison:
    """Follows the runs up to the first fall, and keeps what it saw if it is stopped."""

    def __init__(self, system: System, budget: Budget) -> None:
        self.steps: list[SyncStep] = []
        self.divergence: Divergence | None = None
        self._system, self._budget = system, budget
        self._pairs = self._degree = 0
        self._ended = False
        self._witness: Polynomial | None = None

    def ranges(self) -> dict[str, Range]:
        if not self._ended:
            return {"first_fall": Range(self._degree), "pairs_matched": Range(self._pairs)}
        fall = self.divergence.step_degree if self.divergence else inf
        return {"first_fall": Range.exactly(fall), "pairs_matched": Range.exactly(self._pairs)}

    def run(self, lockstep: Lockstep) -> None:
        lockstep.compare_bases()
        while not self.divergence and (degree := lockstep.hom.next_degree()) is not None:
            self._degree = degree
            self._budget.check_degree(degree)
            self._step(lockstep, degree)
        if not self.divergence:
            lockstep.compare_ends()
        self._ended = True

    def confirm(self, known: Truncated) -> None:
        """Against the other engine: y is injective while HF(d) - HF(d - 1) is that of F^top."""
        through = known.ideal.max_degree
        hom, top = (ideal.series_through(through) for ideal in (known.ideal, known.ideal.at_zero))
        d_inj = hom.first_difference(top.with_free_variable())
        d_inj = d_inj if d_inj <= through else inf
        if self.ranges()["first_fall"].value != d_inj:
            raise Mismatch(f"the first fall is not at d_inj = {d_inj}")
        if self._witness and known.ideal.contains_all([self._witness.leading_monomial]):
            raise Mismatch("the witness has its leading monomial in in(I)")

    def _step(self, lockstep: Lockstep, degree: int) -> None:
        runs = [lockstep.hom, *lockstep.runs.values()]
        sizes, pairs = [len(run.leads) for run in runs], 0
        while lockstep.hom.next_degree() == degree:
            hom, others = lockstep.compare_next_pair()
            pairs += 1
            if hom.remainder and hom.remainder.leading_monomial[-1]:
                self._diverge(lockstep, hom, others)
                break
            lockstep.insert(hom, others)
            self._pairs += 1
        else:
            lockstep.compare_bases()
        hom_counts, top, affine, *at = (
            SyncCounts(pairs=pairs, new_elements=len(run.leads) - size, basis_size=len(run.leads))
            for run, size in zip(runs, sizes, strict=True)
        )
        self.steps.append(
            SyncStep(
                step_degree=degree,
                top=top,
                hom=hom_counts,
                affine=affine,
                at=at[0] if at else None,
                in_step=not self.divergence,
            )
        )

    def _diverge(self, lockstep: Lockstep, hom: Outcome, others: dict[str, Outcome]) -> None:
        lockstep.compare_bases()
        lockstep.hom.insert(hom.reduction)
        for name, run in lockstep.runs.items():
            run.insert(others[name].reduction)
        top, affine, *at = (self._system.text(other.remainder) for other in others.values())
        self._witness = others["F"].remainder.homogenized(hom.pair.step_degree - 1)
        self.divergence = Divergence(
            pair=(hom.pair.first + 1, hom.pair.second + 1),
            step_degree=hom.pair.step_degree,
            top=top,
            hom=lockstep.hom.system.text(hom.remainder),
            affine=affine,
            at=at[0] if at else None,
            witness=lockstep.hom.system.text(self._witness),
        )
