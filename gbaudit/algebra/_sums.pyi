"""The compiled loop of sums.py."""

from collections.abc import Callable, Sequence

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.algebra.monomials import Monomial

def monomial_text(monomial: Monomial, variables: Sequence[str]) -> str:
    """As in `x1*x2^3`, or `1`."""

class Joiner:
    def __init__(
        self,
        prefix: Callable[[Element], str],
        monomial: Callable[[Monomial], str],
        decimal: bool,
        bit_texts: Sequence[str],
        variables: Sequence[str] | None,
        /,
    ) -> None:
        """`decimal` promises that prefix(c) is f" + {c}*" for each integer c above 1.

        `bit_texts`, if any, promise that c is spelled as the sum of those of its bits.
        `variables`, if given, promise that `monomial` is `monomial_text` in them.
        """
    def join(
        self,
        monomials: tuple[Monomial, ...],
        coefficients: tuple[Element, ...],
        start: int,
        stop: int,
        /,
    ) -> str:
        """prefix(c) + monomial(m) for each of those terms, one after the other."""
    def join_packed(
        self, columns: list[Monomial], places: bytes, values: bytes, start: int, stop: int, /
    ) -> str:
        """The same, for PackedTerms."""
