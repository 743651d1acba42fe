"""A CICO model's points are the inputs that brute force finds."""

from itertools import product

import pytest

import gbaudit
from gbaudit.algebra.structure.factored import Factored
from gbaudit.algebra.structure.triangular_search import find_triangular
from gbaudit.formats.rings.elements import parse_element
from gbaudit.models.permutations import poseidon2
from tests.models.test_models import holds_at_secret

CHOICES = ("roots", "sboxes", "state")
TINY = "samples/designs/tiny.py"


def inverting(state, field, rounds, width=2):
    for _ in range(rounds):
        x, y = (1 / (word + field.random()) for word in state)
        state = [x + y, x + field.generator * y]
        yield state
    return state


def feistel(state, field, rounds, width=2):
    x, y = state
    for _ in range(rounds):
        x, y = y + (x + field.random()) * (x + 1) * x + x**4, x
        yield x, y
    return x, y


def named(design, **options):
    is_family = isinstance(design, str) and design != TINY
    return {"family" if is_family else "design": design, **options}


def outputs(instance, k, width):
    """The last k words, for each input."""
    field = gbaudit.loads("x", field=instance["field"]).field
    found = {}
    for words in product(range(field.order), repeat=k):
        result = gbaudit.evaluate(input=[*words, *[0] * (width - k)], **instance)
        found[result.input[:k]] = result.output[-k:]
    return found


def inputs_of(system, k):
    assert system.variables[:k] == tuple(f"x{i + 1}" for i in range(k))
    result = gbaudit.solve(system, threads=1)
    return sorted(point[:k] for point in result.points), result.solutions


@pytest.mark.parametrize(
    ("design", "rounds", "width", "k", "field"),
    [
        *(("poseidon", 1, 2, 1, p) for p in (11, 17, 13)),
        *(("poseidon2", 1, 3, 1, p) for p in (11, 23)),
        *(("rescue", 2, 2, 1, p) for p in (11, 17)),
        *(("anemoi", 2, 2, 1, p) for p in (11, 17, 23)),
        *(("griffin", 1, 3, 1, p) for p in (11, 17)),
        ("griffin", 1, 4, 2, 11),
        ("poseidon", 0, 3, 2, 17),
        ("poseidon2", 0, 4, 2, 11),
        ("rescue", 1, 3, 2, 11),
        (TINY, 2, 3, 1, 11),
        (TINY, 1, 3, 2, 11),
        (feistel, 3, 2, 1, 8),
        (feistel, 3, 2, 1, 9),
    ],
)
def test_points_are_the_inputs_that_brute_force_finds(design, rounds, width, k, field):
    instance = named(design, rounds=rounds, field=field)
    table = outputs(instance | {"parameters": {"width": width}}, k, width)
    for planted in False, True:
        counts = set()
        for variables in CHOICES:
            parameters = {"width": width, "variables": variables}
            system = gbaudit.generate(cico=k, planted=planted, parameters=parameters, **instance)
            secret = tuple(value for _, value in system.secret[:k])
            target = table[secret] if planted else ("0",) * k
            inputs, solutions = inputs_of(system, k)
            assert inputs == sorted(words for words in table if table[words] == target)
            assert not planted or holds_at_secret(system)
            structure = find_triangular(Factored(system))
            assert len(structure.free) == len(structure.constraints) <= k
            counts.add(solutions)
        assert len(counts) == 1


@pytest.mark.parametrize("field", [7, 8])
@pytest.mark.parametrize("variables", CHOICES)
def test_inverses_of_zero_are_kept_or_left_out_as_asked(variables, field):
    lost = 0
    for seed in range(6, 14):
        instance = {"design": inverting, "rounds": 2, "field": field, "seed": seed}
        table = outputs(instance, 1, 2)
        total, nonzero = (
            gbaudit.generate(
                cico=1, parameters=f"variables={variables},inverses={kind}", **instance
            )
            for kind in ("total", "nonzero")
        )
        points = gbaudit.solve(total).points
        assert sorted(p[:1] for p in points) == sorted(x for x in table if table[x] == ("0",))
        roots = [i for i, name in enumerate(total.variables) if name[0] == "z"]
        kept = {p for p in points if all(p[i] != "0" for i in roots)}
        assert {*gbaudit.solve(nonzero).points} == kept
        assert "inverses=total" in nonzero.notes[0]
        assert not total.notes
        lost += len(points) - len(kept)
    assert lost


@pytest.mark.parametrize(("k", "width", "partial"), [(1, 2, 0), (1, 3, 3), (2, 4, 1)])
@pytest.mark.parametrize("family", ["poseidon", "poseidon2"])
def test_poseidon_has_alpha_to_the_k_full_plus_partial_solutions(family, k, width, partial):
    system = gbaudit.generate(
        family, cico=k, rounds=partial, parameters={"width": width}, field="koalabear"
    )
    assert gbaudit.solve(system).solutions == 3 ** (2 * k + partial)


@pytest.mark.parametrize(
    ("variables", "names"),
    [
        ("roots", "x1 z1 z2"),
        ("sboxes", "x1 z1 z2 s1 s2"),
        ("state", "x1 z1 w1_0 w1_1 w1_2 z2"),
    ],
)
def test_where_the_variables_stand(variables, names):
    system = gbaudit.generate(design=TINY, cico=1, rounds=2, parameters={"variables": variables})
    assert system.variables == tuple(names.split())


def test_an_sbox_is_one_however_it_is_multiplied_out():
    def cubes(state, width=2):
        return [(state[0] + 1) ** 3, (state[0] + 1) ** 3 + 5 * state[0]]

    def products(state, width=2):
        x = state[0] + 1
        return [x * x * x, x * x * x + 5 * state[0]]

    assert gbaudit.generate(design=cubes, cico=1) == gbaudit.generate(design=products, cico=1)


def test_planting_changes_only_the_targets():
    plain, planted = (gbaudit.generate(design=TINY, cico=2, rounds=2, planted=p) for p in (0, 1))
    assert plain.polynomials[:-2] == planted.polynomials[:-2]
    assert plain.polynomials[-1] != planted.polynomials[-1]
    words = [parse_element(value, planted.field, name) for name, value in planted.secret[:2]]
    assert all(words)


@pytest.mark.parametrize(
    ("family", "rounds", "parameters", "message"),
    [
        ("poseidon2", 21, "width=24,full=8,alpha=7", "limit.*variables=state"),
        ("poseidon", 1000, "width=64", "limit of 10,000 words"),
        ("poseidon", 100, "width=64", "limit of 150,000 operations"),
        ("anemoi", 21, "alpha=7,variables=roots", "limit.*variables=sboxes"),
        ("rescue", 3, "alpha=997,width=8", "limit"),
    ],
)
def test_an_oversized_model_is_refused(family, rounds, parameters, message):
    with pytest.raises(gbaudit.InputError, match=message):
        gbaudit.generate(family, cico=2, rounds=rounds, parameters=parameters, field="babybear")


def test_a_refusal_does_not_wait_for_the_diagonal_of_poseidon2(monkeypatch):
    problem = {"cico": 1, "rounds": 1, "field": "bn254"}
    system = gbaudit.generate("poseidon2", parameters="width=8,alpha=5", **problem)
    monkeypatch.setattr(poseidon2, "_SLOW_BITS", 10**6)
    assert system == gbaudit.generate("poseidon2", parameters="width=8,alpha=5", **problem)
    monkeypatch.undo()
    monkeypatch.delattr(poseidon2, "_diagonal")
    with pytest.raises(gbaudit.InputError, match="limit of 20,000,000 terms"):
        gbaudit.generate("poseidon2", parameters="width=64,alpha=5", **problem)
