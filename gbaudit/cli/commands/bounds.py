from __future__ import annotations

import shlex
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import click

import gbaudit
from gbaudit.audit.theorems.omega import check_omega
from gbaudit.cli import options, streams
from gbaudit.cli.inputs import source_name
from gbaudit.cli.progress import notices
from gbaudit.cli.reporter import Reporter
from gbaudit.cli.runner import audit_files
from gbaudit.engine.budget import Progress, reporting_to
from gbaudit.report.pages.bounds import bounds_page
from gbaudit.report.pages.verdict import brief_page, interim_lines

if TYPE_CHECKING:
    from gbaudit.report.requirements.verdicts import Requirement

_ATTACK_KEYS = ("best_cost_bits", "attacks.guess")
_REPEATED_FLAGS = (
    *("from", "field", "variables", "field_equations", "set", "weights"),
    *("exact", "probable", "seed", "variant", "only"),
)
# A small system still gets its whole report.
_SECONDS_AFTER_REFUTATION = 3


@click.command("bounds", short_help="Measure every degree, and check the bounds that apply.")
@click.option(
    "--only",
    multiple=True,
    metavar="KEY,...",
    callback=lambda context, parameter, given: given or None,
    help="Compute only what these keys need. `affine` is sd_mut, solutions and the like.",
)
@click.option("--brief", is_flag=True, help="Print only the verdict, and compute no more.")
@click.option("--thorough", is_flag=True, help="Run the prefix checks even where they are costly.")
@click.option("--traced", is_flag=True, help="Likewise the runs that measure the sugar bounds.")
@click.option("--search", is_flag=True, help="Also try other orders and weights, as attackers do.")
@options.omega
@options.exact
@options.chance
@options.audit
@options.plot
def command(**flags: Any) -> int:
    """What are this system's degrees, which bounds apply to it, and how tight are they?

    \b
    Examples:
      gbaudit bounds samples/semi-regular.txt
      gbaudit bounds cipher.txt --only affine
      gbaudit bounds cipher.txt --search
      gbaudit bounds cipher.txt --timeout 10m --require 'best_cost_bits >= 128'
    """
    check_omega(flags["omega"])
    if flags["search"] and flags["variant"]:
        raise click.UsageError("Give one of --search and --variant.")
    reporter = Reporter(flags, gbaudit.BoundsResult, brief_page if flags["brief"] else bounds_page)
    if flags["brief"] and not flags["json"] and flags["output_format"] not in ("json", "csv"):
        flags["only"] = ("verdict", *(flags["only"] or ()))
    required = {key for requirement in reporter.requirements for key in requirement.keys}
    flags["first"] = sorted(required - {"n", "m"})
    return audit_files(flags, reporter, partial(_bounds, reporter.requirements, flags))


def _bounds(
    gates: Sequence[Requirement], flags: options.Options, system: gbaudit.System, **keywords: Any
) -> gbaudit.BoundsResult:
    is_untimed = keywords["limits"].timeout is None
    on_attacks = [g for g in gates if any(key.startswith(_ATTACK_KEYS) for key in g.keys)]
    hurry = partial(_hurry_if_refuted, on_attacks) if is_untimed and on_attacks else None
    with notices(interim_lines), reporting_to(hurry):
        result = gbaudit.bounds(system, **keywords)
    if is_untimed and result.stopped == "timeout":
        cause = "a requirement fails without any basis, so the run was cut short"
        streams.note(f"{system.source}: note: {cause}: give --timeout to let it go on")
    return replace(result, search_command=_repeating(result, flags))


def _repeating(result: gbaudit.BoundsResult, flags: options.Options) -> str | None:
    """The command that reads the system as this one did, and runs its best variant."""
    if not result.search_best:
        return None
    path = "-" if result.system.source == source_name("-") else result.system.source
    words = ["gbaudit", "bounds", f"./{path}" if path[0] == "-" != path else path]
    repeated = flags | {"from": flags["input_format"], "variant": result.search_best.name}
    repeated |= {"seed": result.seed, "only": "affine,work_bits"}
    for name in _REPEATED_FLAGS:
        if (value := repeated[name]) is not None and value is not False:
            words += [f"--{name.replace('_', '-')}", *([] if value is True else [str(value)])]
    return shlex.join(words)


def _hurry_if_refuted(gates: Sequence[Requirement], progress: Progress) -> None:
    """Guessing and resultants need no basis, which may be out of reach."""
    if (interim := progress.news) and interim.running is None:
        unrun = interim.result()
        if any(gate.decide(unrun).holds is False for gate in gates):
            interim.allow(_SECONDS_AFTER_REFUTATION)
