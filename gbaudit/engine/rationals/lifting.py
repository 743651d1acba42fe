"""Reduced bases over Q, from those modulo primes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from math import inf

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine import _native
from gbaudit.engine.basis import BasisComputation
from gbaudit.engine.budget import Budget, Progress
from gbaudit.engine.degree_run import DegreeRun, HomogeneousRun
from gbaudit.engine.leading_ideals import first_fall
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.options import DEFAULT_OPTIONS, Options
from gbaudit.engine.rationals.images import images
from gbaudit.engine.rationals.proof import bits_to_prove, needed_monomials
from gbaudit.engine.rationals.reconstruction import SPARE_BITS, growing_residues

Basis = tuple[Polynomial, ...]

# Fractions are faster for matrices of so few entries in all, however long the numbers are.
_FEW_CELLS = 2_000
# Reconstruction takes time and memory as the square of the number of primes.
_MOST_PRIMES = 4_096


class TooCostly(Exception):
    """A proof would pass its allowance."""


class Prover:
    """Finds exact bases. Its `allowance` is in estimated seconds, the same on every machine."""

    def __init__(self, budget: Budget, allowance: float = inf) -> None:
        self._budget, self._allowance = budget, allowance

    def homogeneous_basis(
        self, system: System, task: str, through: Degree = inf, *, to_fall: bool = False
    ) -> Basis:
        """The reduced basis up to that degree; with `to_fall`, only up to its first fall."""

        def run_on(image: System) -> DegreeRun:
            run = HomogeneousRun(image, self._budget, DEFAULT_OPTIONS, task)
            while run.active and run.done_through < reach(run.leads):
                run.advance()
            run.raise_if_stopped()
            return run

        def reach(leads: MonomialIdeal) -> Degree:
            return min(through, first_fall(leads)) if to_fall else through

        runs: Iterator[DegreeRun] = map(run_on, images(system, seed=0))
        first = next(runs)
        cells, terms = _cells(first), sum(len(f.monomials) for f in system.polynomials)
        run_seconds = 3e-4 * (len(first.steps) + 1) + 1e-6 * terms + 1e-8 * cells
        if cells > _FEW_CELLS:
            runs = (self._charged(run, run_seconds) for run in chain([first], runs))
            needed_bits = 0
            for residues in growing_residues(
                runs, lambda run: needed_monomials(run, reach(run.leads), self._budget)
            ):
                if len(residues.primes) > _MOST_PRIMES:
                    break
                if residues.modulus_bits < needed_bits:
                    continue
                tails = residues.tails(_control(self._budget), (residues.modulus_bits - 32) // 2)
                if tails is not None:
                    last = reach(residues.leads)
                    inputs = [f for f in system.polynomials if f.degree <= last]
                    needed_bits = bits_to_prove(residues, tails, inputs)
                    if residues.modulus_bits >= needed_bits:
                        return residues.basis(tails)
        self._charge(2 * run_seconds + 3e-7 * cells * (1 + _height(system) / 100) ** 1.5)
        return run_on(system).basis_so_far()

    def affine_basis(self, system: System, through: Degree = inf) -> Basis:
        """The reduced basis of V(F, through), and then the inputs of a higher degree.

        An unlucky prime can hide in an affine run, but not in a homogeneous one. So each fall
        starts another homogeneous run, on all that is known by then.
        """
        while True:
            hom = self.homogeneous_basis(system.homogenized(), "F", through, to_fall=True)
            falls = [f.degree for f in hom if f.leading_monomial[-1]]
            later = (f for f in system.polynomials if f.degree > min(falls, default=through))
            known = (f.specialized(1, system.field) for f in hom)
            system = replace(system, polynomials=(*known, *later))
            if not falls:
                return system.polynomials

    def _charged(self, run: DegreeRun, seconds: float) -> DegreeRun:
        self._charge(seconds)
        return run

    def _charge(self, seconds: float) -> None:
        self._allowance -= seconds
        if self._allowance < 0:
            raise TooCostly


def probable_basis(system: System, budget: Budget, seed: int) -> tuple[Basis, tuple[int, ...]]:
    """A basis, and its primes. It is accepted once its coefficients are SPARE_BITS shorter than
    their product.
    """
    options = Options(seed=seed)
    runs = (BasisComputation(image, budget, options).complete() for image in images(system, seed))
    for residues in growing_residues(runs, lambda run: run.leads.generators):
        if len(residues.primes) > _MOST_PRIMES:
            break
        tails = residues.tails(_control(budget), residues.modulus_bits - SPARE_BITS - 1)
        if tails is not None:
            basis = residues.basis(tails)
            if residues.leads.variable_count > len(system.variables):  # Nothing fell in F^h.
                basis = tuple(f.specialized(1, system.field) for f in basis)
            return basis, tuple(residues.primes)
    return BasisComputation(system, budget, options).reduced_basis(), ()


def _cells(run: DegreeRun) -> int:
    return sum(step.rows * step.columns for step in run.steps)


def _height(system: System) -> int:
    coefficients = (c for f in system.polynomials for c in f.coefficients)
    return max(c.numerator.bit_length() + c.denominator.bit_length() for c in coefficients)


def _control(budget: Budget) -> _native.Control:
    return _native.Control(lambda *_: budget.check(Progress("reconstruction")), 1)
