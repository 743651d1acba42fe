"""Wall time and peak memory of a command."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

GBAUDIT = str(Path(sys.executable).with_name("gbaudit"))

# A short run is repeated until it has taken this long in all.
_ENOUGH_SECONDS = 25
_MOST_REPEATS = 11


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def run_once(command: Sequence[object]) -> Run:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        words = list(map(str, command))
        process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{' '.join(words)} exited with {process.returncode}:\n{errors.read()}")
        output.seek(0)
        unit = 1 if sys.platform == "darwin" else 1024
        return Run(seconds, usage.ru_maxrss * unit / 2**20, output.read())


def median_runs(*commands: Sequence[object]) -> list[Run]:
    """The median run of each: the best would favour the command that is repeated most."""
    return [_median(runs) for runs in runs_in_turn(*commands)]


def runs_in_turn(*commands: Sequence[object]) -> list[list[Run]]:
    """The commands take turns, so that a change in the machine's load meets them all."""
    runs: list[list[Run]] = [[] for _ in commands]
    for _ in range(_MOST_REPEATS):
        for command, made in zip(commands, runs, strict=True):
            if sum(run.seconds for run in made) < _ENOUGH_SECONDS:
                made.append(run_once(command))
    return runs


def _median(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[(len(runs) - 1) // 2]
