"""Macaulay2 scripts."""

import re
from collections.abc import Iterable
from string import ascii_letters
from typing import ClassVar

from gbaudit.algebra.coefficients.primes import is_prime
from gbaudit.algebra.system import System
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.expressions.numerals import integer as digits_value
from gbaudit.formats.readers.scripts.core.domains import (
    generators,
    quotient_ring,
    ring_of,
    variable_name,
    variable_names,
)
from gbaudit.formats.readers.scripts.core.effects import Habits
from gbaudit.formats.readers.scripts.core.evaluation import (
    argument,
    check_options,
    only_argument,
)
from gbaudit.formats.readers.scripts.core.operations import integer, is_symbol, listed, unexpected
from gbaudit.formats.readers.scripts.core.preparation import blank_comments, keep_typed_lines
from gbaudit.formats.readers.scripts.core.script import Script
from gbaudit.formats.readers.scripts.core.selection import script_system
from gbaudit.formats.readers.scripts.core.statements import by_lines
from gbaudit.formats.readers.scripts.core.syntax import ADJACENT, Grammar, Node
from gbaudit.formats.readers.scripts.core.values import (
    Call,
    Coefficients,
    Formula,
    Items,
    PolynomialRing,
    Unknown,
    Value,
    derived,
)
from gbaudit.formats.rings.variables import name_range, numbered_names
from gbaudit.formats.text.source import Source, Span

_BLOCKS = "for|while|if|try|scan|apply"
_OTHER_ALGEBRAS = ("SkewCommutative", "WeylAlgebra", "Inverses")
_DRL = r"(?:VerticalList|MonomialSize\s*=>\s*\d+|Position\s*=>\s*\w+|[\s{},])*+"


def read(assembly: Assembly) -> System:
    source = assembly.source
    keep_typed_lines(source, r"i[0-9]+ : ", r"[^\n]*+(?:\n +\S[^\n]*+)*+")
    blank_comments(source, r"--[^\n]*|\-\*(?s:.*?)(?:\*-|\Z)|///(?s:.*?)(?:///|\Z)")
    return script_system(assembly, Macaulay2Script(source))


class Macaulay2Script(Script):
    grammar = Grammar(
        levels=(
            "right = := =>",
            "prefix time elapsedTime",
            "left <<",
            "prefix <<",
            "left == != ===",
            "right :",
            "left |",
            "left ..",
            "left + -",
            "prefix - +",
            "left ** ++",
            "call [",
            "left * / // %",
            "right ∘",
            "prefix #",
            "left ^ _ #",
            "postfix _*",
            "prefix symbol",
        ),
        assignments="= := += -= *=",
        name=r"[^\W\d_](?:[^\W_]|')*+",
        subscript=r"_[0-9]++|_\([0-9]++(?:,[0-9]++)*+\)",
        reserved="-> <- for while if try then else do list from to in new of and or not",
        option="=>",
        adjoins_freely=True,
    )
    habits = Habits(
        blocks=_BLOCKS,
        procedure=r"(?P<name>NAME)\s*+:?=\s*+(?P<parameters>NAME|\([^()]*+\))\s*+->",
        assignment=r"(?:(?:[-+*/^|%])?:?=(?![=>])|<-)",
        local=r"(NAME)\s*+:=",
        upheaval=r"\[|\b(?:use|value|clearAll|restart)\b",
        inclusion=r"\b(?:load|needs|input)\b",
    )
    first_index = 0
    containers: ClassVar = {"{": "list", ",": "tuple", "(": "tuple"}
    solvers = "gb groebnerBasis"
    harmless = """
        print toString toExternalString net describe tex peek class dim codim degree degrees betti
        hilbertSeries hilbertPolynomial hilbertFunction poincare regularity isHomogeneous isPrime
        needsPackage loadPackage setRandomSeed cpuTime currentTime timing elapsedTiming max min
    """
    printing = (
        'In Macaulay2, for an ideal I: print("variables: " | toString gens ring I);'
        " print toString I_*, and give --field"
    )
    ending = r"end|(?:exit|quit)\b.*"
    idle = "restart"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.constants = {"QQ": self.domains.rationals, "ZZ": self.domains.integers}
        # Whether this statement has made of a ring something that is not read.
        self._may_make_ring = False
        self.learn(
            {
                "ideal": self._ideal,
                "GF toField": self._finite_field,
                "use": lambda call: self._use(only_argument(call), call.at),
                "matrix": self._matrix,
                "gens generators vars": self._generators,
                "entries": lambda c: Items(
                    "list", _rows(only_argument(c), c.at), c.at, c.arguments
                ),
                "flatten": self._flatten,
                "toList toSequence": lambda call: self.as_list(
                    call._replace(arguments=[_whole(call)])
                ),
                "append join": self.concatenation,
                "numgens length": self.length,
                "sum product": self.total,
                "ring": lambda call: ring_of(only_argument(call), call.at),
                "sub substitute promote": self._substitute,
            }
        )

    def statements(self, span: Span) -> Iterable[Span]:
        return by_lines(self.source, span, r"(?<!_)\*|[-+/^=,|>]|\b(?:do|list|then|else)")

    def understand(self, statement: Span) -> Value:
        self._may_make_ring = False
        timed = self.source.match(r"(?:time|elapsedTime)\s++", statement)
        return super().understand((timed.end(), statement[1]) if timed else statement)

    def assign(self, target: Node, value: Value, at: int) -> None:
        if target.is_infix("_") and is_symbol(self.value(target.parts[0])):
            self.bind(self.indexed_name(target), value, at)
        else:
            super().assign(target, value, at)

    def bind(self, name: str, value: Value, at: int) -> None:
        """A ring that is given a name comes into use."""
        if isinstance(value, PolynomialRing | Coefficients) or (
            self._may_make_ring and isinstance(value, Unknown)
        ):
            self._use(value, at)
        super().bind(name, value, at)

    def _use(self, value: Value, at: int) -> Value:
        field = value.coefficients if isinstance(value, PolynomialRing) else value
        if not isinstance(field, Coefficients):
            self.scope.forget_variables(unexpected(value, "a ring", at))
        elif field.generator:
            self.use(generators(field, at), [field.generator])
        if isinstance(value, PolynomialRing):
            self.use(self.declared(value).generators, value.variables)
        return value

    def prefix_value(self, node: Node) -> Value:
        if node.text == "symbol":
            return self.unbound(node.parts[0].text, node.at)
        return super().prefix_value(node)

    def postfix_value(self, node: Node) -> Value:
        return self.called(Call("toList", [self.value(node.parts[0])], {}, node.at))

    def is_special(self, node: Node) -> bool:
        return node.text == ADJACENT or super().is_special(node)

    def special(self, node: Node) -> Value:
        """Side by side, a function is applied and a polynomial is evaluated."""
        if node.text != ADJACENT:
            return super().special(node)
        head, given = node.parts
        if head.kind == "name" and not self.is_defined(head.text):
            if head.text == "ideal" and given.kind == "string":
                return self.operations.ideal(self._classic(given), node.at)
            is_bracketed = given.kind == "group" and given.text != "{"
            return self.called(
                Call(head.text, *self.arguments(given.parts if is_bracketed else [given]), node.at)
            )
        left, right = self.value(head), self.value(given)
        if head.kind == "number":
            # Macaulay2 rejects 3x, which can only mean a product.
            return self.attempt(
                [left, right], node.at, lambda: self.infix("*", left, right, node.at)
            )
        self._may_make_ring |= isinstance(left, PolynomialRing | Coefficients) or isinstance(
            right, PolynomialRing
        )
        cause = "Macaulay2 evaluates a polynomial at what stands beside it: for a product write '*'"
        return derived([left, right], Unknown(cause, given.at))

    def unread_function(self, call: Call) -> Value:
        is_element = call.name in ("random", "basis", "map")
        self._may_make_ring |= not is_element and any(
            isinstance(v, PolynomialRing) for v in call.arguments
        )
        return super().unread_function(call)

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        operations = self.operations
        if operator == "_":
            return self._subscripted(left, right, at)
        if operator == "#":
            return operations.entry(left, right, at)
        if operator == "<<":
            return ""
        if operator == "|" and isinstance(left, Items) and left.kind in ("list", "tuple"):
            return operations.joined(left, right, at)
        if operator == ":" and isinstance(left, int):
            return operations.repeated(Items("tuple", [right], at), left, at)
        if operator == ".." and isinstance(left, Formula):
            if len(ends := variable_names([left, right], at)) != 2:
                raise Unknown("expected a name on either side of '..'", at)
            names = name_range(*ends)
            return Items(
                "tuple",
                [
                    self.named(name, at)
                    if name in self.scope.names and not is_symbol(left)
                    else self.unbound(name, at)
                    for name in names
                ],
                at,
            )
        if operator == "//" and isinstance(left, int):
            return operations.division(left, right, at)[0]
        if operator == "/" and left is self.domains.integers:
            return self.domains.residues(right, at)
        self._may_make_ring |= isinstance(left, PolynomialRing) or isinstance(right, PolynomialRing)
        if operator == "/" and isinstance(left, PolynomialRing):
            return self._quotient(left, right, at)
        if operator == "**":
            raise Unknown("in Macaulay2 '**' is a tensor product: write '^' for a power", at)
        return super().infix(operator, left, right, at)

    def _subscripted(self, left: Value, right: Value, at: int) -> Value:
        if isinstance(right, PolynomialRing | Coefficients):
            return self.converted(left, right, at)
        if isinstance(left, Formula) and is_symbol(left):
            if isinstance(right, Items):
                return self.indexed(left, "{}_({})", listed(right, at), at)
            return self.indexed(left, "{}_{}", [right], at)
        items = left if isinstance(left, Items) else Items("list", generators(left, at), at)
        return self.operations.entry(items, right, at)

    def _quotient(self, ring: PolynomialRing, relations: Value, at: int) -> Value:
        """That of a line by one polynomial may be a field."""
        moduli = self.operations.flattened([relations], at)
        if len(ring.variables) > 1 or len(moduli) != 1:
            return quotient_ring(at)
        return self.domains.extension(ring.coefficients, moduli[0], at, ring.variables[0])

    def _finite_field(self, call: Call) -> Value:
        check_options(call, "Variable SizeLimit Strategy")
        given, at = argument(call, 0), call.at
        name = variable_name([call.options["Variable"]], at) if "Variable" in call.options else None
        if isinstance(given, Coefficients):
            return Coefficients(given.build, name or given.generator)
        field = self.domains.finite(call.arguments, at, name)
        is_prime_field = (
            len(call.arguments) == 1
            and isinstance(given, int)
            and given.bit_length() < 5000
            and is_prime(given)
        )
        field.generator = None if is_prime_field or call.arguments[1:] == [1] else name or "a"
        return field

    def call_value(self, node: Node, names: Items | None = None) -> Value:
        """Square brackets make a polynomial ring, and put it to use."""
        head, entries = self.value(node.parts[0]), node.parts[1].parts
        ring = self.attempt([head], node.at, lambda: self._ring(head, entries, node.at))
        if isinstance(ring, Unknown):
            words = re.findall(self.grammar.name, self.source[node.parts[1].at, node.end])
            self.scope.forget_variables(ring)
            self.scope.names.update({w: ring for w in words if not self.is_defined(w)})
            return ring
        return self._use(ring, node.at)

    def _ring(self, coefficients: Value, entries: tuple[Node, ...], at: int) -> PolynomialRing:
        options = {n.parts[0].text: n.parts[1] for n in entries if n.is_infix("=>")}
        texts = {name: self.source[node.at, node.end] for name, node in options.items()}
        for name in _OTHER_ALGEBRAS:
            if texts.get(name, "false") not in ("false", "{}"):
                raise Unknown(f"a ring with the option {name} is not read", options[name].at)
        given = [self.value(node) for node in entries if not node.is_infix("=>")]
        if "Variables" in options:
            given = [self.value(options["Variables"])]
        names = variable_names([v for v in given if not isinstance(v, int)], at)
        if len(given) == 1 and isinstance(given[0], int):
            names = list(
                numbered_names(texts.get("VariableBaseName", "p").strip('" ') + "_{}", 0, given[0])
            )
        ring = self.domains.ring(coefficients, names, at)
        if "Degrees" in options:
            degrees = self.value(options["Degrees"])
            ring.weights = self.attempt(
                [degrees], at, lambda: Items("list", self.operations.flattened([degrees], at), at)
            )
        is_graded = f"GRevLex => {texts.get('Degrees')}"
        order = texts.get("MonomialOrder", "GRevLex").replace(is_graded, "GRevLex")
        if not re.fullmatch(rf"{_DRL}GRevLex{_DRL}", order):
            ring.other_order = f"MonomialOrder => {texts['MonomialOrder']}"
        elif "Weights" in options:
            ring.other_order = f"Weights => {texts['Weights']}"
        return ring

    def _ideal(self, call: Call) -> Value:
        if any(isinstance(value, PolynomialRing) for value in call.arguments):
            return self.unread_function(call)
        return self.operations.ideal(call.arguments, call.at)

    def _classic(self, string: Node) -> list[Value]:
        """In ideal"2x2y-(x+y)2, z", a number after a letter or a bracket is its exponent."""
        at, text = string.at, self.source.original[string.at + 1 : string.end - 1]
        # For each open bracket: the sum so far, and the term that is being read.
        levels: list[tuple[Value, Value | None]] = [(0, None)]
        found: list[Value] = []
        pattern = r"([a-zA-Z](?:\[[0-9]++\])?|\))\s*+([0-9]*+)|([0-9]++)|(\S)"
        for factor, exponent, number, sign in re.findall(pattern, text + ","):
            total, term = levels.pop()
            if sign == "(":
                levels += (total, term), (0, None)
                continue
            if (sign and sign not in "+-,") or (
                bool(levels) if sign == "," else factor == ")" and not levels
            ):
                raise Unknown("expected letters, numbers, signs and brackets in this string", at)
            if (sign or factor == ")") and term is not None:
                total = self.infix("+", total, term, at)
            if sign:
                found += [total] if sign == "," else []
                levels.append((0, None) if sign == "," else (total, -1 if sign == "-" else 1))
                continue
            if factor == ")":
                base, (total, term) = total, levels.pop()
            else:
                base = (
                    self.named(factor.replace("[", "_").rstrip("]"), at)
                    if factor
                    else digits_value(number)
                )
            power = self.infix("^", base, digits_value(exponent), at) if exponent else base
            levels.append((total, power if term is None else self.infix("*", term, power, at)))
        return found

    def _matrix(self, call: Call) -> Value:
        rows = listed(only_argument(call), call.at)
        if any(isinstance(entry, Items) for row in rows for entry in listed(row, call.at)):
            return self.unread_function(call)
        return self.operations.items("matrix", rows, call.at, call.arguments)

    def _generators(self, call: Call) -> Value:
        owner, at = _whole(call), call.at
        if call.name == "vars" and not isinstance(owner, PolynomialRing):
            indices = [integer(i, at) for i in self.operations.flattened([owner], at)]
            if not all(0 <= i < len(ascii_letters) for i in indices):
                raise Unknown("name the variables, as in x_1..x_60", at)
            return Items("tuple", [self.unbound(ascii_letters[i], at) for i in indices], at)
        row = self.as_list(call)
        is_list = call.name != "vars" and not isinstance(owner, Items)
        return row if is_list else Items("matrix", [row], at, [row])

    def _flatten(self, call: Call) -> Value:
        items, at = only_argument(call), call.at
        if isinstance(items, Items) and items.kind == "matrix":
            row = Items("list", self.operations.flattened([items], at), at)
            return Items("matrix", [row], at, [items])
        parts = [
            v if isinstance(v, Items) and v.kind == "list" else Items("list", [v], at)
            for v in listed(items, at)
        ]
        return self.concatenation(call._replace(arguments=[Items("list", [], at, [items]), *parts]))

    def _substitute(self, call: Call) -> Value:
        """Only into a ring, where each variable keeps its name."""
        value, ring = argument(call, 0), argument(call, 1)
        if not isinstance(ring, PolynomialRing):
            return self.unread_function(call)
        if isinstance(value, Items) and value.kind == "ideal":
            return self.operations.ideal([value], call.at, ring)
        return self.converted(value, ring, call.at)

    def request(self, value: Value, at: int) -> Unknown:
        if isinstance(value, Items) and value.kind == "matrix" and len(value.values) > 1:
            value = Unknown("this asks for the basis of a module", at)
        return super().request(value, at)


def _whole(call: Call) -> Value:
    """Several arguments are one sequence."""
    return (
        call.arguments[0] if len(call.arguments) == 1 else Items("tuple", call.arguments, call.at)
    )


def _rows(matrix: Value, at: int) -> list[Value]:
    if not isinstance(matrix, Items) or matrix.kind != "matrix":
        raise unexpected(matrix, "a matrix", at)
    return listed(matrix, at)
