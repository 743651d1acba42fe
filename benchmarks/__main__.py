"""Prints the tables of docs/performance.md, each row as it ends."""

import argparse
import shutil
import sys
import tempfile
import traceback
from collections.abc import Iterator
from pathlib import Path

from benchmarks.cells import Cells, markdown
from benchmarks.processes import Bench
from benchmarks.systems import FORMS
from benchmarks.tables import TABLES, Table

_ROWS_HELP = """a table, a row, TABLE/ROW, or all. Default: all but scale and growth.
A table of systems takes any size, as in structured/katsura-8, and any file, as in
solve/PATH. A path alone is a row of the first table."""


def _parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {table.name}: {' '.join(table.rows)}" for table in TABLES)
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog=f"tables:\n{listing}\n\nsystems:\n  {FORMS}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("rows", nargs="*", help=_ROWS_HELP)
    add("--repeats", type=int, default=5, metavar="N", help="most runs of a command (5)")
    add("--enough", type=float, default=10, metavar="S", help="no repeat after so long (10)")
    add("--limit", type=float, default=120, metavar="S", help="stop a command after so long (120)")
    add("--without", default="", metavar="NAME,...", help="leave out: msolve,grobx,probable")
    add("--beside", metavar="GBAUDIT", help="another gbaudit executable, to run on every row")
    for peer, kind in _PEERS.items():
        add(f"--{peer}", metavar="PATH", help=kind)
    return parser


_PEERS = {
    "msolve": "its executable",
    "singular": "its executable",
    "grobx": "a Python that has grobx",
    "polybori": "a Python that has Sage's PolyBoRi",
}


def _peers(options: argparse.Namespace) -> dict[str, str | None]:
    """Those named, or else those that the Makefile installed, or else those on the PATH."""
    home = Path(sys.prefix)
    places = {
        "msolve": [home / "peers/sage_wheels/bin/msolve", "msolve"],
        "singular": ["Singular"],
        "grobx": [home / "grobx/bin/python"],
        "polybori": [home / "sage/bin/python"],
        "beside": [],
    }
    found = {}
    for peer, usual in places.items():
        named = getattr(options, peer)
        found[peer] = next(filter(None, map(shutil.which, [named] if named else usual)), None)
        if named and not found[peer]:
            sys.exit(f"--{peer}: {named} is no executable")
        if usual and not found[peer]:
            print(f"{peer} was not found, and is left out: name it with --{peer}", file=sys.stderr)
    return found


def _chosen(wanted: list[str]) -> dict[Table, list[str]]:
    """In the order asked for. A row that several tables have is taken from the first."""
    if not wanted or "all" in wanted:
        wanted = [table.name for table in TABLES if wanted or not table.is_long]
    chosen: dict[Table, list[str]] = {}
    for word in wanted:
        name, _, row = word.partition("/")
        if table := next((table for table in TABLES if table.name == name), None):
            rows = [row] if row else table.rows
        elif Path(word).is_file():
            table, rows = TABLES[0], [word]
        else:
            table, rows = next((table for table in TABLES if word in table.rows), None), [word]
        if not table or not all(row in table.rows or table.takes(row) for row in rows):
            sys.exit(f"there is no table or row {word}: --help lists them")
        chosen.setdefault(table, []).extend(rows)
    return chosen


def _measured(bench: Bench, table: Table, names: list[str]) -> Iterator[tuple[str, Cells]]:
    """A row that fails does not end a long run."""
    for name in names:
        try:
            yield name, table.measure(bench, name)
        except Exception:
            bench.fault(f"{table.name}/{name}: {traceback.format_exc()}")


def main() -> None:
    options = _parser().parse_intermixed_args()
    if options.repeats < 1 or options.limit <= 0:
        sys.exit("--repeats and --limit must be positive")
    chosen = _chosen(options.rows)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(
            folder=Path(folder),
            peers=_peers(options),
            without=options.without.lower().split(","),
            repeats=options.repeats,
            enough=options.enough,
            limit=options.limit,
        )
        for table, names in chosen.items():
            print(f"### {table.name}\n\n{table.caption}\n")
            for line in markdown(_measured(bench, table, names), table.has_mean):
                print(line, flush=True)
            print()
    if bench.faults:
        sys.exit(f"{bench.faults} of the commands failed, or rows disagreed")


if __name__ == "__main__":
    main()
