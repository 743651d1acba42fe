"""What a release gave or took, every later version still does. The stored files never change."""

import inspect
import json
from pathlib import Path

import click
import pytest

import gbaudit
from gbaudit.cli import options
from gbaudit.cli.main import cli
from tests.cli.support import run
from tests.released.record import SYSTEM, api, flags, report

# The second release missed cheaper attacks.
CORRECTED = ("best_cost_bits", "best_attack")


def stored(name):
    files = sorted(Path(__file__).parent.glob(f"*/{name}.json"))
    rows = {f"{f.parent.name}: {r[0]}": r for f in files for r in json.loads(f.read_text()).items()}
    assert rows
    return pytest.mark.parametrize(("key", "old"), rows.values(), ids=rows)


def assert_holds(new, old, path=""):
    """New keys may stand anywhere. A cost's last digits depend on the machine's logarithm."""
    if isinstance(old, dict):
        if old.get("best_cost_bits") and not path:
            assert new["best_cost_bits"] <= old["best_cost_bits"]
        if isinstance(old.get("approximate"), list):  # It names new keys too.
            new = new | {"approximate": [key for key in new["approximate"] if key in old]}
        for key in old.keys() - {"gbaudit", *CORRECTED}:
            assert key in new, f"{path}.{key}"
            assert_holds(new[key], old[key], f"{path}.{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), path
        for i, both in enumerate(zip(new, old, strict=True)):
            assert_holds(*both, f"{path}[{i}]")
    else:
        assert type(new) is type(old), path
        assert new == (pytest.approx(old) if isinstance(old, float) else old), path


@stored("reports")
def test_json_keeps_its_keys_and_values(key, old):
    assert_holds(json.loads(report(key, "json")), old)


@stored("csv-headers")
def test_new_csv_columns_come_last(key, old):
    assert f"{report(key, 'csv').splitlines()[0]},".startswith(f"{old},")


@stored("generated")
def test_a_seed_gives_the_same_system_and_its_file_still_opens(key, old):
    now = gbaudit.loads(run("generate", *key.split()).stdout)
    assert now == gbaudit.loads(old)
    assert [now.text(f) for f in now.polynomials] == old.splitlines()[-len(now.polynomials) :]


@stored("converted")
def test_a_written_file_keeps_its_headers(key, old):
    assert gbaudit.loads(old) == gbaudit.loads(run("convert", *key.split(), input=SYSTEM).stdout)
    assert gbaudit.dumps(gbaudit.loads(old)) == old


@stored("api")
def test_a_call_that_worked_still_works(key, old):
    new = api()[key]
    if not inspect.isfunction(getattr(gbaudit, key)):
        assert set(old) <= set(new)
        return
    now = {name: (kind, default) for name, kind, default in new}
    for position, (name, kind, default) in enumerate(old):
        assert default in (None, now[name][1]), name
        assert kind == "KEYWORD_ONLY" or new[position][:2] == [name, kind]
    added = now.keys() - {name for name, _, _ in old}
    assert all(now[name][1] is not None for name in added)


@stored("flags")
def test_flags_stay(key, old):
    assert set(old) <= set(flags()[key])


@pytest.mark.parametrize("name", ["bounds", "hilbert", "basis", "trace", "sync"])
def test_a_flag_has_the_default_of_its_keyword(name):
    command = cli.get_command(click.Context(cli), name)
    given = options.keywords(command.make_context(name, []).params)
    assert given.pop("limits") == gbaudit.Limits()
    parameters = inspect.signature(getattr(gbaudit, name)).parameters
    assert given == {key: parameters[key].default for key in given}
