"""What a value is built from, and what that makes of it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeGuard

from gbaudit.formats.text.source import quoted

from .values import Coefficients, Distance, Formula, Items, PolynomialRing, Rank, Unknown, Value

# What is known of functions and operators that are not read, in lower case with no underscores.
_DISTANCES = {
    Distance.SAME: """coker cokernel comodule module res resolution trim mingens simplify lm
        leadterm leadingmonomial leadingideal leadingmonomialideal monomialideal spec proj variety
        scheme interred interreducedbasis changeorder sort sorted set reverse first last""",
    Distance.SAME_ZEROS: "radical decompose minimalprimes primarydecomposition primdecgtz",
    Distance.OTHER: """saturate saturation sat eliminate eliminationideal intersect intersection
        quotient colonideal sub subs subst substitute homog homogenize homogenization minor minors
        singularlocus add multiply meet minus : /.""",
}


def is_kind(value: Value, *kinds: str) -> TypeGuard[Items]:
    return isinstance(value, Items) and value.kind in kinds


def is_ideal(value: Value) -> bool:
    return value.kind == "ideal" if isinstance(value, Items) else rank(value) == Rank.IDEAL


def is_basis(value: Value) -> bool:
    return isinstance(value, Unknown) and value.is_basis


def is_other_system(value: Value) -> TypeGuard[Unknown]:
    return isinstance(value, Unknown) and value.distance == Distance.OTHER


def is_symbol(value: Value) -> TypeGuard[Formula]:
    return isinstance(value, Formula) and value.operation == "symbol"


def is_variable(f: Formula) -> bool:
    """Singular's y2 is a symbol of its ring, and no variable."""
    return f.operation == "variable" or (f.operation == "symbol" and not f.home)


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
    for item in (item for inner in _nested_lists(value) for item in inner.values):
        if isinstance(item, Formula) and is_variable(item.plain):
            best = max(best, Rank.VARIABLES)
        elif isinstance(item, Unknown) and item.rank == Rank.COMPUTED:
            best = max(best, Rank.COMPUTED)
        elif isinstance(item, Formula | Unknown) and is_algebraic(item):
            return Rank.LIST
    return best


def _nested_lists(value: Value) -> Iterator[Items]:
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


def spoil(value: Value, cause: str, at: int) -> None:
    """Each list that the value reaches may have been changed. The cause has {} for its name."""
    for items in _nested_lists(value):
        if not items.fault and items.kind != "ideal":
            items.fault = Unknown(cause.replace("{}", items.name or "a list"), at)
            items.fault.holds.append(items)


def contents(value: Value) -> list[Value]:
    """It, and all that it may hold."""
    return [value, *(item for inner in _nested_lists(value) for item in inner.values)]


def formulas_in(value: Value) -> list[Formula]:
    members = contents(value) if isinstance(value, Items) else [value]
    return [f.plain for f in members if isinstance(f, Formula)]


def distance(name: str, operands: Sequence[Value]) -> Distance:
    """That which a function or an operator that is not read may put between them and its result."""
    word = name.lower().replace("_", "").lstrip(".")
    known = next((key for key, words in _DISTANCES.items() if word in words.split()), None)
    parts = [v for v in operands if isinstance(v, Formula) or rank(v)]
    # An equation is built from polynomials, and another system from a system.
    if parts and (known is Distance.OTHER if any(map(rank, parts)) else word == "=="):
        return Distance.OTHER
    is_kept = known in (Distance.SAME, Distance.SAME_ZEROS) and any(map(rank, parts))
    if len(parts) == 1 and (is_kept or word[:2] == "is"):
        return known or Distance.SAME
    # A function may make a system of a ring or of a number alone, as katsura(3) does.
    return Distance.UNTOLD if parts or word.isalnum() else Distance.SAME


def derived(operands: Sequence[Value], fault: Unknown, by: str | None = "") -> Unknown:
    """The result of a step that is not read. The first fault on the way to it is its own.

    `by` names the step. It is None if the result is one of the operands, or a part of one.
    """
    first = next((operand for operand in operands if isinstance(operand, Unknown)), fault)
    result = Unknown(first.cause, first.at, fault.rank, any(map(is_algebraic, (fault, *operands))))
    for operand in operands:
        if isinstance(operand, Items | Unknown):
            result.holds += [operand] if isinstance(operand, Items) else operand.holds
            if rank(operand) >= Rank.COMPUTED:
                result.rank = max(result.rank, Rank.COMPUTED)
            if fault.rank > Rank.COMPUTED:
                result.absorbed |= {operand.serial, *operand.absorbed}
    inputs = sum(isinstance(v, Formula) or bool(rank(v)) or not is_algebraic(v) for v in operands)
    result.distance = max(v.distance for v in (fault, *operands) if isinstance(v, Unknown))
    if by is not None and inputs > 1:
        result.distance = max(result.distance, distance(by, operands))
    result.holds = list(dict.fromkeys(result.holds))
    return result


def member_of(items: Value, fault: Unknown) -> Unknown:
    """Any one of them."""
    return derived([fault, *(items.values if isinstance(items, Items) else [items])], fault, None)


def unexpected(value: Value, expected: str, at: int) -> Unknown:
    if is_symbol(value):
        return Unknown(f"expected {expected}, but {quoted(value.data)} is not defined", at)
    element = "a polynomial" if is_algebraic(value) else "a constant"
    nouns = {Formula: element, Coefficients: "a field", Items: "a whole list or ideal"}
    found = f"the string {quoted(value)}" if isinstance(value, str) else nouns.get(type(value))
    cause = f"expected {expected}, not {found}" if found and value else f"expected {expected}"
    return value if isinstance(value, Unknown) else Unknown(cause, at)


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
    parts = descendants(formulas)
    names = {f.data for f in parts if f.operation in ("variable", "symbol")}
    return names.union(*(f.data.free_names for f in parts if f.operation == "text"))
