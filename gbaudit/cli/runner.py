"""Calls a function of the public API, on each input file."""

from collections.abc import Callable
from typing import Any

import click

from gbaudit.cli import streams
from gbaudit.cli.exit_codes import BAD_INPUT, DONE, INTERRUPTED
from gbaudit.cli.inputs import input_paths, read_system, source_name
from gbaudit.cli.options import Options, keywords, limits_of
from gbaudit.cli.progress import progress_line
from gbaudit.cli.reporter import Reporter
from gbaudit.engine.budget import REPORT_GRACE, Budget, Stopped, reporting_to
from gbaudit.errors import InputError, Interrupted


def call(function: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, int]:
    """The result, which is partial after Ctrl-C, and the least exit code that goes with it."""
    try:
        with progress_line() as progress, reporting_to(progress):
            return function(*arguments, **options), DONE
    except Interrupted as interruption:
        return interruption.result, INTERRUPTED


def audit_files(options: Options, reporter: Reporter, audit: Callable[..., Any]) -> int:
    """A bad file does not stop the others. Each has the limits to itself."""
    waiting = list(input_paths(options["files"]))
    if options.get("plot") and len(waiting) > 1:
        raise click.UsageError("--plot draws one system: give one FILE.")
    code = DONE
    while waiting and code != INTERRUPTED and reporter.is_wanted:
        try:
            code = max(code, _audit_file(waiting[0], options, reporter, audit))
            waiting.pop(0)
        except KeyboardInterrupt:
            streams.note(f"{source_name(waiting[0])}: interrupted")
            code = INTERRUPTED
    for path in waiting if code == INTERRUPTED else ():
        reporter.list_unaudited(source_name(path), "interrupted")
    return code


def _audit_file(path: str, options: Options, reporter: Reporter, audit: Callable[..., Any]) -> int:
    budget = reporter.budget = Budget(limits_of(options))
    try:
        # A file that is nearly read is worth waiting for: its report then gives at least its shape.
        with budget.guard(REPORT_GRACE, waits=True):
            system = read_system(path, options)
        if "timeout" in options:
            options = options | {"timeout": budget.seconds_left}
        result, least = call(audit, system, **keywords(options))
    except Stopped as stop:
        return reporter.report_nothing(source_name(path), stop.reason, "before it was read")
    except InputError as error:
        streams.report_error(error)
        place = "" if error.line is None else f"line {error.line}: "
        reporter.list_unaudited(source_name(path), place + error.cause)
        return BAD_INPUT
    return max(reporter.report(result), least)
