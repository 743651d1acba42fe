"""Our commands beside one another."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.cells import ABSENT, Cells, compared, ratio, spent
from benchmarks.processes import Bench, Program
from benchmarks.programs import ours, reported
from benchmarks.systems import system_file
from benchmarks.tables.table import Table

_TIMEOUT_RATIO = 1.5
_STOPPED = 3
_SAMPLE = Path(__file__).parents[2] / "samples" / "semi-regular.txt"


def _untold(_: object) -> None:
    """For commands whose answers are not compared."""


def beside_basis(bench: Bench, name: str) -> Cells:
    path = system_file(bench.folder, name)
    runs = bench.side_by_side(
        {
            "basis": reported("basis", path, lambda report: report["size"]),
            "affine": reported("bounds --only affine", path, lambda report: report["basis_size"]),
            "f4": reported("trace --f4", path, lambda report: report["basis_size"]),
        }
    )

    def survive(report: Any) -> str:
        return "no" if None in map(report["invariants"].get, ("sd_mut", "solutions")) else "yes"

    run = None
    if basis := runs["basis"]:
        limited = reported(f"bounds --timeout {_TIMEOUT_RATIO * basis.wall:.3f}", path, survive)
        run = bench.run(replace(limited, exit_codes=(0, _STOPPED)))
    return compared(runs, "affine/basis", "f4/basis") | {"in time": (run and run.answer) or ABSENT}


def gain_by_chance(bench: Bench, name: str) -> Cells:
    path, cells = system_file(bench.folder, name), Cells()
    answers = {"hilbert": "series", "bounds": "invariants", "trace --f4": "productive_degree"}
    for command, key in answers.items():
        exact, probable = bench.medians(
            {
                label: reported(command + flags, path, lambda report, key=key: report[key])
                for label, flags in (("exact", ""), ("probable", " --probable --seed 1"))
            }
        ).values()
        cells |= {f"`{command}`": spent(exact), f"`{command}` gain": ratio(exact, probable)}
    return cells


def _chain(bench: Bench) -> Path:
    """A hundred variables, each eleven times as heavy as the one before."""
    path = bench.folder / "chain.txt"
    lines = (f"x{i}^2 + x{i - 1}^22 + x{i}*x{i - 1} + 1\n" for i in range(1, 100))
    path.write_text("field: 65537\nx0^3 + x0 + 1\n" + "".join(lines))
    return path


def pair(bench: Bench, name: str) -> Cells:
    def on(command: str, system: str) -> Program:
        return ours(command, system_file(bench.folder, system), _untold)

    sample = ours("bounds", _SAMPLE, _untold)
    match name:
        case "gf256-over-gf31":
            first, second = on("hilbert", "dense-16-gf256"), on("hilbert", "dense-16")
        case "bounds-Q-over-prime":
            first, second = on("bounds", "square-7-Q"), on("bounds", "square-7")
        case "huge-weights-over-sample":
            first, second = ours("bounds --only basis_by_weights", _chain(bench), _untold), sample
        case _:
            first, second = sample, Program([sys.executable, "-c", "import sympy"])
    cells = compared(bench.side_by_side({"first": first, "second": second}), "first/second")
    del cells["agree"]
    return cells


TABLES = (
    Table(
        "audits",
        "`bounds --only affine` and `trace --f4` beside `basis`. In time: a full `bounds`,\n"
        f"stopped at {_TIMEOUT_RATIO} times the time of `basis`, has `sd_mut` and `solutions`.",
        beside_basis,
        ("hfe-25", "minrank-7-6-4", "ode-5", "eco-13"),
    ),
    Table(
        "probable",
        "Each exact command, and its time over that with `--probable`.",
        gain_by_chance,
        ("anemoi-f5", "eco-12", "cyclic-8"),
    ),
    Table(
        "pairs",
        "`hilbert` on dense-16 over two fields; `bounds` on 7 quadrics in 7 variables over Q and\n"
        "modulo a prime; the weights of a chain of 100 variables; a whole audit of a sample.",
        pair,
        (
            *("gf256-over-gf31", "bounds-Q-over-prime"),
            *("huge-weights-over-sample", "sample-over-import-sympy"),
        ),
        takes=lambda _: False,
    ),
)
