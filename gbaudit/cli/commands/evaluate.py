from typing import Any

import click

import gbaudit
from gbaudit.cli import options, streams
from gbaudit.cli.reporter import Reporter
from gbaudit.cli.runner import call
from gbaudit.models.catalog import PERMUTATIONS
from gbaudit.report.pages.evaluate import evaluate_page, word_rows


@click.command("evaluate", short_help="Compute a permutation, to check it against another program.")
@click.argument("family", type=click.Choice(PERMUTATIONS), metavar="[FAMILY]", required=False)
@options.design
@click.option("--input", required=True, metavar="WORD,...", help="The state: 0,1,0x2.")
@click.option("--rounds", type=int, metavar="R", help="The number of rounds.")
@options.parameters
@click.option("--field", metavar="FIELD", help="As in a file. Default: 32003.")
@click.option("--seed", type=int, default=0, metavar="S", help="Picks a design's random constants.")
@options.time_and_memory
@options.reporting
def command(**flags: Any) -> int:
    """What does this permutation give on this input? generate --cico models just that function.

    FAMILY is poseidon, poseidon2, griffin, rescue or anemoi, with the parameters that
    generate --help lists.

    \b
    Examples:
      gbaudit evaluate poseidon2 --field bn254 --rounds 56 --with width=3,full=8,alpha=5 \\
        --input 0,1,2
      gbaudit evaluate --design cipher.py --rounds 4 --input 1,2
    """
    reporter = Reporter(flags, gbaudit.EvaluateResult, evaluate_page, rows_of=word_rows)
    result, least = call(gbaudit.evaluate, field=flags["field"], **options.keywords(flags))
    for note in result.notes:
        streams.note(f"{result.design}: note: {note}")
    return max(reporter.report(result), least)
