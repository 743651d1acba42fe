"""A permutation as a list of operations. It is plain data, so it travels to any worker."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from gbaudit.algebra.coefficients.fields import Element, Field

Kind = Literal["input", "constant", "shift", "scale", "sum", "product", "power", "root", "inverse"]


class Gate(NamedTuple):
    """An operation on the results of earlier gates, which are its `operands` by their places.

    `number` is the input's place, the constant, the summand of a shift, the factor of a scale, or
    the exponent of a power or of a root.
    """

    kind: Kind
    operands: tuple[int, ...]
    number: int = 0


@dataclass(frozen=True)
class Circuit:
    """`outputs` are gates. `state_words` has the round, from 1, and the place of each word that
    ended a round, by its gate; it is None if the design marks no rounds."""

    field: Field
    gates: Sequence[Gate]
    outputs: Sequence[int]
    state_words: Mapping[int, tuple[int, int]] | None

    def values(self, inputs: Sequence[Element]) -> list[Element]:
        """The result of each gate."""
        values: list[Element] = []
        for kind, operands, number in self.gates:
            if operands:
                other = values[operands[1]] if len(operands) == 2 else number
                values.append(result(self.field, kind, values[operands[0]], other))
            else:
                values.append(inputs[number] if kind == "input" else number)
        return values


def result(field: Field, kind: Kind, a: Element, b: Element) -> Element:
    """Of a gate on its operand a, and its number or second operand b. The inverse of 0 is 0."""
    if kind in ("shift", "sum"):
        return field.add(a, b)
    if kind in ("scale", "product"):
        return field.multiply(a, b)
    if a in (0, 1):
        return a
    assert field.order
    exponent = {"power": int(b), "inverse": -1}.get(kind) or pow(int(b), -1, field.order - 1)
    return field.power(a, exponent)
