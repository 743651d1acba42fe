"""The leading ideals of F^top, F^h and F, and the runs that find them."""

import time
from dataclasses import dataclass
from functools import cached_property
from math import inf

from gbaudit.algebra.hilbert.series import Degree, HilbertSeries
from gbaudit.algebra.system import System
from gbaudit.engine import _native
from gbaudit.engine.budget import Budget, Progress, Stopped, StopReason
from gbaudit.engine.degree_run import AffineRun, HomogeneousRun, Step
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.options import DEFAULT_OPTIONS, Options
from gbaudit.engine.sections import promising_sections

_GRACE_SECONDS = 0.4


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
    """What is known of in(F^top), in(I) and in(F), and which limit kept it from being more."""

    top: Truncated
    hom: Truncated
    affine: MonomialIdeal | None
    falls: Falls | None
    stopped: StopReason | None


def first_fall(hom: MonomialIdeal) -> Degree:
    """d_inj: the least degree of a generator of in(I) that y divides."""
    return next((hom.degree_of(m) for m in hom.generators if any(m[-1:])), inf)


class LeadingIdeals:
    """Advances each run only as far as it is asked to.

    The run on F uses a deep fall at once, unless the options ask for whole steps.
    """

    def __init__(self, system: System, budget: Budget, options: Options = DEFAULT_OPTIONS) -> None:
        self._options = options
        self._system = system
        self._budget = budget
        self._top: HomogeneousRun | None = None
        self._section: HomogeneousRun | None = None
        self._untried_sections = promising_sections(system)
        nothing = MonomialIdeal(
            len(system.variables) + 1, (), system.weights and (*system.weights, 1)
        )
        self._from_sections = Truncated(nothing, -1)
        self._affine: AffineRun | None = None
        self._series_stops: list[StopReason] = []

    @cached_property
    def _hom(self) -> HomogeneousRun:
        return HomogeneousRun(self._system.homogenized(), self._budget, self._options, "F^h")

    @property
    def hom(self) -> Truncated:
        own = Truncated(self._hom.leads, self._hom.done_through)
        return self._from_sections if self._from_sections.through > own.through else own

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
        """Infinite until it has been reached."""
        return first_fall(self._hom.leads)

    @property
    def affine(self) -> MonomialIdeal | None:
        if self._affine and self._affine.finished:
            return self._affine.leads
        return self.hom.ideal.at_one if self.hom.complete else None

    @property
    def steps(self) -> list[Step]:
        """Those of the run on F, which up to the first fall is the run on F^h."""
        d_inj = self.d_inj
        shared = [step for step in self._hom.steps if step.degree <= d_inj]
        return shared + self._affine.steps if self._affine else shared

    def snapshot(self, *, top_only: bool = False) -> Leads:
        """Each ideal comes with its series found; one whose series meets a limit is cut back.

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
        runs.append(None if top.complete and hom.complete else self._top)
        reasons = [run.stopped for run in runs if run and run.stopped] + self._series_stops
        # A run may have met the limit on degrees before another met one that stops everything.
        stopped = min(reasons, key=lambda reason: reason == "max_degree", default=None)
        return Leads(top, hom, affine, falls, stopped)

    def advance_towards_fall(self, degree: Degree = inf) -> None:
        """Takes F^h through that degree, or through d_inj if that comes first."""
        while self._hom.active and self.hom.through < degree and self.d_inj == inf:
            self._hom.advance()

    def require_through(self, degree: Degree) -> None:
        """The same, but raises Stopped if a limit is in the way."""
        self.advance_towards_fall(degree)
        if self._hom.stopped and self.hom.through < degree and self.d_inj == inf:
            raise Stopped(self._hom.stopped)

    def advance_top_to_departure(self) -> None:
        if not self.hom.complete:
            self._top_run().advance_to_departure()

    def complete_top(self) -> None:
        if not self.top.complete:
            self._top_run().complete()
            self._learn_from(self._top_run())
            self._top_run().release()

    def advance_to_affine_basis(self) -> None:
        """Takes F^h on until it has given every generator of in(F), if those are known."""
        wanted = set(self.affine.generators) if self.affine else None
        while wanted and self._hom.active:
            if wanted <= {m[:-1] for m in self._hom.leads.generators}:
                break
            self._hom.advance()

    def complete_hom(self) -> None:
        if not self.try_sections():
            self._hom.complete()
        if self._affine or self.d_inj == inf:
            self._hom.release()

    def complete_affine(self, *, keep_hom: bool = True) -> None:
        """Unless it is kept, F^h cannot be taken past the first fall afterwards."""
        self.advance_towards_fall()
        if affine := self._affine_run():
            if not keep_hom:
                self._hom.release()
            affine.complete()
            affine.release()

    def count_solutions(self) -> None:
        """Finds the series of in(F) now, before later work can use up the time."""
        if affine := self.affine:
            self._has_series(affine, inf)

    def try_sections(self) -> bool:
        """Whether one stays regular to its end or to a limit. No other run then adds anything."""
        for section in self._untried_sections:
            kept = len(section.variables)
            if kept == len(self._system.variables):
                run = self._top_run()
            else:
                run = HomogeneousRun(
                    section, self._budget, self._options, f"F^top in {kept} variables"
                )
            run.advance_to_departure()
            self._learn_from(run)
            if run.departure == inf:
                self._section, self._untried_sections = run, iter(())
                break
        return self._section is not None

    def _vanishes_from(self, ideal: MonomialIdeal, degree: int) -> bool:
        if not ideal.has_finite_quotient:
            return False
        if ideal.weights:  # One 0 may be a gap.
            return self._has_series(ideal, inf) and ideal.series.vanishing_degree <= degree
        return self._has_series(ideal, degree) and ideal.series_through(degree)[degree] == 0

    def _has_series(self, ideal: MonomialIdeal, through: Degree) -> bool:
        """Even after a limit a series gets a moment, as most take no longer."""
        deadline = time.monotonic() + _GRACE_SECONDS / (1 + len(self._series_stops))

        def supervise(rows: int, columns: int, wanted_bytes: int) -> None:
            if time.monotonic() > deadline:
                self._budget.check(Progress("Hilbert series"))

        try:
            with self._budget.guard():
                ideal.series_through(through, _native.Control(supervise, 1))
        except Stopped as stop:
            self._series_stops.append(stop.reason)
            return False
        return True

    def _with_series(self, known: Truncated) -> Truncated:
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
        known, through = self._from_sections, section.agrees_through
        if through > known.through:
            ideal = section.leads.up_to(through).in_ring_of(known.ideal)
            self._from_sections = Truncated(ideal, through)

    def _affine_run(self) -> AffineRun | None:
        """None unless F^h has reached a fall. It must not have been released."""
        if self._affine is None and self.d_inj < inf:
            self._affine = AffineRun(self._system, self._hom, int(self.d_inj))
            self._affine.advance()
        return self._affine
