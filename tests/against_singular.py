"""Compares seeded random systems with Singular: python -m tests.against_singular [COUNT [FIRST]]

Each is computed as it would be, and again with one of the engine's shortcuts forced.
"""

import shutil
import sys
from collections import Counter
from itertools import cycle
from math import inf

import gbaudit
from tests.oracles.forcing import SHORTCUTS, count_of, forced
from tests.oracles.random_systems import random_system
from tests.oracles.singular import ask_singular

_BATCH = 100
# The most variables, and the highest degree. Singular's quotients are slow beyond these.
_SIZES = ((2, 5), (3, 3), (3, 4), (4, 3), (4, 2), (5, 2), (6, 2))
# Singular's quick primes end at 2^31, and at 2^29 in its older releases.
_FIELDS = ("2", "3", "5", "7", "31", "257", "32003", "536870909", "QQ", "4", "9", "256")
# It is slow in these, so they have every so-manieth system, and the smallest sizes.
_WIDE_FIELDS = ("goldilocks", "2^16", "bn254", "2^31", "2^127-1", "2^127", "2^384-317", "2^132")
_WIDE_STEP = 13


def systems_from(seeds):
    return [
        random_system(seed, _FIELDS[seed % len(_FIELDS)], *_SIZES[seed % len(_SIZES)])
        if seed % _WIDE_STEP
        else random_system(seed, _WIDE_FIELDS[seed // _WIDE_STEP % len(_WIDE_FIELDS)], 3, 2)
        for seed in seeds
    ]


def differences(system, answer):
    bounds, hilbert = gbaudit.bounds(system, exact=True), gbaudit.hilbert(system, exact=True)
    found = [*bounds.failed_checks, *hilbert.failed_checks]
    found += [k for k, v in answer.invariants.items() if getattr(bounds.invariants, k) != v]
    found += [k for k, v in answer.numerators.items() if getattr(hilbert.series, k).numerator != v]
    if gbaudit.basis(system).basis.polynomials != answer.basis:
        found.append("basis")
    return found


def main(count=5000, first=0):
    if not shutil.which("Singular"):
        sys.exit("Singular is not on the PATH (Debian: singular-ui singular-modules singular-data)")
    kinds, taken, wrong, shortcuts = Counter(), Counter(), 0, cycle(SHORTCUTS)
    for start in range(first, first + count, _BATCH):
        systems = systems_from(range(start, min(start + _BATCH, first + count)))
        for system, answer in zip(systems, ask_singular(systems), strict=True):
            solutions = answer.invariants["solutions"]
            kinds[{0: "inconsistent", inf: "positive-dimensional"}.get(solutions, "finite")] += 1
            found, shortcut = differences(system, answer), next(shortcuts)
            with forced(**SHORTCUTS[shortcut]) as steps:
                found += [f"{name} under {shortcut}" for name in differences(system, answer)]
            taken[shortcut] += count_of(shortcut, steps)
            if found:
                wrong += 1
                print(f"# {system.source}: {', '.join(found)}\n{gbaudit.dumps(system)}", flush=True)
    print(
        f"{count} systems ({', '.join(f'{n} {kind}' for kind, n in kinds.items())}): {wrong} differ"
    )
    print("Steps that took each shortcut:", ", ".join(f"{k} {n}" for k, n in taken.items()))
    sys.exit(wrong > 0)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
