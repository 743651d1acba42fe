"""Sage scripts. A bare list, or an ideal as Sage prints it, is read as a system file."""

import re
from collections.abc import Iterable
from itertools import pairwise

from gbaudit.algebra.system import System
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.rings.variables import numbered_names
from gbaudit.formats.text.brackets import CLOSERS, split
from gbaudit.formats.text.identifiers import WORD
from gbaudit.formats.text.source import Source, Span

from .core.domains import as_ring, generators, length, ring_of, variable_names
from .core.effects import Procedure
from .core.lineage import is_algebraic, is_ideal, is_kind, is_symbol, rank, unexpected
from .core.operations import integer, listed
from .core.scope import PERHAPS_CHANGED
from .core.selection import Script
from .core.syntax import DOTTED_NUMBER, GROUPED_DIGITS, Grammar, Node
from .core.values import Call, Coefficients, Formula, Items, PolynomialRing, Unknown, Value

_BLOCKS = "for|while|if|elif|else|with|try|except|finally|def|class"
# Python's own functions that change a list, beside those such as __iadd__.
_MUTATORS = "append extend insert pop remove clear sort reverse shuffle getattr setattr"
# Those whose names mean what they do in Sage, and whose other functions leave a list as it is.
_MODULES = r"sage|passagemath\w*+|__future__|time|timeit|sys|os|math|random|itertools|pprint"
_BASIS_OPTIONS = """algorithm deg_bound mult_bound prot heuristic lazy red_tail redsb minsb faugere
    noro implications linear_algebra_in_last_block gauss_on_linear selection_size ll verbose
    invert recursion exchange full_prot other_ordering_first modified_linear_algebra"""
_FIELD_OPTIONS = "name names modulus impl implementation repr proof check_irreducible"
_RING_OPTIONS = "n names name order implementation sparse"
_STRING = r"'{3}(?s:.*?)(?:'{3}|\Z)|'(?:[^'\\\n]++|\\(?s:.))*+'?"
_DRL = "degrevlex", "wdegrevlex"


class _PythonInt(int):
    """What `int`, `len` and `range` give. A quotient of two is a floating-point number."""


def read(assembly: Assembly) -> System:
    if re.search(r"Ring\s*\(|\.<|\[\s*['\"]|\b(?:var|polygens?)\(", assembly.source.text):
        return SageScript.read(assembly)
    from gbaudit.formats.readers import gbaudit

    return gbaudit.read(assembly)


class SageScript(Script):
    grammar = Grammar(
        levels="""left for    assignment = := += -= *= /= //= %= ^= **= |= &=    prefix not
            left in is == != < > <= >= | & ^^ << >> @    left ..    prefix * **    left + -
            left * / // %    prefix - +    left ∘    right ^ **    call ( [ .<    member .""",
        keywords=f"{_BLOCKS.replace('|', ' ')} : -> and or not lambda as del return raise assert",
        commands="time print global yield",
        number=f"{GROUPED_DIGITS}|{DOTTED_NUMBER}",
        subscript=r"\[[0-9]++\]|\.[0-9]++",
        reserved="import",
        brackets={**CLOSERS, ".<": ">"},
        heeds_lines=True,
    )
    prompt, comments = (r"sage: |\.\.\.\.: ", "(?!)"), r"#[^\n]*|\\\n"
    strings = _STRING + "|" + _STRING.replace("'", '"')
    first_index, loop_word, built_in, passing = 0, "for", "e i I pi", "list"
    defining, setting, inclusions = "def class lambda", "for as del", "load attach runfile run"
    upheavals = """exec eval globals locals vars var reset restore preparser inject_variable
        .inject_variables"""
    harmless = """print show pretty_print pprint latex repr format type save set_verbose cputime
        walltime time process_time perf_counter max min enumerate zip all any
        .format .join .write .degree .total_degree .is_homogeneous .nvariables .count"""
    pure = "map filter sorted set jacobian vector matrix"
    questions = """.dimension .vector_space_dimension .hilbert_series .hilbert_polynomial
        .basis_is_groebner .degree_of_semi_regularity"""
    printing = "In Sage, for an ideal or a list I: print(Ideal(I))"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        if "?" in source.text:  # A call for help.
            source.blank(r"(?m)^[ \t]*+[\w.]++\?++[ \t]*+$")
        if ":" in source.text:
            annotated = rf"(?m)^([ \t]*+(?!{_BLOCKS}){WORD}):[\w .\[\],]++(?==[^=])"
            source.text = re.sub(annotated, lambda m: m[1].ljust(len(m[0])), source.text)
        domains, ideal = self.domains, self.operations.ideal
        self.constants = {"QQ": domains.rationals, "ZZ": domains.integers}
        self.maker("basis", ".groebner_basis", self.solve, 4, _BASIS_OPTIONS)
        self.maker("basis", ".variety", self.solve_in, 2, "ring algorithm proof")
        self.maker("ring", "PolynomialRing BooleanPolynomialRing", self._ring, 4, _RING_OPTIONS)
        self.maker("ideal", "ideal Ideal", self.ideal, None, "coerce")
        self.maker("ideal", ".ideal", self.ideal_in, None, "coerce")
        self.learn("RationalField", lambda call: domains.rationals, 0)
        self.learn("GF FiniteField", self._finite_field, 3, _FIELD_OPTIONS)
        self.learn("Integers IntegerModRing Zmod", lambda c: domains.residues(c.first, c.at))
        self.learn("TermOrder", lambda call: Items("order", call.arguments, call.at), 2)
        self.learn("FieldIdeal", lambda call: ideal(self._field_equations(call), call.at))
        self.learn("Sequence PolynomialSequence", self._sequence, 2, "universe immutable cr cr_str")
        self.learn("list tuple", lambda call: self.as_list(call, call.name))
        self.learn("copy .copy", lambda call: self.as_list(call, getattr(call.first, "kind", "")))
        self.learn(".gens ._first_ngens", lambda call: self.generators(call, "tuple"), 2)
        self.learn(".gen", lambda c: self.generator(c.first, (*c.arguments, 0)[1], c.at), 2)
        self.learn(".objgens .objgen", self._with_generators)
        self.learn("len .ngens", lambda call: _PythonInt(length(call.first, call.at)))
        self.learn("sum prod", self.total)
        self.learn("range", self._range, 2)
        self.learn("Integer", lambda call: int(integer(call.first, call.at)))
        self.learn("int", lambda call: _PythonInt(integer(call.first, call.at)))
        self.learn(
            "str", lambda c: self.spelling(c.first) if isinstance(c.first, int) else self.answer(c)
        )
        self.learn("var", self._symbols, None, "domain latex_name")
        self.learn("polygen", self._polygen, 2, "name")
        self.learn(".inject_variables", self._inject, 1, "verbose")
        self.learn(".change_ring", self._change_ring, 2, "base_ring order")
        self.learn(".quotient .quo .quotient_ring QuotientRing", self.quotient, 3, "names")
        self.learn(".parent .ring", lambda call: ring_of(call.first, call.at))
        self.learn(".base_ring", lambda call: as_ring(call.first, call.at).coefficients)
        self.learn(".fetch_int .from_integer", self._from_integer, 2)
        self.learn(".append .extend", self._extend, most=None)

    def statements(self, span: Span) -> Iterable[Span]:
        """A block comes with the lines that are indented under it."""
        source, found, margin = self.source, list[Span](), 0
        for line in (line for line in split(source, span, "\n") if line[0] < line[1]):
            indent = line[0] - source.text.rfind("\n", 0, line[0])
            if margin and indent > margin:
                found[-1] = found[-1][0], line[1]
                continue
            margin = indent if source.match(rf"(?:{_BLOCKS})\b", line) else 0
            code = line[0] + source.text.startswith("%time ", line[0]), line[1]
            is_whole = margin or source.text.find(";", *code) < 0
            found += [code] if is_whole else [p for p in split(source, code, ";") if p[0] < p[1]]
        return found

    def string_value(self, node: Node) -> Value:
        if not node.text.startswith("f"):
            return super().string_value(node)
        field = r"(?<!\{)\{([^{}]+?)=?(?:![rsa])?(?::[^{}\[\]()]*+)?\}"
        return self.interpolated((node.at + 2, node.end - 1), field)

    def unread_value(self, node: Node) -> Value:
        """An import sets the names that it lists. Those of a known module keep their meanings."""
        words = [word for word, _ in self.parser.tokens((node.at, node.end))]
        if words[:1] not in (["from"], ["import"]) or "import" not in words[:-1]:
            return super().unread_value(node)
        is_known = words[0] == "from" and re.fullmatch(_MODULES, words[1])
        if words[-1] == "*" and not is_known:
            self.mention("load", node.at)
        pairs = pairwise(words[words.index("import") :])
        for word in (word for before, word in pairs if before != "." and word.isidentifier()):
            if not (is_known or re.fullmatch(_MODULES, word)) or word in self.scope.names:
                self.scope.forget(word, f"{word} is imported here", node.at)
        return ""

    def group_value(self, node: Node) -> Value:
        if not any(part.is_infix("..") for part in node.parts):
            return super().group_value(node)
        fault = Unknown("'..' is not read among other items", node.at)
        return fault if node.parts[1:] else self.value(node.parts[0])

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        if isinstance(left, str) and operator in ("+", "%"):
            return self._spelled(left, operator, right, at)
        if operator == "+" and is_kind(left, "list", "tuple") and not is_ideal(right):
            return self.operations.joined(left, right, at)
        for first, second in ((left, right), (right, left)) if operator == "*" else ():
            if isinstance(first, PolynomialRing):
                return self.operations.ideal([second], at, first)
            if is_kind(first, "list", "tuple") and isinstance(second, int):
                return self.operations.repeated(first, second, at)
        result = super().infix(operator, left, right, at)
        is_pythons = type(left) is type(right) is _PythonInt
        if is_pythons and not isinstance(result, int | Items):
            raise Unknown("Python's own integers give floating-point here: use Integer(...)", at)
        return _PythonInt(result) if is_pythons and isinstance(result, int) else result

    def _spelled(self, text: str, operator: str, operand: Value, at: int) -> str:
        """`'x' + str(i)` and `'x%d' % i`, for the names of variables."""
        for value in listed(operand, at) if isinstance(operand, Items) else [operand]:
            gap = re.search("%[dis]" if operator == "%" else r"\Z", text)
            if not gap or not isinstance(value, int | str):
                raise unexpected(value, "a number or a string", at)
            text = text[: gap.start()] + self.spelling(value) + text[gap.end() :]
        return self.spelling(text)

    def updated(self, operator: str, old: Value, operand: Value, at: int) -> Value:
        if is_kind(old, "list") and operator == "+":
            self.extend(old, operand, at)
            return old
        new = self.combined(operator, old, operand, at)
        if is_kind(old, "list") and isinstance(new, Items) and self.scope.block_at is None:
            old.values = new.values
            return old
        self.spoil(0 if is_kind(old, "tuple") or is_ideal(old) else old, at)
        return new

    def member(self, owner: Value, name: str, at: int) -> Value:
        if name.isdigit() and len(name) < 9:
            return self.generator(owner, int(name), at)
        if name == "basis" and is_ideal(owner):
            return self.as_list(Call(name, [owner], {}, at))
        if name == "groebner_basis" and rank(owner):
            return self.request(owner, at)
        self.spoil(owner if _is_mutator(name) else 0, at)
        self.mention(f".{name}", at)
        return super().member(owner, name, at)

    def applied(self, head: Value, bracket: str, call: Call) -> Value:
        at, has_names = call.at, all(isinstance(v, str) for v in call.arguments)
        makes_ring = has_names and not isinstance(head, Items | Unknown)
        if bracket == "[" and (isinstance(head, Coefficients) or makes_ring):
            if any(is_kind(value, "list") for value in call.arguments):
                raise Unknown("a list in these brackets makes a ring of power series", at)
            given = [Items("list", call.arguments, at)] if call.arguments else []
            return self._ring(call._replace(name="PolynomialRing", arguments=[head, *given]))
        if bracket == "(" and isinstance(head, Unknown) and not isinstance(head, Procedure):
            self._hand_over([] if head.is_algebraic else call.operands, at)
        if isinstance(head, Coefficients) and [type(v) for v in call.operands] == [Items]:
            generator = Formula("generator", (), head, at)
            return self.operations.with_coefficients(call.first, generator, at)
        return super().applied(head, bracket, call)

    def function_name(self, head: Node, bracket: str) -> str | None:
        """`list.append` and `operator.iadd` are no functions of Sage's."""
        is_foreign = head.parts and not re.fullmatch(_MODULES, self.word_at(head.at))
        return None if is_foreign else super().function_name(head, bracket)

    def unread_function(self, call: Call) -> Value:
        self._hand_over(call.arguments[: _is_mutator(call.name.lstrip("."))], call.at)
        is_foreign = call.name[0] == "." and isinstance(call.first, Formula | Unknown)
        if is_foreign and not is_algebraic(call.first):
            self._hand_over(call.operands[1:], call.at)
        return super().unread_function(call)

    def _hand_over(self, values: list[Value], at: int) -> None:
        """To a function that changes a list, or that is not Sage's own."""
        for value in values:
            self.spoil(0 if is_ideal(value) else value, at, PERHAPS_CHANGED)

    def _extend(self, call: Call) -> Value:
        if is_symbol(call.first) or call.arguments[2:]:  # As in list.append(F, f).
            return self.unread_function(call)
        single = Items("list", [call.argument(1)], call.at, call.arguments[1:])
        self.extend(call.first, single if call.name == ".append" else call.argument(1), call.at)
        return ""

    def _with_generators(self, call: Call) -> Value:
        named = generators(call.first, call.at)
        second = Items("tuple", named, call.at) if call.name.endswith("s") else named[0]
        return Items("tuple", [call.first, second], call.at)

    def _sequence(self, call: Call) -> Value:
        rings = [call.options["universe"]] if "universe" in call.options else []
        ideal = self.ideal(call._replace(arguments=call.arguments + rings))
        return ideal.copy("list") if isinstance(ideal, Items) else ideal

    def _field_equations(self, call: Call) -> list[Value]:
        ring, at = as_ring(call.first, call.at), call.at
        if (q := ring.coefficients.field.order) is None:
            raise Unknown("QQ has no field equations", at)
        return [self.infix("-", self.infix("^", x, q, at), x, at) for x in ring.generators]

    def _range(self, call: Call) -> Value:
        first, stop = (0, call.first, *call.arguments[1:])[-2:]
        items = self.operations.interval(first, integer(stop, call.at) - 1, call.at)
        return Items("range", (_PythonInt(integer(i, call.at)) for i in items.values), call.at)

    def _symbols(self, call: Call) -> Value:
        if not all(isinstance(value, str | Items) for value in call.arguments):
            return self.unread_function(call)
        names = re.findall(WORD, " ".join(variable_names(call.arguments, call.at)))
        self.use(symbols := [Formula("symbol", (), None, call.at, name) for name in names], names)
        return symbols[0] if len(symbols) == 1 else Items("tuple", symbols, call.at)

    def _polygen(self, call: Call) -> Value:
        names = variable_names(call.arguments[1:] or [call.options.get("name", "x")], call.at)
        return self.domains.ring(call.first, names, call.at).generators[0]

    def _inject(self, call: Call) -> Value:
        if isinstance(owner := call.first, PolynomialRing):
            self.use(self.declared(owner).generators, owner.variables)
        elif isinstance(owner, Coefficients):
            self.use(generators(owner, call.at), [owner.generator or ""])
        else:
            self.scope.forget_variables(unexpected(owner, "a ring", call.at))
        self.global_names.update(getattr(owner, "variables", self.scope.names))
        return ""

    def _from_integer(self, call: Call) -> Value:
        if not isinstance(field := call.first, Coefficients):
            raise unexpected(field, "a field", call.at)
        return Formula("digits", (), field, call.at, integer(call.argument(1), call.at))

    def _finite_field(self, call: Call) -> Value:
        at, order = call.at, call.first
        options = dict(zip(("name", "modulus"), call.arguments[1:], strict=False)) | call.options
        given = options.get("names") or options.get("name")
        name = ",".join(variable_names([given], at)) if given else None
        if name is not None and not re.fullmatch(WORD, name):
            raise Unknown("expected the name of the generator", at)
        if isinstance(modulus := options.get("modulus", "conway"), Items):
            x = Formula("symbol", (), None, at, "x")
            modulus = self.operations.with_coefficients(modulus, x, at)
        if modulus not in ("conway", "primitive"):
            return self.domains.extension(integer(order, at), modulus, at, name)
        return self.domains.finite([order], at, name or "z{}")

    def _ring(self, call: Call) -> Value:
        at, is_boolean, options = call.at, call.name.startswith("Boolean"), call.options
        named = [options[key] for key in options.keys() & {"n", "name"}]
        given = call.arguments[not is_boolean :] + named
        counts = [value for value in given if isinstance(value, int)]
        spelled, *orders = [value for value in given if not isinstance(value, int)] or [""]
        if orders[1:] or (orders and "order" in options):
            raise self.unread_argument(call, len(call.arguments) - 1)
        names = _names(options.get("names", spelled), counts, at)
        ring = self.domains.ring(None if is_boolean else call.first, names, at)
        order = options.get("order", (*orders, "lex" if is_boolean else "degrevlex")[0])
        return self.declared(ring).set_order(order, _DRL)

    def _change_ring(self, call: Call) -> Value:
        at, owner, given = call.at, call.first, call.arguments[1:]
        if is_ideal(owner) and given and not call.options:
            return self.operations.ideal([owner], at, given[0])
        if (old := as_ring(owner, at)).is_boolean:
            return self.unread_function(call)
        base = call.options.get("base_ring", (*given, old.coefficients)[0])
        ring = self.domains.ring(base, old.variables, at)
        ring.weights = None if "order" in call.options else old.weights
        return ring.set_order(call.options.get("order", old.other_order or "degrevlex"), _DRL)


def _is_mutator(name: str) -> bool:
    return name in _MUTATORS.split() or name.startswith("__")


def _names(given: Value, counts: list[int], at: int) -> list[str]:
    """One name for several variables gives its letters if they are as many, and else a number."""
    names = [n.strip() for text in variable_names([given], at) for n in text.split(",")]
    if len(counts) > 1 or not all(re.fullmatch(WORD, name) for name in names):
        raise Unknown("expected the names of the variables, as a string or in R.<x, y>", at)
    if not counts or counts[0] == len(names):
        return names
    if len(names) != 1:
        raise Unknown(f"the ring has {counts[0]} variables, but not as many names", at)
    is_spelled = names[0].isalpha() and len(names[0]) == len(set(names[0])) == counts[0]
    return list(names[0] if is_spelled else numbered_names(names[0] + "{}", 0, counts[0]))
