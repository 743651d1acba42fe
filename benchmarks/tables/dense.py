"""`hilbert`, `bounds` and `trace`, mostly on dense random systems."""

import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import gbaudit
from benchmarks.cells import ABSENT, Cells, compared
from benchmarks.processes import DRIVERS, Bench, Program
from benchmarks.programs import leads_reader, msolve, reported, singular
from benchmarks.systems import system_file
from benchmarks.tables.operations import multiply_adds
from benchmarks.tables.table import Table
from gbaudit.engine.monomial_ideal import MonomialIdeal


def numerator(report: Any) -> list[int]:
    return report["series"]["hom"]["numerator"]


def _ideal_reader(system: gbaudit.System) -> Callable[[Path], MonomialIdeal]:
    read = leads_reader(system)
    return lambda output: MonomialIdeal.generated_by(len(system.variables), read(output))


def numerator_reader(system: gbaudit.System) -> Callable[[Path], list[int]]:
    read = _ideal_reader(system)
    return lambda output: list(read(output).series.numerator)


def beside_msolve(bench: Bench, name: str) -> Cells:
    path = system_file(bench.folder, name)
    hom = gbaudit.load(path).homogenized()
    programs = {
        "hilbert": reported("hilbert", path, numerator),
        "bounds": reported("bounds", path, lambda _: None),
        "msolve": msolve(bench, hom, "-g 1", numerator_reader(hom)),
    }
    return compared(bench.side_by_side(programs), "msolve/hilbert", "bounds/hilbert")


def beside_singular(bench: Bench, name: str) -> Cells:
    path = system_file(bench.folder, name)
    hom = gbaudit.load(path).homogenized()
    programs = {
        "hilbert": reported("hilbert", path, numerator),
        "Singular": singular(bench, hom, numerator_reader(hom), whole=False),
    }
    return compared(bench.side_by_side(programs), "Singular/hilbert")


def traces(bench: Bench, name: str) -> Cells:
    criteria, _, system_name = name.partition(":")
    path = system_file(bench.folder, system_name)
    system = gbaudit.load(path)
    # Printing the elements is no part of the timed command, so another run gives their leads.
    elements = gbaudit.trace(system, criteria=criteria, elements=True).elements or ()
    inserted = bench.folder / "inserted"
    inserted.write_text("\n".join(e.polynomial for e in elements))
    leads = leads_reader(system)(inserted) | {f.leading_monomial for f in system.polynomials}
    ideal = MonomialIdeal.generated_by(len(system.variables), leads)
    programs = {
        "trace": reported(f"trace --criteria {criteria}", path, lambda _: ideal),
        "Singular": singular(bench, system, _ideal_reader(system), whole=False),
    }
    return compared(bench.side_by_side(programs), "Singular/trace")


def two_threads(bench: Bench, name: str) -> Cells:
    """Each ratio is the median over pairs of adjacent runs, as the load drifts between pairs."""
    path = system_file(bench.folder, name)
    call = [sys.executable, DRIVERS / "hilbert_call.py", path]
    whole = bench.in_turn({f"{k}": reported("hilbert", path, numerator, k) for k in (1, 2)})
    bench.check(whole)
    one, two = whole.values()
    if not one or not two or one[-1].stopped or two[-1].stopped:
        figures = []
    else:
        calls = {f"{k}": Program([*call, k], lambda out: float(out.read_text())) for k in (1, 2)}
        pairs = zip(*bench.in_turn(calls).values(), strict=False)
        figures = [
            median(run.wall for run in one),
            median(run.wall for run in two),
            median(a.wall / b.wall for a, b in zip(one, two, strict=False)),
            median(a.answer / b.answer for a, b in pairs),
        ]
    headers = ("1 thread s", "2 threads s", "ratio", "ratio without start-up")
    return {h: f"{figures[i]:.2f}" if figures else ABSENT for i, h in enumerate(headers)}


def growth(bench: Bench, name: str) -> Cells:
    path = system_file(bench.folder, name)
    runs = bench.side_by_side({"hilbert": reported("hilbert", path, lambda r: r["d_reg"])})
    cells = compared(runs) | dict.fromkeys(("d_reg", "multiply-adds", "10^9 a second"), ABSENT)
    if (run := runs["hilbert"]) and not run.stopped:
        count = multiply_adds(gbaudit.load(path))
        cells["d_reg"], cells["multiply-adds"] = str(run.answer), f"{count:.1e}"
        cells["10^9 a second"] = f"{count / run.seconds / 1e9:.1f}"
    return cells


TABLES = (
    Table(
        "dense",
        "`hilbert` and `bounds`, beside `msolve -g 1 -l 44` on the homogenized system.",
        beside_msolve,
        (
            *("dense-16", "dense-18", "dense-18-large-p", "boolean-22", "boolean-26"),
            *("katsura-12", "cyclic-8", "noon-9"),
        ),
    ),
    Table(
        "fields",
        "`hilbert` beside Singular's `std` on the homogenized system.",
        beside_singular,
        ("katsura-9-Q", "dense-10-bn254"),
    ),
    Table(
        "traces",
        "`trace` with these criteria, beside Singular's `std`.",
        traces,
        ("gebauer-moller:dense-14", "product:dense-12"),
        takes=lambda name: name.startswith(("gebauer-moller:dense-", "product:dense-")),
    ),
    Table(
        "threads",
        "Wall time of `hilbert`. The last column times only the call of `gbaudit.hilbert`.",
        two_threads,
        ("dense-18", "dense-18-large-p", "dense-20"),
    ),
    Table(
        "growth",
        "`hilbert`, beside a count of the multiply-adds of a dense elimination.",
        growth,
        tuple(f"dense-{n}" for n in range(14, 23, 2)),
        is_long=True,
    ),
)
