"""Surveys through real processes: jobs, kills, and a Dask cluster on loopback."""

import errno
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest

import gbaudit
from gbaudit.audit.survey.statistics import frequency
from tests.cli.support import report, run, start, wait_until

STUDY = ["survey", "-n", "2..3", "-m", "n+1", "--field", 3, "--samples", 150, "--seed", 1]


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    log = tmp_path_factory.mktemp("survey") / "log.jsonl"
    return report(*STUDY, "--jobs", 1, "--out", log), log.read_text()


def wait_for_lines(log, count):
    wait_until(lambda: log.exists() and log.read_text().count("\n") >= count)


def test_the_rows_count_the_records(reference):
    found, log = reference
    records = [json.loads(line) for line in log.splitlines()]
    for row in found["rows"]:
        own = [r for r in records if r["n"] == row["n"]]
        regular = sum(r["properties"]["cryptographic_semi_regular"] for r in own)
        assert (len(own), row["m"]) == (150, row["n"] + 1)
        assert 0 < regular == row["cryptographic_semi_regular"]["count"] < 150
        assert row["distributions"]["d_reg"]["inf"] == sum(
            r["invariants"]["d_reg"] == "inf" for r in own
        )
        assert all(r["invariants"]["solutions"] != 0 for r in own)


def test_an_exceptions_command_rebuilds_it(reference):
    for exception in reference[0]["rows"][1]["exceptions"][:3]:
        system = run(*shlex.split(exception["command"])[1:]).stdout
        properties = report("bounds", input=system)["properties"]
        assert {properties[key] for key in exception["lacks"]} == {False}


def test_wilsons_interval():
    found = frequency([True] * 81 + [False] * 182)
    assert (found.low, found.high) == pytest.approx((0.2553, 0.3662), abs=1e-4)


def test_a_killed_run_resumes_and_jobs_change_nothing(reference, tmp_path):
    log = tmp_path / "log.jsonl"
    process = start(*STUDY, "--jobs", 2, "--out", log)
    wait_for_lines(log, 20)
    process.kill()
    process.communicate()  # Returns only once the workers have let go of the pipes.
    os.truncate(log, log.stat().st_size - 30)
    assert (report(*STUDY, "--jobs", 2, "--out", log), log.read_text()) == reference
    assert (report(*STUDY, "--out", log), log.read_text()) == reference


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_reports_the_finished_samples(stop, tmp_path):
    log = tmp_path / "log.jsonl"
    flags = ["--samples", 50_000, "--jobs", 2, "--out", log, "--json"]
    process = start("survey", "-n", 4, "-m", 8, *flags, start_new_session=True)
    wait_for_lines(log, 3)
    assert "another survey" in run("survey", "-n", 4, "-m", 8, "--out", log, code=2).stderr
    os.killpg(process.pid, stop)
    output, errors = process.communicate()
    assert (process.returncode, "Traceback" in errors) == (128 + stop, False)
    assert 3 <= json.loads(output)["rows"][0]["samples"] <= log.read_text().count("\n")


@pytest.mark.parametrize(
    ("content", "cause"),
    [("my notes", "no record"), ('{"schema": 1}\n', "no record"), ('{"schema": 2}\n', "newer")],
)
def test_another_kind_of_file_is_left_alone(content, cause, tmp_path):
    log = tmp_path / "notes.txt"
    log.write_text(content)
    assert cause in run(*STUDY, "--out", log, code=2).stderr
    assert log.read_text() == content


@pytest.mark.parametrize("release", ["first", "second"])
def test_a_log_of_schema_1_still_resumes(release, tmp_path):
    """The stored file must never change: users have logs like it."""
    with open(f"tests/released/{release}/survey-schema-1.jsonl") as stored:
        content = stored.read()
    log = tmp_path / "log.jsonl"
    log.write_text(content)
    study = ["survey", "-n", 2, "-m", 3, "--field", 4, "--samples", 3, "--jobs", 1]
    assert report(*study, "--out", log) == report(*study)
    assert log.read_text() == content


class Cluster:
    """A scheduler of its own, on loopback."""

    def __init__(self, folder, stack):
        self._folder, self._stack = folder, stack
        self.scheduler = self._launch("scheduler", "--port", "0")
        wait_until(lambda: "Scheduler at" in (folder / "dask.log").read_text())
        wait_until(lambda: (file := folder / "scheduler.json").exists() and file.read_text())
        self.address = json.loads((folder / "scheduler.json").read_text())["address"]

    def add_workers(self, count):
        flags = ["--no-nanny", "--nthreads", "1", "--local-directory", self._folder]
        workers = [self._launch("worker", *flags) for _ in range(count)]
        wait_until(lambda: (self._folder / "dask.log").read_text().count("Registered to") == count)
        return workers

    def _launch(self, role, *flags):
        shared = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        shared += ["--scheduler-file", self._folder / "scheduler.json"]
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *shared, *flags]
        with open(self._folder / "dask.log", "a") as output:
            process = self._stack.enter_context(subprocess.Popen(command, stderr=output))
        self._stack.callback(process.kill)
        return process


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:
        yield Cluster(tmp_path, stack)


def test_a_cluster_that_loses_a_worker_gives_the_same_survey(reference, cluster, tmp_path):
    log, workers = tmp_path / "log.jsonl", cluster.add_workers(2)
    survey = start(*STUDY, "--scheduler", cluster.address, "--out", log, "--json")
    wait_for_lines(log, 10)
    workers[0].kill()
    assert log.read_text() != reference[1]
    output, errors = survey.communicate()
    assert survey.returncode == 0, errors
    assert (json.loads(output), log.read_text()) == reference


def test_growth_runs_on_the_same_workers_if_they_have_its_version(cluster, tmp_path, monkeypatch):
    study = ["growth", "--family", "anemoi", "--rounds", "1..3", "--at", 9]
    cluster.add_workers(1)
    # No worker could import this design's module.
    shutil.copy("samples/designs/tiny.py", tmp_path / "beside.py")
    (tmp_path / "mine.py").write_text("from beside import permutation")
    own = ["growth", "--design", tmp_path / "mine.py", "--cico", 1, "--rounds", "1..3"]
    assert report(*own, "--scheduler", cluster.address) == report(*own)
    assert (
        report(*study, "--scheduler", cluster.address)
        == report(*study, "--jobs", 2)
        == report(*study)
    )
    monkeypatch.setattr("gbaudit.audit.workers.cluster.__version__", "0.9")
    with pytest.raises(gbaudit.GbauditError, match=r"has gbaudit 1\..*, and needs 0\.9"):
        gbaudit.growth(family="anemoi", rounds=1, scheduler=cluster.address)


def test_a_cluster_is_waited_for_then_freed_by_ctrl_c_then_lost(cluster, tmp_path):
    address, log = cluster.address, tmp_path / "log.jsonl"
    # No machine finishes 30 variables, and the worker has one thread.
    flags = ["-m", "n+2", "--field", 31, "--samples", 1, "--scheduler", address, "--out", log]
    survey = start("survey", "-n", 30, *flags)
    assert survey.stderr.readline() == f"the cluster at {address} has no workers: waiting for one\n"
    worker = psutil.Process(cluster.add_workers(1)[0].pid)
    idle = worker.cpu_times().user
    wait_until(lambda: worker.cpu_times().user > idle + 1)
    survey.send_signal(signal.SIGINT)
    assert (survey.communicate()[1], survey.returncode) == ("gbaudit: interrupted\n", 130)

    survey = start("survey", "-n", "3,30", *flags)
    wait_for_lines(log, 1)
    cluster.scheduler.kill()
    assert survey.communicate()[1] == f"gbaudit: the Dask scheduler at {address} was lost\n"
    assert survey.returncode == 2


def test_a_file_system_without_locks_gets_a_message(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, os.strerror(errno.ENOLCK))

    monkeypatch.setattr("fcntl.flock", refuse)
    with pytest.raises(gbaudit.InputError, match=r"log: cannot be locked \(No locks available"):
        gbaudit.survey(2, m=3, out=tmp_path / "log")
