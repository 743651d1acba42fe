"""Triangular structures and hidden linear equations, against their definitions."""

import random
from dataclasses import replace
from itertools import combinations

import flint
import pytest
import sympy

import gbaudit
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.structure.factored import Factored
from gbaudit.algebra.structure.linear import linear_equations
from gbaudit.algebra.structure.triangular import Step, Triangular, norm_degrees
from gbaudit.algebra.structure.triangular_search import find_triangular


def fixes(f, known):
    """The variable and the degree of f as a step, by the definition; or None."""
    unknown = {v for m in f.monomials for v, e in enumerate(m) if e} - known
    if len(unknown) == 1:
        (z,) = unknown
        degree = max(m[z] for m in f.monomials)
        if all(sum(m) == degree for m in f.monomials if m[z] == degree):
            return z, degree
    return None


def assert_triangular(system, found):
    known = set(found.free)
    for step in found.steps:
        assert fixes(system.polynomials[step.equation], known) == (step.variable, step.degree)
        known.add(step.variable)
    assert len(found.free) + len(found.steps) == len(known) == len(system.variables)
    used = [*found.constraints, *(step.equation for step in found.steps)]
    assert sorted(used) == list(range(len(system.polynomials)))


def shuffled(system, seed):
    draw = random.Random(seed)
    order = draw.sample(range(len(system.variables)), len(system.variables))
    polynomials = [
        Polynomial.from_terms({tuple(m[v] for v in order): c for m, c in f.terms()})
        for f in draw.sample(system.polynomials, len(system.polynomials))
    ]
    variables = tuple(system.variables[v] for v in order)
    return replace(system, variables=variables, polynomials=tuple(polynomials))


def sparse_system(seed, n, m, terms=3):
    draw = random.Random(seed)

    def term():
        factors = (f"x{draw.randrange(n)}^{draw.randint(1, 2)}" for _ in range(draw.randint(1, 2)))
        return "*".join([str(draw.randint(1, 9)), *factors])

    lines = (" + ".join(term() for _ in range(terms)) + " + 1" for _ in range(m))
    header = f"field: 101\nvariables: {', '.join(f'x{v}' for v in range(n))}\n"
    return gbaudit.loads(header + "\n".join(lines))


def state_words(width, rounds, inputs):
    """A network of cubes with a variable for each word, before and after each linear layer."""
    state = [f"x{j}" for j in range(inputs)] + ["1"] * (width - inputs)
    lines = []
    for r in range(rounds):
        lines += [f"a{r}_{j} - ({word} + {r + j})^3" for j, word in enumerate(state)]
        state = [f"b{r}_{j}" for j in range(width)]
        total = " + ".join(f"a{r}_{j}" for j in range(width))
        lines += [f"{total} + a{r}_{j} - {word}" for j, word in enumerate(state)]
    return gbaudit.loads("\n".join(lines + state[:inputs]), field=2**31 - 1)


@pytest.mark.parametrize("seed", range(40))
def test_no_structure_has_fewer_free_variables(seed):
    system = sparse_system(seed, 5, 4 + seed % 3)

    def suffices(free):
        known = set(free)
        while new := {step[0] for f in system.polynomials if (step := fixes(f, known))}:
            known |= new
        return len(known) == 5

    found = find_triangular(Factored(system))
    assert_triangular(system, found)
    assert not found.free or not any(map(suffices, combinations(range(5), len(found.free) - 1)))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("make", "free", "degrees"),
    [
        (lambda: gbaudit.generate("anemoi", rounds=12), 1, [3, 1] * 11 + [3]),
        (lambda: gbaudit.generate("anemoi", rounds=4, parameters="model=p"), 1, [2, 3, 3, 2]),
        (lambda: gbaudit.generate("mimc", rounds=60), 1, [1] * 59),
        (lambda: gbaudit.generate("poseidon", rounds=3, parameters="width=3"), 2, [1] * 6),
        (lambda: state_words(3, 20, 1), 1, [1] * 120),
        (lambda: state_words(4, 15, 2), 2, [1] * 120),
        (lambda: state_words(6, 8, 3), 3, [1] * 96),
    ],
)
def test_a_cipher_is_found_in_any_order(make, free, degrees, seed):
    system = shuffled(make(), seed)
    found = find_triangular(Factored(system))
    assert_triangular(system, found)
    assert (len(found.free), [step.degree for step in found.steps]) == (free, degrees)


def test_field_equations_are_neither_steps_nor_constraints():
    found = find_triangular(Factored(gbaudit.loads("x*y + 1, x^2 + x, y^2 + y", field=2)))
    assert (found.free, found.steps, found.constraints) == ((0, 1), (), (0,))


@pytest.mark.parametrize("seed", range(30))
def test_the_degree_of_a_norm_is_bounded(seed):
    system = sparse_system(seed, 3, 3)
    found = find_triangular(Factored(system))
    symbols = sympy.symbols(system.variables)
    polynomials = [sympy.Poly.from_dict(dict(f.terms()), *symbols) for f in system.polynomials]
    for i, bound in zip(found.constraints, norm_degrees(Factored(system), found), strict=True):
        norm = polynomials[i].as_expr()
        for step in reversed(found.steps):
            norm = sympy.resultant(
                polynomials[step.equation].as_expr(), norm, symbols[step.variable]
            )
        assert sympy.Poly(norm, *symbols).total_degree() <= bound


def test_that_bound_is_the_number_of_solutions_of_anemoi():
    system = gbaudit.generate("anemoi", rounds=4, parameters="model=p")
    steps = tuple(Step(equation, 4 - equation, 3) for equation in range(4))
    assert norm_degrees(Factored(system), Triangular((0,), steps, (4,))) == [5**4]


@pytest.mark.parametrize("seed", range(30))
def test_linear_equations_span_the_linear_combinations(seed):
    system = sparse_system(seed, 2, 4 + seed % 6, terms=2)
    found = linear_equations(Factored(system))
    monomials = sorted({m for f in system.polynomials for m in f.monomials})

    def rank(polynomials, columns):
        rows = [[dict(f.terms()).get(m, 0) for m in columns] for f in polynomials]
        return flint.nmod_mat(rows, 101).rank()

    whole = rank(system.polynomials, monomials)
    assert len(found) == whole - rank(system.polynomials, [m for m in monomials if sum(m) > 1])
    assert rank([*system.polynomials, *found], monomials) == whole
    assert len({f.leading_monomial for f in found if f.degree <= 1}) == len(found)
