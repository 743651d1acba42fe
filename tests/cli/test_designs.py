"""From `generate` through `solve` and `--set` to `growth`."""

import csv
import io
import json

import pytest

from gbaudit.cli.main import cli
from tests.cli.support import report, run, start

STUDY = ["growth", "--family", "anemoi", "--rounds", "2..4", "--at", "21", "--security", "128"]


@pytest.fixture
def here(capsys):
    """Runs a command in this process, and gives its exit code and its output."""

    def call(*arguments):
        code = cli.main([*map(str, arguments)], standalone_mode=False)
        return code or 0, capsys.readouterr().out

    return call


def test_the_planted_key_comes_back_with_or_without_a_guess():
    system = run("generate", "mimc", "--rounds", 3, "--with", "pairs=2", "--planted").stdout
    secret = system.splitlines()[0].removeprefix("# planted secret: ")
    assert secret in run("solve", input=system).stdout.splitlines()
    *states, key = (part.split(" = ")[1] for part in secret.split(", "))
    guessed = report("solve", "--set", f"k={key}", input=system)
    assert (guessed["points"], guessed["system"]["set"]) == ([states], {"k": key})
    assert "no variable q" in run("solve", "--set", "q=1", input=system, code=2).stderr


@pytest.mark.parametrize(
    "command", ["bounds", "hilbert", "basis", "trace", "sync", "solve", "estimate", "growth"]
)
def test_every_report_says_what_was_set(command, here, tmp_path):
    (path := tmp_path / "3.txt").write_text("field: 7\nx*y + z^2, y^2 + w, z^3 + x")
    for output in ("table", "csv", "markdown", "latex"):
        code, text = here(command, path, "--set", "x=3", "--set", "w=-1", "--format", output)
        assert code == 0
        assert "w = 6, x = 3" in " ".join(text.split()), output


def test_extrapolated_numbers_are_marked_in_every_format(here):
    assert "43†" in here(*STUDY)[1]
    assert "| 43† |" in here(*STUDY, "--format", "markdown")[1]
    assert r"& $43{}^\dagger$ &" in here(*STUDY, "--format", "latex")[1]
    rows = list(csv.DictReader(io.StringIO(here(*STUDY, "--format", "csv")[1])))
    assert [(row["sd_mut"], row["extrapolated"]) for row in rows[2:]] == [
        ("9", "false"),
        ("43", "true"),
    ]
    data = json.loads(here(*STUDY, "--json")[1])
    assert [row["parameter"] for row in data["rows"]] == [2, 3, 4]
    assert data["security"]["groebner"]["extrapolated"] is True


@pytest.mark.parametrize(
    ("requirement", "code"),
    [
        ("sd_mut == 2*parameter + 1", 0),
        ("sd_mut >= 7", 1),
        ("sd_mut <= 9", 0),
        ("cost_bits >= 128", 1),
        ("extrapolated.cost_bits >= 128 and fits.sd_mut.confirmed >= 1", 0),
        ("extrapolated.basis_size > 0", 1),
        ("extrapolated.groebner_size == 12 and extrapolated.change_of_order_size == 19", 0),
    ],
)
def test_a_requirement_takes_an_extrapolated_number_only_by_name(requirement, code, here):
    assert here(*STUDY, "--require", requirement)[0] == code


def test_the_plot_has_the_attacks_and_marks_what_is_not_measured(here, tmp_path):
    pytest.importorskip("matplotlib")
    assert here(*STUDY, "--plot", tmp_path / "growth.svg")[0] == 0
    drawn = (tmp_path / "growth.svg").read_text()
    assert all(words in drawn for words in ("resultants", "assumed degree", "extrapolated"))


def test_a_log_gets_rows_while_a_larger_size_runs():
    with start("growth", "--family", "rescue", "--rounds", "1,2,9", "--threads", 1) as study:
        lines = [study.stderr.readline().split()[:3] for _ in range(3)]
        study.terminate()
        assert lines == [["r", "n", "sd_mut"], ["1", "2", "3"], ["2", "4", "6"]]
        assert "Interrupted at r = 9" in study.communicate()[0]
