"""Maple scripts."""

from collections.abc import Iterable

from gbaudit.formats.text.brackets import CLOSERS, outer_marks
from gbaudit.formats.text.source import Source, Span
from gbaudit.formats.text.typography import join_continued_lines

from .core.lineage import is_kind, is_symbol
from .core.preparation import STRING, with_blocks
from .core.scope import CHANGED, Definition
from .core.syntax import Grammar, Node
from .core.values import Call, Items, PolynomialRing, Unknown, Value
from .symbolic import Option, SymbolicScript

_OPENERS = "do|if|proc|module|try|use"
_ORDERS = "tdeg plex grlex wdeg lexdeg"
# What is given to these is the system only where no basis is asked for.
_SOLVERS = "solve msolve Solve"
_BASIS_OPTIONS = "characteristic method order output variables"


class MapleScript(SymbolicScript):
    grammar = Grammar(
        levels="""assignment := += -= *= /= ^= ,= union= minus= intersect= mod= ||=    prefix not
            left = in <> < > <= >= and or mod $ :: intersect minus subset    left ..
            left + - union    prefix - +    left * / @ &^    right ^ **    prefix ++ --
            postfix ++ -- ~ !    call ( [    member :-    left ||""",
        keywords=""": -> do if proc module try use for from to by while then elif else end od fi
            catch finally return error option""",
        commands="local global save",
        reserved="read",
        brackets={**CLOSERS, "<": ">", "'": "'"},
        containers={"[": "list", "{": "set", ",": "sequence", "(": "sequence"},
    )
    comments, strings = r"#[^\n]*|\(\*", rf"{STRING}|`[^`]*+`?"
    defining, setting = "proc module", "for"
    upheavals, inclusions = "assign parse restart", "read"
    built_in = "I Pi gamma infinity Catalan true false FAIL undefined Digits Order variables"
    protected = (
        "D|O|Im|Re|Beta|Chi|GAMMA|Psi|Zeta|abs|cos|exp|libname|ln|log|max|min|rand|sin|sqrt|time"
    )
    harmless = "print lprint printf fprintf interface kernelopts time Usage degree"
    pure = "map select remove subs eval factor collect type convert member"
    questions = f"""HilbertSeries HilbertDimension HilbertPolynomial IsZeroDimensional IsProper
        NumberOfSolutions {_SOLVERS}"""
    endings, idle = "quit done stop", "with infolevel"
    printing = "In Maple, for a list F: lprint(F); and give --field"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        join_continued_lines(source)
        self._solved: list[Definition] = []
        self.constants = {"NULL": Items("sequence", [], 0)}
        self.maker("basis", "Basis gbasis", self.solve, 2, _BASIS_OPTIONS)
        self.maker("basis", "fgb_gbasis fgb_gbasis_lm MSolveGroebner", self._by_blocks, 5, "")
        self.maker("ideal", "PolynomialIdeal", self._ideal, None, "characteristic")
        self.maker("basis", _SOLVERS, self._zeros, 2, "explicit allsolutions characteristic")
        self.learn(_ORDERS, lambda call: Items(call.name, call.arguments, call.at), most=None)
        self.learn("op", lambda call: self.operations.copied(call.first, "sequence", call.at))
        self.learn("nops", self.length)
        self.learn("indets", self.variables_of)
        self.learn("expand", lambda call: call.first)

    def statements(self, span: Span) -> Iterable[Span]:
        """One ends at a semicolon, or at a colon that is no part of another sign."""
        source, text, signs = self.source, self.source.text, {":=", ":-", "::"}
        marks = list(outer_marks(source, span, ";:"))
        marks = [at for at in marks if signs.isdisjoint([text[at : at + 2], text[at - 1 : at + 1]])]
        ends = zip([span[0] - 1, *marks], [*marks, span[1]], strict=True)
        pieces = (source.trimmed((start + 1, end)) for start, end in ends)
        return with_blocks(source, pieces, _OPENERS, rf"end(?:\s++(?:{_OPENERS}))?|od|fi")

    def read_all(self, whole: Span) -> None:
        super().read_all(whole)
        self.scope.requests = self.scope.requests or self._solved

    def called(self, call: Call) -> Value:
        if is_symbol(unit := call.options.get("imaginaryunit", 0)):
            self.forget([unit.data], "{} is made the imaginary unit here", call.at)
        if call.name not in _SOLVERS.split():
            return super().called(call)
        if self.scope.names.keys() & {*self.names_in(self.running[-1])}:
            self.answer(call)
        requests, self.scope.requests = self.scope.requests, self._solved
        zeros, self.scope.requests = super().called(call), requests
        return zeros

    def run(self, statement: Node) -> None:
        self.scope.names.clear() if statement.text == "restart" else super().run(statement)

    def group_value(self, node: Node) -> Value:
        if node.text == "<":
            return self.called(self.call("PolynomialIdeal", node.parts, node.at))
        if node.text == "'" and [part.kind for part in node.parts] == ["name"]:
            return self.unbound(node.parts[0].text, node.at)
        return super().group_value(node)

    def special(self, node: Node) -> Value | None:
        if node.text == "mod" and self.makes.get(self.word_at(node.at)) == "basis":
            cause = "this computes over the rationals before it reduces: give a characteristic"
            return self.request(Unknown(cause, node.parts[1].at), node.at)
        return super().special(node)

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        if operator == "=" and is_symbol(left) and left.data in _BASIS_OPTIONS.split():
            return Option(left.data, right, left.at)
        if operator in self.scope.names:
            raise Unknown(f"the script gives '{operator}' another meaning", at)
        if operator in ("=", "union"):
            operations = self.operations
            return (operations.equation if operator == "=" else operations.joined)(left, right, at)
        return super().infix(operator, left, right, at)

    def function_name(self, head: Node, bracket: str) -> str | None:
        """Groebner[Basis] is Groebner:-Basis."""
        inner = head.parts[1].parts if head.kind == "call" and head.text == "[" else ()
        if len(inner) == 1 and bracket == "(" and self.function_name(head.parts[0], bracket):
            return inner[0].text if inner[0].text != "real" else head.parts[0].text
        return super().function_name(head, bracket)

    def call_value(self, node: Node, names: Items | None = None) -> Value:
        word, parts = node.parts[0].text, node.parts[1].parts
        if word not in ("seq", "add", "mul") or len(parts) < 2 or not parts[1].is_infix("=", "in"):
            return super().call_value(node)
        if parts[2:]:
            return Unknown(f"a step is not read as an argument of {word}", parts[2].at)
        variable, domain = parts[1].parts
        items = self.comprehension(parts[0], variable, self.value(domain), node.at)
        if word != "seq":
            return self.total(Call(word, [items], {}, node.at))
        return items.copy("sequence") if isinstance(items, Items) else items

    def unread_function(self, call: Call) -> Value:
        """It may set a name that it gets in quotes, or a new one as the place for a result."""
        if call.name in ("alias", "macro"):
            self.forget(self.names_in(self.running[-1]), CHANGED, call.at)
        for value in filter(is_symbol, call.arguments):
            is_new = self.symbols[value.data] == 1 and value in call.arguments[2:]
            if call.name == "unassign":
                self.scope.bind(value.data, None)
            elif is_new or f"'{value.data}'" in self.source[self.running[-1]]:
                self.forget([value.data], CHANGED, call.at)
        return super().unread_function(call)

    def _ideal(self, call: Call) -> Value:
        if isinstance(ideal := self.operations.ideal(call.arguments, call.at), Items):
            ideal.characteristic = call.options.get("characteristic", ideal.characteristic)
            ideal.is_ordered = False  # It may be a Vector, which is shared and adds by entries.
        return ideal

    def _zeros(self, call: Call) -> Value:
        if call.name == "msolve":
            return self.ring_request(call, [], call.argument(1))
        own = getattr(call.first, "characteristic", 0)
        return self.ring_request(call, call.arguments[1:], call.options.get("characteristic", own))

    def _by_blocks(self, call: Call) -> Value:
        """FGb and msolve take the characteristic, the blocks of variables, and a set of options."""
        lists = [v for v in call.arguments[2:4] if not is_kind(v, "set")]
        blocks = [v for v in lists if not isinstance(v, Items) or v.values]
        other = "an elimination order" if blocks[1:] else None
        return self.ring_request(call, blocks, call.argument(1), other)

    def solve(self, call: Call) -> Value:
        own, order = getattr(call.first, "characteristic", 0), call.argument(1)
        if is_kind(order, *_ORDERS.split()) and order.values:
            name, variables = order.kind, order.values[order.kind == "wdeg" :]
        elif is_symbol(order) and "variables" not in call.options:
            name, variables = order.data, []
        else:
            raise order if isinstance(order, Unknown) else self.unread_argument(call, 1)
        other = None if name in ("tdeg", "wdeg") else name
        basis = self.ring_request(call, variables, call.options.get("characteristic", own), other)
        if is_kind(order, "wdeg") and isinstance(self.scope.ring, PolynomialRing):
            self.scope.ring.weights = order.values[0]
        return basis


read = MapleScript.read
