"""--require, several files, limits and Ctrl-C."""

import csv
import json
import resource
import signal

import pytest
from click.testing import CliRunner

import gbaudit
from gbaudit.audit import bounds as audit
from gbaudit.cli.main import cli
from tests.cli.support import INJECTIVE, SAMPLE, Terminal, report, run, start


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Its d_reg is 15: no machine finishes it."""
    path = tmp_path_factory.mktemp("systems") / "large.txt"
    path.write_text(gbaudit.dumps(gbaudit.generate("random", 30, "2x32", field=31)))
    return path


@pytest.mark.parametrize(("level", "timeout"), [(128, 3), (2, None)])
def test_a_gate_that_fails_without_a_basis_cuts_the_run_short(level, timeout, monkeypatch):
    budgets, prepared = [], audit._prepared
    monkeypatch.setattr(audit, "_prepared", lambda *own: budgets.append(own[-1]) or prepared(*own))
    CliRunner().invoke(cli, ["bounds", str(SAMPLE), "--require", f"best_cost_bits >= {level}"])
    [budget] = budgets  # The search for structure is not repeated.
    assert budget.limits.timeout == (timeout and pytest.approx(timeout, abs=budget.seconds_used))


def test_met_requirements_exit_0():
    flags = ["--require", "sd_mut <= d_reg + 1", "--require", "cryptographic_semi_regular"]
    assert [r["holds"] for r in report("bounds", SAMPLE, *flags)["requirements"]] == [True, True]


def test_a_false_requirement_exits_1_and_shows_both_sides():
    done = run("bounds", SAMPLE, "--require", "sd_mac >= 2*d_reg", code=1)
    assert "requirement failed: sd_mac >= 2*d_reg (sd_mac = 4, 2*d_reg = 6)" in done.stderr


def test_a_misspelt_key_exits_2_before_any_computing(large):
    done = run("bounds", large, "--require", "dreg >= 12", code=2)
    assert ("did you mean d_reg?" in done.stderr, done.stdout) == (True, "")


def test_a_requirement_makes_its_check_run():
    system = gbaudit.dumps(gbaudit.generate("random", 10, "2x20", planted=True))
    assert report("bounds", input=system)["properties"]["semi_regular"] is None
    found = report("bounds", "--require", "semi_regular and sugar.holds", input=system)
    assert (found["properties"]["semi_regular"], found["bounds"]["sugar"]["holds"]) == (True, True)


def test_a_bad_file_does_not_stop_the_others():
    flags = ["--format", "csv", "--require", "d_reg < 5"]
    done = run("bounds", SAMPLE, "absent.txt", INJECTIVE, *flags, code=2)
    rows = csv.DictReader(done.stdout.splitlines())
    assert [(r["source"], r["d_reg"], r["require d_reg < 5"]) for r in rows] == [
        (SAMPLE, "3", "true"),
        (INJECTIVE, "5", "false"),
    ]
    lines = run("hilbert", INJECTIVE, SAMPLE, "--json", "--require", "d_reg < 5", code=1).stdout
    assert [json.loads(line)["d_reg"] for line in lines.splitlines()] == [5, 3]


@pytest.mark.parametrize(
    ("requirements", "code"),
    [
        ([], 3),
        (["d_reg >= 4"], 0),
        (["d_reg >= 4", "d_reg >= 9"], 3),
        (["d_reg < 4", "sd_mut > 9"], 1),
    ],
)
def test_a_lower_bound_can_settle_a_requirement(large, requirements, code):
    flags = [word for requirement in requirements for word in ("--require", requirement)]
    done = run("bounds", large, "--max-degree", 3, *flags, code=code)
    assert "Semi-regular through degree 3; d_reg ≥ 4." in done.stdout


@pytest.mark.parametrize("command", ["bounds", "hilbert", "basis", "trace", "sync"])
def test_a_timeout_leaves_a_report(large, command):
    assert report(command, large, "--timeout", 0.5, code=3)["stopped"] == "timeout"


def test_a_memory_limit_leaves_the_values_so_far(large):
    found = report("hilbert", large, "--max-memory", "70M", code=3)
    assert (found["stopped"], found["series"]["top"]["numerator"]) == ("max_memory", None)
    assert found["series"]["top"]["values"][:4] == [1, 30, 433, 4000]


def test_running_out_of_memory_is_a_message(large):
    def confine():
        resource.setrlimit(resource.RLIMIT_AS, (120 << 20, 120 << 20))

    process = start("hilbert", large, "--threads", 1, preexec_fn=confine)
    _, errors = process.communicate()
    assert (process.returncode, "out of memory" in errors, "Traceback" in errors) == (
        3,
        True,
        False,
    )


def test_progress_shows_on_a_terminal_and_ctrl_c_leaves_a_report(large):
    terminal = Terminal()
    process = start("bounds", large, "--json", "--require", "d_reg >= 2", stderr=terminal.end)
    assert "F^h, degree " in terminal.read_until("matrix ")
    process.send_signal(signal.SIGINT)
    terminal.read_until()
    found = json.loads(process.communicate()[0])
    assert (process.returncode, found["stopped"]) == (130, "interrupted")
    assert found["at_least"]["d_reg"] >= 3
