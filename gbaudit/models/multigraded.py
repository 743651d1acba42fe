"""Seeded random systems that are homogeneous in each block of their variables."""

import re
from collections.abc import Sequence
from functools import cache, reduce
from itertools import accumulate, chain, pairwise, product

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.grading import Multidegree
from gbaudit.algebra.hilbert.prediction import monomial_bits
from gbaudit.algebra.monomials import Monomial, monomials_of_degree
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.models.families import check_size, random_elements, value_at

_NUMBER = r"[0-9]{1,6}"
_GROUP = rf"\(({_NUMBER}(?:,{_NUMBER})*)\)(?:x({_NUMBER}))?"


def multigraded_system(
    field: Field,
    n: int | None,
    blocks: str,
    degrees: str | Sequence[int] | None,
    seed: int,
    planted: bool,
) -> System:
    """`blocks` has their sizes, as in "3+4", and `degrees` groups such as "(1,1)x5,(2,0)x2".

    If planted, each block's last variable is 1 at the zero, so that the zero is no trivial one.
    """
    sizes = _sizes(blocks, n)
    groups = _groups(degrees, len(sizes))
    bits = [
        sum(monomial_bits(k - 1, d) for k, d in zip(sizes, degree, strict=True))
        for degree, _ in groups
    ]
    terms = sum(count * round(2 ** min(b, 64)) for b, (_, count) in zip(bits, groups, strict=True))
    check_size(terms, 10 * sum(sizes))
    draws = random_elements(field, seed)
    point = [a for k in sizes for a in (*(next(draws) for _ in range(k - 1)), 1)]

    @cache
    def monomials(degree: Multidegree) -> list[Monomial]:
        """The first is in the last variables of the blocks alone."""
        return [tuple(chain(*parts)) for parts in product(*map(monomials_of_degree, sizes, degree))]

    def polynomial(degree: Multidegree) -> Polynomial:
        first, *others = monomials(degree)
        if planted and not others:
            raise InputError(f"--planted: a polynomial of degree {degree} is one monomial")
        while True:
            terms: dict[Monomial, Element] = {m: next(draws) for m in (first, *others)}
            if planted:
                values = (field.multiply(terms[m], value_at(field, m, point)) for m in others)
                terms[first] = field.negate(reduce(field.add, values))
            if any(terms.values()):
                return Polynomial.from_terms(terms)

    names = tuple(f"x{i + 1}" for i in range(sum(sizes)))
    return System(
        field,
        names,
        tuple(polynomial(degree) for degree, count in groups for _ in range(count)),
        f"random-{len(names)}-seed-{seed}",
        blocks=tuple(names[a:b] for a, b in pairwise(accumulate(sizes, initial=0))),
    )


def _sizes(text: str, n: int | None) -> list[int]:
    words = text.replace(" ", "").split("+")
    if not all(re.fullmatch(_NUMBER, word) and int(word) for word in words):
        raise InputError(f"blocks: expected their sizes, such as 3+4, not {text!r}")
    sizes = [*map(int, words)]
    if n not in (None, sum(sizes)):
        raise InputError(f"the blocks have {sum(sizes)} variables, and -n is {n}")
    return sizes


def _groups(degrees: object, block_count: int) -> list[tuple[Multidegree, int]]:
    text = degrees.replace(" ", "").replace("×", "x") if isinstance(degrees, str) else ""
    if not re.fullmatch(rf"{_GROUP}(?:,{_GROUP})*", text):
        raise InputError("with blocks, --degrees takes multidegrees, such as '(1,1)x5,(2,0)x2'")
    groups = []
    for group in re.finditer(_GROUP, text):
        degree, count = tuple(map(int, group[1].split(","))), int(group[2] or 1)
        if len(degree) != block_count or not any(degree) or not count:
            cause = f"expected equations of a positive degree, with one for each of {block_count}"
            raise InputError(f"--degrees: {cause} blocks, not {group[0]}")
        groups.append((degree, count))
    return groups
