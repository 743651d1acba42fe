"""What lets every run by degrees work over Q, through primes and exactly."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gbaudit.algebra.coefficients.fields import RationalField
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.algebra.weights import checked_weights
from gbaudit.engine.backend import Backend
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.rationals.lifting import Prover
from gbaudit.engine.rationals.proof import pairs_of
from gbaudit.engine.step import Ending, Policy

QQ = RationalField()


class ProvingBackend(Backend):
    def __init__(self, prover: Prover) -> None:
        super().__init__(QQ)
        self.degree_core = lambda grading: ProvedCore(prover, grading)  # type: ignore[assignment,return-value]

    def spelled(self, elements: Sequence[Any]) -> Sequence[Any]:
        return elements


class ProvedCore:
    """Stands in for a DegreeCore. A step finishes its degree, falls included, and has no matrix."""

    def __init__(self, prover: Prover, grading: Sequence[int]) -> None:
        self._prover, self._is_affine = prover, False
        self._leads = MonomialIdeal(len(grading), (), checked_weights(grading, len(grading)))
        self._inputs: tuple[Polynomial, ...] = ()
        self._basis: tuple[Polynomial, ...] = ()
        self._degrees: set[int] = set()  # Of the pairs and inputs that wait.

    def add_inputs(self, polynomials: list[tuple[Any, Any]], control: object) -> None:
        added = [Polynomial(*terms, self._leads.weights) for terms in polynomials]
        self._inputs += tuple(added)
        self._degrees |= {f.degree for f in added}

    def next_degree(self) -> int | None:
        return min(self._degrees, default=None)

    def leads(self) -> list[Monomial]:
        return list(self._leads.generators)

    def step(
        self, policy: Policy, control: object
    ) -> tuple[int, int, int, int, list[Monomial], int]:
        degree, old = min(self._degrees), set(self._leads.generators)
        if policy.rank_bound != 0:
            names = tuple(f"x{i}" for i in range(self._leads.variable_count))
            system = System(QQ, names, self._inputs, weights=self._leads.weights)
            if self._is_affine:
                self._inputs = self._prover.affine_basis(system, degree)
                self._basis = tuple(f for f in self._inputs if f.degree <= degree)
            else:
                self._basis = self._prover.homogeneous_basis(system, "the proof", degree)
            generators = tuple(f.leading_monomial for f in self._basis)
            self._leads = replace(self._leads, generators=generators)
        waiting = {d for d, _, _ in pairs_of(self._leads)} | {f.degree for f in self._inputs}
        self._degrees = {d for d in waiting if d > degree}
        new = [m for m in self._leads.generators if m not in old]
        return 0, 0, 0, 0, new, Ending.ALL_REDUCED.value

    def dehomogenized(self, degree: int, is_basis: bool, control: object) -> ProvedCore:
        affine = ProvedCore(self._prover, self._leads.grading[:-1])
        affine._is_affine, affine._degrees = True, {degree}
        affine._leads = self._leads.up_to(degree).at_one
        known = [f for f in self._basis if f.degree <= degree]
        later = [f for f in self._inputs if f.degree > degree]
        affine._inputs = tuple(f.specialized(1, QQ) for f in known + later)
        affine._degrees |= {f.degree for f in later}
        return affine
