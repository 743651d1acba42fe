"""Traced runs against the textbook algorithm, and under every pair of options."""

from itertools import product
from math import inf

import pytest

import gbaudit
from gbaudit.audit.runs.traced_run import Strategy, TracedRun
from gbaudit.engine.budget import Budget
from gbaudit.engine.leading_ideals import LeadingIdeals
from gbaudit.engine.pairs.run import interreduced
from tests.oracles import textbook
from tests.oracles.random_systems import EDGE_FIELDS, random_system, seeds

VARIANTS = [{}, {"sugar": True}, {"interreduce": True}, {"double_sugar": True}, {"threshold": 1}]
VARIANTS.append({"double_sugar": True, "interreduce": True})
STRATEGIES = [
    Strategy(**variant, criteria=criteria)
    for variant, criteria in product(VARIANTS, ["product", "gebauer-moller"])
]


def finished_run(system, strategy, reduce_all):
    budget = Budget()
    run = TracedRun(system, strategy, budget, LeadingIdeals(system, budget), None, reduce_all)
    run.complete()
    return run, [run.run.element(k) for k in range(len(run.run.leads))]


@pytest.mark.parametrize("field", EDGE_FIELDS)
def test_the_run_is_the_textbook_one(field):
    for seed, options in product(seeds(6), VARIANTS[:2] + VARIANTS[3:4]):
        system = random_system(f"{field} {seed}", field)
        result = gbaudit.trace(system, elements=True, **options)
        threshold = min(result.d_reg, result.d_inj) if options else inf
        expected = textbook.Run(system, bool(options), threshold, "double_sugar" in options)
        elements = [(e.pair, e.step_degree, e.sugar, e.polynomial) for e in result.elements]
        assert elements == expected.elements, system.source
        for key in ("pairs", "solving_degree", "strict_solving_degree"):
            assert getattr(result, key) == getattr(expected, key), system.source


@pytest.mark.parametrize("strategy", STRATEGIES, ids=lambda s: "-".join(map(str, vars(s).values())))
def test_every_strategy_gives_the_basis_and_falls_first_at_d_inj(strategy):
    for seed in seeds(60):
        system = random_system(1000 + seed, most_variables=4 if seed % 3 == 0 else 3)
        run, elements = finished_run(system, strategy, reduce_all=True)
        expected = gbaudit.basis(system).basis.polynomials
        assert interreduced(system, elements, Budget()).polynomials == expected, system.source
        # Counting pairs as zero without reducing them changes nothing.
        quick, quick_elements = finished_run(system, strategy, reduce_all=False)
        assert (quick.tallies, quick_elements) == (run.tallies, elements), system.source
        result = gbaudit.trace(system, **vars(strategy))
        assert not result.failed_checks, system.source
        assert strategy.interreduce or result.first_fall == result.d_inj, system.source


def test_the_chain_criterion_keeps_the_pairs_of_the_threshold():
    """Without them, the leading monomials would not cover degree D."""
    for seed in seeds(40):
        system = gbaudit.generate("random", 3 + seed % 4, "2xn+2", field=7, seed=seed)
        result = gbaudit.trace(system, sugar=True, criteria="gebauer-moller")
        assert result.covers_d_reg or result.d_inj < result.d_reg, seed


def test_the_counts_add_up():
    system = gbaudit.generate("random", 5, "2x7", planted=True)
    for criteria in ("product", "gebauer-moller"):
        result = gbaudit.trace(system, criteria=criteria, pairs=True)
        size = result.steps[-1].basis_size
        assert result.pairs + sum(step.discarded for step in result.steps) == size * (size - 1) // 2
        assert size == 7 + sum(len(pair.inserted) for pair in result.pair_list)
        assert all(step.pairs == step.zero_reductions + step.new_elements for step in result.steps)


def test_a_threshold_above_d_inj_is_refused():
    with pytest.raises(gbaudit.InputError, match="up to d_inj = 3"):
        gbaudit.trace(gbaudit.load("samples/semi-regular.txt"), threshold=4)


@pytest.mark.parametrize(("number", "cause"), [(2, "it is an input"), (15, "elements 1 to 14")])
def test_only_an_inserted_element_can_be_explained(number, cause):
    with pytest.raises(gbaudit.InputError, match=cause):
        gbaudit.trace(gbaudit.load("samples/semi-regular.txt"), sugar=True, explain=number)
