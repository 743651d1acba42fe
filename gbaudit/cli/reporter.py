"""Prints results in the chosen format, and decides their requirements and exit codes."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, Any

import click

from gbaudit.cli import streams
from gbaudit.cli.exit_codes import DONE, FAILED, INTERRUPTED, STOPPED
from gbaudit.cli.options import Options
from gbaudit.errors import missing_extra
from gbaudit.report.document import Document, Heading, Paragraph, Span
from gbaudit.report.plots import check_figure_path
from gbaudit.report.renderers.encoding import visible
from gbaudit.report.words import STOP_REASONS

if TYPE_CHECKING:
    from gbaudit.report.requirements.verdicts import Requirement, Verdict

_OUTCOMES = {True: "met", False: "failed", None: "not established"}


class Reporter:
    """Refuses bad flags as it is made, before any computing.

    A result is one record, of `record_type`, unless `records_of` splits it into several: those are
    the rows of its CSV, and a requirement must hold of each. `plain` prints a file in
    place of the table. A report that is several tables brings its own kind of `requirement`, and
    `rows_of` for the cells of its CSV, which is given those of the verdicts.
    `stops_of` says which parts of it are unfinished.
    """

    def __init__(
        self,
        options: Options,
        record_type: type,
        page: Callable[[Any], Document],
        records_of: Callable[[Any], Sequence[Any]] = lambda result: [result],
        plain: Callable[[Any, streams.Output], None] | None = None,
        *,
        requirement: type[Requirement] | None = None,
        rows_of: Callable[[Any, dict[str, Any]], list[dict[str, Any]]] | None = None,
        stops_of: Callable[[Any], list[str]] = lambda result: [],
    ) -> None:
        if options["json"] and options["output_format"] not in (None, "json"):
            raise click.UsageError(f"--json and --format {options['output_format']} disagree.")
        self._format = "json" if options["json"] else options["output_format"] or "table"
        self.requirements: list[Requirement] = []
        if options["require"]:
            from gbaudit.report.requirements.verdicts import Requirement

            kind = requirement or Requirement
            self.requirements = [kind(text, record_type) for text in options["require"]]
        if options.get("title") is not None and not options["plot"]:
            raise click.UsageError("--title is that of a figure: give --plot too.")
        self._plot = options.get("plot") and _plotter(options["plot"], options["title"])
        self._record_type, self._page, self._records_of = record_type, page, records_of
        self._rows_of, self._stops_of = rows_of, stops_of
        self._plain = plain if self._format == "table" else None
        self._is_table = self._format == "table" and not plain
        self._is_first, self._output = True, streams.Output()

    @property
    def is_wanted(self) -> bool:
        """Whether anyone still reads the reports, or waits for a verdict."""
        return self._output.is_read or bool(self.requirements)

    def report(self, result: Any) -> int:
        """Returns the exit code."""
        records = self._records_of(result)
        verdicts = [[r.decide(record) for r in self.requirements] for record in records]
        if self._plain:
            self._plain(result, self._output)
        else:
            self._write(self._text(result, records, verdicts))
        self._announce(result, records, verdicts)
        if self._plot:
            self._plot(records if isinstance(result, list) else [result])
        return _exit_code(result, [verdict.holds for row in verdicts for verdict in row])

    def list_unaudited(self, source: str, cause: str) -> None:
        """A summary is read without standard error, and must not look complete."""
        if self._format in ("markdown", "latex"):
            line = Span(f"Not audited: {visible(cause)}", "bad")
            self._write(self._laid_out([Heading(visible(source)), Paragraph([line])]))

    def report_unread(self, source: str) -> int:
        """The time ran out in reading. JSON and CSV get the row of a run that found nothing."""
        cause = f"{STOP_REASONS['timeout'].lower()}, before it was read"
        nothing = dict.fromkeys(field.name for field in fields(self._record_type))
        blank = self._record_type(**nothing | {"stopped": "timeout", "at_least": {}, "at_most": {}})
        verdicts = [requirement.undecided for requirement in self.requirements]
        if self._format == "json":
            from gbaudit.report.data.json_data import unread_json

            self._write(_with_verdicts(unread_json(blank, source), verdicts))
        elif self._format == "csv":
            self._write(self._csv([blank], [verdicts], source=source))
        self.list_unaudited(source, cause)
        streams.note(f"{source}: {cause}")
        return STOPPED

    def _write(self, text: str) -> None:
        self._output.write(text, for_display=self._is_table)
        self._is_first = False

    def _text(self, result: Any, records: Sequence[Any], verdicts: list[list[Verdict]]) -> str:
        if self._format == "json":
            if isinstance(result, list):
                return "".join(map(_json_line, result, verdicts))
            return _json_line(result, [verdict for row in verdicts for verdict in row])
        if self._format == "csv":
            return self._csv(records, verdicts)
        document = self._page(result)
        # On a terminal the others follow on standard error.
        lines = [
            Span(visible(_sentence(verdict)), "good" if verdict.holds else "bad")
            for row in verdicts
            for verdict in row
            if verdict.holds or not self._is_table
        ]
        if not self._is_table:
            lines += [Span(visible(text), "warn") for r in records for text in self._warnings(r)]
        document += [Paragraph(lines)] if lines else []
        return self._laid_out(document)

    def _laid_out(self, document: Document) -> str:
        return ("" if self._is_first else "\n") + _rendered(document, self._format)

    def _csv(self, records: Sequence[Any], verdicts: list[list[Verdict]], **cells: str) -> str:
        from gbaudit.report.data.csv_rows import csv_line, csv_row

        rows = []
        for record, row in zip(records, verdicts, strict=True):
            columns = {f"require {verdict.expression}": verdict.holds for verdict in row}
            if self._rows_of:
                rows += self._rows_of(record, columns)
            else:
                rows.append(csv_row(record, {v.expression: v.holds for v in row}) | cells)
        header = csv_line(rows[0]) if self._is_first else ""
        return header + "".join(csv_line(row.values()) for row in rows)

    def _announce(self, result: Any, records: Sequence[Any], verdicts: list[list[Verdict]]) -> None:
        """What makes the exit code, for those who read only standard error."""
        if not self._is_table or not sys.stdout.isatty():
            for check in getattr(result, "failed_checks", ()):
                streams.note(f"{_name(result)}: check failed: {check}")
            if stopped := getattr(result, "stopped", None):
                for line in self._stops_of(result) or [STOP_REASONS[stopped]]:
                    streams.note(f"{_name(result)}: {line[0].lower()}{line[1:]}")
        for record, row in zip(records, verdicts, strict=True):
            for verdict in row:
                if not verdict.holds:
                    streams.note(f"{_name(record)}: {_sentence(verdict)}")
            for warning in self._warnings(record):
                streams.note(f"{_name(record)}: {warning}")

    def _warnings(self, record: Any) -> list[str]:
        return [f"warning: {text}" for r in self.requirements if (text := r.warning(record))]


def _name(record: Any) -> str:
    if system := getattr(record, "system", None):
        return str(system.source)
    return f"n = {record.n}" if hasattr(record, "n") else "gbaudit"


def _sentence(verdict: Verdict) -> str:
    detail = f" ({verdict.detail})" if verdict.detail else ""
    return f"requirement {_OUTCOMES[verdict.holds]}: {verdict.expression}{detail}"


def _exit_code(result: Any, truths: list[bool | None]) -> int:
    """In a finished run, a requirement on a value that does not exist is not met."""
    stopped = getattr(result, "stopped", None)
    if stopped == "interrupted":
        return INTERRUPTED
    if getattr(result, "failed_checks", ()) or False in truths:
        return FAILED
    if stopped:
        return DONE if truths and all(truths) else STOPPED
    return DONE if all(truths) else FAILED


def _json_line(result: Any, verdicts: list[Verdict]) -> str:
    from gbaudit.report.data.json_data import to_json

    return _with_verdicts(to_json(result), verdicts)


def _with_verdicts(data: dict[str, Any], verdicts: list[Verdict]) -> str:
    import json

    return json.dumps(data | {"requirements": list(map(vars, verdicts))}) + "\n"


def _rendered(document: Document, output_format: str) -> str:
    if output_format == "markdown":
        from gbaudit.report.renderers.markdown import render_markdown

        return render_markdown(document)
    if output_format == "latex":
        from gbaudit.report.renderers.latex import render_latex

        return render_latex(document)
    from gbaudit.report.renderers.terminal import render_terminal

    return render_terminal(document, sys.stdout)


def _plotter(path: str, title: str | None) -> Callable[[Sequence[Any]], None]:
    check_figure_path(path)
    try:
        from gbaudit.report.plots.figure import figure_of, save
    except ImportError:
        raise missing_extra("plot", "--plot") from None
    return lambda results: save(figure_of(results, title), path)
