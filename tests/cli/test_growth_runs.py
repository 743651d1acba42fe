"""A long `growth` loses no finished row: to a slow size, a refused one, a limit or a kill."""

import json
import os
import signal
from dataclasses import replace
from math import inf

import psutil
import pytest

import gbaudit
from gbaudit.audit.definitions.plain_data import plain, restored
from gbaudit.audit.definitions.result import FrozenMap
from gbaudit.audit.growth.rows import GrowthRow
from tests.cli.support import report, run, start, wait_until

ANEMOI = {"family": "anemoi", "field": 65537}


@pytest.fixture
def files(tmp_path):
    """No machine finishes the first."""
    systems = [gbaudit.generate("random", 30, "2x32", field=31)]
    systems += [gbaudit.generate("anemoi", rounds=r) for r in (2, 3)]
    for size, system in enumerate(systems, 1):
        (tmp_path / f"{size}.txt").write_text(gbaudit.dumps(system))
    return sorted(tmp_path.glob("*.txt"))


def lines_in(log):
    return log.read_text().count("\n") if log.exists() else 0


def test_sizes_that_end_before_a_slow_one_outlast_sigterm_and_a_kill(files, tmp_path):
    log = tmp_path / "log.jsonl"
    study = start("growth", *files, "--jobs", 2, "--out", log, "--json")
    wait_until(lambda: lines_in(log) == 2)
    study.terminate()
    output, errors = study.communicate()
    rows = json.loads(output)["rows"]
    assert [(row["sd_mut"], row["stopped"]) for row in rows] == [
        (None, "interrupted"),
        (5, None),
        (7, None),
    ]
    assert (study.returncode, errors.endswith("gbaudit: interrupted at r = 1\n")) == (143, True)

    os.truncate(log, log.stat().st_size - 30)
    study = start("growth", *files, "--jobs", 2, "--out", log)
    wait_until(lambda: lines_in(log) == 2)
    study.kill()
    study.communicate()  # Returns only once the workers have let go of the pipes.
    stored = log.read_text()
    assert report("growth", *files, "--out", log, "--max-degree", 1, code=3)["rows"][1:] == rows[1:]
    assert log.read_text() == stored


def test_a_killed_worker_costs_only_its_own_size(files, tmp_path):
    log = tmp_path / "log.jsonl"
    study = start("growth", *files, "--jobs", 2, "--out", log, "--json")
    wait_until(lambda: lines_in(log) == 2)
    for child in psutil.Process(study.pid).children():
        if "spawn_main" in " ".join(child.cmdline()):
            child.send_signal(signal.SIGKILL)
    rows = json.loads(study.communicate()[0])["rows"]
    assert ([row["stopped"] for row in rows], study.returncode) == (
        ["out_of_memory", None, None],
        3,
    )


def test_a_refused_size_is_named_and_keeps_the_others():
    done = run("growth", "--family", "mimc", "--rounds", "1,2,3,1001", "--json", code=2)
    found = json.loads(done.stdout)
    assert [row["stopped"] for row in found["rows"]] == [None, None, None, "refused"]
    assert found["fits"]["solutions"]["formula"] == "3^r"
    assert "refused at r = 1001: mimc: rounds must be" in done.stderr


def test_a_log_resumes_and_extends(tmp_path, monkeypatch):
    log = tmp_path / "log.jsonl"
    gbaudit.growth(**ANEMOI, rounds="1..2", out=log)
    whole = gbaudit.growth(**ANEMOI, rounds="1..3", at=9, out=log)
    assert (whole, lines_in(log)) == (gbaudit.growth(**ANEMOI, rounds="1..3", at=9), 3)
    monkeypatch.setattr("gbaudit.audit.growth.study.audit_size", None)
    assert gbaudit.growth(**ANEMOI, rounds="1..3", at=9, out=log) == whole


@pytest.mark.parametrize(
    "other",
    [{"seed": 1}, {"omega": 2}, {"probable": True}, {"field": 101}, {"weights": "1,1,1,2"}],
)
def test_a_row_serves_only_the_same_system_and_options(other, tmp_path):
    log, study = tmp_path / "log.jsonl", ANEMOI | {"rounds": 2}
    gbaudit.growth(**study, out=log)
    assert gbaudit.growth(**study | other, out=log) == gbaudit.growth(**study | other)
    assert lines_in(log) == 2


def test_a_resumed_probable_study_keeps_its_seed(tmp_path):
    log, systems = tmp_path / "log.jsonl", [gbaudit.generate("katsura", n) for n in (3, 4)]
    first = gbaudit.growth(systems[:1], sizes=[3], probable=True, out=log)
    whole = gbaudit.growth(systems, sizes=[3, 4], probable=True, out=log)
    assert ([row.seed for row in whole.rows], lines_in(log)) == ([first.seed] * 2, 2)


def test_a_row_comes_back_from_json_as_it_was():
    (row,) = gbaudit.growth(**ANEMOI, rounds=1).rows
    row = replace(row, bezout=7**9000, solutions=inf, at_least=FrozenMap([("cost_bits", 1.5)]))
    assert restored(json.loads(json.dumps(plain(row))), GrowthRow) == row


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"schema": 1', '"schema": 2', "newer"),
        ('"sd_mut": 4', '"sd_mut": true', "no record of a growth study"),
        ('"sd_mut": 4, ', "", "no record"),
        ('"row"', '"other"', "no record"),
    ],
)
def test_a_spoiled_record_is_refused_and_left_alone(old, new, cause, tmp_path):
    log = tmp_path / "log.jsonl"
    gbaudit.growth(**ANEMOI, rounds=1, out=log)
    log.write_text(spoiled := log.read_text().replace(old, new))
    with pytest.raises(gbaudit.InputError, match=f"log.jsonl:1: .*{cause}"):
        gbaudit.growth(**ANEMOI, rounds=1, out=log)
    assert log.read_text() == spoiled
