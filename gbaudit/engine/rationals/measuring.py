"""Measuring a system over Q: exactly, or modulo random primes that must agree."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf, prod
from typing import Any, ClassVar, NamedTuple, Protocol, TypeVar

from gbaudit.algebra.system import System
from gbaudit.engine.budget import Budget, StopReason
from gbaudit.engine.certainty import Evidence, Rigor
from gbaudit.engine.options import Options

_AGREEING_PRIMES = 3
# What a proof may cost that nobody has asked for.
_UNASKED_PROOF_SECONDS = 0.25


class _Size(NamedTuple):
    variables: int
    degree_product: int
    bits: int


_FRACTIONS_ARE_FASTER, _PROOF_IS_WORTH_A_TRY = _Size(4, 32, 1_000), _Size(8, 128, 20_000)


class _Outcome(Protocol):
    __dataclass_fields__: ClassVar[dict[str, Any]]

    @property
    def stopped(self) -> StopReason | None: ...


Outcome = TypeVar("Outcome", bound=_Outcome)


def measure(
    system: System,
    compute: Callable[[System, Options], Outcome],
    budget: Budget,
    rigor: Rigor,
    *,
    logs_steps: bool = False,
) -> tuple[Outcome, Evidence]:
    """The outcome of `compute` for that system, and how sure it is.

    Over Q it may be computed modulo primes, so it must be the same for all but finitely many.
    A proof by primes has no steps to log, so with `logs_steps` an exact run takes fractions.
    """
    options, evidence = rigor.granted()
    if system.field.characteristic or (rigor.exact and logs_steps):
        return compute(system, options), evidence
    if not rigor.probable and _is_within(system, _FRACTIONS_ARE_FASTER):
        return compute(system, options), evidence
    from gbaudit.engine.rationals.images import images
    from gbaudit.engine.rationals.lifting import Prover, TooCostly
    from gbaudit.engine.rationals.proved_core import ProvedCore

    if rigor.exact or (
        _is_within(system, _PROOF_IS_WORTH_A_TRY) and not rigor.probable and not logs_steps
    ):
        prover = Prover(budget, inf if rigor.exact else _UNASKED_PROOF_SECONDS)
        with suppress(TooCostly):
            return compute(system, Options(rational_core=partial(ProvedCore, prover))), evidence
    seed = rigor.drawn_seed() if evidence.seed is None else evidence.seed
    seen: list[tuple[int, Outcome]] = []
    for image in images(system, seed):
        p, outcome = image.field.characteristic, compute(image, options)
        if outcome.stopped not in (None, "max_degree"):
            # Nothing is left for more primes, so the last result stands on fewer.
            last_prime, last = seen[-1] if seen else (p, outcome)
            primes = tuple(q for q, other in seen if other == last) or (last_prime,)
            return replace(last, stopped=outcome.stopped), Evidence("probable", primes, seed)
        seen.append((p, outcome))
        if sum(other == outcome for _, other in seen) == _AGREEING_PRIMES:
            break
    return outcome, Evidence("probable", tuple(p for p, o in seen if o == outcome), seed)


def _is_within(system: System, most: _Size) -> bool:
    n = len(system.variables)
    coefficients = (c for f in system.polynomials for c in f.coefficients)
    return (
        n <= most.variables
        and prod(sorted(filter(None, system.degrees))[-n - 1 :]) <= most.degree_product
        and sum((c.numerator * c.denominator).bit_length() for c in coefficients) <= most.bits
    )
