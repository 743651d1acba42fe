"""The attacks at sizes that were not run, and the size for a level."""

from math import log2

import pytest

import gbaudit
from gbaudit.audit.growth.laws import Trend
from tests.cli.support import run

ANEMOI = {"family": "anemoi", "rounds": "2..4", "field": 65537}
BN254 = gbaudit.loads("x", field="bn254").field.order


def resultant_bits(r, q):
    return log2(5**r * log2(5**r) * ((5 / 3) ** r + log2(q)))


@pytest.mark.parametrize("level", [10, 19, 80, 128, 200])
def test_the_least_size_is_that_of_the_cheapest_attack(level):
    security = gbaudit.growth(**ANEMOI, for_field="bn254", security=level).security
    size = next(r for r in range(2, 100) if resultant_bits(r, BN254) >= level)
    assert (security.best.parameter, security.best.attack) == (size, "resultant")
    assert security.best.bits == pytest.approx(resultant_bits(size, BN254), abs=0.011)
    assert (security.best.extrapolated, security.best.approximate) == (size > 4, False)
    assert security.guess_cap_bits is None


def test_a_small_field_caps_the_level():
    result = gbaudit.growth(family="poseidon", rounds="1..3", field=2**31 - 1, security=128, at=60)
    assert result.security.best is None
    assert result.extrapolated[0].best_attack == "guess"
    assert 31 < result.extrapolated[0].best_cost_bits < result.security.guess_cap_bits < 64
    assert "guessing caps it" in str(result)


def test_an_extrapolated_price_is_near_the_one_that_is_then_measured():
    (far,) = gbaudit.growth(**ANEMOI, at=5).extrapolated
    (row,) = gbaudit.growth(**ANEMOI | {"rounds": 5}).rows
    assert (far.attacks.guess, far.attacks.resultant) == (row.attacks.guess, row.attacks.resultant)
    assert far.attacks.groebner.cost_bits == pytest.approx(row.attacks.groebner.cost_bits, abs=2)
    assert {"work_bits", "attacks.groebner"} <= {*far.approximate}


def test_stopped_sizes_bound_the_cheapest_attack_and_give_no_size():
    limits = gbaudit.Limits(max_degree=3)
    result = gbaudit.growth(**ANEMOI, for_field="bn254", security=128, at=21, limits=limits)
    for row in result.rows:
        assert row.best_cost_bits is None
        assert row.at_most["best_cost_bits"] == row.attacks.resultant.cost_bits
    assert result.security.best is result.extrapolated[0].best_cost_bits is None
    assert result.extrapolated[0].attacks.resultant.cost_bits > resultant_bits(21, BN254)


def test_one_polynomial_costs_its_roots():
    systems = {r: gbaudit.loads(f"x^{2**r} + 3*x + 1", field="bn254") for r in (2, 3, 4, 5)}
    (far,) = gbaudit.growth(systems, at=46).extrapolated
    assert far.change_of_order_bits == pytest.approx(2.81 * 46)
    assert far.attacks.groebner.cost_bits == pytest.approx(log2(2**46 * 46 * (254 + 1)), abs=0.01)


def test_no_degree_is_extrapolated_below_that_of_the_inputs():
    lines = "x^{} + y, x^8*y^8 + 1, x^9*y^7 + y".format
    systems = {r: gbaudit.loads(lines(3**r), field=101) for r in (2, 3, 4, 5)}
    result = gbaudit.growth(systems, at=8)
    (far,) = result.extrapolated
    assert result.rows[-1].sd_mut >= 243
    assert min(far.sd_mut, far.highest_step) >= far.input_degree == 3**8


def test_a_degree_that_is_raised_to_the_inputs_is_marked():
    lines = "x^{} + 1, y^17 + x".format
    result = gbaudit.growth({r: gbaudit.loads(lines(d), field=101) for r, d in SIZES}, at=8)
    assert not result.fits.sd_mut.is_exact
    assert result.extrapolated[0].sd_mut > 2 * result.fits.sd_mut.at(8)
    assert "sd_mut" in result.extrapolated[0].approximate


SIZES = [(2, 17), (3, 30), (4, 81), (5, 243)]


def test_a_count_takes_the_line_that_fits_it():
    near_powers, near_line = {1: 10, 2: 101, 3: 999, 4: 10001}, {1: 10, 2: 21, 3: 29, 4: 41}
    assert Trend(near_powers, True).at(400)[0].bit_length() == pytest.approx(400 * log2(10), 0.01)
    assert Trend(near_line, True).at(100) == (pytest.approx(1000, 0.02), False)
    assert Trend({1: 3, 2: 9, 3: 27}, True).at(5) == (243, True)
    assert Trend({1: 3, 2: 9, 3: 27}, False).at(5) == (49, False)


@pytest.mark.parametrize(
    ("gate", "better"),
    [
        ("extrapolated.cost_bits >= 128", "extrapolated.best_cost_bits"),
        ("extrapolated.groebner_size <= 21", "extrapolated.best_size"),
        ("cost_bits >= 20", "best_cost_bits"),
        ("extrapolated.best_size <= 40", None),
    ],
)
def test_a_gate_on_another_cost_warns(gate, better):
    study = "growth --family anemoi --rounds 2..4 --for-field bn254 --at 21 --security 128"
    errors = run(*study.split(), "--require", gate).stderr
    assert errors.endswith(f"gate on {better}\n") if better else "warning" not in errors


def test_for_field_refuses_what_it_cannot_price():
    with pytest.raises(gbaudit.InputError, match="finite field"):
        gbaudit.growth(**ANEMOI, for_field="QQ")
    with pytest.raises(gbaudit.InputError, match="field equations"):
        gbaudit.growth(family="hfe", n="4..6", for_field="bn254")


def test_the_api_gives_latex_and_a_figure(tmp_path):
    pytest.importorskip("matplotlib")
    result = gbaudit.growth(**ANEMOI, for_field="bn254", security=128)
    assert r"$q^{\min(k, c)}\cdot P$" in gbaudit.to_latex(result)
    figure = gbaudit.plot(result, tmp_path / "anemoi.pdf", title="$5 中")
    assert (tmp_path / "anemoi.pdf").read_bytes().startswith(b"%PDF")
    assert figure.get_suptitle() == "$5 [U+4E2D]"
    costs, degrees = figure.axes
    assert {"guessing", "resultants", "Gröbner basis", "128 bits"} <= {
        *costs.get_legend_handles_labels()[1]
    }
    assert degrees.get_yscale() == "linear"
    powers = gbaudit.growth({r: gbaudit.loads(f"x^{3**r} + x", field=101) for r in (1, 2, 3)}, at=9)
    assert gbaudit.plot(powers).axes[1].get_yscale() == "log"


@pytest.mark.parametrize("method", ["basis", "resultant"])
def test_the_phases_of_solve_are_tabulated_and_fitted(method, tmp_path):
    options = {**ANEMOI, "solve": True, "method": method, "out": tmp_path / "rows.jsonl"}
    result = gbaudit.growth(**options)
    larger = gbaudit.generate("anemoi", rounds=5, field=65537)
    phases = gbaudit.solve(larger, method=method, timings=True).phases
    assert [fit.name for fit in result.phase_fits] == [phase.name for phase in phases]
    assert result.phase_fits[0].work_bits.on_line(5) == pytest.approx(phases[0].work_bits, abs=2)
    assert "log2 seconds" in str(result)
    assert gbaudit.growth(**options) == result  # From the stored rows, or the times would differ.


def cube_roots(r, last):
    """The first step has three roots in GF(2^61 - 1) if `last` is a cube."""
    lines = [f"x0^3 - {last}", *(f"x{i + 1}^3 - x{i} - {i}" for i in range(r))]
    return gbaudit.loads(lines, field=2**61 - 1)


@pytest.mark.parametrize("constants", [(5, 5, 8, 8), (8, 8, 5, 5)])
def test_the_luck_of_the_constants_is_not_extrapolated(constants):
    systems = {r: cube_roots(r, c) for r, c in enumerate(constants, 1)}
    result = gbaudit.growth(systems, at=300, security=128)
    assert {row.equation_counts.branches for row in result.rows} == {1, 3}
    true = gbaudit.bounds(cube_roots(300, 8), only="triangular").attacks.guess
    assert result.extrapolated[0].best_cost_bits == true.cost_bits
    assert result.security.best is None


def test_counts_that_fall_end_at_their_least():
    systems = {r: gbaudit.loads(f"x^{r + 1} + y, x*y + 1", field=7 - 2 * r) for r in (0, 1, 2)}
    for far in gbaudit.growth(systems, at="3,4,9").extrapolated:
        assert "2^0.0 roots" not in far.attacks.guess.assumes
        assert far.best_cost_bits < 20


def test_one_polynomial_is_priced_by_exact_laws():
    systems = {r: gbaudit.loads(f"x^{2**r} + x + 1", field="bn254") for r in (1, 2, 3, 4)}
    result = gbaudit.growth(systems, at=100, security=128)
    assert (result.security.best.parameter, result.security.best.approximate) == (114, False)
    resultant = result.extrapolated[0].attacks.resultant
    assert resultant.cost_bits == pytest.approx(log2(2**100 * 100 * (2 + log2(BN254))), abs=0.01)


def test_a_size_with_many_digits_is_told_its_limit():
    with pytest.raises(gbaudit.InputError, match="--at: 10000000000 is over the limit"):
        gbaudit.growth(**ANEMOI, at="10000000000")


def test_the_figure_extrapolates_resultants_where_no_basis_ended():
    result = gbaudit.growth(**ANEMOI, at=21, limits=gbaudit.Limits(max_degree=3))
    ends = {tuple(line.get_xydata()[-1]) for line in gbaudit.plot(result).axes[0].lines}
    assert (21, result.extrapolated[0].attacks.resultant.cost_bits) in ends


def test_a_larger_size_below_the_level_is_named():
    systems = {r: gbaudit.loads(f"x^{d} + x + 1", field="bn254") for r, d in enumerate((2, 32, 4))}
    result = gbaudit.growth(systems, security=14)
    assert result.security.best.parameter == 1
    assert "But at r = 2 an attack costs less than 14 bits." in str(result)
