"""Gives each expression of a script its value. A language overrides what it does otherwise."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import ClassVar

from gbaudit.errors import InputError
from gbaudit.formats.expressions.numerals import rational
from gbaudit.formats.expressions.ring import Dialect
from gbaudit.formats.text.source import Source, Span, quoted

from .domains import Domains, length
from .expansion import Text
from .lineage import derived, is_algebraic, is_ideal, is_kind, is_other_system, member_of, rank
from .operations import Operations, common_home, integer, listed, polynomial
from .scope import Definition, Scope
from .syntax import ADJACENT, Grammar, Node, Parser, variables_in
from .values import Formula, Home, Items, Rank, Unknown, Value


class Evaluator(ABC):
    grammar: ClassVar[Grammar]
    # How the flat sums and the free symbols are read.
    dialect: ClassVar = Dialect(loose_names=False, dotted_names=True)
    first_index: ClassVar = 1
    # The width of the tool's plain integers, if they can overflow.
    integer_bits: ClassVar[int | None] = None
    # Whether a polynomial goes to another ring by the names of its variables, or their positions.
    maps_by_name: ClassVar = True
    # The operator of `[x^2 for x in L]`.
    loop_word: ClassVar = ""
    # The tool's constants, which are no variables unless the script makes them so.
    built_in: ClassVar = ""

    def __init__(self, source: Source) -> None:
        self.source, self.scope = source, Scope(self.grammar.name)
        self.parser, self.domains = Parser(source, self.grammar), Domains(source, self.dialect)
        conventions = self.first_index, self.integer_bits, self.maps_by_name
        self.operations = Operations(source.allowance, *conventions)
        self.constants: dict[str, Value] = {}
        # The name that `indexed` has spelled last.
        self.last_indexed: str | None = None
        # The lists of this statement that the tool works out only when they are used.
        self.lazy_lists: list[Items] = []
        self._indexed_names: dict[str, Node] = {}

    def value(self, node: Node) -> Value:
        """Never raises: what cannot be known is Unknown."""
        evaluate: Callable[[Node], Value] = getattr(self, f"{node.kind}_value")
        try:
            return evaluate(node)
        except Unknown as fault:
            return fault
        except InputError as error:
            return Unknown(error.cause, node.at)

    @abstractmethod
    def uncertain_value(self, node: Node) -> Value:
        """That of code which may be run any number of times, or not at all."""

    def attempt(self, given: list[Value], at: int, do: Callable[[], Value], by: str = "") -> Value:
        """If it fails, its result is derived from what it is given, of which a new ideal is a
        rival. So is a list that extends a named one, but not what a result is compared with."""
        try:
            return do()
        except Unknown as fault:
            result = derived(given, fault, by)
        except InputError as error:
            result = derived(given, Unknown(error.cause, at, max(map(rank, [0, *given]))))
        if result.rank <= Rank.COMPUTED and Rank.COMPUTED not in map(rank, given):
            for value in (v for v in given if isinstance(v, Items) and not v.name):
                if is_ideal(value) or value.absorbed & self.scope.lists.keys():
                    self.consider(value, at)
        return result

    def consider(self, value: Value, at: int, among: list[Definition] | None = None) -> None:
        """Makes a rival of an ideal, or of a row with more than variables and numbers."""
        members, name = (value.values, value.name) if isinstance(value, Items) else ([], "")
        if is_kind(value, "matrix") and len(members) == 1:
            members = listed(members[0], at)
        known = [v for v in members if isinstance(v, Formula) and v.plain.operation != "number"]
        is_system = rank(Items("list", known, at)) == Rank.LIST
        is_system |= among is None and any(map(is_other_system, members))
        if is_system or (isinstance(value, Unknown) and (is_ideal(value) or value.distance)):
            rivals = self.scope.rivals if among is None else among
            rivals.append(Definition(name, value, at, self.scope.ring))

    def word_at(self, at: int) -> str:
        return next(self.parser.tokens((at, len(self.source.text))), ("",))[0]

    def number_value(self, node: Node) -> Value:
        return self.operations.literal(rational(node.text.replace("_", ""), self.source.allowance))

    def string_value(self, node: Node) -> Value:
        return self.source.original[node.at + 1 : node.end - 1]

    def interpolated(self, span: Span, pattern: str) -> str:
        """The text of a string. The group of the pattern holds an expression in it."""
        source, values = self.source, []
        for match in re.compile(pattern).finditer(source.original, *span):
            start, end = match.span(1)
            source.allowance.spend(len(source.text) // 1000)
            source.text = source.text[:start] + match[1] + source.text[end:]
            values.append(self.value(self.parser.statement((start, end))))
        parts = [self.spelling(value) for value in values if isinstance(value, int | str)]
        if len(parts) < len(values):
            raise Unknown("this string holds an expression", span[0])
        return re.sub(pattern, lambda match: parts.pop(0), source.original[slice(*span)])

    def spelling(self, value: int | str) -> str:
        """Of a part of a name."""
        if len(value) > 10**5 if isinstance(value, str) else abs(value) > 10**18:
            raise InputError("this is too long for a name")
        return str(value)

    def named(self, name: str, at: int) -> Value:
        if (value := self.scope.names.get(name)) is None:
            return self.constants.get(name) or self.unbound(name, at)
        return (value.fault or value) if isinstance(value, Items) else value

    def is_defined(self, name: str) -> bool:
        return name in self.scope.names or name in self.constants

    def unbound(self, name: str, at: int) -> Value:
        if name in self.built_in.split():
            return Unknown(f"{name} is built in to the tool, and is no variable", at)
        return Formula("symbol", (), None, at, name)

    def indexed(self, symbol: Formula, spelling: str, indices: Iterable[Value], at: int) -> Value:
        """The value of a name such as x[1,2]. The spelling has {} for the stem and the indices."""
        if not (numbers := ",".join(self.spelling(integer(i, at, "an index")) for i in indices)):
            raise Unknown("expected an index", at)
        self.last_indexed = spelling.format(symbol.data, numbers)
        return self.named(self.last_indexed, at)

    def flat_value(self, node: Node, home: Home = None) -> Value:
        bound = {name: self.named(name, node.at) for name in self.scope.names.keys() & node.names}
        free = node.names - bound.keys()
        if not "".join(free).isalnum():
            bound |= {name: self._indexed_name(name, node) for name in free if not name.isalnum()}
            free -= bound.keys()
        is_plain = all(self.is_plain(name, value) for name, value in bound.items())
        if not (is_plain and free.isdisjoint([*self.constants, *self.built_in.split()])):
            return self.value(self.parser.expression((node.at, node.end)))
        parts = [polynomial(value, node.at) for value in bound.values()]
        for other in {part.home for part in parts}:
            home = common_home(home, other, node.at)
        return Formula("text", parts, home, node.at, Text((node.at, node.end), tuple(bound), free))

    def _indexed_name(self, name: str, flat: Node) -> Value:
        if name not in self._indexed_names:
            at = self.source.text.find(name, flat.at, flat.end)
            self._indexed_names[name] = self.parser.expression((at, at + len(name)))
        return self.value(self._indexed_names[name])

    def is_plain(self, name: str, value: Value) -> bool:
        """Whether a flat sum may hold the name, and still mean the same in every tool."""
        return isinstance(value, Formula) and value.plain.operation != "equation"

    def group_value(self, node: Node) -> Value:
        nodes, at, given = node.parts, node.at, [self.value(part) for part in node.parts]
        if len(nodes) == 1 and node.text == "(":
            if nodes[0].is_infix("for") and isinstance(given[0], Items):
                self.lazy_lists.append(given[0])
            return given[0]
        if node.text not in (containers := self.grammar.containers):
            return derived(given, Unknown(f"the bracket {quoted(node.text)} is not read", at))
        if nodes and (nodes[-1].kind == "block" or nodes[-1].is_infix(self.loop_word)):
            if not isinstance(loop := given[-1], Items):
                is_new = is_algebraic(loop) and not rank(loop)
                return derived(given[::-1], Unknown("", at, Rank.LIST if is_new else rank(loop)))
            given[-1] = loop.copy("sequence")
        values = spliced(given)
        result = self.operations.items(containers[node.text], values, at, [*given, *values])
        for part, value in zip(nodes, given, strict=True):
            may_splice = containers.get(",") == "sequence" or part.text in ("*", "...")
            if isinstance(value, Unknown) and may_splice and not part.is_infix(*"+-*/^"):
                result.is_ordered = False
            elif is_kind(value, "sequence"):
                result.is_ordered &= value.is_ordered
        return result

    def comprehension(self, element: Node, variable: Node, domain: Value, at: int) -> Value:
        """The list of the values that an expression takes."""
        names, values, own = self.scope.names, [], variables_in(variable)
        outer = {name: names[name] for name in own if name in names}
        known = domain if variable.kind == "name" and isinstance(domain, Items) else None
        fault = Unknown("this loop has a condition, several variables or no list to go through", at)
        for item in list(listed(known, at)) if known else [member_of(domain, fault)]:
            self.source.allowance.spend(100 + 20 * (element.end - element.at))
            names.update(dict.fromkeys(own, item))
            values.append(self.value(element) if known else self.uncertain_value(element))
        for name in own:
            names.pop(name, None)
        names.update(outer)
        if not known:
            is_new = is_algebraic(values[0]) and rank(domain) != Rank.COMPUTED
            fault.rank = Rank.LIST if is_new else Rank.NONE
            return derived([fault] * (variable.kind != "name") + [domain, *values], fault, None)
        result = self.operations.items("list", spliced(values), at)
        result.is_ordered = known.is_ordered
        return result

    def unary(self, operator: str, operand: Value, at: int) -> Value:
        if operator in ("*", "..."):
            return self.operations.copied(operand, "sequence", at)
        if operator in ("-", "#"):
            return self.infix("-", 0, operand, at) if operator == "-" else length(operand, at)
        if operator not in ("+", "$"):
            raise Unknown(f"the operator {quoted(operator)} is not read", at)
        return operand

    def infix_value(self, node: Node) -> Value:
        # Down the left side without recursion, as a sum may have any number of terms.
        chain, total = [], None
        while node.kind == "infix" and (left := self.special(node)) is None:
            chain.append(node)
            node = node.parts[0]
        if node.kind != "infix" or left is None:
            left = self.value(node)
        for step in reversed(chain):
            result = self.combined(step.text, left, self.value(step.parts[1]), step.parts[1].at)
            if isinstance(result, Formula) and result.operation == "sum" and step.text in "+-":
                # One sum takes all the terms, so that none is copied again and again.
                if left is total and isinstance(total, Formula) and isinstance(total.parts, list):
                    total.parts.append(result.parts[1])
                    result.parts = total.parts
                total = result
            left = result
        return left

    def special(self, node: Node) -> Value | None:
        """The value of an infix node whose operands are not simply values."""
        element, loop = node.parts
        if node.text in self.parser.assignments:
            return self.uncertain_value(node._replace(kind="assignment"))
        if node.text != self.loop_word:
            return None
        if loop.is_infix("in", "=") and not element.is_infix(node.text):
            return self.comprehension(element, loop.parts[0], self.value(loop.parts[1]), node.at)
        return self.comprehension(element, loop._replace(kind="group"), self.value(loop), node.at)

    def combined(self, sign: str, left: Value, right: Value, at: int) -> Value:
        return self.attempt([left, right], at, lambda: self.infix(sign, left, right, at), sign)

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        operator = {"**": "^", ADJACENT: "*"}.get(operator, operator)
        if operator in ("+", "-", "*", "/", "^"):
            return self.operations.binary(operator, left, right, at)
        if operator in ("div", "//", "mod", "%") and not is_algebraic(left):
            return self.operations.division(left, right, at)[operator in ("mod", "%")]
        if operator != "..":
            raise Unknown(f"the operator {quoted(operator)} is not read", at)
        return self.operations.interval(left, right, at)

    def member_value(self, node: Node) -> Value:
        owner, member = self.value(node.parts[0]), node.parts[1].text
        return self.attempt([owner], node.at, lambda: self.member(owner, member, node.at))

    def member(self, owner: Value, name: str, at: int) -> Value:
        raise Unknown(f"{quoted(name)} is not read", at)


def spliced(values: Iterable[Value]) -> list[Value]:
    """A sequence has no brackets of its own, and merges into the list that holds it."""
    return [item for v in values for item in (listed(v, 0) if is_kind(v, "sequence") else [v])]
