"""What a name or an expression of a script can stand for."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

from gbaudit.algebra.coefficients.fields import Field
from gbaudit.formats.rings.fields import with_generator
from gbaudit.formats.text.source import Span, quoted

_serials = count()
Values = Iterable["Value"]


class Rank(IntEnum):
    """How likely a value is to be the system, where the script asks for no basis."""

    NONE = 0
    VARIABLES = 1
    COMPUTED = 2
    FILLED_LATER = 3
    LIST = 4
    IDEAL = 5


class Distance(IntEnum):
    """How far a result that is not read may lie from the system that it comes from."""

    SAME = 0
    SAME_ZEROS = 1
    UNTOLD = 2
    OTHER = 3


class Coefficients:
    """A field, worked out only when needed: `--field` may replace one that cannot be used."""

    def __init__(self, build: Callable[[], Field], generator: str | None = None) -> None:
        self.build, self.generator = build, generator

    @cached_property
    def field(self) -> Field:
        """The name of the generator may have {} for the degree."""
        field, name = self.build(), self.generator or ""
        return with_generator(field, name.replace("{}", str(getattr(field, "degree", 1))))


class PolynomialRing:
    def __init__(self, coefficients: Coefficients, variables: Sequence[str], at: int) -> None:
        self.coefficients, self.variables, self.at = coefficients, tuple(variables), at
        self.generators = [Formula("variable", (), self, at, name) for name in variables]
        self.is_boolean = False
        self.is_ordered = True  # Whether the script gives the order of the variables.
        # The script's own order, if it is not DRL, and the grading that goes with it.
        self.other_order: str | None = None
        self.weights: Value | None = None

    def set_order(self, order: "Value", drl_names: Sequence[str]) -> "PolynomialRing":
        """From the name of an order, or a list of that and the weights."""
        name, *weights = order.values or [""] if isinstance(order, Items) else [order]
        self.weights = weights[0] if weights and not isinstance(weights[0], int) else self.weights
        self.other_order = None if name in drl_names else name if isinstance(name, str) else "other"
        return self


# Where a formula lives; None if it is made of numbers and free symbols alone.
Home = PolynomialRing | Coefficients | None


class Formula:
    """A polynomial that is not yet expanded. `expansion` says what each operation means."""

    __slots__ = ("at", "data", "home", "operation", "parts")

    def __init__(
        self, operation: str, parts: Sequence["Formula"], home: Home, at: int, data: Any = None
    ) -> None:
        self.operation, self.parts, self.data = operation, parts, data
        self.home, self.at = home, at

    @property
    def plain(self) -> "Formula":
        """What it is a name for, or a conversion of."""
        formula = self
        while formula.operation == "same":
            formula = formula.parts[0]
        return formula


class Items:
    """An ideal, or a list, tuple, sequence, set or matrix (by rows) of any values."""

    def __init__(self, kind: str, values: Values, at: int, sources: Values = ()) -> None:
        self.kind, self.values, self.at, self.serial = kind, list(values), at, next(_serials)
        self.name = ""  # The first that it was given.
        self.ring: PolynomialRing | None = None
        # Maple: an ideal has a characteristic, though it has no ring.
        self.characteristic: Value = 0
        # False where the tool may drop or move items, so that an index or a count means nothing.
        self.is_ordered = kind != "set"
        # Set once something that is not read may have changed it.
        self.fault: Unknown | None = None
        # The serials of the lists that it takes in whole, and so supersedes.
        lists = [source for source in sources if isinstance(source, Items | Unknown)]
        self.absorbed: set[int] = {n for s in lists for n in (s.serial, *s.absorbed)}

    def copy(self, kind: str | None = None) -> "Items":
        copied = Items(kind or self.kind, self.values, self.at, [self])
        copied.ring, copied.is_ordered, copied.fault = self.ring, self.is_ordered, self.fault
        copied.characteristic = self.characteristic
        return copied


class Unknown(Exception):
    """A value that only running the script would tell. It may be raised to become the result."""

    def __init__(self, cause: str, at: int, rank: Rank = Rank.NONE, in_ring: bool = False) -> None:
        self.cause, self.at, self.rank, self.serial = cause, at, rank, next(_serials)
        # It comes from polynomials or their ring, so it may be a polynomial.
        self.is_algebraic = in_ring
        # A basis of it is nothing new: it is one already, or it is a function's argument.
        self.is_basis = False
        self.distance = Distance.SAME
        # The lists that it may be, or hold.
        self.holds: list[Items] = []
        self.absorbed: set[int] = set()


Value = int | Fraction | str | Formula | Items | PolynomialRing | Coefficients | Unknown


class Call(NamedTuple):
    """A method has its object as the first argument, and a dot before its name."""

    name: str
    arguments: list[Value]
    options: dict[str, Value]
    at: int
    # Where the script has each argument, by its index, and each option, by its name.
    places: Mapping[int | str, Span] = {}

    @property
    def first(self) -> Value:
        return self.argument(0)

    @property
    def operands(self) -> list[Value]:
        return [*self.arguments, *self.options.values()]

    def argument(self, index: int) -> Value:
        if index >= len(self.arguments):
            raise Unknown(f"{quoted(self.name)} lacks an argument", self.at)
        return self.arguments[index]
