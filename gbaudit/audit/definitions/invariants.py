"""The degrees of a system, read off the leading ideals of F^top, F^h and F."""

from dataclasses import dataclass, fields
from functools import cached_property
from math import inf

from gbaudit._counts import work_bits
from gbaudit.algebra.hilbert.series import Degree, HilbertSeries
from gbaudit.algebra.structure.pure_powers import FreeBasis
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.ranges import Range
from gbaudit.audit.definitions.result import added
from gbaudit.engine.budget import Stopped
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals, Leads, Truncated, first_fall


@dataclass(frozen=True, kw_only=True)
class Invariants:
    """docs/degrees.md defines them. `satiety` and `regularity` need a finite d_reg."""

    d_reg: Degree | None
    d_reg_hom: Degree | None
    d_ff: Degree | None
    d_inj: Degree | None
    saturation_exponent: int | None
    satiety: int | None
    max_gb_deg: int | None
    max_gb_deg_hom: int | None
    max_gb_deg_top: int | None
    sd_mac: int | None
    sd_mut: int | None
    last_fall_degree: int | None
    solutions: Degree | None
    dimension: int | None
    regularity: int | None = added()


class Measured:
    """Each invariant as a Range, which is a single value unless a limit stopped the work.

    A `free` basis gives the solutions without any run.
    """

    def __init__(self, system: System, leads: Leads, free: FreeBasis | None = None) -> None:
        self.system, self.weights, self.free = system, system.weights, free
        self.degrees = system.degrees
        self.n = len(system.variables)
        self.leads = leads
        self._top, self._hom, self._affine = leads.top, leads.hom, leads.affine

    def ranges(self) -> dict[str, Range | None]:
        return {f.name: getattr(self, f.name) for f in fields(Invariants)}

    def invariants(self) -> Invariants:
        values = {key: known and known.value for key, known in self.ranges().items()}
        return Invariants(**values)  # type: ignore[arg-type]

    @cached_property
    def d_reg(self) -> Range:
        if len(self.degrees) < self.n and 0 not in self.degrees:
            return Range.exactly(inf)  # Krull's principal ideal theorem.
        if self._top.complete:
            return Range.exactly(self._top.series.vanishing_degree)
        if self.weights:  # A generator less one of its variables is standard.
            low = max(0, self._top.ideal.max_degree - max(self.weights) + 1)
        else:
            values = self._top.series.values(int(self._top.through) + 1)
            if 0 in values:
                return Range.exactly(values.index(0))
            low = len(values)
        q = self.system.field.order
        if q and self.system.field_equation_positions():
            return Range(low, (q - 1) * sum(self._top.ideal.grading) + 1)  # That of the x^q alone.
        return Range(low)

    @cached_property
    def d_reg_hom(self) -> Range:
        series = self._hom.series
        if self._hom.complete:
            return Range.exactly(self._stabilizing_degree(series))
        if self.weights:
            return Range(0)
        values = series.values(int(self._hom.through) + 1)
        return Range(
            max((d for d in range(1, len(values)) if values[d] != values[d - 1]), default=0)
        )

    def _stabilizing_degree(self, series: HilbertSeries) -> Degree:
        """With a series Q/(1 - z), the function is constant from the degree of Q."""
        if series.dimension > 1:
            return inf
        # Under weights it may be periodic, unless it is the running sum of a finite one.
        may_be_periodic = self.weights and not self.d_reg.is_finite()
        if may_be_periodic and series.lowest_terms[1] not in ((), (1,)):
            return inf
        return series.terms[-1][0] - sum(series.factors) + 1 if series.terms else 0

    @cached_property
    def d_ff(self) -> Range:
        return _leaves_p_at(self._top, self.degrees)

    @cached_property
    def d_ff_hom(self) -> Range:
        """The first degree at which the Hilbert function of F^h leaves P_(n+1)."""
        return _leaves_p_at(self._hom, self.degrees)

    @cached_property
    def departure(self) -> Range:
        """As d_ff, but infinite where F^top leaves P only by being 0 where P is negative."""
        return _unless_vanished(self._top, self.d_ff)

    @cached_property
    def departure_hom(self) -> Range:
        return _unless_vanished(self._hom, self.d_ff_hom)

    @cached_property
    def d_inj(self) -> Range:
        found = first_fall(self._hom.ideal)
        return Range(min(found, self._hom.through + 1), found)

    @cached_property
    def saturation_exponent(self) -> Range:
        return Range.growing(
            max([1, *(m[-1] for m in self._hom.ideal.generators)]), self._hom.complete
        )

    @cached_property
    def satiety(self) -> Range | None:
        if not self.d_reg.is_finite():
            return None
        if not self._hom.complete or self._affine is None:
            return Range(1)
        excess = self._hom.series - self._affine.series.with_free_variable()
        return Range.exactly(max(1, excess.vanishing_degree))

    @cached_property
    def regularity(self) -> Range | None:
        return None if self.weights else self.satiety and self.satiety.maximum(self.d_reg)

    @cached_property
    def basis_size(self) -> Range:
        return Range.exactly(len(self._affine.generators)) if self._affine else Range(0)

    @cached_property
    def max_gb_deg(self) -> Range:
        return Range.exactly(self._affine.max_degree) if self._affine else Range(0)

    @cached_property
    def max_gb_deg_hom(self) -> Range:
        return Range.growing(self._hom.ideal.max_degree, self._hom.complete)

    @cached_property
    def max_gb_deg_top(self) -> Range:
        return Range.growing(self._top.ideal.max_degree, self._top.complete)

    @cached_property
    def sd_mac(self) -> Range:
        """The degree by which in(I) has given every minimal generator of in(F)."""
        if self._affine is None:
            return Range(self.sd_mut.low)
        minimal = set(self._affine.generators)
        hom = self._hom.ideal
        degrees = [hom.degree_of(m) for m in hom.generators if m[:-1] in minimal]
        if len(degrees) < len(minimal):
            return Range(self._hom.through + 1)
        return Range.exactly(max(degrees, default=0))

    @cached_property
    def sd_mut(self) -> Range:
        falls = self.leads.falls
        if falls is None:  # Up to the first fall, V(F, d) grows as I does.
            return Range(self._hom.ideal.up_to(self.d_inj.high).max_degree)
        return Range.growing(falls.last_growth, falls.complete)

    @cached_property
    def last_fall_degree(self) -> Range:
        falls = self.leads.falls
        return Range.growing(falls.last_fall, falls.complete) if falls else Range(0)

    @cached_property
    def multiplications(self) -> Range:
        return Range.growing(self.leads.multiplications, self.leads.is_counted)

    @cached_property
    def work_bits(self) -> Range:
        return Range.growing(work_bits(self.leads.multiplications), self.leads.is_counted)

    @cached_property
    def solutions(self) -> Range:
        if self._affine:
            return Range.exactly(self._affine.series.total)
        return Range.exactly(self.free.solutions) if self.free else Range(0)

    @cached_property
    def dimension(self) -> Range:
        if self._affine:
            return Range.exactly(self._affine.series.dimension)
        return Range.exactly(0) if self.free else Range(-1, self.n)


def d_reg_so_far(system: System, ideals: LeadingIdeals) -> Degree:
    """Infinite until the runs have reached it. Raises Stopped if a limit keeps it unknown."""
    if system.weights:  # It shows only some degrees later.
        ideals.reach(Goal.TOP)
    leads = ideals.snapshot(top_only=True)
    if leads.stopped and (leads.top != ideals.top or (system.weights and not leads.top.complete)):
        raise Stopped(leads.stopped)
    d_reg = Measured(system, leads).d_reg.value
    return inf if d_reg is None else d_reg


def _leaves_p_at(known: Truncated, degrees: tuple[int, ...]) -> Range:
    """The first degree at which the Hilbert function differs from P."""
    difference = known.series.departure_from_regular(degrees, known.through)
    return Range.exactly(difference) if difference <= known.through else Range(known.through + 1)


def _unless_vanished(known: Truncated, degree: Range) -> Range:
    if not degree.is_finite() or known.series[int(degree.low)]:
        return degree
    if not known.ideal.weights:
        return Range.exactly(inf)
    if not known.complete:  # That 0 may be a gap.
        return Range(degree.low)
    return Range.exactly(inf) if known.series.vanishing_degree <= degree.low else degree
