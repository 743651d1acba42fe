"""One function to a command. Each returns a frozen result whose attributes are the JSON keys.

A run that meets one of its `limits` returns what is established, with `stopped` set. Ctrl-C raises
KeyboardInterrupt, and a bad value InputError. `threads` defaults to all processors.
"""

import os
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Concatenate, ParamSpec, TypeVar

from gbaudit.algebra.families import generate_system
from gbaudit.algebra.fields import Field
from gbaudit.algebra.shapes import parse_sizes, resolve_degrees
from gbaudit.algebra.system import System, Variant
from gbaudit.audit.basis import BasisResult, audit_basis
from gbaudit.audit.bounds import BoundsResult, audit_bounds
from gbaudit.audit.estimate import EstimateResult, estimate_degrees, estimate_system
from gbaudit.audit.hilbert import HilbertResult, audit_hilbert
from gbaudit.audit.omega import DEFAULT_OMEGA
from gbaudit.audit.survey.study import SurveyResult, run_survey
from gbaudit.audit.sync import SyncResult, audit_sync
from gbaudit.audit.trace import TraceResult, audit_trace
from gbaudit.audit.traced_run import Criteria, Strategy
from gbaudit.engine.budget import Budget, Limits
from gbaudit.errors import InputError
from gbaudit.formats.field_names import parse_field

_Options = ParamSpec("_Options")
_Result = TypeVar("_Result")


def bounds(
    system: System,
    *,
    thorough: bool = False,
    traced: bool = False,
    omega: float = DEFAULT_OMEGA,
    exact: bool = False,
    seed: int | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> BoundsResult:
    """Every degree, property and bound. Exact over a finite field.

    `thorough` runs the prefix checks, and `traced` the two sugar runs, even where they are costly.
    Over Q a large system is measured modulo random primes drawn from `seed`, unless `exact`.
    """
    budget = Budget(limits, threads)
    return _audit(
        audit_bounds,
        system,
        budget,
        thorough=thorough,
        traced=traced,
        omega=omega,
        exact=exact,
        seed=seed,
    )


def hilbert(
    system: System,
    *,
    exact: bool = False,
    seed: int | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> HilbertResult:
    """The Hilbert series beside their predictions. `exact` and `seed` are as for `bounds`."""
    return _audit(audit_hilbert, system, Budget(limits, threads), exact=exact, seed=seed)


def basis(
    system: System,
    *,
    of: Variant = "affine",
    limits: Limits | None = None,
    threads: int | None = None,
) -> BasisResult:
    """The reduced DRL basis of F ("affine"), F^h ("hom") or F^top ("top"). Always exact."""
    return _audit(audit_basis, system, Budget(limits, threads), of=of)


def trace(
    system: System,
    *,
    of: Variant = "affine",
    sugar: bool = False,
    threshold: int | None = None,
    interreduce: bool = False,
    double_sugar: bool = False,
    criteria: Criteria = "product",
    elements: bool = False,
    pairs: bool = False,
    explain: int | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> TraceResult:
    """Buchberger's algorithm, pair by pair. Always exact.

    `threshold`, `interreduce` and `double_sugar` imply `sugar`. `elements`, `pairs` and `explain`
    fill the result's `elements`, `pair_list` and `explanation`.
    """
    strategy = Strategy(
        sugar=sugar,
        threshold=threshold,
        interreduce=interreduce,
        double_sugar=double_sugar,
        criteria=criteria,
    )
    budget = Budget(limits, threads)
    return _audit(
        audit_trace,
        system,
        budget,
        strategy,
        of=of,
        elements=elements,
        pairs=pairs,
        explain=explain,
    )


def sync(
    system: System,
    *,
    at: int | Fraction | None = None,
    seed: int | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> SyncResult:
    """Compares separate runs on F^top, F^h and F up to the first fall. Always exact.

    `at` adds the run at y = `at`; in GF(p^k), the digits of an int in base p are its coefficients.
    With a `seed`, pairs and reducers are chosen at random among the admissible ones.
    """
    return _audit(audit_sync, system, Budget(limits, threads), at=at, seed=seed)


def estimate(
    n: int | System,
    degrees: str | Sequence[int] | None = None,
    *,
    field: Field | str | int | None = None,
    field_equations: bool = False,
    omega: float = DEFAULT_OMEGA,
) -> EstimateResult:
    """Predictions for n variables and degrees such as "2x200" or [2, 2, 3], or for a system."""
    if isinstance(n, System):
        if degrees is not None or field is not None:
            raise InputError("a system brings its own degrees and field")
        return estimate_system(n.with_field_equations() if field_equations else n, omega=omega)
    q = None if field is None else _field(field).order
    resolved = resolve_degrees(degrees or (), n)
    return estimate_degrees(n, resolved, q=q, field_equations=field_equations, omega=omega)


def generate(
    family: str,
    n: int,
    degrees: str | Sequence[int] | None = None,
    *,
    field: Field | str | int = 32003,
    planted: bool = False,
    seed: int = 0,
    field_equations: bool = False,
) -> System:
    """A "random" system of these degrees, or "katsura", "cyclic", "eco" or "noon" in n variables.

    The same arguments give the same system in every release.
    """
    system = generate_system(family, _field(field), n, degrees, seed, planted)
    return system.with_field_equations() if field_equations else system


def survey(
    n: int | str | Iterable[int],
    degrees: str | Sequence[int],
    *,
    field: Field | str | int = 32003,
    field_equations: bool = False,
    samples: int = 100,
    seed: int = 0,
    jobs: int = 1,
    out: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    limits: Limits | None = None,
) -> SurveyResult:
    """Audits planted random systems of each size. `degrees` may follow n, as in "2x2n".

    `out` is a file of records to append to and resume from. With `jobs` above 1, a script must
    guard its entry point with `if __name__ == "__main__"`.
    """
    result = run_survey(
        _field(field),
        parse_sizes(str(n)) if isinstance(n, int | str) else list(n),
        degrees,
        Budget(limits),
        samples=samples,
        seed=seed,
        field_equations=field_equations,
        jobs=jobs,
        out=out,
        scheduler=scheduler,
    )
    if result.stopped == "interrupted":
        raise KeyboardInterrupt
    return result


def _field(field: Field | str | int) -> Field:
    return field if isinstance(field, Field) else parse_field(str(field))


def _audit(
    audit: Callable[Concatenate[System, Budget, _Options], _Result],
    system: System,
    budget: Budget,
    /,
    *arguments: _Options.args,
    **options: _Options.kwargs,
) -> _Result:
    if not isinstance(system, System):
        raise InputError(
            f"expected a System, not {type(system).__name__}: make one with gbaudit.load,"
            " gbaudit.loads or gbaudit.from_sympy"
        )
    result = audit(system, budget, *arguments, **options)
    # The result may name a limit that came before Ctrl-C.
    if budget.interrupted:
        raise KeyboardInterrupt
    return result
