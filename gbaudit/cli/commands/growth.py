import os
from functools import partial
from typing import Any, NoReturn

import click

import gbaudit
from gbaudit.algebra.deferred import DeferredSystem
from gbaudit.cli import options, streams
from gbaudit.cli.exit_codes import BAD_INPUT
from gbaudit.cli.inputs import input_paths, read_system, source_name
from gbaudit.cli.progress import live_lines
from gbaudit.cli.reporter import Reporter
from gbaudit.cli.runner import call
from gbaudit.engine.budget import Budget, Stopped, StopReason
from gbaudit.models.catalog import NAMES
from gbaudit.report.data.growth_rows import growth_rows
from gbaudit.report.pages.growth import growth_page, live_header, live_line, stop_lines
from gbaudit.report.requirements.growth import SECURITY_KEYS, GrowthRequirement

_OF_A_FAMILY = ("rounds", "n", "m", "degrees", "parameters", "cico", "planted")


@click.command("growth", short_help="Measure a design at small sizes, and extrapolate.")
@options.files
@click.option("--sizes", metavar="R,...", help="Of the files. Default: each name's last number.")
@click.option("--family", type=click.Choice(NAMES), metavar="FAMILY", help="As for generate.")
@options.design
@options.cico
@click.option("--rounds", metavar="R..S", help="The family's sizes: 2..6.")
@click.option("-n", metavar="N..M", help="Or its numbers of variables: 10..20:2.")
@options.equations
@options.parameters
@click.option("--planted", is_flag=True, help="Give each random system or --cico a zero.")
@click.option("--solve", is_flag=True, help="Also solve each size, and fit its phases.")
@click.option("--method", type=click.Choice(["basis", "resultant"]), help="As for solve.")
@click.option("--at", metavar="R,...", help="Extrapolate to these sizes.")
@click.option(
    "--security",
    type=float,
    metavar="BITS",
    help="Find the least size at which every attack costs this.",
)
@click.option("--for-field", metavar="FIELD", help="Price the attacks in this field: bn254.")
@click.option("--search", is_flag=True, help="Keep the order or weights that small sizes favour.")
@options.omega
@options.exact
@options.probable
@click.option("--seed", type=int, metavar="S", help="Picks the systems, and any random choices.")
@click.option("--jobs", type=click.IntRange(1, 1024), default=1, metavar="N", help="Sizes at once.")
@click.option("--out", type=click.Path(), help="Append a JSON line for each row; resume from it.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@options.reading
@options.limits
@options.threads
@options.reporting
@options.plot
def command(quadrics: str | None, **flags: Any) -> int:
    """How do a design's degrees grow with its rounds, and what does that give at full size?

    --timeout is for all sizes together, and the other limits for each.

    \b
    Examples:
      gbaudit growth --family anemoi --rounds 2..5 --security 128 --for-field bn254
      gbaudit growth --design cipher.py --cico 1 --rounds 1..4 --search
      gbaudit growth cipher-*.sage --timeout 1h --format latex --plot growth.pdf
    """
    reporter = Reporter(
        flags,
        gbaudit.GrowthResult,
        growth_page,
        requirement=GrowthRequirement,
        rows_of=growth_rows,
        stops_of=stop_lines,
    )
    for requirement in reporter.requirements:
        assert isinstance(requirement, GrowthRequirement)
        if requirement.needs_at and flags["at"] is None:
            raise click.UsageError("A requirement on an extrapolated column needs --at.")
        if requirement.keys & SECURITY_KEYS and flags["security"] is None:
            raise click.UsageError("A requirement on a least size needs --security.")
    own: dict[str, Any] = options.keywords(flags) | {"m": quadrics, "variant": flags["variant"]}
    budget = reporter.budget
    if flags["family"] is None and flags["design"] is None:
        if any(own[name] for name in _OF_A_FAMILY):
            raise click.UsageError(
                "--rounds, -n, -m, --degrees, --with, --cico and --planted need --family."
            )
        flags |= {"variant": None}  # The study makes it, and prices attacks on what was read too.
        own["systems"] = [_system(path, flags, budget) for path in input_paths(flags["files"])]
    elif any(flags[name] for name in ("files", "sizes", "input_format", "variables")):
        raise click.UsageError("Give either FILEs, or --family or --design with --rounds or -n.")
    else:
        own |= {name: flags[name] for name in ("field", "field_equations", "set", "weights")}
    with live_lines(live_header("N" if flags["n"] else "r"), live_line, in_logs=True):
        result, least = call(gbaudit.growth, **own | {"limits": budget.limits_left})
    accepted = [row for row in result.rows if row.stopped != "refused"]
    if result.family:  # A file's notes were told as it was read.
        for note in dict.fromkeys(note for row in accepted for note in row.notes):
            streams.note(f"{result.family}: note: {note}")
    code = reporter.report(result)
    if {row.stopped for row in result.rows} - {None} == {"refused"}:
        code = BAD_INPUT  # As for a bad one among several files.
    elif len(accepted) < len(result.rows):
        code = max(code, BAD_INPUT)
    return max(code, least)


def _system(path: str, flags: options.Options, budget: Budget) -> gbaudit.System | DeferredSystem:
    """A file is read when its size is reached, so that a large one costs the others nothing.

    A pipe is read now, and so is a file for a cluster, which may not see it.
    """
    if path != "-" and os.path.isfile(path) and not flags["scheduler"]:
        return DeferredSystem(path, partial(read_system, path, flags))
    try:
        with budget.guard(waits=True):
            return read_system(path, flags)
    except Stopped as stop:
        if budget.interrupted:
            raise KeyboardInterrupt from None
        return DeferredSystem(source_name(path), partial(_raise, stop.reason))


def _raise(reason: StopReason) -> NoReturn:
    raise Stopped(reason)
