"""What does Buchberger's algorithm do on a system, step degree by step degree?"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from math import inf
from operator import sub
from typing import TYPE_CHECKING

from gbaudit.algebra._sums import monomial_text
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System, Variant
from gbaudit.audit.definitions.invariants import Measured
from gbaudit.audit.definitions.ranges import Range
from gbaudit.audit.definitions.result import Result, named, open_ends
from gbaudit.audit.runs.traced_run import Strategy, Tally, TracedRun
from gbaudit.audit.theorems.omega import DEFAULT_OMEGA
from gbaudit.audit.theorems.published import Bound, Hypothesis, Theorems
from gbaudit.engine.budget import Budget
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals
from gbaudit.engine.pairs.queue import Pair
from gbaudit.errors import InputError

if TYPE_CHECKING:
    from gbaudit.engine._native import Reduction


@dataclass(frozen=True, kw_only=True)
class TraceStep:
    """A stretch of pairs with one step degree. `falls_to` has (degree, how many fell to it)."""

    step_degree: int
    pairs: int
    discarded: int
    zero_reductions: int
    new_elements: int
    falls: int
    falls_to: tuple[tuple[int, int], ...]
    basis_size: int


@dataclass(frozen=True, kw_only=True)
class TraceElement:
    """Elements are numbered from 1, the inputs first."""

    number: int
    pair: tuple[int, int]
    step_degree: int
    sugar: int
    polynomial: str


@dataclass(frozen=True, kw_only=True)
class TracePair:
    pair: tuple[int, int]
    lcm: str
    step_degree: int
    sugar: int
    inserted: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class ReductionStep:
    """Subtracts `multiplier` times the element `reducer`, which removes `term`."""

    term: str
    reducer: int
    multiplier: str


@dataclass(frozen=True, kw_only=True)
class Explanation:
    number: int
    pair: tuple[int, int]
    s_polynomial: str
    steps: tuple[ReductionStep, ...]
    remainder: str
    polynomial: str


@dataclass(frozen=True, kw_only=True)
class Interreduction:
    """The basis that the run goes on with, whose elements are numbered from `first_number`."""

    first_number: int
    size: int
    polynomials: tuple[str, ...] | None


@dataclass(frozen=True, kw_only=True)
class TraceBounds:
    sugar: Bound
    sugar_strict: Bound


@dataclass(frozen=True, kw_only=True)
class TraceResult(Result):
    """`covers_d_reg`: after sugar D, the leading monomials cover degree D. None if not claimed."""

    of: Variant
    strategy: Strategy
    threshold: Degree | None
    pairs: int | None
    solving_degree: int | None
    strict_solving_degree: int | None
    first_fall: Degree | None
    d_inj: Degree | None
    d_reg: Degree | None
    d_ff: Degree | None
    covers_d_reg: bool | None
    bounds: TraceBounds
    steps: tuple[TraceStep, ...]
    interreduction: Interreduction | None
    elements: tuple[TraceElement, ...] | None
    pair_list: tuple[TracePair, ...] | None
    explanation: Explanation | None

    @property
    def failed_checks(self) -> tuple[str, ...]:
        failed = [f"the bound {name}" for name, b in named(self.bounds) if b.holds is False]
        if self.covers_d_reg is False:
            failed.append("the leading monomials cover degree d_reg")
        # Inter-reduction below d_inj makes falls of its own, outside any step.
        claimed = self.interreduction is None or self.threshold == self.d_inj
        if claimed and None not in (self.first_fall, self.d_inj) and self.first_fall != self.d_inj:
            failed.append("first_fall = d_inj")
        return tuple(failed)


def audit_trace(
    system: System,
    budget: Budget,
    strategy: Strategy,
    *,
    of: Variant = "affine",
    elements: bool = False,
    pairs: bool = False,
    explain: int | None = None,
) -> TraceResult:
    variant = system.variant(of)
    ideals = LeadingIdeals(variant, budget)
    record = _Record(variant, elements, pairs, explain)
    observer = record.observe if elements or pairs or explain is not None else None
    run = record.traced = TracedRun(variant, strategy, budget, ideals, observer)
    run.complete()
    if explain is not None and record.explanation is None and not run.stopped:
        raise InputError(_no_such_element(explain, run), system.source)

    ideals.reach(Goal.FALL, Goal.TOP)
    leads = ideals.snapshot(top_only=True)
    measured = Measured(variant, leads)
    processed = sum(tally.pairs for tally in run.tallies)
    ranges = {
        "pairs": Range(processed) if run.stopped else Range.exactly(processed),
        "solving_degree": run.solving_degree,
        "strict_solving_degree": run.strict_solving_degree,
        "first_fall": Range.exactly(run.first_fall),
        "d_inj": measured.d_inj,
        "d_reg": measured.d_reg,
        "d_ff": measured.d_ff,
    }
    if run.stopped and run.first_fall == inf:
        ranges["first_fall"] = Range(run.tallies[-1].step_degree if run.tallies else 0)
    unsettled = any(known.value is None for known in ranges.values())
    threshold_known = strategy.sugar and (run.threshold < inf or not run.stopped)
    return TraceResult(
        system=system,
        stopped=run.stopped or (leads.stopped if unsettled else None),
        of=of,
        strategy=strategy,
        threshold=run.threshold if threshold_known else None,
        covers_d_reg=run.covers_d_reg,
        bounds=_bounds(strategy, run, measured),
        steps=tuple(map(_step, run.tallies)),
        interreduction=_interreduction(run, elements),
        elements=tuple(record.elements) if elements else None,
        pair_list=tuple(record.pairs) if pairs else None,
        explanation=record.explanation,
        **{key: known.value for key, known in ranges.items()},  # type: ignore[arg-type]
        **open_ends(ranges),
    )


def _bounds(strategy: Strategy, run: TracedRun, measured: Measured) -> TraceBounds:
    theorems = Theorems(measured, DEFAULT_OMEGA)
    sugar = Hypothesis(strategy.sugar, "sugar strategy", "it is for the sugar strategy")
    late = Hypothesis(
        measured.d_reg.at_most(run.threshold), "threshold ≥ d_reg", "the threshold is below d_reg"
    )
    interreduce = Hypothesis(strategy.interreduce, "inter-reduced", "it needs inter-reduction")
    return TraceBounds(
        sugar=theorems.sugar(run.solving_degree, sugar, late),
        sugar_strict=theorems.sugar_strict(run.strict_solving_degree, sugar, late, interreduce),
    )


def _step(tally: Tally) -> TraceStep:
    falls_to = tuple(sorted(Counter(tally.falls_to).items(), reverse=True))
    return TraceStep(**{**vars(tally), "falls_to": falls_to}, falls=len(tally.falls_to))


def _interreduction(run: TracedRun, with_text: bool) -> Interreduction | None:
    basis = run.interreduced
    if basis is None:
        return None
    return Interreduction(
        first_number=run.first_number + 1,
        size=len(basis.polynomials),
        polynomials=tuple(map(basis.text, basis.polynomials)) if with_text else None,
    )


def _no_such_element(number: int, run: TracedRun) -> str:
    last = run.first_number + len(run.run.leads)
    if not 1 <= number <= last:
        return f"there is no element {number}: this run has elements 1 to {last}"
    return f"element {number} comes from no pair: it is an input or was left by inter-reduction"


class _Record:
    """Keeps, as text, the details that the user asked for."""

    traced: TracedRun

    def __init__(self, system: System, elements: bool, pairs: bool, explain: int | None) -> None:
        self.elements: list[TraceElement] = []
        self.pairs: list[TracePair] = []
        self.explanation: Explanation | None = None
        self._system = system
        self._with_elements, self._with_pairs, self._explain = elements, pairs, explain

    def observe(self, pair: Pair, inserted: dict[int, tuple[Reduction, ...]]) -> None:
        run, start = self.traced.run, self.traced.first_number + 1
        numbers = (start + pair.first, start + pair.second)
        if self._with_pairs:
            lcm = tuple(map(max, run.leads[pair.first], run.leads[pair.second]))
            self.pairs.append(
                TracePair(
                    pair=numbers,
                    lcm=monomial_text(lcm, self._system.variables),
                    step_degree=pair.step_degree,
                    sugar=pair.sugar,
                    inserted=tuple(start + k for k in inserted),
                )
            )
        for k, reductions in inserted.items():
            if self._with_elements:
                self.elements.append(
                    TraceElement(
                        number=start + k,
                        pair=numbers,
                        step_degree=pair.step_degree,
                        sugar=run.sugars[k],
                        polynomial=self._system.text(run.element(k)),
                    )
                )
            if start + k == self._explain:
                self.explanation = Explanation(
                    number=start + k,
                    pair=numbers,
                    s_polynomial=self._system.text(run.remainder(run.s_polynomial(pair))),
                    steps=tuple(step for r in reductions for step in self._steps(r, start)),
                    remainder=self._system.text(run.remainder(reductions[-1])),
                    polynomial=self._system.text(run.element(k)),
                )

    def _steps(self, reduction: Reduction, start: int) -> list[ReductionStep]:
        run, text = self.traced.run, self._system.text
        terms = run.eliminated(reduction).terms()
        return [
            ReductionStep(
                term=text(Polynomial((m,), (c,))),
                reducer=start + k,
                multiplier=text(Polynomial((tuple(map(sub, m, run.leads[k])),), (c,))),
            )
            for (m, c), k in zip(terms, reduction.reducers, strict=True)
        ]
