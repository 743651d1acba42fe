"""The report of `hilbert`."""

from collections import Counter
from itertools import compress, count, islice
from math import inf

from gbaudit.algebra.coefficients.fields import RationalField
from gbaudit.algebra.hilbert.series import Degree, HilbertSeries
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.weights import Weights
from gbaudit.audit.definitions.properties import NO_MEANING_UNDER_WEIGHTS
from gbaudit.audit.hilbert import HilbertResult, Series
from gbaudit.report.document import (
    Document,
    Paragraph,
    Span,
    Style,
    Table,
    Text,
    as_span,
)
from gbaudit.report.pages.common import caveats, semi_regularity, title
from gbaudit.report.words import number, stated

_ROWS_SHOWN = _TERMS_SHOWN = 40
_SHORT_NAMES = {"predicted": "pred.", "saturated": "sat.", "truncated": "trunc."}


def hilbert_page(result: HilbertResult) -> Document:
    document: Document = [title(result), Paragraph([*caveats(result), *_verdict(result)])]
    document.append(_table(result))
    named = {"F^top": result.series.top, "F^h": result.series.hom}
    named |= {"saturated": result.series.saturated, "truncated": result.series.truncated}
    series = [
        [name, _rational(s, result.system.weights)]
        for name, s in named.items()
        if s.numerator is not None
    ]
    if series:
        document.append(Table(["", "Hilbert series"], "lw", series))
    if result.identity_holds:
        y, s = result.system.homogenizing_variable, result.saturation_exponent
        legend = f"With I = <F^h>, saturated is I : {y}^∞ and truncated is I + {y}^{s}."
        check = Span(f"Checked: F^h = z^{s} * saturated + truncated.", "good")
        document.append(Paragraph([Span(legend, "dim"), check]))
    return document


def _verdict(result: HilbertResult) -> list[Text]:
    d_reg = stated(result, "d_reg", result.d_reg)
    d_reg_hom = stated(result, "d_reg_hom", result.d_reg_hom)
    lines = [semi_regularity(result, result.cryptographic_semi_regular, d_reg, result.d_ff)]
    if result.system.weights:
        lines.append(f"{d_reg_hom}. Generalized semi-regularity has {NO_MEANING_UNDER_WEIGHTS}.")
    elif result.generalized_semi_regular:
        lines.append(Span(f"F^h is generalized semi-regular, with {d_reg_hom}.", "good"))
    elif result.generalized_semi_regular is False:
        departs = f"it departs at degree {number(result.departure_hom)}"
        lines.append(Span(f"F^h is not generalized semi-regular: {departs}; {d_reg_hom}.", "warn"))
    return lines


def _table(result: HilbertResult) -> Table:
    length = len(result.predicted.top.values)
    columns = [("F^top", result.series.top.values), ("predicted", result.predicted.top.values)]
    if over_q := result.field_equations:
        columns.append((f"over GF({over_q.q})", over_q.values + (0,) * length))
    columns += [("F^h", result.series.hom.values), ("predicted", result.predicted.hom.values)]
    columns += [("saturated", result.series.saturated.values)]
    columns += [("truncated", result.series.truncated.values)]
    # Where F^h departs only by settling at its number of zeros, that is no irregularity.
    departures = {"F^top": result.departure}
    departures["F^h"] = inf if result.generalized_semi_regular else result.departure_hom

    landmarks = [d for d in (*departures.values(), result.d_reg, result.d_reg_hom) if d is not None]
    degrees = _shown_degrees(length, landmarks)
    rows: list[list[Text]] = []
    for d in degrees:
        if d and d - 1 not in degrees:
            rows.append([Span("...", "dim"), *[""] * (len(columns) + 1)])
        cells = [
            Span(
                number(values[d]) if d < len(values) else "?",
                _style(name, departures.get(name) == d),
            )
            for name, values in columns
        ]
        marks = ["departs"] * (d in departures.values())
        marks += [key for key in ("d_reg", "d_reg_hom") if getattr(result, key) == d]
        mark = Span(
            f"← {', '.join(marks)}" if marks else "", "warn" if "departs" in marks else "dim"
        )
        rows.append([str(d), *cells, mark])
    header = ["degree", *(name for name, _ in columns), ""]
    widths = [max(len(as_span(c).text) for c in cells) for cells in zip(header, *rows, strict=True)]
    if sum(width + 2 for width in widths[:-1]) + len("← d_reg_hom") > 80:
        header = [_SHORT_NAMES.get(name, name.removeprefix("over ")) for name in header]
    return Table(header, "r" * (len(columns) + 1) + "w", rows)


def _shown_degrees(length: int, landmarks: list[Degree]) -> list[int]:
    """Of a long table, the first and the last, and those around the landmarks."""
    if length <= _ROWS_SHOWN:
        return list(range(length))
    centres = (int(d) for d in (2, 6, length - 1, *landmarks) if d < length)
    return sorted({d for c in centres for d in range(c - 2, c + 3) if 0 <= d < length})


def _style(name: str, departs: bool) -> Style:
    return "warn" if departs else "dim" if name.startswith(("predicted", "over")) else "plain"


def _rational(series: Series, weights: Weights) -> str:
    """In lowest terms, from z^0."""
    terms = tuple((e, c) for e, c in enumerate(series.numerator or ()) if c)
    k = series.denominator_power
    numerator, left = HilbertSeries(terms, k, weights and (*weights, 1)[:k]).lowest_terms
    exponents = list(islice(compress(count(), numerator), _TERMS_SHOWN))
    ascending = Polynomial(tuple((e,) for e in exponents), tuple(numerator[e] for e in exponents))
    text = ascending.text(RationalField(), ["z"])
    if exponents and exponents[-1] < len(numerator) - 1:
        text += f" + ... (to z^{len(numerator) - 1}; --json has every term)"
    if not left:
        return text
    factors = [
        f"(1 - z{f'^{w}' * (w > 1)}){f'^{times}' * (times > 1)}"
        for w, times in sorted(Counter(left).items())
    ]
    below = factors[0] if len(factors) == 1 else f"({' '.join(factors)})"
    return f"{f'({text})' if len(exponents) > 1 else text} / {below}"
