"""Does the work of a plan, in its order."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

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
from gbaudit.engine.leading_ideals import LeadingIdeals, Leads
from gbaudit.engine.options import Options

# Up to so many inputs and monomials of degree at most d_reg, the two sugar runs take a blink.
# Over Q their coefficients swell.
_CHEAP_TRACE_SIZE = 300
_CHEAP_RATIONAL_TRACE_SIZE = 40
# With this part of the time left, a run that has not ended makes way for those that wait.
_LAST_PART = 0.1
_MAKES_WAY_FOR = {Work.AFFINE: (Work.TOP,), Work.TOP: (Work.AFFINE, Work.MACAULAY, Work.HOM)}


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
        self._ideals = LeadingIdeals(system, budget, options)
        self._waiting = list(plan.order)
        self._prefixes: PrefixFindings | None = None
        self._traced = [Range(0), Range(0)]
        self._stops: list[StopReason] = []

    def complete(self, announce: Callable[[Work, Callable[[], Findings]], None]) -> Findings:
        """`announce` is told of each piece as it starts, and how to get what is known."""
        if min(self._waiting, default=Work.SPLITS) <= Work.HOM and self._ideals.try_sections():
            self._waiting = [work for work in self._waiting if work > Work.HOM]
        while self._waiting:
            work = self._waiting.pop(0)
            announce(work, self.findings)
            with self._budget.meanwhile(partial(self._make_way, _MAKES_WAY_FOR.get(work, ()))):
                self._do(work)
        return self.findings()

    def findings(self) -> Findings:
        """What is known so far."""
        leads = self._ideals.snapshot()
        measured = Measured(self._system, leads)
        prefixes = self._prefixes or check_prefixes(self._system, measured, self._budget, None)
        stopped = leads.stopped or next(iter(self._stops), None)
        return Findings(leads, prefixes, (self._traced[0], self._traced[1]), stopped)

    def _do(self, work: Work) -> None:
        ideals = self._ideals
        match work:
            case Work.FALL:
                ideals.advance_towards_fall()
            case Work.AFFINE:
                needs_hom = {Work.MACAULAY, Work.HOM}.intersection(self._waiting)
                ideals.complete_affine(keep_hom=bool(needs_hom))
                ideals.count_solutions()
            case Work.DEPARTURE:
                ideals.advance_top_to_departure()
            case Work.TOP:
                ideals.complete_top()
            case Work.MACAULAY:
                ideals.advance_to_affine_basis()
            case Work.HOM:
                ideals.complete_hom()
            case Work.PREFIXES:
                self._check_prefixes()
            case Work.TRACES:
                self._trace()

    def _make_way(self, others: tuple[Work, ...]) -> None:
        """Called from within a step, which goes on afterwards if there is time."""
        left, timeout = self._budget.seconds_left, self._budget.limits.timeout
        if left and timeout and left < _LAST_PART * timeout:
            for work in others:
                if work in self._waiting:
                    self._waiting.remove(work)
                    with self._budget.meanwhile(lambda: None):
                        self._do(work)

    def _measured(self) -> Measured:
        return Measured(self._system, self._ideals.snapshot(top_only=True))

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
