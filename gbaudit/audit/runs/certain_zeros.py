"""When the leading ideals show that a traced run's next pairs can only reduce to zero."""

from gbaudit.algebra.monomials import Monomial
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals
from gbaudit.engine.pairs.run import PairRun


class CertainZeros:
    """A run whose leading monomials generate in(F) has a basis. Likewise up to a degree, if its
    leads homogenized to their sugar generate in(I) that far and the reduction keeps the sugar.
    """

    def __init__(self, run: PairRun, ideals: LeadingIdeals, lost_sugar: bool) -> None:
        self._run, self._ideals = run, ideals
        self._fallen = lost_sugar
        self._seen = 0
        self._leads: set[Monomial] = set()
        self._homogenized: set[Monomial] = set()
        # So many of the least generators of in(I), and of in(F), are known to be leads.
        self._hom_found = self._affine_found = 0

    def are_certain(self, step_degree: int, keep_sugar: bool) -> bool:
        self._catch_up()
        if keep_sugar or not self._fallen:
            self._ideals.reach(Goal.FALL, through=step_degree)
            hom = self._ideals.hom
            wanted = hom.ideal.generators
            found = self._hom_found = _count_present(wanted, self._homogenized, self._hom_found)
            complete = found == len(wanted) or hom.ideal.degree_of(wanted[found]) > step_degree
            return complete and hom.through >= step_degree
        self._ideals.reach(Goal.AFFINE)
        if self._ideals.affine is None:
            return False
        wanted = self._ideals.affine.generators
        self._affine_found = _count_present(wanted, self._leads, self._affine_found)
        return self._affine_found == len(wanted)

    def _catch_up(self) -> None:
        for k in range(self._seen, len(self._run.leads)):
            lead = self._run.leads[k]
            excess = self._run.sugars[k] - self._run.degree_of(lead)
            self._leads.add(lead)
            self._homogenized.add((*lead, excess))
            self._fallen |= excess > 0
        self._seen = len(self._run.leads)


def _count_present(wanted: tuple[Monomial, ...], present: set[Monomial], start: int) -> int:
    return next((k for k in range(start, len(wanted)) if wanted[k] not in present), len(wanted))
