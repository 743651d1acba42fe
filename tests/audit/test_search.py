"""The variants are the same problem, and the search finds the cheap one."""

import random

import pytest

import gbaudit
from gbaudit.algebra.structure.factored import Factored
from gbaudit.algebra.structure.triangular_search import find_triangular
from gbaudit.algebra.variants import VARIANTS
from gbaudit.audit.search import race


def like_ciminion(rounds, p=2**31 - 1):
    """Two keys, listed last, go through rounds of one product and a linear layer."""
    draw, equations, names = random.Random(rounds).randrange, [], []
    a, b, c = str(draw(p)), "k1", "k2"
    for i in range(1, rounds + 1):
        t, factor = f"({c} + {a}*{b})", draw(p)
        words = t, f"{a} + {factor}*({b} + {t})", f"{b} + {t}"
        a, b, c = state = f"a{i}", f"b{i}", f"c{i}"
        equations += [f"{word} + {draw(p)} - {x}" for word, x in zip(words, state, strict=True)]
        names += state
    equations += [f"{a} - 1", f"{b} - 2"]
    return gbaudit.loads(equations, field=p, variables=[*names, "k1", "k2"])


def cico(family, k, rounds, parameters=None, field="koalabear", **options):
    return gbaudit.generate(
        family, cico=k, rounds=rounds, parameters=parameters, field=field, **options
    )


@pytest.fixture
def short_shares(monkeypatch):
    monkeypatch.setattr(race, "_FIRST_SHARE", 0.02)


def points(system, names):
    places = [system.variables.index(name) for name in names]
    result = gbaudit.solve(system)
    return result.solutions, sorted([point[i] for i in places] for point in result.points)


@pytest.mark.parametrize("name", VARIANTS)
@pytest.mark.parametrize(
    "make",
    [
        lambda: cico("anemoi", 1, 2, "variables=state", 11, planted=True),
        lambda: cico("griffin", 1, 1, None, 11, planted=True),
        lambda: gbaudit.generate("mimc", rounds=2, parameters="pairs=2", field=8),
        lambda: like_ciminion(4, 7).with_weights(range(1, 15)),
        lambda: gbaudit.loads("x + y + z, x*y + z + w, x*y + w + 1", field=2, field_equations=True),
    ],
)
def test_a_variant_has_the_same_points(make, name):
    system = make()
    variant = gbaudit.variant(system, name)
    assert points(variant, variant.variables) == points(system, variant.variables)
    assert name == "linear" or sorted(variant.variables) == sorted(system.variables)
    assert {*variant.secret} <= {*system.secret}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x - y/2 - 1, x^2 + y^2 - 5", "5/4*y^2 + y - 4"),
        ("x - y, x^2 - y^2 + z - 1, z*y^3 - 2", "y^3 - 2"),  # The second becomes linear.
        ("x - 1, y - 2", None),
        ("x - y, x - y - 1, z^2", None),
        ("x^2 - y^2, y^3", None),
    ],
)
def test_linear_equations_are_eliminated_while_a_system_is_left(text, expected):
    system = gbaudit.loads(text, field="QQ")
    variant = gbaudit.variant(system, "linear")
    assert variant == (gbaudit.loads(expected, field="QQ") if expected else system)


@pytest.mark.parametrize("family", ["poseidon2", "anemoi", "rescue", "griffin"])
def test_under_the_step_weights_each_steps_power_leads(family):
    system = cico(family, 1, 2)
    variant = gbaudit.variant(system, "step-weights")
    for step in find_triangular(Factored(system)).steps:
        name = system.variables[step.variable]
        power = tuple(step.degree * (x == name) for x in variant.variables)
        assert variant.polynomials[step.equation].leading_monomial == power


def test_the_keys_first_take_the_degree_to_two():
    system = like_ciminion(7)
    plain, result = (gbaudit.bounds(system, only="affine", search=s) for s in (False, True))
    assert [trial.name for trial in result.search] == [*VARIANTS]
    assert (result.search_best.name, result.search_best.sd_mut) == ("free-first", 2)
    assert result.invariants.sd_mut == plain.invariants.sd_mut == 7
    assert result.attacks.groebner.cost_bits < plain.attacks.groebner.cost_bits
    assert result.best_cost_bits <= plain.best_cost_bits
    assert plain.search is plain.search_best is None
    for trial in (trial for trial in result.search if not trial.stopped):
        again = gbaudit.bounds(gbaudit.variant(system, trial.name), only="affine,work_bits")
        assert (again.invariants.sd_mut, again.work_bits) == (trial.sd_mut, trial.work_bits)
        assert (again.system.variables, again.system.weights) == (trial.variables, trial.weights)


def test_a_dear_given_order_is_left_unfinished(short_shares):
    result = gbaudit.bounds(cico("poseidon2", 2, 1, "width=4"), search=True, threads=1)
    given = result.search[0]
    assert (result.search_best.name, given.stopped) == ("step-weights", "outrun")
    assert result.stopped is given.sd_mut is result.invariants.sd_mut is None
    assert result.invariants.solutions == 3**5
    assert result.best_cost_bits == result.attacks.cheapest[1]
    assert result.attacks.groebner
    assert "outrun" in str(result)


@pytest.mark.parametrize(
    ("limits", "stopped"), [({"timeout": 0}, "timeout"), ({"max_degree": 1}, "max_degree")]
)
def test_a_limit_leaves_no_best(limits, stopped):
    result = gbaudit.bounds(cico("rescue", 1, 2), search=True, limits=gbaudit.Limits(**limits))
    assert (result.stopped, result.search_best, result.best_cost_bits) == (stopped, None, None)
    assert {trial.stopped for trial in result.search} == {stopped}
    assert "variant" in str(result)


def test_no_claim_is_made_on_work_that_was_not_counted():
    result = gbaudit.bounds(gbaudit.generate("katsura", 5, field="QQ"), search=True, exact=True)
    assert (result.search[0].work_bits, result.search_best.weights) == (None, None)
    assert "By degree alone" in str(result)


def test_weights_beyond_the_limit_are_refused():
    chain = [f"x{i + 1} - x{i}^9" for i in range(9)]
    system = gbaudit.loads([*chain, "x9*x0", "x0*x1"], field=101)
    with pytest.raises(gbaudit.InputError, match="above the limit"):
        gbaudit.variant(system, "step-weights")


def test_growth_keeps_one_variant():
    systems = {r: like_ciminion(r) for r in (4, 5, 6)}
    result = gbaudit.growth(systems, search=True)
    assert result.variant == result.search_best.name == "free-first"
    assert [row.sd_mut for row in result.rows] == [2, 2, 2]
    assert gbaudit.growth(systems, variant="free-first").rows == result.rows
    assert [row.sd_mut for row in gbaudit.growth(systems).rows] == [4, 5, 6]
    assert "--variant free-first" in " ".join(str(result).split())


def test_eliminating_loses_no_attack_that_needs_the_steps():
    options = {"family": "anemoi", "cico": 1, "rounds": "1..2", "parameters": "variables=state"}
    plain, linear = (gbaudit.growth(**options, variant=v).rows for v in (None, "linear"))
    for row, other in zip(plain, linear, strict=True):
        assert other.n < row.n
        assert other.attacks.resultant == row.attacks.resultant
