"""The whole reduced basis, written out."""

from pathlib import Path
from statistics import median_low

import gbaudit
from benchmarks.cells import ABSENT, Cells, compared
from benchmarks.processes import Bench, Run
from benchmarks.programs import Leads, grobx, leads_reader, msolve, ours, polybori, singular
from benchmarks.systems import system_file
from benchmarks.tables.table import Table

_COMMANDS = {"basis": "basis", "probable": "basis --probable --seed 1"}
# Only a longer run is tried on two threads.
_THREAD_SECONDS = 5


def structured(bench: Bench, name: str) -> Cells:
    path = system_file(bench.folder, name)
    system = gbaudit.load(path)
    read = leads_reader(system)
    runs = bench.side_by_side(
        {label: ours(command, path, read) for label, command in _COMMANDS.items()}
        | {"msolve": msolve(bench, system, "-g 2", read), "grobx": grobx(bench, system, read)}
    )
    cells = compared(runs, "msolve/basis", "grobx/probable")
    for label, command in _COMMANDS.items():
        cells[f"{label}, 2 threads"] = ABSENT
        if (one := runs[label]) and not one.stopped and one.wall > _THREAD_SECONDS:
            turns = bench.in_turn({f"{n} threads": ours(command, path, read, n) for n in (1, 2)})
            bench.check({label: [one], **turns})
            cells[f"{label}, 2 threads"] = _gain(*turns.values())
    return cells


def _gain(one: list[Run], two: list[Run]) -> str:
    if not one or not two or one[-1].stopped or two[-1].stopped:
        return ABSENT
    alone, together = (median_low(run.wall for run in runs) for runs in (one, two))
    return f"{together:.2f} s, {alone / together:.2f}×"


def rationals(bench: Bench, name: str) -> Cells:
    path = system_file(bench.folder, name)
    system = gbaudit.load(path)
    read = leads_reader(system)
    runs = bench.side_by_side(
        {label: ours(command, path, read) for label, command in _COMMANDS.items()}
        | {"Singular": singular(bench, system, read, whole=True)}
        | {"msolve": msolve(bench, system, "-g 2", read), "grobx": grobx(bench, system, read)}
    )
    return compared(runs, "Singular/basis", "msolve/probable", "grobx/probable")


def boolean(bench: Bench, name: str) -> Cells:
    path = system_file(bench.folder, name)
    system = gbaudit.load(path)
    all_leads = leads_reader(system)

    def read(output: Path) -> Leads:
        """PolyBoRi's ring has no squares."""
        return frozenset(lead for lead in all_leads(output) if max(lead) < 2)

    runs = bench.side_by_side(
        {"basis": ours("basis", path, read), "PolyBoRi": polybori(bench, system, read)}
    )
    has_peer = (peer := runs["PolyBoRi"]) and not peer.stopped
    runs |= bench.medians({"msolve": None if has_peer else msolve(bench, system, "-g 2", read)})
    bench.check({label: [run] for label, run in runs.items() if run})
    return compared(runs, "PolyBoRi/basis", "msolve/basis")


def scale(bench: Bench, name: str) -> Cells:
    path = system_file(bench.folder, name)
    read = leads_reader(gbaudit.load(path))
    runs = bench.side_by_side({k: ours(command, path, read) for k, command in _COMMANDS.items()})
    leads = next((run.answer for run in runs.values() if run and run.answer), None)
    return {"basis size": f"{len(leads):,}" if leads else ABSENT} | compared(runs)


TABLES = (
    Table(
        "structured",
        "The whole reduced basis, written out: `basis`, `basis --probable`, `msolve -g 2 -l 44`\n"
        "and grobx. Processor time and peak memory on one thread; wall time and gain on two.",
        structured,
        (
            *("anemoi-f6", "poseidon-4-3", "eco-13", "katsura-12", "cyclic-8", "noon-9", "ode-5"),
            *("minrank-7-6-4", "lwe-12", "hfe-25", "anemoi-f6-goldilocks"),
        ),
        has_mean=True,
    ),
    Table(
        "sparse",
        "The same, on systems with many variables and short polynomials.",
        structured,
        ("products-4", "independence-5-7", "runge-kutta-6-6", "rescue-state-3-3"),
    ),
    Table(
        "rationals",
        "The whole reduced basis over Q, also beside Singular's `std`. The first row is start-up.",
        rationals,
        ("katsura-2-Q", "katsura-9-Q"),
    ),
    Table(
        "boolean",
        "The whole reduced basis over GF(2), beside PolyBoRi, or msolve where that was stopped.",
        boolean,
        ("hfe-25-96", "boolean-26"),
    ),
    Table(
        "scale",
        "`basis` and `basis --probable` on large systems, on one thread.",
        scale,
        ("rescue-5", "anemoi-f7", *(f"hfe-{n}-96" for n in (30, 35, 40))),
        is_long=True,
    ),
)
