"""The systems that a command is given."""

import sys

import click

import gbaudit
from gbaudit.algebra.system import System
from gbaudit.cli import streams
from gbaudit.cli.options import Options


def input_paths(given: tuple[str, ...]) -> tuple[str, ...]:
    if not given and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("Give a FILE, or pipe a system in.")
    if given.count("-") > 1:
        raise click.UsageError("Standard input can be read only once.")
    return given or ("-",)


def source_name(path: str) -> str:
    return "<stdin>" if path == "-" else path


def read_system(path: str, options: Options) -> System:
    values, weights = options["set"], options["weights"]
    is_auto = weights == "auto"  # Those are sought for the variables that are left.
    system = gbaudit.load(
        path,
        format=options["input_format"],
        field=options["field"],
        variables=options["variables"],
        field_equations=options["field_equations"],
        weights=None if is_auto else weights,
        strict=options["strict"],
    )
    if values is not None:
        system = gbaudit.substitute(system, values)
    if is_auto:
        system = system.with_weights(weights)
    if options["variant"]:
        system = gbaudit.variant(system, options["variant"])
    for note in system.notes:
        streams.note(f"{system.source}: note: {note}")
    return system
