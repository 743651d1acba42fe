"""Seeded small systems of every awkward kind."""

import os
import random
from fractions import Fraction
from functools import cache

from gbaudit.algebra.monomials import monomials_of_degree
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.formats.rings.fields import parse_field

# Multiplies the number of seeds in every property test.
EFFORT = int(os.environ.get("GBAUDIT_TEST_EFFORT", "1"))

KINDS = ("sparse", "dense", "planted", "homogeneous", "binomial", "dependent", "fallen")
COMMON_FIELDS = ("2", "3", "5", "7", "31", "32003", "2^31-1", "QQ", "4", "9")
# The primes on both sides of each kernel's edge, and each kind of extension.
EDGE_FIELDS = (
    *(
        "2",
        "3",
        "251",
        "257",
        "4093",
        "4099",
        "65521",
        "65537",
        "8388593",
        "8388617",
        "2^31-1",
        "2^31+11",
        "2^64-59",
        "2^64+13",
    ),
    *("goldilocks", "bn254", "2^256-189", "2^256+297", "2^384-317", "2^521-1", "QQ"),
    *("GF(4)", "GF(16)", "GF(256)", "GF(512)", "GF(2^16)", "GF(9)", "GF(251^2)"),
    *("GF(257)[a]/(a^2+3)", "GF(2)[a]/(a^17+a^3+1)"),
    *("2^128-159", "2^128+51", "GF(2^64)", "GF(2^65)", "GF(2^128)", "GF(2^129)"),
    *("GF(2)[a]/(a^256+a^10+a^5+a^2+1)", "GF(2)[a]/(a^257+a^12+1)"),
)

field_named = cache(parse_field)


def seeds(count):
    return range(count * EFFORT)


def random_system(seed, field=None, most_variables=3, most_degree=3):
    rng = random.Random(seed)
    field = field_named(field or rng.choice(COMMON_FIELDS))
    kind = rng.choice(KINDS)
    n = rng.choice([1, *2 * list(range(2, most_variables + 1))])
    if n > 3 and (kind in ("dense", "planted", "homogeneous") or not field.order):
        most_degree = 2
    m = max(1, n + rng.choice([-2, -1, 0, 0, 1, 1, 2, n]))
    degrees = [rng.choice([1, *3 * list(range(2, most_degree + 1))]) for _ in range(m)]
    polynomials = [_polynomial(rng, field, n, degree, kind) for degree in degrees]
    if kind in ("dependent", "fallen"):
        # A multiple of one input, perhaps with lower terms added: an early fall.
        f = rng.choice(polynomials)
        shift = rng.choice([(0,) * n, *monomials_of_degree(n, 1)])
        terms = {tuple(map(sum, zip(m, shift, strict=True))): c for m, c in f.terms()}
        if kind == "fallen":
            terms |= dict(_polynomial(rng, field, n, f.degree - 1, "sparse").terms())
        polynomials.insert(rng.randrange(m + 1), Polynomial.from_terms(terms))
    variables = tuple(f"x{i + 1}" for i in range(n))
    return System(field, variables, tuple(polynomials), f"{kind}, seed {seed}")


def _polynomial(rng, field, n, degree, kind):
    lowest = {"homogeneous": degree, "planted": 1}.get(kind, 0)
    monomials = [m for d in range(lowest, degree + 1) for m in monomials_of_degree(n, d)]
    if kind not in ("dense", "planted"):
        size = 1 if kind == "binomial" else rng.randrange(5)
        monomials = rng.sample(monomials, min(size, len(monomials)))
    monomials.append(rng.choice(list(monomials_of_degree(n, degree))))
    return Polynomial.from_terms({m: _nonzero(rng, field) for m in monomials})


def _nonzero(rng, field):
    if field.order is None:
        return Fraction(rng.choice([-9, -2, -1, 1, 1, 2, 3, 7]), rng.choice([1, 1, 1, 2, 3]))
    # The largest residues, and those in the middle, strain the kernels' sums.
    extremes = [field.order - 1, field.order // 2]
    return rng.choice([*extremes, *(rng.randrange(1, field.order) for _ in range(6))])
