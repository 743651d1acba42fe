"""The leading ideals of F^top, F^h and F, and the runs that find them.

F^h is F homogenized with a last variable y, I is its ideal, and F^top is F^h at y = 0.
"""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from math import inf

from gbaudit.algebra.hilbert.series import Degree, HilbertSeries
from gbaudit.algebra.system import System
from gbaudit.engine import _native
from gbaudit.engine.budget import REPORT_GRACE, Budget, Progress, Stopped, StopReason
from gbaudit.engine.degree_run import AffineRun, DegreeRun, HomogeneousRun
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.options import DEFAULT_OPTIONS, Options
from gbaudit.engine.sections import promising_sections
from gbaudit.engine.step import Step


@dataclass(frozen=True)
class Truncated:
    """Part of a leading ideal: all its minimal generators up to degree `through`."""

    ideal: MonomialIdeal
    through: Degree

    @property
    def complete(self) -> bool:
        return self.through == inf

    @property
    def series(self) -> HilbertSeries:
        """Right up to degree `through`."""
        return self.ideal.series_through(max(self.through, 0))


@dataclass(frozen=True)
class Falls:
    """The last degrees so far at which V(F, d) had a fall, and a new leading monomial."""

    last_fall: int
    last_growth: int
    complete: bool


@dataclass(frozen=True)
class Leads:
    """What is known of in(F^top), in(I) and in(F), and which limit kept it from being more.

    `multiplications` are those of the run on F so far, which may depend on the prime.
    """

    top: Truncated
    hom: Truncated
    affine: MonomialIdeal | None
    falls: Falls | None
    stopped: StopReason | None
    multiplications: int = field(default=0, compare=False)
    is_counted: bool = False  # Whether that run has ended, and counts.


def first_fall(hom: MonomialIdeal) -> Degree:
    """d_inj: the least degree of a generator of in(I) that y divides."""
    return next((hom.degree_of(m) for m in hom.generators if any(m[-1:])), inf)


class Goal(Enum):
    SECTION = auto()  # A regular section of F^top, if there is one: it gives all three ideals.
    FALL = auto()  # in(I) through d_inj.
    AFFINE = auto()  # in(F), with the degrees of its run.
    SOLUTIONS = auto()  # in(F) and its Hilbert series.
    COUNT = auto()  # The end of the run on F, even where a section has made it needless.
    DEPARTURE = auto()  # in(F^top) through d_ff.
    TOP = auto()
    MACAULAY = auto()  # in(I) through sd_mac, where it has given every generator of in(F).
    HOM = auto()


_NEED_THE_AFFINE_RUN = {Goal.AFFINE, Goal.SOLUTIONS, Goal.COUNT, Goal.MACAULAY}


class LeadingIdeals:
    """Advances each run only as far as a goal needs. Goals may come in any order, and again.

    A limit leaves a goal unreached, and `snapshot` then names it. Only the `goals` that are named
    here may be asked for, so that a basis can be freed once none of them needs it.
    """

    def __init__(
        self,
        system: System,
        budget: Budget,
        options: Options = DEFAULT_OPTIONS,
        goals: Iterable[Goal] = Goal,
    ) -> None:
        self._system, self._budget, self._options = system, budget, options
        self._goals = frozenset(goals)
        self._top: HomogeneousRun | None = None
        self._affine: AffineRun | None = None
        self._section: HomogeneousRun | None = None
        self._untried_sections = promising_sections(system)
        self._from_sections: Truncated | None = None
        self._series_stops: list[StopReason] = []

    @cached_property
    def _hom(self) -> HomogeneousRun:
        return HomogeneousRun(self._system.homogenized(), self._budget, self._options, "F^h")

    @property
    def hom(self) -> Truncated:
        own = Truncated(self._hom.leads, self._hom.done_through)
        return max(own, self._from_sections or own, key=lambda known: known.through)

    @property
    def top(self) -> Truncated:
        hom = self.hom
        if self._top and self._top.done_through >= hom.through:
            ideal, through = self._top.leads, self._top.done_through
        else:
            ideal, through = hom.ideal.at_zero, hom.through
        if through < inf and self._vanishes_from(ideal, int(through) + 1):
            through = inf
        return Truncated(ideal, through)

    @property
    def d_inj(self) -> Degree:
        """The degree of the first fall. Infinite until it has been reached."""
        return first_fall(self._hom.leads)

    @property
    def affine(self) -> MonomialIdeal | None:
        if self._affine and self._affine.finished:
            return self._affine.leads
        return self.hom.ideal.at_one if self.hom.complete else None

    @property
    def steps(self) -> list[Step]:
        """The steps of the run on F, which up to the first fall is the run on F^h."""
        d_inj = self.d_inj
        shared = [step for step in self._hom.steps if step.degree <= d_inj]
        return shared + self._affine.steps if self._affine else shared

    def snapshot(self, *, top_only: bool = False) -> Leads:
        """What is known so far, each ideal with its Hilbert series found.

        With `top_only`, the caller reads no series of in(I) or in(F).
        """
        top, hom, affine, falls = self._with_series(self.top), self.hom, self.affine, None
        if self._affine:
            falls = Falls(self._affine.last_fall, self._affine.last_growth, self._affine.finished)
        elif hom.complete and self.d_inj == inf:
            falls = Falls(0, hom.ideal.max_degree, True)
        if not top_only:
            if affine and not self._has_series(affine, inf):
                affine = None
            hom = self._with_series(hom)
        runs = [self._affine, *(() if hom.complete else (self._hom, self._section))]
        runs.append(self._hom if self._section else None)
        runs.append(None if top.complete and hom.complete else self._top)
        reasons = [run.stopped for run in runs if run and run.stopped] + self._series_stops
        # A run may have met the limit on degrees before another met one that stops everything.
        stopped = min(reasons, key=lambda reason: reason == "max_degree", default=None)
        run = self._affine or (self._hom if self.d_inj == inf else None)
        is_counted = bool(run and run.finished and not self._options.rational_core)
        multiplications = sum(step.multiplications for step in self.steps)
        return Leads(top, hom, affine, falls, stopped, multiplications, is_counted)

    def reach(self, *goals: Goal, through: Degree = inf) -> None:
        """With `through`, FALL is reached in that degree at the latest."""
        for goal in goals:
            for _ in self.steps_to(goal, through):
                pass

    def require_through(self, degree: Degree) -> None:
        """Reaches FALL or that degree, or raises Stopped."""
        self.reach(Goal.FALL, through=degree)
        if self.hom.through < degree and self.d_inj == inf:
            (self._section or self._hom).raise_if_stopped()

    def steps_to(self, goal: Goal, through: Degree = inf) -> Iterator[None]:
        """Pauses after each step, and other goals may be pursued during a pause."""
        assert goal in self._goals
        if goal in (Goal.SECTION, Goal.HOM):
            self._try_sections()
        if not self._section:  # No other run would add anything to a regular section.
            yield from self._steps_to(goal, through)
        elif goal is Goal.COUNT:  # Nothing falls, so the run on F is that on F^h.
            yield from self._advancing(self._hom)
        if goal is Goal.SOLUTIONS and (affine := self.affine):
            self._has_series(affine, inf)

    def _steps_to(self, goal: Goal, through: Degree = inf) -> Iterator[None]:
        match goal:
            case Goal.FALL:
                yield from self._advancing(
                    self._hom, until=lambda: self.hom.through >= through or self.d_inj < inf
                )
            case Goal.AFFINE | Goal.SOLUTIONS | Goal.COUNT:
                yield from self._steps_to(Goal.FALL)
                if self._affine is None and self.d_inj < inf:
                    self._affine = AffineRun(self._system, self._hom, int(self.d_inj))
                if self._affine:
                    yield from self._advancing(self._affine)
            case Goal.DEPARTURE if not self.hom.complete:
                self._top_run().advance_to_departure()
            case Goal.TOP if not self.top.complete:
                yield from self._advancing(self._top_run(), until=lambda: self.hom.complete)
                self._learn_from(self._top_run())
            case Goal.MACAULAY:
                yield from self._steps_to(Goal.AFFINE)
                wanted = set(self.affine.generators if self.affine else ())
                yield from self._advancing(
                    self._hom, until=lambda: wanted <= {m[:-1] for m in self._hom.leads.generators}
                )
            case Goal.HOM:
                yield from self._advancing(self._hom)

    def _advancing(
        self, run: DegreeRun, until: Callable[[], bool] = lambda: False
    ) -> Iterator[None]:
        while run.active and not until():
            run.advance()
            if run is not self._hom and run.finished:
                run.release()
            if not self._needs_hom():
                self._hom.release()
            yield

    def _needs_hom(self) -> bool:
        """Whether the run on F^h may yet go on, or that on F start from it."""
        if self.d_inj == inf:
            return self._hom.active
        if self._hom.active and self._goals & {Goal.MACAULAY, Goal.HOM}:
            return True
        return not self._affine and bool(self._goals & _NEED_THE_AFFINE_RUN)

    def _try_sections(self) -> None:
        """Runs on each promising section, until one stays regular to its end or to a limit."""
        for section in self._untried_sections:
            kept = len(section.variables)
            if kept == len(self._system.variables):
                run = self._top_run()
            else:
                task = f"F^top in {kept} variables"
                run = HomogeneousRun(section, self._budget, self._options, task)
            run.advance_to_departure()
            self._learn_from(run)
            if run.departure == inf:
                self._section, self._untried_sections = run, iter(())
                break

    def _vanishes_from(self, ideal: MonomialIdeal, degree: int) -> bool:
        if not ideal.has_finite_quotient:
            return False
        if ideal.weights:  # One 0 may be a gap.
            return self._has_series(ideal, inf) and ideal.series.vanishing_degree <= degree
        return self._has_series(ideal, degree) and ideal.series_through(degree)[degree] == 0

    def _has_series(self, ideal: MonomialIdeal, through: Degree) -> bool:
        """Even after a limit a series gets a moment, as most take no longer."""
        grace = REPORT_GRACE / (1 + len(self._series_stops)) ** 2  # Their sum is bounded.
        deadline = time.monotonic() + grace

        def supervise(rows: int, columns: int, wanted_bytes: int) -> None:
            if time.monotonic() > deadline:
                self._budget.check(Progress("Hilbert series"))

        try:
            with self._budget.guard(grace):
                ideal.series_through(through, _native.Control(supervise, 1))
        except Stopped as stop:
            self._series_stops.append(stop.reason)
            return False
        return True

    def _with_series(self, known: Truncated) -> Truncated:
        """That ideal, cut back to a degree through which its series can be found."""
        ideal, through = known.ideal, known.through
        while through > 0 and not self._has_series(ideal, through):
            through = ideal.max_degree if through > ideal.max_degree else through // 2
        return Truncated(ideal, through)

    def _top_run(self) -> HomogeneousRun:
        self._top = self._top or HomogeneousRun(
            self._system.top(), self._budget, self._options, "F^top"
        )
        return self._top

    def _learn_from(self, section: HomogeneousRun) -> None:
        """As far as a section has the series of a regular sequence, its leads are those of F^h."""
        through, ring = section.agrees_through, self._hom.leads
        if not self._from_sections or through > self._from_sections.through:
            zeros = (0,) * (ring.variable_count - section.leads.variable_count)
            generators = tuple(m + zeros for m in section.leads.up_to(through).generators)
            self._from_sections = Truncated(replace(ring, generators=generators), through)
