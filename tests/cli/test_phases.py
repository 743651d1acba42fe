"""Each limit holds in each phase of each command. A phase is made endless, so nothing is timed."""

import csv
import io
import json
import signal
import sys
from itertools import count
from pkgutil import resolve_name

import pytest

import gbaudit
from gbaudit.cli import main
from gbaudit.engine.budget import Budget
from gbaudit.engine.limits import guard
from gbaudit.report.words import STOP_REASONS

GROWTH = "growth --family anemoi --rounds 1..3 --at 9"
SURVEY = "survey -n 2 -m 3 --samples 2 --jobs 1"
AUDITS = {
    "bounds --only affine": "BoundsResult",
    "hilbert": "HilbertResult",
    "basis": "BasisResult",
    "solve": "SolveResult",
    "trace --criteria gebauer-moller": "TraceResult",
    "trace --f4": "F4Result",
    "sync": "SyncResult",
}
SMALL, CYCLIC = "samples/semi-regular.txt", "samples/cyclic-5.txt"
READING, PRINTING = "gbaudit.formats.loading.decode", "gbaudit.cli.streams.Output.write"
REPORTS = [
    *((f"{command} {SMALL}", READING) for command in [*AUDITS, "estimate", "growth --sizes 1"]),
    (f"estimate {SMALL}", PRINTING),
    *((f"{command} {SMALL}", f"gbaudit.{kind}.__init__") for command, kind in AUDITS.items()),
    *((f"{command} {SMALL}", PRINTING) for command in AUDITS),
    (GROWTH, "gbaudit.models.families.System.__post_init__"),
    (GROWTH, "gbaudit.audit.growth.study.Laws.__init__"),
    (GROWTH, "gbaudit.audit.growth.study.Laws.at"),
    (GROWTH, PRINTING),
    (SURVEY, "gbaudit.audit.survey.sample.random_system"),
    (SURVEY, "gbaudit.audit.survey.study.summarize"),
    (SURVEY, PRINTING),
]
FORMATS = ["json", "csv", "table", "markdown", "latex"]
CODES = {"timeout": 3, "max_memory": 3, "interrupted": 130}


@pytest.fixture
def stick(monkeypatch):
    """The first call of that function goes on until the guard ends it, for that reason."""

    def endless(reason):
        if reason == "interrupted":
            signal.raise_signal(signal.SIGINT)
        if reason == "timeout":
            monkeypatch.setattr(Budget, "seconds_left", 0)
            guard.entered.guards[-1]._late = 1000  # Spares the wait for its grace.
        with monkeypatch.context() as patch:
            patch.setattr(guard, "resident_bytes", count(0, 2**39 * (reason != "timeout")).__next__)
            while True:
                pass

    def patch(name, reason):
        def once(*arguments, **keywords):
            monkeypatch.setattr(name, original)
            endless(reason)

        original = resolve_name(name)
        monkeypatch.setattr(name, once)

    return patch


@pytest.fixture
def command(monkeypatch, capsys):
    def run(line):
        limits = ["--timeout", "1h", "--max-memory", "100G"]
        monkeypatch.setattr(sys, "argv", ["gbaudit", *line.split(), *limits])
        return main._run(), *capsys.readouterr()

    return run


@pytest.mark.parametrize("reason", CODES)
@pytest.mark.parametrize(("line", "phase"), REPORTS)
def test_a_report_says_what_stopped_it(line, phase, reason, stick, command):
    format = FORMATS[(REPORTS.index((line, phase)) + 2 * [*CODES].index(reason)) % len(FORMATS)]
    stick(phase, reason)
    code, output, errors = command(f"{line} --format {format}")
    words = STOP_REASONS[reason].lower()
    assert (code, words in errors) == (CODES[reason], True), errors
    if format == "json":
        assert json.loads(output)["stopped"] == reason
    elif format == "csv" and SMALL in line:
        assert [row["stopped"] for row in csv.DictReader(io.StringIO(output))] == [reason]
    elif format in ("markdown", "latex"):
        assert words in output.lower()


@pytest.mark.parametrize("reason", CODES)
@pytest.mark.parametrize(
    ("line", "phase"),
    [
        (f"convert {SMALL}", READING),
        (f"convert {SMALL}", PRINTING),
        ("generate mimc --rounds 2", "gbaudit.System.__post_init__"),
        ("generate mimc --rounds 2", PRINTING),
    ],
)
def test_a_stopped_writer_writes_nothing(line, phase, reason, stick, command):
    stick(phase, reason)
    assert command(line) == (CODES[reason], "", f"gbaudit: {STOP_REASONS[reason].lower()}\n")


@pytest.mark.parametrize("format", FORMATS)
def test_a_basis_is_printed_whole_or_not_at_all(format, stick, command, monkeypatch):
    monkeypatch.setattr("gbaudit.cli.streams._HELD_IN_MEMORY", 10)
    line = f"basis {CYCLIC} --format {format} --require size>1"
    code, whole, _ = command(line)
    basis = gbaudit.basis(gbaudit.load(CYCLIC)).basis
    size, texts = len(basis.polynomials), [basis.text(f) for f in basis.polynomials]
    if format == "latex":
        whole = whole.replace("-{}", "-").replace("$*$", "*").replace(r"\textasciicircum{}", "^")
    assert (code, sum(text in whole for text in texts)) == (0, size)
    stick("gbaudit.algebra.sums.SumPrinter.text", "timeout")
    code, output, errors = command(line)
    assert (code, "time limit" in errors, texts[0] in output) == (0, True, False)
    assert any(told in output for told in (f"has {size} poly", f'"size": {size}', f",{size},"))


def test_rows_outlast_a_limit_on_extrapolating_which_settles_no_requirement(stick, command):
    stick("gbaudit.audit.growth.study.Laws.at", "timeout")
    code, output, _ = command(f"{GROWTH} --json --require extrapolated.n>1")
    found = json.loads(output)
    assert [row["sd_mut"] for row in found["rows"]] == [4, 5, 7]
    assert (found["fits"]["n"]["formula"], found["extrapolation_stopped"]) == ("2*r", "timeout")
    assert (code, found["requirements"][0]["holds"]) == (3, None)


def test_a_report_outlasts_its_figure(stick, command, tmp_path):
    pytest.importorskip("matplotlib")
    stick("gbaudit.report.plots.figure.Figure.savefig", "timeout")
    code, output, errors = command(f"hilbert {SMALL} --json --plot {tmp_path}/a.svg")
    assert (code, json.loads(output)["d_reg"]) == (3, 3)
    assert "before the figure was drawn" in errors


@pytest.mark.parametrize("name", ["bounds", "hilbert", "basis", "trace", "sync", "solve"])
def test_the_api_guards_the_search_for_weights_and_its_blank_result_prints(name, stick):
    system = gbaudit.load(SMALL)
    stick("gbaudit.System.with_weights", "timeout")
    result = getattr(gbaudit, name)(system, weights="auto", limits=gbaudit.Limits(timeout="1h"))
    assert (result.system, gbaudit.to_json(result)["stopped"]) == (system, "timeout")
    assert "nothing is established" in str(result)


def test_a_file_too_large_for_the_cap_is_not_decoded(tmp_path, monkeypatch, command):
    (path := tmp_path / "large.txt").write_text("field: 7\nx" + " " * 2**23)
    monkeypatch.setattr(guard, "resident_bytes", lambda: (100 << 30) - 2**24)
    monkeypatch.setattr(READING, None)
    code, _, errors = command(f"bounds {path}")
    assert (code, "limit on memory, before it was read" in errors) == (3, True)
