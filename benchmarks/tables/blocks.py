"""`hilbert` by blocks, beside FLINT's rank of the Macaulay matrix at the box's last multidegree."""

import re
import sys

from benchmarks.cells import Cells, compared
from benchmarks.processes import DRIVERS, Bench, Program
from benchmarks.programs import reported
from benchmarks.systems import is_system, system_file
from benchmarks.tables.table import Table

_ROW = re.compile(r"(.*)-at-([0-9]+(?:,[0-9]+)*)")


def beside_flint(bench: Bench, name: str) -> Cells:
    system, _, box = name.partition("-at-")
    path = system_file(bench.folder, system)
    ours = reported(f"hilbert --up-to {box}", path, lambda r: r["graded"]["values"][-1]["measured"])
    rank = [sys.executable, DRIVERS / "macaulay_rank.py", path, box]
    flint = Program(rank, lambda output: int(output.read_text()))
    return compared(bench.medians({"hilbert": ours, "FLINT": flint}), "FLINT/hilbert")


TABLES = (
    Table(
        "blocks",
        "`hilbert --up-to` beside FLINT's rank of the last Macaulay matrix alone, on one thread.",
        beside_flint,
        ("support-minors-7-10-3-at-3,1",),
        takes=lambda name: bool((row := _ROW.fullmatch(name)) and is_system(row[1])),
    ),
)
