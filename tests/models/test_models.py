"""The models against the numbers that are published for them."""

import hashlib

import pytest

import gbaudit
from gbaudit.algebra.substitution import substituted
from gbaudit.formats.rings.elements import parse_element

SMALL = {
    "mimc": {"rounds": 3, "parameters": "pairs=2"},
    "rescue": {"rounds": 2, "parameters": "width=3"},
    "poseidon": {"rounds": 2, "parameters": "width=3"},
    "anemoi": {"rounds": 3},
    "anemoi p": {"rounds": 3, "parameters": "model=p"},
    "hfe": {"n": 9},
    "minrank": {"n": 3, "parameters": "size=4,rank=2"},
    "minrank minors": {"n": 3, "parameters": "size=4,rank=2,model=minors"},
    "lwe": {"n": 3, "m": "4n"},
}


def small(name, **options):
    return gbaudit.generate(name.split()[0], **SMALL[name], **options)


def holds_at_secret(system):
    point = [parse_element(value, system.field, name) for name, value in system.secret]
    return not any(substituted(system.polynomials, dict(enumerate(point)), system.field))


@pytest.mark.parametrize(
    ("model", "sizes", "degrees"),
    [("f", [3, 12, 28, 56], [4, 5, 7, 9]), ("p", [3, 6, 8, 17], [4, 5, 6, 9])],
)
def test_anemoi_as_in_the_six_worlds(model, sizes, degrees):
    """Koschatko, Lüftenegger and Rechberger, Exploring the six worlds of Gröbner basis
    cryptanalysis: the Magma logs in IAIK/six-worlds-anemoi."""
    for r, expected in enumerate(zip(sizes, degrees, strict=True), 1):
        system = gbaudit.generate("anemoi", rounds=r, parameters={"model": model}, field=65537)
        invariants = gbaudit.bounds(system).invariants
        assert (gbaudit.basis(system).size, invariants.sd_mut) == expected
        assert invariants.solutions == 5**r


def test_anemoi_has_alpha_plus_two_solutions_a_round():
    system = gbaudit.generate("anemoi", rounds=2, parameters="alpha=5", field=65537)
    assert gbaudit.bounds(system).invariants.solutions == 7**2


def test_rescue_as_in_the_tiny_sponge():
    """Sauer, Gröbner basis-attacking a tiny sponge."""
    bases = [gbaudit.basis(gbaudit.generate("rescue", rounds=r, field=65519)) for r in range(1, 5)]
    assert [(b.size, b.max_degree) for b in bases] == [(2, 3), (7, 6), (32, 9), (187, 12)]


@pytest.mark.parametrize(("full", "sizes"), [(2, [4, 9, 23, 58, 159]), (4, [38, 90])])
def test_poseidon_as_in_the_tiny_sponge(full, sizes):
    """Sauer, Gröbner basis-attacking a tiny sponge."""
    for r, size in enumerate(sizes):
        system = gbaudit.generate("poseidon", rounds=r, parameters={"full": full}, field=65519)
        assert gbaudit.basis(system).size == size


def test_mimc_as_in_steiner():
    """Steiner, Solving degree bounds for iterated polynomial systems."""
    for r, degree in (2, 8), (3, 12), (4, 16):
        system = gbaudit.generate("mimc", rounds=r, parameters="pairs=2", field=10007)
        assert gbaudit.bounds(system).invariants.sd_mac == degree


@pytest.mark.parametrize(("degree", "sd_mut"), [(9, 3), (17, 4), (33, 4)])
def test_the_degree_of_hfe_follows_its_hidden_polynomial(degree, sd_mut):
    system = gbaudit.generate("hfe", 14, parameters={"degree": degree})
    assert gbaudit.bounds(system).invariants.sd_mut == sd_mut


@pytest.mark.parametrize(
    ("name", "variables", "degrees"),
    [
        ("mimc", "s1_1 s2_1 s1_2 s2_2 k", [3] * 6),
        ("rescue", "x s1_0 s1_1 s1_2 s2_1 s2_2", [3] * 6),
        ("poseidon", "x0 x1 s1_0 s1_1 s2_0 s3_0 z", [3] * 7),
        ("anemoi", "x1 y0 x2 y1 y2 y3", [3] * 6),
        ("anemoi p", "y0 s3 s2 s1", [3, 4, 6, 4]),
        ("minrank", "x1 x2 x3 y1_1 y1_2 y2_1 y2_2", [2] * 8),
        ("minrank minors", "x1 x2 x3", [3] * 16),
        ("lwe", "x1 x2 x3", [3] * 12),
    ],
)
def test_variables_and_degrees(name, variables, degrees):
    system = small(name)
    assert (system.variables, system.degrees) == (tuple(variables.split()), tuple(degrees))


@pytest.mark.parametrize("name", SMALL)
def test_the_recorded_secret_is_a_zero_of_the_same_system(name):
    fields = {"hfe": [2], "lwe": [7, "bn254"]}.get(name, [7, 11, 27, "goldilocks", "bn254"])
    for field in fields + [2**8] * (name in ("mimc", "rescue", "poseidon", "minrank")):
        for seed in range(3):
            system = small(name, field=field, seed=seed, planted=True)
            assert system == small(name, field=field, seed=seed)
            assert [name for name, _ in system.secret] == [*system.variables]
            assert holds_at_secret(system)


@pytest.mark.parametrize("to", ["gbaudit", "magma", "sage", "singular", "macaulay2"])
def test_the_secret_is_a_comment(to):
    system = gbaudit.generate("mimc", rounds=2, planted=True)
    text = gbaudit.dumps(system, to)
    assert "planted secret: " + ", ".join(f"{x} = {a}" for x, a in system.secret) in text
    assert gbaudit.loads(text) == system
    assert "secret" not in gbaudit.dumps(gbaudit.generate("mimc", rounds=2), to)


DIGESTS = {
    "mimc": "ec8f02232680",
    "rescue": "fbd0431be65c",
    "poseidon": "1f75633d3cb4",
    "anemoi": "cacb3bcba71a",
    "anemoi p": "314413dc93b5",
    "hfe": "85da9b00a92c",
    "minrank": "1d0b3ec05bae",
    "minrank minors": "9a414ab37907",
    "lwe": "536fbe7159a5",
}


@pytest.mark.parametrize("name", SMALL)
def test_a_seed_gives_the_same_system_in_every_release(name):
    system = small(name, seed=1)
    text = "\n".join(map(system.text, system.polynomials))
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == DIGESTS[name]
    assert system != small(name, seed=2)


@pytest.mark.parametrize("family", ["mimc", "rescue", "poseidon", "anemoi"])
def test_an_sbox_that_is_no_permutation_gets_a_note(family):
    assert gbaudit.generate(family, rounds=1, field=11).notes == ()
    (note,) = gbaudit.generate(family, rounds=1, field=13).notes
    assert "x^3 is no permutation of GF(13)" in note


@pytest.mark.parametrize(
    ("family", "options", "message"),
    [
        ("mimc", {}, "needs --rounds"),
        ("mimc", {"rounds": 0}, "rounds must be a whole number from 1"),
        ("mimc", {"n": 3}, "from --rounds, not -n"),
        ("mimc", {"rounds": 2, "parameters": "width=2"}, "no parameter 'width'.*pairs, alpha"),
        ("mimc", {"rounds": 2, "parameters": "rounds=2"}, "give it as --rounds"),
        ("mimc", {"rounds": 2, "parameters": "alpha=x"}, "alpha must be"),
        ("mimc", {"rounds": 2, "parameters": "alpha"}, "NAME=VALUE"),
        ("mimc", {"rounds": 2, "parameters": "alpha=3,alpha=5"}, "twice"),
        ("mimc", {"rounds": 2, "field": "QQ"}, "finite field"),
        ("mimc", {"rounds": 2, "degrees": "2x3"}, "its own degrees"),
        ("poseidon", {"rounds": 2, "parameters": "full=3"}, "even"),
        ("rescue", {"rounds": 2, "field": 3}, "more than 4 elements"),
        ("anemoi", {"rounds": 2, "parameters": "model=q"}, "f or p"),
        ("anemoi", {"rounds": 2, "field": 16}, "odd characteristic"),
        ("hfe", {"n": 8, "field": 32003}, r"over GF\(2\)"),
        ("hfe", {"n": 900}, "limit"),
        ("hfe", {"n": 330, "parameters": {"degree": 2**31}}, "limit"),
        ("mimc", {"rounds": 1000, "parameters": "pairs=10"}, "limit"),
        ("rescue", {"rounds": 1000, "parameters": "width=64"}, "limit"),
        ("poseidon", {"rounds": 1000}, "limit"),
        ("anemoi", {"rounds": 3, "parameters": "alpha=999"}, "limit"),
        ("anemoi", {"rounds": 12, "parameters": "model=p"}, "limit"),
        ("minrank", {"n": 3, "parameters": "size=30,rank=29,model=minors"}, "limit"),
        ("minrank", {"n": 20, "parameters": "size=100,rank=50"}, "limit"),
        ("minrank", {"n": 3, "parameters": "size=4"}, "needs --with rank="),
        ("minrank", {"n": 3, "parameters": "size=4,rank=4"}, "below its size"),
        ("minrank", {"n": 3, "parameters": "size=30,rank=9,model=minors"}, "limit"),
        ("lwe", {"n": 3}, "needs -m"),
        ("lwe", {"n": 3, "m": 9, "field": 3}, "prime field above 3"),
        ("lwe", {"n": 99, "m": 999, "parameters": "errors=9"}, "limit"),
        ("katsura", {"rounds": 3}, "from -n"),
        ("keccak", {"rounds": 3}, "unknown family"),
    ],
)
def test_bad_parameters(family, options, message):
    with pytest.raises(gbaudit.InputError, match=message):
        gbaudit.generate(family, **options)
