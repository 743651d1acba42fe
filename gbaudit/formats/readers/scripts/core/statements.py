"""Accounts for each statement of a script: it is read, or all that it may change is unknown."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import ClassVar

from gbaudit.errors import InputError
from gbaudit.formats.text.brackets import split
from gbaudit.formats.text.source import Source, Span

from .domains import generators
from .effects import Effects
from .lineage import is_symbol, unexpected
from .operations import ordered
from .preparation import STRING, blank_comments, by_lines, keep_typed_lines, with_blocks
from .scope import CHANGED
from .syntax import Node, function_block, variables_in
from .values import Coefficients, Formula, Items, PolynomialRing, Unknown, Value


class Statements(Effects):
    # The prompt of a session, and what begins a further line of the same input.
    prompt: ClassVar = "> ", "(?!)"
    comments: ClassVar[str]
    strings: ClassVar = STRING
    # What carries a statement past the end of its line, if one ends there and not at `;` alone.
    goes_on: ClassVar = ""
    # The patterns of the words that open a block, and of those that close it.
    block_words: ClassVar[tuple[str, str] | None] = None
    # The first words of the statements that end the script, and of those that have no bearing.
    endings: ClassVar = "quit exit"
    idle: ClassVar = ""
    # What fills the gaps of a list that is given an entry beyond its end.
    padding: ClassVar[Value | None] = None

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        keep_typed_lines(source, *self.prompt)
        blank_comments(source, self.comments, self.strings)

    def statements(self, span: Span) -> Iterable[Span]:
        """A block comes whole."""
        source, goes_on = self.source, self.goes_on
        pieces = by_lines(source, span, goes_on) if goes_on else split(source, span, ";")
        return with_blocks(source, pieces, *self.block_words) if self.block_words else pieces

    def read_all(self, whole: Span) -> None:
        for span in self.statements(whole):
            words = [word for word, _ in islice(self.parser.tokens(span), 4)]
            first, *rest = words[2:] if words[:2] == ["sys", "."] and words[2:] else words
            if first in self.endings.split() and self.parser.assignments.isdisjoint(rest):
                break
            self.running, self.followed = [span], set()
            earlier, self.lazy_lists = self.lazy_lists, []
            with self.source.placing(span[0]):
                if first not in self.idle.split():
                    self.run(self.parser.statement(span))
            for items in earlier:
                cause = "this generator may be used up or changed before its use: make it a list"
                items.fault = Unknown(cause, items.at)

    def run(self, statement: Node) -> None:
        """One that stands in no block. A function that it defines is followed where it is named."""
        first = statement.parts[0] if statement.kind == "block" and statement.parts else None
        word = self.word_at(statement.at)
        if first and first.text in self.defining.split() and word in (first.text, "static"):
            self.define_procedure(self.word_at(first.at), statement)
        elif statement.kind == "assignment" and (body := self.function_body(statement)):
            self.define_procedure(word, body)
        else:
            is_new = not self.is_defined(word) and word not in (*self.functions, *self.answered)
            self.statement_value(statement)
            # What is not parsed may define the function with which it begins.
            may_define = is_new and statement.kind == "unread"
            if may_define and self.word_at(statement.at + len(word)) in "([":
                self.define_procedure(word, function_block([], statement))

    def function_body(self, assignment: Node) -> Node | None:
        """As a block, if the assignment defines a function."""
        value, words = assignment.parts[-1], ("->", *self.defining.split())
        is_function = value.kind == "block" and value.parts and value.parts[0].text in words
        return value if is_function and assignment.parts[0].kind == "name" else None

    def command_value(self, node: Node) -> Value:
        if node.text in ("global", "local"):
            names = self.global_names if node.text == "global" else self.own_names
            names.update(variables_in(node.parts[0]))
        return self.statement_value(node.parts[0])

    def assignment_value(self, node: Node) -> Value:
        *targets, last = node.parts
        if body := self.function_body(node):
            self.define_procedure(self.word_at(node.at), body)
            return self.value(body)
        if targets[0].kind == "call" and "<" in targets[0].text:
            return self._name_generators(targets[0], last)
        value = self.value(last)
        if arithmetic := node.text.removesuffix("=").removesuffix(":"):
            value = self.updated(arithmetic, self.value(targets[0]), value, last.at)
        for target in targets:
            try:
                self.assign(target, value, node.at)
            except (Unknown, InputError):
                self.change(target, node.at, value)
        return value

    def _name_generators(self, target: Node, node: Node) -> Value:
        """`P<x, y> := ...` in Magma, and `R.<x, y> = ...` in Sage. `P<[x]>` makes a list."""
        at, (head, group) = target.at, target.parts
        is_list = [part.text for part in group.parts] == ["["]
        nodes = group.parts[0].parts if is_list else group.parts
        if not nodes or any(part.kind != "name" for part in (head, *nodes)):
            cause = "expected the names of the generators"
            return self.value(Node("unread", at, node.end, cause, (group,)))
        names = [part.text for part in nodes]
        given = Items("stem" if is_list else "list", names, at)
        value = self.call_value(node, given) if node.kind == "call" else self.value(node)
        if isinstance(value, Coefficients):
            value.generator = names[0]
        self.bind(head.text, value, at)
        if not isinstance(value, Coefficients | PolynomialRing):
            fault = unexpected(value, "a ring or a field", node.at)
            self.use([Unknown(fault.cause, fault.at, in_ring=True)] * len(names), names)
        elif is_list:
            self.bind(names[0], Items("list", generators(value, at), at), at)
        else:
            self.use(generators(value, at), names)
        return value

    def use(self, values: Sequence[Value], names: Sequence[str]) -> None:
        """Gives names to generators."""
        self.source.allowance.spend(20 * len(names))
        for name, value in zip(names, values, strict=False):
            self.scope.bind(name, value)

    def declared(self, ring: PolynomialRing) -> PolynomialRing:
        self.scope.ring = ring
        return ring

    def updated(self, operator: str, old: Value, operand: Value, at: int) -> Value:
        """For `old += operand` and the like."""
        return self.combined(operator, old, operand, at)

    def assign(self, target: Node, value: Value, at: int) -> None:
        """Raises Unknown where the target is not followed."""
        if target.kind == "name":
            self.bind(target.text, value, at)
        elif target.kind == "group":
            self._unpack(target, value, at)
        elif target.kind != "call" and not target.is_infix("_"):
            raise Unknown("", at)
        elif is_symbol(getattr(owner := self.value(target.parts[0]), "plain", owner)):
            self.bind(self.indexed_name(target), value, at)
        else:
            self.set_entry(owner, target.parts[1], value, at)

    def indexed_name(self, target: Node) -> str:
        """Of a target such as f[1], where f is not a list."""
        self.last_indexed = None
        if isinstance(self.value(target), Unknown) or self.last_indexed is None:
            raise Unknown("", target.at)
        return self.last_indexed

    def bind(self, name: str, value: Value, at: int) -> None:
        self.scope.define(name, self.stored(value), at)

    def stored(self, value: Value) -> Value:
        """A copy, unless the tool shares a list between the places that hold it."""
        if not isinstance(value, Items) or self.passing == "list":
            return value
        copied = self.operations.copied(value, value.kind, value.at)
        copied.values = [self.stored(v) if isinstance(v, Items) else v for v in value.values]
        return copied

    def _unpack(self, targets: Node, value: Value, at: int) -> None:
        is_whole = isinstance(value, Unknown) or (targets.text == "(" and len(targets.parts) == 1)
        values = [value] * len(targets.parts) if is_whole else list(ordered(value, at))
        if len(values) != len(targets.parts):
            raise Unknown("", at)
        for target, item in zip(targets.parts, values, strict=True):
            if target.kind == "name" and isinstance(item, Formula) and not item.parts:
                self.use([item], [target.text])
            else:
                self.assign(target, item, at)

    def set_entry(self, items: Value, brackets: Node, value: Value, at: int) -> None:
        if len(brackets.parts) != 1 or self.scope.block_at is not None:
            raise Unknown("", at)
        values, index = ordered(items, at), self.value(brackets.parts[0])
        if self.padding is not None:
            # Such a list grows to take the entry.
            gap = self.operations.interval(len(values) + 1, index, at).values
            values += [self.padding] * len(gap)
        values[self.operations.position(index, len(values), at)] = self.stored(value)

    def extend(self, items: Value, added: Value, at: int) -> Value:
        """Changes a list in place."""
        values = added.values if isinstance(added, Items) else []
        if isinstance(items, Items):
            self.source.allowance.spend(len(values))
            items.values += [self.stored(value) for value in values]
        elif isinstance(items, Unknown):
            items.holds += [value for value in values if isinstance(value, Items)]
        if self.scope.block_at is None and isinstance(items, Items) and isinstance(added, Items):
            items.is_ordered &= added.is_ordered
            items.absorbed |= {added.serial} - {items.serial}
            self.scope.supersede(items)
            return items
        self.spoil(items, at)
        return Unknown(CHANGED.format("a list"), at)

    def append_to(self, name: Node, added: Node) -> None:
        """For a statement such as Append(~F, f), in a tool whose lists are values."""
        if isinstance(items := self.value(name), Items) and name.kind == "name":
            self.extend(items, Items("list", [self.value(added)], name.at), name.at)
        else:
            self.change(name, name.at, self.value(added))
