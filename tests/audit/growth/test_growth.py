from dataclasses import replace
from math import comb, log2

import pytest

import gbaudit
from gbaudit.engine.budget import reporting_to

ANEMOI = gbaudit.growth(family="anemoi", rounds="2..5", field=65537, at="6,21", security=128)


def anemoi(r, source=None):
    system = gbaudit.generate("anemoi", rounds=r)
    return replace(system, source=source or system.source)


def test_anemoi_grows_as_published():
    assert [(row.sd_mut, row.basis_size) for row in ANEMOI.rows] == [
        (5, 12),
        (7, 28),
        (9, 56),
        (11, 109),
    ]
    fits = ANEMOI.fits
    assert (fits.sd_mut.formula, fits.solutions.formula) == ("2*r + 1", "5^r")
    far = gbaudit.to_json(ANEMOI)["extrapolated"][1]
    assert (far["parameter"], far["sd_mut"], far["solutions"]) == (21, 43, 5**21)
    assert (fits.assumed_degree.formula, far["assumed_degree"]) == ("4*r + 1", 85)
    assert (far["bezout"], far["basis_size"]) == (9**21, None)


@pytest.mark.parametrize(
    ("family", "options"),
    [("anemoi", {"rounds": 3}), ("hfe", {"n": 8}), ("lwe", {"n": 3, "m": 9}), ("cyclic", {"n": 4})],
)
def test_a_row_agrees_with_bounds(family, options):
    (row,) = gbaudit.growth(family=family, **options).rows
    full = gbaudit.bounds(gbaudit.generate(family, **options))
    for key in ("sd_mut", "max_gb_deg", "solutions"):
        assert getattr(row, key) == getattr(full.invariants, key)
    assert (row.cost_bits, row.basis_size) == (full.cost_bits, full.basis_size)
    assert row.assumed_degree == full.assumed.semi_regular.degree
    assert row.bezout == (None if family == "cyclic" else full.solution_bounds.bezout.value)


@pytest.mark.parametrize(
    ("options", "shape"),
    [
        ({"family": "hfe", "n": "8..14:2"}, {"m": "n", "field": 2, "field_equations": True}),
        ({"family": "lwe", "n": "2..5", "m": "4n"}, {"degrees": "3x4n"}),
        ({"family": "random", "n": "4..7", "m": "2n"}, {"m": "2n"}),
    ],
)
def test_the_assumed_degree_of_a_larger_size_is_that_of_its_shape(options, shape):
    """Here the small values fit a constant or a floor by chance."""
    result, estimate = gbaudit.growth(**options, at=80), gbaudit.estimate(80, **shape)
    expected = estimate.field_equations.value if "field" in shape else estimate.d_reg
    assert (result.extrapolated[0].assumed_degree, result.fits.assumed_degree) == (expected, None)
    assert "assumed_degree" not in result.extrapolated[0].approximate


@pytest.mark.parametrize("bits", [1, 30, 44, 80, 128, 1000])
def test_the_least_size_for_a_level(bits):
    security = gbaudit.growth(map(anemoi, (2, 3, 4)), security=bits, omega=2).security
    costs = {
        "groebner": lambda r: log2(2 * r * comb(4 * r + 1, 2 * r) ** 2),
        "change_of_order": lambda r: log2(2 * r * 25**r),
    }
    for key, cost in costs.items():
        r = next(r for r in range(2, 999) if round(cost(r), 2) >= bits)
        least = getattr(security, key)
        assert (least.parameter, least.bits, least.extrapolated) == (r, round(cost(r), 2), r > 4)


def test_a_free_basis_reaches_no_level():
    result = gbaudit.growth(family="mimc", rounds="2..4", security=64, weights="auto")
    assert all(row.weights and row.basis_by_weights for row in result.rows)
    assert (result.security.groebner, result.security.change_of_order.parameter) == (None, 14)
    assert "free" in str(result)


def test_a_limit_keeps_the_smaller_sizes_and_their_law():
    result = gbaudit.growth(
        family="anemoi", rounds="2..5", at=9, limits=gbaudit.Limits(max_degree=10)
    )
    assert [row.stopped for row in result.rows] == [None, None, None, "max_degree"]
    assert (result.stopped, result.rows[3].sd_mut) == ("max_degree", None)
    assert (result.rows[3].at_least["sd_mut"], result.extrapolated[0].sd_mut) == (10, 19)


def test_rows_come_one_by_one_and_outlast_ctrl_c():
    def interrupt(progress):
        if getattr(progress.news, "parameter", None) == 2:
            raise KeyboardInterrupt

    with reporting_to(interrupt), pytest.raises(KeyboardInterrupt) as caught:
        gbaudit.growth(family="anemoi", rounds="1..900")
    assert [row.sd_mut for row in caught.value.result.rows[:3]] == [4, 5, None]


def test_sizes_come_from_names_keys_or_a_list():
    named = [anemoi(2, "p257/a-3_r10.m2"), anemoi(1, "runs/9/system.ms")]
    for result in (
        gbaudit.growth(named),
        gbaudit.growth(named[::-1], sizes="9..10"),
        gbaudit.growth({10: anemoi(2), 9: anemoi(1)}),
    ):
        assert [(row.parameter, row.n) for row in result.rows] == [(9, 2), (10, 4)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "either systems"),
        ({"systems": []}, "at least one"),
        ({"systems": [anemoi(1, "plain.ms")]}, "--sizes"),
        ({"systems": [anemoi(1, "a1"), anemoi(2, "b1")]}, "a1 and b1 both have size 1"),
        ({"systems": [anemoi(1)], "sizes": "1..2"}, "2 different sizes for 1"),
        ({"family": "anemoi"}, "one of --rounds and -n"),
        ({"family": "anemoi", "rounds": "3..2"}, "--rounds"),
        ({"family": "anemoi", "rounds": 1, "parameters": "width=2"}, "no parameter"),
        ({"family": "anemoi", "rounds": 1, "at": 10**6}, "limit"),
        ({"family": "anemoi", "rounds": 1, "security": 0}, "positive"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(gbaudit.InputError, match=message):
        gbaudit.growth(**options)
