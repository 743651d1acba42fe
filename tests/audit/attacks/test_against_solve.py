"""No model is priced much above what it really takes to solve it."""

from contextlib import suppress
from math import log2

import pytest

import gbaudit

# The formulas leave out constant factors, in both directions.
SLACK_BITS = 3
P = 28407454060060787  # x^3 permutes this field.
MODELS = [
    *({"family": name, "n": 7} for name in ("katsura", "eco")),
    *({"family": name, "n": 5} for name in ("cyclic", "noon")),
    {"family": "random", "n": 7, "m": 7},
    {"family": "random", "n": 8, "m": 16, "planted": True},
    {"family": "random", "n": 12, "m": 12, "field": 2, "planted": True, "field_equations": True},
    {"family": "hfe", "n": 12, "field": 2},
    {"family": "lwe", "n": 4, "m": 20},
    {"family": "mimc", "rounds": 6},
    {"family": "mimc", "rounds": 4, "parameters": "pairs=2"},
    {"family": "rescue", "rounds": 3},
    {"family": "poseidon", "rounds": 4},
    *({"family": "anemoi", "rounds": 4, "parameters": f"model={model}"} for model in "fp"),
    *(
        {"family": "minrank", "n": 4, "parameters": f"size=4,rank=2,model={m}"}
        for m in ("ks", "minors")
    ),
    {"family": "poseidon", "rounds": 3, "cico": 1},
    {"family": "poseidon2", "rounds": 1, "cico": 2, "parameters": "width=4"},
    {"family": "poseidon2", "rounds": 3, "cico": 1, "parameters": "variables=state"},
    {"family": "griffin", "rounds": 2, "cico": 1},
    {"family": "rescue", "rounds": 2, "cico": 1},
    {"family": "anemoi", "rounds": 3, "cico": 1},
]


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("model", MODELS, ids=lambda model: "-".join(map(str, model.values())))
def test_the_best_cost_is_near_the_work_of_solve(model, seed):
    system = gbaudit.generate(**{"field": [65519, P][seed % 2], "seed": seed, **model})
    runs = [gbaudit.solve(system, timings=True)]
    with suppress(gbaudit.InputError):
        runs.append(gbaudit.solve(system, method="resultant", timings=True))
    spent = min(log2(sum(2**phase.work_bits for phase in run.phases)) for run in runs)
    assert gbaudit.bounds(system, only="best_cost_bits").best_cost_bits <= spent + SLACK_BITS
