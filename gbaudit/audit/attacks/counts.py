"""The numbers that the attacks are priced from. `growth` extrapolates them one by one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf, prod

from gbaudit.algebra.structure.factored import Factored
from gbaudit.algebra.structure.linear import linear_equations
from gbaudit.algebra.structure.triangular import Norm, Step, Triangular, least_norm
from gbaudit.algebra.structure.triangular_search import find_triangular
from gbaudit.algebra.system import System
from gbaudit.algebra.univariate import Univariate
from gbaudit.audit.definitions.invariants import Measured

# The roots of a step in one variable are counted up to this degree, and beyond it bounded by it.
_COUNTED_DEGREE = 1000
# Structure is sought in so many equations. Any further ones count as constraints.
_SEARCHED, _SEARCHED_PER_VARIABLE = 2000, 50


@dataclass(frozen=True, kw_only=True)
class EquationCounts:
    """What the equations show without a basis. `terms` are those of all of them together, and
    `linear` is how many are linear in echelon form. `q` is the order of the field, or None for Q.

    Of the triangular structure: `branches` is the product of the numbers of roots of the steps in
    one variable alone, and `root_weight` the sum of α*log2(α) over all steps, each rounded up.
    """

    q: int | None
    n: int
    m: int
    degree: int
    terms: int
    most_terms: int
    linear: int
    free: int
    constraints: int
    branches: int
    root_weight: int
    norm: Norm | None


@dataclass(frozen=True, kw_only=True)
class BasisCounts:
    """What a basis shows. With a positive `dimension`, `solutions` is the degree of the variety.

    `dense_columns` are those of the multiplication by one variable. A system that `is_basis`
    under some weights has no degrees here, and any other lacks only what was not computed.
    """

    solutions: int
    dimension: int = 0
    dense_columns: int | None = None
    is_basis: bool = False
    sd_mut: int | None = None
    sd_mac: int | None = None
    multiplications: int | None = None


def count_equations(system: System, poll: Callable[[], None]) -> tuple[Triangular, EquationCounts]:
    """`poll` may raise, to stop the search."""
    m, searched = (
        len(system.polynomials),
        _SEARCHED + _SEARCHED_PER_VARIABLE * len(system.variables),
    )
    factored = Factored(replace(system, polynomials=system.polynomials[:searched]), poll)
    structure = find_triangular(factored)
    norm = least_norm(factored, structure)
    structure = replace(structure, constraints=(*structure.constraints, *range(searched, m)))
    terms = [len(f.monomials) for f in system.polynomials]
    return structure, EquationCounts(
        q=system.field.order,
        n=len(system.variables),
        m=m,
        degree=max(system.degrees),
        terms=sum(terms),
        most_terms=max(terms),
        linear=sum(f.degree == 1 for f in linear_equations(factored)),
        free=len(structure.free),
        constraints=len(structure.constraints),
        branches=prod(_branches(factored, step) for step in structure.steps),
        root_weight=sum(s.degree * (s.degree - 1).bit_length() for s in structure.steps),
        norm=norm,
    )


def count_basis(measured: Measured) -> BasisCounts | None:
    """None until the run on F has ended, unless weights make the system a basis."""
    if free := measured.free:
        dense_columns = free.solutions // max(map(sum, free.leads), default=1)
        return BasisCounts(solutions=free.solutions, dense_columns=dense_columns, is_basis=True)
    leads, sd_mut, sd_mac = measured.leads.affine, measured.sd_mut.value, measured.sd_mac.value
    if leads is None or sd_mut is None:
        return None
    dimension, work = leads.series.dimension, measured.multiplications.value
    return BasisCounts(
        solutions=leads.series.multiplicity,
        dimension=max(dimension, 0),
        dense_columns=int(leads.at_zero.series.total) if measured.n and dimension == 0 else None,
        sd_mut=int(sd_mut),
        sd_mac=None if sd_mac is None else int(sd_mac),
        multiplications=None if work is None else int(work),
    )


def _branches(factored: Factored, step: Step) -> int:
    """One root is followed even where there is none, as that is found out only by trying."""
    field, monomials = factored.system.field, factored.monomials[step.equation]
    if step.degree == 1 or any(v != step.variable for m in monomials for v, _ in m):
        return 1
    if not field.order or step.degree > _COUNTED_DEGREE:
        return int(min(step.degree, field.order or inf))
    terms = {m[step.variable]: c for m, c in factored.system.polynomials[step.equation].terms()}
    ring = Univariate(field)
    f = ring.polynomial(terms.get(e, 0) for e in range(step.degree + 1))
    return max(1, len(ring.roots(f, factored.poll)))
