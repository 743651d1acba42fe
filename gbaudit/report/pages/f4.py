"""The report of `trace --f4`."""

from math import inf

from gbaudit.audit.f4 import F4Result, F4Step
from gbaudit.report.document import Document, Paragraph, Span, Style, Table, Text
from gbaudit.report.pages.attacks import measured_work
from gbaudit.report.pages.basis import SYSTEM_NAMES
from gbaudit.report.pages.common import caveats, solutions_text, title
from gbaudit.report.words import MISSING, bits, count, known

_HEADER = ["degree", "pairs", "inputs", "rows", "columns", "work bits", "new elements, by degree"]
_LIVE = "{:>6}  {:>6}  {:>6}  {:>8}  {:>9}  {:>9}  {}"
LIVE_HEADER = _LIVE.format(*_HEADER)


def f4_page(result: F4Result) -> Document:
    document: Document = [title(result), Paragraph([*caveats(result), *_findings(result)])]
    if result.steps:
        rows: list[list[Text]] = [
            [str(k), *(Span(cell, _style(step, cell is cells[-1])) for cell in cells)]
            for k, step in enumerate(result.steps, 1)
            for cells in [_cells(step)]
        ]
        document.append(Table(["step", *_HEADER], "rrrrrrrw", rows))
    return document


def live_line(step: F4Step) -> str:
    return _LIVE.format(*_cells(step))


def _cells(step: F4Step) -> list[str]:
    counts = (step.pairs, step.inputs, step.rows, step.columns)
    new = ", ".join(f"{times:,} of {degree}" for degree, times in step.new_by_degree)
    sizes = (f"{k:,}" if k else MISSING for k in counts)
    return [str(step.step_degree), *sizes, bits(step.work_bits or None), new or "none"]


def _style(step: F4Step, is_outcome: bool) -> Style:
    return "dim" if not step.new_elements else "warn" if step.falls and is_outcome else "plain"


def _findings(result: F4Result) -> list[Text]:
    if not result.steps:
        return ["No step was finished."]
    highest = known(result, "solving_degree", result.solving_degree)
    productive = known(result, "productive_degree", result.productive_degree)
    if result.first_fall is None:
        fall = "No degree has fallen so far."
    elif result.first_fall == inf:
        fall = "No degree falls."
    else:
        fall = f"The first fall is at degree {result.first_fall} (d_inj)."
    lines: list[Text] = [
        Span(f"The highest productive step has degree {productive}: that is sd_mut.", "strong"),
        f"The highest step has degree {highest}, counting those that give nothing.",
        fall,
    ]
    if result.basis_size is not None and result.solutions is not None:
        basis = f"{SYSTEM_NAMES[result.of]} has {count(result.basis_size, 'element')}"
        solutions = solutions_text(result.solutions, result.dimension)
        lines.append(f"The basis of {basis}, of degree up to {result.max_gb_deg}; {solutions}.")
    if result.work_bits is not None:
        lines.append(measured_work(result.work_bits))
    return lines
