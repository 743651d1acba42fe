"""Runs of F4, degree by degree: on a homogeneous system, and on an affine one."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from math import inf

from gbaudit.algebra.hilbert.series import Degree, HilbertSeries
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.packed import PackedPolynomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.sums import PackedTerms
from gbaudit.algebra.system import System
from gbaudit.engine import _native
from gbaudit.engine.backend import Backend
from gbaudit.engine.budget import Budget, Progress, Stopped, StopReason
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.options import Options
from gbaudit.engine.step import Ending, Policy, Step

THRESHOLDS = _native.Thresholds()


class DegreeRun(ABC):
    """`leads` is the leading ideal so far; everything up to degree `done_through` is done.

    Both stay valid when a limit stops the run: `stopped` then says which.
    `multiplications` is the total of the finished steps. `basis_so_far` counts its own apart.
    """

    def __init__(self, system: System, budget: Budget, options: Options, task: str) -> None:
        self.system = system
        self.leads = MonomialIdeal(len(system.variables), (), system.weights)
        self.done_through: Degree = -1
        self.stopped: StopReason | None = None
        self.seconds = 0.0
        self.steps: list[Step] = []
        self.multiplications = self.interreduction_multiplications = 0
        self.policy = Policy(seed=options.seed)  # A step may add a rank bound to it.
        self._budget, self._options = budget, options
        self._task = task
        preferred = None if system.field.characteristic else options.rational_backend
        self._backend = preferred or Backend(system.field)
        self._core: _native.DegreeCore | None = None

    @property
    def finished(self) -> bool:
        return self.done_through == inf

    @property
    def active(self) -> bool:
        return not self.finished and not self.stopped

    def advance(self) -> None:
        """Does the next degree that has work."""
        started = time.monotonic()
        with self._stoppable():
            if self._core is None:
                self._core = self._start()
            else:
                self._step(self._core)
        self.seconds += time.monotonic() - started

    def complete(self) -> None:
        while self.active:
            self.advance()

    def raise_if_stopped(self) -> None:
        if self.stopped:
            raise Stopped(self.stopped)

    def release(self) -> None:
        """Frees the basis. The run cannot go on, but its leading ideal stays."""
        self._core = None

    def reduced_basis(self, *, at_one: bool = False) -> tuple[Polynomial, ...]:
        """By increasing leading monomial. Completes the run, or raises Stopped.

        With `at_one`, the last variable of a homogeneous run is set to 1.
        """
        self.complete()
        return self.basis_so_far(at_one=at_one)

    def basis_so_far(self, *, at_one: bool = False) -> tuple[Polynomial, ...]:
        """Reduced, up to the degree that is done."""
        core = self._live_core()
        with self._budget.guard():
            control = self._control(self.leads.max_degree)
            columns, basis = core.reduced_basis(at_one, control)
            self.interreduction_multiplications += control.multiplications
            if columns is None:
                return tuple(map(self._backend.polynomial, self._budget.watched(basis)))
            weights = self.system.weights and self.system.weights[: -1 if at_one else None]
            return tuple(PackedPolynomial.of(PackedTerms(columns, *f), weights) for f in basis)

    def tails(
        self, monomials: Sequence[Monomial]
    ) -> tuple[list[Monomial], list[int], bytes, bytes]:
        """As for `DegreeCore.tails`. Raises Stopped at a limit."""
        return self._live_core().tails(monomials, self._control(self.leads.max_degree))

    @abstractmethod
    def _start(self) -> _native.DegreeCore: ...

    @abstractmethod
    def _step(self, core: _native.DegreeCore) -> None: ...

    def _live_core(self) -> _native.DegreeCore:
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

    def _eliminate(self, core: _native.DegreeCore, degree: int, bound: int | None) -> Step:
        control = self._control(degree)
        policy = replace(self.policy, rank_bound=bound)
        pairs, inputs, rows, columns, leads, ending = core.step(policy, control)
        if leads:
            self.leads = replace(self.leads, generators=tuple(core.leads()))
        record = Ending(ending), control.multiplications, frozenset(control.methods)
        self.steps.append(Step(degree, pairs, inputs, rows, columns, tuple(leads), *record))
        self.multiplications += control.multiplications
        return self.steps[-1]


def _next_degree(core: _native.DegreeCore) -> Degree:
    degree = core.next_degree()
    return inf if degree is None else degree


def _excess(series: HilbertSeries, predicted: HilbertSeries, degree: int) -> int:
    """Of one Hilbert function over the other in that degree, if they agree below it."""
    return dict((series - predicted).terms).get(degree, 0)


class HomogeneousRun(DegreeRun):
    """The Hilbert function is P up to `agrees_through`, and first leaves it at `departure`.

    Fröberg's inequality: where HF first leaves P, it is the larger. So while they have agreed,
    HF(d) >= max(P[d], 0), which bounds the number of new elements of degree d.
    """

    def __init__(self, system: System, budget: Budget, options: Options, task: str) -> None:
        super().__init__(system, budget, options, task)
        self.agrees_through: Degree = -1
        self.departure: Degree = inf

    def advance_to_departure(self) -> None:
        """Unless it is stopped, `departure` is then final."""
        while self.active and self.departure == inf:
            self.advance()
        if self.finished and self.departure == inf and self.agrees_through < inf:
            with self._stoppable():
                self._compare(inf)

    def advance_while_tapering(self) -> None:
        """As long as a proved rank shows that the next degree has at most half as many elements."""
        most_degree = self._budget.limits.max_degree
        while self.active and self.departure == inf:
            degree = int(self.done_through) + 1
            excess = _excess(*self._compare(degree), degree)
            is_allowed = excess == 0 or most_degree is None or degree <= most_degree
            if self.departure < inf or 2 * excess > len(self.steps[-1].leads) or not is_allowed:
                break
            self.advance()

    def _start(self) -> _native.DegreeCore:
        core = self._backend.degree_core(self.leads.grading)
        inputs = [self._backend.terms(f) for f in self.system.polynomials]
        core.add_inputs(inputs, self._control(0))
        self.done_through = _next_degree(core) - 1
        return core

    def _step(self, core: _native.DegreeCore) -> None:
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

    def _compare(self, degree: Degree) -> tuple[HilbertSeries, HilbertSeries]:
        """Below that degree, where the run is done. Returns both series, right up to it."""
        series = self.leads.series_through(degree, self._control(self.leads.max_degree))
        n, weights = self.leads.variable_count, self.leads.weights
        predicted = HilbertSeries.of_regular_sequence(self.system.degrees, n, degree, weights)
        difference = series.first_difference(predicted)
        if difference < degree:
            self.departure = difference
        self.agrees_through = min(difference, degree) - 1
        return series, predicted

    def dehomogenized(self, degree: int, is_basis: bool) -> _native.DegreeCore:
        return self._live_core().dehomogenized(degree, is_basis, self._control(degree))


class AffineRun(DegreeRun):
    """Builds V(F, d) for rising d: every fall is used before the degree rises.

    Below d_inj this is the homogeneous run, so it starts from that run's state after d_inj.
    `last_fall` is the last d so far with a fall, and `last_growth` the last with a new element.
    From a later `start` than d_inj it measures neither, and only finds the basis.
    With `is_basis`, `hom` is complete and has no element above `start`, so that nothing waits.
    """

    def __init__(
        self, system: System, hom: HomogeneousRun, start: int, *, is_basis: bool = False
    ) -> None:
        super().__init__(system, hom._budget, hom._options, "F")
        self.policy = replace(self.policy, may_cut=not self._options.whole_steps)
        self._hom, self._is_basis = hom, is_basis
        self._ceiling = self.last_fall = self.last_growth = start
        self.done_through = start - 1
        self.leads = hom.leads.up_to(start).at_one
        self.multiplications = sum(s.multiplications for s in hom.steps if s.degree <= start)

    def complete_deferring(self) -> float:
        """Completes the run but for its dear checks, and returns their cost. Raises Stopped.

        Unless that is 0, the elements are not known to be a basis, and no degree is measured.
        """
        self.policy = replace(self.policy, may_defer=True)
        self.complete()
        return self._live_core().deferred_work()

    def complete_checks(self) -> None:
        self.policy = replace(self.policy, may_defer=False)
        self._live_core().resume_deferred()
        self.done_through = _next_degree(self._live_core()) - 1
        self.complete()

    def _start(self) -> _native.DegreeCore:
        core = self._hom.dehomogenized(self._ceiling, self._is_basis)
        self._record(core)
        return core

    def _step(self, core: _native.DegreeCore) -> None:
        degree = int(_next_degree(core))
        self._budget.check_degree(degree)
        self._ceiling = max(self._ceiling, degree)
        if leads := self._eliminate(core, degree, None).leads:
            self.last_growth = self._ceiling
            if min(map(self.leads.degree_of, leads)) < self._ceiling:
                self.last_fall = self._ceiling
        self._record(core)

    def _record(self, core: _native.DegreeCore) -> None:
        if _next_degree(core) > self._ceiling:
            self.done_through = max(self.done_through, _next_degree(core) - 1)
