import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from math import inf
from typing import Any

from gbaudit._api.arguments import as_field
from gbaudit._api.designs import (
    DesignArgument,
    Parameters,
    Portable,
    as_design,
    cico_problem,
    design_name,
)
from gbaudit._api.generate import generate
from gbaudit._api.substitute import substitute
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.deferred import DeferredSystem
from gbaudit.algebra.shapes import parse_sizes
from gbaudit.algebra.system import System
from gbaudit.algebra.variants import VariantName
from gbaudit.audit.growth.extrapolation import SIZE_LIMIT
from gbaudit.audit.growth.rows import Size
from gbaudit.audit.growth.study import GrowthResult, run_growth
from gbaudit.audit.solve import Method
from gbaudit.audit.theorems.omega import DEFAULT_OMEGA, attack_omega, check_omega
from gbaudit.engine.budget import Budget, Limits, available_processors
from gbaudit.engine.certainty import Rigor
from gbaudit.errors import InputError, Interrupted
from gbaudit.models.catalog import default_field
from gbaudit.models.designs.cico import Cico

_Sizes = int | str | Iterable[int]
_Given = System | DeferredSystem


def growth(
    systems: Mapping[int, _Given] | Iterable[_Given] | None = None,
    *,
    sizes: _Sizes | None = None,
    family: str | None = None,
    rounds: _Sizes | None = None,
    n: _Sizes | None = None,
    m: int | str | None = None,
    degrees: str | Sequence[int] | None = None,
    parameters: Parameters | None = None,
    design: DesignArgument | None = None,
    cico: int | None = None,
    field: Field | str | int | None = None,
    field_equations: bool = False,
    planted: bool = False,
    set: str | None = None,
    weights: str | Sequence[int] | None = None,
    variant: VariantName | None = None,
    search: bool = False,
    solve: bool = False,
    method: Method | None = None,
    at: _Sizes | None = None,
    security: float | None = None,
    for_field: Field | str | int | None = None,
    omega: float = DEFAULT_OMEGA,
    exact: bool = False,
    probable: bool = False,
    seed: int | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    limits: Limits | None = None,
    threads: int | None = None,
) -> GrowthResult:
    """Measures one design at several sizes, and fits the law of each column.

    Give `systems`, whose sizes are their keys, `sizes` or the last numbers in their sources. Or
    give a `family` or a `design`, with `rounds` or `n` such as "2..6" and the other arguments of
    `generate`.
    `set` is as for `substitute`, and `weights`, `exact` and `probable` as for `bounds`.
    Every run is on that `variant` of its system, or with `search` on the one that is cheapest at
    the small sizes. With `solve`, each size is also solved, by `method` as for that function, and
    the phases are fitted.
    `at` extrapolates to those sizes, and `security` finds the least size at which every attack
    costs so many bits. `for_field` prices the attacks in that field, whichever the runs are in.
    `jobs`, `scheduler` and `out` are as for `survey`.
    """
    check_omega(omega)
    budget = Budget(limits, threads)
    rigor = Rigor(exact=exact, probable=probable, seed=seed)
    if security is not None and not 0 < security < inf:
        raise InputError(f"--security takes a positive number of bits, not {security}")
    if search and variant:
        raise InputError("give one of --search and --variant")
    if method and not solve:
        raise InputError("--method is that of solving: give --solve too")
    if jobs < 1:
        raise InputError(f"the number of jobs must be positive, not {jobs}")
    targets = () if at is None else _sizes(at, "--at")
    priced_in = None if for_field is None else _finite_field(for_field)
    shape: dict[str, Any] = {"m": m, "degrees": degrees, "parameters": parameters, "field": field}
    shape["planted"] = planted
    if family is None and design is None:
        others = rounds, n, cico, field_equations
        if systems is None or any(v not in (None, False) for v in (*others, *shape.values())):
            raise InputError("give either systems, or a family with its sizes and parameters")
        makers = _given(systems, sizes)
    elif systems is not None or sizes is not None or (rounds is None) == (n is None):
        raise InputError("a family takes its sizes from one of --rounds and -n, and no systems")
    elif design is not None or cico is not None:
        if (n, m, degrees) != (None, None, None):
            raise InputError("a permutation takes its size from --rounds, not -n, -m or --degrees")
        load, family = cache(partial(as_design, family, design)), design_name(family, design)
        chosen = default_field(None) if field is None else as_field(field)

        def problem(r: int) -> Cico:
            return cico_problem(load(), chosen, r, parameters, cico, seed or 0, planted)

        makers = {
            r: (f"{family}-{r}", Portable(partial(problem, r))) for r in _sizes(rounds, "--rounds")
        }
    else:
        key, flag, given = ("rounds", "--rounds", rounds) if n is None else ("n", "-n", n)
        make = partial(generate, family, seed=seed or 0, **shape)
        makers = {r: (f"{family}-{r}", partial(make, **{key: r})) for r in _sizes(given, flag)}

    if scheduler or jobs > 1:
        threads = threads or (1 if scheduler else max(1, available_processors() // jobs))
    if family:  # One seed repeats the whole study, so it is the one that picks the systems.
        rigor = replace(rigor, seed=seed or 0)
    prices = attack_omega(omega), priced_in.order if priced_in else None
    plan = [
        Size(
            r,
            source,
            partial(_prepared, maker, field_equations, set, weights),
            float(omega),
            threads,
            rigor,
            *prices,
            variant,
            (method or "basis") if solve else None,
        )
        for r, (source, maker) in sorted(makers.items())
    ]
    result = run_growth(
        plan,
        budget,
        family=family,
        letter="r" if n is None else "N",
        at=targets,
        security=security,
        for_field=priced_in.name if priced_in else None,
        search=search,
        jobs=jobs,
        scheduler=scheduler,
        out=out,
    )
    if budget.interrupted:
        raise Interrupted(result)
    return result


def _prepared(
    maker: System | Callable[[], System],
    field_equations: bool,
    values: str | None,
    weights: str | Sequence[int] | None,
) -> System:
    system = maker if isinstance(maker, System) else maker()
    system = system.with_field_equations() if field_equations else system
    if weights != "auto":  # Those are sought for the variables that are left.
        system, weights = system.with_weights(weights), None
    return (system if values is None else substitute(system, values)).with_weights(weights)


def _finite_field(given: Field | str | int) -> Field:
    try:
        field = as_field(given)
    except InputError as error:
        raise InputError(error.cause, "--for-field") from None
    if not field.order:
        raise InputError("attacks are priced in a finite field, not in QQ", "--for-field")
    return field


def _sizes(given: Any, flag: str) -> tuple[int, ...]:
    sizes = parse_sizes(str(given), flag, least=0) if isinstance(given, int | str) else given
    if not sizes or not 0 <= min(sizes) <= max(sizes) <= SIZE_LIMIT:
        raise InputError(f"{flag}: expected sizes from 0 to the limit of {SIZE_LIMIT:,}")
    return tuple(sizes)


def _given(
    systems: Mapping[int, _Given] | Iterable[_Given], sizes: _Sizes | None
) -> dict[int, tuple[str, Any]]:
    listed = list(systems.values() if isinstance(systems, Mapping) else systems)
    if not listed:
        raise InputError("growth needs at least one system")
    if sizes is None:
        sizes = [*systems] if isinstance(systems, Mapping) else [*map(_size_in_name, listed)]
    numbers = _sizes(sizes, "--sizes")
    if len(numbers) != len(listed):
        raise InputError(f"--sizes has {len(numbers)} different sizes for {len(listed)} systems")
    found: dict[int, tuple[str, Any]] = {}
    for size, system in zip(numbers, listed, strict=True):
        if size in found:
            both = f"{found[size][0]} and {system.source}"
            raise InputError(f"{both} both have size {size}: give each its own with --sizes")
        found[size] = system.source, system if isinstance(system, System) else system.make
    return found


def _size_in_name(system: _Given) -> int:
    """The last number, but for a suffix such as .m2 or .bz2."""
    folder, name = os.path.split(system.source)
    numbers = re.findall(r"[0-9]+", folder + "/" + re.sub(r"\.(m2|bz2)\b", "", name))
    if not numbers or len(numbers[-1]) > 9 or int(numbers[-1]) > SIZE_LIMIT:
        raise InputError("its name ends in no size: give the sizes with --sizes", system.source)
    return int(numbers[-1])
