"""The report of `solve`."""

from math import inf

from gbaudit.algebra.shapes import assignments_text
from gbaudit.algebra.system import FIELD_EQUATION_LIMIT
from gbaudit.audit.solve import SolveResult
from gbaudit.report.document import Document, Listing, Paragraph, Span, Table, Text
from gbaudit.report.pages.common import caveats, title
from gbaudit.report.words import count


def solve_page(result: SolveResult) -> Document:
    document: Document = [title(result), Paragraph([*caveats(result), *_summary(result)])]
    if result.points:
        names = result.system.variables
        points = [assignments_text(zip(names, point, strict=True)) for point in result.points]
        document.append(Listing(points))
    if result.eliminant:
        document += [Paragraph(["The eliminant:"]), Listing([result.eliminant])]
    if result.phases:
        rows: list[list[Text]] = [
            [
                p.name,
                f"{p.seconds:.2f}",
                f"{p.peak_memory >> 20:,}",
                Span(f"2^{p.work_bits:.1f}", "math"),
            ]
            for p in result.phases
        ]
        document.append(Table(["phase", "seconds", "peak MB", "multiplications"], "lrrr", rows))
    return document


def _summary(result: SolveResult) -> list[Text]:
    field, shape = result.system.field, result.multiplication_map
    if result.solutions is None and result.points is None:
        return ["No basis was reached." if result.method == "basis" else "No point was reached."]
    if result.solutions == 0:
        return [Span("There is no solution, in this field or in its closure.", "strong")]
    if result.solutions == inf:
        advice = "Fix variables with --set, or keep to the field itself with --field-equations"
        if (field.order or inf) > FIELD_EQUATION_LIMIT:
            advice += f" (for a field of up to {FIELD_EQUATION_LIMIT} elements)"
        return [Span("There are infinitely many solutions over the closure.", "warn"), f"{advice}."]
    lines: list[Text] = []
    if result.point_count is not None:
        checked = ", checked on the input" if result.point_count else ""
        lines.append(Span(f"{count(result.point_count, 'point')} in {field}{checked}.", "strong"))
    if result.solutions is None:
        return [*lines, "Resultants do not prove the number of solutions over the closure here."]
    last, solutions = result.system.variables[-1], count(int(result.solutions), "solution")
    lines.append(f"{solutions} over the closure, counted with multiplicity.")
    if result.shape_position:
        lines.append(f"The ideal is in shape position for {last}.")
    elif result.shape_position is not None:
        lines.append(Span(f"The ideal is not in shape position for {last}.", "warn"))
    if shape:
        dense = count(shape.dense_columns, "dense column")
        lines.append(f"Multiplication by {last} has size {shape.size:,}, with {dense}.")
    return lines
