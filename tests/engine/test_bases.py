"""Reduced bases against independent ones, over every kind of field and on every kernel."""

import pytest
import sympy

import gbaudit
from gbaudit.audit.hilbert import audit_hilbert
from gbaudit.engine import _native
from gbaudit.engine.budget import Budget
from gbaudit.engine.pairs.run import PairRun, interreduced
from tests.against_singular import differences, systems_from
from tests.oracles import textbook
from tests.oracles.forcing import SHORTCUTS, count_of, forced
from tests.oracles.random_systems import EDGE_FIELDS, random_system, seeds
from tests.oracles.singular import ask_singular


def basis(system, of="affine", **options):
    return gbaudit.basis(system, of=of, **options).basis.polynomials


@pytest.mark.parametrize("field", ["2", "3", "73", "2^31-1", "QQ"])
def test_bases_agree_with_sympy(field):
    for seed in seeds(12):
        system = random_system(seed, field)
        for of in ("affine", "hom", "top"):
            polys = gbaudit.to_sympy(system.variant(of))
            found = sympy.groebner(polys, *polys[0].gens, order="grevlex", domain=polys[0].domain)
            expected = gbaudit.from_sympy(found).polynomials
            assert set(basis(system, of)) == {g.monic(system.field) for g in expected}, (
                system.source
            )


@pytest.mark.parametrize("field", EDGE_FIELDS)
def test_bases_agree_with_the_textbook_algorithm(field):
    for seed in seeds(12):
        system = random_system(100 + seed, field)
        assert basis(system) == textbook.Run(system).reduced_basis(), system.source


def test_audits_agree_with_singular():
    systems = systems_from(seeds(60))
    for system, answer in zip(systems, ask_singular(systems), strict=True):
        assert not differences(system, answer), system.source


LARGER = [
    ("random", 9, "2x12"),
    ("random", 5, "3x5,4x1"),
    ("katsura", 8, None),
    ("cyclic", 6, None),
    ("noon", 5, None),
    ("eco", 8, None),
]


@pytest.mark.parametrize("field", ["2", "251", "8388593", "2^31-1", "256"])
def test_every_kernel_and_thread_count_gives_the_same_basis(field, monkeypatch):
    for family, n, degrees in LARGER:
        system = gbaudit.generate(family, n, degrees, field=field, planted=bool(degrees))
        found = []
        for threads, kernels in enumerate(_native.available_kernels() * 2, 1):
            monkeypatch.setenv("GBAUDIT_KERNELS", kernels)
            found.append(basis(system, "hom", threads=threads))
        assert all(other == found[0] for other in found), system.source


WIDE_FIELDS = ["2^64-59", "2^128-159", "bn254", "2^384-317", "2^16", "2^127", "2^251"]


@pytest.mark.parametrize("field", WIDE_FIELDS)
def test_wide_kernels_and_threads_agree_with_the_pair_engine(field, monkeypatch):
    """The pair engine takes single products, and so none of the kernels for rows."""
    system = gbaudit.generate("random", 7, "2x10", field=field, planted=True)
    expected = traced_basis(system.variant("hom"))
    for shortcut in ("sparse", "blocks", "panels", "evaluation"):
        with forced(**SHORTCUTS[shortcut]) as steps:
            assert basis(system, "hom") == expected
        assert count_of(shortcut, steps)
    for threads, kernels in enumerate(_native.available_kernels(), 2):
        monkeypatch.setenv("GBAUDIT_KERNELS", kernels)
        assert basis(system, "hom", threads=threads) == expected


@pytest.mark.parametrize("field", ["2", "251", "8388593", "2^31-1", "2^64-59", "bn254", "256", "9"])
def test_the_matrix_engine_agrees_with_the_pair_engine_on_larger_systems(field):
    """The two share the fields and the monomials, and no linear algebra."""
    for family, n, degrees in LARGER[:1] + LARGER[3:]:
        system = gbaudit.generate(family, n - 1, degrees, field=field, planted=bool(degrees))
        assert traced_basis(system) == basis(system), system.source


def traced_basis(system):
    run = PairRun(system, Budget(), "test", chain=True)
    while run.next_degree() is not None:
        run.insert(run.reduce(run.s_polynomial(run.take())))
    elements = [run.element(k) for k in range(len(run.leads))]
    return interreduced(system, elements, Budget()).polynomials


@pytest.mark.parametrize("p", [251, 8388593, 2**31 - 1])
@pytest.mark.parametrize("kernels", _native.available_kernels())
def test_long_sums_of_extreme_products_are_exact(p, kernels, monkeypatch):
    """Each x_i is c*(t0 + ... + t19), so a sum over all the x_i adds 260 equal products."""
    monkeypatch.setenv("GBAUDIT_KERNELS", kernels)
    xs, ts = [f"x{i}" for i in range(260)], [f"t{i}" for i in range(20)]
    for c in (p // 2, p // 2 + 1, p - 1):
        rules = [f"{x} - " + " - ".join(f"{c}*{t}" for t in ts) for x in xs]
        total = " + ".join(f"{c}*{x}*t0" for x in xs) + " + u^2"
        system = gbaudit.loads("\n".join([*rules, total]), field=p, variables=[*xs, *ts, "u"])
        expected = " + ".join(f"t0*{t}" for t in ts).replace("t0*t0", "t0^2")
        assert system.text(basis(system)[-1]) == f"{expected} + {pow(260 * c * c, -1, p)}*u^2"


def test_many_variables_and_high_exponents():
    chain = [f"x{i} - x{i + 1}" for i in range(1, 130)]
    system = gbaudit.loads("\n".join([*chain, "x1^301 - x65", "x7^302 - 1"]), field=7)
    expected = [f"x{i} + 6*x130" for i in range(129, 0, -1)] + ["x130^2 + 6"]
    assert list(map(system.text, basis(system))) == expected


def test_exponents_above_sixteen_bits():
    system = gbaudit.loads("x^70000*z - 1, z^70001 - x", field=5)
    assert basis(system) == textbook.Run(system).reduced_basis()


@pytest.mark.parametrize(
    ("family", "n", "degrees", "field"),
    [
        ("random", 14, "2x28", "31"),
        ("random", 13, "2x26", "2^31-1"),
        ("random", 13, "2x26", "256"),
        ("random", 8, "2x12", "goldilocks"),
        ("cyclic", 7, None, "2^31-1"),
    ],
)
def test_threads_change_no_report(family, n, degrees, field):
    """These are large enough for every parallel loop to start threads."""
    system = gbaudit.generate(family, n, degrees, field=field, planted=bool(degrees))
    assert gbaudit.bounds(system, threads=3) == gbaudit.bounds(system, threads=1)


@pytest.mark.parametrize("reports", [2, 3, 5, 8])
def test_threads_stop_wherever_they_are_interrupted(reports):
    seen = []

    def interrupt(progress):
        if progress.rows and progress.degree > 2:
            seen.append(progress)
        if len(seen) == reports:
            raise KeyboardInterrupt

    system = gbaudit.generate("random", 24, "2x48", field="2^31-1")
    result = audit_hilbert(system, Budget(threads=3, progress=interrupt))
    assert (result.stopped, len(seen)) == ("interrupted", reports)
    assert result.series.top.values[:3] == (1, 24, 252)


def test_more_threads_than_any_machine_has():
    system = gbaudit.generate("katsura", 5)
    assert basis(system, threads=2**58) == basis(system, threads=1)
