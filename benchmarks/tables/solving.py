"""`solve` beside msolve, and on the systems of the fastest published attacks."""

import re
from ast import literal_eval
from pathlib import Path
from typing import Any

import flint

import gbaudit
from benchmarks.cells import ABSENT, Cells, compared, ratio, spent
from benchmarks.free_basis import free_basis
from benchmarks.processes import Bench, Program
from benchmarks.programs import msolve, reported
from benchmarks.systems import system_file
from benchmarks.tables.table import Table

# That of the programs published with the attacks on Anemoi and Griffin: 55 bits.
_PRIME = 28407454060060787

# The number of solutions, and the last coordinates of the points in the field.
Answer = tuple[int, set[int]]


def _our_answer(report: Any) -> Answer:
    return report["solutions"], {int(point[-1]) for point in report["points"]}


def _msolve_answer(output: Path) -> Answer | None:
    """None if its polynomial is not in the last variable."""
    parametrization = literal_eval(output.read_text().strip(":\n"))[1]
    p, _, size, _, form, (_, ((_, coefficients), *_)) = parametrization
    if any(form[:-1]):
        return None
    return size, {int(root) for root, _ in flint.nmod_poly(coefficients, p).roots()}


def beside_msolve(bench: Bench, name: str) -> Cells:
    path = system_file(bench.folder, name)
    runs = bench.side_by_side(
        {
            "solve": reported("solve", path, _our_answer),
            "msolve": msolve(bench, gbaudit.load(path), "", _msolve_answer),
        }
    )
    found = runs["solve"] and runs["solve"].answer
    return {"solutions": f"{found[0]:,}" if found else ABSENT} | compared(runs, "msolve/solve")


def _attacked(name: str) -> tuple[str, gbaudit.System]:
    """The method, and the system."""
    kind, size = name.rsplit("-", 1)
    if kind == "columns9":
        return "basis", free_basis(int(size) // 9, _PRIME, 1)
    if kind == "anemoi":
        system = gbaudit.generate("anemoi", rounds=int(size), field=_PRIME, planted=True, seed=1)
    else:
        system = gbaudit.generate(
            "poseidon2",
            cico=int(kind[-1]),
            rounds=int(size) - 2,
            parameters={"width": 16},
            field="koalabear",
            planted=True,
            seed=1,
        )
    return "resultant", system


def _solving(bench: Bench, name: str, method: str, system: gbaudit.System) -> Program:
    path = bench.folder / f"attacked-{name}.txt"
    path.write_text(gbaudit.dumps(system))
    secret = [value for _, value in system.secret]

    def solutions(report: Any) -> Any:
        if secret and secret not in report["points"]:
            bench.fault(f"{name}: the planted point is missing")
        return report["solutions"]

    return reported("solve" + " --method resultant" * (method != "basis"), path, solutions)


def against_the_yardstick(bench: Bench, name: str) -> Cells:
    """T is the time of the default method on five rounds of Anemoi, in the other gbaudit."""
    yardstick = None
    if other := bench.peers.get("beside"):
        own = _solving(bench, "anemoi-5", "basis", _attacked("anemoi-5")[1])
        yardstick = Program([other, *own.words[1:]])
    runs = bench.medians({"solve": _solving(bench, name, *_attacked(name)), "T": yardstick})
    found = runs["solve"] and runs["solve"].answer
    return {
        "solutions": f"{found:,}" if found else ABSENT,
        **{label: spent(run) for label, run in runs.items()},
        "solve/T": ratio(runs["solve"], runs["T"]),
    }


def in_characteristic_two(bench: Bench, name: str) -> Cells:
    n, programs = int(name.removeprefix("quadrics-")), {}
    for q in (256, 257):
        system = gbaudit.generate("random", n, "2xn", field=q, seed=1)
        programs[f"GF({q})"] = _solving(bench, f"{name}-{q}", "basis", system)
    return compared(bench.medians(programs), "GF(256)/GF(257)")


TABLES = (
    Table(
        "solve",
        "`solve` beside `msolve -l 44`, on one thread.",
        beside_msolve,
        ("anemoi-f5", "katsura-12", "anemoi-f6"),
    ),
    Table(
        "attacks",
        "`solve` on one thread. T needs `--beside`: it is that gbaudit's time on anemoi-5.",
        against_the_yardstick,
        ("anemoi-5", "anemoi-6", "anemoi-7", "anemoi-8", "columns9-9261", "cico1-11", "cico2-4"),
        lambda name: bool(re.fullmatch("(anemoi|columns9|cico1|cico2)-[0-9]+", name)),
    ),
    Table(
        "solve-gf256",
        "`solve` on N random quadrics in N variables, on one thread.",
        in_characteristic_two,
        ("quadrics-10", "quadrics-12"),
        lambda name: bool(re.fullmatch("quadrics-[0-9]+", name)),
    ),
)
