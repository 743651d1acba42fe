"""A section of F^top stands in for F^h only when it has the same leading monomials."""

import random
from collections import Counter
from dataclasses import replace
from math import comb

import gbaudit
from gbaudit.engine.budget import Budget, Limits, Stopped
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals
from tests.oracles.random_systems import random_system, seeds


def underdetermined(seed):
    rng = random.Random(seed)
    field = rng.choice(["2", "3", "31"])
    if seed % 2:
        return gbaudit.generate("random", rng.randint(4, 8), "2x3,3x1", field=field, seed=seed)
    system = random_system(seed, field, most_variables=6)
    return replace(system, polynomials=system.polynomials[:3])


def test_leading_ideals_are_those_of_the_bases():
    last_tasks = Counter()
    for seed in seeds(120):
        system, reports = underdetermined(seed), []
        ideals = LeadingIdeals(system, Budget(progress=reports.append))
        ideals.reach(Goal.HOM)
        last_tasks[reports[-1].task] += 1
        leads = ideals.snapshot()
        found = {"hom": leads.hom.ideal, "top": leads.top.ideal, "affine": leads.affine}
        for of, ideal in found.items():
            basis = gbaudit.basis(system, of=of).basis.polynomials
            assert ideal.generators == tuple(g.leading_monomial for g in basis), (seed, of)
    assert {"F^top in 4 variables", "F^top in 5 variables", "F^top", "F^h"} <= set(last_tasks)


def test_far_more_variables_than_equations():
    system = gbaudit.generate("random", 40, "2x8", field=31)
    invariants = gbaudit.bounds(system).invariants
    assert (invariants.max_gb_deg_hom, invariants.last_fall_degree) == (9, 0)


def test_a_limit_leaves_the_values_so_far():
    system = gbaudit.generate("random", 60, "2x20", field=31)
    result = gbaudit.hilbert(system, limits=Limits(max_degree=3))
    assert (result.stopped, result.semi_regular_through) == ("max_degree", 3)
    assert result.series.top.values == (1, 60, comb(61, 2) - 20, comb(62, 3) - 20 * 60)


def test_a_section_that_departs_leaves_what_it_proved():
    def stop_second_section(progress):
        if progress.task == "F^top in 9 variables":
            raise Stopped("timeout")

    system = gbaudit.generate("random", 11, "2x8", field=2, seed=3)
    ideals = LeadingIdeals(system, Budget(progress=stop_second_section))
    ideals.reach(Goal.HOM)
    leads = ideals.snapshot()
    assert (leads.stopped, leads.hom.through) == ("timeout", 8)
    basis = gbaudit.basis(system, of="hom").basis.polynomials
    assert leads.hom.ideal.generators == tuple(g.leading_monomial for g in basis if g.degree <= 8)
