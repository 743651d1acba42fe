"""Proves that normal forms which were found modulo primes are those of a homogeneous ideal over Q.

Let G be the elements m - N(m) for the leads m, and J the ideal of G. Call (m, x) a link if
N(x*m) = sum(c * N(x*s)) over the terms c*s of N(m). If each monomial with a normal form is a lead
or hangs on a lower one by a link, and each pair has a link on either side of its lcm, then G is a
Gröbner basis of J. If the inputs have the normal form 0 too, J holds their ideal I. In each degree
I is at least as large over Q as modulo p, where it is as large as J. So I = J (Arnold, 2003).

All those equations hold modulo each prime. Cleared of denominators they hold over the integers,
once their sides are smaller than the product of the primes: so none is ever evaluated.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from math import lcm
from operator import and_

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.monomials import Monomial, times_variable
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.engine.budget import Budget
from gbaudit.engine.degree_run import DegreeRun
from gbaudit.engine.leading_ideals import first_fall
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.pairs.queue import PairQueue
from gbaudit.engine.rationals.images import cleared
from gbaudit.engine.rationals.reconstruction import Residues, Tail


def pairs_of(leads: MonomialIdeal) -> Iterator[tuple[int, Monomial, Monomial]]:
    """The pairs that the criteria keep, as (degree of the lcm, lead, lead), by rising degree."""
    queue = PairQueue(leads.variable_count, by_sugar=False, chain=True, weights=leads.weights)
    for lead in leads.generators:
        queue.insert(lead, leads.degree_of(lead))
    while queue.next_degree() is not None:
        pair = queue.take()
        yield pair.lcm_degree, leads.generators[pair.first], leads.generators[pair.second]


def needed_monomials(run: DegreeRun, through: Degree, budget: Budget) -> list[Monomial]:
    """The monomials whose normal forms the proof needs, up to a degree that the run has done."""
    links = _Links(run, budget)
    for degree, first, second in budget.watched(pairs_of(run.leads)):
        if degree <= through:
            top = tuple(map(max, first, second))
            links.need(links.link_below(top, first))
            links.need(links.link_below(top, second))
            links.needed[links.short(top)] = None
    for f in budget.watched(run.system.polynomials):
        for m in f.monomials if f.degree <= through else ():
            links.need(m)
    links.close()
    return list(links.needed)


def bits_to_prove(
    residues: Residues, tails: dict[Monomial, Tail], inputs: Sequence[Polynomial]
) -> int:
    """A size of the primes' product that proves the equations: no side has so many bits."""
    denominators = defaultdict(set)
    for m, tail in tails.items():
        denominators[residues.leads.degree_of(m)].add(tail.denominator)
    # Below the first fall, a normal form also serves in all higher degrees.
    fall = first_fall(residues.leads)
    shared = lcm(*(d for degree, own in denominators.items() if degree < fall for d in own))
    common = max((lcm(shared, *own) for own in denominators.values()), default=1)
    values = max((t.bits - t.denominator.bit_length() + 1 for t in tails.values()), default=0)
    row = max((max(t.bits, t.denominator.bit_length()) for t in tails.values()), default=0)
    factors = max(
        row + max((f.size for f in residues.forms), default=0).bit_length(),
        *(sum(map(abs, cleared(f))).bit_length() for f in inputs),
        0,
    )
    return factors + common.bit_length() + max(values, 0)


class _Links:
    """Gathers links, and the monomials of the leading ideal that they speak of."""

    def __init__(self, run: DegreeRun, budget: Budget) -> None:
        self._run, self._leads, self._budget = run, run.leads, budget
        self._fall = first_fall(run.leads)
        self.needed = dict.fromkeys(run.leads.generators)
        self._waiting: set[tuple[Monomial, int]] = set()
        self._fitting: dict[tuple[int, int], int] = {}

    def short(self, m: Monomial) -> Monomial:
        """The monomial whose normal form serves for m: below the first fall, N(m*y) = N(m)*y."""
        return (*m[:-1], 0) if self._leads.degree_of(m) < self._fall else m

    def link_below(self, m: Monomial, divisor: Monomial) -> Monomial:
        """Links m to m/x, a multiple of the divisor. The last such x brings the fewest others."""
        x = max(i for i, e in enumerate(m) if e > divisor[i])
        lower = times_variable(m, x, -1)
        self._waiting.add((lower, x))
        return lower

    def need(self, m: Monomial) -> None:
        while (m := self.short(m)) not in self.needed and (lead := self._divisor(m)) is not None:
            self.needed[m] = None
            m = self.link_below(m, lead)
            self._budget.check()

    def close(self) -> None:
        """A link (m, x) speaks of x times each monomial of N(m), which may need more links."""
        supports: dict[Monomial, frozenset[Monomial]] = {}
        done: defaultdict[tuple[int, int], set[Monomial]] = defaultdict(set)
        while self._waiting:
            links, self._waiting = sorted(self._waiting), set()
            new = [*dict.fromkeys(s for m, _ in links if (s := self.short(m)) not in supports)]
            for m, form in zip(new, self._run.normal_forms(new), strict=True):
                supports[m] = frozenset(form.monomials()[1:])
            for m, x in links:
                shift = m[-1] - self.short(m)[-1]
                fresh = supports[self.short(m)] - done[x, shift]
                done[x, shift] |= fresh
                for s in sorted(fresh):
                    self.need(times_variable(times_variable(s, x, 1), len(m) - 1, shift))

    def _divisor(self, m: Monomial) -> Monomial | None:
        """The greatest lead that divides it. Sets of leads are the bits of an integer."""
        generators = self._leads.generators
        for x, e in enumerate(m):
            if (x, e) not in self._fitting:
                self._fitting[x, e] = sum(1 << i for i, g in enumerate(generators) if g[x] <= e)
        found = reduce(and_, map(self._fitting.__getitem__, enumerate(m)), 2 ** len(generators) - 1)
        return generators[found.bit_length() - 1] if found else None
