from typing import Any

import click

import gbaudit
from gbaudit.algebra.system import Variant
from gbaudit.cli import options
from gbaudit.cli.inputs import input_paths, read_system
from gbaudit.cli.writing import limited_output


@click.command("convert", short_help="Write a system in another tool's syntax.")
@click.argument("file", required=False, type=click.Path(readable=False, allow_dash=True))
@options.target
@options.variant
@options.reading
@options.time_and_memory
def command(file: str | None, to: str, of: Variant, **flags: Any) -> None:
    """Write a system in another tool's syntax, so that you can check the numbers there.

    \b
    Examples:
      gbaudit convert samples/semi-regular.txt --to magma
      gbaudit convert samples/semi-regular.txt --of hom --to singular | Singular -q
    """
    (path,) = input_paths(() if file is None else (file,))
    with limited_output(flags) as output:
        gbaudit.dump(read_system(path, flags).variant(of), output, to)
