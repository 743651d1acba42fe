"""--probable gives the exact answer, and says on what it rests."""

import csv
from dataclasses import replace
from functools import partial

import pytest

import gbaudit
from gbaudit.engine.step import Policy
from tests.cli.support import SAMPLE, report, run
from tests.oracles.random_systems import random_system, seeds

FIELDS = ("2", "3", "31", "65521", "2^31-1", "goldilocks", "bn254", "GF(256)", "GF(9)", "2^521-1")
AUDITS = {
    "basis": gbaudit.basis,
    "bounds": gbaudit.bounds,
    "hilbert": gbaudit.hilbert,
    "trace --f4": partial(gbaudit.trace, f4=True),
    "solve": gbaudit.solve,
}


def as_exact(result):
    return replace(result, certainty="exact", seed=None, error_bound=None)


@pytest.mark.parametrize("field", FIELDS)
def test_small_systems_give_the_exact_answers(field):
    for seed in seeds(6):
        system = random_system(seed, field, most_variables=4)
        for audit in (gbaudit.basis, gbaudit.hilbert, gbaudit.solve):
            assert as_exact(audit(system, probable=True, seed=seed)) == audit(system), seed


@pytest.mark.parametrize("field", FIELDS[:-1])
def test_steps_with_many_idle_rows_give_the_exact_basis(field):
    large = field in ("2", "3", "31", "GF(256)")  # These need the most spare combinations.
    for family, n in (("cyclic", 6 + large), ("eco", 8 + 2 * large)):
        system = gbaudit.generate(family, n, field=field)
        assert gbaudit.basis(system, probable=True, seed=n).basis == gbaudit.basis(system).basis


def watched(initialize, seeds_given):
    def watching(policy, **members):
        initialize(policy, **members)
        seeds_given.add(policy.seed)

    return watching


@pytest.mark.parametrize("name", AUDITS)
def test_the_seed_reaches_every_step_and_only_with_the_flag(name, monkeypatch):
    seeds_given, system = set(), gbaudit.load(SAMPLE)
    monkeypatch.setattr(Policy, "__init__", watched(Policy.__init__, seeds_given))
    result = AUDITS[name](system, probable=True)
    assert seeds_given == {result.seed}
    assert (result.certainty, result.error_bound) == ("probable", 2**-64)
    assert 0 <= result.seed < 2**53
    seeds_given.clear()
    assert AUDITS[name](system, seed=1) == as_exact(result)
    assert seeds_given == {None}


@pytest.mark.parametrize("name", AUDITS)
def test_every_command_says_so(name):
    text = " ".join(run(*name.split(), SAMPLE, "--probable", "--seed", 7).stdout.split())
    assert "probable: the chance of an error is below 2^-64 (--seed 7 repeats it)" in text


def test_every_format_says_so():
    arguments = ("basis", SAMPLE, "--probable", "--seed", 7)
    data = report(*arguments)
    assert (data["certainty"], data["seed"], data["error_bound"]) == ("probable", 7, 2**-64)
    (row,) = csv.DictReader(run(*arguments, "--format", "csv").stdout.splitlines())
    assert (row["certainty"], row["seed"], float(row["error_bound"])) == ("probable", "7", 2**-64)
    for name in ("markdown", "latex"):
        assert "The result is probable" in run(*arguments, "--format", name).stdout


def test_growth_has_one_seed_for_all_its_workers():
    systems = {n: gbaudit.generate("cyclic", n, field=31) for n in (3, 4, 5)}
    result, exact = gbaudit.growth(systems, probable=True, jobs=2), gbaudit.growth(systems)
    assert {(row.seed, row.error_bound) for row in result.rows} == {(result.seed, 2**-64)}
    assert tuple(map(as_exact, result.rows)) == exact.rows
    assert f"--seed {result.seed} repeats them" in " ".join(str(result).split())
    assert (exact.certainty, exact.seed, exact.error_bound) == ("exact", None, None)


@pytest.mark.parametrize(
    ("audit", "options", "cause"),
    [
        (gbaudit.bounds, {"exact": True}, "not both"),
        (gbaudit.trace, {}, "needs --f4"),
        (gbaudit.basis, {"seed": 2**53}, "from 0 to 2"),
        (gbaudit.solve, {"seed": -1}, "from 0 to 2"),
    ],
)
def test_what_cannot_be_honoured_is_refused(audit, options, cause):
    with pytest.raises(gbaudit.InputError, match=cause):
        audit(gbaudit.load(SAMPLE), probable=True, **options)
