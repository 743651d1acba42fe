"""Decides a requirement from a result, even one that a limit left with only lower bounds."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from math import inf
from operator import add, mul, sub
from typing import Any, get_type_hints

from gbaudit.audit.definitions.ranges import UNKNOWN, Range, Truth, all_of, any_of, negation
from gbaudit.report.data.keys import Kind, key_kinds, short_key, value_at
from gbaudit.report.requirements.parser import Node, parse_requirement
from gbaudit.report.words import bits, number

_SHAPE: dict[str, Kind] = {"n": "number", "m": "number"}
_COST_ENDINGS = ("cost_bits", "work_bits", "change_of_order_bits")
_ARITHMETIC: dict[str, Callable[[Range, Range], Range]] = {"+": add, "-": sub, "*": mul, "^": pow}
_COMPARE: dict[str, Callable[[Range, Range], Truth]] = {
    "<=": Range.at_most,
    ">=": Range.at_least,
    "==": Range.equals,
    ">": lambda a, b: negation(a.at_most(b)),
    "<": lambda a, b: negation(a.at_least(b)),
    "!=": lambda a, b: negation(a.equals(b)),
}


@dataclass(frozen=True)
class Verdict:
    """`holds` is None if the result settles nothing; `detail` gives the value of each side."""

    expression: str
    holds: bool | None
    detail: str


class Requirement:
    def __init__(self, text: str, result_type: type) -> None:
        self._text = text
        shape = _SHAPE if "system" in get_type_hints(result_type) else {}
        self._tree = parse_requirement(text, {**shape, **key_kinds(result_type)})

    @property
    def keys(self) -> set[str]:
        """The full paths that it names."""
        return {str(node.value) for node in _walk(self._tree) if node.operator == "key"}

    @property
    def undecided(self) -> Verdict:
        return Verdict(self._text, None, "")

    def decide(self, result: Any) -> Verdict:
        sides = {
            self._text[side.start : side.end]: _describe(side, result)
            for side in _sides(self._tree)
        }
        detail = ", ".join(f"{written} {value}" for written, value in sides.items())
        return Verdict(self._text, _truth(self._tree, result), detail)

    def warning(self, result: Any) -> str | None:
        """If it is met by a cost, and would not be by the least one in the same report."""
        least = {key: found for key in self.keys if (found := self._least_for(key, result))}
        if not least or not _truth(self._tree, result):
            return None
        if _truth(_with_values(self._tree, {key: v for key, (_, v) in least.items()}), result):
            return None
        best_key, value = min(least.values())
        return f"{self._text} is met, but {self._contrast(best_key, value)}: gate on {best_key}"

    def _least_for(self, key: str, result: Any) -> tuple[str, float] | None:
        """For the key of one cost: that of the least cost, and the most that this can be."""
        if not key.endswith(_COST_ENDINGS) or not hasattr(result, "best_cost_bits"):
            return None
        best_key = "extrapolated." * key.startswith("extrapolated.") + "best_cost_bits"
        most = _known(best_key, result).high
        return (best_key, most) if most < inf else None

    def _contrast(self, best_key: str, value: float) -> str:
        return f"the same report has an attack at {bits(value)} bits"


def _with_values(node: Node, values: Mapping[str, float]) -> Node:
    """A comparison of two of those keys is about neither's size, and stays as it is."""

    def is_replaced(part: Node) -> bool:
        return part.operator == "key" and part.value in values

    if is_replaced(node):
        return replace(node, operator="constant", value=values[str(node.value)])
    if node.operator in _COMPARE and sum(map(is_replaced, _walk(node))) > 1:
        return node
    return replace(node, operands=tuple(_with_values(part, values) for part in node.operands))


def _walk(node: Node) -> Iterator[Node]:
    yield node
    for operand in node.operands:
        yield from _walk(operand)


def _sides(node: Node) -> Iterator[Node]:
    """The compared numbers and the named properties, less the constants."""
    if node.operator == "key" or node.kind == "number":
        if any(part.operator == "key" for part in _walk(node)):
            yield node
    else:
        for operand in node.operands:
            yield from _sides(operand)


def _describe(node: Node, result: Any) -> str:
    if node.kind == "truth":
        return {True: "is true", False: "is false", None: "is not established"}[
            _truth(node, result)
        ]
    known = _range(node, result)
    if known.value is not None:
        return f"= {number(known.value)}"
    if known.low > -inf and (known.low or known.high == inf):
        above = f"is at least {number(known.low)}"
        return above if known.high == inf else f"{above} and at most {number(known.high)}"
    return "is not established" if known.high == inf else f"is at most {number(known.high)}"


def _truth(node: Node, result: Any) -> Truth:
    if node.operator == "constant":
        return bool(node.value)
    if node.operator == "key":
        value = value_at(result, str(node.value))
        return None if value is None else bool(value)
    if node.operands[0].kind == "number":
        return _COMPARE[node.operator](*(_range(side, result) for side in node.operands))
    truths = [_truth(operand, result) for operand in node.operands]
    if node.operator in ("==", "!="):
        return None if None in truths else (truths[0] == truths[1]) == (node.operator == "==")
    if node.operator == "not":
        return negation(truths[0])
    return any_of(truths) if node.operator == "or" else all_of(truths)


def _range(node: Node, result: Any) -> Range:
    if node.operator == "key":
        return _known(str(node.value), result)
    if isinstance(node.value, int | float):
        return Range.exactly(node.value)
    first, *rest = (_range(operand, result) for operand in node.operands)
    if rest:
        return _ARITHMETIC[node.operator](first, rest[0])
    return first * -1 if node.operator == "-" else first


def _known(path: str, result: Any) -> Range:
    if path in _SHAPE and not hasattr(result, path):
        system = result.system
        return Range.exactly(len(system.variables if path == "n" else system.polynomials))
    value, key = value_at(result, path), short_key(path)
    if value is None and key.endswith(".measured"):
        key = value_at(result, path.replace(".measured", ".target"))
    if key in getattr(result, "at_least", ()):
        return Range(result.at_least[key], result.at_most.get(key, inf))
    return UNKNOWN if value is None else Range.exactly(value)
