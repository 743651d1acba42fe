"""How sure a result is asked to be, and how sure it is. docs/probable.md has the guarantees."""

import random
from dataclasses import dataclass
from typing import Literal

from gbaudit.engine.options import Options
from gbaudit.errors import InputError

# A step that ends on random combinations errs with a chance of 2^-128, and no run has 2^64 steps.
ERROR_BITS = 64
_SEED_BITS = 53  # Every reader of JSON holds such a number exactly.


@dataclass(frozen=True)
class Evidence:
    """`seed` repeats a probable result. Over Q it was found modulo each of `primes`."""

    certainty: Literal["exact", "probable"] = "exact"
    primes: tuple[int, ...] = ()
    seed: int | None = None
    error_bound: float | None = None


@dataclass(frozen=True, kw_only=True)
class Rigor:
    """`exact` forbids every shortcut, and `probable` allows all. Neither is the default."""

    exact: bool = False
    probable: bool = False
    seed: int | None = None

    def __post_init__(self) -> None:
        if self.exact and self.probable:
            raise InputError("give one of --exact and --probable, not both")
        if self.probable and not 0 <= (self.seed or 0) < 2**_SEED_BITS:
            raise InputError(f"--probable takes a --seed from 0 to 2^{_SEED_BITS} - 1")

    def drawn_seed(self) -> int:
        return random.SystemRandom().getrandbits(_SEED_BITS) if self.seed is None else self.seed

    def granted(self) -> tuple[Options, Evidence]:
        """The options of the runs, and what their result is worth over a finite field."""
        if not self.probable:
            return Options(), Evidence()
        seed = self.drawn_seed()
        return Options(seed=seed), Evidence("probable", (), seed, 2.0**-ERROR_BITS)


DEFAULT_RIGOR = Rigor()
