"""The import rule for C++: a folder includes only from itself and those below it."""

import re
from pathlib import Path

LAYERS = [
    "costs",
    "runtime",
    "kernels",
    "fields",
    "monomials",
    "pairs",
    "polynomials",
    "matrices",
    "reduction",
    "bases",
    "quotients",
    "univariate",
    "bindings",
]


def test_includes_go_one_way():
    root = Path("gbaudit/engine/native")
    layers = {source: source.relative_to(root).parts[0] for source in root.rglob("*.[ch]pp")}
    assert set(layers.values()) == set(LAYERS)
    for source, layer in layers.items():
        allowed = LAYERS[: LAYERS.index(layer) + 1]
        for header in re.findall(r'#include "(.*)"', source.read_text()):
            assert header.partition("/")[0] in allowed, (source, header)
