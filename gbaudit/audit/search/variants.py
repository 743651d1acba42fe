"""The same problem with its variables in another order, under weights, or with fewer of them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property
from math import gcd, lcm

from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.structure.factored import Factored
from gbaudit.algebra.structure.linear import linear_equations
from gbaudit.algebra.structure.triangular import Triangular
from gbaudit.algebra.structure.triangular_search import find_triangular
from gbaudit.algebra.system import DEGREE_LIMIT, System
from gbaudit.algebra.variants import VariantName
from gbaudit.algebra.weights import Weights
from gbaudit.errors import InputError
from gbaudit.models.expansion import Expander, Terms, polynomials, power_size, variable

# To eliminate may take so many products of terms: a second or two.
_MOST_PRODUCTS = 2_000_000


class Variants:
    """Those of one system. Where one does not apply, it is the system itself. `poll` may raise."""

    def __init__(self, system: System, poll: Callable[[], None] = lambda: None) -> None:
        self._system, self._poll = system, poll

    def __getitem__(self, name: VariantName) -> System:
        """Raises InputError for one that would be too large."""
        system, given = self._system, range(len(self._system.variables))
        if name == "given":
            return system
        if name == "reversed":
            return _reordered(system, given[::-1], system.weights)
        if name == "linear":
            return _without_linear(self._factored)
        free, steps = sorted(self._structure.free), self._structure.steps
        fixed = [step.variable for step in steps]
        if name == "free-first":
            return _reordered(system, free + fixed, system.weights)
        if name == "free-last":
            return _reordered(system, fixed + free, system.weights)
        if not steps:
            return system
        # Of two monomials of one degree, the order prefers the one without the lesser variables.
        weights = _step_weights(self._factored, self._structure)
        return _reordered(system, fixed[::-1] + free, weights)

    @cached_property
    def _factored(self) -> Factored:
        return Factored(self._system, self._poll)

    @cached_property
    def _structure(self) -> Triangular:
        return find_triangular(self._factored)


def _step_weights(factored: Factored, structure: Triangular) -> tuple[int, ...]:
    """The least under which no term of a step outweighs its power, if the free ones are equal."""
    weights = dict.fromkeys(structure.free, Fraction(1))
    for step in structure.steps:
        factored.poll()
        least = Fraction(0)
        for factors in factored.monomials[step.equation]:
            if below := step.degree - dict(factors).get(step.variable, 0):
                others = sum((weights[v] * e for v, e in factors if v != step.variable), Fraction())
                least = max(least, others / below)
        weights[step.variable] = least or Fraction(1)
    scale = lcm(*(weight.denominator for weight in weights.values()))
    whole = [int(weights[v] * scale) for v in sorted(weights)]
    if max(whole) > DEGREE_LIMIT * (common := gcd(*whole)):
        cause = f"the weights of its steps are above the limit of {DEGREE_LIMIT:,}"
        raise InputError(cause, factored.system.source)
    return tuple(weight // common for weight in whole)


def _reordered(system: System, order: Sequence[int], weights: Weights) -> System:
    """`order` and `weights` go by the variables' places in `system`."""
    if [*order] == sorted(order) and weights == system.weights:
        return system
    moved = cache(lambda monomial: tuple(map(monomial.__getitem__, order)))
    found = (Polynomial.from_terms({moved(m): c for m, c in f.terms()}) for f in system.polynomials)
    return _in_variables(system, order, weights, tuple(found))


def _in_variables(
    system: System, kept: Sequence[int], weights: Weights, equations: tuple[Polynomial, ...]
) -> System:
    names, secret = tuple(system.variables[v] for v in kept), dict(system.secret)
    return replace(
        system,
        variables=names,
        polynomials=equations,
        weights=weights and tuple(weights[v] for v in kept),
        secret=tuple((name, secret[name]) for name in names if name in secret),
    )


def _without_linear(factored: Factored) -> System:
    """Each linear equation removes its greatest variable, until no new one appears."""
    given = system = factored.system
    while linear := linear_equations(factored):
        # With no variable or no equation left, there would be nothing to audit.
        if len(linear) >= len(system.variables) or not linear[-1].degree:
            break
        kept, equations = _substituted(factored, linear)
        if not equations:
            break
        system = _in_variables(system, kept, system.weights, equations)
        factored = Factored(system, factored.poll)
    if gone := [name for name in given.variables if name not in system.variables]:
        note = f"linear equations eliminate {', '.join(gone)}"
        return replace(system, notes=(*system.notes, note))
    return given


def _substituted(
    factored: Factored, linear: Sequence[Polynomial]
) -> tuple[list[int], tuple[Polynomial, ...]]:
    """The variables that lead none of these equations, and the system's nonzero equations in them.

    The leads decrease along `linear`.
    """
    system, field = factored.system, factored.system.field
    expander, leads = Expander(field), {f.leading_monomial.index(1) for f in linear}
    kept = [v for v in range(len(system.variables)) if v not in leads]
    images = {v: variable(place) for place, v in enumerate(kept)}
    for f in (f.monic(field) for f in reversed(linear)):
        images[f.leading_monomial.index(1)] = expander.sum(
            expander.scaled(images[m.index(1)] if any(m) else {0: 1}, field.negate(c))
            for m, c in [*f.terms()][1:]
        )
    spent = 0

    @cache
    def image(factors: tuple[tuple[int, int], ...]) -> Terms:
        if not factors:
            return {0: 1}
        factored.poll()
        rest, (v, e) = image(factors[:-1]), factors[-1]
        spend(len(rest) * power_size(len(images[v]) or 1, e, field.characteristic))
        return expander.product(rest, expander.power(images[v], e))

    def spend(products: int) -> None:
        nonlocal spent
        spent += products
        if spent > _MOST_PRODUCTS:
            cause = f"eliminating is over the limit of {_MOST_PRODUCTS:,} products of terms"
            raise InputError(cause, system.source)

    equations = []
    for f, monomials in zip(system.polynomials, factored.monomials, strict=True):
        spend(sum(len(image(factors)) for factors in monomials))
        equations.append(expander.sum(map(expander.scaled, map(image, monomials), f.coefficients)))
    return kept, polynomials(equations, range(len(kept)))
