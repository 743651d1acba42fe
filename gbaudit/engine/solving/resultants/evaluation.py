"""The equations of a triangular system as elements of its tower."""

from collections import defaultdict
from collections.abc import Mapping
from math import comb, inf

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.structure.factored import Factored, Factors
from gbaudit.algebra.structure.triangular import Step
from gbaudit.engine.solving.resultants.tower import Tower, Value
from gbaudit.engine.univariate.ring import Poly, power

Terms = Mapping[Factors, Element]


def terms_of(factored: Factored, equation: int) -> Terms:
    coefficients = factored.system.polynomials[equation].coefficients
    return dict(zip(factored.monomials[equation], coefficients, strict=True))


class Evaluation:
    """Each free variable is the power of t that `exponents` gives. Steps then fix the others."""

    def __init__(self, tower: Tower, exponents: Mapping[int, int]) -> None:
        self._tower, self._exponents, self._field = tower, exponents, tower.ring.field
        # For each fixed variable, in the order of the steps: the powers of it that are known.
        self._powers: dict[int, dict[int, Value]] = {}

    def take(self, step: Step, terms: Terms) -> None:
        tower, field, z, degree = self._tower, self._field, step.variable, step.degree
        scale = field.negate(field.inverse(terms[((z, degree),)]))
        terms = {m: field.multiply(scale, c) for m, c in terms.items()}
        # Shifting z by the mean of its roots clears the next coefficient, and in a cipher
        # often all but the last: z was then an S-box's input, plus something.
        mean: Value = []
        if count := field.from_int(degree):
            second = {
                tuple([factor for factor in m if factor[0] != z]): c
                for m, c in terms.items()
                if (z, degree - 1) in m or (degree == 1 and (z, 1) not in m)
            }
            mean = tower.combination([(field.inverse(count), self.value(second))])
        if degree > 1:
            # With the shifted variable's power taken as 0, the rest of the equation is its tail.
            shifted = tower.adjoin(degree, [])
            mean = tower.combination([(1, shifted), (1, mean)])
            self._powers[z] = {1: mean}
            tower.adjoin(degree, tower.descend(self.value(terms))[0])
        self._powers[z] = {1: mean}

    def value(self, terms: Terms) -> Value:
        """An S-box on a linear form comes expanded, and is far cheaper to evaluate as it was."""
        parts = []
        while found := _linear_power(terms, self._field):
            c, linear, exponent, terms = found
            parts.append((c, power(self._tower.multiply, {1: self.value(linear)}, exponent)))
        coefficients: dict[Factors, dict[int, Element]] = defaultdict(dict)
        exponents, field = self._exponents, self._field
        for m, c in terms.items():
            row = coefficients[tuple(factor for factor in m if factor[0] not in exponents)]
            e = sum(exponents.get(v, 0) * e for v, e in m)
            row[e] = field.add(row[e], c) if e in row else c
        dense = {m: self._tower.ring.from_terms(row) for m, row in coefficients.items()}
        return self._tower.combination([(1, self._by_horner(dense)), *parts])

    def _by_horner(self, terms: Mapping[Factors, Poly]) -> Value:
        """The latest variables are the largest, so they go outermost and are multiplied least."""
        tower, order = self._tower, {v: i for i, v in enumerate(self._powers)}
        cofactors: dict[tuple[int, int], dict[Factors, Poly]] = defaultdict(dict)
        for m, c in terms.items():
            if m:
                last = max(m, key=lambda factor: order[factor[0]])
                cofactors[last][tuple(factor for factor in m if factor != last)] = c
        multiples: list[tuple[Element, Value]] = [(1, [terms[()]])] if () in terms else []
        pairs = []
        for (v, e), cofactor in cofactors.items():
            factor = power(tower.multiply, self._powers[v], e)
            if [*cofactor] == [()] and cofactor[()].degree() == 0:
                multiples.append((tower.ring.lead(cofactor[()]), factor))
            else:
                pairs.append((factor, self._by_horner(cofactor)))
        return tower.combination([*multiples, (1, tower.dot(pairs))])


def _linear_power(terms: Terms, field: Field) -> tuple[Element, Terms, int, Terms] | None:
    """(c, L, d, rest) for terms = c * L^d + rest with L linear, if that leaves far fewer terms.

    If x^d is there, the coefficients of x^(d - 1) * y give the only L that can serve.
    """
    x, d = max((m[0] for m in terms if len(m) == 1), key=lambda power: power[1], default=(0, 0))
    if d < 2 or not field.from_int(d):
        return None
    c = terms[((x, d),)]
    scale = field.inverse(field.multiply(field.from_int(d), c))
    linear: dict[Factors, Element] = {((x, 1),): 1}
    for m, a in terms.items():
        if len(m) < 3 and (x, d - 1) in m:
            y = tuple(factor for factor in m if factor[0] != x)
            if not y or y[0][1] == 1:
                linear[y] = field.multiply(scale, a)
    size = comb(len(linear) + d - 1, d)
    if len(linear.keys() - {()}) < 2 or size > len(terms):
        return None
    rest = dict(terms)
    # The terms of -c * L^d, with the variables so far, and the degree that each has left.
    partial: list[tuple[Factors, Element, int]] = [((), field.negate(c), d)]
    for y in sorted(linear, key=lambda y: y or ((inf, 0),)):
        powers = [field.power(linear[y], e) for e in range(d + 1)]
        for m, a, left in partial[:]:
            for e in range(1, left + 1) if y else [left]:
                b = field.multiply(field.multiply(a, powers[e]), field.from_int(comb(left, e)))
                term = (*m, (y[0][0], e)) if y else m
                if e < left:
                    partial.append((term, b, left - e))
                elif total := field.add(rest.pop(term, 0), b):
                    rest[term] = total
    top = comb(len(linear.keys() - {()}) + d - 1, d)
    return (c, linear, d, rest) if len(rest) <= len(terms) - top else None
