"""Prints results in the chosen format, and decides their requirements and exit codes."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import fields
from itertools import chain
from typing import TYPE_CHECKING, Any

import click

from gbaudit.cli import streams
from gbaudit.cli.exit_codes import DONE, FAILED, INTERRUPTED, STOPPED
from gbaudit.cli.options import Options, limits_of
from gbaudit.engine.budget import REPORT_GRACE, Budget, Limits, Stopped, StopReason
from gbaudit.errors import missing_extra
from gbaudit.report.data.abridged import is_blank, without_bulk
from gbaudit.report.document import Document, Heading, Paragraph, Span
from gbaudit.report.pages.common import page_unless_blank
from gbaudit.report.plots import check_figure_path
from gbaudit.report.renderers.encoding import visible
from gbaudit.report.words import STOP_REASONS

if TYPE_CHECKING:
    from gbaudit.report.requirements.verdicts import Requirement, Verdict

# After a timeout, a figure has longer than a report: matplotlib takes half of this for any.
_FIGURE_GRACE = 0.8
_OUTCOMES = {True: "met", False: "failed", None: "not established"}


class Reporter:
    """Refuses bad flags as it is made, before any computing.

    A result is one record, of `record_type`, unless `records_of` splits it into several: those are
    the rows of its CSV, and a requirement must hold of each. `plain` prints a file in
    place of the table. A report that is several tables brings its own kind of `requirement`, and
    `rows_of` for the cells of its CSV, which is given those of the verdicts.
    `stops_of` says which parts of it are unfinished.
    Printing is within the limits of `budget`, whose clock starts now.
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
        self._output = streams.Output()
        self.budget = Budget(limits_of(options))

    @property
    def is_wanted(self) -> bool:
        """Whether anyone still reads the reports, or waits for a verdict."""
        return self._output.is_read or bool(self.requirements)

    def report(self, result: Any) -> int:
        """Returns the exit code. What the limits leave no room to print is left out."""
        self.budget.interrupted |= _stopped(result) == "interrupted"
        while isinstance(verdicts := self._print(result), str):
            if not (abridged := without_bulk(result, verdicts)):
                return self.report_nothing(_name(result), verdicts, "before it was printed")
            result = abridged
        records = self._records_of(result)
        self._announce(result, records, verdicts)
        stopped = self._draw(result, records) or _stopped(result)
        return _exit_code(result, stopped, [verdict.holds for row in verdicts for verdict in row])

    def list_unaudited(self, source: str, cause: str) -> None:
        """A summary is read without standard error, and must not look complete."""
        if self._format in ("markdown", "latex"):
            line = Span(f"Not audited: {visible(cause)}", "bad")
            self._write(self._laid_out([Heading(visible(source)), Paragraph([line])]))

    def report_nothing(self, source: str, reason: StopReason, when: str) -> int:
        """A limit left no report. JSON and CSV get the row of a run that found nothing."""
        cause = f"{STOP_REASONS[reason].lower()}, {when}"
        verdicts = [requirement.undecided for requirement in self.requirements]
        kind = self._record_type
        if self._format == "json":
            from gbaudit.report.data.json_data import json_line, unreported_entries

            entries = unreported_entries(kind, source, reason)
            self._write(json_line(entries | {"requirements": tuple(verdicts)}))
        elif self._format == "csv" and hasattr(kind, "at_least"):
            nothing = dict.fromkeys(field.name for field in fields(kind))
            record = kind(**nothing | {"stopped": reason, "at_least": {}, "at_most": {}})
            self._write(self._csv([record], [verdicts], source=source))
        self.list_unaudited(source, cause)
        streams.note(f"{source}: {cause}")
        return INTERRUPTED if reason == "interrupted" else STOPPED

    def _print(self, result: Any) -> list[list[Verdict]] | StopReason:
        """Returns each record's verdicts, or why nothing was printed."""
        # Without limits a system file goes out as it is made, which is faster.
        is_held = not self._plain or self.budget.limits != Limits()
        try:
            with self._output.whole(is_held), self.budget.guard(REPORT_GRACE):
                records = self._records_of(result)
                verdicts = [[r.decide(record) for r in self.requirements] for record in records]
                if self._plain:
                    self._plain(result, self._output)
                else:
                    self._write(self._text(result, records, verdicts))
        except Stopped as stop:
            return stop.reason
        return verdicts

    def _draw(self, result: Any, records: Sequence[Any]) -> StopReason | None:
        if not self._plot or is_blank(result):
            return None
        try:
            with self.budget.guard(_FIGURE_GRACE):
                self._plot(records if isinstance(result, list) else [result])
        except Stopped as stop:
            streams.note(
                f"gbaudit: {STOP_REASONS[stop.reason].lower()}, before the figure was drawn"
            )
            return stop.reason
        return None

    def _write(self, parts: Iterable[str]) -> None:
        for part in parts:
            self._output.write(part, for_display=self._is_table)

    def _text(
        self, result: Any, records: Sequence[Any], verdicts: list[list[Verdict]]
    ) -> Iterable[str]:
        if self._format == "json":
            if isinstance(result, list):
                return chain.from_iterable(map(_json_line, result, verdicts))
            return _json_line(result, [verdict for row in verdicts for verdict in row])
        if self._format == "csv":
            return self._csv(records, verdicts)
        document = page_unless_blank(result, self._page)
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

    def _laid_out(self, document: Document) -> Iterable[str]:
        return chain("" if self._output.is_empty else "\n", _rendered(document, self._format))

    def _csv(
        self, records: Sequence[Any], verdicts: list[list[Verdict]], **cells: str
    ) -> Iterator[str]:
        from gbaudit.report.data.csv_rows import csv_line, csv_row

        rows = []
        for record, row in zip(records, verdicts, strict=True):
            columns = {f"require {verdict.expression}": verdict.holds for verdict in row}
            if self._rows_of:
                rows += self._rows_of(record, columns)
            else:
                rows.append(csv_row(record, {v.expression: v.holds for v in row}) | cells)
        if rows and self._output.is_empty:
            yield from csv_line(rows[0])
        for cells_of_row in rows:
            yield from csv_line(cells_of_row.values())

    def _announce(self, result: Any, records: Sequence[Any], verdicts: list[list[Verdict]]) -> None:
        """What makes the exit code, for those who read only standard error."""
        if not self._is_table or not sys.stdout.isatty():
            for check in getattr(result, "failed_checks", ()):
                streams.note(f"{_name(result)}: check failed: {check}")
            if stopped := _stopped(result):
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


def _stopped(result: Any) -> StopReason | None:
    return getattr(result, "stopped", None)


def _exit_code(result: Any, stopped: StopReason | None, truths: list[bool | None]) -> int:
    """In a finished run, a requirement on a value that does not exist is not met."""
    if stopped == "interrupted":
        return INTERRUPTED
    if getattr(result, "failed_checks", ()) or False in truths:
        return FAILED
    if stopped:
        return DONE if truths and all(truths) else STOPPED
    return DONE if all(truths) else FAILED


def _json_line(result: Any, verdicts: list[Verdict]) -> Iterator[str]:
    from gbaudit.report.data.json_data import entries_of, json_line

    return json_line(entries_of(result) | {"requirements": tuple(verdicts)})


def _rendered(document: Document, output_format: str) -> Iterable[str]:
    if output_format == "markdown":
        from gbaudit.report.renderers.markdown import render_markdown

        return render_markdown(document)
    if output_format == "latex":
        from gbaudit.report.renderers.latex import render_latex

        return render_latex(document)
    from gbaudit.report.renderers.terminal import render_terminal

    return [render_terminal(document, sys.stdout)]


def _plotter(path: str, title: str | None) -> Callable[[Sequence[Any]], None]:
    check_figure_path(path)
    try:
        from gbaudit.report.plots.figure import figure_of, save
    except ImportError:
        raise missing_extra("plot", "--plot") from None
    return lambda results: save(figure_of(results, title), path)
