"""`estimate` against the package cryptographic-estimators, and `--all`, which calls it."""

import json
import subprocess
import sys
from importlib.util import find_spec

import pytest

import gbaudit
from gbaudit.audit.theorems import estimators
from tests.cli.support import run

needs_the_extra = pytest.mark.skipif(
    not find_spec("cryptographic_estimators"), reason='needs the extra "estimators"'
)


@pytest.mark.parametrize(
    ("n", "m", "q", "guessed", "bits"),
    [
        (112, 44, 256, 2, 138.5),  # UOV-Ip
        (160, 64, 16, 12, 160.01),  # UOV-Is
        (184, 72, 256, 4, 210.86),  # UOV-III
        (244, 96, 256, 6, 270.78),  # UOV-V
        (860, 78, 16, 14, 170.45),  # MAYO-1
        (324, 64, 16, 12, 153.43),  # MAYO-2
        (1180, 108, 16, 18, 237.04),  # MAYO-3
        (48, 48, 256, 3, 151.49),  # MQOM-1, GF(256)
        (56, 56, 16, 13, 145.1),  # MQOM-1, GF(16)
        (72, 72, 256, 5, 212.02),  # MQOM-3, GF(256)
        (49, 49, 31, 6, 138.18),
        (40, 40, 2, 39, 45.34),
        (30, 60, 3, 8, 50.11),
    ],
)
def test_wiedemann_with_guesses_has_the_price_of_the_package(n, m, q, guessed, bits):
    """From its version 2.1.1: BooleanSolveFXL, Las Vegas, in field operations."""
    result = gbaudit.estimate(n, m=m, field=q)
    attack = result.hybrid_wiedemann
    assert (attack.guessed - max(0, n - m), attack.cost_bits) == (guessed, bits)
    assert result.best_cost_bits <= bits


@needs_the_extra
def test_all_gives_what_the_package_does():
    """The package runs apart here too, as importing it changes FLINT's settings."""
    script = (
        "from cryptographic_estimators.MQEstimator import MQEstimator\n"
        "found = MQEstimator(n=40, m=14, q=16, w=2.5, bit_complexities=False)\n"
        "for a in found.pxl, found.crossbred, found.hashimoto:\n"
        "    print(round(a.time_complexity(), 2), round(a.memory_complexity(), 2))"
    )
    expected = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    result = gbaudit.estimate(42, "1x2,2x14", field=16, omega=2.5, all=True)
    found = [getattr(result.estimators, key) for key in ("pxl", "crossbred", "hashimoto")]
    assert [x for a in found for x in (a.cost_bits, a.memory_bits)] == [*map(float, expected)]
    assert result.best_cost_bits == min(a.cost_bits for a in found)
    assert result.best_attack.startswith("estimators.")
    assert (result.left_out, result.estimators.dinur) == ((), None)
    assert "cryptographic_estimators" not in sys.modules


@needs_the_extra
def test_an_estimator_that_fails_is_named():
    result = gbaudit.estimate(2, m=1, field=3, all=True)
    assert (result.left_out, result.estimators.pxl) == (("pxl", "crossbred", "hashimoto"), None)
    assert "Not priced: PXL" in str(result)


@needs_the_extra
@pytest.mark.parametrize(("level", "code"), [(100, 3), (180, 1)])
def test_a_stopped_estimate_refutes_a_gate_and_meets_none(level, code):
    """Hashimoto's attack on this shape takes the package many seconds."""
    shape = ["-n", 860, "-m", 78, "--field", 16, "--all", "--json", "--timeout", 1]
    done = run("estimate", *shape, "--require", f"best_cost_bits >= {level}", code=code)
    data = json.loads(done.stdout)
    assert (data["stopped"], data["best_cost_bits"]) == ("timeout", None)
    assert 160 < data["at_most"]["best_cost_bits"] <= 170.45
    assert "hashimoto" in data["left_out"]


@pytest.mark.parametrize("output", ["table", "csv"])
def test_a_timeout_leaves_the_rest_of_a_range_undecided(output):
    shape = ["-n", "10..30:10", "-m", "2n", "--field", 7, "--format", output]
    done = run("estimate", *shape, "--timeout", "0.000001", "--require", "d_reg >= 1", code=3)
    assert done.stderr.count("requirement not established") == 1


def test_what_is_left_out_is_named(monkeypatch):
    result = gbaudit.estimate(112, m=44, field=256)
    assert result.left_out == ("pxl", "crossbred", "hashimoto")
    assert "Left out: PXL, Crossbred, Hashimoto." in str(result)
    assert gbaudit.estimate(30, m=30, field=2).left_out == ("pxl", "dinur", "crossbred")
    monkeypatch.setattr(estimators, "find_spec", lambda name: None)
    with pytest.raises(gbaudit.GbauditError, match=r'Crossbred, Hashimoto.*extra "estimators"'):
        gbaudit.estimate(112, m=44, field=256, all=True)


@pytest.mark.parametrize(
    "shape",
    [{"degrees": "3x9", "field": 7}, {"m": 9}, {"m": 9, "field": "bn254"}],
)
def test_all_refuses_what_the_package_cannot_price(shape):
    with pytest.raises(gbaudit.InputError, match="quadrics"):
        gbaudit.estimate(9, **shape, all=True)
