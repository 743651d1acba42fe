"""What every result about one system holds."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import Field, dataclass, field, fields
from math import inf
from typing import Any, Literal, TypeVar

from gbaudit._printers import PRINTERS
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.ranges import Range
from gbaudit.engine.budget import StopReason

K = TypeVar("K")
V = TypeVar("V")


class FrozenMap(Mapping[K, V]):
    """Unlike a MappingProxyType, it can be hashed and pickled."""

    def __init__(self, items: Iterable[tuple[K, V]] = ()) -> None:
        self._items = dict(items)

    def __getitem__(self, key: K) -> V:
        return self._items[key]

    def __iter__(self) -> Iterator[K]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


def added(*, release: int = 2, **options: Any) -> Any:
    """Declares a field that came with that release, counted from 1, as `dataclasses.field` would.

    Its CSV columns come after those of earlier releases, and a stored record may lack it.
    """
    return field(metadata={"release": release}, **options)


def release_of(declared: Field[Any]) -> int:
    return int(declared.metadata.get("release", 1))


class Displayed:
    """Prints as its report, and shows its tables in a notebook."""

    def __str__(self) -> str:
        return PRINTERS["text"](self)

    def _repr_html_(self) -> str:
        return PRINTERS["html"](self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


@dataclass(frozen=True, kw_only=True)
class Result(Displayed):
    """A value that was not established is None; an infinite one is `math.inf`.

    `stopped` names the limit that ended the work early. `at_least` and `at_most` then hold what
    is known of the missing values. `seed` repeats a probable result. Over a finite field such a
    one is wrong with a chance below `error_bound`; over Q it was found modulo each of `primes`.
    """

    system: System
    certainty: Literal["exact", "probable"] = "exact"
    primes: tuple[int, ...] = ()
    seed: int | None = None
    error_bound: float | None = added(default=None)
    stopped: StopReason | None = None
    at_least: Mapping[str, Degree] = FrozenMap()
    at_most: Mapping[str, Degree] = FrozenMap()

    @property
    def failed_checks(self) -> tuple[str, ...]:
        """The proved statements that this result contradicts. There should be none."""
        return ()


def open_ends(ranges: Mapping[str, Range | None]) -> dict[str, Any]:
    """The arguments `at_least` and `at_most` of a Result."""
    unsettled = {key: known for key, known in ranges.items() if known and known.value is None}
    return {
        "at_least": FrozenMap((key, known.low) for key, known in unsettled.items()),
        "at_most": FrozenMap((key, r.high) for key, r in unsettled.items() if r.high < inf),
    }


def named(record: Any) -> Iterator[tuple[str, Any]]:
    """The fields of a dataclass, with their values."""
    return ((f.name, getattr(record, f.name)) for f in fields(record))
