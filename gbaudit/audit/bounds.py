"""What are a system's degrees, which bounds apply to it, and how tight are they?"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf

from gbaudit.algebra._sums import monomial_text
from gbaudit.algebra.hilbert.prediction import lazard_bound, semi_regular_degree
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.structure.pure_powers import FreeBasis, free_basis
from gbaudit.algebra.system import System
from gbaudit.audit.attacks.counts import EquationCounts, count_basis, count_equations
from gbaudit.audit.attacks.prices import AttackName, Attacks, price_attacks
from gbaudit.audit.definitions.field_equations import (
    FieldEquationPrediction,
    compare_with_prediction,
)
from gbaudit.audit.definitions.invariants import Invariants, Measured
from gbaudit.audit.definitions.needs import PRICES, Plan, Work, plan_for
from gbaudit.audit.definitions.properties import NO_MEANING_UNDER_WEIGHTS, Properties, properties_of
from gbaudit.audit.definitions.ranges import Range
from gbaudit.audit.definitions.result import FrozenMap, Result, added, named, open_ends
from gbaudit.audit.runs.schedule import Findings, Schedule
from gbaudit.audit.search.race import Search, Trial, search_variants
from gbaudit.audit.theorems.assumptions import Assumed, Prediction, TextbookCosts
from gbaudit.audit.theorems.costs import Costs
from gbaudit.audit.theorems.omega import DEFAULT_OMEGA, attack_omega, check_omega
from gbaudit.audit.theorems.published import Bounds, SolutionBounds, Theorems
from gbaudit.audit.theorems.relations import Relation, relations_of
from gbaudit.engine.budget import Budget, Progress, Stopped, StopReason
from gbaudit.engine.certainty import DEFAULT_RIGOR, Evidence, Rigor
from gbaudit.engine.options import Options
from gbaudit.engine.rationals.measuring import measure

_ONLY_UNWEIGHTED = (
    *("semi_regular", "generalized_semi_regular", "weakly_revlex"),
    *("regularity", "predicted", "assumed", "field_equations"),
)


@dataclass(frozen=True, kw_only=True)
class TriangularForm:
    """The `free` variables, the `degrees` of the steps that fix the others, and how many
    equations are left over as `constraints`.
    """

    free: tuple[str, ...]
    degrees: tuple[int, ...]
    constraints: int


@dataclass(frozen=True, kw_only=True)
class BoundsResult(Result):
    """`best_bound` names the least bound that applies to `sd_mut`; `cost_bits` is for `sd_mut`.

    `best_cost_bits` is the cost of `best_attack`, the cheapest of the `attacks`, which are priced
    with `attack_omega`. `work_bits` is log2 of the multiplications that the run on F did. `only`
    has the keys that were asked for, if not all were. Under `basis_weights` the system is a basis,
    with the leading monomials `basis_leads`. `undefined` says why some keys are None under the
    system's own weights.

    `search` has the variants that were tried, and `search_best` the one that took the least work.
    On the command line, `search_command` repeats that one.
    """

    invariants: Invariants
    properties: Properties
    bounds: Bounds
    relations: tuple[Relation, ...]
    best_bound: str | None
    semi_regular_through: Degree
    predicted: Prediction
    field_equations: FieldEquationPrediction | None
    omega: float
    cost_bits: float | None
    basis_size: int | None = added()
    solution_bounds: SolutionBounds = added()
    costs: Costs = added()
    best_cost_bits: float | None = added()
    assumed: Assumed = added()
    basis_weights: tuple[int, ...] | None = added()
    basis_leads: tuple[str, ...] | None = added()
    only: tuple[str, ...] | None = added()
    undefined: Mapping[str, str] = added()
    work_bits: float | None = added(release=3)
    triangular: TriangularForm | None = added(release=3)
    attacks: Attacks = added(release=3)
    best_attack: AttackName | None = added(release=3)
    attack_omega: float = added(release=3)
    search: tuple[Trial, ...] | None = added(release=3)
    search_best: Trial | None = added(release=3)
    search_command: str | None = added(release=3, default=None)

    @property
    def failed_checks(self) -> tuple[str, ...]:
        bounds = [*named(self.bounds), *self.solution_bounds.named()]
        failed = [f"the bound {name}" for name, bound in bounds if bound.holds is False]
        failed += [relation.statement for relation in self.relations if relation.holds is False]
        regularity = self.invariants.regularity
        if regularity is not None and (self.invariants.max_gb_deg_hom or 0) > regularity:
            failed.append("max_gb_deg_hom <= regularity")
        return tuple(failed)


@dataclass(frozen=True)
class Interim:
    """The news of what is known so far, with the work that starts now: None before any run.

    `allow` leaves the audit so many more seconds.
    """

    running: Work | None
    result: Callable[[], BoundsResult]
    allow: Callable[[float], None]


def audit_bounds(
    system: System,
    budget: Budget,
    rigor: Rigor = DEFAULT_RIGOR,
    *,
    only: Sequence[str] | None = None,
    first: Sequence[str] = (),
    thorough: bool = False,
    traced: bool = False,
    search: bool = False,
    omega: float = DEFAULT_OMEGA,
) -> BoundsResult:
    check_omega(omega)
    extra = [Work.PREFIXES] * thorough + [Work.TRACES] * traced
    audit = _prepared(system, omega, None if only is None else (*only, *first), budget)
    outset = Interim(None, partial(_without_runs, audit, budget), budget.allow)
    budget.report(Progress("bounds", news=outset))
    if search:
        rigor = replace(rigor, seed=rigor.drawn_seed())  # One seed repeats every run.
        found = search_variants(system, budget, rigor)
        audit = replace(audit, search=found, stopped=audit.stopped or found.stopped)
        if found.trials[0].stopped:  # The given order is dear, so it runs only for what needs it.
            audit = replace(audit, only=audit.only or ("search",))
            only, first = (_unanswered(keys or ()) for keys in (only, first))
    plan = plan_for(
        only,
        first,
        extra,
        limited=bool(budget.limits.timeout or budget.limits.max_memory),
        weighted=bool(system.weights),
        free_basis=bool(audit.free),
        wiedemann=attack_omega(omega) > 2,
    )

    def find(image: System, options: Options) -> Findings:
        primes = (image.field.characteristic,) if image.field != system.field else ()
        evidence = Evidence("probable", primes) if primes or rigor.probable else Evidence()

        def announce(work: Work, found: Callable[[], Findings]) -> None:
            news = Interim(work, lambda: _result(audit, found(), evidence, ()), budget.allow)
            budget.report(Progress("bounds", news=news))

        return Schedule(image, budget, options, plan).complete(announce)

    # What needs no run is the same modulo every prime.
    if not set(plan.order) - {Work.SPLITS}:
        rigor = Rigor(exact=True)
    findings, evidence = measure(system, find, budget, rigor)
    if audit.search and evidence.certainty == "exact":
        evidence = audit.search.evidence
    return _result(audit, findings, evidence, plan.order)


@dataclass(frozen=True)
class _Audit:
    """What is settled before any run. `stopped` is a limit that cut this short."""

    system: System
    omega: float
    only: tuple[str, ...] | None
    triangular: TriangularForm | None = None
    counts: EquationCounts | None = None
    free: FreeBasis | None = None
    stopped: StopReason | None = None
    search: Search | None = None


def _unanswered(keys: Sequence[str]) -> list[str]:
    """Those that no other variant answers."""
    answered = {*PRICES, "solutions", "dimension"}
    return [key for key in keys if not answered.intersection(key.split("."))]


def _prepared(system: System, omega: float, only: tuple[str, ...] | None, budget: Budget) -> _Audit:
    audit = _Audit(system, omega, only)
    try:
        with budget.guard():
            found, counts = count_equations(system, budget.check)
            form = TriangularForm(
                free=tuple(system.variables[v] for v in found.free),
                degrees=tuple(step.degree for step in found.steps),
                constraints=len(found.constraints),
            )
            audit = replace(audit, triangular=form if found.steps else None, counts=counts)
            return replace(audit, free=free_basis(system, budget.check))
    except Stopped as stop:
        return replace(audit, stopped=stop.reason)


def _without_runs(audit: _Audit, budget: Budget) -> BoundsResult:
    found = Schedule(audit.system, budget, Options(), Plan((), frozenset())).findings()
    return _result(audit, found, Evidence(), ())


def _result(
    audit: _Audit, found: Findings, evidence: Evidence, planned: Sequence[Work]
) -> BoundsResult:
    """Beyond what is `planned`, only what comes free."""
    system, omega, free = audit.system, audit.omega, audit.free
    measured = Measured(system, found.leads, free)
    if audit.search and (variant := audit.search.measured):  # These are the same in every order.
        measured.solutions, measured.dimension = variant.solutions, variant.dimension
    is_basis = None if audit.stopped else bool(free)
    properties = properties_of(measured, found.prefixes, is_basis, Work.HOM in planned)
    field_equations = compare_with_prediction(system, found.leads.top)
    theorems = Theorems(measured, omega)
    bounds = theorems.all_bounds(
        properties, found.prefixes, field_equations is not None, found.traced
    )
    prices = TextbookCosts(measured, omega)
    d_reg, d_reg_hom = (
        None if system.weights else semi_regular_degree(measured.n + k, system.degrees)
        for k in (0, 1)
    )
    leads = tuple(monomial_text(m, system.variables) for m in (free.leads if free else ()))
    attacks, best = _attacks(audit, measured, Work.COUNT in planned and not found.stopped)
    ranges = {
        "basis_size": measured.basis_size,
        "cost_bits": prices.of_sd_mut(),
        "best_cost_bits": best,
    }
    so_far = {"semi_regular_through": measured.departure - 1}
    so_far |= {"work_bits": measured.work_bits} if found.stopped else {}
    return BoundsResult(
        system=system,
        stopped=audit.stopped or found.stopped,
        invariants=measured.invariants(),
        properties=properties,
        bounds=bounds,
        relations=relations_of(measured, properties, bounds),
        best_bound=_best_bound(bounds),
        semi_regular_through=measured.departure.low - 1,
        predicted=Prediction(
            d_reg=d_reg,
            d_reg_hom_bound=d_reg_hom,
            d_reg_cost_bits=prices.of_degree(d_reg),
            d_reg_hom_bound_cost_bits=prices.of_degree(d_reg_hom),
        ),
        field_equations=field_equations,
        omega=float(omega),
        solution_bounds=theorems.solution_bounds(search=Work.SPLITS in planned),
        costs=prices.named(),
        assumed=Assumed(
            semi_regular=prices.claim(field_equations.d_reg if field_equations else d_reg),
            macaulay=prices.claim(lazard_bound(measured.n, system.degrees)),
        ),
        basis_weights=free.weights if free else None,
        basis_leads=leads or None,
        only=audit.only,
        work_bits=measured.work_bits.value,
        triangular=audit.triangular,
        attacks=attacks,
        search=audit.search.trials if audit.search else None,
        search_best=audit.search.best if audit.search else None,
        attack_omega=attack_omega(omega),
        best_attack=attacks.cheapest[0] if attacks.cheapest and best.value is not None else None,
        undefined=FrozenMap(
            (key, NO_MEANING_UNDER_WEIGHTS) for key in _ONLY_UNWEIGHTED if system.weights
        ),
        **{key: known.value for key, known in ranges.items()},  # type: ignore[arg-type]
        **vars(evidence),
        **open_ends({**measured.ranges(), **so_far, **ranges}),
    )


def _attacks(audit: _Audit, measured: Measured, is_final: bool) -> tuple[Attacks, Range]:
    """With the least cost, which is only bounded while more work may find a cheaper attack.

    `is_final` says that no more multiplications will be counted.
    """
    if audit.counts is None:
        return Attacks(), Range(0)
    basis, omega = count_basis(measured), attack_omega(audit.omega)
    attacks = price_attacks(audit.counts, basis, omega, measured.weights)
    if audit.search and (variant := audit.search.measured):
        others = price_attacks(audit.counts, count_basis(variant), omega, variant.weights)
        attacks = attacks.or_cheaper(others)
    _, least = attacks.cheapest or (None, inf)
    if audit.stopped:
        return attacks, Range(0, least)
    if audit.search and audit.search.trials[0].stopped:
        return attacks, Range.exactly(least)
    if basis is None or not (basis.is_basis or basis.multiplications is not None or is_final):
        return attacks, Range(0, least)
    if basis.is_basis or basis.sd_mac is not None:
        return attacks, Range.exactly(least)
    hoped = replace(basis, sd_mac=int(measured.sd_mac.low))
    lowest = price_attacks(audit.counts, hoped, omega, measured.weights).cheapest
    return attacks, Range(min(lowest[1], least) if lowest else 0, least)


def _best_bound(bounds: Bounds) -> str | None:
    """A bound on max_gb_deg_hom is one on sd_mut too."""
    values = {
        name: bound.value
        for name, bound in named(bounds)
        if bound.applies
        and bound.value is not None
        and bound.target in ("max_gb_deg_hom", "sd_mut")
    }
    return min(values, key=values.__getitem__, default=None)
