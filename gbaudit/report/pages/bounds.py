"""The report of `bounds`."""

from collections.abc import Sequence
from math import inf

from gbaudit._counts import quantity
from gbaudit.algebra.shapes import degrees_text
from gbaudit.audit.bounds import BoundsResult
from gbaudit.audit.definitions.result import named
from gbaudit.audit.theorems.published import Bound
from gbaudit.report.document import Document, Paragraph, Span, Table, Text
from gbaudit.report.pages.attacks import attack_blocks
from gbaudit.report.pages.common import caveats, semi_regularity, title
from gbaudit.report.pages.verdict import search_blocks, verdict
from gbaudit.report.renderers.encoding import visible
from gbaudit.report.words import (
    MISSING,
    bits,
    count,
    known,
    listed,
    number,
    stated,
    yes_no,
)

_MEANINGS = {
    "d_reg": "degree of regularity: F^top fills this degree",
    "d_reg_hom": "the Hilbert function of F^h is constant from here",
    "d_ff": "F^top first has a non-trivial syzygy",
    "d_inj": "the first degree fall really happens",
    "saturation_exponent": "the power of y that saturates F^h",
    "satiety": "F^h equals its saturation from here",
    "max_gb_deg": "highest degree in the reduced basis of F",
    "max_gb_deg_hom": "the same for F^h, the homogenized system",
    "max_gb_deg_top": "the same for F^top, the top-degree parts",
    "sd_mac": "solving degree with one Macaulay matrix (XL)",
    "sd_mut": "solving degree when falls are reused (F4, MutantXL)",
    "last_fall_degree": "the last degree at which a fall happens",
    "solutions": "over the algebraic closure, with multiplicity",
    "dimension": "of the set of solutions; -1 if it is empty",
    "regularity": "of Castelnuovo and Mumford; at least max_gb_deg_hom",
}
_PROPERTIES = {
    "cryptographic_semi_regular": "F^top is as predicted below d_reg",
    "semi_regular": "so is every prefix of F^top (Pardue)",
    "regular_prefix": "the first n top parts are regular",
    "generalized_semi_regular": "F^h is as predicted below d_reg_hom",
    "weakly_revlex": "in(F^h) is weakly reverse lexicographic",
    "basis_by_weights": "some weights make F a basis as it stands",
}
_TARGETS = {
    "max_gb_deg_hom": "On max_gb_deg_hom",
    "max_gb_deg": "On max_gb_deg",
    "sd_mut": "On sd_mut",
    "solving_degree": "On Buchberger runs",
    "solutions": "On solutions",
}
_MODELS = {
    "paper": "the paper's, at sd_mut",
    "dense": "dense elimination, at sd_mut",
    "wiedemann": "Wiedemann XL, at sd_mac",
    "change_of_order": "from the basis to solutions",
}
# Over a larger field, x^q - x is above the degrees that most runs reach.
_SMALL_FIELD = 7
_NAMED_FREE = 3

Rows = list[list[Text]]


def bounds_page(result: BoundsResult) -> Document:
    def is_shown(key: str, has_value: bool) -> bool:
        """With --only, a row without a value stays only if its key was asked for."""
        return has_value or result.only is None or any(key in k.split(".") for k in result.only)

    invariants: Rows = [
        [
            key,
            Span(known(result, key, value), "strong"),
            Span(result.undefined.get(key, _MEANINGS[key]), "dim"),
        ]
        for key, value in named(result.invariants)
        if is_shown(key, value is not None)
    ]
    unknown = "?" if result.stopped else "not checked"
    properties: Rows = [
        [key, Span(MISSING, "dim"), Span(result.undefined[key], "dim")]
        if key in result.undefined
        else [key, yes_no(value, unknown), Span(_PROPERTIES[key], "dim")]
        for key, value in named(result.properties)
        if is_shown(key, value is not None)
    ]
    bounds = [
        (name, bound)
        for name, bound in (*named(result.bounds), *result.solution_bounds.named())
        if is_shown(name, bool(bound.applies) and bound.value is not None)
    ]
    costs: Rows = [
        [key, bits(cost.cost_bits), Span(cost.formula, "math"), Span(_MODELS[key], "dim")]
        for key, cost in named(result.costs)
        if cost
    ]
    tables = [
        Table(["degree", "value", "meaning"], "lrw", invariants),
        Table(["property", "holds", "meaning"], "llw", properties),
        Table(
            ["bound", "value", "measured", "slack", "bits", ""],
            "lrrrrw",
            _bound_rows(bounds, bool(result.stopped)),
        ),
        Table(["cost", "bits", f"formula, ω = {result.omega:g}", ""], "lrlw", costs),
    ]
    paragraphs = [[*caveats(result), *verdict(result)], _findings(result)]
    return [
        title(result),
        *(Paragraph(lines) for lines in paragraphs if lines),
        *search_blocks(result),
        *attack_blocks(result.attacks),
        *(table for table in tables if table.rows),
        Paragraph([_prediction(result), *_advice(result)]),
    ]


def _findings(result: BoundsResult) -> list[Text]:
    found, holds = result.invariants, result.properties.cryptographic_semi_regular
    lines: list[Text] = []
    if result.stopped or result.semi_regular_through >= 0:
        d_reg = stated(result, "d_reg", found.d_reg)
        lines.append(semi_regularity(result, holds, d_reg, found.d_ff))
    if found.d_inj == inf:
        lines.append("No degree falls.")
    elif found.d_inj is not None:
        lines.append(f"The first fall is at degree {found.d_inj}.")
    elif result.at_least["d_inj"] > 0:
        lines.append(f"No fall comes before degree {result.at_least['d_inj']}.")
    if result.best_bound:
        value = getattr(result.bounds, result.best_bound).value
        so_far = " so far" if result.stopped or result.only else " that applies"
        lines.append(f"The best bound{so_far} is {result.best_bound}: sd_mut ≤ {value}.")
    elif result.system.weights:
        lines.append("The bounds on sd_mut are stated for weights 1, and do not apply.")
    elif result.bounds.lazard.applies is False:
        lines.append(f"No bound predicts sd_mut here, as {result.bounds.lazard.reason}.")
    if form := result.triangular:
        steps = f"{count(len(form.degrees), 'step')} ({degrees_text(sorted(form.degrees))})"
        free = visible(listed(form.free)) if len(form.free) <= _NAMED_FREE else None
        free = f"{free} free" if free else count(len(form.free), "free variable")
        lines.append(f"Triangular with {free}: {steps}, {count(form.constraints, 'constraint')}.")
    q = result.system.field.order
    if q and q <= _SMALL_FIELD and not result.system.field_equation_positions():
        lines.append(Span(f"For the solutions in GF({q}) alone, add --field-equations.", "warn"))
    return lines


def _bound_rows(bounds: Sequence[tuple[str, Bound]], stopped: bool) -> Rows:
    rows: Rows = []
    headings = dict(_TARGETS)
    for name, bound in bounds:
        if heading := headings.pop(bound.target, None):
            rows.append([Span(heading, "dim"), "", "", "", "", ""])
        cells = [_short(bound.value), _short(bound.measured), _short(bound.slack)]
        cells.append(bits(bound.cost_bits))
        if bound.applies is False:
            cells = [MISSING, "", "", ""]
        rows.append([f" {name}", *cells, _status(bound, stopped)])
    return rows


def _short(value: int | None) -> str:
    return quantity(value, 10**7).replace(",", "") if value is not None else MISSING


def _status(bound: Bound, stopped: bool) -> Span:
    if bound.applies is None:
        return Span(f"if {bound.open_hypothesis}" if stopped else "not checked", "dim")
    if not bound.applies:
        return Span(bound.reason, "dim")
    if bound.holds is None:
        return Span("applies")
    return (
        Span("tight" if bound.slack == 0 else "holds", "good")
        if bound.holds
        else Span("FAILS", "bad")
    )


def _prediction(result: BoundsResult) -> Text:
    predicted = result.predicted
    if predicted.d_reg_hom_bound is None:
        return f"D(n) has {result.undefined['predicted']}, so the degrees alone predict nothing."

    def priced(cost: float | None) -> str:
        return "" if cost is None else f" ({bits(cost)} bits)"

    line = f"From degrees alone: d_reg = {number(predicted.d_reg)}"
    line += priced(predicted.d_reg_cost_bits)
    if predicted.d_reg_hom_bound < inf:
        line += f", max_gb_deg_hom ≤ {predicted.d_reg_hom_bound}"
        line += priced(predicted.d_reg_hom_bound_cost_bits)
    return f"{line}."


def _advice(result: BoundsResult) -> list[Text]:
    held = sum(relation.holds is True for relation in result.relations)
    lines = [f"{count(held, 'proved relation')} among the degrees confirmed."] if held else []
    if len(split := result.solution_bounds.split or ()) > 1:
        sizes = "+".join(str(len(block)) for block in split)
        lines.append(f"The multihomogeneous bound is for blocks of {sizes}; --json lists them.")
    if not result.stopped and result.only is None:
        unchecked = {key for key, value in named(result.properties) if value is None}
        if unchecked - result.undefined.keys():
            lines.append(
                "--thorough runs the prefix checks, which can cost far more than the audit."
            )
        if result.bounds.sugar.applies and result.bounds.sugar.measured is None:
            lines.append("--traced runs Buchberger's algorithm to measure the two sugar rows.")
    over_q = result.field_equations
    if (over_q.met if over_q else result.properties.cryptographic_semi_regular) is False:
        lines.append("`gbaudit hilbert` shows the departure, and `gbaudit trace --f4` the falls.")
    return [Span(line, "dim") for line in lines]
