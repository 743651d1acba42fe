"""The paper's Lemma on the threshold: each sugar-preserving reduction lifts to the run on F^h."""

from __future__ import annotations

from gbaudit.algebra.system import System
from gbaudit.audit.runs.lockstep import Mismatch, work_on_next_pair
from gbaudit.engine.budget import Budget
from gbaudit.engine.pairs.run import PairRun


def check_lift(system: System, threshold: int, budget: Budget) -> int:
    """Runs both through that degree. Returns how many pairs it has; raises Mismatch."""
    hom = PairRun(system.homogenized(), budget, "lift")
    affine = PairRun(system, budget, "lift", by_sugar=True)
    # The elements r_fin have no counterpart, and shift the numbers.
    counterparts = {k: k for k in range(len(system.polynomials))}
    lifted = 0
    while (degree := affine.next_degree()) is not None and degree <= threshold:
        budget.check_degree(degree)
        pair = affine.take()
        kept = affine.reduce(affine.s_polynomial(pair), keep_sugar=True)
        expected = work_on_next_pair(hom, "F^h")
        used = [counterparts.get(k) for k in (pair.first, pair.second, *kept.reducers)]
        if (
            used != [expected.pair.first, expected.pair.second, *expected.reducers]
            or affine.eliminated(kept).homogenized(degree) != expected.eliminated
            or affine.remainder(kept).homogenized(degree) != expected.remainder
        ):
            numbers = (pair.first + 1, pair.second + 1)
            raise Mismatch(f"the sugar run's reduction of pair {numbers} does not lift to F^h")
        final = affine.reduce(kept)
        number, counterpart = affine.insert(kept), hom.insert(expected.reduction)
        if number is not None and counterpart is not None:
            counterparts[number] = counterpart
        if final.reducers:
            affine.insert(final)
        lifted += degree == threshold
    left = hom.next_degree()
    if left is not None and left <= threshold and not affine.inserted_constant:
        raise Mismatch(f"the run on F^h has a pair of degree {left} that the sugar run lacks")
    return lifted
