"""Each shortcut against the oracles, forced on systems that are small enough for them."""

import os
import random
from functools import cache

import pytest

import gbaudit
from tests.against_singular import differences
from tests.oracles import macaulay, textbook
from tests.oracles.forcing import BATCHES, HUGE, SHORTCUTS, THRESHOLDS, count_of, forced
from tests.oracles.random_systems import random_system, seeds
from tests.oracles.singular import ask_singular

# One for each compiled type that Singular has too, and then for the others.
FIELDS = ("2", "31", "32003", "536870909", "9", "256")
LARGE_FIELDS = ("2^64-59", "bn254", "2^521-1")
if os.environ.get("GBAUDIT_SMALL_PRIMES_ONLY"):  # The short sanitized build has no others.
    FIELDS, LARGE_FIELDS = FIELDS[:4], ()


def families(field):
    yield gbaudit.generate("cyclic", 5, field=field)
    yield gbaudit.generate("eco", 6, field=field)
    yield gbaudit.generate("random", 5, "2x7", field=field, planted=True)


@cache
def singular_answers():
    systems = [system for field in FIELDS for system in families(field)]
    systems += [random_system(seed, FIELDS[seed % len(FIELDS)], 5) for seed in seeds(18)]
    return list(zip(systems, ask_singular(systems), strict=True))


@cache
def defined_answers():
    """The basis by the textbook's algorithm, and sd_mut and the last fall by Macaulay matrices."""
    answers = []
    for seed, field in enumerate((*LARGE_FIELDS, "2", "31", "32003") * len(seeds(1))):
        for system in (
            gbaudit.generate("eco", 4, field=field),
            gbaudit.generate("random", 4, "2x5", field=field, planted=True, seed=seed),
        ):
            basis = textbook.Run(system).reduced_basis()
            sd_mut = macaulay.sd_mut(system, [g.leading_monomial for g in basis])
            last_fall = max(macaulay.fall_degrees(system, sd_mut), default=0)
            answers.append((system, (basis, sd_mut, last_fall)))
    return answers


def measured(system, **options):
    found = gbaudit.bounds(system, **options).invariants
    return gbaudit.basis(system, **options).basis.polynomials, found.sd_mut, found.last_fall_degree


@pytest.mark.parametrize("shortcut", SHORTCUTS)
def test_a_shortcut_agrees_with_singular(shortcut):
    answers = singular_answers()
    with forced(**SHORTCUTS[shortcut]) as steps:
        for system, answer in answers:
            assert not differences(system, answer), system.source
    assert count_of(shortcut, steps) >= 5


@pytest.mark.parametrize("shortcut", SHORTCUTS)
def test_a_shortcut_on_threads_agrees_with_the_definitions(shortcut):
    answers = defined_answers()
    with forced(**SHORTCUTS[shortcut]) as steps:
        for system, answer in answers:
            assert measured(system, threads=2) == answer, system.source
    assert count_of(shortcut, steps) > 0


def test_probabilistic_steps_agree_with_the_definitions_and_with_singular():
    answers = defined_answers()
    larger = [gbaudit.generate("eco", 7, field=field) for field in ("32003", "536870909")]
    with forced(**BATCHES) as steps:
        for system, answer in answers:
            assert measured(system, probable=True, seed=1) == answer, system.source
        for system, answer in zip(larger, ask_singular(larger), strict=True):
            assert gbaudit.basis(system, probable=True, seed=1).basis.polynomials == answer.basis
    assert count_of("PROBABILISTIC", steps) >= 5


def test_no_threshold_changes_a_result_or_allows_a_guess():
    answers = singular_answers()
    for seed in seeds(60):
        rng = random.Random(seed)
        values = {name: rng.choice([0, 0, 0.3, 1, 4, HUGE]) for name in THRESHOLDS}
        system, answer = rng.choice(answers)
        with forced(**values) as steps:
            assert not differences(system, answer), (system.source, values)
        assert count_of("PROBABILISTIC", steps) == 0


def test_a_run_that_measures_degrees_defers_no_check():
    with forced(**SHORTCUTS["DEFERRED"]) as steps:
        gbaudit.bounds(gbaudit.generate("eco", 6))
    assert count_of("DEFERRED", steps) == 0 < count_of("ALL_REDUCED", steps)
