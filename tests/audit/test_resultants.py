"""`solve --method resultant`, against trying every point and against the basis."""

import random
from itertools import product
from math import inf

import pytest

import gbaudit
from gbaudit.algebra.system import field_equations_in
from gbaudit.report.data.csv_rows import csv_row
from tests.audit.test_solve import every_point
from tests.oracles.random_systems import EDGE_FIELDS, seeds


def by_resultants(system, **options):
    result = gbaudit.solve(system, method="resultant", **options)
    assert not result.failed_checks
    return result


def random_text(rng, field, degrees, total, density):
    """With those degrees in its variables at most, and that total degree."""
    terms = [
        f"({field.text(rng.randrange(field.order))})"
        + "".join(f"*{x}^{e}" for x, e in zip(degrees, exponents, strict=True))
        for exponents in product(*(range(d + 1) for d in degrees.values()))
        if sum(exponents) <= total and rng.random() < density
    ]
    return " + ".join(["0", *terms])


def triangular(name, seed, free, steps, constraints, degree=2):
    rng, field = random.Random(f"{name} {seed}"), gbaudit.loads("x", field=name).field
    known, lines, density = {f"u{i}": degree for i in range(free)}, [], rng.choice([0.3, 0.9])
    for i, alpha in enumerate(steps):
        tail = random_text(rng, field, known | {f"z{i}": alpha - 1}, max(alpha, 2), density)
        lines.append(f"z{i}^{alpha} + {tail}")
        known[f"z{i}"] = degree
    for _ in range(constraints):
        last = "*".join([*known][-2:])
        lines.append(f"{last}^{degree} + {random_text(rng, field, known, degree, density)}")
    headers = [f"field: {field}"]
    headers += [f"modulus: {field.modulus_text}"] if field.order > field.characteristic else []
    system = gbaudit.loads("\n".join(headers + lines), variables=rng.sample([*known], len(known)))
    if field_equations_in(system) or len(system.polynomials) < len(lines):
        return triangular(name, f"{seed}'", free, steps, constraints, degree)
    return system


def agrees_with_the_basis(system):
    result, expected = by_resultants(system), gbaudit.solve(system)
    assert result.solutions in (None, expected.solutions), system
    assert expected.solutions == inf or result.points == expected.points, system
    return result


@pytest.mark.parametrize("field", ["2", "3", "4", "5", "9"])
def test_small_fields(field):
    counted = 0
    for seed in seeds(15):
        rng = random.Random(seed)
        free = seed % 3
        steps = [
            rng.choice([1, 1, 2] if free == 2 else [1, 2, 3, 4])
            for _ in range(rng.randint(1, 3 - free // 2))
        ]
        system = triangular(field, seed, free, steps, free + (seed % 4 == 0))
        if seed % 5 == 0:
            system = system.with_field_equations()
        result = agrees_with_the_basis(system)
        if result.solutions != inf and int(field) ** len(system.variables) < 700:
            assert result.points == every_point(system), system
        counted += result.solutions is not None
    assert counted >= 7


@pytest.mark.parametrize("field", [field for field in EDGE_FIELDS if field != "QQ"])
def test_every_kind_of_field(field):
    assert agrees_with_the_basis(triangular(field, 1, 1, [2, 1, 3], 1)).solutions


@pytest.mark.parametrize("field", ["2", "7", "256", "65537"])
@pytest.mark.parametrize("steps", [[5, 2], [2, 7], [14]])
def test_steps_of_higher_degree(field, steps):
    assert agrees_with_the_basis(triangular(field, 3, 1, steps, 1, max(steps) - 1)).solutions


@pytest.mark.parametrize("field", ["29", "1024", "65537"])
def test_two_dense_constraints(field):
    system = triangular(field, 0, 2, [], 2, 14)
    result = agrees_with_the_basis(system)
    assert by_resultants(system, probable=True, seed=1).points == result.points


def test_flint_serves_where_the_transforms_cannot_run(monkeypatch):
    system = gbaudit.generate("anemoi", rounds=3, field=65537, planted=True)
    expected = by_resultants(system, eliminant=True)
    monkeypatch.setenv("GBAUDIT_KERNELS", "portable")
    assert by_resultants(system, eliminant=True) == expected


@pytest.mark.parametrize(
    ("text", "solutions", "points"),
    [
        ("y^2 - x, x^2", 4, ["00"]),
        ("y^2 - x, x - 2", 2, ["23", "24"]),
        ("y^2 - x, z^3 - 1, y - 3", 3, ["231", "232", "234"]),
        ("y^2 - x^2, x*y - x^2", inf, None),
        ("x*y - 1, x*y - 2", None, []),
        ("x*y*(x*y - 1), x*y*(x*y - 2)", inf, None),
        ("x*y - x, x*y^2 + x", inf, None),
        ("x*y - 1, x^2*y - 2", None, ["24"]),
        # Each constraint vanishes on a whole branch of the step.
        ("y^2 - x^2, x*(y - x), x*(y + x)", None, ["00"]),
    ],
)
def test_degenerate_systems(text, solutions, points):
    system = gbaudit.loads(text, field=7, variables=sorted(set(text) & set("xyz")))
    result = by_resultants(system)
    assert result.solutions == solutions
    assert result.points == (points if points is None else tuple(map(tuple, points)))


@pytest.mark.parametrize("family", ["poseidon", "poseidon2", "griffin", "rescue", "anemoi"])
def test_a_planted_input_of_each_design_comes_back(family):
    system = gbaudit.generate(family, cico=1, rounds=2, field="koalabear", planted=True)
    assert tuple(a for _, a in system.secret) in by_resultants(system).points


def test_both_methods_print_the_first_element_of_the_lex_basis():
    system = gbaudit.loads("z^3 + u*z + 1, u^2*z^2 + z*u + u + 5", field=101, variables="z, u")
    first = system.text(gbaudit.basis(system, order="lex").basis.polynomials[0])
    assert by_resultants(system, eliminant=True).eliminant == first
    assert gbaudit.solve(system, eliminant=True).eliminant == first


def test_an_early_end_saves_values_only_if_asked():
    """Both constraints are nearly polynomials in x*y, so the resultant is far below its bound."""
    text = "(x*y + 1)^30 + x + 1, (x*y + 2)^29 + x + 2"
    system = gbaudit.loads(text, field=2**61 - 1)
    exact, probable = (
        by_resultants(system, timings=True, eliminant=True, probable=p) for p in (False, True)
    )
    assert (probable.eliminant, probable.certainty) == (exact.eliminant, "probable")
    assert exact.points == gbaudit.solve(system).points
    assert probable.phases[0].work_bits < exact.phases[0].work_bits


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x*y + z*w, x*z + y*w + 1, x*w + y*z, x*y*z", "4 free variables"),
        ("x*y - 1", "more free variables than constraints"),
        ("y - x^1000, z - y^1000, w - z^1000, v - w^1000, v*x - 1", "MB of memory"),
        ("x*y*(x - y), x*y*(x + y), x*y*(x*y + 1)", "--method basis"),
    ],
)
def test_what_resultants_cannot_solve_says_why(text, words):
    with pytest.raises(gbaudit.InputError, match=words):
        by_resultants(gbaudit.loads(text, field=2**31 - 1))


def test_phases_come_only_when_asked_for():
    system = gbaudit.generate("anemoi", rounds=3, field=65537)
    assert by_resultants(system).phases is gbaudit.solve(system).phases is None
    for method, names in (
        ("resultant", ["elimination", "roots"]),
        ("basis", ["basis", "change of order", "roots"]),
    ):
        one, two = (gbaudit.solve(system, method=method, timings=True, threads=n) for n in (1, 2))
        assert [phase.name for phase in one.phases] == names
        assert csv_row(one, {})["phases.name"] == "; ".join(names)
        assert [p.work_bits for p in one.phases] == [p.work_bits for p in two.phases]
        assert all(p.work_bits > 7 and p.peak_memory > 2**20 for p in one.phases)


@pytest.mark.parametrize(
    ("limits", "reason"), [({"timeout": 0.2}, "timeout"), ({"max_memory": "1M"}, "max_memory")]
)
def test_limits_stop_it(limits, reason):
    system = gbaudit.generate("anemoi", rounds=8, field=65537)
    result = by_resultants(system, limits=gbaudit.Limits(**limits))
    assert (result.stopped, result.points) == (reason, None)
