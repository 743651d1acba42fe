"""What `bounds` says first, and how its reports fit 80 columns."""

from math import log2

import pytest

import gbaudit
from gbaudit.report.pages.common import title

ANEMOI = gbaudit.generate("anemoi", rounds=3, field=65537)
HFE = gbaudit.generate("hfe", 10, parameters="degree=9")


def lines(system, **options):
    return str(gbaudit.bounds(system, **options)).splitlines()


def test_it_leads_with_the_degree_the_solutions_and_the_cheapest_attack():
    resultant = log2(125 * log2(125) * ((5 / 3) ** 3 + log2(65537)))
    work = gbaudit.bounds(ANEMOI).work_bits
    assert lines(ANEMOI)[1:7] == [
        "Quote the solving degree sd_mut = 7.",
        "Semi-regularity and Macaulay's bound claim degree 13, which is 6 too high.",
        "It has 125 solutions: that is its ideal degree (Bézout: 729).",
        f"The run's work is {work:.1f} bits, measured in field multiplications.",
        f"The cheapest attack, by resultants, costs at most {resultant:.1f} bits.",
        "That holds for this model and order, and is no proof of security.",
    ]
    assert sum("no proof" in line for line in lines(ANEMOI)) == 1


def test_an_assumption_may_be_too_low():
    claim = "Semi-regularity claims degree 4, which is 1 too low."
    assert claim in lines(gbaudit.load("samples/injective.txt"))


def test_field_equations_are_judged_over_their_field():
    system = gbaudit.generate("random", 16, "2x10", field=2, planted=True)
    result = gbaudit.bounds(system.with_field_equations(), only="affine,d_reg")
    assert (result.properties.cryptographic_semi_regular, result.field_equations.met) == (
        False,
        True,
    )
    assert result.assumed.semi_regular.degree == result.field_equations.d_reg
    assert "Not semi-regular" not in str(result)
    assert "--field-equations" not in str(result)
    assert "--field-equations" in str(gbaudit.bounds(system, only="d_ff"))


def test_only_leaves_out_the_empty_rows():
    keys = {line.split()[0] for line in lines(ANEMOI, only="affine") if line}
    assert {"sd_mut", "solutions", "bezout", "d_ff"} <= keys
    assert not keys & {"d_reg_hom", "sd_mac", "lazard", "weakly_revlex", "wiedemann"}
    assert any(line.startswith("satiety") for line in lines(ANEMOI, only="satiety"))


@pytest.mark.parametrize(
    ("field", "shown"),
    [("bn254", "GF(2188...5617, 254 bits)"), ("2^255-19", "GF(2^255 - 19)"), (31, "GF(31)")],
)
def test_the_header_groups_degrees_and_shortens_a_prime(field, shown):
    result = gbaudit.basis(gbaudit.loads("x^2, y^3, z^2, x^3", field=field))
    assert title(result).text == f"<string>: 4 equations (2x2,3x2) in 3 variables over {shown}"


@pytest.mark.parametrize("max_degree", [0, 2, 3, None])
@pytest.mark.parametrize("system", [ANEMOI, HFE, gbaudit.generate("random", 9, "2x4")], ids=repr)
def test_every_table_fits_80_columns(system, max_degree, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    limits = gbaudit.Limits(max_degree=max_degree)
    text = str(gbaudit.bounds(system, limits=limits))
    # A table that is too wide loses its header and is listed row by row.
    assert {"degree", "property", "bound"} <= {line.split("  ")[0] for line in text.splitlines()}
    assert "not established: " not in text
    log = gbaudit.trace(system, f4=True, limits=limits)
    assert ("\nstep  degree" in str(log)) == bool(log.steps)
