"""Sage scripts. A bare list, or an ideal as Sage prints it, is read as a system file."""

import re
from collections.abc import Iterable

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.system import System
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.readers.scripts.core.domains import (
    as_ring,
    generators,
    quotient_ring,
    ring_of,
    variable_names,
)
from gbaudit.formats.readers.scripts.core.effects import Habits
from gbaudit.formats.readers.scripts.core.evaluation import argument, check_options, only_argument
from gbaudit.formats.readers.scripts.core.operations import (
    integer,
    is_ideal,
    listed,
    unexpected,
)
from gbaudit.formats.readers.scripts.core.preparation import blank_comments, keep_typed_lines
from gbaudit.formats.readers.scripts.core.scope import spoil
from gbaudit.formats.readers.scripts.core.script import Script
from gbaudit.formats.readers.scripts.core.selection import script_system
from gbaudit.formats.readers.scripts.core.syntax import DOTTED_NUMBER, Grammar, Node
from gbaudit.formats.readers.scripts.core.values import (
    Call,
    Coefficients,
    Formula,
    Items,
    PolynomialRing,
    Unknown,
    Value,
    not_run,
)
from gbaudit.formats.rings.fields import field_of_power, with_generator
from gbaudit.formats.rings.variables import numbered_names
from gbaudit.formats.text.brackets import CLOSERS, split
from gbaudit.formats.text.identifiers import WORD
from gbaudit.formats.text.source import Source, Span

_STRINGS = (
    r'"""(?s:.*?)(?:"""|\Z)'
    r"|'''(?s:.*?)(?:'''|\Z)"
    r'|"(?:[^"\\\n]++|\\(?s:.))*+"?'
    r"|'(?:[^'\\\n]++|\\(?s:.))*+'?"
)
_BLOCKS = "for|while|if|elif|else|with|try|except|finally|def|class"
# All of Python's ways to change a list, but for assignments.
_MUTATORS = "append|extend|insert|pop|remove|add|update|clear|sort|reverse|__\\w++"
_MODULES = r"(?:sage|passagemath\w*+|__future__|time|timeit|sys|os|math|random|itertools|pprint)\b"


def read(assembly: Assembly) -> System:
    source = assembly.source
    if not re.search(r"Ring\s*\(|\.<|\[\s*['\"]|\bvar\(", source.text):
        from gbaudit.formats.readers import gbaudit

        return gbaudit.read(assembly)
    keep_typed_lines(source, r"sage: |\.\.\.\.: ")
    blank_comments(source, r"#[^\n]*|\\\n", _STRINGS)
    return script_system(assembly, SageScript(source))


class SageScript(Script):
    grammar = Grammar(
        levels=(
            "right =",
            "left for",
            "left in == !=",
            "left ..",
            "prefix *",
            "left + -",
            "left * / // %",
            "prefix - +",
            "left ∘",
            "right ^ **",
            "call ( [ .<",
            "member .",
        ),
        assignments="= += -= *= /= //= %= ^= **=",
        number=DOTTED_NUMBER,
        subscript=r"\[[0-9]++\]|\.[0-9]++",
        reserved="^^ lambda del import while if else with def class",
        brackets={**CLOSERS, ".<": ">"},
    )
    habits = Habits(
        blocks=_BLOCKS,
        procedure=r"(?=(?:def|class)\s|NAME\s*+=\s*+lambda\b)(?:(?:def|class)\s++)?(?P<name>NAME)"
        r"(?:\s*+=\s*+lambda)?(?P<parameters>[^:]*+)",
        before_target=r"(?:(?m:^)|[:;=]|\((?=\w++\s*+:=))[\s(\[*]*+",
        changes=r"(?m:^)[ \t]*+(?:for\s([\w\s,()]{1,999}?)\sin\b|del\s([^\n;]*+)"
        r"|(?:def|class)\s++(NAME))|\b(?:as|import)\s([\w ,.]++|\([^()]*+\))",
        local=r"(?m:^)[ \t]*+(?:for\s)?([\w ,()]{1,999}?)(?:\.<([^<>]*+)>)?"
        r"\s*+(?:=(?!=)|(?<= )in\b)",
        upheaval=r"\b(?:exec|globals|locals|inject_variables|inject_variable|reset|var)\s*+\(",
        inclusion=r"%?\b(?:load|attach|runfile)\b(?!\s*+[-+*=])|from\s++\S++\s++import\s*+\*",
        mutation=rf"(?<![\w.])(NAME)(?:\[[^\n=]{{0,99}}?\])*+(?:\.(?:{_MUTATORS})\b|(?<=\])\s*+\S?=(?!=)|\s*+[+*]=)"
        r"|\b(?:shuffle\(|del\s)\s*+(NAME)",
    )
    first_index = 0
    loop_word = "for"
    solvers = ".groebner_basis .variety"
    harmless = """
        print show pretty_print pprint latex repr format type save set_verbose set_random_seed
        cputime walltime time process_time perf_counter timeit max min .format .join
        .degree .total_degree .dimension .vector_space_dimension .is_homogeneous .hilbert_series
        .hilbert_polynomial .degree_of_semi_regularity .basis_is_groebner .nvariables
    """
    printing = "In Sage, for an ideal or a list I: print(Ideal(I))"
    ending = r"(?:sys\.)?(?:quit|exit)(?:\(\w*+\))?"
    idle = (
        rf'(?:from\s++{_MODULES}\S*+\s++import\s.*|import(?:[\s,]++{_MODULES}[\w.]*+)++)|pass|" *+"'
    )

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        domains, ideal = self.domains, self.operations.ideal
        self.constants = {"QQ": domains.rationals, "ZZ": domains.integers}
        self.learn(
            {
                "PolynomialRing BooleanPolynomialRing": self.declaring(self._ring),
                "RationalField": lambda call: domains.rationals,
                "GF FiniteField": self._finite_field,
                "Integers IntegerModRing Zmod": lambda c: domains.residues(only_argument(c), c.at),
                "TermOrder": lambda call: Items("order", call.arguments, call.at),
                "ideal Ideal": self.ideal,
                ".ideal": self._ideal_of,
                "FieldIdeal": lambda call: ideal(self._field_equations(call), call.at),
                "Sequence PolynomialSequence": self._sequence,
                "list tuple .gens .copy": self.as_list,
                ".gen": lambda call: self._generator(
                    call.arguments[0], (*call.arguments, 0)[1], call.at
                ),
                ".objgens .objgen": self._with_generators,
                "._first_ngens": lambda call: self.as_list(
                    call._replace(arguments=call.arguments[:1])
                ),
                "len .ngens": self.length,
                "sum prod": self.total,
                "range": self._range,
                "Integer int": lambda call: integer(only_argument(call), call.at),
                "str": self._string,
                "var": self._symbols,
                "polygen": self._polygen,
                ".inject_variables": self._inject,
                ".change_ring": self._change_ring,
                ".quotient .quo .quotient_ring QuotientRing": lambda call: quotient_ring(call.at),
                ".parent .ring": lambda call: ring_of(only_argument(call), call.at),
                ".base_ring": lambda call: as_ring(only_argument(call), call.at).coefficients,
                ".fetch_int .from_integer": self._from_integer,
                ".append .extend": self._extend,
            }
        )

    def statements(self, span: Span) -> Iterable[Span]:
        """A block comes with the lines that are indented under it."""
        source = self.source
        block: Span | None = None
        margin = 0
        for line in split(source, span, "\n"):
            if line[0] == line[1]:
                continue
            indent = line[0] - source.text.rfind("\n", 0, line[0])
            if block and indent > margin:
                block = block[0], line[1]
                continue
            if block:
                yield block
            block, margin = line if source.match(rf"(?:{_BLOCKS})\b", line) else None, indent
            if not block:
                timed = source.match(r"%?time\s++(?=\w)", line)
                code = timed.end() if timed else line[0], line[1]
                pieces = split(source, code, ";") if source.text.find(";", *code) >= 0 else [code]
                yield from (piece for piece in pieces if piece[0] < piece[1])
        if block:
            yield block

    def string_value(self, node: Node) -> Value:
        if not node.text.startswith("f"):
            return super().string_value(node)
        text = self.source.original[node.at + 2 : node.end - 1]
        return self.interpolated(text, r"\{([^{}]*+)\}", node.at)

    def group_value(self, node: Node) -> Value:
        is_interval = node.text == "[" and len(node.parts) == 1 and node.parts[0].is_infix("..")
        return self.value(node.parts[0]) if is_interval else super().group_value(node)

    def prefix(self, operator: str, operand: Value, at: int) -> Value:
        if operator == "*":
            return Items("sequence", listed(operand, at), at, [operand])
        return super().prefix(operator, operand, at)

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        operations = self.operations
        if isinstance(left, str) and operator in ("+", "%"):
            return self._spelled(left, operator, right, at)
        if operator == "//":
            return operations.division(left, right, at)[0]
        if operator == "+" and _is_list(left) and not is_ideal(right):
            return operations.joined(left, right, at)
        for first, second in ((left, right), (right, left)) if operator == "*" else ():
            if isinstance(first, PolynomialRing):
                return operations.ideal([second], at, first)
            if isinstance(first, Items) and _is_list(first) and isinstance(second, int):
                return operations.repeated(first, second, at)
        return super().infix(operator, left, right, at)

    def _spelled(self, text: str, operator: str, operand: Value, at: int) -> str:
        """`'x' + str(i)` and `'x%d' % i`, for the names of variables."""
        for value in listed(operand, at) if isinstance(operand, Items) else [operand]:
            if not isinstance(value, int | str) or (
                operator == "%" and not re.search("%[dis]", text)
            ):
                raise unexpected(value, "a number or a string", at)
            part = self.spelling(value).replace("\\", "")
            text = text + part if operator == "+" else re.sub("%[dis]", part, text, count=1)
        return self.spelling(text)

    def _string(self, call: Call) -> Value:
        value = only_argument(call)
        return self.spelling(value) if isinstance(value, int) else self.functions["repr"](call)

    def updated(self, old: Value, operator: str, operand: Value, at: int) -> Value:
        if isinstance(old, Items) and old.kind == "list" and operator == "+":
            return self.extend(old, operand, at)
        new = super().updated(old, operator, operand, at)
        if isinstance(old, Items) and old.kind == "list" and isinstance(new, Items):
            old.values = new.values
            return old
        if not is_ideal(old):
            spoil(old, Unknown(not_run("a list is changed here"), at))
        return new

    def member(self, owner: Value, name: str, at: int) -> Value:
        if name.isdigit() and len(name) < 9:
            return self._generator(owner, int(name), at)
        if name == "basis" and is_ideal(owner):
            return self.as_list(Call(name, [owner], {}, at))
        if re.fullmatch(_MUTATORS, name):
            spoil(owner, Unknown(not_run("a list may be changed here"), at))
        return super().member(owner, name, at)

    def applied(self, head: Value, bracket: str, call: Call) -> Value:
        has_names = all(isinstance(v, str) for v in call.arguments) and not isinstance(head, Items)
        if bracket == "[" and (
            isinstance(head, Coefficients) or (has_names and not isinstance(head, Unknown))
        ):
            given = [Items("list", call.arguments, call.at)] if call.arguments else []
            return self._ring(call._replace(name="PolynomialRing", arguments=[head, *given]))
        if bracket == "(" and isinstance(head, Unknown) and not head.is_algebraic:
            self._hand_over(call)
        if (
            bracket == "("
            and isinstance(head, Coefficients)
            and isinstance(value := only_argument(call), Items)
        ):
            return self.operations.with_coefficients(
                value, Formula("generator", (), head, call.at), call.at
            )
        return super().applied(head, bracket, call)

    def unread_function(self, call: Call) -> Value:
        """Sage's own functions leave a list as it is; those of other modules need not."""
        owner = call.arguments[0] if call.name.startswith(".") else None
        is_foreign = isinstance(owner, Unknown) and not owner.is_algebraic
        if is_foreign or re.fullmatch(rf"\.?(?:{_MUTATORS}|shuffle)", call.name):
            self._hand_over(call)
        return super().unread_function(call)

    def _hand_over(self, call: Call) -> None:
        # The script's own functions have been followed already.
        if self.source[call.at, call.at + 250].partition("(")[0] not in self.procedures:
            for value in (*call.arguments, *call.options.values()):
                if not is_ideal(value):
                    spoil(value, Unknown(not_run("a list may be changed here"), call.at))

    def _extend(self, call: Call) -> Value:
        added = argument(call, 1)
        added = Items("list", [added], call.at) if call.name == ".append" else added
        result = self.extend(call.arguments[0], added, call.at)
        return result if isinstance(result, Unknown) else ""

    def _generator(self, owner: Value, index: Value, at: int) -> Value:
        return self.operations.entry(Items("tuple", generators(owner, at), at), index, at)

    def _with_generators(self, call: Call) -> Value:
        owner = only_argument(call)
        named = generators(owner, call.at)
        second = Items("tuple", named, call.at) if call.name.endswith("s") else named[0]
        return Items("tuple", [owner, second], call.at)

    def _ideal_of(self, call: Call) -> Value:
        owner, *values = call.arguments
        if isinstance(owner, Items) and not values:
            return self.operations.ideal([owner], call.at)
        return self.operations.ideal(values, call.at, owner)

    def _sequence(self, call: Call) -> Value:
        ideal = self.ideal(call)
        return ideal.copy("list") if isinstance(ideal, Items) else ideal

    def _field_equations(self, call: Call) -> list[Value]:
        ring, at = as_ring(only_argument(call), call.at), call.at
        q = ring.coefficients.field.order
        if q is None:
            raise Unknown("QQ has no field equations", at)
        return [self.infix("-", self.infix("^", x, q, at), x, at) for x in ring.generators]

    def _range(self, call: Call) -> Value:
        if len(call.arguments) not in (1, 2):
            return self.unread_function(call)
        first, stop = (0, *call.arguments)[-2:]
        return self.operations.interval(first, integer(stop, call.at) - 1, call.at)

    def _symbols(self, call: Call) -> Value:
        names = [
            n for text in variable_names(call.arguments, call.at) for n in re.findall(WORD, text)
        ]
        symbols = [self.unbound(name, call.at) for name in names]
        self.use(symbols, names)
        return symbols[0] if len(symbols) == 1 else Items("tuple", symbols, call.at)

    def _polygen(self, call: Call) -> Value:
        names = variable_names(call.arguments[1:] or [call.options.get("name", "x")], call.at)
        return self.domains.ring(argument(call, 0), names, call.at).generators[0]

    def _inject(self, call: Call) -> Value:
        owner = call.arguments[0]
        if isinstance(owner, PolynomialRing):
            self.use(self.declared(owner).generators, owner.variables)
        elif isinstance(owner, Coefficients):
            self.use(generators(owner, call.at), [owner.generator or ""])
        else:
            self.scope.forget_variables(unexpected(owner, "a ring", call.at))
        return ""

    def _from_integer(self, call: Call) -> Value:
        if not isinstance(field := call.arguments[0], Coefficients):
            raise unexpected(field, "a field", call.at)
        return Formula("digits", (), field, call.at, integer(argument(call, 1), call.at))

    def _finite_field(self, call: Call) -> Value:
        check_options(call, "name names modulus impl implementation repr proof check_irreducible")
        at, order = call.at, argument(call, 0)
        options = dict(zip(("name", "modulus"), call.arguments[1:], strict=False)) | call.options
        given = options.get("names") or options.get("name")
        name = ",".join(variable_names([given], at)) if given else None
        if name is not None and not re.fullmatch(WORD, name):
            raise Unknown("expected the name of the generator", at)
        modulus = options.get("modulus", "conway")
        if isinstance(modulus, Items):
            modulus = self.operations.with_coefficients(
                modulus, Formula("symbol", (), None, at, "x"), at
            )
        if modulus not in ("conway", "primitive"):
            return self.domains.extension(integer(order, at), modulus, at, name)

        def build() -> Field:
            field = field_of_power(integer(order, at))
            return with_generator(
                field, f"z{field.degree}" if isinstance(field, ExtensionField) else None
            )

        return self.domains.field(build, at, name)

    def _ring(self, call: Call) -> Value:
        check_options(call, "n names name order implementation sparse")
        at, is_boolean, options = call.at, call.name.startswith("Boolean"), call.options
        given = [
            *call.arguments[not is_boolean :],
            *(options[k] for k in ("n", "name") if k in options),
        ]
        counts = [value for value in given if isinstance(value, int)]
        spelled, *orders = [value for value in given if not isinstance(value, int)] or [""]
        names = _names(options.get("names", spelled), counts, at)
        domains = self.domains
        ring = (
            domains.boolean_ring(names, at)
            if is_boolean
            else domains.ring(argument(call, 0), names, at)
        )
        _set_order(ring, options.get("order", (*orders, "lex" if is_boolean else "degrevlex")[0]))
        return self.declared(ring)

    def _change_ring(self, call: Call) -> Value:
        check_options(call, "base_ring order")
        at, (owner, *given) = call.at, call.arguments
        if is_ideal(owner) and len(given) == 1:
            return self.operations.ideal([owner], at, given[0])
        old = as_ring(owner, at)
        if old.is_boolean or len(given) > 1:
            return self.unread_function(call)
        base = call.options.get("base_ring", (*given, old.coefficients)[0])
        ring = self.domains.ring(base, old.variables, at)
        ring.other_order, ring.weights = old.other_order, old.weights
        if "order" in call.options:
            _set_order(ring, call.options["order"])
        return ring


def _is_list(value: Value) -> bool:
    return isinstance(value, Items) and value.kind in ("list", "tuple")


def _names(given: Value, counts: list[int], at: int) -> list[str]:
    """One name for several variables gives its letters if they are as many, and else a number."""
    names = [n.strip() for text in variable_names([given], at) for n in text.split(",")]
    if len(counts) > 1 or not all(re.fullmatch(WORD, name) for name in names):
        raise Unknown("expected the names of the variables, as a string or in R.<x, y>", at)
    if not counts or counts[0] == len(names):
        return names
    if len(names) != 1:
        raise Unknown(f"the ring has {counts[0]} variables, but not as many names", at)
    [name] = names
    if len(name) == counts[0] and name.isalpha() and len(set(name)) == len(name):
        return list(name)
    return list(numbered_names(name + "{}", 0, counts[0]))


def _set_order(ring: PolynomialRing, order: Value) -> None:
    name, *rest = order.values or [""] if isinstance(order, Items) else [order]
    ring.weights = rest[0] if name in ("wdegrevlex", "wdeglex") and rest else None
    is_drl = name in ("degrevlex", "wdegrevlex")
    ring.other_order = None if is_drl else name if isinstance(name, str) else "other"
