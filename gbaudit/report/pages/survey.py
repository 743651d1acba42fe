"""The report of `survey`."""

from collections.abc import Mapping

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.audit.survey.statistics import Frequency, SurveyRow
from gbaudit.audit.survey.study import SurveyResult
from gbaudit.report.document import Document, Heading, Listing, Paragraph, Span, Table, Text
from gbaudit.report.renderers.encoding import visible
from gbaudit.report.words import MISSING, STOP_REASONS, count, number

_DEGREES = ("d_reg", "d_reg_hom", "d_inj", "sd_mut", "max_gb_deg_hom")
_SIZES_TO_A_TABLE = 8
_EXCEPTIONS_SHOWN = 3


def survey_page(result: SurveyResult) -> Document:
    equations = " with field equations" * result.field_equations
    samples = count(result.samples, "planted random system")
    document: Document = [
        Heading(f"{samples} of each size over {result.field}{equations}, seed {result.seed}")
    ]
    lines: list[Text] = [Span(f"CHECK FAILED: {visible(c)}", "bad") for c in result.failed_checks]
    if result.stopped:
        lines.append(
            Span(f"{STOP_REASONS[result.stopped]}: ? marks what is left undecided.", "warn")
        )
    if result.certainty == "probable":
        lines.append(Span("Some samples are probable: they were audited modulo primes.", "warn"))
    lines.append("How often they are semi-regular, with 95% confidence intervals (Wilson):")
    header = ["n", "m", "samples", "cryptographic", "generalized"]
    document += [Paragraph(lines), Table(header, "rrrrr", list(map(_rates, result.rows)))]

    document.append(Heading("Degrees, with the number of samples in brackets"))
    degrees = [row for size in result.rows for row in _distribution_rows(size)]
    document.append(Table(["n", "degree", "predicted", "measured"], "rlrw", degrees))
    document.append(Heading("How often each bound is tight, where it applies and is measured"))
    for start in range(0, len(result.rows), _SIZES_TO_A_TABLE):
        document.append(_tightness(result.rows[start : start + _SIZES_TO_A_TABLE]))
    if exceptions := [line for row in result.rows for line in _exceptions(row)]:
        document += [Heading("Exceptions"), Listing(exceptions)]
    return document


def _rates(row: SurveyRow) -> list[str]:
    rates = map(_interval, (row.cryptographic_semi_regular, row.generalized_semi_regular))
    return [str(row.n), str(row.m), str(row.samples), *rates]


def _interval(frequency: Frequency) -> str:
    if not frequency.total:
        return MISSING
    rate = "?" if frequency.rate is None else f"{frequency.rate:.1%}"
    return f"{rate} [{frequency.low:.1%}, {frequency.high:.1%}]"


def _distribution_rows(row: SurveyRow) -> list[list[str]]:
    bound = f"≤ {number(row.predicted_d_reg_hom_bound)}"
    predicted = {"d_reg": number(row.predicted_d_reg), "max_gb_deg_hom": bound}
    return [
        [
            str(row.n) * (key == _DEGREES[0]),
            key,
            predicted.get(key, ""),
            _counts(row.distributions[key], row.samples),
        ]
        for key in _DEGREES
    ]


def _counts(distribution: Mapping[Degree, int], samples: int) -> str:
    counts = [f"{number(value)} ({times})" for value, times in distribution.items()]
    undecided = samples - sum(distribution.values())
    return ", ".join(counts + [f"? ({undecided})"] * bool(undecided))


def _tightness(rows: tuple[SurveyRow, ...]) -> Table:
    def share(frequency: Frequency) -> str:
        if frequency.rate is None:
            return "?" if frequency.undecided else MISSING
        return f"{frequency.rate:.0%}"

    lines = [[name, *(share(row.tight[name]) for row in rows)] for name in rows[0].tight]
    return Table(["bound", *(f"n={row.n}" for row in rows)], "l" + "r" * len(rows), lines)


def _exceptions(row: SurveyRow) -> list[str]:
    lines = []
    for outlier in row.exceptions[:_EXCEPTIONS_SHOWN]:
        lines += [f"# not {', not '.join(outlier.lacks)}"] * bool(outlier.lacks)
        lines.append(outlier.command)
    if (more := len(row.exceptions) - _EXCEPTIONS_SHOWN) > 0:
        lines.append(f"# {more:,} more for n = {row.n}: --json has the command for each")
    return lines
