"""The lines that `bounds` leads with. None of them needs more than the run on F."""

from collections.abc import Sequence
from math import inf

from gbaudit._counts import quantity
from gbaudit.audit.bounds import BoundsResult, Interim
from gbaudit.audit.definitions.needs import Work
from gbaudit.audit.theorems.assumptions import Claim
from gbaudit.report.document import Document, Listing, Paragraph, Span, Text, as_span
from gbaudit.report.pages.attacks import BY, NO_PROOF, measured_work
from gbaudit.report.pages.common import caveats, label, solutions_text, title
from gbaudit.report.pages.search import best_text, search_table
from gbaudit.report.words import bits, listed, number

_RUNNING = {
    Work.FALL: "the basis of F",
    Work.AFFINE: "the basis of F",
    Work.COUNT: "the basis of F, to count its work",
    Work.DEPARTURE: "the basis of F^top",
    Work.TOP: "the basis of F^top",
    Work.MACAULAY: "the basis of F^h",
    Work.HOM: "the basis of F^h",
    Work.PREFIXES: "the bases of prefixes",
    Work.TRACES: "the sugar runs",
    Work.SPLITS: "the multihomogeneous bound",
}


def brief_page(result: BoundsResult) -> Document:
    return [title(result), Paragraph([*caveats(result), *verdict(result)]), *search_blocks(result)]


def search_blocks(result: BoundsResult) -> Document:
    if result.search is None:
        return []
    blocks: Document = [search_table(result.search, result.search_best)]
    if result.search_command:
        blocks += [Paragraph(["This repeats the cheapest:"]), Listing([result.search_command])]
    return blocks


def verdict(result: BoundsResult) -> list[Text]:
    weights, leads = result.basis_weights, result.basis_leads
    return [
        *(_free_basis(weights, leads) if weights and leads else ()),
        *_degree(result),
        *_best_variant(result),
        *_assumptions(result),
        *_solutions(result),
        *_cheapest_attack(result),
    ]


def interim_lines(interim: Interim) -> list[str]:
    if interim.running is None:
        return []
    result = interim.result()
    only = "affine" if interim.running > Work.COUNT else "triangular"
    only = "sd_mut" if interim.running == Work.COUNT else only
    modulo = f", modulo {result.primes[0]}" if result.primes else ""
    known = [f"  {as_span(line).text}" for line in verdict(result)]
    return [
        f"{label(result.system)}: known so far{modulo}:",
        *known,
        f"  Still running: {_RUNNING[interim.running]}. Ctrl-C or --only {only} skips it.",
    ] * bool(known)


def _free_basis(weights: Sequence[int], leads: Sequence[str]) -> list[Text]:
    if max(weights) == 1:
        lines = ["The Gröbner step is free: the system is already a basis in DRL."]
    else:
        lines = [
            "The Gröbner step is free: under weights, the system is already a basis.",
            f"Weights: {listed([quantity(w).replace(',', '') for w in weights])}.",
        ]
    return [Span(lines[0], "bad"), *lines[1:], f"Leading monomials: {listed(leads)}."]


def _degree(result: BoundsResult) -> list[Text]:
    sd_mut = result.invariants.sd_mut
    if result.basis_weights:
        order = "Under the given weights" if result.system.weights else "In DRL"
        return [] if sd_mut is None else [f"{order}, the solving degree is sd_mut = {sd_mut}."]
    if sd_mut is not None and result.search_best and result.search_best.name != "given":
        return [f"In the given order, the solving degree is sd_mut = {sd_mut}."]
    if sd_mut is not None:
        return [Span(f"Quote the solving degree sd_mut = {sd_mut}.", "strong")]
    if not result.stopped:
        return []
    if result.at_least["sd_mut"] <= 0:
        return ["The run did not get far enough to bound the solving degree."]
    return [Span(f"The solving degree is sd_mut ≥ {result.at_least['sd_mut']}.", "strong")]


def _best_variant(result: BoundsResult) -> list[Text]:
    if not result.search or not (best := result.search_best):
        return []
    if any(trial.work_bits is None and not trial.stopped for trial in result.search):
        advice = "A proof over Q counts no work: --probable does."
        return [f"By degree alone, the best variant is {best_text(best)}.", Span(advice, "dim")]
    if best.name == "given":
        return ["No variant that was tried takes less work than the given order."]
    lines: list[Text] = [Span(f"The cheapest variant is {best_text(best)}.", "strong")]
    if result.search[0].stopped == "outrun" and result.invariants.sd_mut is None:
        lines.append("The given order was outrun, so its own degrees are not established.")
    return lines


def _solutions(result: BoundsResult) -> list[Text]:
    solutions, bezout = result.invariants.solutions, result.solution_bounds.bezout.value
    if solutions is None:
        return []
    line = f"It has {solutions_text(solutions, result.invariants.dimension)}"
    if 0 < solutions < inf:
        line += ": that is its ideal degree"
    if bezout and 1 < solutions < inf:
        line += ", and Bézout's bound" if bezout == solutions else f" (Bézout: {quantity(bezout)})"
    return [Span(f"{line}.", "strong")]


def _cheapest_attack(result: BoundsResult) -> list[Text]:
    if not (cheapest := result.attacks.cheapest):
        return []
    name, cost = cheapest
    so_far = " so far" * (result.best_attack is None)
    line = f"The cheapest attack{so_far}, {BY[name]}, costs at most {bits(cost)} bits."
    lines: list[Text] = [Span(line, "strong"), NO_PROOF]
    if result.work_bits is not None:
        return [measured_work(result.work_bits), *lines]
    is_skipped = result.best_attack and result.system.field.order and not result.basis_weights
    is_skipped = is_skipped and not result.search
    advice = Span("The basis is priced by a formula: --only work_bits counts its work.", "dim")
    return [*lines, advice] if is_skipped else lines


def _assumptions(result: BoundsResult) -> list[Text]:
    if result.invariants.sd_mut is None and not result.stopped:
        return []
    semi_regular, macaulay = result.assumed.semi_regular, result.assumed.macaulay
    name = "Semi-regularity"
    if result.field_equations:
        name += f" over GF({result.field_equations.q})"
    sd_mut = result.invariants.sd_mut
    if semi_regular and semi_regular == macaulay:
        return [_claim(f"{name} and Macaulay's bound claim", semi_regular, sd_mut)]
    claims = ((f"{name} claims", semi_regular), ("Macaulay's bound claims", macaulay))
    return [_claim(opening, claim, sd_mut) for opening, claim in claims if claim]


def _claim(opening: str, claim: Claim, sd_mut: int | None) -> Text:
    line = f"{opening} degree {number(claim.degree)}"
    if sd_mut is None:
        return f"{line}."
    if claim.degree == sd_mut:
        return Span(f"{line}, which is right.", "good")
    wrong = f"{abs(claim.degree - sd_mut)} too {'high' if claim.degree > sd_mut else 'low'}"
    return Span(f"{line}, which is {wrong}.", "warn")
