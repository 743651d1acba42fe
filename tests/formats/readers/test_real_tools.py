"""A script gives the generators that its own tool gives, or is refused."""

import re
from collections import Counter
from importlib import import_module

import pytest

from gbaudit.errors import InputError
from gbaudit.formats.loading import loads
from gbaudit.formats.writing import dumps
from tests.formats.support import AES_FIELD, ROOT, random_system
from tests.oracles.random_scripts import random_script
from tests.oracles.random_systems import seeds
from tests.oracles.tools import by_sage, output, tool


def by_singular(scripts, path):
    for script in scripts:
        path.write_text(script)
        yield output(tool("Singular"), "-q", "--no-rc", path)


def by_macaulay2(scripts, path):
    symbols = "scan({symbol x, symbol y, symbol z}, s -> s <- s);"
    path.write_text(
        "".join(
            f'{symbols} try value ///{s}/// else print "error";\nprint "=====";\n' for s in scripts
        )
    )
    return output(tool("M2"), "--script", path).split("=====")[:-1]


def by_julia(scripts, path):
    path.write_text("".join(f"{script}\n=====\n" for script in scripts))
    runner = ROOT / "tests" / "oracles" / "polynomials.jl"
    return output(tool("julia"), "--compile=min", "-O0", runner, path).split("=====")[:-1]


def by_mathics(scripts, path):
    path.write_text("".join(f'{script}\nPrint["====="]\n' for script in scripts))
    return output(tool("mathics3"), "--quiet", "--file", path).split("=====")[:-1]


RUNS = {
    "singular": by_singular,
    "sage": by_sage,
    "macaulay2": by_macaulay2,
    "julia": by_julia,
    "mathematica": by_mathics,
}


@pytest.mark.parametrize("name", RUNS)
def test_random_scripts(name, tmp_path):
    asking, showing = zip(*(random_script(name, seed) for seed in seeds(300)), strict=True)
    compared, wrong = 0, []
    for script, printed in zip(asking, RUNS[name](showing, tmp_path / "script"), strict=True):
        generators = re.search(r"(?m)^<(.*)>$", printed)
        if not generators or re.search(r"error|\? |::", printed):
            continue
        try:
            system = loads(script, format=name)
        except InputError:
            continue
        lines = [f"{text} = 0" for text in generators[1].split(",") if text.strip("0 ")]
        expected = (
            lines and loads(lines, field=system.field, variables=system.variables).polynomials
        )
        compared += 1
        found, expected = Counter(system.polynomials), Counter(expected)
        if found != expected:
            wrong.append(f"{script}gives {generators[0]}, not\n{system}\n")
    assert not wrong, "\n".join(sorted(wrong, key=len)[:8])
    assert compared > len(asking) / 6


PRINTS = {
    "singular": (by_singular, "option(redSB)", "ideal i = I;"),
    "sage": (by_sage, "print(list", ""),
    "macaulay2": (by_macaulay2, "print toString", ""),
}


@pytest.mark.parametrize("name", PRINTS)
def test_the_print_that_a_refusal_asks_for_is_read(name, tmp_path):
    run, ending, naming = PRINTS[name]
    advice = import_module(f"gbaudit.formats.readers.scripts.{name}")
    printing = getattr(advice, f"{name.capitalize()}Script").printing
    line, needs_field, _ = printing.partition(": ")[2].partition(", and give --field")
    fields = ("QQ", "2", "31", "2^31-1", "GF(9)", "GF(16)", AES_FIELD)
    systems = [random_system(field, 4, ("x", "y", "z"), terms=12) for field in fields]
    scripts = [f"{dumps(s, name).partition(ending)[0]}{naming}\n{line}\n" for s in systems]
    for system, printed in zip(systems, run(scripts, tmp_path / "script"), strict=True):
        # Sage leaves out the modulus.
        found = loads(printed, field=system.field if needs_field or "Field in" in printed else None)
        assert found == system, printed
