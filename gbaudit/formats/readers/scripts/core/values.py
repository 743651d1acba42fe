"""What a name or an expression of a script can stand for."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

from gbaudit.algebra.coefficients.fields import Field
from gbaudit.formats.rings.fields import with_generator

_serials = count()


class Rank(IntEnum):
    """How likely a value is to be the system, where the script asks for no basis."""

    NONE = 0
    VARIABLES = 1
    COMPUTED = 2
    FILLED_LATER = 3
    LIST = 4
    IDEAL = 5


class Coefficients:
    """A field, worked out only when needed: `--field` may replace one that cannot be used."""

    def __init__(self, build: Callable[[], Field], generator: str | None = None) -> None:
        self.build = build
        self.generator = generator

    @cached_property
    def field(self) -> Field:
        return with_generator(self.build(), self.generator)


class PolynomialRing:
    def __init__(self, coefficients: Coefficients, variables: Sequence[str], at: int) -> None:
        self.coefficients = coefficients
        self.variables = tuple(variables)
        self.at = at
        self.generators = [Formula("variable", (), self, at, name) for name in variables]
        self.is_boolean = False
        # The script's own order, if it is not DRL, and the grading that goes with it.
        self.other_order: str | None = None
        self.weights: Value | None = None


# Where a formula lives; None if it is made of numbers and free symbols alone.
Home = PolynomialRing | Coefficients | None


class Formula:
    """A polynomial that is not yet expanded. `expansion` says what each operation means."""

    __slots__ = ("at", "data", "home", "operation", "parts")

    def __init__(
        self, operation: str, parts: Sequence["Formula"], home: Home, at: int, data: Any = None
    ) -> None:
        self.operation = operation
        self.parts = parts
        self.home = home
        self.at = at
        self.data = data

    @property
    def plain(self) -> "Formula":
        """What it is a name for, or a conversion of."""
        formula = self
        while formula.operation == "same":
            formula = formula.parts[0]
        return formula


class Items:
    """An ideal, or a list, tuple, sequence, set or matrix (by rows) of any values."""

    def __init__(
        self, kind: str, values: Iterable["Value"], at: int, sources: Iterable["Value"] = ()
    ) -> None:
        self.kind = kind
        self.values = list(values)
        self.at = at
        self.ring: PolynomialRing | None = None
        # Maple: an ideal has a characteristic, though it has no ring.
        self.characteristic: Value = 0
        # False where the tool may drop or move items, so that an index means nothing.
        self.is_ordered = kind != "set"
        # Set once something that is not read may have changed it.
        self.fault: Unknown | None = None
        self.serial = next(_serials)
        # The serials of the lists that it takes in whole, and so supersedes.
        self.absorbed: set[int] = set()
        for source in sources:
            if isinstance(source, Items | Unknown):
                self.absorbed |= {source.serial, *source.absorbed}

    def copy(self, kind: str | None = None) -> "Items":
        copied = Items(kind or self.kind, self.values, self.at, [self])
        copied.ring, copied.is_ordered, copied.fault = self.ring, self.is_ordered, self.fault
        copied.characteristic = self.characteristic
        return copied


class Unknown(Exception):
    """A value that only running the script would tell. It may be raised to become the result."""

    def __init__(self, cause: str, at: int, rank: Rank = Rank.NONE) -> None:
        self.cause = cause
        self.at = at
        self.rank = rank
        # It comes from polynomials or their ring, so it may be a polynomial.
        self.is_algebraic = False
        # It comes from what is known to have no bearing on the system, such as a timer.
        self.is_harmless = False
        # It is a basis that the script asked for, perhaps in another container.
        self.is_basis = False
        # The lists that it may be, or hold.
        self.holds: list[Items] = []
        self.serial = next(_serials)
        self.absorbed: set[int] = set()


class WideInteger(int):
    """One that cannot overflow, in a tool whose plain integers can."""


class Overflow(int):
    """The exact value of one that has overflowed. It may come back in range, as in 2^31 - 1."""


# What a tool puts in the places of an ideal that were never given a value.
PADDING = WideInteger(0)

Value = int | Fraction | str | Formula | Items | PolynomialRing | Coefficients | Unknown


class Call(NamedTuple):
    """A method has its object as the first argument, and a dot before its name."""

    name: str
    arguments: list[Value]
    options: dict[str, Value]
    at: int


def not_run(cause: str) -> str:
    return f"{cause}, and scripts are not run"


def is_algebraic(value: Value) -> bool:
    if isinstance(value, Formula):
        is_free = value.home is None and value.plain.operation not in ("symbol", "number")
        return is_free or isinstance(value.home, PolynomialRing)
    if isinstance(value, Items):
        return rank(value) > Rank.NONE
    return value.is_algebraic if isinstance(value, Unknown) else isinstance(value, PolynomialRing)


def rank(value: Value) -> Rank:
    if not isinstance(value, Items):
        return value.rank if isinstance(value, Unknown) else Rank.NONE
    best = Rank.FILLED_LATER if value.fault else Rank.NONE
    if value.kind == "ideal":
        return Rank.IDEAL if any(item != 0 for item in value.values) else best
    for item in leaves(value):
        if isinstance(item, Formula) and item.plain.operation in ("variable", "symbol"):
            best = max(best, Rank.VARIABLES)
        elif isinstance(item, Unknown) and item.rank == Rank.COMPUTED:
            best = max(best, Rank.COMPUTED)
        elif isinstance(item, Formula | Unknown) and is_algebraic(item):
            return Rank.LIST
    return best


def nested_lists(value: Value) -> Iterator[Items]:
    """Each list that can be reached from the value, once."""
    pending, seen = [value], set()
    while pending:
        item = pending.pop()
        if isinstance(item, Unknown):
            pending += item.holds
        elif isinstance(item, Items) and item.serial not in seen:
            seen.add(item.serial)
            yield item
            pending += (inner for inner in item.values if isinstance(inner, Items | Unknown))


def leaves(items: Items) -> Iterator[Value]:
    return (v for inner in nested_lists(items) for v in inner.values if not isinstance(v, Items))


def derived(operands: Sequence[Value], fault: Unknown) -> Unknown:
    """The result of something that is not read. The first fault on the way to it is its own."""
    unknowns = [operand for operand in operands if isinstance(operand, Unknown)]
    first = unknowns[0] if unknowns else fault
    result = Unknown(first.cause, first.at, fault.rank)
    result.is_algebraic = fault.is_algebraic or any(map(is_algebraic, operands))
    result.is_harmless = bool(unknowns) and all(unknown.is_harmless for unknown in unknowns)
    for operand in operands:
        if isinstance(operand, Items | Unknown):
            result.holds += [operand] if isinstance(operand, Items) else operand.holds[:100]
            if rank(operand) >= Rank.COMPUTED:
                result.rank = max(result.rank, Rank.COMPUTED)
            if fault.rank > Rank.COMPUTED:
                result.absorbed |= {operand.serial, *operand.absorbed}
    return result


def descendants(formulas: Iterable[Formula]) -> set[Formula]:
    """They and all that they are built from."""
    found = set(formulas)
    pending = list(found)
    while pending:
        new = set(pending.pop().parts) - found
        found |= new
        pending += new
    return found


def names_in(formulas: Iterable[Formula]) -> set[str]:
    """Those of their variables and free symbols."""
    names: set[str] = set()
    for formula in descendants(formulas):
        if formula.operation in ("variable", "symbol"):
            names.add(formula.data)
        elif formula.operation == "text":
            names |= formula.data.free_names
    return names
