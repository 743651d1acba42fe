"""The search for weights, against trying every choice of powers with elimination."""

import random
from itertools import permutations
from math import prod
from operator import mul, sub

import pytest

import gbaudit
from gbaudit.algebra.coefficients.fields import PrimeField
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.structure import pure_powers
from gbaudit.algebra.structure.pure_powers import free_basis
from gbaudit.algebra.system import System
from tests.oracles.random_systems import seeds


def power(n, v, e):
    return tuple(e * (u == v) for u in range(n))


def system_of(supports):
    polynomials = tuple(Polynomial.from_terms(dict.fromkeys(support, 1)) for support in supports)
    return System(PrimeField(101), tuple(f"x{i}" for i in range(len(supports))), polynomials)


def sparse_system(seed):
    rng = random.Random(seed)
    n = rng.randint(2, 4)
    return system_of(
        [
            [power(n, v, rng.randint(1, 6)) for v in rng.sample(range(n), rng.randint(1, n))]
            + [tuple(rng.choices([0, 0, 1, 1, 2], k=n)) for _ in range(rng.randrange(3))]
            for _ in range(n)
        ]
    )


def is_solvable(rows):
    """Whether some w has row * w > 0 for every row, by Fourier and Motzkin's elimination."""
    while rows and len(min(rows)) > 1:
        above, below = ([row for row in rows if row[0] * sign > 0] for sign in (1, -1))
        rows = {row[1:] for row in rows if not row[0]} | {
            tuple(a[0] * y - b[0] * x for x, y in zip(a[1:], b[1:], strict=True))
            for a in above
            for b in below
        }
    return all(x > 0 for (x,) in rows) or all(x < 0 for (x,) in rows)


def has_weights(system):
    n = len(system.variables)
    for order in permutations(range(n)):
        rows = {power(n, v, 1) for v in range(n)}
        for v, f in zip(order, system.polynomials, strict=True):
            top = power(n, v, max(m[v] for m in f.monomials))
            if top not in f.monomials or not any(top):
                break
            rows |= {tuple(map(sub, top, m)) for m in f.monomials if m != top}
        else:
            if is_solvable(rows):
                return True
    return False


def assert_is_basis(system, free):
    assert sorted(m.index(max(m)) for m in free.leads) == list(range(len(free.weights)))
    for f, lead in zip(system.polynomials, free.leads, strict=True):
        degrees = {m: sum(map(mul, m, free.weights)) for m in f.monomials}
        assert [m for m in degrees if degrees[m] == max(degrees.values())] == [lead]


def test_it_finds_weights_exactly_when_there_are_some(monkeypatch):
    found = 0
    for seed in seeds(400):
        system = sparse_system(seed)
        free = free_basis(system)
        assert bool(free) == has_weights(system), seed
        with monkeypatch.context() as patch:
            patch.setattr(pure_powers, "_ROUNDS_OF_SWEEPS", (0, 0))
            by_equations = free_basis(system)
        assert bool(by_equations) == bool(free), seed
        if free:
            found += 1
            assert_is_basis(system, free)
            assert_is_basis(system, by_equations)
            assert free.solutions == gbaudit.trace(system, f4=True).solutions, seed
    assert 50 < found < 350 * len(seeds(1))


def test_planted_weights_are_found_among_many_pure_powers():
    for seed in seeds(40):
        rng, n = random.Random(seed), 9
        weights, supports = [rng.randint(20, 60) for _ in range(n)], []
        for v in rng.sample(range(n), n):
            e = rng.randint(4, 40)
            rivals = (power(n, u, (e * weights[v] - 1) // weights[u]) for u in range(n))
            supports.append([power(n, v, e), *rivals])
        system = system_of(supports)
        assert_is_basis(system, free_basis(system))


@pytest.mark.parametrize(("last", "is_free"), [(999_998, True), (999_999, False), (10**6, False)])
def test_a_cycle_is_decided_exactly(last, is_free):
    # The ratios multiply to (10^6/999,999) * (999,999/last) * (999,999/10^6).
    exponents = [(10**6, 999_999), (999_999, last), (999_999, 10**6)]
    supports = [[power(3, v, a), power(3, (v + 1) % 3, b)] for v, (a, b) in enumerate(exponents)]
    free = free_basis(system_of(supports))
    forward = bool(free) and free.leads[0] == power(3, 0, 10**6)
    assert (forward, bool(free)) == (is_free, last != 999_999)


def chain(n, exponent):
    lines = [f"x{i}^2 + x{i - 1}^{2 * exponent} + x{i}*x{i - 1} + 1" for i in range(1, n)]
    return gbaudit.loads(", ".join(["x0^3 + x0 + 1", *lines]), field=101)


def test_huge_weights_need_no_run():
    result = gbaudit.bounds(chain(100, 11), only="basis_by_weights")
    assert (result.properties.basis_by_weights, result.stopped) == (True, None)
    assert max(result.basis_weights) > 10**100
    assert result.invariants.solutions == 3 * 2**99
    assert (
        result.best_cost_bits
        <= result.attacks.groebner.cost_bits
        < result.costs.change_of_order.cost_bits
    )
    assert str(result).splitlines()[1].startswith("The Gröbner step is free")
    assert gbaudit.bounds(chain(100, 11), only="solutions").invariants == result.invariants
    with pytest.raises(gbaudit.InputError, match="--only basis_by_weights"):
        chain(100, 11).with_weights("auto")


def test_auto_takes_the_weights_or_says_that_there_are_none():
    system = chain(4, 3).with_weights("auto")
    assert system.weights == (1, 4, 13, 40)
    result = gbaudit.bounds(system)
    assert (result.basis_size, result.invariants.d_inj) == (4, float("inf"))
    assert result.invariants.solutions == prod([3, 2, 2, 2])
    for text in ("x^2 + y^2, x*y + 1", "x^2 + y"):
        plain = gbaudit.loads(text, field=7).with_weights("auto")
        assert plain.weights is None
        assert "no weights make" in plain.notes[-1]
        assert gbaudit.bounds(plain).properties.basis_by_weights is False
