from typing import Any

import click

import gbaudit
from gbaudit.cli import options
from gbaudit.cli.reporter import Reporter
from gbaudit.cli.runner import audit_files
from gbaudit.report.pages.hilbert import hilbert_page


@click.command("hilbert", short_help="Compare the Hilbert functions with their predictions.")
@click.option(
    "--blocks", metavar="NAMES;...", help="Split the variables: 'x1,x2; y1..y9; c*', or auto."
)
@click.option("--up-to", metavar="A,B,...", help="Go by blocks, up to this degree in each.")
@options.exact
@options.chance
@options.audit
@options.plot
def command(**flags: Any) -> int:
    """Is this system as semi-regular as assumed, and if not, at which degree does it depart?

    \b
    Examples:
      gbaudit hilbert samples/injective.txt
      gbaudit hilbert large.txt --max-degree 5 --plot hilbert.pdf
      gbaudit hilbert minrank.txt --blocks 'x*; c*' --up-to 3,1
    """
    if flags["up_to"] is not None:
        from gbaudit.report.data.graded_rows import graded_rows
        from gbaudit.report.pages.graded import graded_page

        reporter = Reporter(flags, gbaudit.GradedResult, graded_page, rows_of=graded_rows)
        return audit_files(flags, reporter, gbaudit.hilbert)
    return audit_files(flags, Reporter(flags, gbaudit.HilbertResult, hilbert_page), gbaudit.hilbert)
