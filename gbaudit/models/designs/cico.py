"""CICO-K (constrained input, constrained output) as a polynomial system.

It asks for x1, ..., xK such that the input (x1, ..., xK, 0, ..., 0) gives an output whose last K
words are 0. Each further variable is fixed by one equation in it and in earlier variables.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from inspect import Parameter
from itertools import islice
from typing import Literal

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.algebra.system import DEGREE_LIMIT, System
from gbaudit.errors import InputError
from gbaudit.models import expansion
from gbaudit.models.designs.circuit import Circuit, Gate
from gbaudit.models.expansion import Expander, Terms
from gbaudit.models.families import check_size, random_elements

Variables = Literal["roots", "sboxes", "state"]
Inverses = Literal["nonzero", "total"]

# What --with may say of the model, beside the parameters of the design.
CHOICES = {
    name: Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=hint)
    for name, hint, default in (
        ("variables", Variables, "sboxes"),
        ("inverses", Inverses, "nonzero"),
    )
}
# The most operations of a permutation, and the most words in all its states.
GATE_LIMIT, WORD_LIMIT = 150_000, 10_000

# The size of a model shows only as its words are multiplied out. So that a refusal comes at once,
# they may take this many products of terms; its equations may then take far more.
_WORD_PRODUCTS = 600_000
# A monomial grows with the number of variables, and so many of them double its cost.
_SLOW_VARIABLES = 100
_PLANTING_ATTEMPTS = 1000


@dataclass(frozen=True)
class Cico:
    """The problem for a circuit with k inputs. With a `seed`, a solution is planted."""

    circuit: Circuit
    k: int
    variables: Variables
    inverses: Inverses
    seed: int | None
    source: str
    notes: tuple[str, ...]

    def check_size(self) -> None:
        """Raises InputError for a model over the limits, without multiplying its equations out."""
        _Model(self, self.circuit.outputs[-self.k :])

    def system(self) -> System:
        circuit, field = self.circuit, self.circuit.field
        if self.variables == "state" and circuit.state_words is None:
            raise InputError(
                "variables=state needs the end of each round: write `yield state` there",
                self.source,
            )
        outputs = circuit.outputs[-self.k :]
        model = _Model(self, outputs)
        notes = self.notes
        if model.inverted and self.inverses == "nonzero":
            notes += (
                "an inverse y of x is modelled by x*y = 1, which leaves out each input that"
                " inverts 0: --with inverses=total keeps those",
            )
        values = None if self.seed is None else self._planted(model.inverted)
        for gate in outputs:
            model.constrain(gate, values[gate] if values else 0)
        secret = ((name, field.text(values[g])) for g, name in model.names.items() if values)
        polynomials = expansion.polynomials(model.equations(), range(len(model.names)))
        if not polynomials:
            raise InputError("every input solves this problem, so it has no equation", self.source)
        names = tuple(model.names.values())
        return System(field, names, polynomials, self.source, notes, secret=tuple(secret))

    def _planted(self, inverted: Sequence[int]) -> list[Element]:
        """The gates' values at a seeded input, which is drawn apart from a design's constants."""
        draws = random_elements(self.circuit.field, f"{self.seed} input")
        for _ in range(_PLANTING_ATTEMPTS):
            values = self.circuit.values([*islice(draws, self.k)])
            if self.inverses == "total" or all(values[gate] for gate in inverted):
                return values
        raise InputError("every input that was tried inverts 0: give --with inverses=total")


class _Model:
    """Each gate that bears on the outputs, as a polynomial in the variables so far.

    `names` has the variables by their gates, and `inverted` the gates whose inverses are taken.
    """

    def __init__(self, problem: Cico, outputs: Sequence[int]) -> None:
        self._problem, self._field = problem, problem.circuit.field
        self._expander = Expander(self._field)
        self.names: dict[int, str] = {}
        self.inverted: list[int] = []
        self._words: dict[int, Terms] = {}
        # An equation's sides, the first of which is multiplied out last of all.
        self._equations: list[tuple[Callable[[], Terms], Terms]] = []
        self._word_cost = self._equation_cost = 0
        self._letters: Counter[str] = Counter()

        gates = problem.circuit.gates
        last_uses, summed = _uses(gates, outputs)
        self._sboxes = summed if problem.variables == "sboxes" else set()
        self._state = problem.circuit.state_words or {} if problem.variables == "state" else {}
        for place, gate in enumerate(gates):
            if gate.kind == "input" or place in last_uses:
                self._words[place] = self._word(place, gate, last_uses.get(place) == len(gates))
                for operand in gate.operands:
                    if last_uses[operand] == place:
                        self._words.pop(operand, None)

    def constrain(self, gate: int, value: Element) -> None:
        self._equations.append((self._words[gate].copy, expansion.constant(value)))

    def equations(self) -> list[Terms]:
        expander, minus = self._expander, self._field.from_int(-1)
        return [expander.sum([f(), expander.scaled(g, minus)]) for f, g in self._equations]

    def _word(self, place: int, gate: Gate, is_output: bool) -> Terms:
        kind, number = gate.kind, gate.number
        if kind == "input":
            return self._variable(place, self._numbered("x"))
        if kind == "constant":
            return expansion.constant(number)
        f, g = self._words[gate.operands[0]], self._words[gate.operands[-1]]
        if kind == "root":
            z = self._variable(place, self._numbered("z"))
            self._equate(*self._power(z, number), f)
            return z
        if kind == "inverse":
            self.inverted.append(gate.operands[0])
            return self._inverse(self._variable(place, self._numbered("z")), f)
        if kind == "power":
            expand, cost = self._power(f, number)
        elif kind == "product":
            expand, cost = self._product(f, g)
        elif kind == "scale":
            expand, cost = partial(self._expander.scaled, f, number), len(f)
        else:
            g = g if kind == "sum" else expansion.constant(number)
            short, long = sorted((f, g), key=len)
            # The longer one is only copied.
            expand, cost = partial(self._expander.sum, [long, short]), len(short) + len(long) // 8
        if not is_output and place in self._state:
            variable = self._variable(place, "w{}_{}".format(*self._state[place]))
        elif not is_output and place in self._sboxes and kind in ("power", "product"):
            variable = self._variable(place, self._numbered("s"))
        else:
            return self._now(expand, cost)
        self._equate(expand, cost, variable)
        return variable

    def _inverse(self, y: Terms, x: Terms) -> Terms:
        xy = self._now(*self._product(x, y))
        if self._problem.inverses == "nonzero":
            self._equate(xy.copy, len(xy), {0: 1})
        else:
            self._equate(*self._product(xy, x), x)
            self._equate(*self._product(xy, y), y)
        return y

    def _power(self, f: Terms, exponent: int) -> tuple[Callable[[], Terms], int]:
        """A way to multiply it out, and the cost of that."""
        self._check_degree(expansion.degree(f) * exponent)
        if len(f) <= 2 or expansion.is_affine(f):
            size = expansion.power_size(len(f) or 1, exponent, self._field.characteristic)
            return partial(self._expander.power, f, exponent), size
        if exponent == 2:
            return self._product(f, f)
        if exponent % 2:
            return self._product(self._now(*self._power(f, exponent - 1)), f)
        return self._power(self._now(*self._power(f, exponent // 2)), 2)

    def _product(self, f: Terms, g: Terms) -> tuple[Callable[[], Terms], int]:
        self._check_degree(expansion.degree(f) + expansion.degree(g))
        return partial(self._expander.product, f, g), expansion.product_cost(f, g)

    def _now(self, expand: Callable[[], Terms], cost: int) -> Terms:
        self._word_cost += (cost + 4) * (1 + len(self.names) // _SLOW_VARIABLES)
        if self._word_cost > _WORD_PRODUCTS:
            limit = f"{_WORD_PRODUCTS:,} products of terms"
            raise InputError(f"the words of that model are over the limit of {limit}{self._advice}")
        return expand()

    def _equate(self, expand: Callable[[], Terms], cost: int, other_side: Terms) -> None:
        self._equation_cost += cost + len(other_side)
        check_size(self._equation_cost, len(self.names), self._advice)
        self._equations.append((expand, other_side))

    def _check_degree(self, degree: int) -> None:
        if degree > DEGREE_LIMIT:
            raise InputError(f"a degree is over the limit of {DEGREE_LIMIT:,}{self._advice}")

    @property
    def _advice(self) -> str:
        more = {"roots": "sboxes", "sboxes": "state"}.get(self._problem.variables)
        return f": take fewer rounds, or --with variables={more}" if more else ""

    def _variable(self, place: int, name: str) -> Terms:
        self.names[place] = name
        return expansion.variable(len(self.names) - 1)

    def _numbered(self, letter: str) -> str:
        self._letters[letter] += 1
        return f"{letter}{self._letters[letter]}"


def _uses(gates: Sequence[Gate], outputs: Sequence[int]) -> tuple[dict[int, int], set[int]]:
    """The last user of each gate that bears on the outputs, which are used after all gates; and
    the gates that some user does more with than multiply. There an S-box ends, as x*x*x is one."""
    last_uses, summed = dict.fromkeys(outputs, len(gates)), set[int]()
    for place in reversed(range(len(gates))):
        if place in last_uses:
            kind, operands, _ = gates[place]
            for operand in operands:
                last_uses.setdefault(operand, place)
            if kind not in ("power", "product"):
                summed.update(operands)
    return last_uses, summed
