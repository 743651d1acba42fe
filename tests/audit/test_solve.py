"""`solve` against trying every point, and shape position against its definition."""

import random
from dataclasses import replace
from functools import reduce
from itertools import product
from math import inf, prod
from operator import mul

import pytest

import gbaudit
from gbaudit.audit import solve as audit
from gbaudit.engine.budget import reporting_to
from gbaudit.engine.solving import quotient
from gbaudit.engine.solving.points import BasisSolver
from gbaudit.models.instance import Instance
from tests.audit.test_limits import Fuse
from tests.models.test_models import SMALL, small
from tests.oracles import textbook
from tests.oracles.random_systems import EDGE_FIELDS, random_system, seeds


def value(f, point, field):
    terms = (reduce(field.multiply, map(field.power, point, m), c) for m, c in f.terms())
    return reduce(field.add, terms)


def every_point(system):
    field = system.field
    return tuple(
        tuple(map(field.text, point))
        for point in product(range(field.order), repeat=len(system.variables))
        if not any(value(f, point, field) for f in system.polynomials)
    )


def least_degree(system):
    """Of the first power of the last variable whose normal form depends on those before it."""
    field, one = system.field, (0,) * len(system.variables)
    run = textbook.Run(replace(system, polynomials=gbaudit.basis(system).basis.polynomials))
    echelon, power = {}, {one: 1}
    while True:
        rest = power = run.reduce(power, 0, False)[0]
        while rest and (m := textbook.lead(rest)) in echelon:
            rest = textbook.subtract(field, rest, rest[m], one, echelon[m])
        if not rest:
            return len(echelon)
        echelon[textbook.lead(rest)] = textbook.monic(field, rest)
        power = {(*m[:-1], m[-1] + 1): c for m, c in power.items()}


@pytest.mark.parametrize("field", ["2", "3", "5", "4", "8", "9"])
def test_small_systems(field):
    shapes = set()
    for seed in seeds(50):
        system = random_system(f"solve {field} {seed}", field)
        if seed % 4 == 0:
            system = system.with_field_equations()
        result = gbaudit.solve(system)
        assert result.solutions == gbaudit.bounds(system).invariants.solutions
        assert not result.failed_checks
        if result.solutions == inf:
            assert result.points is result.shape_position is None
        else:
            assert result.points == every_point(system), system
            assert result.shape_position == (least_degree(system) == result.solutions), system
        shapes.add(result.shape_position)
    assert shapes == {None, False, True}


def skewed_grid(field, sizes, seed, *, separate=True):
    """A grid with repeated lines, in random triangular coordinates; and its points.

    Unless `separate`, the last coordinate ignores the first axis, so points share it.
    """
    instance, rng = Instance(gbaudit.loads("x", field=field).field, seed), random.Random(seed)
    x = [instance.unknown(f"x{i}", instance.constant(0)) for i in range(len(sizes))]
    slopes = instance.randoms(len(sizes) - 1)
    slopes[0] *= int(separate)
    forms = [*x[:-1], x[-1] - instance.sum(a * b for a, b in zip(slopes, x, strict=False))]
    lines = [[instance.constant(0), *instance.randoms(size - 1)] for size in sizes]
    if not separate:
        lines[-1][-1] = rng.choice(lines[-1][:-1])
    for form, values in zip(forms, lines, strict=True):
        instance.equate(prod(form - a for a in values), 0)
    points = {
        (*(a.value for a in p[:-1]), sum(map(type(p[0]).__mul__, slopes, p), p[-1]).value)
        for p in product(*lines)
    }
    text = instance.field.text
    return instance.system("grid", False), tuple(tuple(map(text, p)) for p in sorted(points))


@pytest.mark.parametrize("field", [field for field in EDGE_FIELDS if field != "QQ"])
@pytest.mark.parametrize("separate", [True, False])
def test_every_kind_of_field(field, separate):
    system, points = skewed_grid(field, [2, 2, 3], 1, separate=separate)
    result = gbaudit.solve(system)
    assert (result.solutions, result.points, result.rejected) == (12, points, 0)
    assert result.shape_position == (least_degree(system) == 12)


@pytest.mark.parametrize(
    ("field", "sizes"),
    [
        *((field, [8, 8, 8]) for field in ("3", "4", "2^31-1")),
        *((field, [20, 5, 5]) for field in ("251", "goldilocks")),
    ],
)
def test_large_quotients_with_many_points(field, sizes):
    """Twenty points above a root are more than the forms can tell apart."""
    separate = sizes[0] == 8
    system, points = skewed_grid(field, sizes, 2, separate=separate)
    result = gbaudit.solve(system, threads=2)
    assert (result.points, result.rejected) == (points, 0)
    assert result.shape_position == (len({p[-1] for p in points}) == prod(sizes))


def free_basis(field, exponents, seed, density=1.0):
    """Random weights make those powers its leads. The last variable's is the highest."""
    rng, names = random.Random(seed), [f"x{i}" for i in range(len(exponents))]
    scalars = gbaudit.loads("x", field=field).field
    weights, lines = [rng.randint(1, 4) for _ in names], []
    for x, e, w in zip(names, exponents, weights, strict=True):
        terms = [
            f"({scalars.text(rng.randrange(scalars.order))})*"
            + "*".join(map("{}^{}".format, names, m))
            for m in product(*map(range, exponents))
            if sum(map(mul, m, weights)) < e * w and rng.random() < density
        ]
        lines.append(" + ".join([f"{x}^{e}", *terms]))
    return gbaudit.loads(lines, field=field, variables=names, weights=weights)


@pytest.mark.parametrize("field", ["2", "3", "4", "101", "goldilocks"])
def test_the_determinant_agrees_with_the_krylov_sequence(field, monkeypatch):
    def solved(system, least):
        for name in ("_NARROW", "_WIDE", "_INTERPRETED"):
            monkeypatch.setattr(quotient, name, least)
        return gbaudit.solve(system, eliminant=True)

    shapes = set()
    for seed in seeds(4):
        for system in (
            free_basis(field, [2, 3, 5], seed, 0.15 if seed % 2 else 1),
            gbaudit.generate("random", 4, "2x3,3x1", field=field, planted=True, seed=seed),
            skewed_grid(field, [2, 2, 3], seed, separate=seed % 2)[0],
        ):
            result = solved(system, 0)
            assert result == solved(system, inf), system
            shapes.add(result.shape_position)
    assert shapes >= {False, True}


def test_few_dense_columns_take_less_than_quadratic_work():
    result = gbaudit.solve(free_basis("101", [2, 2, 2000], 0), timings=True)
    assert result.multiplication_map == audit.MapShape(8000, 4)
    assert 2 ** result.phases[1].work_bits < 8000**2


@pytest.mark.parametrize(("rounds", "is_advised"), [(2, False), (7, True)])
def test_resultants_are_advised_before_the_work_starts(rounds, is_advised):
    seen, system = [], gbaudit.generate("anemoi", rounds=rounds, field=65537)
    with reporting_to(seen.append):
        gbaudit.solve(system, limits=gbaudit.Limits(max_degree=2))
    assert any("--method resultant" in str(progress.news) for progress in seen) == is_advised


def test_a_small_norm_is_no_reason_for_advice_however_large_the_others():
    tower = ", ".join(f"z{i + 1}^3 - z{i} - k" for i in range(8))
    text = f"z0^3 - k - 1, {tower}, z8*k - 2"
    assert audit._resultants_are_far_cheaper(gbaudit.loads(text, field=65537))
    assert not audit._resultants_are_far_cheaper(gbaudit.loads(f"{text}, z0*k - 5", field=65537))


def test_the_refusal_of_a_large_quotient_names_resultants():
    with pytest.raises(gbaudit.InputError, match=r"monomials.*--method resultant"):
        gbaudit.solve(gbaudit.generate("mimc", rounds=16, field=101))


def test_one_polynomial_of_high_degree():
    result = gbaudit.solve(gbaudit.loads("x^531441 - x^2", field=101))
    assert result.solutions == 3**12
    assert result.points == tuple(
        (str(a),) for a in range(101) if pow(a, 3**12, 101) == a * a % 101
    )


@pytest.mark.parametrize("name", SMALL)
def test_the_secret_of_each_model_comes_back(name):
    system = small(name, planted=True)
    assert tuple(a for _, a in system.secret) in gbaudit.solve(system).points


def test_the_map_of_anemoi():
    """Of the 625 standard monomials, count those that the last variable takes outside."""
    system = gbaudit.generate("anemoi", rounds=4, field=65537, planted=True)
    leads = [g.leading_monomial for g in gbaudit.basis(system).basis.polynomials]
    standard, n = {(0,) * 8}, 8
    for _ in range(9):
        steps = {(*m[:i], m[i] + 1, *m[i + 1 :]) for m in standard for i in range(n)} - standard
        standard |= {m for m in steps if not any(textbook.divides(a, m) for a in leads)}
    dense = sum((*m[:-1], m[-1] + 1) not in standard for m in standard)
    result = gbaudit.solve(system)
    assert result.multiplication_map == audit.MapShape(len(standard), dense)
    assert (result.solutions, result.shape_position) == (625, True)
    assert tuple(a for _, a in system.secret) in result.points


def test_a_stopped_run_lists_no_points():
    system, points = skewed_grid("101", [2, 3, 3], 0, separate=False)
    partial = [audit.audit_solve(system, Fuse(checks)) for checks in range(0, 400, 7)]
    assert {(r.stopped, r.solutions, r.points) for r in partial} == {
        ("timeout", None, None),
        ("timeout", 18, None),
        (None, 18, points),
    }


def test_a_wrong_point_is_caught(monkeypatch):
    monkeypatch.setattr(BasisSolver, "points", lambda self: iter([(1,), (2,)]))
    result = gbaudit.solve(gbaudit.loads("x^2 - 1", field=7))
    assert result.points == (("1",),)
    assert result.failed_checks


def test_what_cannot_be_solved_says_why():
    with pytest.raises(gbaudit.InputError, match="needs a finite field"):
        gbaudit.solve(gbaudit.loads("x^2 - 1", field="QQ"))
    with pytest.raises(gbaudit.InputError, match="1,000,000,000 monomials"):
        gbaudit.solve(gbaudit.loads("x^1000 + y, y^1000 + z, z^1000 + x", field=7))
    report = str(gbaudit.solve(gbaudit.loads("x*y - 1", field=7)))
    assert all(words in report for words in ("infinitely many", "--set", "--field-equations"))
