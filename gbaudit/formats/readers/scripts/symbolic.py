"""What Maple and Mathematica share: names are free symbols, and the basis call gives the ring."""

import re
from collections import Counter
from collections.abc import Sequence

from gbaudit.formats.text.identifiers import natural_order
from gbaudit.formats.text.source import Source

from .core.domains import variable_names
from .core.lineage import derived, formulas_in, is_algebraic, is_basis, is_symbol, names_in, rank
from .core.operations import polynomial
from .core.selection import Script
from .core.syntax import Node
from .core.values import Call, Formula, Home, Items, PolynomialRing, Rank, Unknown, Value


class Option(Unknown):
    """A setting such as `Modulus -> 7`, which has a meaning only where it reaches a call."""

    def __init__(self, name: str, value: Value, at: int) -> None:
        super().__init__(f"the option {name} is not read in this place", at)
        self.setting = {name: value}


class SymbolicScript(Script):
    passing = "name"
    # The pattern of the tool's words that are variables only where the script lists them as such.
    protected: str

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        # How often each name has stood as a symbol, and what may have given any symbol a value.
        self.symbols = Counter[str]()
        self._upheaval: Unknown | None = None

    def unbound(self, name: str, at: int) -> Value:
        self.symbols[name] += 1
        return super().unbound(name, at)

    def flat_value(self, node: Node, home: Home = None) -> Value:
        self.symbols.update(node.names.difference(self.scope.names))
        return super().flat_value(node)

    def indexed_name(self, target: Node) -> str:
        self.symbols -= Counter([name := super().indexed_name(target)])
        return name

    def named(self, name: str, at: int) -> Value:
        """These tools put the later value of a symbol into what was written before it."""
        value = super().named(name, at)
        if name in self.scope.names and (late := self.symbols.keys() & self.scope.names.keys()):
            self.source.allowance.spend(100 * len(held := names_in(formulas_in(value))))
            for symbol in sorted(late & {*held, *(name.partition("[")[0] for name in held)}):
                cause = f"{name} holds {symbol}, which has since been given a value"
                return derived([value], Unknown(cause, at, rank(value)))
        return value

    def bind(self, name: str, value: Value, at: int) -> None:
        is_cleared = is_symbol(value) and value.data == name
        self.scope.bind(name, None) if is_cleared else super().bind(name, value, at)

    def upheave(self, cause: str, at: int) -> None:
        self._upheaval = Unknown(cause, at)
        super().upheave(cause, at)

    def applied(self, head: Value, bracket: str, call: Call) -> Value:
        stem = head.plain if isinstance(head, Formula) else head
        if bracket == "[" and is_symbol(stem) and any(map(is_algebraic, call.arguments)):
            return self.unread_function(call._replace(name=stem.data))
        if bracket == "[" and is_symbol(stem) and not call.options:
            return self.indexed(stem, "{}[{}]", call.arguments, call.at)
        return super().applied(head, bracket, call)

    def call(self, name: str, nodes: Sequence[Node], at: int, given: Sequence[Value] = ()) -> Call:
        """The last arguments may be options that come under a name, or in a list."""
        call = super().call(name, nodes, at, given)
        arguments, places = call.arguments, dict(call.places)
        while arguments[1:] and (last := getattr(arguments[-1], "values", arguments[-1:])):
            if not all(isinstance(value, Option) for value in last):
                break
            place, _ = places.pop(len(arguments) - 1), arguments.pop()
            for key, value in (item for option in last for item in option.setting.items()):
                call.options[key] = Unknown(f"{key} is given twice", at) if key in places else value
                places[key] = place
        if call.options.keys() & {"Modulus", "characteristic"} and name not in self.functions:
            cause = f"the field is given to {name} alone, which is not read"
            self.domains.unstated = self.domains.unusable(cause, at)
        return call._replace(places=places)

    def variables_of(self, call: Call) -> Items:
        at, polynomials = call.at, self.operations.flattened([call.first], call.at)
        names = sorted(names_in(polynomial(f, at) for f in polynomials), key=natural_order)
        for name in (name for name in names if re.fullmatch(self.protected, name.split("[")[0])):
            raise Unknown(f"{name} may be built in to the tool: list the variables", at)
        return Items("set", [self.named(name, at) for name in names], at)

    def default_ring(self, system: Value, at: int) -> PolynomialRing:
        """The script's only list of variables, if it has them all, gives their order."""
        found = self.variables_of(Call("", [system], {}, at))
        lists = [d.value for d in self.scope.lists.values() if rank(d.value) == Rank.VARIABLES]
        stated = [v for v in lists if names_in(formulas_in(v)) >= names_in(formulas_in(found))]
        own = system.characteristic if isinstance(system, Items) else 0
        return self._ring(stated if len(stated) == 1 else [found], own or None, at)

    def ring_request(
        self, call: Call, variables: list[Value], characteristic: Value, order: str | None = None
    ) -> Value:
        """Asks for a basis in the ring that these describe. The order is named unless it is DRL."""
        if not is_basis(call.first):
            ring = self._ring(variables or [self.variables_of(call)], characteristic, call.at)
            self.declared(ring).other_order = order if len(ring.variables) > 1 else None
        return self.request(call.first, call.at)

    def _ring(self, variables: list[Value], modulus: Value | None, at: int) -> PolynomialRing:
        if self._upheaval:
            raise self._upheaval
        names, domains = variable_names(variables, at), self.domains
        field = domains.unstated if modulus is None else domains.rationals
        ring = domains.ring(domains.residues(modulus, at) if modulus else field, names, at)
        ring.is_ordered = all(v.is_ordered for v in variables if isinstance(v, Items))
        return ring
