"""Singular scripts."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import ClassVar

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.system import System
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.expressions.numerals import integer as digits_value
from gbaudit.formats.expressions.parser import SHORT_POWER
from gbaudit.formats.expressions.ring import SINGULAR
from gbaudit.formats.readers.scripts.core.domains import as_ring, quotient_ring
from gbaudit.formats.readers.scripts.core.effects import Habits
from gbaudit.formats.readers.scripts.core.evaluation import argument, harmless, only_argument
from gbaudit.formats.readers.scripts.core.expansion import Expansion, Text
from gbaudit.formats.readers.scripts.core.operations import (
    converted,
    integer,
    is_ideal,
    listed,
    ordered,
    polynomial,
    unexpected,
)
from gbaudit.formats.readers.scripts.core.preparation import (
    C_COMMENTS,
    blank_comments,
    keep_typed_lines,
    skip_script_title,
)
from gbaudit.formats.readers.scripts.core.script import Script
from gbaudit.formats.readers.scripts.core.selection import script_system
from gbaudit.formats.readers.scripts.core.syntax import Grammar, Node
from gbaudit.formats.readers.scripts.core.values import (
    PADDING,
    Call,
    Coefficients,
    Formula,
    Home,
    Items,
    PolynomialRing,
    Rank,
    Unknown,
    Value,
    WideInteger,
    derived,
    is_algebraic,
    not_run,
)
from gbaudit.formats.rings.fields import field_of_power
from gbaudit.formats.text.brackets import inside, split
from gbaudit.formats.text.identifiers import NAME, WORD
from gbaudit.formats.text.limits import VARIABLE_LIMIT, over_limit
from gbaudit.formats.text.source import Source, Span, quoted

# The objects of the first types belong to a ring, and are out of sight while another is in use.
_RING_TYPES = "ideal|poly|number|matrix|module|vector|map|resolution"
_TYPES = f"{_RING_TYPES}|list|def|int|bigint|string|intvec|intmat|bigintmat|link"
_ROUNDS = "Singular rounds a quotient of integers: write a fraction as 3/2, with no spaces"


def read(assembly: Assembly) -> System:
    source = assembly.source
    keep_typed_lines(source, r"[>.] ")
    blank_comments(source, C_COMMENTS)
    skip_script_title(source, "proc|static|for|while|if|ring")
    return script_system(assembly, SingularScript(source))


class SingularScript(Script):
    grammar = Grammar(
        levels=(
            "left ==",
            "left ..",
            "left + -",
            "left * / div mod %",
            "prefix - +",
            "left ∘",
            "left ^ **",
            "call ( [",
        ),
        assignments="=",
        number=r"[0-9]*+\.[0-9]++(?:e[-+]?[0-9]++)?|[0-9]++(?:/[0-9]++)?+(?:[a-zA-Z]\w*+)?",
        subscript=r"\([0-9]++\)|\[[0-9]++\]",
        reserved="++ -- for while if else",
        short_monomials=True,
    )
    habits = Habits(
        blocks="for|while|if|else",
        procedure=r"(?:static\s++)?proc\s++(?P<name>NAME)\s*+(?P<parameters>\([^()]*+\))?",
        changes=rf"(NAME)(?:\([^()]*+\))*+\s*+(?:\+\+|--)|\b(?:kill|{_TYPES})\s++([\w\s,]++)",
        local=rf"\b(?:{_TYPES})\s++([\w\s,]++)",
        upheaval=r"\b(?:execute|keepring|exportto|importfrom)\b|`|\A(?:for|while|if|else)\b(?s:.*?)\b(?:setring|q?ring|minpoly)\b",
        inclusion=r"\A<|\bgetdump\b",
    )
    dialect = SINGULAR
    integer_bits = 32
    containers: ClassVar = {",": "sequence"}
    solvers = "std groebner slimgb sba stdfglm stdhilb modStd facstd"
    harmless = """
        print printf sprintf fprintf dbprint write string typeof option system listvar memory timer
        rtimer deg vdim dim degree mult hilb homog charstr varstr ordstr export datetime
    """
    printing = "In Singular, for an ideal i: short = 0; print(basering); i;"
    ending = r"quit|exit|\$.*"
    idle = r"(?:LIB|export|example)\b.*"
    padding = PADDING

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._types: dict[str, str] = {}
        self._shelves: dict[PolynomialRing | Unknown | None, dict[str, tuple[Value, str]]] = {}
        # The first entry of a ring's coefficients, where a generator follows it.
        self._orders: dict[PolynomialRing, Value] = {}
        self._integral_rings: set[PolynomialRing] = set()
        self._is_in_procedure = False
        self._counted: set[Formula] = set()
        self._sums: list[Items] = []
        self.learn(
            {
                "ideal list poly number int bigint intvec": self._cast,
                "var": lambda call: self.operations.entry(
                    self._variables(call), only_argument(call), call.at
                ),
                "maxideal": self._maximal_ideal,
                "nvars ncols": self.length,
                "size": self._size,
            }
        )

    def statements(self, span: Span) -> Iterable[Span]:
        """A statement ends at `;`, or with the `}` of its block."""
        source = self.source
        for start, end in split(source, span, ";"):
            depth = 0
            has_block = source.text.find("{", start, end) >= 0
            for brace in re.compile("[{}]").finditer(source.text, start, end) if has_block else ():
                depth += 1 if brace[0] == "{" else -1
                if depth == 0:
                    yield source.trimmed((start, brace.end()))
                    start = brace.end()
            if source[start, end].strip():
                yield source.trimmed((start, end))

    def read_all(self) -> None:
        super().read_all()
        builders = [name for name in self.procedures if self._declares_ring(name)]
        if self.scope.ring is None and len(builders) == 1:
            self._enter(builders[0], [])

    def check_assumptions(self, expansion: Expansion, used: set[Formula]) -> None:
        for f in self._counted & used:
            if not expansion.terms(f):
                raise Unknown(not_run("this polynomial is zero, which changes a count"), f.at)
        shape = cache(expansion.up_to_a_factor)
        for ideal in self._sums:
            members = (f for f in ideal.values if isinstance(f, Formula) and f in used)
            shapes = [*filter(None, map(shape, members))]
            if len(set(shapes)) < len(shapes) or (shapes[1:] and expansion.unit in shapes):
                cause = "Singular drops generators from a sum of ideals with a repeat or a constant"
                raise Unknown(cause, ideal.at)

    def _declares_ring(self, name: str) -> bool:
        return name in self.procedures and bool(
            re.search(r"\bring\s", self.source[self.procedures[name].body])
        )

    def read(self, statement: Span) -> None:
        """A procedure that declares the first ring is read as if it stood here."""
        call = self.source.fullmatch(
            rf"(?:(?:def|ring)\s++({WORD})\s*+=\s*+)?({WORD})\s*+(\([^()]*+\))", statement
        )
        if not call or self.scope.ring or self._is_in_procedure or not self._declares_ring(call[2]):
            super().read(statement)
            return
        arguments = self.listed_values(self.parser.expression(call.span(3)).parts)
        result = self._enter(call[2], arguments)
        if call[1]:
            self.bind(call[1], result, statement[0])

    def _enter(self, name: str, arguments: list[Value]) -> Value:
        source, (parameters, (start, end)) = self.source, self.procedures[name]
        body = inside(source, (max(source.text.find("{", start, end), start), end), "{")
        outer, types, self._is_in_procedure = dict(self.scope.names), dict(self._types), True
        local = re.findall(rf"\b(?:{_TYPES})\s++({WORD})", parameters + source[start, end])
        result: Value = Unknown(not_run(f"{name} is given no value here"), start)
        for parameter in re.findall(rf"({WORD})\s*+[,)]", parameters):
            self.scope.bind(parameter, arguments.pop(0) if arguments else result)
        for statement in self.statements(body or (end, end)):
            if returned := source.match(r"return\b", statement):
                result = self.value(self.parser.expression((returned.end(), statement[1])))
                break
            self.read(statement)
        self.scope.names.update({name: outer[name] for name in outer.keys() & local})
        self._types.update(types)
        self._is_in_procedure = False
        return result

    def understand(self, statement: Span) -> Value:
        source, at = self.source, statement[0]
        if head := source.match(rf"(q?)ring\s++({WORD})\s*+(?:=|\Z)", statement):
            span = source.trimmed((head.end(), statement[1]))
            ring = (
                quotient_ring(at) if head[1] else self.attempt([], at, lambda: self._ring(span, at))
            )
            self._types[head[2]] = "ring"
            self.scope.bind(head[2], ring)
            return self._set_ring(ring, at)
        if head := source.fullmatch(rf"setring[\s(]++({WORD})[\s)]*+", statement):
            return self._set_ring(self.named(head[1], at), at)
        if head := source.match(r"minpoly\s*+=", statement):
            return self._set_modulus((head.end(), statement[1]), at)
        if head := source.fullmatch(rf"({WORD})\s*+([-+])\2", statement):
            return self._declare(head[1], self.updated(self.named(head[1], at), head[2], 1, at), at)
        if head := source.fullmatch(rf"kill\s++({WORD})", statement):
            self.scope.unbind(head[1])
            return ""
        if head := source.match(rf"({_TYPES})\s++(?={WORD})", statement):
            return self._declare_all(head[1], (head.end(), statement[1]), at)
        return super().understand(statement)

    def _declare_all(self, kind: str, span: Span, at: int) -> Value:
        targets, _, node = self.parser.statement(span)
        names = self._names(targets[0] if targets else node)
        value = self.value(node) if targets else Items("sequence", [], at)
        values = [value] * len(names) if len(names) == 1 or not targets else ordered(value, at)
        if not names or len(values) != len(names):
            raise Unknown(f"{len(names)} names are given {len(values)} values", at)
        self._types.update(dict.fromkeys(names, kind))
        results = [
            self._declare(name, item, at, is_stated=bool(targets))
            for name, item in zip(names, values, strict=True)
        ]
        return results[0]

    def assign(self, target: Node, value: Value, at: int) -> None:
        # In `f, g = g, f` the second assignment sees the first.
        if target.kind in ("name", "group") or target.text == "(":
            if len(names := self._names(target)) != 1:
                raise Unknown(not_run("this assignment is not read"), at)
            self._declare(names[0], value, at)
        else:
            super().assign(target, value, at)

    def _declare(self, name: str, value: Value, at: int, is_stated: bool = True) -> Value:
        kind = self._types.get(name, "def")
        values = value.values if isinstance(value, Items) and value.kind == "sequence" else [value]
        if kind == "def" and isinstance(value, int):
            self._types[name] = "bigint" if isinstance(value, WideInteger) else "int"
        elif kind == "def" and is_ideal(value):
            self._types[name] = "ideal"
        if kind not in ("def", "string") and not (kind == "list" and _is_list(values)):
            value = self.attempt(values, at, lambda: self._cast(Call(kind, values, {}, at)))
        if is_stated or isinstance(value, Items):
            self.bind(name, value, at)
        else:
            self.scope.bind(name, value)
        return value

    def _cast(self, call: Call) -> Value:
        """To the type that is the name of the call. With no arguments, the type's zero."""
        kind, values, at = call.name, call.arguments, call.at
        if kind == "ideal":
            return self.operations.ideal(values or [PADDING], at, self.scope.ring)
        if kind in ("list", "intvec"):
            items = [v.copy() if isinstance(v, Items) else v for v in values]
            return self.operations.items(
                "list", items if kind == "list" else self.operations.flattened(items, at), at, items
            )
        value = only_argument(call) if values else 0
        if kind in ("poly", "number"):
            return converted(value, self._basering(at), at)
        if kind in ("int", "bigint"):
            whole = int(integer(value, at))
            return WideInteger(whole) if kind == "bigint" else self.infix("+", whole, 0, at)
        raise Unknown(not_run(f"a {kind} is not read"), at)

    def set_entry(self, items: Value, index: Value, value: Value, at: int) -> None:
        super().set_entry(
            items,
            index,
            converted(value, self._basering(at), at)
            if is_ideal(items) and not isinstance(value, Unknown)
            else value,
            at,
        )

    def _names(self, node: Node) -> list[str]:
        """Those of `x`, `x(1..n)(2)` and lists of them."""
        if node.kind == "group":
            return [name for part in node.parts for name in self._names(part)]
        if node.kind == "name":
            return [node.text]
        if node.kind == "string" and re.fullmatch(NAME, name := str(self.value(node))):
            return [name]
        if node.kind != "call" or node.text != "(":
            raise Unknown("expected a name", node.at)
        stems, at = self._names(node.parts[0]), node.at
        given = self.listed_values(node.parts[1].parts)
        indices = [
            self.spelling(integer(i, at, "an index")) for i in self.operations.flattened(given, at)
        ]
        if len(stems) * len(indices) > VARIABLE_LIMIT:
            raise over_limit("this range", VARIABLE_LIMIT, "variables")
        if len(node.parts[1].parts) > 1:
            indices = [",".join(indices)]
        return [f"{stem}({index})" for stem in stems for index in indices]

    def _basering(self, at: int) -> PolynomialRing:
        return as_ring(self.scope.ring or Unknown("no ring is declared yet", at), at)

    def _ring(self, span: Span, at: int) -> PolynomialRing:
        if span[0] == span[1]:
            return self.domains.ring(self.domains.residues(32003, at), "xyz", at)
        node = self.parser.sequence(span)
        if (node.kind == "call" and node.text == "[") or (
            node.text == "," and len(node.parts) == 3
        ):
            parts = node.parts
        else:
            raise Unknown("expected a ring such as 'ring r = 31, (x, y, z), dp'", at)
        first, *rest = parts[0].parts if parts[0].kind == "group" and parts[0].parts else parts[:1]
        # The characteristic is a plain integer, whatever ring is in use.
        outer, self.scope.ring = self.scope.ring, None
        try:
            ring = self.domains.ring(self._coefficients(first, rest), self._names(parts[1]), at)
            if first.text == "integer" or self.source[first.at, first.end] == "ZZ":
                self._integral_rings.update([] if rest else [ring])
            elif rest:
                self._orders[ring] = self.value(first)
        finally:
            self.scope.ring = outer
        for order in parts[2:]:
            self._set_order(ring, order)
        return ring

    def _coefficients(self, first: Node, rest: list[Node]) -> Coefficients:
        domains, at, text = self.domains, first.at, self.source[first.at, first.end]
        if first.is_infix("/") and first.parts[0].text == "ZZ":
            return domains.residues(self.value(first.parts[1]), at)
        if text in ("integer", "ZZ") and len(rest) < 2:
            return domains.residues(self.value(rest[0]) if rest else 0, at)
        if re.match(r"(?:real|complex|integer|Float)\b", text):
            return domains.coefficients(text, at)
        order = 0 if text == "QQ" else self.value(first)
        if not rest:
            return domains.residues(order, at) if order != 0 else domains.rationals

        def build() -> Field:
            field = field_of_power(integer(order, at)) if order != 0 and len(rest) == 1 else None
            if not isinstance(field, ExtensionField):
                raise self.source.error(
                    f"{rest[0].text} has no minpoly, and a field with parameters is not supported",
                    rest[0].at,
                )
            return field

        return domains.field(build, at, rest[0].text if len(rest) == 1 else None)

    def _set_order(self, ring: PolynomialRing, node: Node) -> None:
        blocks = [
            b
            for b in (node.parts if node.kind == "group" else [node])
            if not self.source.fullmatch(r"[cC]|L\(.*", (b.at, b.end))
        ]
        names = [block.parts[0].text if block.parts else block.text for block in blocks]
        if names in (["wp"], ["Wp"]) and blocks[0].kind == "call":
            ring.weights = self.called(
                Call("intvec", self.listed_values(blocks[0].parts[1].parts), {}, node.at)
            )
        if names not in ([], ["dp"], ["wp"]):
            ring.other_order = ", ".join(self.source[block.at, block.end] for block in blocks)

    def _set_modulus(self, span: Span, at: int) -> Value:
        ring = self.scope.ring
        if not isinstance(ring, PolynomialRing):
            return unexpected(ring or "", "a ring", at)
        name, domains, place = (
            ring.coefficients.generator,
            self.domains,
            self.source.trimmed(span)[0],
        )
        if name:
            base = self._orders[ring]
            modulus = self.attempt([], at, lambda: self.value(self.parser.sequence(span)))
            prime = domains.residues(base, at) if base != 0 else domains.rationals
            ring.coefficients = domains.extension(prime, modulus, place, name)
        return ""

    def _set_ring(self, value: Value, at: int) -> Value:
        """Puts away the names of the ring in use, and brings out those of another."""
        scope, types = self.scope, self._types
        ring = value if isinstance(value, PolynomialRing) else unexpected(value, "a ring", at)
        self.source.allowance.spend(20 * len(scope.names))
        own = [
            name for name, held in scope.names.items() if _is_of_ring(types.get(name, "def"), held)
        ]
        self._shelves[scope.ring] = {n: (scope.names.pop(n), types.pop(n, "def")) for n in own}
        scope.ring = ring
        if isinstance(ring, PolynomialRing):
            meanings: dict[str, Value] = dict(zip(ring.variables, ring.generators, strict=True))
            if name := ring.coefficients.generator:
                meanings[name] = Formula("generator", (), ring, at, name)
            for name in meanings.keys() & scope.names.keys():
                meanings[name] = Unknown(f"{name} names both a variable and something else", at)
            self.use(list(meanings.values()), list(meanings))
        for name, (held, types[name]) in self._shelves.pop(ring, {}).items():
            scope.bind(name, held)
        return ring

    def unbound(self, name: str, at: int) -> Value:
        ring = self.scope.ring
        if name == "basering":
            return self._basering(at)
        if isinstance(ring, PolynomialRing) and self._is_monomial(name, ring):
            return Formula("symbol", (), ring, at, name)
        if self.functions.get(name) is harmless:
            return harmless(Call(name, [], {}, at))
        return (
            ring
            if isinstance(ring, Unknown)
            else Unknown(f"{quoted(name)} is not a declared variable", at)
        )

    def _is_monomial(self, word: str, ring: PolynomialRing) -> bool:
        letters = set(re.sub("[0-9]", "", word)) - {ring.coefficients.generator}
        return letters <= set(ring.variables)

    def number_value(self, node: Node) -> Value:
        """Where there is a ring, 3/2 and 3x2y are single words of it."""
        text, at = node.text, node.at
        if text.isdigit() or "." in text:
            return super().number_value(node)
        fraction = re.fullmatch("([0-9]+)/([0-9]+)", text)
        if fraction and self.scope.ring is None:
            return self.infix("/", digits_value(fraction[1]), digits_value(fraction[2]), at)
        ring = self._basering(at)
        if "/" in text and ring in self._integral_rings:
            raise Unknown("a division over the integers is not read", at)
        if re.match("0[xX]", text):
            raise Unknown("Singular has no hexadecimal numbers", at)
        return Formula("text", (), ring, at, Text((at, node.end), (), frozenset()))

    def flat_value(self, node: Node) -> Value:
        ring = self._basering(node.at)
        if ring in self._integral_rings and "/" in self.source[node.at, node.end]:
            return self.value(self.parser.expression((node.at, node.end)))
        return super().flat_value(node)

    def is_plain(self, name: str, value: Value) -> bool:
        is_generator = isinstance(value, Formula) and value.operation in ("variable", "generator")
        return (
            is_generator
            and isinstance(value, Formula)
            and (value.data == name or name.startswith("var("))
        )

    def free_home(self) -> Home:
        return self._basering(0)

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        if operator == "+" and _is_list([left]):
            return self.operations.joined(left, right, at)
        if operator == "/" and isinstance(left, int) and isinstance(right, int):
            quotient, remainder = self.operations.division(left, right, at)
            if remainder:
                raise Unknown(_ROUNDS, at)
            return quotient
        if operator == "/" and self.scope.ring in self._integral_rings:
            raise Unknown("a division over the integers is not read", at)
        if operator in ("^", "**") and isinstance(left, Formula) and not left.parts:
            word = self.source.match(r"[\w/]++(?=\s*+[*^])", (left.at, at))
            if word and left.operation in ("text", "symbol") and re.search(r".[a-zA-Z]", word[0]):
                self.source.note(SHORT_POWER, left.at)
        result = super().infix(operator, left, right, at)
        if isinstance(result, Items) and result.kind == "ideal":
            result.is_ordered = False  # It drops zeros.
            result.values = [polynomial(f, at) for f in result.values if f is not PADDING]
            self._sums.append(result.copy())
        if isinstance(result, Fraction):
            raise Unknown(_ROUNDS, at)
        return result

    def call_value(self, node: Node, names: Items | None = None) -> Value:
        head, group = node.parts
        if head.text in ("imap", "fetch") and [part.kind for part in group.parts] == ["name"] * 2:
            return self._mapped(head.text, self.value(group.parts[0]), group.parts[1].text, node.at)
        root = head
        while root.kind == "call":
            root = root.parts[0]
        if node.text == "(" and root.kind == "name" and root.text not in self.functions:
            try:
                values = [self.scope.names[name] for name in self._names(node)]
            except (KeyError, Unknown):
                return super().call_value(node)
            values = [(v.fault or v) if isinstance(v, Items) else v for v in values]
            return values[0] if len(values) == 1 else Items("sequence", values, node.at)
        return super().call_value(node)

    def unread_function(self, call: Call) -> Value:
        """With a ring that is not read, x(1) may be one of its variables."""
        ring = self.scope.ring
        return ring if isinstance(ring, Unknown) else super().unread_function(call)

    def _mapped(self, function: str, source: Value, name: str, at: int) -> Value:
        old, ring = as_ring(source, at), self._basering(at)
        value = self._shelves.get(old, {}).get(name, (Unknown(f"{name} is not in that ring", at),))[
            0
        ]

        def mapped() -> Value:
            if function == "fetch" and old.variables != ring.variables[: len(old.variables)]:
                raise Unknown(not_run("this renames the variables"), at, Rank.COMPUTED)
            return (
                self.operations.ideal([value], at, ring)
                if is_ideal(value)
                else converted(value, ring, at)
            )

        return self.attempt([value], at, mapped)

    def solve(self, call: Call) -> Value:
        """A polynomial or an ideal as a second argument joins the first."""
        added = [
            v
            for v in call.arguments[1:]
            if is_algebraic(v) and not (isinstance(v, Unknown) and v.is_harmless)
        ]
        if added:
            return self.request(
                derived([], Unknown(not_run("this adds to a basis"), call.at)), call.at
            )
        return self.request(argument(call, 0), call.at)

    def _variables(self, call: Call) -> Items:
        return Items("ideal", self._basering(call.at).generators, call.at)

    def _maximal_ideal(self, call: Call) -> Value:
        return self._variables(call) if call.arguments == [1] else self.unread_function(call)

    def _size(self, call: Call) -> Value:
        """That of an ideal leaves out its zeros."""
        items = only_argument(call)
        if not isinstance(items, Items) or not items.is_ordered:
            return harmless(call)
        values = listed(items, call.at)
        if items.kind != "ideal":
            return len(values)
        self.source.allowance.spend(len(values))
        counted = [converted(v, self._basering(call.at), call.at) for v in values if v != 0]
        self._counted.update(counted)
        return len(counted)


def _is_list(values: list[Value]) -> bool:
    """Whether they are one list."""
    return len(values) == 1 and isinstance(values[0], Items) and values[0].kind == "list"


def _is_of_ring(kind: str, value: Value) -> bool:
    if kind not in ("def", "list"):
        return kind in _RING_TYPES.split("|")
    return isinstance(value, Formula) or (
        is_algebraic(value) and not isinstance(value, PolynomialRing)
    )
