"""One step of the engine over GF(2), beside M4RI's reduced echelon form on the same shape."""

import ctypes
import ctypes.util
import random
import re
import time
from collections.abc import Sequence
from itertools import compress, count
from math import comb
from statistics import median

from benchmarks.cells import ABSENT, Cells, Ratio
from benchmarks.processes import Bench
from benchmarks.tables.table import Table
from gbaudit.algebra.coefficients.fields import Field, PrimeField
from gbaudit.algebra.grading import Grading
from gbaudit.algebra.monomials import monomials_of_degree
from gbaudit.engine import _native
from gbaudit.engine.backend import Backend
from gbaudit.engine.step import Policy

_VARIABLES = 6
_SHAPE = re.compile("([1-9][0-9]*)x([1-9][0-9]*)")


def dense_step(field: Field, rows: int, columns: int) -> tuple[float, int, int]:
    """Seconds, rank and multiplications. The rows are forms of one degree, so it has no others."""
    assert field.order
    degree = next(d for d in count(1) if comb(d + _VARIABLES - 1, d) >= columns)
    monomials = list(monomials_of_degree(_VARIABLES, degree))[:columns][::-1]
    thresholds = _native.Thresholds()
    thresholds.sparse_work = 0  # No row goes by itself.
    rng, control = random.Random(1), _native.Control(lambda *_: None, 1, thresholds)
    odd = bytes(byte & 1 for byte in range(256))
    core = Backend(field).degree_core(Grading((1,) * _VARIABLES))
    for _ in range(rows):
        values: Sequence[int] = (
            rng.randbytes(columns).translate(odd)
            if field.order == 2
            else [rng.randrange(field.order) for _ in monomials]
        )
        if any(values):
            core.add_inputs([([*compress(monomials, values)], [*filter(None, values)])], control)
    started = time.process_time()
    *_, leads, _ = core.step(Policy(), control)
    return time.process_time() - started, len(leads), control.multiplications


def _m4ri(path: str, rows: int, columns: int) -> tuple[float, int]:
    library = ctypes.CDLL(path)
    library.mzd_init.restype = ctypes.c_void_p
    matrix = ctypes.c_void_p(library.mzd_init(rows, columns))
    library.mzd_randomize(matrix)
    started = time.process_time()
    rank = library.mzd_echelonize(matrix, 1)
    seconds = time.process_time() - started
    library.mzd_free(matrix)
    return seconds, rank


def beside_m4ri(bench: Bench, name: str) -> Cells:
    rows, columns = map(int, name.split("x"))
    path = None if "m4ri" in bench.without else ctypes.util.find_library("m4ri")
    times: dict[str, list[tuple[float, int]]] = {"gbaudit": [], "M4RI": []}
    deadline = time.monotonic() + bench.enough
    for _ in range(bench.repeats):
        times["gbaudit"].append(dense_step(PrimeField(2), rows, columns)[:2])
        if path:
            times["M4RI"].append(_m4ri(path, rows, columns))
        if time.monotonic() > deadline:
            break
    cells, seconds = Cells(), {}
    for label, runs in times.items():
        cells[f"{label} s"] = cells[f"{label} rate"] = ABSENT
        if runs:
            seconds[label], rank = median(s for s, _ in runs), runs[0][1]
            operations = rows * rank * (columns - rank / 2)
            cells[f"{label} s"] = f"{seconds[label]:.3f}"
            cells[f"{label} rate"] = f"{operations / seconds[label] / 1e9:,.0f}"
    cells["M4RI/gbaudit"] = Ratio(seconds["M4RI"] / seconds["gbaudit"]) if path else ABSENT
    return cells


TABLES = (
    Table(
        "elimination",
        "One step on a random dense matrix over GF(2), with its symbolic work, beside M4RI's\n"
        "`mzd_echelonize`. A rate is in 10^9 of Gauss-Jordan's multiply-adds a second.",
        beside_m4ri,
        ("4096x8192", "8192x16384"),
        takes=lambda name: bool(_SHAPE.fullmatch(name)),
    ),
)
