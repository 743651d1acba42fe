"""Bases and audits over Q by way of primes, against the same by fractions."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice
from math import inf, prod

import pytest

import gbaudit
from gbaudit.audit.definitions.invariants import Measured
from gbaudit.engine import _native
from gbaudit.engine.basis import BasisComputation
from gbaudit.engine.budget import Budget
from gbaudit.engine.degree_run import HomogeneousRun
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals
from gbaudit.engine.options import Options
from gbaudit.engine.rationals import lifting, measuring
from gbaudit.engine.rationals.images import images, primes
from gbaudit.engine.rationals.proof import bits_to_prove, needed_monomials, pairs_of
from gbaudit.engine.rationals.reconstruction import Residues
from tests.oracles.random_systems import random_system, seeds

FAMILIES = [("katsura", 6), ("cyclic", 5), ("eco", 7), ("noon", 4)]


@pytest.fixture(autouse=True)
def _always_by_primes(monkeypatch):
    monkeypatch.setattr(lifting, "_FEW_CELLS", -1)
    monkeypatch.setattr(measuring, "_FRACTIONS_ARE_FASTER", measuring._Size(-1, 0, 0))


def systems():
    yield from (gbaudit.generate(family, n, field="QQ") for family, n in FAMILIES)
    for seed in seeds(60):
        system = random_system(seed, "QQ", most_variables=4)
        n = len(system.variables)
        yield system if seed % 4 else system.with_weights([1 + (seed + i) % 3 for i in range(n)])


def by_fractions(system):
    return BasisComputation(system, Budget()).reduced_basis()


def test_bases_are_those_by_fractions():
    for system in systems():
        for of in ("affine", "hom", "top"):
            expected = by_fractions(system.variant(of))
            exact = gbaudit.basis(system, of=of)
            probable = gbaudit.basis(system, of=of, probable=True, seed=1)
            assert exact.basis.polynomials == probable.basis.polynomials == expected, system.source
            assert (exact.certainty, exact.primes) == ("exact", ())
            assert (probable.certainty, probable.error_bound) == ("probable", None)
            assert len(probable.primes) >= 4


def test_exact_audits_are_those_by_fractions():
    for system in systems():
        ideals = LeadingIdeals(system, Budget())
        ideals.reach(Goal.AFFINE)
        ideals.reach(Goal.HOM)
        ideals.reach(Goal.TOP)
        result = gbaudit.bounds(system, exact=True)
        expected = Measured(system, ideals.snapshot()).invariants()
        assert (result.certainty, result.invariants) == ("exact", expected), system.source


@pytest.mark.parametrize("count", [1, 3, 4, 9, 40])
def test_primes_that_all_mislead_prove_nothing(count):
    unlucky = prod(islice(primes(0), count))
    for text in (
        f"x + y, x + {unlucky + 1}*y",
        f"x + y + z, x + {unlucky + 1}*y + 2*z",
        f"x - 1, x - {unlucky + 1}",
        f"x*y - 1, x^2 - {unlucky + 1}",
        # Modulo those primes the pairs reduce to zero, and the inputs are a basis.
        f"x*y - {unlucky + 1}*z^2, x*z - z^2, y*z - z^2",
    ):
        system = gbaudit.loads(text, field="QQ", variables="x,y,z")
        assert gbaudit.basis(system).basis.polynomials == by_fractions(system), text


def test_the_proof_covers_every_pair_and_products_of_two_numbers():
    system = gbaudit.generate("cyclic", 5, field="QQ").homogenized()
    runs = [
        HomogeneousRun(image, Budget(), Options(), "") for image in islice(images(system, 0), 12)
    ]
    for run in runs:
        run.complete()
    residues = Residues(runs[0], needed_monomials(runs[0], inf, Budget()))
    assert all(map(residues.add, runs[1:]))
    tails = residues.tails(_native.Control(lambda *_: None, 1), 200)
    bits = bits_to_prove(residues, tails, system.polynomials)
    assert 2 * max(tail.bits for tail in tails.values()) <= bits <= residues.modulus_bits
    fall = min(sum(m) for m in residues.leads.generators if m[-1])
    for degree, first, second in pairs_of(residues.leads):
        assert tuple(map(max, first, second)) in tails, degree
    assert all(m[-1] == 0 for m in tails if sum(m) < fall)


def test_long_numbers_fall_back_to_fractions(monkeypatch):
    monkeypatch.setattr(lifting, "_MOST_PRIMES", 6)
    system = gbaudit.loads(f"x - {7**200}*y, y^2 - 1/3", field="QQ")
    for probable in (False, True):
        basis = gbaudit.basis(system, probable=probable).basis
        assert [f.coefficients[1] for f in basis.polynomials] == [-(7**200), Fraction(-1, 3)]


def test_a_limit_stops_the_lifting():
    system = gbaudit.generate("katsura", 9, field="QQ")
    for probable in (False, True):
        result = gbaudit.basis(system, probable=probable, limits=gbaudit.Limits(max_degree=4))
        assert (result.stopped, result.basis) == ("max_degree", None)


def test_a_proof_that_nobody_asked_for_is_given_up():
    system = gbaudit.generate("random", 7, "2x7", field="QQ")
    result = gbaudit.bounds(system, seed=1)
    assert (result.certainty, result.invariants.solutions) == ("probable", 128)
    small = replace(system, polynomials=system.polynomials[:2])
    assert gbaudit.bounds(small).certainty == "exact"
