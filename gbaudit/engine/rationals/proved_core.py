"""A core over Q whose steps are proved from primes, so that no run needs fractions."""

from dataclasses import replace
from typing import Self

from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.rationals.lifting import Prover
from gbaudit.engine.rationals.proof import pairs_of
from gbaudit.engine.step import Core, Ending, Policy


class ProvedCore(Core):
    """A step finishes its degree, falls included, and has no matrix."""

    def __init__(self, prover: Prover, system: System, *, is_affine: bool = False) -> None:
        self._prover, self._system, self._is_affine = prover, system, is_affine
        self._leads = MonomialIdeal(len(system.variables), (), system.weights)
        self._basis: tuple[Polynomial, ...] = ()
        self._degrees = set(system.degrees)  # Of the pairs and inputs that wait.

    def next_degree(self) -> int | None:
        return min(self._degrees, default=None)

    def leads(self) -> list[Monomial]:
        return list(self._leads.generators)

    def step(
        self, policy: Policy, control: object
    ) -> tuple[int, int, int, int, list[Monomial], int]:
        degree, old = min(self._degrees), set(self._leads.generators)
        if policy.rank_bound != 0:
            if self._is_affine:
                known = self._prover.affine_basis(self._system, degree)
                self._system = replace(self._system, polynomials=known)
                self._basis = tuple(f for f in known if f.degree <= degree)
            else:
                self._basis = self._prover.homogeneous_basis(self._system, "the proof", degree)
            generators = tuple(f.leading_monomial for f in self._basis)
            self._leads = replace(self._leads, generators=generators)
        waiting = {d for d, _, _ in pairs_of(self._leads)} | set(self._system.degrees)
        self._degrees = {d for d in waiting if d > degree}
        new = [m for m in self._leads.generators if m not in old]
        return 0, 0, 0, 0, new, Ending.ALL_REDUCED.value

    def dehomogenized(self, degree: int, is_basis: bool, control: object) -> Self:
        hom = self._system
        known = [f for f in self._basis if f.degree <= degree]
        later = [f for f in hom.polynomials if f.degree > degree]
        polynomials = tuple(f.specialized(1, hom.field) for f in known + later)
        system = System(
            hom.field, hom.variables[:-1], polynomials, weights=hom.weights and hom.weights[:-1]
        )
        affine = type(self)(self._prover, system, is_affine=True)
        affine._leads = self._leads.up_to(degree).at_one
        affine._degrees = {degree, *(f.degree for f in later)}
        return affine
