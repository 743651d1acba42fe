"""The calls of a script. A function is understood with all its arguments, or not at all."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import ClassVar

from gbaudit.formats.text.source import Source, Span, quoted

from .domains import generators, length, quotient_ring
from .evaluation import Evaluator, spliced
from .lineage import distance, is_algebraic, is_basis, is_ideal, is_other_system, rank, unexpected
from .operations import WideInteger, integer, listed
from .scope import Definition
from .syntax import Node
from .values import Call, Coefficients, Distance, Items, PolynomialRing, Rank, Unknown, Value

Function = Callable[[Call], Value]
# The questions that the zeros alone decide, and the functions that give a single polynomial.
_DIMENSIONS = "dim codim dimension .dimension hilbertdimension iszerodimensional"
_SINGLES = "det Det Determinant NormalForm normal_form UnivariateEliminationIdealGenerator"


class Caller(Evaluator):
    # The functions that change nothing: they print, set what has no bearing on the system, or tell
    # something of a polynomial. Questions change nothing either, but are asked of a system.
    harmless: ClassVar[str]
    questions: ClassVar = ""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.functions: dict[str, tuple[Function, int | None, list[str]]] = {}
        # "ring", "ideal" or "basis", for the functions of which even a failed call counts as one.
        self.makes: dict[str, str] = {}
        # The results of the statements that are not parsed, or compute with polynomials unseen.
        self.unread: list[Unknown] = []
        self.answered = {*self.harmless.split(), *self.questions.split()}

    def learn(self, names: str, read: Function, most: int | None = 1, options: str = "") -> None:
        """With the most arguments that it understands, if there is a limit, and all its options."""
        self.functions.update(dict.fromkeys(names.split(), (read, most, options.split())))

    def maker(self, what: str, names: str, read: Function, most: int | None, options: str) -> None:
        self.learn(names, read, most, options)
        self.makes.update(dict.fromkeys(names.split(), what))

    def call_value(self, node: Node, names: Items | None = None) -> Value:
        """`names` are those that an assignment gives to the generators of the result."""
        head, group = node.parts
        name = self.function_name(head, node.text)
        is_method = not name and head.kind == "member" and node.text == "("
        given = [] if name else [self.value(head.parts[0] if is_method else head)]
        call = self.call(name or "", group.parts, node.at, given if is_method else [])
        call.options.update({"names": names} if names else {})
        if name or is_method:
            return self.called(call if name else call._replace(name="." + head.parts[1].text))
        operands = [*given, *call.operands]
        return self.attempt(operands, call.at, lambda: self.applied(given[0], node.text, call))

    def function_name(self, head: Node, bracket: str) -> str | None:
        """If the head is a word of the tool's, perhaps after the name of its package."""
        root = head
        while root.kind == "member":
            root = root.parts[0]
        is_free = root.kind == "name" and not self.is_defined(root.text) and bracket in "(<"
        return (head.parts[1] if head.parts else head).text if is_free else None

    def call(self, name: str, nodes: Sequence[Node], at: int, given: Sequence[Value] = ()) -> Call:
        """The nodes are its arguments and options, after those that are given as values."""
        arguments, options, places = list(given), dict[str, Value](), dict[int | str, Span]()
        for node in nodes:
            if node.is_infix(self.grammar.option) and node.parts[0].kind == "name":
                key, value = node.parts[0].text, self.value(node.parts[1])
                options[key] = Unknown(f"{key} is given twice", node.at) if key in places else value
                places[key] = node.at, node.end
                continue
            for value in spliced([self.value(node)]):
                places[len(arguments)] = node.at, node.end
                arguments.append(value)
        return Call(name, arguments, options, at, places)

    def applied(self, head: Value, bracket: str, call: Call) -> Value:
        """A value that is followed by brackets."""
        is_single = len(call.arguments) == 1 and not call.options
        if bracket == "[" and is_single:
            signs = (sign for sign, _ in self.parser.tokens(call.places.get(0, (0, 0))))
            if isinstance(call.first, Unknown) and not {":", ".."}.isdisjoint(signs):
                call.first.distance = distance(":", [head])  # It makes a slice.
                raise call.first
            return self.operations.entry(head, call.first, call.at)
        if bracket == "(" and is_single and isinstance(head, PolynomialRing | Coefficients):
            return self.converted(call.first, head, call.at)
        if isinstance(head, Unknown) and bracket != "[":
            return self.unread_function(call._replace(name=self.word_at(call.at)))
        raise Unknown("this calls a function or evaluates a polynomial", call.at)

    def called(self, call: Call) -> Value:
        if call.name in self.answered and call.name not in self.functions:
            return self.answer(call)
        result = self.attempt(call.operands, call.at, lambda: self._understood(call), call.name)
        if not isinstance(result, Unknown):
            return result
        if (made := self.makes.get(call.name)) == "ring":
            result.is_algebraic, self.scope.ring = True, result
        elif made == "basis" and not result.is_basis:
            is_old = call.arguments and is_basis(call.first)
            return self.request(result if is_old else Unknown(result.cause, result.at), call.at)
        elif made == "ideal" and result.distance >= Distance.UNTOLD:
            result.distance = Distance.OTHER
            self.consider(result, call.at, self.scope.asides)
        self.unread += [result] * is_other_system(result)
        return result

    def _understood(self, call: Call) -> Value:
        if call.name not in self.functions:
            return self.unread_function(call)
        function, most, options = self.functions[call.name]
        for key in call.places:
            if key not in options and (isinstance(key, str) or (most is not None and key >= most)):
                raise self.unread_argument(call, key)
        return function(call)

    def unread_argument(self, call: Call, key: int | str) -> Unknown:
        at, end = call.places.get(key, (call.at, call.at))
        text, name = quoted(self.source.original[at:end]), call.name.lstrip(".")
        cause = f"{text} is not read as an argument of {name}"
        return Unknown(cause, at, Rank(Rank.IDEAL * (self.makes.get(call.name) == "ideal")))

    def answer(self, call: Call) -> Unknown:
        """That of a function which is known to change nothing."""
        scope, is_question = self.scope, call.name in self.questions.split()
        for value in call.arguments:
            is_new = isinstance(value, Items) and not value.name
            if is_new and is_ideal(value):
                scope.stated.append(Definition("", value, call.at, scope.ring))
            elif is_question and _may_be_system(value, call.name.lower()):
                self.consider(value, call.at)
            elif is_new:
                self.consider(value, call.at, scope.asides)
        result = unread_call(call)
        result.holds = [value for value in call.arguments if isinstance(value, Items)]
        return result

    def unread_function(self, call: Call) -> Value:
        """What it is asked of is a rival, as is a polynomial that is built for it."""
        is_reduction = self.scope.requests and any(map(is_basis, call.arguments[1:]))
        for index, value in enumerate(call.arguments):
            if (is_ideal(value) and not index) or (isinstance(value, Items) and not value.name):
                self.consider(value, call.at, self.scope.asides if index or is_reduction else None)
            elif is_other_system(value) and rank(value):
                self.consider(value, call.at)
        built = (v for v in call.arguments if getattr(v, "at", -1) >= call.at)
        if any(getattr(v, "operation", "") in ("sum", "product", "text") for v in built):
            self.scope.polynomials.append(Definition("", unread_call(call), call.at, None))
        fault = unread_call(call)
        if call.name.lstrip(".") in _SINGLES.split():
            return Unknown(fault.cause, call.at, in_ring=any(map(is_algebraic, call.arguments)))
        fault.distance = distance(call.name, call.operands)
        fault.rank = Rank.COMPUTED if call.name.endswith("Ideal") else Rank.NONE
        raise fault

    def converted(self, value: Value, home: Value, at: int) -> Value:
        if home is self.domains.integers:
            return WideInteger(integer(value, at))
        if home is self.domains.rationals and isinstance(value, int | Fraction):
            return WideInteger(value) if isinstance(value, int) else value
        if not isinstance(home, PolynomialRing | Coefficients):
            raise unexpected(home, "a ring or a field", at)
        return self.operations.converted(value, home, at)

    def moved(self, value: Value, ring: PolynomialRing, at: int) -> Value:
        """A polynomial or an ideal, in another ring."""
        if is_ideal(value):
            return self.operations.ideal([value], at, ring)
        return self.converted(value, ring, at)

    def quotient(self, call: Call) -> Value:
        """Of a ring, by the other arguments. That of an ideal is another ideal."""
        if is_ideal(call.first):
            return self.unread_function(call)
        relations, at = call.arguments[1:], call.at
        is_one = len(relations) == 1 and is_ideal(relations[0])
        self.consider(relations[0] if is_one else self.operations.ideal(relations, at), at)
        return quotient_ring(at)

    def ideal(self, call: Call) -> Value:
        """A ring may stand among the generators."""
        ring = next((v for v in call.arguments if isinstance(v, PolynomialRing)), None)
        return self.operations.ideal([v for v in call.arguments if v is not ring], call.at, ring)

    def ideal_in(self, call: Call) -> Value:
        """The ring comes first, unless a list stands alone."""
        if isinstance(call.first, Items | Unknown) and not call.arguments[1:]:
            return self.ideal(call)
        return self.operations.ideal(call.arguments[1:], call.at, call.first)

    def as_list(self, call: Call, kind: str = "list") -> Value:
        return self.operations.copied(call.first, kind, call.at)

    def generators(self, call: Call, kind: str = "list") -> Value:
        if isinstance(call.first, Items):
            return self.as_list(call, kind)
        return self.operations.items(kind, generators(call.first, call.at), call.at)

    def generator(self, owner: Value, index: Value, at: int) -> Value:
        return self.operations.entry(Items("list", generators(owner, at), at), index, at)

    def length(self, call: Call) -> Value:
        return length(call.first, call.at)

    def appended(self, call: Call) -> Value:
        added = Items("list", [call.argument(1)], call.at, call.arguments[1:])
        return self.operations.joined(call.first, added, call.at)

    def concatenation(self, call: Call) -> Value:
        """Of lists, and of single values."""
        result = Items("list", [], call.at)
        for value in call.arguments:
            part = value if isinstance(value, Items | Unknown) else Items("list", [value], call.at)
            result = self.operations.joined(result, part, call.at)
        return result

    def total(self, call: Call) -> Value:
        """The sum or the product of a list."""
        operator = "+" if call.name.lower() in ("sum", "total", "add") else "*"
        values = listed(call.first, call.at) or [int(operator == "*")]
        return reduce(lambda a, b: self.infix(operator, a, b, call.at), values)

    def solve(self, call: Call) -> Value:
        """What follows the system may choose a method or a degree, but not add to it."""
        for index, value in enumerate(call.arguments[1:], 1):
            if is_algebraic(value) or isinstance(value, Coefficients):
                raise self.unread_argument(call, index)
        return self.request(call.first, call.at)

    def solve_in(self, call: Call) -> Value:
        """Asks for the zeros, perhaps in a field of their own."""
        ring = call.first.ring if isinstance(call.first, Items) else None
        field = call.options.get("ring", call.arguments[1] if call.arguments[1:] else None)
        if field is not None and not (ring and field is ring.coefficients):
            self.source.note("the field in which the zeros are asked for is not used", call.at)
        return self.request(call.first, call.at)

    def request(self, value: Value, at: int) -> Unknown:
        """Records that a basis is asked for, of the generators as they are now."""
        if not is_basis(value):
            ideal = self.operations.ideal([value], at)
            self.scope.requests.append(Definition("", ideal, at, self.scope.ring))
        basis = Unknown("this is the result of a computation", at, Rank.COMPUTED, in_ring=True)
        basis.is_basis = True
        return basis


def _may_be_system(value: Value, question: str) -> bool:
    """A degree may be that of a single polynomial, and a prime may be a number."""
    if not isinstance(value, Unknown) or is_ideal(value):
        return isinstance(value, Items | Unknown)
    allowed = Distance.SAME_ZEROS if question in _DIMENSIONS.split() else Distance.SAME
    is_single = value.rank != Rank.COMPUTED and question in ("degree", "isprime")
    return value.distance > allowed and not is_single


def unread_call(call: Call) -> Unknown:
    return Unknown(f"{quoted(call.name.lstrip('.'))} calls a function that is not read", call.at)
