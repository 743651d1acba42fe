from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import click

import gbaudit
from gbaudit.audit.theorems.omega import check_omega
from gbaudit.cli import options, streams
from gbaudit.cli.progress import notices
from gbaudit.cli.reporter import Reporter
from gbaudit.cli.runner import audit_files
from gbaudit.report.pages.bounds import bounds_page
from gbaudit.report.pages.verdict import brief_page, interim_lines

if TYPE_CHECKING:
    from gbaudit.report.requirements.verdicts import Requirement

_ATTACK_KEYS = ("best_cost_bits", "attacks.guess")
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
      gbaudit bounds cipher.txt --timeout 10m --require 'best_cost_bits >= 128'
    """
    check_omega(flags["omega"])
    reporter = Reporter(flags, gbaudit.BoundsResult, brief_page if flags["brief"] else bounds_page)
    if flags["brief"] and not flags["json"] and flags["output_format"] not in ("json", "csv"):
        flags["only"] = ("verdict", *(flags["only"] or ()))
    required = {key for requirement in reporter.requirements for key in requirement.keys}
    flags["first"] = sorted(required - {"n", "m"})
    return audit_files(flags, reporter, partial(_bounds, reporter.requirements))


def _bounds(
    gates: Sequence[Requirement], system: gbaudit.System, **keywords: Any
) -> gbaudit.BoundsResult:
    limits = keywords["limits"]
    if limits.timeout is None and _is_refuted_at_once(gates, system, keywords):
        keywords["limits"] = replace(limits, timeout=_SECONDS_AFTER_REFUTATION)
    with notices(interim_lines):
        result = gbaudit.bounds(system, **keywords)
    if limits.timeout is None and result.stopped == "timeout":
        cause = "a requirement fails without any basis, so the run was cut short"
        streams.note(f"{system.source}: note: {cause}: give --timeout to let it go on")
    return result


def _is_refuted_at_once(
    gates: Sequence[Requirement], system: gbaudit.System, keywords: dict[str, Any]
) -> bool:
    """Guessing and resultants need no basis, which may be out of reach."""
    on_attacks = [g for g in gates if any(key.startswith(_ATTACK_KEYS) for key in g.keys)]
    if not on_attacks:
        return False
    own = {key: keywords[key] for key in ("omega", "limits")}
    unrun = gbaudit.bounds(system, only="triangular", **own)
    return any(gate.decide(unrun).holds is False for gate in on_attacks)
