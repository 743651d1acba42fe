"""The degrees that the usual assumptions claim, and the textbook cost of a degree."""

from dataclasses import dataclass
from math import inf

from gbaudit.algebra.hilbert.prediction import cost_bits
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.audit.definitions.invariants import Measured
from gbaudit.audit.definitions.ranges import Range
from gbaudit.audit.theorems.costs import Costs, named_costs


@dataclass(frozen=True, kw_only=True)
class Prediction:
    """D(n) and D(n+1), which the degrees alone give for a semi-regular system, and their costs."""

    d_reg: Degree | None
    d_reg_hom_bound: Degree | None
    d_reg_cost_bits: float | None
    d_reg_hom_bound_cost_bits: float | None


@dataclass(frozen=True, kw_only=True)
class Claim:
    """`excess_bits` is by how much its cost is above that of the measured sd_mut."""

    degree: int
    cost_bits: float
    excess_bits: float | None


@dataclass(frozen=True, kw_only=True)
class Assumed:
    """What the usual assumptions claim. With field equations, semi-regular means over GF(q)."""

    semi_regular: Claim | None
    macaulay: Claim | None


class TextbookCosts:
    """What the formulas for a basis give at the degrees of one system, in bits."""

    def __init__(self, measured: Measured, omega: float) -> None:
        self._measured, self._omega = measured, omega

    def of_degree(self, degree: Degree | None) -> float | None:
        if degree is None or degree == inf:
            return None
        measured = self._measured
        return cost_bits(
            measured.n, len(measured.degrees), int(degree), self._omega, measured.weights
        )

    def named(self) -> Costs:
        measured = self._measured
        return named_costs(
            measured.n,
            measured.degrees,
            self._omega,
            solving_degree=measured.sd_mut.value,
            macaulay_degree=measured.sd_mac.value,
            solutions=measured.solutions.value,
            terms=max(len(f.monomials) for f in measured.system.polynomials),
            weights=measured.weights,
        )

    def of_sd_mut(self) -> Range:
        """The paper's cost rises with its degree, so a stopped run bounds it too."""
        sd_mut = self._measured.sd_mut
        return Range.growing(self.of_degree(sd_mut.low) or 0.0, sd_mut.value is not None)

    def claim(self, degree: Degree | None) -> Claim | None:
        if not degree or self._measured.weights or 0 in self._measured.degrees:
            return None
        if (bits := self.of_degree(degree)) is None:
            return None
        measured = self.of_degree(self._measured.sd_mut.value)
        excess = None if measured is None else round(bits - measured, 2)
        return Claim(degree=int(degree), cost_bits=bits, excess_bits=excess)
