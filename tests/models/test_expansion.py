"""Products and powers against their definition."""

import random
from functools import reduce

import pytest

from gbaudit._api.arguments import as_field
from gbaudit.models import expansion
from gbaudit.models.expansion import Expander


def term_by_term(field, f, g):
    total = {}
    for u, a in f.items():
        for v, b in g.items():
            total[u + v] = field.add(total.get(u + v, 0), field.multiply(a, b))
    return {m: c for m, c in total.items() if c}


def drawn(field, terms, variables, degree, seed):
    draw = random.Random(seed).randrange
    monomials = (sum(draw(degree + 1) << 32 * i for i in range(variables)) for _ in range(terms))
    return {m: draw(1, field.order or 50) for m in monomials}


@pytest.mark.parametrize("name", [2, 3, 8, 9, 101, "bn254", "QQ"])
def test_powers(name):
    field = as_field(name)
    for exponent in range(1, 8):
        for terms in range(5):
            f = drawn(field, terms, 3, 1, seed=exponent)
            expected = reduce(lambda g, h: term_by_term(field, g, h), [f] * exponent)
            assert Expander(field).power(f, exponent) == expected
            if f:
                assert len(expected) <= expansion.power_size(len(f), exponent, field.characteristic)


@pytest.mark.parametrize("name", [7, 16, "bn254"])
@pytest.mark.parametrize(("variables", "degree"), [(1, 400), (2, 15), (3, 6)])
def test_dense_products(name, variables, degree):
    field = as_field(name)
    f, g = (drawn(field, 200, variables, degree, seed) for seed in (1, 2))
    assert expansion.product_cost(f, g) < len(f) * len(g)
    assert Expander(field).product(f, g) == term_by_term(field, f, g)
