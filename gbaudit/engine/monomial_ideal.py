"""Monomial ideals and their Hilbert series."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import filterfalse
from math import inf

from gbaudit.algebra.hilbert.series import Degree, HilbertSeries
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.weights import Weights, degree_under, spelled_out
from gbaudit.engine import _native


def _interruptible() -> _native.Control:
    """A Control that checks no limit, since a stopped audit still reads its leading ideal."""
    return _native.Control(lambda rows, columns, wanted_bytes: None, 1)


@dataclass(frozen=True)
class MonomialIdeal:
    """An ideal by its minimal generators, in increasing DRL order under the weights."""

    variable_count: int
    generators: tuple[Monomial, ...]
    weights: Weights = None

    @classmethod
    def generated_by(
        cls, variable_count: int, monomials: Iterable[Monomial], weights: Weights = None
    ) -> "MonomialIdeal":
        grading = spelled_out(weights, variable_count)
        minimal = _native.minimal_generators(grading, monomials, _interruptible())
        return cls(variable_count, tuple(minimal), weights)

    @property
    def grading(self) -> tuple[int, ...]:
        return spelled_out(self.weights, self.variable_count)

    @property
    def degree_of(self) -> Callable[[Monomial], int]:
        return degree_under(self.weights)

    @property
    def max_degree(self) -> int:
        """The highest degree of a minimal generator; 0 if there is none."""
        return self.degree_of(self.generators[-1]) if self.generators else 0

    @property
    def has_finite_quotient(self) -> bool:
        """Whether it holds a power of every variable."""
        n = self.variable_count
        return sum(m.count(0) == n - 1 for m in self.generators) == n or (0,) * n in self.generators

    def contains_all(self, monomials: Iterable[Monomial]) -> bool:
        # A search for a divisor would find a generator itself only at the end.
        others = filterfalse(set(self.generators).__contains__, monomials)
        return _native.contains_all(self.grading, self.generators, others)

    @property
    def series(self) -> HilbertSeries:
        """The Hilbert series of the quotient ring."""
        return self.series_through(inf)

    def series_through(
        self, degree: Degree, control: _native.Control | None = None
    ) -> HilbertSeries:
        """A series that is right up to that degree. In many variables, the whole one can be far
        harder to find than the ideal itself: so runs ask first, with a control, and it is kept.
        """
        for through, series in self._known_series.items():
            if through >= degree:
                return series
        highest = int(min(degree, 2**62))
        terms = _native.hilbert_numerator(
            self.grading, self.generators, highest, control or _interruptible()
        )
        series = HilbertSeries.from_terms(terms, self.variable_count, self.weights)
        return self._known_series.setdefault(degree, series)

    @cached_property
    def _known_series(self) -> dict[Degree, HilbertSeries]:
        return {}

    @cached_property
    def at_zero(self) -> "MonomialIdeal":
        """With the last variable set to 0: in(F^top) from in(I)."""
        kept = tuple(m[:-1] for m in self.generators if not m[-1])
        return MonomialIdeal(self.variable_count - 1, kept, self.weights and self.weights[:-1])

    @cached_property
    def at_one(self) -> "MonomialIdeal":
        """With the last variable set to 1: in(F) from in(I)."""
        kept = (m[:-1] for m in self.generators)
        return self.generated_by(self.variable_count - 1, kept, self.weights and self.weights[:-1])

    def up_to(self, degree: Degree) -> "MonomialIdeal":
        """What the generators up to that degree generate."""
        count = bisect_right(self.generators, degree, key=self.degree_of)
        return replace(self, generators=self.generators[:count])

    def with_last_power(self, exponent: int) -> "MonomialIdeal":
        """Together with that power of the last variable."""
        power = (0,) * (self.variable_count - 1) + (exponent,)
        return self.generated_by(self.variable_count, (*self.generators, power), self.weights)
