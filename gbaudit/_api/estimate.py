from collections.abc import Sequence

from gbaudit._api.arguments import as_degrees, as_field
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.shapes import resolve_degrees
from gbaudit.algebra.system import System
from gbaudit.algebra.weights import checked_weights, parse_weights
from gbaudit.audit.estimate import EstimateResult, Shape, audit_estimate
from gbaudit.audit.theorems.omega import DEFAULT_OMEGA
from gbaudit.engine.budget import Budget, Limits
from gbaudit.errors import InputError, Interrupted


def estimate(
    n: int | System,
    degrees: str | Sequence[int] | None = None,
    *,
    m: int | str | None = None,
    field: Field | str | int | None = None,
    field_equations: bool = False,
    weights: str | Sequence[int] | None = None,
    omega: float = DEFAULT_OMEGA,
    all: bool = False,
    limits: Limits | None = None,
) -> EstimateResult:
    """Predictions for n variables and degrees such as "2x200" or [2, 2, 3], or for a system.

    `m`, such as 200 or "2n", stands for so many quadrics. With `all`, the package
    cryptographic-estimators prices more attacks.
    """
    budget = Budget(limits)
    if isinstance(n, System):
        if (degrees, m, field) != (None, None, None):
            raise InputError("a system brings its own degrees and field")
        shape = Shape.of((n.with_field_equations() if field_equations else n).with_weights(weights))
    else:
        q = None if field is None else as_field(field).order
        resolved = resolve_degrees(as_degrees(degrees, m), n)
        if weights in ("file", "auto"):
            raise InputError(f"--weights {weights} needs a system: for a shape, list the weights")
        given = parse_weights(weights, "--weights") if isinstance(weights, str) else weights
        graded = None if given is None else checked_weights(given, n)
        if graded and field_equations:
            raise InputError("the prediction with field equations is stated for weights 1")
        shape = Shape(n, resolved, q, field_equations, graded)
    result = audit_estimate(shape, budget, omega=omega, all=all)
    if budget.interrupted:
        raise Interrupted(result)
    return result
