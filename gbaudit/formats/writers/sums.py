"""Lists the polynomials of a system."""

from collections.abc import Iterable, Iterator

from gbaudit.algebra.packed import term_count
from gbaudit.algebra.sums import SumPrinter, unsigned
from gbaudit.algebra.system import System

_TERMS_IN_A_SUM = 200


def polynomial_texts(system: System) -> Iterator[str]:
    return map(SumPrinter(system.field, system.variables).text, system.printed())


def bracketed_texts(system: System) -> list[str]:
    """Long sums come in parts: Python recurses once for each term, and Macaulay2 copies the sum."""
    printer, texts = SumPrinter(system.field, system.variables), []
    for f in system.printed():
        starts = range(0, term_count(f), _TERMS_IN_A_SUM)
        sums = [printer.terms(f, i, i + _TERMS_IN_A_SUM) for i in starts]
        while len(sums) > 1:
            terms = [f" + ({unsigned(part)})" for part in sums]
            starts = range(0, len(terms), _TERMS_IN_A_SUM)
            sums = ["".join(terms[i : i + _TERMS_IN_A_SUM]) for i in starts]
        texts.append(unsigned(sums[0]))
    return texts


def weights_text(system: System) -> str:
    return ", ".join(map(str, system.weights or ()))


def listed(texts: Iterable[str], last: str = "", indent: str = "  ") -> list[str]:
    """One to a line, with commas between them."""
    *others, final = texts
    return [*(f"{indent}{text}," for text in others), f"{indent}{final}{last}"]
