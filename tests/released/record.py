"""Stores what the installed version gives, as a new release's folder. Never rewrite an old one.

usage: python -m tests.released.record tests/released/NAME
"""

import dataclasses
import inspect
import json
import sys
from pathlib import Path

import click

import gbaudit
from gbaudit.cli.main import cli
from tests.cli.support import run

SYSTEM = "field: 7\nvariables: x, y, z\nx^2 + 2*y*z + 1\ny^2 + x*z + 3*x\nz^2 + x*y + y\nx*y + z\n"
REPORTS = [
    "bounds",
    "bounds --max-degree 2 --require d_reg>=3",
    "hilbert",
    "basis --of hom",
    "trace --interreduce --elements --pairs --explain 6",
    "sync --at 2",
    "estimate",
    "estimate -n 20 -m 30 --field 2 --field-equations",
    "survey -n 2..3 -m n+1 --field 3 --samples 4 --jobs 1",
    "bounds --only affine --weights 3,2,1",
    "hilbert --weights 3,2,1",
    "solve",
    "solve --set x=0",
    "trace --f4",
    "growth --family anemoi --rounds 1..4 --field 65537 --at 21 --security 128",
    "growth --family katsura -n 3..6 --field 101 --at 12",
]
GENERATED = [
    "random -n 3 --degrees 2x2,3x1 --field 31 --planted --seed 4",
    "random -n 2 -m 2 --field GF(16) --seed 1 --field-equations",
    "random -n 2 -m 2 --field QQ --planted",
    "random -n 2 -m 1 --field bn254",
    *(f"{family} -n 4" for family in ("katsura", "cyclic", "eco", "noon")),
    "mimc --rounds 3 --with pairs=2 --field 101 --planted",
    "rescue --rounds 2 --field 65519 --seed 2",
    "poseidon --rounds 2 --with width=3 --field 101",
    "anemoi --rounds 2 --field 65537",
    "anemoi --rounds 2 --with model=p --field 65537",
    "hfe -n 4 --with degree=5",
    "minrank -n 2 --with size=3,rank=1 --field 31",
    "minrank -n 2 --with size=3,rank=1,model=minors --field 31",
    "lwe -n 2 -m 3 --field 31",
]
CONVERTED = ["--weights 3,2,1"]


def report(command, format):
    return run(*command.split(), "--format", format, input=SYSTEM).stdout


def api():
    """Each public function's arguments in order, and each class's attributes."""
    found = {}
    for name in gbaudit.__all__:
        value = getattr(gbaudit, name)
        if inspect.isfunction(value):
            parameters = inspect.signature(value).parameters.values()
            found[name] = [
                [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
                for p in parameters
            ]
        elif dataclasses.is_dataclass(value):
            found[name] = [field.name for field in dataclasses.fields(value)]
        else:
            found[name] = []
    return found


def flags():
    context = click.Context(cli)
    commands = {name: cli.get_command(context, name) for name in cli.list_commands(context)}
    return {
        name: [flag for p in command.params for flag in p.opts if flag.startswith("-")]
        for name, command in commands.items()
    }


def _table(rows):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in rows.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


if __name__ == "__main__":
    for name, rows in {
        "reports": {command: json.loads(report(command, "json")) for command in REPORTS},
        "csv-headers": {command: report(command, "csv").splitlines()[0] for command in REPORTS},
        "generated": {shape: run("generate", *shape.split()).stdout for shape in GENERATED},
        "converted": {how: run("convert", *how.split(), input=SYSTEM).stdout for how in CONVERTED},
        "api": api(),
        "flags": flags(),
    }.items():
        with Path(sys.argv[1], f"{name}.json").open("x") as file:
            file.write(_table(rows))
