"""One size of a design: its system, and the row that one run on it gives."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf
from typing import Literal

from gbaudit.algebra.hilbert.prediction import cost_bits
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.shapes import assignments_text
from gbaudit.algebra.structure.pure_powers import free_basis
from gbaudit.algebra.system import System, field_equations_in
from gbaudit.algebra.variants import VariantName
from gbaudit.audit.attacks.counts import BasisCounts, EquationCounts, count_basis, count_equations
from gbaudit.audit.attacks.prices import AttackName, Attacks, price_attacks
from gbaudit.audit.definitions.invariants import Measured
from gbaudit.audit.definitions.result import FrozenMap, added
from gbaudit.audit.f4 import measure_f4
from gbaudit.audit.growth.assumption import Shape
from gbaudit.audit.search.variants import Variants
from gbaudit.audit.solve import Method, Phase, audit_solve
from gbaudit.audit.theorems.bezout import bezout_bound
from gbaudit.audit.theorems.costs import change_of_order_bits
from gbaudit.engine.budget import Budget, Limits, Stopped, StopReason
from gbaudit.engine.certainty import Rigor
from gbaudit.errors import InputError

# The keys of the F4 log that a row takes, by their names there.
_FROM_F4 = {
    "productive_degree": "sd_mut",
    "solving_degree": "highest_step",
    "max_gb_deg": "max_gb_deg",
    "basis_size": "basis_size",
    "solutions": "solutions",
    "work_bits": "work_bits",
}


@dataclass(frozen=True, kw_only=True)
class Columns:
    """What is tabulated at the size `parameter`. A value that is not established is None.

    `assumed_degree` is that of a semi-regular system. The costs are those of the Gröbner step at
    sd_mut, of the same at the assumed degree, and of the change of order: each is one formula for
    one phase. `best_cost_bits` is the cost of `best_attack`, the cheapest of the `attacks`.
    """

    parameter: int
    n: int | None = None
    m: int | None = None
    sd_mut: int | None = None
    highest_step: int | None = None
    max_gb_deg: int | None = None
    assumed_degree: Degree | None = None
    basis_size: int | None = None
    solutions: Degree | None = None
    bezout: int | None = None
    cost_bits: float | None = None
    assumed_cost_bits: float | None = None
    change_of_order_bits: float | None = None
    input_degree: int | None = added(release=3, default=None)
    work_bits: float | None = added(release=3, default=None)
    attacks: Attacks = added(release=3, default=Attacks())
    best_cost_bits: float | None = added(release=3, default=None)
    best_attack: AttackName | None = added(release=3, default=None)


@dataclass(frozen=True, kw_only=True)
class GrowthRow(Columns):
    """A measured size. If it was `stopped`, `at_least` and `at_most` hold what is known.

    With `basis_by_weights`, the Gröbner step is free in another order, whatever it costs in this.
    `phases` are those of `solve`, if it was asked for and ended.
    """

    source: str
    field: str | None = None
    shape: Shape | None = None
    set: str | None = None
    weights: tuple[int, ...] | None = None
    basis_by_weights: bool | None = None
    notes: tuple[str, ...] = ()
    certainty: Literal["exact", "probable"] = "exact"
    seed: int | None = None
    error_bound: float | None = None
    stopped: StopReason | None = None
    at_least: Mapping[str, Degree] = FrozenMap()
    at_most: Mapping[str, Degree] = FrozenMap()
    phases: tuple[Phase, ...] | None = added(release=3, default=None)
    equation_counts: EquationCounts | None = added(release=3, default=None)
    basis_counts: BasisCounts | None = added(release=3, default=None)


@dataclass(frozen=True)
class Size:
    """`system` is called where the size is audited, so one that is not reached costs nothing.

    The attacks are priced with `attack_omega`, and in a field of `priced_order` if that is given.
    The run is on that `variant` of the system. With a `method`, it is first solved by that.
    """

    parameter: int
    source: str
    system: Callable[[], System]
    omega: float
    threads: int | None
    rigor: Rigor
    attack_omega: float = 2.0
    priced_order: int | None = None
    variant: VariantName | None = None
    method: Method | None = None


def audit_size(size: Size, limits: Limits) -> GrowthRow:
    budget, system = Budget(limits, size.threads), size.system()
    if size.priced_order not in (None, system.field.order) and field_equations_in(system):
        cause = "its field equations hold in its own field alone, so --for-field cannot apply"
        raise InputError(cause, system.source)
    given, counts, free, is_free = system, None, None, None
    if size.variant:
        with budget.guard():
            system = Variants(given, budget.check)[size.variant]
    with suppress(Stopped), budget.guard():
        counts = count_equations(given, budget.check)[1]
        counts = replace(counts, q=size.priced_order or counts.q)
        free = free_basis(system, budget.check)
        is_free = bool(free)
    solved = None
    if size.method:  # A variant is an order for a basis, which resultants do not compute.
        own = system if size.method == "basis" else given
        solved = audit_solve(own, budget, size.rigor, method=size.method, timings=True)
    log, measured = measure_f4(system, budget, size.rigor)
    basis = count_basis(Measured(system, measured.leads, free))
    attacks = (
        price_attacks(counts, basis, size.attack_omega, system.weights) if counts else Attacks()
    )
    n, m, shape = len(system.variables), len(system.polynomials), Shape.of(system)
    assumed = None if system.weights else shape.assumed_degree

    def price(degree: Degree | None) -> float | None:
        if degree is None or degree == inf:
            return None
        return cost_bits(n, m, int(degree), size.omega, system.weights)

    at_least, at_most = (
        {_FROM_F4[key]: end for key, end in ends.items() if key in _FROM_F4}
        for ends in (log.at_least, log.at_most)
    )
    if (least := price(at_least.get("sd_mut"))) is not None:
        at_least["cost_bits"] = least
    best_attack, best_cost_bits = attacks.cheapest or (None, None)
    if basis is None and best_cost_bits is not None:  # A basis may yet be cheaper.
        at_least["best_cost_bits"], at_most["best_cost_bits"] = 0, best_cost_bits
        best_attack = best_cost_bits = None
    return GrowthRow(
        parameter=size.parameter,
        n=n,
        m=m,
        **{name: getattr(log, key) for key, name in _FROM_F4.items()},
        assumed_degree=assumed,
        bezout=bezout_bound(system) if m >= n and log.solutions != inf else None,
        cost_bits=price(log.productive_degree),
        assumed_cost_bits=price(assumed),
        change_of_order_bits=change_of_order_bits(n, log.solutions, size.omega),
        input_degree=max(system.degrees),
        attacks=attacks,
        best_cost_bits=best_cost_bits,
        best_attack=best_attack,
        phases=solved.phases if solved and not solved.stopped else None,
        equation_counts=counts,
        basis_counts=basis,
        source=system.source,
        field=system.field.name,
        shape=shape,
        set=assignments_text(system.fixed) or None,
        weights=system.weights,
        basis_by_weights=is_free,
        notes=system.notes,
        certainty=log.certainty,
        seed=log.seed,
        error_bound=log.error_bound,
        stopped="interrupted"
        if budget.interrupted
        else log.stopped or (solved.stopped if solved else None),
        at_least=FrozenMap(at_least.items()),
        at_most=FrozenMap(at_most.items()),
    )
