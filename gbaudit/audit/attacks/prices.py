"""The three attacks, each with its formula and what it assumes. docs/attacks.md has the sources.

Every cost is an upper bound on one method, without its constant factor.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from math import log2
from operator import attrgetter
from typing import Literal, cast

from gbaudit._counts import quantity
from gbaudit.algebra.hilbert.prediction import monomial_bits
from gbaudit.algebra.weights import Weights
from gbaudit.audit.attacks.counts import BasisCounts, EquationCounts
from gbaudit.audit.definitions.result import named

AttackName = Literal["guess", "resultant", "groebner"]

_ROOTS = "D*log2(D)*log2(q)"
_spelled = partial(quantity, limit=10**9)


@dataclass(frozen=True, kw_only=True)
class Attack:
    """`cost_bits` is log2 of the `formula`, whose letters `assumes` gives too."""

    formula: str
    assumes: str
    cost_bits: float


@dataclass(frozen=True, kw_only=True)
class Attacks:
    """None where an attack does not apply, or needs a basis that was not reached."""

    guess: Attack | None = None
    resultant: Attack | None = None
    groebner: Attack | None = None

    @property
    def cheapest(self) -> tuple[AttackName, float] | None:
        costs = [(cast(AttackName, name), a.cost_bits) for name, a in named(self) if a]
        return min(costs, key=lambda pair: pair[1], default=None)

    def or_cheaper(self, others: "Attacks") -> "Attacks":
        """Of each kind, the cheaper one."""
        kinds = {name: filter(None, (own, getattr(others, name))) for name, own in named(self)}
        cost = attrgetter("cost_bits")
        return Attacks(**{name: min(both, key=cost, default=None) for name, both in kinds.items()})


@dataclass(frozen=True)
class _Term:
    """One summand of a cost."""

    bits: float
    formula: str
    assumes: tuple[str, ...] = ()


def price_attacks(
    equations: EquationCounts, basis: BasisCounts | None, omega: float, weights: Weights = None
) -> Attacks:
    q = equations.q
    return Attacks(
        guess=_guess(equations, q, omega) if q else None,
        resultant=_resultant(equations, basis, q),
        groebner=_groebner(equations, basis, q, omega, weights) if basis else None,
    )


def _guess(equations: EquationCounts, q: int, omega: float) -> Attack:
    """Through the steps, through the linear equations, or of every variable: the cheapest."""
    e = equations
    steps = e.n - e.free
    one_pass = _sum_of(_bits(e.terms), _bits(e.root_weight * q.bit_length()))
    ways = [_tries(q, e.n, e.constraints + steps, 1, _bits(e.terms))]
    if steps:
        ways.append(_tries(q, e.free, e.constraints, e.branches, one_pass))
    if e.linear:
        k, c = (max(count - e.linear, 0) for count in (e.n, e.constraints + steps))
        tries = _tries(q, k, c, 1, _bits(e.terms + e.linear * k))
        ways.append(_after_eliminating(e, "k", omega, tries))
    return _attack(_cheapest(*ways))


def _tries(q: int, k: int, c: int, branches: int, pass_bits: float) -> _Term:
    assumes = [f"k = {k} of the variables are free, and c = {c} of the equations constraints"]
    assumes += [f"B = 2^{log2(branches):.1f} roots of steps in one variable"] * (branches > 1)
    assumes.append(f"a pass through the equations takes P = 2^{pass_bits:.1f} operations")
    assumes.append("each step has one root, and each constraint is met once in q tries, on average")
    formula = f"q^min(k, c){'*B' * (branches > 1)}*P"
    return _Term(min(k, c) * log2(q) + log2(branches) + pass_bits, formula, tuple(assumes))


def _resultant(
    equations: EquationCounts, basis: BasisCounts | None, q: int | None
) -> Attack | None:
    norm, is_square = equations.norm, equations.free == equations.constraints
    if norm is None:
        return None
    if basis and is_square and not basis.dimension:
        degree, assumes = basis.solutions, [f"D = {_spelled(basis.solutions)} solutions"]
    else:
        degree = norm.degree
        assumes = [f"D = {_spelled(degree)} bounds the degree of the resultant"]
        assumes.append("if that is 0, a free variable may take any value")
    assumes.append("polynomials are multiplied in nearly linear time")
    if equations.free == 2:
        delta = norm.constraint_degree
        assumes.insert(1, f"δ = {_spelled(delta)} bounds the constraints' degrees")
        term = _Term(_bits(degree) + _product_bits(delta), "D*δ*log2(δ)", tuple(assumes))
    else:
        assumes.insert(1, "α is the degree of each step")
        bits = _product_bits(degree) + norm.overhead_bits
        term = _Term(bits, "D*log2(D)*prod(2 - 1/α)", tuple(assumes))
    return _attack(term, *_roots(degree, q))


def _groebner(
    equations: EquationCounts, basis: BasisCounts, q: int | None, omega: float, weights: Weights
) -> Attack | None:
    ways = _ways_to_a_basis(equations, basis, omega, weights)
    if not ways:
        return None
    if basis.solutions == 0:
        return _attack(_cheapest(*ways))
    n = max(1, _variables_left(equations, basis))
    count = f"D = {_spelled(basis.solutions)} solutions"
    if basis.dimension:
        count += f" remain once {basis.dimension} of the variables are fixed"
    bits = log2(n) + omega * log2(basis.solutions)
    changes = [_Term(bits, "n*D^ω", (count, f"n = {n}", f"ω = {omega:g}"))]
    if t := basis.dense_columns:
        bits = (omega - 1) * log2(t) + _product_bits(basis.solutions)
        dense = f"the multiplication matrix comes free and has t = {_spelled(t)} dense columns"
        changes.append(_Term(bits, "t^(ω - 1)*D*log2(D)", (count, dense, f"ω = {omega:g}")))
    return _attack(_cheapest(*ways), _cheapest(*changes), *_roots(basis.solutions, q))


def _ways_to_a_basis(
    equations: EquationCounts, basis: BasisCounts, omega: float, weights: Weights
) -> list[_Term]:
    if basis.is_basis:
        return [_Term(0, "", ("weights make the system a basis as it stands",))]
    ways = []
    if (work := basis.multiplications) is not None:
        ways.append(
            _Term(_bits(work), "W", (f"a basis takes W = 2^{_bits(work):.1f} multiplications",))
        )
    ways += _formulas(equations, equations.n, basis, omega, weights)
    # Under weights, to substitute a linear equation may raise degrees.
    if not weights and (left := _variables_left(equations, basis)) < equations.n:
        ways += [
            _after_eliminating(equations, "n", omega, way)
            for way in _formulas(equations, left, basis, omega, None)
        ]
    return ways


def _after_eliminating(equations: EquationCounts, letter: str, omega: float, way: _Term) -> _Term:
    """Of the linear equations. `letter` is what that way calls the variables that are left."""
    assumes = f"m = {equations.m} equations leave {letter} of {equations.n} variables"
    bits = _sum_of(omega * log2(equations.m), way.bits)
    return _Term(bits, f"m^ω + {way.formula}", (assumes, *way.assumes, f"ω = {omega:g}"))


def _variables_left(equations: EquationCounts, basis: BasisCounts) -> int:
    """With the linear equations eliminated, and one variable fixed for each dimension."""
    return max(0, equations.n - equations.linear - basis.dimension)


def _formulas(
    equations: EquationCounts, n: int, basis: BasisCounts, omega: float, weights: Weights
) -> Iterator[_Term]:
    """For a basis in n variables. The paper's formula is m times the first."""
    size = "monomials(d)" if weights else "C(n + d, d)"
    if (d := basis.sd_mut) is not None:
        assumes = (f"n = {n}", f"d = sd_mut = {_spelled(d)}", f"ω = {omega:g}")
        yield _Term(omega * monomial_bits(n, d, weights), f"{size}^ω", assumes)
    if (d := basis.sd_mac) is not None:
        is_substituted = n < equations.n
        terms = (
            monomial_bits(n, equations.degree) if is_substituted else _bits(equations.most_terms)
        )
        bits = log2(3) + terms + 2 * monomial_bits(n, d, weights)
        yield _Term(bits, f"3*terms*{size}^2", (f"n = {n}", f"d = sd_mac = {_spelled(d)}"))


def _roots(degree: int, q: int | None) -> list[_Term]:
    if q is None:
        return [_Term(0, "", ("over Q, the roots and the length of the numbers are left out",))]
    return [_Term(_product_bits(degree) + log2(log2(q)), _ROOTS)]


def _attack(*terms: _Term) -> Attack:
    """A term without a formula costs nothing."""
    costly = [term for term in terms if term.formula]
    return Attack(
        formula=" + ".join(term.formula for term in costly),
        assumes="; ".join(dict.fromkeys(part for term in terms for part in term.assumes)),
        cost_bits=round(_sum_of(*(term.bits for term in costly)), 2),
    )


def _cheapest(*terms: _Term) -> _Term:
    return min(terms, key=lambda term: term.bits)


def _sum_of(*bits: float) -> float:
    most = max(bits)
    return most + log2(sum(2 ** (b - most) for b in bits))


def _bits(count: int) -> float:
    return log2(max(count, 1))


def _product_bits(degree: int) -> float:
    """Of d*log2(d): one product of polynomials of that degree."""
    return _bits(degree) + log2(max(_bits(degree), 1))
