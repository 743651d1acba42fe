"""What goes wrong around an audit: signals, full disks, slow and unreadable files."""

import csv
import json
import os
import signal
import subprocess
import time

import pytest

import gbaudit
from tests.cli.support import ENVIRONMENT, SAMPLE, Terminal, run, start


def test_sigterm_leaves_a_report_and_lists_the_files_not_reached(tmp_path):
    large = tmp_path / "large.txt"
    large.write_text(gbaudit.dumps(gbaudit.generate("random", 30, "2x32", field=31)))
    terminal = Terminal()
    process = start("hilbert", large, SAMPLE, "--format", "markdown", stderr=terminal.end)
    terminal.read_until("matrix ")
    process.terminate()
    process.terminate()
    terminal.read_until()
    summary = process.communicate()[0]
    assert process.returncode == 128 + signal.SIGTERM
    assert "Interrupted: this is what is established." in summary
    assert summary.endswith(f"### {SAMPLE}\n\n**Not audited: interrupted**\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device that is always full")
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("arguments", [["--help"], ["hilbert", SAMPLE]])
def test_a_full_disk_gets_one_line(arguments, unbuffered):
    with open("/dev/full", "w") as full:
        process = start(*arguments, stdout=full, env=ENVIRONMENT | {"PYTHONUNBUFFERED": unbuffered})
        errors = process.communicate()[1]
    assert errors == "gbaudit: cannot write the output: No space left on device\n"
    assert process.returncode == 2


@pytest.mark.parametrize(
    ("format", "entry"),
    [("markdown", r"### absent\*.txt"), ("latex", "Not audited: cannot be read")],
)
def test_a_summary_lists_a_file_that_cannot_be_read(format, entry):
    summary = run("basis", "absent*.txt", SAMPLE, "--format", format, code=2).stdout
    assert summary.index(entry) < summary.index("The reduced DRL basis")


@pytest.mark.parametrize("format", ["json", "csv"])
def test_a_timeout_covers_an_input_that_never_ends(format):
    flags = ["--timeout", 0.3, "--format", format, "--require", "d_reg > 1"]
    with start("hilbert", "-", SAMPLE, *flags, stdin=subprocess.PIPE) as process:
        lines, errors = process.stdout.readlines(), process.stderr.read()
    assert process.returncode == 3
    assert "<stdin>: stopped at the time limit, before it was read" in errors
    unread, read = map(json.loads, lines) if format == "json" else csv.DictReader(lines)
    assert (unread["stopped"], unread.keys()) == ("timeout", read.keys())
    assert (unread.get("system", unread)["source"], unread["d_reg"] or None) == ("<stdin>", None)


@pytest.mark.parametrize("limit", [[], ["--timeout", "1h"]])
def test_a_signal_at_a_full_pipe_loses_no_output(limit):
    flags = ["generate", "random", "-n", 30, "-m", 40, *limit]
    with start(*flags, env=ENVIRONMENT | {"PYTHONUNBUFFERED": "1"}) as process:
        first = process.stdout.read(1)
        for _ in range(5):
            process.send_signal(signal.SIGALRM)  # The tick of a guard.
            time.sleep(0.01)
        text = first + process.stdout.read()
    assert text == gbaudit.dumps(gbaudit.generate("random", 30, m=40))
