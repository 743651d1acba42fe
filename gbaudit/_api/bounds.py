from collections.abc import Iterable, Iterator, Sequence

from gbaudit._api.running import run_audit
from gbaudit.algebra.system import System
from gbaudit.audit.bounds import BoundsResult, audit_bounds
from gbaudit.audit.definitions.needs import check_keys
from gbaudit.audit.theorems.omega import DEFAULT_OMEGA
from gbaudit.engine.budget import Budget, Limits
from gbaudit.engine.certainty import Rigor
from gbaudit.errors import InputError


def bounds(
    system: System,
    *,
    only: str | Iterable[str] | None = None,
    first: str | Iterable[str] = (),
    thorough: bool = False,
    traced: bool = False,
    search: bool = False,
    omega: float = DEFAULT_OMEGA,
    exact: bool = False,
    probable: bool = False,
    seed: int | None = None,
    weights: str | Sequence[int] | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> BoundsResult:
    """Every degree, property and bound. Exact over a finite field, unless `probable`.

    With `only`, as in "affine" or "sd_mut,solutions", it computes just what those keys need. The
    keys in `first` are computed whatever they cost, and under a limit ahead of the others.
    `thorough` runs the prefix checks, and `traced` the two sugar runs, even where they are costly.
    `search` also runs other orders and weights (see `variant`), and prices the cheapest. If they
    outrun the given order, that is run only for the keys in `only` and `first`.
    With `probable` a step may end on random combinations drawn from `seed`: that is faster, and
    over a finite field wrong with a chance below 2^-64.
    Over Q a large system is measured modulo random primes drawn from `seed`, unless `exact`.
    """
    keys = None if only is None else _keys(only)
    if keys == ():
        raise InputError("give at least one key, such as affine", "--only")
    budget = Budget(limits, threads)
    return run_audit(
        audit_bounds,
        system,
        weights,
        budget,
        Rigor(exact=exact, probable=probable, seed=seed),
        only=keys,
        first=_keys(first),
        thorough=thorough,
        traced=traced,
        search=search,
        omega=omega,
    )


def _keys(given: str | Iterable[str]) -> tuple[str, ...]:
    texts = [given] if isinstance(given, str) else given
    keys = tuple(dict.fromkeys(key for text in texts for key in text.replace(",", " ").split()))
    check_keys(keys, _paths())
    return keys


def _paths() -> Iterator[str]:
    from gbaudit.report.data.keys import key_kinds, short_key

    for path in key_kinds(BoundsResult):
        yield from (path, short_key(path))
