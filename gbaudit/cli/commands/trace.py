from math import inf
from typing import Any

import click

import gbaudit
from gbaudit.algebra.hilbert.prediction import monomial_count, semi_regular_degree
from gbaudit.algebra.system import System
from gbaudit.cli import options, streams
from gbaudit.cli.progress import live_lines
from gbaudit.cli.reporter import Reporter
from gbaudit.cli.runner import audit_files
from gbaudit.report.pages.f4 import LIVE_HEADER, f4_page, live_line
from gbaudit.report.pages.trace import trace_page

# With so many monomials up to the predicted degree, the product criterion leaves 10^5 pairs.
_LARGE = 5000


@click.command("trace", short_help="Control Buchberger's algorithm, step degree by step degree.")
@click.option("--f4", is_flag=True, help="Log the matrix steps of F4, at the speed of `basis`.")
@click.option("--sugar", is_flag=True, help="Use the sugar strategy, as the paper does.")
@click.option(
    "--threshold",
    type=click.IntRange(1),
    metavar="T",
    help="Keep r_sgr at sugar T, up to d_inj. Default: min(d_reg, d_inj).",
)
@click.option(
    "--interreduce", is_flag=True, help="Inter-reduce after the threshold; go on normally."
)
@click.option("--double-sugar", is_flag=True, help="Take only steps that keep the sugar.")
@click.option(
    "--criteria",
    type=click.Choice(["product", "gebauer-moller"]),
    default="product",
    help="Which pairs to discard. Default: product, the paper's.",
)
@options.variant
@click.option("--elements", is_flag=True, help="List each inserted polynomial.")
@click.option("--pairs", is_flag=True, help="List each processed pair.")
@click.option("--explain", type=int, metavar="K", help="Show the steps that gave element K.")
@options.exact
@options.chance
@options.audit
@options.plot
def command(**flags: Any) -> int:
    """What does Buchberger's algorithm do on this system, and where do degrees fall?

    --threshold, --interreduce and --double-sugar imply --sugar. Only --f4 takes
    --probable, or works modulo primes over Q; any other trace is exact.

    \b
    Examples:
      gbaudit trace samples/semi-regular.txt --sugar --elements
      gbaudit trace cipher.txt --f4
      gbaudit trace large.txt --criteria gebauer-moller --plot steps.svg
    """
    if flags["f4"]:
        return audit_files(flags, Reporter(flags, gbaudit.F4Result, f4_page), _live_f4)
    return audit_files(flags, Reporter(flags, gbaudit.TraceResult, trace_page), _trace)


def _live_f4(system: System, **keywords: Any) -> Any:
    with live_lines(LIVE_HEADER, live_line):
        return gbaudit.trace(system, **keywords)


def _trace(system: System, **keywords: Any) -> Any:
    if keywords["criteria"] == "product" and not system.weights and _is_large(system):
        advice = "on a system this large, --criteria gebauer-moller takes far fewer pairs"
        streams.note(f"{system.source}: note: {advice}")
    return gbaudit.trace(system, **keywords)


def _is_large(system: System) -> bool:
    n, degrees = len(system.variables), system.degrees
    predicted = semi_regular_degree(min(n, len(degrees)), degrees)
    return (
        len(degrees) > 3
        and predicted < inf
        and monomial_count(min(n, len(degrees)), int(predicted)) > _LARGE
    )
