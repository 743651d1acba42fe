"""The report of `growth`."""

from math import inf, log2

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.audit.definitions.result import named
from gbaudit.audit.growth.extrapolation import SIZE_LIMIT, Extrapolated, LeastSize, Security
from gbaudit.audit.growth.laws import LEAST_POINTS, Fit
from gbaudit.audit.growth.rows import Columns, GrowthRow
from gbaudit.audit.growth.study import GrowthResult
from gbaudit.report.document import Document, Heading, Paragraph, Span, Table, Text
from gbaudit.report.pages.common import chance_text
from gbaudit.report.renderers.encoding import visible
from gbaudit.report.words import MISSING, STOP_REASONS, bits, count, number

_HEADERS = {
    "n": "n",
    "sd_mut": "sd_mut",
    "highest_step": "highest\nstep",
    "assumed_degree": "assumed\ndegree",
    "basis_size": "basis\nsize",
    "solutions": "solutions",
    "bezout": "Bézout",
    "cost_bits": "basis\nbits",
    "change_of_order_bits": "order\nbits",
}
_LONGEST_COUNT = 10**7
_LIVE_WIDTH = 9


def growth_page(result: GrowthResult) -> Document:
    rows: list[Columns] = [*result.rows, *result.extrapolated]
    table = Table(
        [result.letter, *_HEADERS.values()],
        "r" * (1 + len(_HEADERS)),
        [[str(row.parameter), *(_cell(row, key) for key in _HEADERS)] for row in rows],
    )
    document: Document = [Heading(_title(result))]
    if caveats := _caveats(result):
        document.append(Paragraph(caveats))
    document += [table, Paragraph(_legend(result)), _laws(result)]
    if result.security:
        document.append(Paragraph(_security(result, result.security)))
    return document


def live_header(letter: str) -> str:
    return _live([letter, "n", "sd_mut", "step", "assumed", "basis", "solutions", "Bézout"])


def live_line(row: object) -> str | None:
    """The steps of a run are news too, and get no line."""
    if not isinstance(row, GrowthRow):
        return None
    cells = (_cell(row, key).text for key in _HEADERS if not key.endswith("bits"))
    return _live([str(row.parameter), *cells])


def _live(cells: list[str]) -> str:
    return " ".join(cell.rjust(_LIVE_WIDTH) for cell in cells)


def _title(result: GrowthResult) -> str:
    fixed = f" with {result.rows[0].set}" if result.rows[0].set else ""
    fields = " and ".join(dict.fromkeys(row.field for row in result.rows if row.field))
    weighted = ", under weights" * any(row.weights for row in result.rows)
    over = f" over {fields}" if fields else ""
    return visible(f"{result.name}{fixed}: {count(len(result.rows), 'size')}{over}{weighted}")


def stop_lines(result: GrowthResult) -> list[str]:
    """Which sizes are unfinished, and why."""
    sizes: dict[tuple[str, str], list[str]] = {}
    for row in result.rows:
        if row.stopped:
            cause = f": {visible(row.notes[-1])}" if row.stopped == "refused" else ""
            sizes.setdefault((STOP_REASONS[row.stopped], cause), []).append(str(row.parameter))
    lines = [
        f"{words} at {result.letter} = {_listed(some)}{cause}"
        for (words, cause), some in sizes.items()
    ]
    if reason := result.extrapolation_stopped:
        lines.append(f"{STOP_REASONS[reason]} while extrapolating")
    return lines


def _caveats(result: GrowthResult) -> list[Text]:
    lines: list[Text] = [Span(f"{line}.", "warn") for line in stop_lines(result)]
    if free := [str(row.parameter) for row in result.rows if row.basis_by_weights]:
        cause = "weights make the system a basis as it stands"
        lines.append(
            Span(f"The Gröbner step is free at {result.letter} = {_listed(free)}: {cause}.", "warn")
        )
    if probable := [str(row.parameter) for row in result.rows if row.certainty == "probable"]:
        which = f"The rows at {result.letter} = {_listed(probable)} are probable"
        chance = f": {chance_text(result.error_bound)}" if result.error_bound else ""
        lines.append(Span(f"{which}{chance} (--seed {result.seed} repeats them).", "warn"))
    return lines


def _listed(sizes: list[str]) -> str:
    return ", ".join(sizes) if len(sizes) < 6 else f"{sizes[0]}, {sizes[1]}, ..., {sizes[-1]}"


def _cell(row: Columns, key: str) -> Span:
    value, before, after = getattr(row, key), "", ""
    if isinstance(row, Extrapolated):
        before, after = "≈" * (key in row.approximate), "†"
    elif isinstance(row, GrowthRow) and value is None and row.at_least.get(key, 0) > 0:
        value, before = row.at_least[key], "≥ "
    if value is None:
        return Span(MISSING, "dim")
    return Span(before + (bits(value) if key.endswith("bits") else _short(value)) + after, "math")


def _short(value: Degree) -> str:
    return f"2^{log2(value):.1f}" if _LONGEST_COUNT <= value < inf else number(value)


def _legend(result: GrowthResult) -> list[Text]:
    lines: list[Text] = []
    if result.extrapolated:
        rough = any({*row.approximate} & {*_HEADERS} for row in result.extrapolated)
        line = "† Extrapolated, not measured." + " ≈ From a least-squares line." * rough
        lines.append(Span(line, "warn"))
        if not result.fits.assumed_degree and any(r.assumed_degree for r in result.extrapolated):
            line = "The assumed degree is worked out from the laws of n and the equations' degrees."
            lines.append(Span(line, "dim"))
    costs = "m*C(n+sd_mut, n)^ω for the basis, n*solutions^ω for the order"
    return [*lines, Span(f"Bits: {costs}; ω = {result.omega:g}.", "dim")]


def _laws(result: GrowthResult) -> Table | Paragraph:
    fits = [(key, fit) for key, fit in named(result.fits) if fit]
    if not fits:
        return Paragraph([f"A law needs at least {LEAST_POINTS} measured sizes."])
    rows: list[list[Text]] = [
        [key, Span(fit.formula, "math"), _evidence(fit, result.letter)] for key, fit in fits
    ]
    return Table(["column", "law", "evidence"], "llw", rows)


def _evidence(fit: Fit, letter: str) -> Span:
    if fit.residuals is not None:
        residuals = ", ".join(f"{residual:+g}" for residual in fit.residuals)
        return Span(f"no exact law fits; least squares, with residuals {residuals}", "warn")
    return Span(
        f"from {letter} = {fit.holds_from}, confirmed by {count(fit.confirmed, 'more point')}"
    )


def _security(result: GrowthResult, security: Security) -> list[Text]:
    def line(step: str, least: LeastSize | None, lack: str | None) -> Text:
        if least is None:
            never = f"its laws give no such cost up to {result.letter} = {SIZE_LIMIT:,}"
            return Span(f"{step}: no size is established, as {lack or never}.", "warn")
        how = "extrapolated" if least.extrapolated else "measured"
        how += ", from a least-squares line" * least.approximate
        if least.parameter == result.rows[0].parameter:
            how += "; no smaller size was tried"
        return Span(
            f"{step}: {result.letter} = {least.parameter}, {bits(least.bits)} bits ({how})."
        )

    fits = result.fits
    lacks = {
        "weights make it free": any(row.basis_by_weights for row in result.rows),
        "no law gives the weights": any(row.weights for row in result.rows),
        "sd_mut has no law": fits.sd_mut is None,
    }
    no_degree = next((lack for lack, applies in lacks.items() if applies), None)
    no_count = None if fits.solutions and fits.solutions.is_exact else "solutions has no exact law"
    return [
        Span(f"The least size that costs {security.bits:g} bits", "strong"),
        line("Gröbner step", security.groebner, no_degree),
        line("Change of order", security.change_of_order, no_count),
    ]
