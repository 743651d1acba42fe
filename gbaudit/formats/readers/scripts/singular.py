"""Singular scripts."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cache, partial

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.formats.expressions.arithmetic import constant
from gbaudit.formats.expressions.numerals import integer as digits_value
from gbaudit.formats.expressions.parser import SHORT_POWER
from gbaudit.formats.expressions.ring import SINGULAR
from gbaudit.formats.rings.fields import field_of_power
from gbaudit.formats.text.brackets import inside, split
from gbaudit.formats.text.identifiers import NAME, WORD
from gbaudit.formats.text.limits import VARIABLE_LIMIT, over_limit
from gbaudit.formats.text.source import Source, Span, quoted

from .core.domains import as_ring, quotient_ring
from .core.effects import Procedure
from .core.expansion import Expansion, Text
from .core.lineage import derived, is_algebraic, is_basis, is_ideal, is_kind, unexpected
from .core.operations import PADDING, WideInteger, converted, integer, listed, ordered, polynomial
from .core.preparation import C_COMMENTS, skip_script_title
from .core.selection import Script
from .core.syntax import Grammar, Node, variables_in
from .core.values import Call, Coefficients, Formula, Items, PolynomialRing, Unknown, Value

# The objects of these types belong to a ring, and are out of sight while another is in use.
_RING_TYPES = "ideal poly number matrix module vector map resolution"
_SOLVERS = "std groebner slimgb sba stdfglm stdhilb modStd facstd"
_ROUNDS = "Singular rounds a quotient of integers: write a fraction as 3/2, with no spaces"


class SingularScript(Script):
    grammar = Grammar(
        levels="""assignment =    prefix ! not    left == != <> < > <= >= && || and or :    left ..
            left + -    left * / div mod %    prefix - +    left ∘    left ^ **    postfix ++ --
            call ( [""",
        keywords="{ } for while if else proc static",
        commands=f"* {_RING_TYPES} list def int bigint string intvec intmat ring",
        name=rf"(?:@*+{WORD}|#)",
        number=r"[0-9]*+\.[0-9]++(?:e[-+]?[0-9]++)?|[0-9]++(?:/[0-9]++)?+(?:[a-zA-Z]\w*+)?",
        subscript=r"\([0-9]++\)|\[[0-9]++\]",
        brackets={"(": ")", "[": "]"},
        short_monomials=True,
        containers={",": "sequence"},
    )
    prompt, comments = ("[>.] ", "(?!)"), C_COMMENTS
    dialect, integer_bits, padding = SINGULAR, 32, PADDING
    defining, sets_locally, passing = "proc", False, "alias"
    upheavals, inclusions = "execute keepring exportto importfrom `", "getdump"
    harmless = """print printf sprintf fprintf dbprint write string typeof option system listvar
        memory timer rtimer deg charstr varstr ordstr export datetime attrib return"""
    questions = "vdim dim degree mult hilb"
    endings, idle = "quit exit $ return", "LIB export example"
    printing = "In Singular, for an ideal i: short = 0; print(basering); i;"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        skip_script_title(source, "proc|static|for|while|if|ring")
        self._types: dict[str, str] = {}
        self._shelves: dict[PolynomialRing | Unknown | None, dict[str, tuple[Value, str]]] = {}
        # The first entry of a ring's coefficients, where a generator follows it.
        self._orders: dict[PolynomialRing, Value] = {}
        self._integral_rings, self._has_entered = set[PolynomialRing](), False
        # The polynomials that were counted as not zero, and the sums of ideals.
        self._counted, self._sums = set[Formula](), list[Items]()
        self.maker("basis", _SOLVERS, self.solve, 4, "")
        self.maker("ideal", "ideal", self._cast, None, "")
        self.learn("list poly number int bigint intvec", self._cast, most=None)
        self.learn("var", lambda call: self.generator(self._basering(call.at), call.first, call.at))
        self.learn("maxideal", self._maximal_ideal)
        self.learn("setring", lambda call: self._set_ring(call.first, call.at))
        self.learn("nvars ncols", self.length)
        self.learn("homog", self.answer)
        self.learn("size", self._size)

    def statements(self, span: Span) -> Iterable[Span]:
        """A statement ends at `;`, or with the `}` of its block."""
        source = self.source
        for start, end in split(source, span, ";"):
            depth, has_block = 0, source.text.find("{", start, end) >= 0
            for brace in re.compile("[{}]").finditer(source.text, start, end) if has_block else ():
                if (depth := depth + (1 if brace[0] == "{" else -1)) == 0:
                    yield source.trimmed((start, brace.end()))
                    start = brace.end()
            if source[start, end].strip():
                yield source.trimmed((start, end))

    def read_all(self, whole: Span) -> None:
        super().read_all(whole)
        builders = [name for name in self.scope.names if self._builder(name)]
        if len(builders) == 1 and (procedure := self._builder(builders[0])):
            self._enter(procedure, [])

    def check_assumptions(self, expansion: Expansion, used: set[Formula]) -> None:
        for f in (f for f in self._counted & used if not expansion.terms(f)):
            raise Unknown("this polynomial is zero, which changes a count", f.at)
        shape, unit = cache(expansion.up_to_a_factor), frozenset(constant(1).items())
        for ideal in self._sums:
            members = (f for f in ideal.values if isinstance(f, Formula) and f in used)
            shapes = [*filter(None, map(shape, members))]
            if shapes[1:] and len({*shapes, unit}) <= len(shapes):
                cause = "Singular drops generators from a sum of ideals with a repeat or a constant"
                raise Unknown(cause, ideal.at)

    def _builder(self, name: str) -> Procedure | None:
        """A procedure that declares the first ring. It is read in the place of its call."""
        procedure = self.scope.names.get(name)
        if not isinstance(procedure, Procedure) or self.scope.ring or self._has_entered:
            return None
        return procedure if any(c.parts[0].text == "ring" for c in procedure.body.parts) else None

    def run(self, statement: Node) -> None:
        is_declared = statement.kind == "command" and statement.text in ("def", "ring")
        given = statement.parts[0] if is_declared else statement
        call = given.parts[-1] if given.kind == "assignment" else given
        if self.word_at(statement.at) == "<":
            self.mention("getdump", statement.at)
        elif call.kind == "call" and (procedure := self._builder(call.parts[0].text)):
            result = self._enter(procedure, self.call("", call.parts[1].parts, call.at).arguments)
            self.bind(given.parts[0].text if call is not given else "", result, statement.at)
        else:
            super().run(statement)

    def _enter(self, procedure: Procedure, arguments: list[Value]) -> Value:
        source, [head], end = self.source, procedure.body.parts[0].parts, procedure.body.end
        body = inside(source, (max(source.text.find("{", head.end, end), head.end), end), "{")
        outer, types = dict(self.scope.names), dict(self._types)
        missing = Unknown("this argument is not given", head.at)
        parameters = variables_in(head.parts[1]) if head.parts else []
        self.own_names, self._has_entered = set(parameters), True
        self.use([*arguments, *[missing] * len(parameters)], parameters)
        Script.read_all(self, body or (end, end))
        spans = self.statements(body or (end, end))
        returned = [(at + len("return"), to) for at, to in spans if self.word_at(at) == "return"]
        result = self.value(self.parser.statement(returned[0])) if returned else ""
        self.scope.names.update({name: outer[name] for name in outer.keys() & self.own_names})
        self._types.update(types)
        return result

    def command_value(self, node: Node) -> Value:
        kind, [operand], at = node.text, node.parts, node.at
        if kind == "setring":
            return self._set_ring(self.value(operand), at)
        target, given = operand.parts[:2] if operand.kind == "assignment" else (operand, None)
        while kind in ("matrix", "intmat") and target.text == "[":
            target = target.parts[0]
        self.own_names.update(variables_in(target) if kind != "kill" else ())
        if kind in ("ring", "qring"):
            build = partial(self._ring, given) if kind == "ring" else quotient_ring
            ring = self.attempt([], at, lambda: build(at))
            self._types[target.text] = "ring"
            self.use([ring], [target.text])
            return self._set_ring(ring, at)
        value = self.value(given) if given else Items("sequence", [], at)
        try:
            names = self._names(target)
            values = [value] * len(names) if len(names) == 1 or not given else ordered(value, at)
            pairs = list(zip(names, values, strict=True))
        except (Unknown, ValueError):
            self.change(target, at, value)
            return value
        self._types.update(dict.fromkeys(names, kind) if self.scope.block_at is None else {})
        for name, item in pairs:
            value = self._typed(name, kind, item, at)
            if kind != "kill" and (given or isinstance(value, Items)):
                self.bind(name, value, at)
            else:
                self.scope.bind(name, None if kind == "kill" else value)
        return value if kind != "list" else ""

    def assignment_value(self, node: Node) -> Value:
        ring, modulus, domains = self.scope.ring, node.parts[-1], self.domains
        if node.parts[0].text != "minpoly":
            return super().assignment_value(node)
        if self.scope.block_at is not None or not isinstance(ring, PolynomialRing):
            return self._set_ring(ring or "", node.at)
        if name := ring.coefficients.generator:
            base = self._orders[ring]
            prime = domains.residues(base, node.at) if base != 0 else domains.rationals
            ring.coefficients = domains.extension(prime, self.value(modulus), modulus.at, name)
        return ""

    def block_value(self, node: Node) -> Value:
        if node.parts and "alias" in self.names_in((node.at, node.parts[0].end)):
            self.upheave("a procedure with an alias may change its caller's names", node.at)
        return super().block_value(node)

    def postfix_value(self, node: Node) -> Value:
        """`n++` is `n += 1`."""
        parts = node.parts[0], Node("number", node.at, node.end, "1")
        return self.value(Node("assignment", node.at, node.end, node.text[0] + "=", parts))

    def assign(self, target: Node, value: Value, at: int) -> None:
        if target.text == "[":
            return super().assign(target, value, at)
        if len(names := self._names(target)) != 1:
            raise Unknown("", at)  # In `f, g = g, f` the second assignment sees the first.
        [name] = names
        return self.bind(name, self._typed(name, self._types.get(name, "def"), value, at), at)

    def _typed(self, name: str, kind: str, value: Value, at: int) -> Value:
        """As a name of that type holds it."""
        values = value.values if is_kind(value, "sequence") else [value]
        if kind == "def" and isinstance(value, int):
            self._types[name] = "bigint" if isinstance(value, WideInteger) else "int"
        elif kind == "def" and is_ideal(value):
            self._types[name] = "ideal"
        may_be_list = is_kind(value, "list") or isinstance(value, Unknown)
        if kind in ("def", "string") or (kind == "list" and may_be_list) or is_basis(value):
            return value
        return self.attempt(values, at, lambda: self._cast(Call(kind, values, {}, at)))

    def _cast(self, call: Call) -> Value:
        """To the type that is the name of the call. With no arguments, the type's zero."""
        kind, values, at, operations = call.name, call.arguments, call.at, self.operations
        if kind == "ideal":
            return operations.ideal(values or [PADDING], at, self.scope.ring)
        if kind in ("list", "intvec"):
            items = values if kind == "list" else operations.flattened(values or [0], at)
            return operations.items(kind, items, at, values)
        if kind not in ("poly", "number", "int", "bigint") or values[1:]:
            raise Unknown(f"this {kind} is not read", at)
        if kind in ("poly", "number"):
            return converted((*values, 0)[0], self._basering(at), at)
        whole = int(integer((*values, 0)[0], at))
        return WideInteger(whole) if kind == "bigint" else self.infix("+", whole, 0, at)

    def set_entry(self, items: Value, brackets: Node, value: Value, at: int) -> None:
        if is_ideal(items) and not isinstance(value, Unknown):
            value = converted(value, self._basering(at), at)
        super().set_entry(items, brackets, value, at)

    def _names(self, node: Node) -> list[str]:
        """Those of `x`, `x(1..n)(2)` and lists of them."""
        if node.kind in ("group", "name"):
            inner = [name for part in node.parts for name in self._names(part)]
            return [node.text] if node.kind == "name" else inner
        if node.kind == "string" and re.fullmatch(NAME, name := str(self.value(node))):
            return [name]
        if node.kind != "call" or node.text != "(" or not node.parts[1].parts:
            raise Unknown("expected a name", node.at)
        stems, at = self._names(node.parts[0]), node.at
        given = self.operations.flattened(list(map(self.value, node.parts[1].parts)), at)
        indices = [self.spelling(integer(i, at, "an index")) for i in given]
        if len(stems) * len(indices) > VARIABLE_LIMIT:
            raise over_limit("this range", VARIABLE_LIMIT, "variables")
        indices = [",".join(indices)] if node.parts[1].parts[1:] else indices
        return [f"{stem}({index})" for stem in stems for index in indices]

    def _basering(self, at: int) -> PolynomialRing:
        return as_ring(self.scope.ring or Unknown("no ring is declared yet", at), at)

    def _ring(self, node: Node | None, at: int) -> PolynomialRing:
        if node is None:
            return self.domains.ring(self.domains.residues(32003, at), "xyz", at)
        shape = node.kind, node.text, len(parts := node.parts)
        if shape not in (("call", "[", 2), ("group", ",", 3)):
            raise Unknown("expected a ring such as 'ring r = 31, (x, y, z), dp'", at)
        first, *rest = parts[0].parts if parts[0].kind == "group" and parts[0].parts else parts[:1]
        # The characteristic is a plain integer, whatever ring is in use.
        outer, self.scope.ring = self.scope.ring, None
        try:
            ring = self.domains.ring(self._coefficients(first, rest), self._names(parts[1]), at)
            self._orders[ring] = self.value(first)
        finally:
            self.scope.ring = outer
        self._integral_rings.update([ring] * (first.text in ("integer", "ZZ") and not rest))
        for order in parts[2:]:
            self._set_order(ring, order)
        return ring

    def _coefficients(self, first: Node, rest: list[Node]) -> Coefficients:
        domains, at, text = self.domains, first.at, self.word_at(first.at)
        if first.is_infix("/") and text == "ZZ":
            return domains.residues(self.value(first.parts[1]), at)
        if text in ("integer", "ZZ") and len(rest) < 2:
            return domains.residues(self.value(rest[0]) if rest else 0, at)
        if text in ("real", "complex", "integer", "Float"):
            return domains.unusable(f"{quoted(text)} is not QQ or a finite field", at)
        order = 0 if first.text == "QQ" else self.value(first)
        if not rest:
            return domains.residues(order, at) if order != 0 else domains.rationals

        def build() -> Field:
            field = field_of_power(integer(order, at)) if order != 0 and len(rest) == 1 else None
            if isinstance(field, ExtensionField):
                return field
            cause = f"{rest[0].text} has no minpoly, and a field with parameters is not supported"
            raise self.source.error(cause, rest[0].at)

        return domains.field(build, at, rest[0].text if len(rest) == 1 else None)

    def _set_order(self, ring: PolynomialRing, node: Node) -> None:
        parts = node.parts if node.kind == "group" else [node]
        blocks = [block for block in parts if self.word_at(block.at) not in ("c", "C", "L")]
        names = [self.word_at(block.at) for block in blocks]
        if names in (["wp"], ["Wp"]) and blocks[0].kind == "call":
            ring.weights = self.called(self.call("intvec", blocks[0].parts[1].parts, node.at))
        if names not in ([], ["dp"], ["wp"]):
            ring.other_order = ", ".join(self.source[block.at, block.end] for block in blocks)

    def _set_ring(self, value: Value, at: int) -> Value:
        """Puts away the names of the ring in use, and brings out those of another."""
        scope, types = self.scope, self._types
        if scope.block_at is not None:
            scope.ring = Unknown("the ring is set in a loop or under a condition", at)
            # A procedure that ends goes back to the ring of its caller.
            if len(self.running) == 1:
                self.upheave(scope.ring.cause, scope.block_at)
            return scope.ring
        ring = value if isinstance(value, PolynomialRing) else unexpected(value, "a ring", at)
        self.source.allowance.spend(20 * len(scope.names))
        own = [n for n, held in scope.names.items() if _is_of_ring(types.get(n, "def"), held)]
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
        others = set(name).difference("0123456789", getattr(ring, "variables", ()))
        if name == "basering":
            return self._basering(at)
        if isinstance(ring, PolynomialRing) and others <= {ring.coefficients.generator}:
            return Formula("symbol", (), ring, at, name)
        if isinstance(ring, Unknown) and name not in self.answered:
            return Unknown(ring.cause, ring.at, in_ring=True)
        return Unknown(f"{quoted(name)} is not a declared variable", at)

    def number_value(self, node: Node) -> Value:
        """Where there is a ring, 3/2 and 3x2y are single words of it."""
        text, at = node.text, node.at
        if text.isdigit() or "." in text:
            return super().number_value(node)
        if (fraction := re.fullmatch("([0-9]+)/([0-9]+)", text)) and self.scope.ring is None:
            return self.infix("/", digits_value(fraction[1]), digits_value(fraction[2]), at)
        if "/" in text and self.scope.ring in self._integral_rings:
            raise Unknown("a division over the integers is not read", at)
        if re.match("0[xX]", text):
            raise Unknown("Singular has no hexadecimal numbers", at)
        return Formula("text", (), self._basering(at), at, Text((at, node.end), (), frozenset()))

    def flat_value(self, node: Node, home: Coefficients | PolynomialRing | None = None) -> Value:
        if self.scope.ring in self._integral_rings and "/" in self.source[node.at, node.end]:
            return self.value(self.parser.expression((node.at, node.end)))
        return super().flat_value(node, self._basering(node.at))

    def is_plain(self, name: str, value: Value) -> bool:
        if not isinstance(value, Formula) or value.operation not in ("variable", "generator"):
            return False
        return value.data == name or name.startswith("var(")

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        if operator == "+" and is_kind(left, "list"):
            return self.operations.joined(left, right, at)
        if operator == "..":
            low, high = sorted([integer(left, at), integer(right, at)])
            rising = self.operations.interval(low, high, at).values
            return Items("intvec", rising if left == low else reversed(rising), at)
        if operator == "/" and isinstance(left, int) and isinstance(right, int):
            if self.operations.division(left, right, at)[1]:
                raise Unknown(_ROUNDS, at)
            operator = "div"
        if operator == "/" and self.scope.ring in self._integral_rings:
            raise Unknown("a division over the integers is not read", at)
        if operator in ("^", "**") and isinstance(left, Formula) and not left.parts:
            word = self.source.match(r"[\w/]++(?=\s*+[*^])", (left.at, at))
            if word and left.operation in ("text", "symbol") and re.search(r".[a-zA-Z]", word[0]):
                self.source.note(SHORT_POWER, left.at)
        if isinstance(result := super().infix(operator, left, right, at), Fraction):
            raise Unknown(_ROUNDS, at)
        if is_kind(result, "ideal"):
            result.is_ordered = False  # It drops zeros.
            result.values = [polynomial(f, at) for f in result.values if f is not PADDING]
            self._sums.append(result.copy())
        return result

    def call_value(self, node: Node, names: Items | None = None) -> Value:
        head, group = node.parts
        if head.text in ("imap", "fetch", "fglm") and [p.kind for p in group.parts] == ["name"] * 2:
            return self._mapped(head.text, self.value(group.parts[0]), group.parts[1].text, node.at)
        if node.text == "(" and self.word_at(node.at) in self.scope.stems:
            values = [self.named(name, node.at) for name in self._names(node)]
            return values[0] if len(values) == 1 else Items("sequence", values, node.at)
        return super().call_value(node)

    def unread_function(self, call: Call) -> Value:
        """With a ring that is not read, x(1) may be one of its variables."""
        ring, is_index = self.scope.ring, all(isinstance(value, int) for value in call.arguments)
        return ring if isinstance(ring, Unknown) and is_index else super().unread_function(call)

    def _mapped(self, function: str, source: Value, name: str, at: int) -> Value:
        old, ring = as_ring(source, at), self._basering(at)
        value, _ = self._shelves.get(old, {}).get(name, (Unknown(f"{name} is not there", at), ""))
        if function == "fetch" and old.variables != ring.variables[: len(old.variables)]:
            return derived([value], Unknown("this renames the variables", at))
        return self.attempt([value], at, lambda: self.moved(value, ring, at))

    def _maximal_ideal(self, call: Call) -> Value:
        variables = Items("ideal", self._basering(call.at).generators, call.at)
        return variables if call.first == 1 else self.unread_function(call)

    def _size(self, call: Call) -> Value:
        """That of an ideal leaves out its zeros."""
        if not isinstance(items := call.first, Items) or not items.is_ordered:
            return self.answer(call)
        if items.kind != "ideal":
            return len(listed(items, call.at))
        self.source.allowance.spend(len(items.values))
        counted = [polynomial(v, call.at) for v in listed(items, call.at) if v != 0]
        self._counted.update(counted)
        return len(counted)


def _is_of_ring(kind: str, value: Value) -> bool:
    if kind not in ("def", "list"):
        return kind in _RING_TYPES.split()
    return isinstance(value, Formula) or (is_algebraic(value) and type(value) is not PolynomialRing)


read = SingularScript.read
