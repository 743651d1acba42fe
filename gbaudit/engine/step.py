"""One step of F4: what it may rest on, its record, and the core that takes it.

F4 is from Faugère, "A new efficient algorithm for computing Gröbner bases (F4)", 1999.
docs/engine.md describes the shortcuts.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING, Protocol, Self

from gbaudit.algebra.monomials import Monomial

if TYPE_CHECKING:
    from gbaudit.engine._native import Control


@dataclass(frozen=True, kw_only=True)
class Policy:
    """The endings that a step is allowed, beside ALL_REDUCED. Its costs choose among them.

    `rank_bound` is a proved bound on the number of new elements. A `seed` allows PROBABILISTIC.
    Only a step of an affine run may be deferred.
    """

    rank_bound: int | None = None
    seed: int | None = None
    may_cut: bool = False
    may_defer: bool = False


class Ending(Enum):
    """Why a step stopped reducing rows. In every case, its new elements lie in the ideal."""

    RANK_BOUND = 0  # It found as many elements as there can be.
    ALL_REDUCED = 1  # Every row reduces to zero by the new elements.
    PROBABILISTIC = 2  # So do enough random combinations: wrong with a chance of at most 2^-128.
    DEFERRED = 3  # So do a few combinations. Its pairs and inputs are set aside for a later check.
    CUT = 4  # At a fall. The rest waits, and a homogeneous run can only be dehomogenized.


@dataclass(frozen=True)
class Step:
    """The pairs and inputs of one degree, the size of their matrix, and the new elements' leads.

    An element whose lead another of its step divides comes back later as an input.
    `multiplications` counts those in the field, and is the same for any number of threads.
    `methods` names the ways in which the rows were reduced.
    """

    degree: int
    pairs: int
    inputs: int
    rows: int
    columns: int
    leads: tuple[Monomial, ...]
    ending: Ending
    multiplications: int
    methods: frozenset[str]


class Core(Protocol):
    """The state of a run: its elements so far, and the pairs and inputs that wait."""

    def next_degree(self) -> int | None:
        """The least degree of a waiting pair or input."""

    def step(
        self, policy: Policy, control: Control, /
    ) -> tuple[int, int, int, int, list[Monomial], int]:
        """Takes them all. Returns Step's pairs, inputs, rows, columns, leads and ending's value."""

    def leads(self) -> list[Monomial]:
        """The minimal generators of the leading ideal so far, in increasing order."""

    def dehomogenized(self, degree: int, is_basis: bool, control: Control, /) -> Self:
        """At y = 1: the elements up to `degree` and, unless they are a basis, the work left."""
