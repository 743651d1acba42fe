"""Macaulay2 scripts."""

import re
from string import ascii_letters

from gbaudit.algebra.coefficients.primes import is_prime
from gbaudit.formats.expressions.numerals import integer as digits_value
from gbaudit.formats.rings.variables import name_range, numbered_names
from gbaudit.formats.text.source import Source

from .core.domains import generators, ring_of, variable_names
from .core.lineage import derived, is_ideal, is_kind, is_symbol, rank, unexpected
from .core.operations import integer, listed
from .core.selection import Script
from .core.syntax import ADJACENT, Grammar, Node, variables_in
from .core.values import Call, Coefficients, Formula, Items, PolynomialRing, Rank, Unknown, Value

_RING_OPTIONS = """MonomialOrder MonomialSize Degrees DegreeRank Variables VariableBaseName Weights
    Heft Global Join Constants"""
_BASIS_OPTIONS = """Algorithm Strategy DegreeLimit BasisElementLimit PairLimit SubringLimit Hilbert
    HardDegreeLimit ChangeMatrix Syzygies SyzygyRows StopWithMinimalGenerators MGBOptions"""
# A ring that gets a name comes into use. These take a ring or an ideal, and are known to give none.
_GIVE_NO_RING = """random basis map radical saturate intersect minors jacobian res resolution coker
    trim mingens eliminate leadTerm homogenize primaryDecomposition decompose minimalPrimes sub syz
    associatedPrimes substitute genericMatrix module monomialIdeal"""
_DRL = r"(?:VerticalList|MonomialSize\s*=>\s*\d+|Position\s*=>\s*\w+|[\s{},])*+"


class Macaulay2Script(Script):
    grammar = Grammar(
        levels=r"""assignment = := += -= *=    right =>    prefix not    left <<    prefix <<
            left == != === =!= < > <= >= #? \ @@ ||    right :    left |    left ..    left + -
            prefix - +    left ** ++    call [    left * / // %    prefix #    right ∘
            left ^ _ # .    postfix _*    prefix symbol""",
        keywords="-> for while if try then else do list from to in when new of and or return break",
        commands="time elapsedTime",
        name=r"[^\W\d_](?:[^\W_]|')*+",
        subscript=r"_[0-9]++|_\([0-9]++(?:,[0-9]++)*+\)",
        reserved="<-",
        option="=>",
        adjoins_freely=True,
        containers={"{": "list", ",": "tuple", "(": "tuple"},
    )
    prompt = "i[0-9]+ : ", r" +\S"
    comments = r"--[^\n]*|\-\*(?s:.*?)(?:\*-|\Z)|///(?s:.*?)(?:///|\Z)"
    goes_on = r"(?<!_)\*|[-+/^=,|>]|\b(?:do|list|then|else|and|or)"
    first_index, hiding, sets_locally, built_in = 0, "for", False, "oo ooo"
    upheavals, inclusions = "[ use value clearAll restart erase", "load needs input"
    harmless = """print toString toExternalString net describe tex peek class degrees betti max min
        isHomogeneous needsPackage loadPackage cpuTime timing time elapsedTime assert"""
    questions = """dim codim degree hilbertSeries hilbertPolynomial hilbertFunction poincare
        regularity isPrime"""
    endings, idle = "end exit quit", "restart"
    printing = 'In Macaulay2, for an ideal I: print("variables: " | toString gens ring I);'
    printing += " print toString I_*, and give --field"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.constants = {"QQ": self.domains.rationals, "ZZ": self.domains.integers}
        # Whether this statement has made something that is not read, and may be a ring.
        self._may_make_ring = False
        self.maker("basis", "gb groebnerBasis", self.solve, 1, _BASIS_OPTIONS)
        self.maker("ideal", "ideal", lambda c: self.operations.ideal(c.arguments, c.at), None, "")
        self.learn("GF toField", self._finite_field, 2, "Variable SizeLimit Strategy")
        self.learn("use", lambda call: self._use(call.first, call.at))
        self.learn("matrix", self._matrix)
        self.learn("gens generators vars", self._generators, most=None)
        self.learn("entries", self.as_list)
        self.learn("flatten", self._flatten)
        self.learn("toList toSequence", lambda call: self.generators(_whole(call)), most=None)
        self.learn("append", self.appended, 2)
        self.learn("join", self.concatenation, most=None)
        self.learn("numgens length", self.length)
        self.learn("sum product", self.total)
        self.learn("ring", lambda call: ring_of(call.first, call.at))
        self.learn("sub substitute promote", self._substitute, 2)

    def assignment_value(self, node: Node) -> Value:
        self._may_make_ring = False
        self.own_names.update(variables_in(node.parts[0]) if node.text == ":=" else ())
        return super().assignment_value(node)

    def bind(self, name: str, value: Value, at: int) -> None:
        """A ring that is given a name comes into use."""
        is_doubtful = self._may_make_ring and isinstance(value, Unknown) and not value.is_basis
        if isinstance(value, PolynomialRing | Coefficients) or is_doubtful:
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

    def special(self, node: Node) -> Value | None:
        """Side by side, a function is applied and a polynomial is evaluated."""
        if node.text != ADJACENT:
            return super().special(node)
        (head, given), at = node.parts, node.at
        if head.text == "ideal" and given.kind == "string":
            return self.operations.ideal(self._classic(given), at)
        if head.kind == "name" and not self.is_defined(head.text):
            is_bracketed = given.kind == "group" and given.text != "{"
            return self.called(self.call(head.text, given.parts if is_bracketed else [given], at))
        left, right = self.value(head), self.value(given)
        if head.kind == "number":  # The tool rejects 3x, which can only mean a product.
            return self.combined("*", left, right, at)
        if isinstance(left, Unknown) and not left.is_algebraic:
            call = Call("", [right], {}, at)
            return self.attempt([right], at, lambda: self.applied(left, "(", call))
        self._may_make_ring |= isinstance(left, PolynomialRing | Coefficients)
        cause = "Macaulay2 evaluates a polynomial at what stands beside it: for a product write '*'"
        return derived([left, right], Unknown(cause, given.at))

    def unread_function(self, call: Call) -> Value:
        if call.name == "apply" and isinstance(call.argument(1), Unknown) and rank(call.first):
            is_computed = rank(call.first) == Rank.COMPUTED
            raise Unknown("", call.at, Rank.NONE if is_computed else Rank.LIST)
        if call.name not in (*_GIVE_NO_RING.split(), *self.scope.names.keys() & {call.name}):
            given = call.arguments
            self._may_make_ring |= any(is_ideal(v) or isinstance(v, PolynomialRing) for v in given)
        return super().unread_function(call)

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        if operator in ("_", "#"):
            return self._subscripted(left, right, at)
        if operator == "<<":
            return self.answer(Call(operator, [right], {}, at))
        if operator == "|" and is_kind(left, "list", "tuple"):
            return self.operations.joined(left, right, at)
        if operator == ":" and isinstance(left, int):
            return self.operations.repeated(Items("tuple", [right], at), left, at)
        if operator == ".." and isinstance(left, Formula):
            if len(ends := variable_names([left, right], at)) != 2:
                raise Unknown("expected a name on either side of '..'", at)
            meaning = self.unbound if is_symbol(left) else self.named
            return Items("tuple", [meaning(name, at) for name in name_range(*ends)], at)
        if operator == "/" and left is self.domains.integers:
            return self.domains.residues(right, at)
        self._may_make_ring |= isinstance(left, PolynomialRing) or isinstance(right, PolynomialRing)
        if operator == "/" and isinstance(left, PolynomialRing):
            # The quotient of a line by one polynomial may be a field.
            if left.variables[1:] or len(moduli := self.operations.flattened([right], at)) != 1:
                return self.quotient(Call("/", [left, right], {}, at))
            return self.domains.extension(left.coefficients, moduli[0], at, left.variables[0])
        if operator == "**":
            raise Unknown("in Macaulay2 '**' is a tensor product: write '^' for a power", at)
        return super().infix(operator, left, right, at)

    def _subscripted(self, left: Value, right: Value, at: int) -> Value:
        if isinstance(right, PolynomialRing | Coefficients):
            return self.converted(left, right, at)
        if is_symbol(left) and isinstance(right, Items):
            return self.indexed(left, "{}_({})", listed(right, at), at)
        if is_symbol(left):
            return self.indexed(left, "{}_{}", [right], at)
        if rank(left) or isinstance(left, Items):
            return self.operations.entry(left, right, at)
        return self.generator(left, integer(right, at, "an index"), at)

    def _finite_field(self, call: Call) -> Value:
        given, at = call.first, call.at
        name = "".join(variable_names([call.options.get("Variable", "")], at)[:1]) or None
        if isinstance(given, Coefficients):
            return Coefficients(given.build, name or given.generator)
        is_small = isinstance(given, int) and not call.arguments[1:] and given.bit_length() < 5000
        field = self.domains.finite(call.arguments, at, name)
        is_prime_field = (is_small and is_prime(integer(given, at))) or call.arguments[1:] == [1]
        field.generator = None if is_prime_field else name or "a"
        return field

    def call_value(self, node: Node, names: Items | None = None) -> Value:
        """Square brackets make a polynomial ring, and put it to use."""
        head, brackets = self.value(node.parts[0]), node.parts[1]
        ring = self.attempt([head], node.at, lambda: self._ring(head, brackets.parts, node.at))
        if isinstance(self._use(ring, node.at), Unknown):
            new = [n for n in self.names_in((brackets.at, node.end)) if not self.is_defined(n)]
            self.use([ring] * len(new), new)
        return ring

    def _ring(self, coefficients: Value, entries: tuple[Node, ...], at: int) -> PolynomialRing:
        options = {n.parts[0].text: n.parts[1] for n in entries if n.is_infix("=>")}
        texts = {name: self.source[node.at, node.end] for name, node in options.items()}
        for name in options.keys() - _RING_OPTIONS.split():
            if texts[name] not in ("false", "{}"):
                raise Unknown(f"a ring with the option {name} is not read", options[name].at)
        nodes = [options["Variables"]] if "Variables" in options else entries
        given = [self.value(node) for node in nodes if not node.is_infix("=>")]
        if len(given) == 1 and isinstance(given[0], int):
            stem = texts.get("VariableBaseName", "p").strip('" ')
            given = list(numbered_names(stem + "_{}", 0, given[0]))
        ring = self.domains.ring(coefficients, variable_names(given, at), at)
        ring.weights = self.value(options["Degrees"]) if "Degrees" in options else None
        is_graded = f"GRevLex => {texts.get('Degrees')}"
        order = texts.get("MonomialOrder", "GRevLex").replace(is_graded, "GRevLex")
        if not re.fullmatch(rf"{_DRL}GRevLex{_DRL}", order):
            ring.other_order = f"MonomialOrder => {texts['MonomialOrder']}"
        elif "Weights" in options:
            ring.other_order = f"Weights => {texts['Weights']}"
        return ring

    def _classic(self, string: Node) -> list[Value]:
        """In ideal"2x2y-(x+y)2, z", a number after a letter or a bracket is its exponent."""
        at, text, found = string.at, str(self.value(string)), []
        # For each open bracket: the sum so far, and the term that is being read.
        levels: list[tuple[Value, Value | None]] = [(0, None)]
        pattern = r"([a-zA-Z](?:\[[0-9]++\])?|\))\s*+([0-9]*+)|([0-9]++)|(\S)"
        for factor, exponent, number, sign in re.findall(pattern, text + ","):
            total, term = levels.pop()
            is_unbalanced = bool(levels) if sign == "," else factor == ")" and not levels
            if sign not in "(+-," or is_unbalanced:
                raise Unknown("expected letters, numbers, signs and brackets in this string", at)
            if (sign or factor) in ("+", "-", ",", ")") and term is not None:
                total = self.infix("+", total, term, at)
            if sign:
                found += [total] if sign == "," else []
                following = {"+": (total, 1), "-": (total, -1)}.get(sign, (0, None))
                levels += [(total, term), following] if sign == "(" else [following]
                continue
            if factor == ")":
                base, (total, term) = total, levels.pop()
            else:
                name = factor.replace("[", "_").rstrip("]")
                base = self.named(name, at) if name else digits_value(number)
            power = self.infix("^", base, digits_value(exponent), at) if exponent else base
            levels.append((total, power if term is None else self.infix("*", term, power, at)))
        return found

    def _matrix(self, call: Call) -> Value:
        rows = listed(call.first, call.at)
        if any(isinstance(entry, Items) for row in rows for entry in listed(row, call.at)):
            return self.unread_function(call)
        return self.operations.items("matrix", rows, call.at, call.arguments)

    def _generators(self, call: Call) -> Value:
        owner, at = _whole(call).first, call.at
        if call.name == "vars" and not isinstance(owner, PolynomialRing):
            indices = [integer(i, at) for i in self.operations.flattened([owner], at)]
            if not all(0 <= i < len(ascii_letters) for i in indices):
                raise Unknown("name the variables, as in x_1..x_60", at)
            return Items("tuple", [self.unbound(ascii_letters[i], at) for i in indices], at)
        if call.arguments[1:]:
            raise self.unread_argument(call, 1)
        row, is_list = self.generators(call), call.name != "vars" and not isinstance(owner, Items)
        return row if is_list else Items("matrix", [row], at, [row])

    def _flatten(self, call: Call) -> Value:
        items, at = call.first, call.at
        if is_kind(items, "matrix"):
            row = Items("list", self.operations.flattened([items], at), at)
            return Items("matrix", [row], at, [items])
        kept = "tuple", "ideal", "matrix"
        parts = [Items("list", [v], at) if is_kind(v, *kept) else v for v in listed(items, at)]
        return self.concatenation(call._replace(arguments=[Items("list", [], at, [items]), *parts]))

    def _substitute(self, call: Call) -> Value:
        """Only into a ring, where each variable keeps its name."""
        if not isinstance(ring := call.argument(1), PolynomialRing):
            return self.unread_function(call)
        return self.moved(call.first, ring, call.at)

    def request(self, value: Value, at: int) -> Unknown:
        is_module = is_kind(value, "matrix") and len(value.values) > 1
        return super().request(Unknown("this is a module's basis", at) if is_module else value, at)


def _whole(call: Call) -> Call:
    """Several arguments are one sequence."""
    given = call.arguments
    return call if len(given) == 1 else call._replace(arguments=[Items("tuple", given, call.at)])


read = Macaulay2Script.read
