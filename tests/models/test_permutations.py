"""The real designs against their published vectors, and their tables from files."""

import json
from itertools import islice

import flint
import pytest

import gbaudit
from gbaudit.models.permutations.grain import Grain

STARK_PRIME = 407 * 2**119 + 1
POSEIDON2 = "HorizenLabs/poseidon2"


@pytest.mark.parametrize(
    ("source", "family", "field", "rounds", "parameters", "words", "first"),
    [
        (
            *(POSEIDON2, "poseidon2", "bn254", 56, "width=3,alpha=5,full=8", range(3)),
            0x0BB61D24DACA55EEBCB1929A82650F328134334DA98EA4F847F760054F4A3033,
        ),
        (
            *(POSEIDON2, "poseidon2", "goldilocks", 22, "width=12,alpha=7,full=8", range(12)),
            0x01EAEF96BDF1C0C1,
        ),
        (POSEIDON2, "poseidon2", "babybear", 21, "width=24,alpha=7,full=8", range(24), 0x2ED3E23D),
        (
            *(POSEIDON2, "poseidon", "goldilocks", 22, "width=12,alpha=7,full=8,grain=1"),
            *(range(12), 0xE9AD770762F48EF5),
        ),
        (
            *("dannywillems/ocaml-bls12-381-hash", "griffin", "bls12-381", 12, "alpha=5", [0] * 3),
            841791784119451836895521356553213353441862647772555419706984344393580307020,
        ),
        (
            *("Szepieniec, Anatomy of a STARK", "rescue", STARK_PRIME, 27, None, [1, 0]),
            244180265933090377212304188905974087294,
        ),
        (
            *("anemoi-hash/anemoi-hash", "anemoi", "bls12-381", 21, "alpha=5", [0, 0]),
            37252041013004931923941252770104111072186577493225560416420153650921496766736,
        ),
    ],
)
def test_published_vectors(source, family, field, rounds, parameters, words, first):
    result = gbaudit.evaluate(family, words, field=field, rounds=rounds, parameters=parameters)
    assert int(result.output[0]) == first


def grain_bit_by_bit(size, width, full, partial):
    bits = [*map(int, f"010000{size:012b}{width:012b}{full:010b}{partial:010b}" + "1" * 30)]

    def step():
        bits.append(sum(bits[tap - 80] for tap in (0, 13, 23, 38, 51, 62)) % 2)
        return bits[-1]

    for _ in range(160):
        step()
    while True:
        keep, bit = step(), step()
        if keep:
            yield str(bit)


def test_grain_follows_its_recurrence_at_every_stride():
    bits = grain_bit_by_bit(31, 3, 8, 5)
    expected = [int("".join(islice(bits, 31)), 2) for _ in range(1200)]
    assert Grain(2**31 - 1, 3, 8, 5, 0).words(1200) == expected


@pytest.mark.parametrize("p", [7, 11, 23])
def test_the_diagonal_of_poseidon2_is_the_first_that_meets_its_definition(p):
    def is_good(diagonal):
        rows = [[d if i == j else 1 for j in range(4)] for i, d in enumerate(diagonal)]
        factors = ((flint.nmod_mat(rows, p) ** i).charpoly().factor()[1] for i in range(1, 9))
        return all(found[0][0].degree() == 4 for found in factors)

    source = Grain(p, 4, 2, 3, 0)
    source.constants(2 * 4 + 3)
    diagonal = next(filter(is_good, iter(lambda: [w % p for w in source.words(4)], None)))
    outputs = [
        gbaudit.evaluate("poseidon2", range(4), field=p, rounds=3, parameters=given).output
        for given in ({"width": 4}, {"width": 4, "diagonal": diagonal})
    ]
    assert outputs[0] == outputs[1]


def output(family, rounds=1, words=(1, 2), **parameters):
    result = gbaudit.evaluate(family, words, field=101, rounds=rounds, parameters=parameters)
    return [*map(int, result.output)]


@pytest.mark.parametrize(
    "text",
    [
        "[[2, 3], [5, -1]]",
        '[["0x2", "3"],\n ["5", "-1"],\n]',
        "# M\n2 3\n5 100\n",
        "2, 3,\n5, 1/100  // the last row",
        "[2, 3],\n[5, 100]",
        "2 3; 5 100",
        "2\n3\n5\n100",
        "2, 3, 5, 100",
    ],
)
def test_a_matrix_and_constants_from_files(text, tmp_path):
    (tmp_path / "m").write_text(text)
    (tmp_path / "c").write_text(json.dumps([[1, 2], [3, 4], [5, 6]]))
    x, y = 1, 2
    for a, b, alpha in (1, 2, 3), (3, 4, 1), (5, 6, 3):
        x, y = (x + a) ** 3, (y + b) ** alpha
        x, y = (2 * x + 3 * y) % 101, (5 * x - y) % 101
    assert output("poseidon", matrix=str(tmp_path / "m"), constants=tmp_path / "c") == [x, y]


def test_every_design_takes_its_tables():
    identity, root = [[1, 0], [0, 1]], pow(3, -1, 100)
    assert output("rescue", matrix=identity, constants=[0, 0, 5, 6]) == [6, 8]
    x, y = 1 + 7 - 2 * 11**2, 2 + 9
    y -= pow(x, root, 101)
    x += 2 * y**2 + 51
    assert output("anemoi", matrix=identity, constants=[7, 9]) == [x % 101, y % 101]
    three = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    last = 3 * (10**2 + 4 * 10 + 5) % 101
    assert output("griffin", words=(8, 2, 3), matrix=three, pair=[4, 5]) == [2, 8, last]
    tables = {"matrix": identity, "diagonal": [1, 2]}
    expected = [10**3 % 101, 18**3 % 101]  # (1, 2) -> (1, 8) -> (1 + 8, 1 + 16), and then + 1.
    for constants in [0, 0, 0, 1, 1], [[0, 0], [0, 0], [1, 1]]:
        assert output("poseidon2", constants=constants, **tables) == expected


def test_a_table_may_hold_another_librarys_numbers():
    class Residue:
        def __index__(self):
            return 3

    assert output("poseidon", matrix=[[Residue(), 1], [1, 1]]) == output(
        "poseidon", matrix=[3, 1, 1, 1]
    )


def test_a_block_of_four_serves_a_wider_matrix():
    block = [[2, 3, 1, 1], [1, 2, 3, 1], [1, 1, 2, 3], [3, 1, 1, 2]]
    whole = [[block[i % 4][j % 4] * (1 + (i // 4 == j // 4)) for j in range(8)] for i in range(8)]
    outputs = [output("poseidon2", words=range(8), width=8, matrix=m) for m in (block, whole)]
    assert outputs[0] == outputs[1] != output("poseidon2", words=range(8), width=8)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n3 101", r"m:2:3: '101' is too large for GF\(101\)"),
        ("[[1, 2], [3, x]]", "m:1:14: "),
        ("[[1, 2], [3, 4]", "m:1:1: this bracket is never closed"),
        ("[1, 2]]", "m:1:7: this bracket closes nothing"),
        ("1,,2", "m:1:3: expected a number"),
        ("1.5 2\n3 4", "m:1:1: expected an integer or a fraction"),
        ("1 - 2\n3 4", "m:1:3: "),
        ("# nothing", "no numbers"),
        ("1 2 3", "expected 4 numbers, but found 3"),
        ("1 2 3\n4", "expected 2 rows of 2"),
        ("[" * 5000, "nested"),
    ],
)
def test_bad_tables(text, message, tmp_path):
    (tmp_path / "m").write_text(text)
    with pytest.raises(gbaudit.InputError, match=message):
        output("poseidon", matrix=tmp_path / "m")


@pytest.mark.parametrize(
    ("family", "options", "message"),
    [
        ("poseidon2", {"cico": None}, "give --cico K"),
        ("poseidon", {"cico": None, "parameters": "variables=roots"}, "with --cico"),
        ("mimc", {}, "no permutation"),
        ("poseidon", {"cico": 3}, "to the width, 2"),
        ("poseidon", {"n": 3}, "from --rounds"),
        ("poseidon", {"rounds": None}, "needs --rounds"),
        ("poseidon", {"field": 16}, "odd primes"),
        ("poseidon", {"field": "QQ"}, "finite field"),
        ("poseidon", {"field": 3}, "too small"),
        ("poseidon", {"parameters": "variables=all"}, "roots, sboxes or state"),
        ("poseidon", {"parameters": "matrix=3"}, "file of numbers"),
        ("poseidon", {"parameters": "matrix=nowhere.json"}, "nowhere.json: --with matrix: cannot"),
        ("poseidon2", {"parameters": "width=6"}, "multiple of 4"),
        ("poseidon2", {"parameters": {"constants": [1] * 8}}, "only zeros"),
        ("griffin", {"field": 13}, r"x\^3 is no permutation of GF\(13\)"),
        ("anemoi", {"parameters": "width=4"}, "must be 2"),
    ],
)
def test_bad_parameters(family, options, message):
    with pytest.raises(gbaudit.InputError, match=message):
        gbaudit.generate(family, **{"cico": 1, "rounds": 2} | options)
