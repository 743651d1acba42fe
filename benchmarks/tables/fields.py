"""What each field costs: beside a 31-bit prime, Singular and another gbaudit; and its rate."""

from dataclasses import replace
from statistics import median

import gbaudit
from benchmarks.cells import Cells, compared
from benchmarks.processes import Bench, Program, Run
from benchmarks.programs import leads_reader, ours, reported, singular
from benchmarks.systems import is_system, system_file
from benchmarks.tables.dense import numerator, numerator_reader
from benchmarks.tables.elimination import dense_step
from benchmarks.tables.table import Table

_FIELDS = ("goldilocks", "p128", "bn254", "p384", "gf2^16", "gf2^31", "gf2^127", "gf2^256")
# Singular takes minutes to hours on most of these rows.
_SINGULAR_SECONDS = 20


def costs(bench: Bench, name: str) -> Cells:
    """Start-up is the time of the same command on two quadrics over the same field."""
    family, _, field = name.rpartition("-")
    is_dense = family.startswith("dense")
    command = "hilbert --json" if is_dense else "basis --probable --seed 1"

    def program(system_name: str, is_compared: bool = False) -> Program:
        path = system_file(bench.folder, system_name)
        if not is_compared:
            return ours(command, path, lambda _: None)
        if is_dense:
            return reported("hilbert", path, numerator)
        return ours(command, path, leads_reader(gbaudit.load(path)))

    runs = bench.side_by_side(
        {"gbaudit": program(name, True), "31 bits": program(f"{family}-koalabear")}
    )
    starts = bench.side_by_side(
        {"gbaudit": program(f"dense-1-{field}"), "31 bits": program("dense-1-koalabear")}
    )
    runs = {label: _without(run, starts[label]) for label, run in runs.items()}

    system = gbaudit.load(system_file(bench.folder, name))
    system = system.homogenized() if is_dense else system
    read = (numerator_reader if is_dense else leads_reader)(system)
    hurried = replace(bench, limit=min(bench.limit, _SINGULAR_SECONDS), faults=0)
    runs |= hurried.medians({"Singular": singular(bench, system, read, whole=not is_dense)})
    bench.faults += hurried.faults
    bench.check({label: [run] for label, run in runs.items() if run})
    return compared(runs, "gbaudit/31 bits", "Singular/gbaudit")


def _without(run: Run | None, start: Run | None) -> Run | None:
    return run and start and replace(run, seconds=max(run.seconds - start.seconds, 0.001))


def rates(bench: Bench, name: str) -> Cells:
    field = gbaudit.load(system_file(bench.folder, f"dense-1-{name}")).field
    steps = [dense_step(field, 1024, 2048) for _ in range(min(bench.repeats, 3))]
    return {"10^9 a second": f"{median(work / seconds for seconds, _, work in steps) / 1e9:.2f}"}


TABLES = (
    Table(
        "field-costs",
        "`basis --probable` on Poseidon and `hilbert` on dense quadrics, without start-up, beside\n"
        "the same over KoalaBear, and Singular's `std`.",
        costs,
        tuple(f"{family}-{field}" for family in ("poseidon-4-3", "dense-14") for field in _FIELDS),
        takes=lambda name: is_system(name) and name.rpartition("-")[2] in _FIELDS,
    ),
    Table(
        "field-rates",
        "Multiply-adds in one step on a random matrix of 1,024 rows and 2,048 columns.",
        rates,
        ("koalabear", *_FIELDS),
        takes=lambda name: False,
    ),
)
