"""The parts that the reports share."""

import re
from collections.abc import Callable
from decimal import Decimal
from math import inf, log2
from typing import TYPE_CHECKING, Any

from gbaudit._counts import quantity
from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.shapes import assignments_text, degrees_text
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.result import Result
from gbaudit.report.data.abridged import is_blank
from gbaudit.report.document import Document, Heading, Paragraph, Span, Text
from gbaudit.report.renderers.encoding import visible
from gbaudit.report.words import STOP_REASONS, count, listed

if TYPE_CHECKING:
    from gbaudit.audit.bounds import BoundsResult
    from gbaudit.audit.hilbert import HilbertResult

_DEGREES_SHOWN = 30
_LISTED_PRIMES = 6
_LONG_NUMBER = re.compile(r"[0-9]{21,}")


def title(result: Result) -> Heading:
    system = result.system
    field = system.field.name
    if isinstance(system.field, ExtensionField):
        field += f" modulo {system.field.modulus_text}"
    field = short_field(field)
    degrees = degrees_text(sorted(system.degrees))
    if len(degrees) > _DEGREES_SHOWN:
        degrees = f"degrees {min(system.degrees)} to {max(system.degrees)}"
    equations = count(len(system.polynomials), "equation")
    variables = count(len(system.variables), "variable")
    if system.weights:
        variables += f" of weights {listed([*map(str, system.weights)])}"
    return Heading(f"{label(system)}: {equations} ({degrees}) in {variables} over {field}")


def page_unless_blank(result: Any, page: Callable[[Any], Document]) -> Document:
    """A command's own page, which need not provide for a blank result."""
    if not is_blank(result):
        return page(result)
    line = Span(f"{STOP_REASONS[result.stopped]}: nothing is established.", "warn")
    return [title(result), Paragraph([line])]


def label(system: System) -> str:
    """Its source, and what was set in it."""
    fixed = f" with {assignments_text(system.fixed)}" if system.fixed else ""
    return visible(system.source + fixed)


def short_field(name: str) -> str:
    return _LONG_NUMBER.sub(lambda digits: _shortened(digits[0]), name)


def _shortened(digits: str) -> str:
    """As 2^k - c if it is near a power of two, and else by its ends."""
    value = int(Decimal(digits))  # `int` refuses a long string.
    k = (value + value // 2).bit_length() - 1
    if abs(offset := value - 2**k) < 10**6:
        return f"2^{k} {'+' if offset > 0 else '-'} {abs(offset)}"
    return f"{digits[:4]}...{digits[-4:]}, {value.bit_length()} bits"


def solutions_text(solutions: Degree, dimension: int | None) -> str:
    if solutions == inf:
        return f"infinitely many solutions, of dimension {dimension}"
    return f"{quantity(int(solutions)) if solutions else 'no'} solution{'s' * (solutions != 1)}"


def caveats(result: Result) -> list[Text]:
    """What the reader must know before any number."""
    lines: list[Text] = [Span(f"CHECK FAILED: {check}", "bad") for check in result.failed_checks]
    if result.stopped:
        lines.append(Span(f"{STOP_REASONS[result.stopped]}: this is what is established.", "warn"))
    if result.certainty == "probable":
        lines.append(Span(probable_note(result), "warn"))
    return lines


def probable_note(result: Result) -> str:
    repeat = f"--seed {result.seed} repeats it"
    if result.error_bound:
        return f"The result is probable: {chance_text(result.error_bound)} ({repeat})."
    proof = "without --probable it is proved" if hasattr(result, "basis") else "--exact proves it"
    primes = ", ".join(map(str, result.primes))
    if not 0 < len(result.primes) <= _LISTED_PRIMES:
        primes = f"{len(result.primes) or 'random'} primes"
    return f"The result is probable: found modulo {primes} ({repeat}, {proof})."


def chance_text(error_bound: float) -> str:
    return f"the chance of an error is below 2^{log2(error_bound):.0f}"


def semi_regularity(
    result: "BoundsResult | HilbertResult", holds: bool | None, d_reg: str, d_ff: Degree | None
) -> Text:
    """With field equations f^q = f is a syzygy, so the prediction over GF(q) is the judge."""
    if over_q := result.field_equations:
        field = f"GF({over_q.q})"
        if over_q.met:
            return Span(f"Semi-regular over {field}: {d_reg}, as predicted.", "good")
        if over_q.met is None:
            return f"Over {field}, d_reg = {over_q.d_reg} is predicted; so far, {d_reg}."
        departs = f"Not semi-regular over {field}: it departs at degree {over_q.departure}"
        return Span(f"{departs}; {d_reg}.", "warn")
    if holds:
        return Span(f"Cryptographic semi-regular: {d_reg}, as the degrees predict.", "good")
    if holds is False:
        return Span(f"Not semi-regular: it departs at degree {d_ff}; {d_reg}.", "warn")
    if result.semi_regular_through >= 0:
        return f"Semi-regular through degree {result.semi_regular_through}; {d_reg}."
    if len(result.system.polynomials) < len(result.system.variables):
        return f"Semi-regularity is open. With fewer equations than variables, {d_reg}."
    return "Semi-regularity is open: no degree was finished."
