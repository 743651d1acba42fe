"""The report of `growth`."""

from collections.abc import Mapping
from math import inf, log2

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.audit.definitions.result import named
from gbaudit.audit.growth.extrapolation import SIZE_LIMIT, Extrapolated
from gbaudit.audit.growth.laws import LEAST_POINTS, Fit
from gbaudit.audit.growth.rows import Columns, GrowthRow
from gbaudit.audit.growth.security import Security
from gbaudit.audit.growth.study import GrowthResult
from gbaudit.report.data.keys import value_at
from gbaudit.report.document import Document, Heading, Paragraph, Span, Table, Text
from gbaudit.report.pages.attacks import BY, NO_PROOF
from gbaudit.report.pages.common import chance_text, short_field
from gbaudit.report.pages.growth_phases import phase_tables
from gbaudit.report.pages.search import best_text, search_table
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
}
_COST_HEADERS = {
    "work_bits": "work",
    "attacks.guess.cost_bits": "guess",
    "attacks.resultant.cost_bits": "resultant",
    "attacks.groebner.cost_bits": "groebner",
    "best_cost_bits": "cheapest",
}
_LONGEST_COUNT = 10**7
_LIVE_WIDTH = 9


def growth_page(result: GrowthResult) -> Document:
    rows: list[Columns] = [*result.rows, *result.extrapolated]

    def table(headers: Mapping[str, str]) -> Table:
        cells: list[list[Text]] = [
            [str(r.parameter), *(_cell(r, k) for k in headers)] for r in rows
        ]
        return Table([result.letter, *headers.values()], "r" * (1 + len(headers)), cells)

    opening = _caveats(result) + (_security(result, result.security) if result.security else [])
    field = f" in {short_field(result.for_field)}" if result.for_field else ""
    about = f"In bits: the measured work of a basis, and the most that each attack costs{field}."
    legend = _legend(result)
    return [
        Heading(_title(result)),
        *([Paragraph(opening)] if opening else []),
        table(_HEADERS),
        Paragraph([about]),
        table(_COST_HEADERS),
        *([Paragraph(legend)] if legend else []),
        *phase_tables(result),
        *_formulas(result),
        _laws(result),
        *_search(result),
    ]


def _search(result: GrowthResult) -> Document:
    if result.search is None:
        return []
    place, best = f"at {result.letter} = {result.search_size}", result.search_best
    line = f"No variant ended in time {place}, so every size is in its given order."
    if best:
        line = f"Every size is run as the variant that is cheapest {place}: {best_text(best)}."
        line += f" --variant {best.name}, in place of --search, repeats this study."
    return [Paragraph([line]), search_table(result.search, best)]


def live_header(letter: str) -> str:
    return _live([letter, "n", "sd_mut", "step", "assumed", "basis", "solutions", "Bézout"])


def live_line(row: object) -> str | None:
    """The steps of a run are news too, and get no line."""
    if not isinstance(row, GrowthRow):
        return None
    cells = (_cell(row, key).text for key in _HEADERS)
    return _live([str(row.parameter), *cells])


def _live(cells: list[str]) -> str:
    return " ".join(cell.rjust(_LIVE_WIDTH) for cell in cells)


def _title(result: GrowthResult) -> str:
    fixed = f" with {result.rows[0].set}" if result.rows[0].set else ""
    fields = " and ".join(dict.fromkeys(row.field for row in result.rows if row.field))
    fields = short_field(fields)
    weighted = ", under weights" * any(row.weights for row in result.rows)
    weighted += f", as the variant {result.variant}" if result.variant else ""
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
    if result.for_field:
        assumed = "It is assumed that the degrees, the solutions and the work are the same"
        lines.append(Span(f"{assumed} in {short_field(result.for_field)}.", "warn"))
    if probable := [str(row.parameter) for row in result.rows if row.certainty == "probable"]:
        which = f"The rows at {result.letter} = {_listed(probable)} are probable"
        chance = f": {chance_text(result.error_bound)}" if result.error_bound else ""
        lines.append(Span(f"{which}{chance} (--seed {result.seed} repeats them).", "warn"))
    return lines


def _listed(sizes: list[str]) -> str:
    return ", ".join(sizes) if len(sizes) < 6 else f"{sizes[0]}, {sizes[1]}, ..., {sizes[-1]}"


def _cell(row: Columns, key: str) -> Span:
    value, before, after = value_at(row, key), "", ""
    if isinstance(row, Extrapolated):
        before, after = "≈" * _is_rough(row, key), "†"
    elif isinstance(row, GrowthRow) and value is None and row.at_least.get(key, 0) > 0:
        value, before = row.at_least[key], "≥ "
    elif isinstance(row, GrowthRow) and key == "best_cost_bits" and key in row.at_most:
        value, before = row.at_most[key], "≤ "
    if value is None:
        return Span(MISSING, "dim")
    return Span(before + (bits(value) if key.endswith("bits") else _short(value)) + after, "math")


def _is_rough(row: Extrapolated, key: str) -> bool:
    return key.removesuffix(".cost_bits") in row.approximate


def _short(value: Degree) -> str:
    return f"2^{log2(value):.1f}" if _LONGEST_COUNT <= value < inf else number(value)


def _legend(result: GrowthResult) -> list[Text]:
    lines: list[Text] = []
    if result.extrapolated:
        rough = any(_is_rough(r, k) for r in result.extrapolated for k in _HEADERS | _COST_HEADERS)
        line = "† Extrapolated, not measured." + " ≈ From a least-squares line." * rough
        lines.append(Span(line, "warn"))
        if any(
            row.sd_mut == row.input_degree and _is_rough(row, "sd_mut")
            for row in result.extrapolated
        ):
            line = "Where its law falls below the degree of the inputs, a degree is raised to that."
            lines.append(Span(line, "dim"))
        if not result.fits.assumed_degree and any(r.assumed_degree for r in result.extrapolated):
            line = "The assumed degree is worked out from the laws of n and the equations' degrees."
            lines.append(Span(line, "dim"))
    return lines


def _formulas(result: GrowthResult) -> Document:
    """Those of the largest size that has each attack."""
    rows = sorted((*result.rows, *result.extrapolated), key=lambda row: row.parameter)
    attacks = {name: attack for row in rows for name, attack in named(row.attacks) if attack}
    cells: list[list[Text]] = [[name, Span(a.formula, "math")] for name, a in attacks.items()]
    header = ["attack", f"at most so many field operations, ω = {result.attack_omega:g}"]
    return [Table(header, "lw", cells)] if cells else []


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


def _weaker_beyond(result: GrowthResult, size: int, level: float) -> list[Text]:
    """A cost need not rise with the size, and a law need not hold at a size that was stopped."""
    weaker = [
        str(row.parameter)
        for row in result.rows
        if row.parameter >= size and row.attacks.cheapest and row.attacks.cheapest[1] < level
    ]
    line = f"But at {result.letter} = {_listed(weaker)} an attack costs less than {level:g} bits."
    return [Span(line, "bad")] if weaker else []


def _security(result: GrowthResult, security: Security) -> list[Text]:
    level, letter = f"{security.bits:g} bits", result.letter
    if best := security.best:
        how = " (extrapolated" + " by a least-squares line" * best.approximate + ")"
        how *= best.extrapolated
        how += "; no smaller size was tried" * (best.parameter == result.rows[0].parameter)
        return [
            Span(
                f"Every attack priced here reaches {level} from {letter} = {best.parameter}{how}.",
                "strong",
            ),
            f"The cheapest there, {BY[best.attack]}, costs at most {bits(best.bits)} bits.",
            *_weaker_beyond(result, best.parameter, security.bits),
            NO_PROOF,
        ]
    if (cap := security.guess_cap_bits) is not None:
        return [
            Span(f"No size reaches {level}: guessing caps it.", "bad"),
            f"Even at {letter} = {SIZE_LIMIT:,} it costs at most {bits(cap)} bits (extrapolated).",
        ]
    lack = f"the laws give no such cost up to {letter} = {SIZE_LIMIT:,}"
    if sum(row.best_cost_bits is not None for row in result.rows) < LEAST_POINTS:
        lack = f"a law needs {LEAST_POINTS} finished sizes"
    return [Span(f"No size is established to reach {level}, as {lack}.", "warn")]
