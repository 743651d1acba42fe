"""The names of a script, and what may turn out to be its system."""

import re
from typing import NamedTuple

from .lineage import derived, is_algebraic, is_basis, rank
from .values import Formula, Items, PolynomialRing, Rank, Unknown, Value

CHANGED, PERHAPS_CHANGED = "{} is changed here", "{} may be changed here"
IN_BLOCK = "{} is changed in a loop, a condition or other code that is not followed"


class Definition(NamedTuple):
    name: str
    value: Value
    at: int
    # The ring of that moment, for polynomials that bring none of their own.
    ring: PolynomialRing | Unknown | None


class Scope:
    def __init__(self, word: str) -> None:
        self.names: dict[str, Value] = {}
        self._word = re.compile(word)
        # The names such as f[1] that a new meaning of `f` would hide.
        self.stems: dict[str, set[str]] = {}
        self.ring: PolynomialRing | Unknown | None = None
        # Where the block begins, in code that may be run any number of times, or not at all.
        self.block_at: int | None = None
        # Of which a basis is asked; what is given to code that is not evaluated, and may be meant
        # as the system; and the ideals that are built only to be printed or asked a known question.
        self.requests: list[Definition] = []
        self.rivals: list[Definition] = []
        self.stated: list[Definition] = []
        # The lists that are built only to be printed, or as further arguments. They rival a list.
        self.asides: list[Definition] = []
        # The lists and ideals that no other takes in, by their serials.
        self.lists: dict[int, Definition] = {}
        self.polynomials: list[Definition] = []

    def bind(self, name: str, value: Value | None) -> None:
        """None takes its value away. In a block, the name becomes unknown instead."""
        if self.block_at is not None:
            self.forget(name, IN_BLOCK, self.block_at, value or 0)
        elif value is None:
            for gone in (name, *self.stems.pop(name, ())):
                self.names.pop(gone, None)
        else:
            self.names[name] = value
            if (stem := self._word.match(name)) and stem[0] != name:
                self.stems.setdefault(stem[0], set()).add(name)

    def define(self, name: str, value: Value, at: int) -> None:
        """Binds the name, if there is one, and keeps the value if it may be of the system."""
        if name and self.block_at is not None:
            self.bind(name, value)
            return
        old = self.names.get(name)
        if isinstance(value, Items):
            value.name = value.name or name
        elif isinstance(value, Formula) and name:
            value = Formula("same", (value,), value.home, value.at)
        elif isinstance(value, Unknown) and isinstance(old, Items) and not is_basis(value):
            # What was a list of polynomials, and has been worked on, still is one.
            value = derived([value, old], Unknown("", at, max(rank(old), value.rank)), None)
        if name:
            self.bind(name, None)
            self.bind(name, value)
        if isinstance(value, Items) or (isinstance(value, Unknown) and value.rank):
            self.lists.setdefault(value.serial, Definition(name, value, at, self.ring))
            self.supersede(value)
        elif name and isinstance(value, Formula | Unknown) and is_algebraic(value):
            self.polynomials.append(Definition(name, value, at, self.ring))

    def supersede(self, value: Items | Unknown) -> None:
        likelihood = rank(value) if value.absorbed else Rank.NONE
        for serial in value.absorbed & self.lists.keys():
            if rank(self.lists[serial].value) <= likelihood:
                del self.lists[serial]
        value.absorbed = set()

    def forget(self, name: str, cause: str, at: int, new: Value = 0) -> None:
        """The name may have its old value, the new one, or any other. The cause has {} for it."""
        old, block_at, self.block_at = self.names.get(name, 0), self.block_at, None
        likelihood = max(rank(old), Rank.FILLED_LATER) if isinstance(old, Items) else rank(old)
        if isinstance(new, Items | Unknown) and (new.absorbed or rank(new) != Rank.LIST):
            likelihood = max(likelihood, rank(new))
        fault = Unknown(cause.replace("{}", name), at, likelihood)
        value = derived([fault, old, new], fault, None)
        value.is_basis = is_basis(new) and (is_basis(old) or name not in self.names)
        self.define(name, value, at)
        self.block_at = block_at

    def generators(self) -> set[str]:
        """The names of the variables, and of the generators of fields."""
        formulas = {n: v for n, v in self.names.items() if isinstance(v, Formula)}
        return {name for name, f in formulas.items() if f.operation in ("variable", "generator")}

    def forget_variables(self, fault: Unknown) -> None:
        """A ring that is not read has come into use, and may have taken their names."""
        self.ring = Unknown(fault.cause, fault.at, in_ring=True)
        self.names.update(dict.fromkeys(self.generators(), self.ring))
