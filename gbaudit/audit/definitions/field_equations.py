"""Whether a system with field equations has the Hilbert function predicted over GF(q)."""

from dataclasses import dataclass

from gbaudit.algebra.hilbert.prediction import field_equation_values
from gbaudit.algebra.system import System
from gbaudit.engine.leading_ideals import Truncated


@dataclass(frozen=True, kw_only=True)
class FieldEquationPrediction:
    """`values` is the predicted Hilbert function of F^top up to `d_reg`, where it is 0.

    `departure` is the first degree at which the measured one differs, if the prediction fails.
    """

    q: int
    d_reg: int
    values: tuple[int, ...]
    met: bool | None
    departure: int | None


def other_degrees(system: System) -> list[int] | None:
    """The degrees of all but the field equations; None if the system lacks one of those."""
    positions = system.field_equation_positions()
    if positions is None:
        return None
    return [d for position, d in enumerate(system.degrees) if position not in positions]


def compare_with_prediction(system: System, top: Truncated) -> FieldEquationPrediction | None:
    degrees, q = other_degrees(system), system.field.order
    if degrees is None or q is None or system.weights:
        return None
    predicted = (*field_equation_values(len(system.variables), degrees, q), 0)
    measured = top.series.values(int(min(len(predicted), top.through + 1)))
    departure = next((d for d, value in enumerate(measured) if value != predicted[d]), None)
    return FieldEquationPrediction(
        q=q,
        d_reg=len(predicted) - 1,
        values=predicted,
        met=False if departure is not None else len(measured) == len(predicted) or None,
        departure=departure,
    )
