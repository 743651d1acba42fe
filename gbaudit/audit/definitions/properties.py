"""The regularity properties that the bounds take as hypotheses."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf, prod

from gbaudit.algebra.hilbert.prediction import semi_regular_degree
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.invariants import Measured
from gbaudit.audit.definitions.ranges import Truth, all_of
from gbaudit.audit.definitions.result import added
from gbaudit.engine.budget import Budget, StopReason
from gbaudit.engine.degree_run import HomogeneousRun
from gbaudit.engine.leading_ideals import Truncated
from gbaudit.engine.options import Options

# The first n top parts, if regular, leave a quotient whose dimension is the product of their
# degrees. Up to this size its basis takes a few hundredths of a second.
_CHEAP_PREFIX_SIZE = 512

NO_MEANING_UNDER_WEIGHTS = "no agreed meaning under weights"


@dataclass(frozen=True, kw_only=True)
class Properties:
    """docs/degrees.md defines them. None is "not checked", "not established" or "no meaning"."""

    cryptographic_semi_regular: bool | None
    semi_regular: bool | None
    regular_prefix: bool | None
    generalized_semi_regular: bool | None
    weakly_revlex: bool | None
    basis_by_weights: bool | None = added()


@dataclass(frozen=True)
class PrefixFindings:
    """`early_vanishing`: the first n + 1 top parts have the d_reg that their degrees predict."""

    semi_regular: Truth = None
    regular_prefix: Truth = None
    early_vanishing: Truth = None
    stopped: StopReason | None = None


def properties_of(
    measured: Measured, prefixes: PrefixFindings, basis_by_weights: Truth, revlex: bool
) -> Properties:
    """`revlex` says whether to make the one test that does not come free."""
    revlex &= not measured.weights
    return Properties(
        cryptographic_semi_regular=is_cryptographic_semi_regular(measured),
        semi_regular=prefixes.semi_regular,
        regular_prefix=prefixes.regular_prefix,
        generalized_semi_regular=is_generalized_semi_regular(measured),
        weakly_revlex=_is_weakly_revlex(measured.leads.hom) if revlex else None,
        basis_by_weights=basis_by_weights,
    )


def is_cryptographic_semi_regular(measured: Measured) -> Truth:
    return measured.d_ff.at_least(measured.d_reg)


def is_generalized_semi_regular(measured: Measured) -> Truth:
    return None if measured.weights else measured.d_ff_hom.at_least(measured.d_reg_hom)


def _is_weakly_revlex(hom: Truncated) -> Truth:
    """Such an ideal is strongly stable, and a strongly stable one needs few further tests."""
    generators = hom.ideal.generators
    least_of_each_degree = {sum(g): g for g in reversed(generators)}.values()
    raised = (_raised(g, j, 0) for g in generators for j in _raisable(g))
    corners = (_raised(g, j, j - 1) for g in least_of_each_degree for j in _raisable(g))
    if not (hom.ideal.contains_all(corners) and hom.ideal.contains_all(raised)):
        return False
    return True if hom.complete else None


def _raisable(monomial: Monomial) -> Iterator[int]:
    return (j for j in range(1, len(monomial)) if monomial[j])


def _raised(monomial: Monomial, j: int, gathered: int) -> Monomial:
    """One x_j, and all of the first `gathered` variables, replaced by x_(j-1).

    With j - 1 gathered, it is the least of the greater monomials that last differ at j.
    """
    moved = 1 + sum(monomial[:gathered])
    head = (0,) * gathered + monomial[gathered : j - 1]
    return (*head, monomial[j - 1] + moved, monomial[j] - 1, *monomial[j + 1 :])


def prefixes_are_cheap(system: System) -> bool:
    degrees = system.degrees[: len(system.variables)]
    return prod(max(d, 1) for d in degrees) <= _CHEAP_PREFIX_SIZE * prod(system.weights or ())


def check_prefixes(
    system: System, measured: Measured, budget: Budget, options: Options | None
) -> PrefixFindings:
    """What follows from the whole system, and with `options` what needs runs on its prefixes."""
    n, degrees, m = measured.n, measured.degrees, len(measured.degrees)
    whole = is_cryptographic_semi_regular(measured)
    runs = _PrefixRuns(system, budget, options)

    # A prefix with a constant has the zero series that is predicted for it.
    proper = degrees.index(0) if 0 in degrees else m
    regular: Truth
    if proper < n or measured.d_reg.is_finite() is False:
        regular = False
    else:
        regular = measured.d_reg.is_finite() if m == n else runs.is_semi_regular(n)
    if measured.weights:
        return PrefixFindings(regular_prefix=regular, stopped=runs.stopped)

    # Prefixes of a regular sequence are regular, so the checks start at n polynomials.
    semi_regular = all_of([whole, regular]) if proper >= n else whole
    d_reg = inf if proper < n else semi_regular_degree(n, degrees[:n])
    for length in range(n + 1 if proper >= n else max(proper, 1), min(proper + 1, m)):
        # A polynomial of degree d_reg or more changes neither the quotient nor its prediction.
        if semi_regular and degrees[length - 1] < d_reg:
            semi_regular = runs.is_semi_regular(length)
            d_reg = semi_regular_degree(n, degrees[:length])

    early_vanishing = None
    if regular and m > n and proper == m:
        next_one = min(range(n, m), key=degrees.__getitem__)
        predicted = int(semi_regular_degree(n, [*degrees[:n], degrees[next_one]]))
        if m == n + 1:
            early_vanishing = measured.d_reg.at_most(predicted)
        elif next_one == n and semi_regular:
            early_vanishing = True
        else:
            early_vanishing = runs.vanishes_by([*range(n), next_one], predicted)
    return PrefixFindings(semi_regular, regular, early_vanishing, runs.stopped)


def _vanishes(run: HomogeneousRun, degree: int) -> bool:
    return run.leads.series_through(degree)[degree] == 0


class _PrefixRuns:
    """Every answer is None without options, or once a limit has stopped one."""

    def __init__(self, system: System, budget: Budget, options: Options | None) -> None:
        self.stopped: StopReason | None = None
        self._top = system.top() if options else None
        self._budget, self._options = budget, options

    def is_semi_regular(self, length: int) -> Truth:
        """In the cryptographic sense. For at most n polynomials, that means regular."""
        if length == 0:
            return True
        if run := self._start(range(length)):
            run.advance_to_departure()
        if run is None or self._note_stop(run):
            return None
        if run.departure == inf or run.system.weights:
            return run.departure == inf
        return _vanishes(run, int(run.departure))

    def vanishes_by(self, positions: list[int], degree: int) -> Truth:
        run = self._start(positions)
        while run and run.active and run.done_through < degree:
            run.advance()
        return None if run is None or self._note_stop(run) else _vanishes(run, degree)

    def _start(self, positions: range | list[int]) -> HomogeneousRun | None:
        if self._top is None or self._options is None or self.stopped:
            return None
        prefix = replace(self._top, polynomials=tuple(self._top.polynomials[i] for i in positions))
        return HomogeneousRun(
            prefix, self._budget, self._options, f"prefix {len(positions)} of F^top"
        )

    def _note_stop(self, run: HomogeneousRun) -> bool:
        self.stopped = run.stopped
        return run.stopped is not None
