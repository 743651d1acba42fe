"""A polynomial system F, and the systems F^top and F^h that come from it."""

import dataclasses
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count, groupby
from typing import Literal

from gbaudit._printers import PRINTERS
from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.weights import DEGREE_LIMIT as DEGREE_LIMIT
from gbaudit.algebra.weights import Weights, checked_weights, degree_under, parse_weights
from gbaudit.errors import InputError

Order = Literal["drl", "lex"]
Variant = Literal["affine", "hom", "top"]
Blocks = tuple[tuple[str, ...], ...]
Assignments = tuple[tuple[str, str], ...]

# In a larger field x^q - x lies above every degree that a dense computation reaches.
FIELD_EQUATION_LIMIT = 256


@dataclass(frozen=True, repr=False)
class System:
    """Nonzero polynomials, in their given order, over variables listed greatest first.

    `source` says where the system came from, and `notes` what its reader wants the user to know.
    `secret` is the zero that was planted in it, and `fixed` the variables that were set and are
    gone: both as pairs of a name and a printed element. `weights` are the degrees of the
    variables, or None if all are 1; the polynomials are put in that order. `blocks` is a split of
    the variables that came with the system.
    A lex basis has the `order` "lex". That bears only on how it is written: its polynomials hold
    their terms in DRL order all the same, and audits use DRL.
    """

    field: Field
    variables: tuple[str, ...]
    polynomials: tuple[Polynomial, ...]
    source: str = dataclasses.field(default="<system>", compare=False)
    notes: tuple[str, ...] = dataclasses.field(default=(), compare=False)
    weights: Weights = dataclasses.field(default=None, kw_only=True)
    blocks: Blocks | None = dataclasses.field(default=None, kw_only=True)
    secret: Assignments = dataclasses.field(default=(), compare=False, kw_only=True)
    fixed: Assignments = dataclasses.field(default=(), compare=False, kw_only=True)
    order: Order = dataclasses.field(default="drl", compare=False, kw_only=True)

    def __post_init__(self) -> None:
        if not self.polynomials or not all(self.polynomials):
            raise InputError("a system needs polynomials, all of them nonzero", self.source)
        if self.weights is not None:
            object.__setattr__(self, "weights", checked_weights(self.weights, len(self.variables)))
        if self.blocks is not None:
            object.__setattr__(self, "blocks", _restricted(self.blocks, self.variables))
        if self.weights:
            object.__setattr__(self, "order", "drl")
        graded = tuple(f.graded(self.weights) for f in self.polynomials)
        object.__setattr__(self, "polynomials", graded)
        if max(self.degrees) > DEGREE_LIMIT:
            degree = "weighted degree" if self.weights else "degree"
            raise InputError(f"a {degree} is above the limit of {DEGREE_LIMIT:,}", self.source)

    def __repr__(self) -> str:
        shape = f"{len(self.polynomials)} polynomials in {len(self.variables)} variables"
        return f"<System {self.source}: {shape} over {self.field}>"

    def __str__(self) -> str:
        """Its system file."""
        return PRINTERS["system"](self)

    @cached_property
    def degrees(self) -> tuple[int, ...]:
        return tuple(f.degree for f in self.polynomials)

    @property
    def homogenizing_variable(self) -> str:
        """`y`, or the first of h, y0, y1, ... that no name resembles."""
        names = [*self.variables]
        if isinstance(self.field, ExtensionField):
            names.append(self.field.generator)
        taken = {"".join(filter(str.isalnum, name)) for name in names}
        return next(y for y in chain("yh", (f"y{i}" for i in count())) if y not in taken)

    def text(self, polynomial: Polynomial) -> str:
        """A polynomial of this system's ring, as reports print it."""
        return self._as_printed(polynomial).text(self.field, self.variables)

    def printed(self) -> Iterator[Polynomial]:
        """For a printer alone: the polynomials with their terms in the system's `order`."""
        return map(self._as_printed, self.polynomials)

    def _as_printed(self, f: Polynomial) -> Polynomial:
        if self.order == "drl" or not f:
            return f
        monomials, coefficients = zip(*sorted(f.terms(), reverse=True), strict=True)
        return Polynomial(monomials, coefficients)

    def top(self) -> "System":
        return replace(self, polynomials=tuple(f.top() for f in self.polynomials))

    def homogenized(self) -> "System":
        """Monomials that polynomials of one degree share stay shared."""
        # By degree, then by identity: hashing a long tuple would cost as much as copying it.
        tables: dict[int, dict[int, Monomial]] = {}
        polynomials, degree_of = [], degree_under(self.weights)
        weights = self.weights and (*self.weights, 1)
        for f in self.polynomials:
            degree = f.degree
            table = tables.setdefault(degree, {})
            try:
                monomials = tuple(map(table.__getitem__, map(id, f.monomials)))
            except KeyError:
                table.update(
                    {id(m): (*m, degree - degree_of(m)) for m in f.monomials if id(m) not in table}
                )
                monomials = tuple(map(table.__getitem__, map(id, f.monomials)))
            polynomials.append(Polynomial(monomials, f.coefficients, weights))
        variables = (*self.variables, self.homogenizing_variable)
        return replace(self, variables=variables, polynomials=tuple(polynomials), weights=weights)

    def with_weights(self, weights: str | Sequence[int] | None) -> "System":
        """Under one weight for each variable, as in (3, 2, 1) or "3,2,1"; None keeps its own.

        "auto" takes weights that make it a Gröbner basis as it stands, or notes that none do.
        """
        if weights is None:
            return self
        if weights == "auto":
            from gbaudit.algebra.structure.pure_powers import as_free_basis

            return as_free_basis(self)
        given = parse_weights(weights, "--weights") if isinstance(weights, str) else weights
        try:
            checked = checked_weights(given, len(self.variables))
        except InputError as error:
            raise InputError(f"--weights: {error.cause}", self.source) from None
        return replace(self, weights=checked)

    def weights_without(self, variables: Container[int]) -> Weights:
        return self.weights and tuple(w for i, w in enumerate(self.weights) if i not in variables)

    def variant(self, of: Variant) -> "System":
        """F, F^h or F^top."""
        if of not in ("affine", "hom", "top"):
            raise InputError(f"expected affine, hom or top, not {of!r}")
        return self if of == "affine" else self.homogenized() if of == "hom" else self.top()

    def field_equation_positions(self) -> tuple[int, ...] | None:
        """Where a multiple of x^q - x first stands for each variable x; None if one is missing."""
        found = field_equations_in(self)
        complete = self.variables and len(found) == len(self.variables)
        return tuple(sorted(found.values())) if complete else None

    def with_field_equations(self) -> "System":
        """This system, followed by each x^q - x that it lacks."""
        q = self.field.order
        if q is None:
            raise InputError("QQ has no field equations: they need a finite field", self.source)
        if q > FIELD_EQUATION_LIMIT:
            raise InputError(
                f"{self.field} is too large for field equations: x^q - x would have a degree"
                " far above those that a computation reaches"
                f" (the limit is q = {FIELD_EQUATION_LIMIT})",
                self.source,
            )
        present = field_equations_in(self)
        missing = (i for i in range(len(self.variables)) if i not in present)
        added = tuple(_field_equation(self, i, q) for i in missing)
        return replace(self, polynomials=self.polynomials + added)


def _restricted(blocks: Blocks, variables: Sequence[str]) -> Blocks | None:
    """For a system that was made from another. None if it has a variable that they lack."""
    block_of = {name: j for j, block in enumerate(blocks) for name in block}
    if not variables or not block_of.keys() >= {*variables}:
        return None
    ordered = sorted(variables, key=block_of.__getitem__)
    return tuple(tuple(names) for _, names in groupby(ordered, block_of.__getitem__))


def field_equations_in(system: System) -> dict[int, int]:
    """For each variable x that has one, the first position of a multiple of x^q - x."""
    q = system.field.order
    found: dict[int, int] = {}
    for position, f in enumerate(system.polynomials):
        if q is not None and len(f.monomials) == 2 and q in f.leading_monomial:
            variable = f.leading_monomial.index(q)
            if f.monic(system.field) == _field_equation(system, variable, q):
                found.setdefault(variable, position)
    return found


def _field_equation(system: System, variable: int, q: int) -> Polynomial:
    x = tuple(int(i == variable) for i in range(len(system.variables)))
    return Polynomial((tuple(q * e for e in x), x), (1, system.field.from_int(-1)))
