"""Runs of F4, degree by degree: on a homogeneous system, and on an affine one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import cast

from gbaudit.algebra.grading import Grading
from gbaudit.algebra.hilbert.series import Degree, HilbertSeries
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.sums import PackedTerms
from gbaudit.algebra.system import System
from gbaudit.engine import _native
from gbaudit.engine.backend import Backend
from gbaudit.engine.budget import Budget, Progress, Stopped, StopReason
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.options import Options
from gbaudit.engine.step import Core, Ending, Policy, Step

THRESHOLDS = _native.Thresholds()


class DegreeRun(ABC):
    """`leads` is the leading ideal so far, and is proved complete up to degree `done_through`.

    Both stay valid when a limit stops the run: `stopped` then says which. `done_through` never
    falls, so a run that is `finished` has a basis, and stays so.
    """

    def __init__(
        self, system: System, budget: Budget, options: Options, task: str, *, may_cut: bool
    ) -> None:
        self.system = system
        self.leads = MonomialIdeal(len(system.variables), (), system.weights)
        self.done_through: Degree = -1
        self.stopped: StopReason | None = None
        self.steps: list[Step] = []
        self.interreduction_multiplications = 0  # Those of `normal_forms`.
        self._policy = Policy(seed=options.seed, may_cut=may_cut and not options.whole_steps)
        self._budget, self._options, self._task = budget, options, task
        self._core: Core | None = None

    @property
    def finished(self) -> bool:
        return self.done_through == inf

    @property
    def active(self) -> bool:
        """Whether it has a step to take."""
        return not self.finished and not self.stopped

    def advance(self) -> None:
        """Starts the run, or takes its next step."""
        with self._stoppable():
            if self._core is None:
                self._core = self._start()
            else:
                self._step(self._core)

    def complete(self) -> None:
        while self.active:
            self.advance()

    def raise_if_stopped(self) -> None:
        if self.stopped:
            raise Stopped(self.stopped)

    def release(self) -> None:
        """Frees the basis. The run cannot go on, but its leading ideal stays."""
        self._core = None

    def basis_so_far(self, *, at_one: bool = False) -> tuple[Polynomial, ...]:
        """The elements, interreduced, by increasing leading monomial."""
        with self._budget.guard():
            forms = self.normal_forms(self.leads.generators, at_one=at_one)
            weights = self.system.weights and self.system.weights[: -1 if at_one else None]
            return tuple(self._backend.polynomial(f, weights) for f in self._budget.watched(forms))

    def normal_forms(
        self, monomials: Sequence[Monomial], at_one: bool = False
    ) -> list[PackedTerms]:
        """m - NF(m), where NF is the normal form, for each of these distinct multiples of leads.

        With `at_one`, a homogeneous run's y is set to 1. Raises Stopped at a limit.
        """
        core, control = self._compiled_core(), self._control(self.leads.max_degree)
        forms = core.normal_forms(monomials, at_one, control)
        self.interreduction_multiplications += control.multiplications
        return [*map(PackedTerms._make, forms)]

    @abstractmethod
    def _start(self) -> Core: ...

    @abstractmethod
    def _step(self, core: Core) -> None: ...

    @cached_property
    def _backend(self) -> Backend:
        return Backend(self.system.field)

    def _compiled_core(self) -> _native.DegreeCore:
        assert not self._options.rational_core, "such a run only measures"
        return cast("_native.DegreeCore", self._live_core())

    def _live_core(self) -> Core:
        if self.stopped or self._core is None:
            raise Stopped(self.stopped or "interrupted")
        return self._core

    @contextmanager
    def _stoppable(self) -> Iterator[None]:
        try:
            with self._budget.guard():
                yield
        except Stopped as stop:
            self.stopped = stop.reason
            self.release()

    def _control(self, degree: int) -> _native.Control:
        def supervise(rows: int, columns: int, wanted_bytes: int) -> None:
            self._budget.check(Progress(self._task, degree, rows, columns), wanted_bytes)

        supervise(0, 0, 0)
        return _native.Control(supervise, self._budget.threads, THRESHOLDS)

    def _eliminate(self, core: Core, degree: int, bound: int | None) -> Step:
        control = self._control(degree)
        policy = replace(self._policy, rank_bound=bound)
        pairs, inputs, rows, columns, leads, ending = core.step(policy, control)
        if leads:
            self.leads = replace(self.leads, generators=self._generators(core, degree, leads))
        record = Ending(ending), control.multiplications, frozenset(control.methods)
        self.steps.append(Step(degree, pairs, inputs, rows, columns, tuple(leads), *record))
        return self.steps[-1]

    def _generators(self, core: Core, degree: int, new: Sequence[Monomial]) -> tuple[Monomial, ...]:
        """Of the leading ideal, after a step of that degree has given the `new` leads."""
        return tuple(core.leads())


def _next_degree(core: Core) -> Degree:
    degree = core.next_degree()
    return inf if degree is None else degree


def _excess(series: HilbertSeries, predicted: HilbertSeries, degree: int) -> int:
    """The difference of two Hilbert functions in that degree. They must agree below it."""
    return dict((series - predicted).terms).get(degree, 0)


class HomogeneousRun(DegreeRun):
    """A run on a homogeneous system, which compares its Hilbert function HF with the series P of
    a regular sequence. They agree up to `agrees_through`, and first differ at `departure`.

    Fröberg's inequality (1985): where HF first leaves P, it is the larger. So while they
    have agreed, HF(d) >= max(P[d], 0), which bounds the number of new elements of degree d.
    With `may_cut`, a step may end at a fall, after which the run can only be dehomogenized.
    """

    def __init__(
        self, system: System, budget: Budget, options: Options, task: str, *, may_cut: bool = False
    ) -> None:
        super().__init__(system, budget, options, task, may_cut=may_cut)
        self.agrees_through: Degree = -1
        self.departure: Degree = inf

    def advance_to_departure(self) -> None:
        """Advances until `departure` is final, or a limit stops the run."""
        while self.active and self.departure == inf:
            self.advance()
        if self.finished and self.departure == inf and self.agrees_through < inf:
            with self._stoppable():
                series = self.leads.series_through(inf, self._control(self.leads.max_degree))
                self.departure = series.departure_from_regular(self.system.degrees)
                self.agrees_through = self.departure - 1

    def advance_while_tapering(self) -> None:
        """Advances while the rank bound shows that the new elements halve with each degree."""
        most_degree = self._budget.limits.max_degree
        while self.active and self.departure == inf:
            degree = int(self.done_through) + 1
            excess = _excess(*self._compare(degree), degree)
            is_allowed = excess == 0 or most_degree is None or degree <= most_degree
            if self.departure < inf or 2 * excess > len(self.steps[-1].leads) or not is_allowed:
                break
            self.advance()

    def _start(self) -> Core:
        control = self._control(0)
        core: Core
        if make := self._options.rational_core:
            core = make(self.system)
        else:
            core = self._backend.degree_core(Grading(self.leads.grading))
            core.add_inputs([self._backend.terms(f) for f in self.system.polynomials], control)
        self.done_through = _next_degree(core) - 1
        return core

    def _step(self, core: Core) -> None:
        degree, bound = int(_next_degree(core)), None
        if self.departure == inf:
            series, predicted = self._compare(degree)
            # Under weights a Hilbert function has gaps, so a 0 would end nothing.
            standard = inf if self.system.weights else series[degree]
            if standard == 0:
                self.done_through = inf
            if self.finished or self.departure < degree:
                return  # A caller may have waited only for this.
            excess = _excess(series, predicted, degree)
            bound = int(min(excess, standard))
        if bound != 0:
            self._budget.check_degree(degree)
        step = self._eliminate(core, degree, bound and min(bound, 2**62))
        self.done_through = _next_degree(core) - 1
        if bound is not None:
            if len(step.leads) == excess:
                self.agrees_through = degree
            else:
                self.departure = degree
            if len(step.leads) == standard:
                self.done_through = inf

    def _generators(self, core: Core, degree: int, new: Sequence[Monomial]) -> tuple[Monomial, ...]:
        """The leads of a new degree, if they decrease, are shared: a copy can be large."""
        if degree > self.leads.max_degree and all(a[::-1] < b[::-1] for a, b in pairwise(new)):
            return (*self.leads.generators, *reversed(new))
        return super()._generators(core, degree, new)

    def _compare(self, degree: int) -> tuple[HilbertSeries, HilbertSeries]:
        """Compares HF with P below that degree, and returns both series, right through it."""
        series = self.leads.series_through(degree, self._control(self.leads.max_degree))
        n, weights = self.leads.variable_count, self.leads.weights
        predicted = HilbertSeries.of_regular_sequence(self.system.degrees, n, degree, weights)
        difference = series.first_difference(predicted)
        if difference < degree:
            self.departure = difference
        self.agrees_through = min(difference, degree) - 1
        return series, predicted

    def dehomogenized(self, degree: int, is_basis: bool) -> Core:
        return self._live_core().dehomogenized(degree, is_basis, self._control(degree))


class AffineRun(DegreeRun):
    """A run on F, which uses every fall before its degree rises. So it builds V(F, d) for rising d:
    the span of the inputs, closed under multiplication within degree d.

    Below d_inj this is the homogeneous run, so it starts from that run's state after d_inj.
    `last_fall` is the last d so far with a fall, and `last_growth` the last with a new element.

    With `basis_only` it measures neither. It may then `start` later than d_inj, and it defers
    costly checks. Once only those are left it is neither active nor finished, and `deferred_work`
    estimates them in multiplications of words.
    """

    def __init__(
        self, system: System, hom: HomogeneousRun, start: int, *, basis_only: bool = False
    ) -> None:
        super().__init__(system, hom._budget, hom._options, "F", may_cut=True)
        self._policy = replace(self._policy, may_defer=basis_only)
        self._hom, self._is_basis, self._has_waiting = hom, basis_only and hom.finished, True
        self._ceiling = self.last_fall = self.last_growth = start
        self.deferred_work = 0.0
        self.done_through = start - 1
        self.leads = hom.leads.up_to(start).at_one

    @property
    def active(self) -> bool:
        return self._has_waiting and not self.stopped

    def resume_deferred(self) -> None:
        """Makes the deferred checks wait again, and defers no more."""
        self._policy = replace(self._policy, may_defer=False)
        self._compiled_core().resume_deferred()
        self.deferred_work = 0.0
        self._record(self._live_core())

    def _start(self) -> Core:
        core = self._hom.dehomogenized(self._ceiling, self._is_basis)
        self._record(core)
        return core

    def _step(self, core: Core) -> None:
        degree = int(_next_degree(core))
        self._budget.check_degree(degree)
        self._ceiling = max(self._ceiling, degree)
        if leads := self._eliminate(core, degree, None).leads:
            self.last_growth = self._ceiling
            if min(map(self.leads.degree_of, leads)) < self._ceiling:
                self.last_fall = self._ceiling
        if self._policy.may_defer:
            self.deferred_work = self._compiled_core().deferred_work()
        self._record(core)

    def _record(self, core: Core) -> None:
        degree = _next_degree(core)
        self._has_waiting = degree < inf
        if degree > self._ceiling and not self.deferred_work:
            self.done_through = max(self.done_through, degree - 1)
