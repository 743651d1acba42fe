from collections.abc import Iterable
from typing import Any, cast

import click

import gbaudit
from gbaudit.algebra.shapes import parse_sizes
from gbaudit.cli import options
from gbaudit.cli.reporter import Reporter
from gbaudit.cli.runner import audit_files, call
from gbaudit.engine.budget import Budget
from gbaudit.errors import Interrupted
from gbaudit.report.pages.estimate import estimates_page


@click.command("estimate", short_help="Predict degrees and costs from a shape alone.")
@click.option("-n", "sizes", metavar="N", help="The number of variables, or a range: 20..100:10.")
@options.equations
@options.omega
@click.option(
    "--all",
    is_flag=True,
    help='Also price Crossbred, PXL and others. Needs the extra "estimators".',
)
@options.files
@options.reading
@options.limits
@options.reporting
@options.plot
def command(sizes: str | None, quadrics: str | None, degrees: str | None, **flags: Any) -> int:
    """What is predicted for n variables and these degrees, or for the shape of a FILE?

    A finite --field adds the hybrid attacks. Gate on best_cost_bits, the least cost shown.

    \b
    Examples:
      gbaudit estimate -n 100 --degrees 2x200
      gbaudit estimate -n 20..100:10 -m 2n --field 2 --field-equations
      gbaudit estimate -n 112 -m 44 --field 256 --all --require 'best_cost_bits >= 128'
    """
    reporter = Reporter(flags, gbaudit.EstimateResult, estimates_page, records_of=list)
    if sizes is None and quadrics is None and degrees is None:
        return audit_files(flags, reporter, lambda system, **own: _estimates([system], **own))
    if sizes is None or any(
        flags[name] for name in ("files", "input_format", "variables", "set", "variant")
    ):
        raise click.UsageError("Give either a FILE, or -n with one of -m and --degrees.")
    shape = options.chosen_degrees(quadrics, degrees)
    own = options.keywords(flags)
    own |= {name: flags[name] for name in ("field", "field_equations", "weights")}
    results, _ = call(_estimates, parse_sizes(sizes), degrees=shape, **own)
    return reporter.report(results)


class _Estimates(list[gbaudit.EstimateResult]):
    @property
    def stopped(self) -> str | None:
        return next((result.stopped for result in reversed(self) if result.stopped), None)


def _estimates(
    subjects: Iterable[int | gbaudit.System], limits: gbaudit.Limits, **own: Any
) -> _Estimates:
    """The sizes share the limits. Past them, one blank row stands for all that are left."""
    results, budget = _Estimates(), Budget(limits)
    for subject in subjects:
        try:
            results.append(gbaudit.estimate(subject, limits=budget.limits_left, **own))
        except Interrupted as interruption:
            results.append(cast(gbaudit.EstimateResult, interruption.result))
        last = results[-1]
        if last.stopped == "interrupted" or (last.stopped and not last.best_attack):
            break
    return results
