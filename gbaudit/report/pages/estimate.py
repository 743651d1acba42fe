"""The report of `estimate`: of one shape, or of a range of sizes."""

from collections.abc import Sequence

from gbaudit._counts import quantity
from gbaudit.audit.definitions.result import named
from gbaudit.audit.estimate import EstimateResult
from gbaudit.audit.theorems.estimators import ALGORITHMS, Estimators
from gbaudit.report.document import Block, Document, Heading, Paragraph, Span, Table, Text
from gbaudit.report.pages.common import label
from gbaudit.report.words import STOP_REASONS, bits, count, listed, number


def estimate_page(result: EstimateResult) -> Document:
    shape = f"{count(result.m, 'equation')} ({result.degrees}) in {count(result.n, 'variable')}"
    source = f"{label(result.system)}: " if result.system else ""
    document: Document = [Heading(source + shape), Paragraph(_verdict(result))]
    document += _guessing_tables(result)
    if costs := [(name, cost) for name, cost in named(result.costs) if cost]:
        rows: list[list[Text]] = [
            [name, Span(c.formula, "math"), number(c.degree), bits(c.cost_bits)]
            for name, c in costs
        ]
        document.append(Table(["cost model", "formula", "d", "bits"], "llrr", rows))
    bounds = [(name, bound) for name, bound in named(result.bounds) if bound]
    if bounds:
        sizes = [
            [name, str(b.value), quantity(b.rows), quantity(b.columns), bits(b.cost_bits)]
            for name, b in bounds
        ]
        assumptions = [[name, b.target, b.assumes] for name, b in bounds]
        document.append(Table(["bound", "degree", "rows", "columns", "bits"], "lrrrr", sizes))
        document.append(Table(["bound", "on", "assumes"], "llw", assumptions))
    return [*document, _legend(result)]


def _verdict(result: EstimateResult) -> list[Text]:
    lines = _stop(result)
    if result.best_attack:
        attack = result.best_attack.rpartition(".")[2]
        cost = f"{bits(_best_bits(result))} bits (best_cost_bits)"
        lines.append(Span(f"The cheapest attack here is {attack}: at most {cost}.", "strong"))
        lines += [_NO_PROOF, *_left_out(result)]
    elif result.stopped:
        return lines
    if result.weights:
        return [*lines, *_under_weights(result, result.weights)]
    lines.append(_CAVEAT)
    if result.cost_bits is None:
        lines.append("With fewer equations than variables, d_reg = D(n) = ∞.")
    else:
        cost = f"{bits(result.cost_bits)} bits (cost_bits)"
        lines.append(f"By the usual assumption, d_reg = D(n) = {result.d_reg}: {cost}.")
        if proved := result.bounds.generalized_semi_regular:
            cost = f"{bits(proved.cost_bits)} bits"
            lines.append(f"By the paper's theorem, at most D(n+1) = {proved.value}: {cost}.")
        else:
            lines.append("The paper's theorem needs m > n: here D(n+1) = ∞.")
    if over_q := result.field_equations:
        cost = f"{bits(over_q.cost_bits)} bits"
        lines.append(f"With field equations, d_reg = {over_q.value}: {cost}.")
        counted = "The cost models count the field equations; of the bounds, only semaev_tenti."
        lines.append(Span(counted, "dim"))
    return lines + _before_guessing(result)


def _under_weights(result: EstimateResult, weights: Sequence[int]) -> list[Text]:
    lines: list[Text] = [
        f"Under the weights {listed([*map(str, weights)])}, D(n) has no agreed meaning,"
        " and only top_regularity and Bézout's bound apply."
    ]
    if result.bounds.top_regularity:
        lines.append(Span("These costs assume that the top parts are a regular sequence.", "warn"))
    else:
        lines.append("These degrees fit no regular sequence of n top parts, so none is predicted.")
    return lines


def _best_bits(result: EstimateResult) -> float | None:
    return result.at_most.get("best_cost_bits", result.best_cost_bits)


def _stop(result: EstimateResult) -> list[Text]:
    reason = result.stopped and STOP_REASONS[result.stopped]
    return [Span(f"{reason}: the least cost is not established.", "warn")] if reason else []


def _left_out(*results: EstimateResult) -> list[Text]:
    first = results[0]
    titles = [a.title for key, a in ALGORITHMS.items() if any(key in r.left_out for r in results)]
    if first.estimators or first.stopped:
        return [Span(f"Not priced: {listed(titles)}.", "warn")] if titles else []
    if titles:
        return [Span(f"Left out: {listed(titles)}. --all prices them.", "warn")]
    return [Span("Left out: attacks such as Crossbred and PXL.", "warn")] if first.q else []


def _before_guessing(result: EstimateResult) -> list[Text]:
    hybrid, q = result.hybrid, result.q
    if not hybrid or not q:
        return [Span("Give a finite --field for the hybrid attacks.", "dim")]
    lines: list[Text] = []
    if hybrid.eliminated:
        left = count(result.m - hybrid.eliminated, "equation")
        lines.append(f"The Thomae-Wolf reduction leaves {left} in as many variables.")
        if q % 2:
            lines.append(Span("That size is proved for even q, and assumed here.", "dim"))
    elif free := max(0, result.n - result.m):
        lines.append(f"Fixing {count(free, 'variable')} is free, and leaves a square system.")
    return lines


def _guessing_tables(result: EstimateResult) -> Document:
    """k counts the guesses that are paid for."""
    free, document = max(0, result.n - result.m), list[Block]()
    if hybrid := result.hybrid:
        found = [("hybrid", "q^k*m*C(n-k+d, d)^ω", hybrid.guessed, hybrid.d_reg, hybrid.cost_bits)]
        if xl := result.hybrid_wiedemann:
            formula = "q^k*3*terms*C(n-k+d, d)^2"
            found.append(("hybrid_wiedemann", formula, xl.guessed, xl.degree, xl.cost_bits))
        rows: list[list[Text]] = [
            [name, Span(formula, "math"), str(guessed - free), str(degree), bits(cost)]
            for name, formula, guessed, degree, cost in found
        ]
        document.append(Table(["k guesses", "formula", "k", "d", "bits"], "llrrr", rows))
    if priced := [(key, a) for key, a in named(result.estimators or Estimators()) if a]:
        rows = [[key, a.parameters, bits(a.memory_bits), bits(a.cost_bits)] for key, a in priced]
        header = ["cryptographic-estimators", "parameters", "memory bits", "bits"]
        document.append(Table(header, "llrr", rows))
    return document


def estimates_page(results: Sequence[EstimateResult]) -> Document:
    if len(results) == 1:
        return estimate_page(results[0])
    over_q = [f"d_reg over\nGF({number(results[0].q)})", "bits"]
    header = ["n", "m", "best\nbits", "D(n)", "bits", "D(n+1)"]
    header += over_q if results[0].field_equations else ["bits", "lazard"]
    header += ["hybrid:\nguessed", "d", "bits"] * bool(results[0].hybrid)
    rows = [[*row, *[number(None)] * (len(header) - len(row))] for row in map(_range_row, results)]
    table = Table(header, "r" * len(header), rows)
    grounds = "D(n) is the usual assumption, and D(n+1) the bound of the paper's theorem."
    attacks = dict.fromkeys(r.best_attack.rpartition(".")[2] for r in results if r.best_attack)
    best = f"The best bits are those of the cheapest attack here: {' or '.join(attacks)}."
    notes: list[Text] = [Span(best, "dim"), _NO_PROOF, *_left_out(*results)] if attacks else []
    return [
        Heading("Estimates by size"),
        Paragraph([*_stop(results[-1]), _CAVEAT, grounds]),
        table,
        _legend(results[0], *notes),
    ]


_CAVEAT = Span("These are predictions from the degrees alone, for a semi-regular system.", "warn")
_NO_PROOF = Span("A cost bounds one attack from above: it is no proof of security.", "warn")


def _range_row(result: EstimateResult) -> list[str]:
    lazard, proved = result.bounds.lazard, result.bounds.generalized_semi_regular
    row = [str(result.n), str(result.m), bits(_best_bits(result))]
    row += [number(result.d_reg), bits(result.cost_bits), number(result.d_reg_hom_bound)]
    if over_q := result.field_equations:
        row += [str(over_q.value), bits(over_q.cost_bits)]
    else:
        row += [
            bits(proved.cost_bits if proved else None),
            number(lazard.value if lazard else None),
        ]
    if hybrid := result.hybrid:
        row += [str(hybrid.guessed), str(hybrid.d_reg), bits(hybrid.cost_bits)]
    return row


def _legend(result: EstimateResult, *more: Text) -> Paragraph:
    formula = f"m*{'monomials(d)' if result.weights else 'C(n+d, d)'}^ω"
    unnamed = f"With ω = {result.omega:g}, bits that name no model are log2 of"
    return Paragraph([Span(unnamed, "dim"), Span(formula, "math"), *more])
