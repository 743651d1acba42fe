"""The goals of LeadingIdeals may come in any order, and their steps may be interleaved."""

import random

from gbaudit.audit.definitions.invariants import Measured
from gbaudit.engine.budget import Budget
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals
from tests.oracles.random_systems import random_system, seeds


def invariants(system, ideals):
    return Measured(system, ideals.snapshot()).invariants()


def test_every_order_of_steps_gives_the_same_invariants():
    for seed in seeds(80):
        system, rng = random_system(seed, ["2", "3", "31"][seed % 3]), random.Random(seed)
        plain, shuffled = LeadingIdeals(system, Budget()), LeadingIdeals(system, Budget())
        plain.reach(Goal.AFFINE, Goal.HOM)
        waiting = [shuffled.steps_to(goal) for goal in [*Goal, *Goal]]
        while waiting:
            steps = rng.choice(waiting)
            if next(steps, "ended"):
                waiting.remove(steps)
        assert invariants(system, shuffled) == invariants(system, plain), seed
        assert None not in (plain.affine, invariants(system, plain).sd_mut)
