from typing import Any

import click

import gbaudit
from gbaudit.cli import options, streams
from gbaudit.cli.reporter import Reporter
from gbaudit.cli.runner import audit_files
from gbaudit.report.pages.basis import basis_page, basis_summary
from gbaudit.report.pages.common import probable_note
from gbaudit.report.renderers.encoding import visible


@click.command("basis", short_help="Print the reduced Groebner basis.")
@options.variant
@click.option(
    "--order",
    type=click.Choice(["drl", "lex"]),
    default="drl",
    help="Default: drl. lex needs finitely many solutions.",
)
@options.chance
@options.audit
def command(**flags: Any) -> int:
    """What is the reduced basis, in the degree reverse lexicographic order or in lex?

    The plain output is a system file, which every command reads.

    \b
    Examples:
      gbaudit basis samples/semi-regular.txt --of hom
      gbaudit basis samples/semi-regular.txt --order lex | gbaudit convert --to singular
    """
    reporter = Reporter(flags, gbaudit.BasisResult, basis_page, plain=_print_system_file)
    return audit_files(flags, reporter, gbaudit.basis)


def _print_system_file(result: gbaudit.BasisResult, output: streams.Output) -> None:
    comments = [visible(result.system.source)]
    if result.certainty == "probable":
        comments.append(probable_note(result))
    comments.append(basis_summary(result))
    if result.stopped and result.size:
        comments.append("A limit or an interruption kept it from being printed.")
    output.write("".join(f"# {comment}\n" for comment in comments))
    if result.basis:
        gbaudit.dump(result.basis, output)
