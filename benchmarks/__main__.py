"""Prints the tables of docs/performance.md. Arguments pick rows, `growth` or `all`."""

import json
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from statistics import median

import gbaudit
from benchmarks.operations import multiply_adds
from benchmarks.peers import (
    MSOLVE,
    SINGULAR,
    msolve_command,
    msolve_leads,
    printed_ideal,
    singular_command,
)
from benchmarks.processes import GBAUDIT, Run, median_runs, run_once, runs_in_turn
from gbaudit.engine.monomial_ideal import MonomialIdeal

_FOLDER = tempfile.TemporaryDirectory()
Row = list[str]
_TIMED_CALL = """
import sys, time, gbaudit
system, hilbert = gbaudit.load(sys.argv[1]), gbaudit.hilbert
started = time.perf_counter()
hilbert(system, threads=int(sys.argv[2]))
print(time.perf_counter() - started)
"""


def dense(n: int, field: str = "31") -> str:
    return f"random -n {n} -m {2 * n} --field {field} --planted --seed 1"


MSOLVE_ROWS = {
    "dense-16": dense(16),
    "dense-18": dense(18),
    "dense-18-large-p": dense(18, "2^31-1"),
    "boolean-22": dense(22, "2") + " --field-equations",
    "katsura-12": "katsura -n 12 --field 2^31-1",
    "cyclic-8": "cyclic -n 8 --field 2^31-1",
    "noon-9": "noon -n 9 --field 2^31-1",
}
THREAD_ROWS = {
    "dense-18-threads": dense(18),
    "dense-18-large-p-threads": dense(18, "2^31-1"),
    "dense-20-threads": dense(20),
}
SINGULAR_ROWS = {
    "trace-14": (dense(14), "trace --criteria gebauer-moller"),
    "trace-12": (dense(12), "trace"),
    "katsura-9-Q": ("katsura -n 9 --field QQ", "hilbert"),
    "dense-10-bn254": (dense(10, "bn254"), "hilbert"),
}


@cache
def generated(arguments: str) -> Path:
    path = Path(_FOLDER.name, f"{generated.cache_info().currsize}.txt")
    path.write_text(run_once([GBAUDIT, "generate", *arguments.split()]).output)
    return path


def ours(arguments: str, command: str = "hilbert", threads: int = 1) -> list[object]:
    return [GBAUDIT, *command.split(), generated(arguments), "--threads", threads, "--json"]


def require(agree: bool, name: str) -> None:
    if not agree:
        sys.exit(f"{name}: the answers differ")


def same_series(run: Run, leads: MonomialIdeal) -> bool:
    return json.loads(run.output)["series"]["hom"]["numerator"] == list(leads.series.numerator)


def beside_msolve(name: str) -> Row:
    system = MSOLVE_ROWS[name]
    path = generated(system)
    peer, hilbert, bounds = median_runs(msolve_command(path), ours(system), ours(system, "bounds"))
    leads = msolve_leads(peer, path)
    require(same_series(hilbert, leads), name)
    require(json.loads(bounds.output)["invariants"]["max_gb_deg_hom"] == leads.max_degree, name)
    return [
        *_times(peer, hilbert),
        f"{peer.megabytes:.0f}",
        f"{hilbert.megabytes:.0f}",
        f"{bounds.seconds / hilbert.seconds:.2f}",
        f"{bounds.megabytes:.0f}",
    ]


def beside_singular(name: str) -> Row:
    system, command = SINGULAR_ROWS[name]
    path, of = generated(system), "hom" if command == "hilbert" else "affine"
    peer, run = median_runs(singular_command(path, of), ours(system, command))
    leads = printed_ideal(peer.output, path, of)
    if command == "hilbert":
        require(same_series(run, leads), name)
    else:
        read = gbaudit.load(generated(system))
        traced = gbaudit.trace(
            read, criteria=json.loads(run.output)["strategy"]["criteria"], elements=True
        )
        texts = ",".join(e.polynomial.partition(" ")[0] for e in traced.elements or ())
        inserted = gbaudit.loads(texts, field="QQ", variables=read.variables).polynomials
        found = (f.leading_monomial for f in (*read.polynomials, *inserted))
        require(MonomialIdeal.generated_by(len(read.variables), found) == leads, name)
    return [f"`{command}`", *_times(peer, run)]


def two_threads(name: str) -> Row:
    """Each ratio is the median over pairs of adjacent runs, as the load drifts between pairs."""
    system = THREAD_ROWS[name]
    calls = ([sys.executable, "-c", _TIMED_CALL, generated(system), k] for k in (1, 2))
    one, two, call_one, call_two = runs_in_turn(ours(system), ours(system, threads=2), *calls)
    require(len({run.output for run in one + two}) == 1, name)
    figures = [
        median(run.seconds for run in one),
        median(run.seconds for run in two),
        median(a.seconds / b.seconds for a, b in zip(one, two, strict=False)),
        median(float(a.output) / float(b.output) for a, b in zip(call_one, call_two, strict=False)),
    ]
    return [f"{figure:.2f}" for figure in figures]


def other_ratio(name: str) -> Row:
    if name == "gf256-over-gf31":
        return _times(*median_runs(ours(dense(16, "256")), ours(dense(16))))
    sample = Path(__file__).parents[1] / "samples" / "semi-regular.txt"
    return _times(*median_runs([GBAUDIT, "bounds", sample], [sys.executable, "-c", "import sympy"]))


def growth(name: str) -> Row:
    n = int(name.removeprefix("growth-"))
    (run,) = median_runs(ours(dense(n)))
    report = json.loads(run.output)
    count = multiply_adds(gbaudit.load(generated(dense(n))))
    rate = f"{count / run.seconds / 1e9:.1f}"
    return [
        str(report["d_reg"]),
        f"{run.seconds:.2f}",
        f"{run.megabytes:.0f}",
        f"{count:.1e}",
        rate,
    ]


def _times(first: Run, second: Run) -> Row:
    return [
        f"{first.seconds:.2f}",
        f"{second.seconds:.2f}",
        f"{first.seconds / second.seconds:.2f}",
    ]


def tables() -> Iterator[tuple[str, list[str], Callable[[str], Row]]]:
    if MSOLVE:
        header = "msolve s|hilbert s|ratio|msolve MB|hilbert MB|bounds/hilbert|bounds MB"
        yield header, list(MSOLVE_ROWS), beside_msolve
    else:
        print("msolve is not installed: its rows are skipped.\n")
    if SINGULAR:
        yield "command|Singular s|gbaudit s|ratio", list(SINGULAR_ROWS), beside_singular
    else:
        print("Singular is not on the PATH: its rows are skipped.\n")
    yield "1 thread s|2 threads s|ratio|ratio without start-up", list(THREAD_ROWS), two_threads
    yield "first s|second s|ratio", ["gf256-over-gf31", "sample-over-import-sympy"], other_ratio
    sizes = [f"growth-{n}" for n in range(14, 23, 2)]
    yield "d_reg|seconds|MB|multiply-adds|10^9 a second", sizes, growth


def main(wanted: list[str]) -> None:
    def is_wanted(name: str) -> bool:
        if "all" in wanted:
            return True
        if name.startswith("growth"):
            return name in wanted or "growth" in wanted
        return name in wanted or not wanted

    known = list(tables())
    names = [name for _, rows, _ in known for name in rows]
    if unknown := set(wanted) - {"all", "growth", *names}:
        sys.exit(f"no row {', '.join(sorted(unknown))}: choose from {', '.join(names)}")
    for header, rows, measure in known:
        if chosen := list(filter(is_wanted, rows)):
            print(
                f"| row | {header.replace('|', ' | ')} |\n|---|" + "--:|" * (header.count("|") + 1)
            )
            for name in chosen:
                print("|", " | ".join([name, *measure(name)]), "|", flush=True)
            print()


if __name__ == "__main__":
    main(sys.argv[1:])
