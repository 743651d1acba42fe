"""Hilbert functions by blocks, against the ranks of Macaulay matrices."""

import random
from itertools import product
from math import comb, log2
from operator import add, sub

import flint
import pytest

import gbaudit
from gbaudit.algebra.monomials import monomials_of_degree
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.audit.graded import audit_graded
from gbaudit.engine.box_run import BoxRun
from gbaudit.engine.budget import Budget
from gbaudit.engine.certainty import Rigor
from tests.audit.test_limits import Fuse
from tests.cli.support import report, run
from tests.oracles.random_systems import seeds


def by_macaulay_matrices(system, blocks, box):
    """(monomials, dimension) at each multidegree. An affine block has all lower degrees too."""
    weights = system.weights or [1] * len(system.variables)
    places = [[system.variables.index(name) for name in block] for block in blocks]

    def degree(m):
        return tuple(sum(weights[v] * m[v] for v in block) for block in places)

    tops = [
        tuple(map(max, zip(*map(degree, f.monomials), strict=True))) for f in system.polynomials
    ]
    is_affine = [
        any(
            degree(m)[j] < top[j]
            for f, top in zip(system.polynomials, tops, strict=True)
            for m in f.monomials
        )
        for j in range(len(blocks))
    ]
    every = [m for d in range(sum(box) + 1) for m in monomials_of_degree(len(weights), d)]
    every = [(m, degree(m)) for m in every]

    def monomials(a):
        sides = [*zip(a, is_affine, strict=True)]
        return [
            m
            for m, d in every
            if all(e == s or (lower and e < s) for e, (s, lower) in zip(d, sides, strict=True))
        ]

    for a in product(*(range(top + 1) for top in box)):
        columns = monomials(a)
        rows = [
            {tuple(map(add, m, factor)): c for m, c in f.terms()}
            for f, top in zip(system.polynomials, tops, strict=True)
            for factor in monomials(tuple(map(sub, a, top)))
        ]
        entries, p = [[row.get(m, 0) for m in columns] for row in rows], system.field.order
        rank = rows and (flint.nmod_mat(entries, p) if p else flint.fmpz_mat(entries)).rank()
        yield len(columns), len(columns) - (rank or 0)


def random_case(seed):
    """Dense or sparse, homogeneous or affine, with the blocks in any order among the variables."""
    draw = random.Random(seed)
    sizes = [draw.randint(1, 3) for _ in range(draw.randint(1, 3))]
    field = draw.choice([2, 3, 31, 2**31 - 1, 2**61 - 1, "QQ"])
    groups = [[draw.randint(0, 2 if len(sizes) < 3 else 1) for _ in sizes] for _ in range(3)]
    degrees = [f"({','.join(map(str, g))})x{draw.randint(1, 3)}" for g in groups if any(g)]
    dense = gbaudit.generate(
        "random",
        degrees=",".join(degrees or [f"({','.join('1' * len(sizes))})"]),
        parameters={"blocks": "+".join(map(str, sizes))},
        field=field,
        seed=seed,
    )
    n, share = sum(sizes), draw.choice([1, 1, 0.5])
    order, lowered = draw.sample(range(n), n), draw.randrange(n) if seed % 3 == 0 else None
    polynomials = [
        Polynomial.from_terms(
            {
                tuple(m[v] // (1 + (v == lowered)) for v in order): c
                for m, c in f.terms()
                if draw.random() < share or m == f.leading_monomial
            }
        )
        for f in dense.polynomials
    ]
    system = System(dense.field, tuple(dense.variables[v] for v in order), tuple(polynomials))
    weights = [draw.randint(1, 2) for _ in order] if seed % 5 == 0 else None
    box = [draw.randint(0, 4 if len(sizes) < 3 else 2) for _ in sizes]
    return system.with_weights(weights), dense.blocks, box


def values(result):
    return [(value.monomials, value.measured) for value in result.graded.values]


@pytest.mark.parametrize("seed", seeds(80))
def test_dimensions_are_those_of_the_macaulay_matrices(seed):
    system, blocks, box = random_case(seed)
    result = gbaudit.hilbert(system, blocks=blocks, up_to=box, exact=True, threads=1 + seed % 2)
    assert values(result) == [*by_macaulay_matrices(system, blocks, box)]


def bilinear(sizes, count, **options):
    return gbaudit.generate(
        "random", degrees=f"(1,1)x{count}", parameters=f"blocks={sizes}", **options
    )


def test_a_dense_box_with_many_leads():
    system = bilinear("5+4", 9, field=31)
    result = gbaudit.hilbert(system, up_to=(3, 3))
    assert values(result) == [*by_macaulay_matrices(system, system.blocks, (3, 3))]
    assert values(gbaudit.hilbert(system, up_to=(3, 3), probable=True)) == values(result)


def test_one_block_is_the_hilbert_function_of_the_homogenized_system():
    system = gbaudit.load("samples/injective.txt")
    graded = gbaudit.hilbert(system, blocks="x*", up_to=6).graded
    assert tuple(v.measured for v in graded.values) == gbaudit.hilbert(system).series.hom.values[:7]


def test_each_step_is_one_multidegree_of_the_box(monkeypatch):
    runs, start = [], BoxRun._start
    monkeypatch.setattr(BoxRun, "_start", lambda run, *rest: runs.append(run) or start(run, *rest))
    gbaudit.hilbert(bilinear("4+4", 5), up_to=(3, 2))
    steps = [{(sum(m[:4]), sum(m[4:])) for m in step.leads} for step in runs[0].steps]
    assert [degrees for degrees in steps if degrees][:3] == [{(1, 1)}, {(2, 1)}, {(1, 2)}]
    assert len(steps) <= 6
    assert all(
        len(degrees) <= 1 and all(a <= 3 and b <= 2 for a, b in degrees) for degrees in steps
    )


def test_the_prediction_is_the_series_of_a_regular_sequence():
    for value in gbaudit.hilbert(bilinear("3+4", 5), up_to=(4, 3)).graded.values:
        a, b = value.degree
        terms = (comb(5, i) * comb(a - i + 2, 2) * comb(b - i + 3, 3) for i in range(min(a, b) + 1))
        assert value.predicted == sum((-1) ** i * term for i, term in enumerate(terms))


@pytest.mark.parametrize(
    ("unknowns", "size", "rank"), [(7, 5, 2), (9, 6, 3), (10, 7, 3), (12, 6, 2)]
)
def test_support_minors_have_the_published_rank(unknowns, size, rank):
    parameters = {"size": size, "rank": rank, "model": "sm"}
    system = gbaudit.generate("minrank", unknowns, parameters=parameters, field=65521, planted=True)
    assert len(system.polynomials) == size * comb(size, rank + 1)
    with pytest.raises(gbaudit.InputError, match="every equation holds"):
        gbaudit.substitute(system, dict(system.secret))
    result = gbaudit.hilbert(gbaudit.loads(gbaudit.dumps(system)), up_to=(3, 1))
    assert (
        result.graded.blocks == gbaudit.hilbert(system, blocks="auto", up_to=(0, 0)).graded.blocks
    )
    for value in result.graded.values[3::2]:
        b = value.degree[0]
        published = sum(
            (-1) ** (i + 1)
            * comb(size, rank + i)
            * comb(size + i - 1, i)
            * comb(unknowns + b - i - 1, b - i)
            for i in range(1, b + 1)
        )
        assert value.monomials - value.measured == min(published, value.monomials - 1)


def test_the_verdict():
    text = run("generate", "minrank", "-n", 10, "--with", "size=7,rank=3,model=sm").stdout
    data = report("hilbert", "--up-to", "3,1", "--require", "not meets_prediction", input=text)
    assert data["departures"] == [{"degree": [2, 1], "excess": 63}]
    cheapest = data["linearization"]
    assert (cheapest["degree"], cheapest["monomials"], cheapest["terms"]) == ([3, 1], 7700, 40)
    assert cheapest["cost_bits"] == round(log2(3 * 40 * 7700**2), 2)


@pytest.mark.parametrize("blocks", ["x1..x2; x3,x4,x5", "x1; x2; x3..x5"])
@pytest.mark.parametrize("form", ["table", "csv", "markdown", "latex"])
def test_every_format(blocks, form, tmp_path):
    box = ",".join("2" * (blocks.count(";") + 1))
    plot = ("--plot", tmp_path / "box.svg") * (form == "table")
    arguments = ("hilbert", "--blocks", blocks, "--up-to", box, "--format", form, *plot)
    shown = run(*arguments, input=gbaudit.dumps(bilinear("2+3", 3))).stdout
    assert "measured" in shown
    assert form != "csv" or len(shown.splitlines()) == 1 + 3 ** len(box.split(","))
    assert not plot or "dimension" in plot[1].read_text()


def test_a_limit_leaves_the_multidegrees_that_are_done():
    system = bilinear("4+4", 5)
    whole, done = values(gbaudit.hilbert(system, up_to=(3, 3))), set()
    budgets = [Budget(gbaudit.Limits(max_degree=d)) for d in range(6)]
    for budget in [*budgets, *map(Fuse, range(40))]:
        part = audit_graded(system, budget, Rigor(), system.blocks, (3, 3))
        known = [
            (own, true) for own, true in zip(values(part), whole, strict=True) if own[1] is not None
        ]
        assert all(own == true for own, true in known)
        assert part.stopped or len(known) == 16
        done.add(len(known))
    assert len(done) > 5


@pytest.mark.parametrize(
    ("text", "blocks"),
    [
        ("a*c + b*d + a*d, e^2", "a b | c d | e"),
        ("a^2*c + b^2*d + a*b*d", "a b | c d | e"),
        ("a^2 + b^2, c*d + e^2", "a b | c d e"),
        ("a*b + c^2, a*d + e^2", "a b c d e"),
    ],
)
def test_the_finest_split(text, blocks):
    system, box = gbaudit.loads(text, field=7, variables="a,b,c,d,e"), [0] * len(blocks.split("|"))
    found = gbaudit.hilbert(system, blocks="auto", up_to=box).graded.blocks
    assert " | ".join(map(" ".join, found)) == blocks


def test_a_header_follows_its_variables():
    system = gbaudit.loads(
        "field: 7\nblocks: y[1,*]; x_1..x_4\nx1*y[1,1] + x2*x3*x4*y[1,2]",
        variables="x1..x4, y[1,1], y[1,2]",
    )
    assert system.blocks == (("y[1,1]", "y[1,2]"), ("x1", "x2", "x3", "x4"))
    assert "blocks: y[1,1], y[1,2]; x1..x4\n" in gbaudit.dumps(system)
    assert gbaudit.loads(gbaudit.dumps(system)) == system
    assert gbaudit.substitute(system, "x2=1").blocks[1] == ("x1", "x3", "x4")
    assert system.homogenized().blocks is None
    with pytest.raises(gbaudit.InputError, match=r":2:9: y is in no block"):
        gbaudit.loads("field: 7\nblocks: x\nx*y")


@pytest.mark.parametrize(
    ("blocks", "box", "cause"),
    [
        ("a, b; c", "1,1", "d is in no block"),
        ("a, b; b..d", "1,1", "b is in two blocks, 1 and 2"),
        ("a, b; c, d, z", "1,1", "names z, which is no variable"),
        ("a, b; ; c, d", "1,1,1", "block 2 is empty"),
        ("a..d; q*", "1,1", r"no variable matches q\*"),
        ("a, b; c, d", "1,1,1", "each block: 2 here, not 3"),
        ("a, b; c, d", "1,-1", "not '-1'"),
        ("a, b; c, d", "999,99999", "holds 100,000,000 multidegrees"),
        ("a, b; c, d", None, "needs --up-to"),
        (None, "1,1", "needs --blocks"),
        ("auto", "1,1", "fits into several finest splits"),
    ],
)
def test_errors_name_their_cause(blocks, box, cause):
    with pytest.raises(gbaudit.InputError, match=cause):
        gbaudit.hilbert(gbaudit.loads("a*c + b*d", field=7), blocks=blocks, up_to=box)


def test_an_affine_system_has_no_finest_split():
    with pytest.raises(gbaudit.InputError, match="not homogeneous"):
        gbaudit.hilbert(gbaudit.loads("a*b + 1", field=7), blocks="auto", up_to="1,1")


def test_a_planted_zero_stays_in_every_multidegree():
    plain, planted = (
        gbaudit.hilbert(bilinear("3+3", 7, planted=planted), up_to=(3, 1))
        for planted in (False, True)
    )
    assert (plain.graded.values[-1].measured, planted.graded.values[-1].measured) == (0, 1)
    assert (plain.meets_prediction, planted.linearization.degree) == (True, (2, 1))


def test_a_kernel_that_leaves_out_a_block_is_no_solution():
    system = gbaudit.loads("a - 2*b, a*c + b*d", field=7)
    assert gbaudit.hilbert(system, blocks="a, b; c, d", up_to="2,0").linearization is None
    assert gbaudit.hilbert(system, blocks="a, b; c, d", up_to="2,1").linearization.degree == (1, 1)


@pytest.mark.parametrize("blocks", ["a, b; c, d", "a*, b; c, d", "b; a; c, d", "b; c, d"])
def test_blocks_may_name_a_variable_that_is_set(blocks):
    system = gbaudit.substitute(gbaudit.loads("a*c + b*d", field=7), "a=1")
    assert gbaudit.hilbert(system, blocks=blocks, up_to="1,1").graded.blocks == (("b",), ("c", "d"))


def test_a_wide_grid_stays_a_grid():
    lines = str(gbaudit.hilbert(bilinear("2+2", 1), up_to="0,30")).splitlines()
    rows = [line.split()[2:] for line in lines if line.startswith("0  measured")]
    assert [int(cell) for row in rows for cell in row] == [*range(1, 32)]
    assert max(map(len, lines)) <= 80
