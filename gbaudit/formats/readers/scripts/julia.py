"""Julia scripts, for Oscar, Nemo, AbstractAlgebra, Groebner.jl and AlgebraicSolving."""

import re
from itertools import islice, pairwise, product

from gbaudit.formats.expressions.numerals import NUMERAL
from gbaudit.formats.rings.variables import numbered_names
from gbaudit.formats.text.brackets import CLOSERS
from gbaudit.formats.text.identifiers import NAME, WORD
from gbaudit.formats.text.limits import VARIABLE_LIMIT
from gbaudit.formats.text.source import Source

from .core.domains import as_ring, generators, ring_of, variable_names
from .core.lineage import is_ideal, is_kind, is_symbol
from .core.operations import OVERFLOW, WideInteger, integer, listed
from .core.selection import Script
from .core.syntax import GROUPED_DIGITS, Grammar, Node, function_block, variables_in
from .core.values import Call, Coefficients, Formula, Items, PolynomialRing, Unknown, Value

_BLOCKS = "for|while|if|try|let|begin|do|function|macro|module|struct|quote"
_CODE = r"\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
# What may stand before a statement or a call, and leaves it as it is.
_WRAPPERS = r"@(?:b?time[dv]?|b?elapsed|show|benchmark)\b|\bconst\b|@(?=polynomial_ring\()"
_SOLVERS = """groebner groebner_basis groebner_basis_f4 groebner_basis_modular groebner_assure f4
    msolve std slimgb standard_basis groebner_learn groebner_with_change_matrix real_solutions
    sig_groebner_basis rational_parametrization rational_solutions"""
_BASIS_OPTIONS = """ordering complete_reduction algorithm reduced certify linalg monoms modular seed
    threaded loglevel homogenize arithmetic selection maxpairs statistics batched initial_hts tasks
    nr_thrds max_nr_pairs la_option info_level eliminate precision normalize mod_ord intersect"""
_DRL = ("degrevlex", "DegRevLex", "wdegrevlex", "Graded{Reverse{InverseLexOrder}}")


class _Unsigned(int):
    """A hexadecimal number, which wraps round at the width that it is written with."""


class _Int128(WideInteger):
    """A number that is too long for 64 bits, and wraps round at twice as many."""


class JuliaScript(Script):
    grammar = Grammar(
        levels="""
            left for    assignment = += -= *= ^= /= //= %= ÷= .= .+= .-= .*= .^=    postfix ...
            right =>    left in ∈ == != === < > <= >= ~ |> <: isa | & << >> ÷ .+ .- .* ./ .^ .==
            left :    left + -    left * / %    left //    prefix - + ! $    left ∘    right ^
            left ::    call ( [ { .(    member .    prefix :""",
        keywords=f"""{_BLOCKS.replace("|", " ")} end else elseif catch finally return -> && || ?
            @info @warn @debug @assert @test @testset @printf @profile @allocated""",
        commands="global local",
        name=rf"{WORD}(?:!(?!=))?",
        number=f"{GROUPED_DIGITS}|{NUMERAL}",
        subscript=r"\[[0-9]++\]",
        brackets={**CLOSERS, ".(": ")"},
        separators={"(": ";", "[": ";\n"},
        heeds_spaces=True,
        heeds_lines=True,
    )
    prompt, comments = ("julia> ", " {7}"), r"\#=|#[^\n]*"
    strings = rf'"""(?s:.*?)(?:"""|\Z)|"(?:[^"\\$]++|\\(?s:.)|\$(?:{_CODE})?)*+"?|' + r"'\\?.'"
    goes_on, block_words = "[-+*/^=,>&|?:]", (_BLOCKS, "end")
    integer_bits, maps_by_name, loop_word, built_in = 64, False, "for", "pi π im ℯ"
    defining, hiding, passing = "function macro", "for do catch", "list"
    upheavals, inclusions = "eval include_string inject_variables polyvar setglobal!", "include"
    harmless = """print println show display string typeof time versioninfo total_degree maximum
        minimum is_homogeneous all any enumerate zip join repr"""
    pure = "map filter sort evaluate jacobian_matrix"
    questions = "dim dimension degree vector_space_dimension vdim isgroebner hilbert_series"
    endings, idle = "exit", "using import"
    printing = "In Julia, for a vector F: println(F), and give --field"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        if "@" in source.text or "const" in source.text:
            source.blank(_WRAPPERS)
        self.constants = {"QQ": self.domains.rationals, "ZZ": self.domains.integers}
        rings = "polynomial_ring PolynomialRing graded_polynomial_ring"
        self.maker("basis", _SOLVERS, self.solve, None, _BASIS_OPTIONS)
        self.maker("ring", rings, self._ring, None, "cached ordering internal_ordering weights")
        self.maker("ideal", "ideal Ideal", self._ideal, None, "")
        self.learn("GF fpField Fp finite_field FiniteField", self._finite_field, 3, "cached check")
        self.learn("residue_ring residue_field quo", self._residues, 2, "cached")
        self.learn("collect copy", self.as_list)
        self.learn("gens", self.generators)
        self.learn("gen", lambda c: self.generator(c.first, (*c.arguments, 1)[1], c.at), 2)
        self.learn("base_ring parent", lambda call: ring_of(call.first, call.at))
        self.learn("one", lambda call: self.converted(1, call.first, call.at))
        self.learn("vcat", self.concatenation, most=None)
        self.learn("push! append!", self._extend, most=None)
        self.learn("length ngens nvars", self.length)
        self.learn("sum prod", self.total)
        self.learn("big BigInt ZZRingElem", lambda call: WideInteger(integer(call.first, call.at)))
        self.learn("Int128", lambda call: _Int128(integer(call.first, call.at)))
        self.learn("DegRevLex DegLex Lex degrevlex deglex lex wdegrevlex", self._order, most=None)

    def run(self, statement: Node) -> None:
        """DynamicPolynomials declares variables over the rationals."""
        source, at, pattern = self.source, statement.at, r"(?:\smonomial_order\s*+=\s*+(\S++))?\Z"
        if not (head := source.match(r"@polyvar\s([^=]*?)" + pattern, self.running[0])):
            return super().run(statement)
        stems, groups = [], list[Value]()
        for entry in re.compile(r"\w++(?:\[[^\[\]]*+\])?|\S").finditer(source.text, *head.span(1)):
            node = self.parser.expression(entry.span())
            stems.append(node.parts[0].text if node.parts else node.text)
            ranges = list(map(self.value, node.parts[1].parts)) if node.parts else None
            groups.append(self._indexed_variables(stems[-1], ranges, at) if ranges else stems[-1])
        ring = self.domains.ring(self.domains.rationals, variable_names(groups, at), at)
        self.declared(ring).set_order(head[2] or "degrevlex", _DRL)
        return self.use(_shaped(groups, ring), stems)

    def function_body(self, assignment: Node) -> Node | None:
        """Also `f(x) = ...`."""
        if (target := assignment.parts[0]).kind != "call" or target.text != "(":
            return super().function_body(assignment)
        return function_block(variables_in(target.parts[1]), assignment.parts[-1])

    def updated(self, operator: str, old: Value, operand: Value, at: int) -> Value:
        self.spoil(old if operator.startswith(".") else 0, at)
        return self.combined(operator, old, operand, at)

    def number_value(self, node: Node) -> Value:
        if isinstance(value := super().number_value(node), int) and "x" in node.text:
            return _Unsigned(value)
        return _Int128(value) if isinstance(value, WideInteger) and value < 2**127 else value

    def string_value(self, node: Node) -> Value:
        return self.interpolated((node.at + 1, node.end - 1), rf"(?<!\\)\$(\w++|{_CODE})")

    def group_value(self, node: Node) -> Value:
        source, parts = self.source, node.parts if node.text == "[" else ()
        for part in parts if parts and "," not in source[node.at, node.end] else ():
            if re.search(r"[\w)\]](?: ++[-+]\S|\s*?\n\s*+[-+])", source[part.at, part.end]):
                raise Unknown("Julia may begin a new item at a sign here: write commas", part.at)
        items = super().group_value(node)
        is_stacked = any("," not in source[a.end, b.at] for a, b in pairwise(parts))
        if isinstance(items, Items) and (is_stacked or source[node.at, node.end].endswith(";]")):
            return self.called(Call("vcat", items.values, {}, node.at))
        return items

    def prefix_value(self, node: Node) -> Value:
        is_name = node.text == ":" and node.parts[0].kind == "name"
        return node.parts[0].text if is_name else super().prefix_value(node)

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        kinds = {type(left), type(right)}
        are_integers = isinstance(left, int) and isinstance(right, int)
        is_inverse = operator == "^" and kinds == {int} and integer(right, at) < 0
        if is_inverse or (are_integers and operator == "/"):
            raise Unknown("Julia rounds this to floating-point, or by ÷: write 1//2", at)
        if are_integers and _Unsigned in kinds:
            raise Unknown("hexadecimal numbers wrap round in Julia: write the result out", at)
        if operator == "=>":
            return Items("pair", [left, right], at)
        result = super().infix({"//": "/", ":": ".."}.get(operator, operator), left, right, at)
        if _Int128 not in kinds or WideInteger in kinds or not isinstance(result, int):
            return result
        if abs(result) >= 2**127 or (operator == "^" and type(left) is int):
            raise Unknown(OVERFLOW, at)
        return _Int128(result)

    def member(self, owner: Value, name: str, at: int) -> Value:
        """`Nemo.QQ`, and the generators of an ideal of AlgebraicSolving."""
        if is_symbol(owner) and name in self.constants:
            return self.constants[name]
        if name == "gens" and is_ideal(owner):
            return next((v for v in listed(owner, at) if isinstance(v, Items)), owner)
        return super().member(owner, name, at)

    def call_value(self, node: Node, names: Items | None = None) -> Value:
        """A vector may have the type of its items before it."""
        head = node.parts[0].parts[0] if node.parts[0].text == "{" else node.parts[0]
        if node.text != "[" or not (kind := self.function_name(head, "(")):
            return super().call_value(node)
        if isinstance(items := self.group_value(node.parts[1]), Items):
            for index, value in enumerate(items.values):
                if isinstance(value, int) and kind not in ("Int", "Int64", "Any"):
                    items.values[index] = self.called(Call(kind, [value], {}, node.at))
        return items

    def applied(self, head: Value, bracket: str, call: Call) -> Value:
        at, given = call.at, call.arguments
        if bracket == "[" and isinstance(head, Coefficients):
            is_single = len(given) == 1 and isinstance(given[0], str)
            names = given[0] if is_single else Items("list", given, at)
            return self._ring(call._replace(arguments=[head, names]))
        if bracket == "[" and isinstance(head, PolynomialRing) and len(given) == 1:
            return self.generator(head, given[0], at)
        if isinstance(head, Coefficients) and len(given) == 2:
            return self.infix("//", self.converted(given[0], head, at), given[1], at)
        return super().applied(head, bracket, call)

    def unread_function(self, call: Call) -> Value:
        """By Julia's custom, a function that changes its arguments ends in `!`. Those of Nemo and
        Oscar, such as add!, change a polynomial under all its names."""
        if call.name.endswith("!") and call.name not in self.scope.names:
            if call.arguments and isinstance(call.first, Formula):
                self.request(Unknown(f"{call.name} may change any polynomial", call.at), call.at)
            self.spoil(Items("ideal", call.arguments, call.at), call.at)
        return super().unread_function(call)

    def unbound(self, name: str, at: int) -> Value:
        if name.endswith("!"):
            self.upheave(f"{name} may change any list", at)
        return super().unbound(name, at)

    def _ideal(self, call: Call) -> Value:
        """That of AlgebraicSolving shares the vector that it is given."""
        ideal, vector = self.ideal(call), call.first if call.name == "Ideal" else 0
        if isinstance(ideal, Items) and is_kind(vector, "list") and vector.name:
            ideal.values, ideal.is_ordered = [vector], False
        return ideal

    def _extend(self, call: Call) -> Value:
        at, rest = call.at, call._replace(name="vcat", arguments=call.arguments[1:])
        added = self.called(rest) if call.name == "append!" else Items("list", rest.arguments, at)
        return self.extend(call.first, added, at)

    def _finite_field(self, call: Call) -> Value:
        at, names = call.at, [value for value in call.arguments if isinstance(value, str)]
        given, name = [v for v in call.arguments if not isinstance(v, str)], (*names, "o")[0]
        if len(given) == 1 and isinstance(given[0], Formula) and not is_symbol(given[0]):
            field = self.domains.extension(ring_of(given[0], at).coefficients, given[0], at, name)
        else:
            field = self.domains.finite(given, at, name)
        is_pair = call.name in ("finite_field", "FiniteField")
        return Items("tuple", [field, *generators(field, at)], at) if is_pair else field

    def _residues(self, call: Call) -> Value:
        if call.first is not self.domains.integers:
            return self.quotient(call)
        field = self.domains.residues(call.argument(1), call.at)
        return Items("tuple", [field, Unknown("this is a map", call.at)], call.at)

    def _ring(self, call: Call) -> Value:
        """The ring, and then its variables in the shapes in which they are asked for."""
        at, given, options = call.at, call.arguments[1:], call.options
        is_graded = call.name.startswith("graded") and len(given) == 2
        weights = given.pop() if is_graded else options.get("weights")
        if given and isinstance(count := given[0], int):
            stem = ",".join(variable_names(given[1:] or ["x"], at))
            given = [Items("list", numbered_names(stem + "{}", 1, count), at)]
        groups = [self._variables(value, at) for value in given or ["x"]]
        if not all(re.fullmatch(NAME, name) for name in variable_names(groups, at)):
            raise Unknown("expected the names of the variables", at)
        ring = self.declared(self.domains.ring(call.first, variable_names(groups, at), at))
        ring.weights = weights
        ring.set_order(options.get("internal_ordering", options.get("ordering", "degrevlex")), _DRL)
        return Items("tuple", [ring, *_shaped(groups, ring)], at)

    def _variables(self, value: Value, at: int) -> Value:
        if is_kind(value, "pair"):
            stem, ranges = ",".join(variable_names(value.values[:1], at)), value.values[1]
            axes = ranges.values if is_kind(ranges, "tuple") else [ranges]
            return self._indexed_variables(stem, axes, at)
        if isinstance(value, Items):
            inner = [self._variables(v, at) for v in listed(value, at)]
            return Items("list", variable_names(inner, at), at)
        return value

    def _indexed_variables(self, stem: str, ranges: list[Value], at: int) -> Items:
        """x[1], x[2], ..., or with the index in the place of a `#`. The first runs fastest."""
        axes = [[str(integer(i, at)) for i in listed(axis, at)] for axis in ranges]
        pattern, comma = (stem, "") if "#" in stem else (stem + "[#]", ",")
        places = islice(product(*reversed(axes)), VARIABLE_LIMIT + 1)  # No ring takes more.
        variables = Items("list", (pattern.replace("#", comma.join(p[::-1])) for p in places), at)
        variables.is_ordered = len(axes) == 1
        return variables

    def _order(self, call: Call) -> Value:
        """Its name and any weights, if it takes the variables as their ring lists them."""
        given = call.arguments[: 1 if call.name.startswith("w") else None]
        names = variable_names([v for v in given if not isinstance(v, PolynomialRing)], call.at)
        if names and tuple(names) != as_ring(self.scope.ring or 0, call.at).variables:
            return f"{call.name}({', '.join(names)})"
        return Items("order", [call.name, *call.arguments[len(given) :]], call.at)

    def solve(self, call: Call) -> Value:
        order = "eliminate" if call.options.get("eliminate") else call.options.get("ordering")
        if order and not self.scope.requests and isinstance(call.first, Items):
            self.attempt([], call.at, lambda: ring_of(call.first, call.at).set_order(order, _DRL))
        return super().solve(call)


def _shaped(groups: list[Value], ring: PolynomialRing) -> list[Value]:
    """The generators of the ring, in the places of their names."""
    remaining, shaped = iter(ring.generators), list[Value]()
    for group in groups:
        if isinstance(group, Items):
            group.values = [next(remaining) for _ in group.values]
        shaped.append(group if isinstance(group, Items) else next(remaining))
    return shaped


read = JuliaScript.read
