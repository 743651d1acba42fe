"""The work that each value of `bounds` needs, and so the plan for a set of keys."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto

from gbaudit.errors import InputError


class Work(IntEnum):
    """In the order in which it is done: the cheap answers first."""

    FALL = auto()  # F^h up to d_inj.
    AFFINE = auto()  # From there, the run on F.
    COUNT = auto()  # That run, for its work alone, where a regular section has replaced it.
    DEPARTURE = auto()  # F^top up to d_ff.
    TOP = auto()
    MACAULAY = auto()  # F^h up to sd_mac.
    HOM = auto()
    PREFIXES = auto()
    TRACES = auto()
    SPLITS = auto()  # The search for the best multihomogeneous bound.


def _needing(*work: Work, keys: str) -> dict[str, frozenset[Work]]:
    return dict.fromkeys(keys.split(), frozenset(work))


PRICES = ("attacks", "best_attack", "best_cost_bits", "verdict")
_VALUES = {
    **_needing(
        keys="predicted basis_by_weights basis_weights basis_leads triangular attacks.guess"
    ),
    **_needing(Work.DEPARTURE, keys="d_ff cryptographic_semi_regular semi_regular_through"),
    **_needing(Work.FALL, keys="d_inj"),
    **_needing(Work.AFFINE, keys="sd_mut last_fall_degree max_gb_deg basis_size cost_bits"),
    **_needing(Work.AFFINE, keys="solutions dimension costs.change_of_order attacks.resultant"),
    **_needing(Work.AFFINE, keys="assumed costs.paper costs.dense"),
    **_needing(Work.AFFINE, Work.COUNT, keys=" ".join((*PRICES, "work_bits", "affine"))),
    **_needing(Work.AFFINE, Work.MACAULAY, keys="sd_mac costs costs.wiedemann"),
    **_needing(Work.TOP, keys="d_reg max_gb_deg_top field_equations"),
    **_needing(Work.HOM, keys="d_reg_hom saturation_exponent satiety regularity max_gb_deg_hom"),
    **_needing(Work.HOM, keys="generalized_semi_regular weakly_revlex"),
    **_needing(Work.TOP, Work.PREFIXES, keys="semi_regular regular_prefix"),
}
# For each bound, what its hypotheses and its value need, and what measuring its target does.
_BOUNDS = {
    "lazard": ({Work.TOP}, {Work.HOM}),
    "regular_prefix": ({Work.TOP, Work.PREFIXES}, {Work.HOM}),
    "regular_prefix_refined": ({Work.TOP, Work.PREFIXES}, {Work.HOM}),
    "saturation": ({Work.HOM}, {Work.HOM}),
    "hilbert_regularity": ({Work.HOM}, {Work.HOM}),
    "generalized_semi_regular": ({Work.HOM}, {Work.HOM}),
    "top_regularity": ({Work.TOP}, {Work.AFFINE}),
    "salizzoni": ({Work.TOP}, {Work.AFFINE}),
    "sugar": ({Work.TOP}, {Work.TRACES}),
    "sugar_strict": ({Work.TOP}, {Work.TRACES}),
    "semaev_tenti": ({Work.TOP}, set()),
    "bezout": ({Work.AFFINE}, {Work.AFFINE}),
    "multihomogeneous": ({Work.AFFINE, Work.SPLITS}, {Work.AFFINE}),
}
# If weights make the system a basis, these need no run.
_FROM_FREE_BASIS = (
    *("solutions", "dimension", "bezout", "multihomogeneous", "solution_bounds"),
    *("change_of_order", *PRICES),
)
_FROM_TARGET = ("", "measured", "slack", "holds")
_FROM_ALL = ("best_bound", "relations", "invariants", "properties", "bounds")
KEYS = (*_VALUES, *_BOUNDS, *_FROM_ALL, "solution_bounds")

# The first is done on the way to any of the others.
_COVERED = {
    Work.DEPARTURE: {Work.FALL, Work.AFFINE, Work.TOP, Work.HOM},
    Work.FALL: {Work.AFFINE, Work.HOM},
    Work.MACAULAY: {Work.HOM},
}


@dataclass(frozen=True)
class Plan:
    """Prefixes, traces and a count that nobody `asked_for` are done only where they are cheap."""

    order: tuple[Work, ...]
    asked_for: frozenset[Work]


def plan_for(
    only: Sequence[str] | None,
    first: Sequence[str],
    extra: Iterable[Work],
    *,
    limited: bool,
    weighted: bool,
    free_basis: bool,
    wiedemann: bool,
) -> Plan:
    """`limited` says that time or memory may run out before the end, and `wiedemann` that its
    formula, which needs sd_mac, may be the least for a basis.
    """

    def needs_of(keys: Iterable[str]) -> set[Work]:
        found: set[Work] = set()
        for key in keys:
            needs, names = set(_needs(key)), set(key.split("."))
            if wiedemann and Work.COUNT in needs and names.intersection(PRICES):
                needs.add(Work.MACAULAY)
            if free_basis and names.intersection(_FROM_FREE_BASIS):
                needs &= {Work.SPLITS}
            if weighted and Work.DEPARTURE in needs and "d_ff" not in names:
                needs.add(Work.TOP)  # Only all of it tells a gap from the end.
            found |= needs
        return found

    keys = [*(_FROM_ALL if only is None else only), *first]
    urgent, asked_for = needs_of(first), needs_of(keys) | set(extra)
    work = set(Work) if set(keys) & set(_FROM_ALL) else set(asked_for)
    if Work.COUNT not in needs_of(key for key in keys if key not in ("affine", "verdict")):
        asked_for.discard(Work.COUNT)
    if work & {Work.PREFIXES, Work.TRACES}:
        work.add(Work.TOP)
    work -= {part for part, wholes in _COVERED.items() if work & wholes}
    if Work.HOM in work and not limited:
        work.discard(Work.TOP)  # F^h gives it, if there is time to wait.
    # A long wait for F^h would gain nothing by going ahead of the cheaper runs.
    if not limited or urgent & {Work.MACAULAY, Work.HOM}:
        urgent = set()
    order = sorted(work, key=lambda item: (item not in urgent, item))
    return Plan(tuple(order), frozenset(asked_for))


def _needs(key: str) -> Iterable[Work]:
    """`key` is one of KEYS or a path in the JSON. What the input alone gives needs nothing."""
    short = key.removeprefix("invariants.").removeprefix("properties.")
    if short in _VALUES:
        return _VALUES[short]
    short = "multihomogeneous" if key in ("solution_bounds", "solution_bounds.split") else short
    name, _, part = short.removeprefix("solution_").removeprefix("bounds.").partition(".")
    if name in _BOUNDS:
        stated, measured = _BOUNDS[name]
        return stated | measured if part in _FROM_TARGET else stated
    return _needs(key.rpartition(".")[0]) if "." in key else ()


def check_keys(keys: Iterable[str], paths: Iterable[str]) -> None:
    """`paths` are those of the JSON. They are read only if a key is not one of KEYS."""
    if unknown := [key for key in keys if key not in KEYS]:
        known = {path.rsplit(".", cut)[0] for path in paths for cut in range(3)}
        for key in (key for key in unknown if key not in known):
            from difflib import get_close_matches

            close = get_close_matches(key.lower(), [*KEYS, *known], n=1)
            advice = f"did you mean {close[0]}?" if close else "try affine, sd_mut or d_reg"
            raise InputError(f"this report has no key {key!r}: {advice}", "--only")
