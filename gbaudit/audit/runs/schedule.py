"""Does the work of a plan in its order, and changes that order only between steps."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import inf

from gbaudit.algebra.hilbert.prediction import monomial_count
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.invariants import Measured
from gbaudit.audit.definitions.needs import Plan, Work
from gbaudit.audit.definitions.properties import PrefixFindings, check_prefixes, prefixes_are_cheap
from gbaudit.audit.definitions.ranges import Range
from gbaudit.audit.runs.traced_run import Strategy, TracedRun
from gbaudit.audit.theorems.omega import DEFAULT_OMEGA
from gbaudit.audit.theorems.published import Theorems
from gbaudit.engine.budget import Budget, StopReason
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals, Leads
from gbaudit.engine.options import Options

# Up to so many inputs and monomials of degree at most d_reg, the two sugar runs take a blink.
# Over Q their coefficients swell.
_CHEAP_TRACE_SIZE = 300
_CHEAP_RATIONAL_TRACE_SIZE = 40
# Up to so many monomials of degree at most sd_mut, a run for the count alone takes seconds at most.
# With as many equations as variables, few of them are standard.
_CHEAP_RUN = 100_000
_CHEAP_SQUARE_RUN = 10_000_000
# Under a timeout, a run that may not end in time lends so much of it to those that wait.
_LENT_PART = 0.1
# After a step that took this part of the timeout, the next may take all the rest.
_LONG_PART = 0.01
# A step is expected to outgrow the last as that did the one before it, and by this factor at least.
_LEAST_GROWTH = 2
_MAKES_WAY_FOR = {Work.AFFINE: (Work.TOP,), Work.TOP: (Work.AFFINE, Work.MACAULAY, Work.HOM)}
_GOALS = {
    Work.FALL: Goal.FALL,
    Work.AFFINE: Goal.SOLUTIONS,
    Work.COUNT: Goal.COUNT,
    Work.DEPARTURE: Goal.DEPARTURE,
    Work.TOP: Goal.TOP,
    Work.MACAULAY: Goal.MACAULAY,
    Work.HOM: Goal.HOM,
}


@dataclass(frozen=True)
class Findings:
    """All that is computed over the field, and so must agree between primes."""

    leads: Leads
    prefixes: PrefixFindings
    traced: tuple[Range, Range]
    stopped: StopReason | None


class Schedule:
    """One piece of work at a time, so that each has all the memory and all the processors."""

    def __init__(self, system: System, budget: Budget, options: Options, plan: Plan) -> None:
        self._system, self._budget, self._options, self._plan = system, budget, options, plan
        goals = {_GOALS[work] for work in plan.order if work in _GOALS}
        if Work.TRACES in plan.order:
            goals |= {Goal.FALL, Goal.AFFINE, Goal.TOP}
        self._ideals = LeadingIdeals(system, budget, options, {Goal.SECTION, *goals})
        self._waiting = {work: self._steps_of(work) for work in plan.order}
        self._lent_seconds = 0.0
        self._with_long_steps: set[Work] = set()
        self._step_seconds: dict[Work, list[float]] = {work: [] for work in plan.order}
        self._prefixes: PrefixFindings | None = None
        self._traced = [Range(0), Range(0)]
        self._stops: list[StopReason] = []

    def complete(self, announce: Callable[[Work, Callable[[], Findings]], None]) -> Findings:
        """`announce` is told of each piece as it starts, and how to get what is known."""
        if self._waiting.keys() & _GOALS.keys():
            self._ideals.reach(Goal.SECTION)
        while self._waiting:
            work = next(iter(self._waiting))
            announce(work, self.findings)
            while work in self._waiting:
                self._make_way(work)
                self._step(work)
        return self.findings()

    def findings(self) -> Findings:
        """What is known so far."""
        leads = self._ideals.snapshot()
        measured = Measured(self._system, leads)
        prefixes = self._prefixes or check_prefixes(self._system, measured, self._budget, None)
        stopped = leads.stopped or next(iter(self._stops), None)
        return Findings(leads, prefixes, (self._traced[0], self._traced[1]), stopped)

    def _steps_of(self, work: Work) -> Iterator[None]:
        if work is Work.COUNT and not self._is_worth_counting():
            return
        if work in _GOALS:
            yield from self._ideals.steps_to(_GOALS[work])
        elif work is Work.PREFIXES:
            self._check_prefixes()
        elif work is Work.TRACES:
            self._trace()

    def _step(self, work: Work) -> float:
        """Takes the next step of that work, if any is left. Returns the seconds that it took."""
        started = time.monotonic()
        if next(self._waiting[work], StopIteration) is StopIteration:
            del self._waiting[work]
        seconds = time.monotonic() - started
        self._step_seconds[work].append(seconds)
        if seconds > _LONG_PART * (self._budget.limits.timeout or inf):
            # These three advance the run on F^h, or start from its last matrix.
            kindred = {Work.AFFINE, Work.MACAULAY, Work.HOM}
            self._with_long_steps |= kindred if work in kindred else {work}
        return seconds

    def _make_way(self, work: Work) -> None:
        """A step cannot be paused, so before a long one the others take those that fit in."""
        left, timeout = self._budget.seconds_left, self._budget.limits.timeout
        if not left or not timeout:
            return
        is_late = left < _LENT_PART * timeout
        if is_late or work in self._with_long_steps:
            for other in _MAKES_WAY_FOR.get(work, ()):
                while (
                    other in self._waiting
                    and self._lent_seconds < _LENT_PART * timeout
                    and (is_late or self._fits(other, _LENT_PART * timeout - self._lent_seconds))
                ):
                    self._lent_seconds += self._step(other)

    def _fits(self, work: Work, seconds: float) -> bool:
        """Whether its next step should be short, or at least end within so many seconds."""
        if work not in self._with_long_steps:
            return True
        if len(self._step_seconds[work]) < 2:
            return False
        *_, before, last = self._step_seconds[work]
        return last * max(last, _LEAST_GROWTH * before) <= seconds * before

    def _measured(self) -> Measured:
        return Measured(self._system, self._ideals.snapshot(top_only=True))

    def _is_worth_counting(self) -> bool:
        system, hom = self._system, self._ideals.hom
        if self._options.rational_core:  # A proof by primes has no matrices to count.
            return False
        is_square = len(system.polynomials) == len(system.variables)
        limit = _CHEAP_SQUARE_RUN if is_square and system.field.characteristic else _CHEAP_RUN
        columns = monomial_count(len(system.variables), hom.ideal.max_degree, system.weights)
        return Work.COUNT in self._plan.asked_for or columns <= limit

    def _check_prefixes(self) -> None:
        if Work.PREFIXES in self._plan.asked_for or prefixes_are_cheap(self._system):
            self._prefixes = check_prefixes(
                self._system, self._measured(), self._budget, self._options
            )
            self._note_stop(self._prefixes.stopped, Work.PREFIXES)

    def _trace(self) -> None:
        system, measured = self._system, self._measured()
        if not Theorems(measured, DEFAULT_OMEGA).sugar(Range(0)).applies:
            return
        limit = _CHEAP_TRACE_SIZE if system.field.characteristic else _CHEAP_RATIONAL_TRACE_SIZE
        size = len(system.polynomials) + monomial_count(measured.n, int(measured.d_reg.high))
        if Work.TRACES in self._plan.asked_for or size <= limit:
            for strict in (False, True):
                strategy = Strategy(sugar=True, interreduce=strict)
                run = TracedRun(system, strategy, self._budget, self._ideals)
                run.complete()
                self._traced[strict] = run.strict_solving_degree if strict else run.solving_degree
                self._note_stop(run.stopped, Work.TRACES)

    def _note_stop(self, stopped: StopReason | None, work: Work) -> None:
        """A check that nobody asked for is merely skipped if it needs too high a degree."""
        if stopped and (stopped != "max_degree" or work in self._plan.asked_for):
            self._stops.append(stopped)
