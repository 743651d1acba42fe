"""The update of Gebauer and Möller against its statement."""

import random

import pytest

import gbaudit
from gbaudit.algebra.grading import Grading
from gbaudit.engine import _native
from gbaudit.engine.backend import Backend
from gbaudit.engine.step import Policy
from tests.oracles.random_systems import seeds
from tests.oracles.textbook import divides


def lcm(a, b):
    return tuple(map(max, a, b))


def new_partners(leads, minimal, lead):
    """One for each minimal lcm: the first, and none if any of them is coprime to the lead."""
    by_lcm = {}
    for i in minimal:
        by_lcm.setdefault(lcm(leads[i], lead), []).append(i)
    return {
        partners[0]
        for own, partners in by_lcm.items()
        if not any(other != own and divides(other, own) for other in by_lcm)
        and all(any(map(min, leads[i], lead)) for i in partners)
    }


def is_chained(a, b, lead):
    return divides(lead, lcm(a, b)) and lcm(a, b) not in (lcm(a, lead), lcm(b, lead))


def random_lead(rng, n, degree, scale):
    """Mostly of one degree, so that many stay minimal."""
    exponents = [0] * (n + 1)
    for _ in range(degree if rng.random() < 0.97 else rng.randint(1, degree + 1)):
        exponents[rng.randrange(n)] += scale
    return tuple(exponents)


def test_pairs_are_added_and_dropped_as_the_criteria_say():
    most_minimal = 0
    for seed in seeds(12):
        rng = random.Random(seed)
        n, degree, scale = rng.choice([3, 8, 70]), rng.randint(2, 6), rng.choice([1, 1, 1000])
        criteria = _native.PairCriteria((1,) * n, True)
        leads, minimal, waiting = [], [], set()
        for new in range(100 if n < 70 else 30):
            lead = random_lead(rng, n, degree, scale)
            added, dropped = criteria.insert(lead)
            partners = new_partners(leads, minimal, lead)
            chained = {(i, j) for i, j in waiting if is_chained(leads[i], leads[j], lead)}
            assert sorted(partner for partner, _, _ in added) == sorted(partners), seed
            assert sorted(dropped) == sorted(chained), seed
            waiting = waiting - chained | {(i, new) for i in partners}
            minimal = [*(i for i in minimal if not divides(lead, leads[i])), new]
            leads.append(lead)
            most_minimal = max(most_minimal, len(minimal))
    assert most_minimal > 64


@pytest.mark.parametrize("exponent", [1, 2])
def test_coprime_pairs_store_no_lcm(exponent):
    system = gbaudit.loads(", ".join(f"x{i}^{exponent}" for i in range(100)), field=2)
    backend, control = Backend(system.field), _native.Control(lambda *_: None, 1)
    core = backend.degree_core(Grading((1,) * 100))
    core.add_inputs([backend.terms(f) for f in system.polynomials], control)
    *_, leads, _ = core.step(Policy(), control)
    assert (len(leads), core.next_degree()) == (100, None)
    assert core.stored_monomials() <= 201  # 1, the variables and their squares.
