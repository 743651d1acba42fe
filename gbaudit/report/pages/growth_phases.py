"""The part of the report of `growth` that is about the phases of `solve`."""

from gbaudit.audit.growth.study import GrowthResult
from gbaudit.report.document import Document, Span, Table, Text
from gbaudit.report.words import bits


def phase_tables(result: GrowthResult) -> Document:
    rows: list[list[Text]] = [
        [
            str(row.parameter),
            p.name,
            f"{p.seconds:.2f}",
            f"{p.peak_memory >> 20:,}",
            bits(p.work_bits),
        ]
        for row in result.rows
        for p in row.phases or ()
    ]
    laws: list[list[Text]] = [
        [
            fit.name,
            *(Span(x.formula, "math") for x in (fit.seconds, fit.peak_memory, fit.work_bits)),
        ]
        for fit in result.phase_fits
    ]
    tables = [
        Table([result.letter, "phase", "seconds", "peak MB", "work bits"], "rlrrr", rows),
        Table(["least squares", "log2 seconds", "log2 bytes", "work bits"], "llll", laws),
    ]
    return [table for table in tables if table.rows]
