from typing import Any

import click

import gbaudit
from gbaudit.cli import options
from gbaudit.cli.progress import advice
from gbaudit.cli.reporter import Reporter
from gbaudit.cli.runner import audit_files
from gbaudit.report.pages.solve import solve_page


@click.command("solve", short_help="Find the zeros in a finite field, such as a planted key.")
@click.option(
    "--method",
    type=click.Choice(["basis", "resultant"]),
    default="basis",
    help="Through a Gröbner basis (the default), or by resultants if the system is triangular.",
)
@click.option("--eliminant", is_flag=True, help="Also print the polynomial in one variable.")
@click.option("--timings", is_flag=True, help="Also give the time, memory and work of each phase.")
@options.chance
@options.audit
def command(**flags: Any) -> int:
    """Which zeros does this system have in its own finite field, and is it in shape position?

    \b
    Examples:
      gbaudit generate mimc --rounds 4 --planted | gbaudit solve
      gbaudit generate anemoi --rounds 6 | gbaudit solve --method resultant --timings
      gbaudit solve cipher.txt --set k1=0 --require 'point_count == 1'
    """
    reporter = Reporter(flags, gbaudit.SolveResult, solve_page)
    with advice():
        return audit_files(flags, reporter, gbaudit.solve)
