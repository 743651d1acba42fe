"""F4 on a multihomogeneous system, one multidegree to a step, and only within a box."""

from math import inf

from gbaudit.algebra.grading import Grading, Multidegree, is_within
from gbaudit.algebra.hilbert.multigraded import BoxSeries
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.system import System
from gbaudit.engine import _native
from gbaudit.engine.budget import Budget
from gbaudit.engine.degree_run import DegreeRun
from gbaudit.engine.options import Options
from gbaudit.engine.step import Core


class BoxRun(DegreeRun):
    """Steps come by total degree, and then by packed multidegree.

    Fröberg's inequality holds block by block: at a least multidegree where the Hilbert function
    leaves the prediction, it is the larger. So up to there a step has a bound on its rank.
    """

    def __init__(self, system: System, grading: Grading, budget: Budget, options: Options) -> None:
        super().__init__(system, budget, options, "the box", may_cut=False)
        self._grading = grading
        self._degrees = [grading.of(f.leading_monomial) for f in system.polynomials]
        self.predicted = BoxSeries.of_regular_sequence(grading, self._degrees)
        # The series of the leads of all total degrees below `_series_degree`, and how many more
        # leads each step of that degree has found.
        self._series = BoxSeries.of_regular_sequence(grading, ())
        self._series_degree: Degree = min(map(sum, self._degrees))
        self._found: dict[Multidegree, int] = {}
        self._next: tuple[Degree, int] = self._series_degree, 0

    def dimension(self, degree: Multidegree) -> int | None:
        """Of the quotient ring at that multidegree; None until its steps are done."""
        total = sum(degree)
        if total > self._series_degree or (total, self._grading.packed(degree)) >= self._next:
            return None
        return self._series[degree] - self._found.get(degree, 0)

    def _start(self) -> Core:
        core, box = self._backend.degree_core(self._grading), self._grading.box
        inputs = zip(self.system.polynomials, self._degrees, strict=True)
        within = [self._backend.terms(f) for f, degree in inputs if is_within(degree, box)]
        core.add_inputs(within, self._control(0))
        self._look_ahead(core)
        return core

    def _step(self, core: Core) -> None:
        degree = self._grading.unpacked(self._next[1])
        standard = self._series[degree]
        bound = None if standard else 0
        if self._series.agrees_below(self.predicted, degree):
            bound = min(standard - max(self.predicted[degree], 0), 2**62)
        if bound != 0:
            self._budget.check_degree(sum(degree))
        self._found[degree] = len(self._eliminate(core, sum(degree), bound).leads)
        self._look_ahead(self._compiled_core())

    def _look_ahead(self, core: "_native.DegreeCore") -> None:
        total = core.next_degree()
        self._next = (inf, 0) if total is None else (total, core.next_multidegree())
        if self._next[0] > self._series_degree:
            if any(self._found.values()):
                terms = core.hilbert_numerator(self._control(int(self._series_degree)))
                unpacked = self._grading.unpacked
                self._series = BoxSeries(self._grading, {unpacked(e): c for e, c in terms.items()})
            self._series_degree, self._found = self._next[0], {}
        self.done_through = self._next[0] - 1
