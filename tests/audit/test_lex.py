"""`basis --order lex`, against the definition of a reduced basis."""

import shutil
import subprocess
from dataclasses import replace
from math import inf

import pytest

import gbaudit
from gbaudit.algebra.monomials import divides
from tests.audit.test_solve import free_basis, skewed_grid
from tests.oracles import textbook
from tests.oracles.random_systems import random_system, seeds

EXAMPLE = "field: 7\nvariables: x, y\nx^2 + y, y^2 + x + 3"


def check(system):
    """It lies in the ideal, is reduced, and leaves one standard monomial for each solution."""
    result, plain = gbaudit.basis(system, order="lex"), replace(system, weights=None)
    elements = [dict(g.terms()) for g in result.basis.polynomials]
    leads = [*map(max, elements)]
    run = textbook.Run(gbaudit.basis(plain).basis)
    assert not any(run.reduce(dict(g), 0, False)[0] for g in elements)
    assert leads == sorted(leads)
    for g, lead in zip(elements, leads, strict=True):
        assert g[lead] == 1
        assert [(a, m) for a in leads for m in g if divides(a, m)] == [(lead, lead)]
    monomials = tuple(gbaudit.Polynomial((m,), (1,)) for m in leads)
    assert solutions(replace(plain, polynomials=monomials)) == solutions(plain)
    return result


def solutions(system):
    return gbaudit.bounds(system, exact=True).invariants.solutions


@pytest.mark.parametrize("field", ["2", "3", "9", "65537", "QQ"])
def test_small_systems(field):
    sizes = set()
    for seed in seeds(20):
        system = random_system(f"lex {field} {seed}", field)
        if seed % 3 == 0 and field in "239":
            system = system.with_field_equations()
        if seed % 4 == 0:
            system = system.with_weights(range(1, len(system.variables) + 1))
        if solutions(system) == inf:
            with pytest.raises(gbaudit.InputError, match="finite number of solutions"):
                gbaudit.basis(system, order="lex")
        else:
            sizes.add(check(system).size)
    assert len(sizes) > 1


@pytest.mark.parametrize("field", ["2", "256", "bn254", "2^521-1"])
@pytest.mark.parametrize("separate", [True, False])
def test_multiple_roots_in_and_out_of_shape_position(field, separate):
    check(skewed_grid(field, [2, 3, 3], 1, separate=separate)[0])


@pytest.mark.parametrize("field", ["2", "3", "65537", "QQ"])
def test_dense_systems(field):
    for seed in seeds(3):
        system = gbaudit.generate(
            "random", 2 if field == "QQ" else 4, "2xn", field=field, seed=seed
        )
        if solutions(system) < inf:
            check(system)


def test_a_basis_with_few_dense_columns():
    assert check(free_basis("goldilocks", [2, 12], 0)).max_degree == 24


def test_terms_are_printed_in_lex_order():
    result = gbaudit.basis(gbaudit.loads(EXAMPLE), order="lex")
    texts = ["y^4 + 6*y^2 + y + 2", "x + y^2 + 3"]
    assert gbaudit.to_json(result)["basis"] == texts
    assert [*map(result.basis.text, result.basis.polynomials)] == texts
    assert str(result.basis).splitlines()[-3:] == ["order: lex", *texts]
    assert "y^2 + x + 3" in gbaudit.to_json(gbaudit.basis(result.basis))["basis"]


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("magma", '"lex"'),
        ("sage", 'order="lex"'),
        ("singular", ", lp;"),
        ("macaulay2", "=> Lex"),
        ("latex", "lex order"),
        ("msolve", "x+y^2+3"),
    ],
)
def test_a_file_keeps_the_order_for_every_writer(target, words):
    basis = gbaudit.basis(gbaudit.loads(EXAMPLE), order="lex").basis
    text = gbaudit.dumps(gbaudit.loads(str(basis)), target)
    assert words in text
    assert "x+y^2+3" in "".join(c for c in text if c not in " {}")


@pytest.mark.skipif(not shutil.which("Singular"), reason="needs Singular")
def test_singular_finds_the_same_basis_of_cyclic_5():
    system = gbaudit.generate("cyclic", 5, field=32003)
    script = gbaudit.dumps(replace(system, order="lex"), "singular") + "quit;"
    printed = subprocess.run(["Singular", "-q"], input=script, text=True, capture_output=True)
    texts = [line.partition("=")[2] for line in printed.stdout.splitlines()]
    expected = gbaudit.loads(texts, field=32003, variables=system.variables)
    assert gbaudit.basis(system, order="lex").basis == expected
