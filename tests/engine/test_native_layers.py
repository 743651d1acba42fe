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
    "bindings",
]


def test_includes_go_one_way():
    sources = list(Path("gbaudit/engine/native").rglob("*.[ch]pp"))
    assert {source.parent.name for source in sources} == set(LAYERS)
    for source in sources:
        allowed = LAYERS[: LAYERS.index(source.parent.name) + 1]
        for header in re.findall(r'#include "(.*)"', source.read_text()):
            assert header.partition("/")[0] in allowed, (source, header)
