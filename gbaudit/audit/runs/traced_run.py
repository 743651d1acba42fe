"""The strategies of the paper's Section 4, and what a run under them does at each step degree."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING, Literal

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.invariants import d_reg_so_far
from gbaudit.audit.definitions.ranges import Range
from gbaudit.audit.runs.certain_zeros import CertainZeros
from gbaudit.engine.budget import Budget, Stopped, StopReason
from gbaudit.engine.leading_ideals import LeadingIdeals
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.pairs.queue import Pair
from gbaudit.engine.pairs.run import PairRun, interreduced
from gbaudit.errors import InputError

if TYPE_CHECKING:
    from gbaudit.engine._native import Reduction

Criteria = Literal["product", "gebauer-moller"]


@dataclass(frozen=True, kw_only=True)
class Strategy:
    """`threshold`, `interreduce` and `double_sugar` are variants of the sugar strategy."""

    sugar: bool = False
    threshold: int | None = None
    interreduce: bool = False
    double_sugar: bool = False
    criteria: Criteria = "product"

    def __post_init__(self) -> None:
        if self.criteria not in ("product", "gebauer-moller"):
            raise InputError(f"the criteria are product or gebauer-moller, not {self.criteria!r}")
        if self.threshold is not None and self.threshold < 1:
            raise InputError(f"the threshold must be positive, not {self.threshold}")
        if self.threshold or self.interreduce or self.double_sugar:
            object.__setattr__(self, "sugar", True)


@dataclass
class Tally:
    """The counts of one stretch of pairs with the same step degree."""

    step_degree: int
    falls_to: list[int]
    pairs: int = 0
    discarded: int = 0
    zero_reductions: int = 0
    new_elements: int = 0
    basis_size: int = 0


# Told of each processed pair, with the reductions that led to each element that it inserted.
Observer = Callable[[Pair, dict[int, tuple["Reduction", ...]]], None]


class TracedRun:
    """`ideals` gives the threshold, and tells which pairs are certain to reduce to zero.

    Those are counted without being reduced, unless `reduce_all` is set. After inter-reduction the
    elements of `run` are numbered from `first_number`.
    """

    def __init__(
        self,
        system: System,
        strategy: Strategy,
        budget: Budget,
        ideals: LeadingIdeals,
        observer: Observer | None = None,
        reduce_all: bool = False,
    ) -> None:
        self.tallies: list[Tally] = []
        self.first_number = 0
        self.first_fall: Degree = inf
        self.threshold: Degree = strategy.threshold or inf
        self.interreduced: System | None = None
        self.covers_d_reg: bool | None = None
        self.stopped: StopReason | None = None
        self.run: PairRun
        self._system, self._strategy, self._budget, self._ideals = system, strategy, budget, ideals
        self._observer, self._reduce_all = observer, reduce_all
        self._highest_lcm, self._highest_s_polynomial = max(system.degrees), 0
        self._discarded = 0
        self._before_threshold = strategy.sugar

    @property
    def solving_degree(self) -> Range:
        return Range.growing(self._highest_lcm, not self.stopped)

    @property
    def strict_solving_degree(self) -> Range:
        return Range.growing(self._highest_s_polynomial, not self.stopped)

    def complete(self) -> None:
        try:
            with self._budget.guard():
                self._check_threshold()
                self._start(self._system, self._strategy.sugar)
                while (degree := self._next_degree()) is not None:
                    self._stretch(degree)
        except Stopped as stop:
            self.stopped = stop.reason

    def _start(self, system: System, by_sugar: bool) -> None:
        chain = self._strategy.criteria == "gebauer-moller"
        self.run = PairRun(system, self._budget, "trace", by_sugar=by_sugar, chain=chain)
        self._zeros = CertainZeros(self.run, self._ideals, self.interreduced is not None)
        self._discarded = 0

    def _check_threshold(self) -> None:
        if self._strategy.threshold:
            self._ideals.require_through(self._strategy.threshold - 1)
            if self._ideals.d_inj < self._strategy.threshold:
                raise InputError(
                    f"the theorem allows a threshold up to d_inj = {self._ideals.d_inj},"
                    f" not {self._strategy.threshold}",
                    self._system.source,
                )

    def _next_degree(self) -> int | None:
        degree = self.run.next_degree()
        if degree is not None:
            self._budget.check_degree(degree)
        if self._before_threshold:
            self._pass_landmarks(inf if degree is None else degree)
        return self.run.next_degree()

    def _pass_landmarks(self, degree: Degree) -> None:
        """Before the pairs of that sugar, deals with D and the threshold if they lie below."""
        self._ideals.require_through(min(degree, self.threshold))
        d_reg = d_reg_so_far(self._system, self._ideals)
        if not self._strategy.threshold:
            self.threshold = min(d_reg, self._ideals.d_inj)
        if self.covers_d_reg is None and d_reg < degree and d_reg <= self.threshold:
            n, weights = len(self._system.variables), self._system.weights
            leads = MonomialIdeal.generated_by(n, self.run.leads, weights)
            self.covers_d_reg = leads.series_through(d_reg)[int(d_reg)] == 0
        if self.threshold < degree:
            self._before_threshold = False
            self.run.queue.pass_threshold()
            if self._strategy.interreduce and not self.run.inserted_constant:
                self._interreduce()

    def _interreduce(self) -> None:
        elements = [self.run.element(k) for k in range(len(self.run.leads))]
        self.interreduced = interreduced(self._system, elements, self._budget)
        self.first_number = len(elements)
        self._start(self.interreduced, by_sugar=False)

    def _stretch(self, degree: int) -> None:
        """Takes pairs for as long as they have that step degree."""
        run, tally = self.run, Tally(degree, [])
        double = self._strategy.double_sugar and self.interreduced is None
        keep_sugar = double or (self._before_threshold and degree == self.threshold)
        all_zero = self._all_zero(degree, keep_sugar)
        self.tallies.append(tally)
        try:
            while run.next_degree() == degree:
                pair = run.take()
                self._note_degrees(pair)
                inserted = {} if all_zero else self._process(pair, keep_sugar, double)
                tally.pairs += 1
                if inserted:
                    self._note_elements(inserted, tally)
                    all_zero = self._all_zero(degree, keep_sugar)
                else:
                    tally.zero_reductions += 1
                if self._observer:
                    self._observer(pair, inserted)
        finally:
            tally.basis_size = len(run.leads)
            tally.discarded = run.queue.discarded - self._discarded
            self._discarded = run.queue.discarded

    def _process(
        self, pair: Pair, keep_sugar: bool, stop_at_sugar: bool
    ) -> dict[int, tuple[Reduction, ...]]:
        """With `keep_sugar`, inserts r_sgr, and then r_fin if that is another polynomial."""
        run = self.run
        first = run.reduce(run.s_polynomial(pair), keep_sugar)
        chains: list[tuple[Reduction, ...]] = [(first,)]
        if keep_sugar and not stop_at_sugar and (final := run.reduce(first)).reducers:
            chains.append((first, final))
        numbered = ((run.insert(chain[-1]), chain) for chain in chains)
        return {number: chain for number, chain in numbered if number is not None}

    def _all_zero(self, degree: int, keep_sugar: bool) -> bool:
        return not self._reduce_all and self._zeros.are_certain(degree, keep_sugar)

    def _note_degrees(self, pair: Pair) -> None:
        if pair.lcm_degree > self._highest_lcm:
            self._highest_lcm = pair.lcm_degree
        if pair.lcm_degree > self._highest_s_polynomial:
            degree = self.run.s_polynomial_degree(pair)
            self._highest_s_polynomial = max(self._highest_s_polynomial, degree)

    def _note_elements(self, numbers: Iterable[int], tally: Tally) -> None:
        for number in numbers:
            tally.new_elements += 1
            degree = self.run.degree_of(self.run.leads[number])
            if degree < tally.step_degree:
                tally.falls_to.append(degree)
                if self.first_fall == inf:
                    self.first_fall = tally.step_degree
