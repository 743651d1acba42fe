"""`evaluate`, `--design` and `--search` on the command line."""

import json
import shlex

import pytest

from tests.cli.support import report, run


def test_what_a_design_prints_spoils_no_report(tmp_path):
    file = tmp_path / "[b]loud.py"
    file.write_text("print('a')\ndef permutation(state):\n    print('b')\n    return state[::-1]")
    command = ["evaluate", "--design", file, "--input", "[1, -0x2]", "--field", 7]
    done = run(*command, "--json")
    assert (json.loads(done.stdout)["output"], done.stderr) == (["5", "1"], "a\nb\n")
    assert run(*command).stdout.startswith("[b]loud over GF(7): width = 2\n")
    rows = run(*command, "--format", "csv", "--require", "width == 3", code=1).stdout.splitlines()
    assert rows[1:] == ["[b]loud,0,1,5,,false", "[b]loud,1,5,1,,false"]


@pytest.mark.parametrize(
    "command",
    [["evaluate", "--input", 1], ["generate", "--cico", 1], ["growth", "--cico", 1, "--rounds", 1]],
)
def test_a_design_that_never_ends_meets_the_timeout(command, tmp_path):
    (file := tmp_path / "loop.py").write_text("while True: pass")
    run(*command, "--design", file, "--timeout", 0.1, code=3)


def test_an_input_of_another_width_is_refused():
    errors = run("evaluate", "rescue", "--rounds", 1, "--input", "1,2,3", code=2).stderr
    assert "give 2, or --with width=3" in errors


def test_the_command_of_a_search_repeats_its_best(tmp_path):
    file = tmp_path / "two words.txt"
    file.write_text(run("generate", "anemoi", "--cico", 2, "--rounds", 2, "--planted").stdout)
    found = report("bounds", file, "--search", "--set", "x2=-1", "--field", 101, "--probable")
    best, (program, *arguments) = found["search_best"], shlex.split(found["search_command"])
    again = report(*arguments)
    assert (program, best["name"] != "given") == ("gbaudit", True)
    assert (again["invariants"]["sd_mut"], again["work_bits"]) == (
        best["sd_mut"],
        best["work_bits"],
    )
    assert (again["system"]["variables"], again["seed"]) == (best["variables"], found["seed"])
