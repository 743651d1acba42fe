"""A system over Q modulo primes of 31 bits."""

import random
from collections.abc import Iterator
from dataclasses import replace
from math import lcm

from gbaudit.algebra.coefficients.fields import PrimeField
from gbaudit.algebra.coefficients.primes import is_prime
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System


def cleared(f: Polynomial) -> list[int]:
    """Its coefficients, times their common denominator."""
    denominator = lcm(*{c.denominator for c in f.coefficients})
    return [c.numerator * (denominator // c.denominator) for c in f.coefficients]


def primes(seed: int) -> Iterator[int]:
    """Distinct random primes of 31 bits."""
    rng, seen = random.Random(seed), set()
    while True:
        p = 2**30 + int(rng.random() * 2**30) | 1  # Only random() is stable across versions.
        if p not in seen and is_prime(p):
            seen.add(p)
            yield p


def images(system: System, seed: int) -> Iterator[System]:
    """The system, cleared of denominators, modulo each prime that divides no coefficient."""
    integers = [*map(cleared, system.polynomials)]
    for p in primes(seed):
        residues = [tuple([c % p for c in coefficients]) for coefficients in integers]
        if all(map(all, residues)):
            pairs = zip(system.polynomials, residues, strict=True)
            polynomials = tuple(Polynomial(f.monomials, own, f.weights) for f, own in pairs)
            yield replace(system, field=PrimeField(p), polynomials=polynomials)
