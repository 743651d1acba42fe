"""The report of `evaluate`."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from gbaudit.algebra.shapes import assignments_text
from gbaudit.audit.evaluate import EvaluateResult
from gbaudit.report.document import Document, Heading, Listing, Paragraph, Span
from gbaudit.report.pages.common import short_field
from gbaudit.report.renderers.encoding import visible
from gbaudit.report.words import STOP_REASONS


def evaluate_page(result: EvaluateResult) -> Document:
    """Words are listed and not tabulated, as a table would break a long one across lines."""
    named = {"rounds": result.rounds, "width": result.width, **result.parameters}
    shown = assignments_text((k, str(v)) for k, v in named.items() if v is not None)
    field = short_field(result.field) + (f" modulo {result.modulus}" if result.modulus else "")
    document: Document = [Heading(visible(f"{result.design} over {field}: {shown}"))]
    if result.stopped:
        return [*document, Paragraph([Span(f"{STOP_REASONS[result.stopped]}.", "warn")])]
    output = result.output or ()
    document += [Paragraph(["Output:"]), Listing(output)]
    if result.modulus is None:
        # By way of Decimal, as `int` refuses a long string.
        p, *words = (int(Decimal(digits)) for digits in (result.field[3:-1], *output))
        padded = [f"0x{word:0{len(f'{p:x}')}x}" for word in words]
        document += [Paragraph(["In hexadecimal:"]), Listing(padded)]
    return document


def word_rows(result: EvaluateResult, verdicts: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The rows of its CSV."""
    output = result.output or [None] * result.width
    return [
        {"design": result.design, "word": i, "input": x, "output": y, "stopped": result.stopped}
        | {**verdicts}
        for i, (x, y) in enumerate(zip(result.input, output, strict=True))
    ]
