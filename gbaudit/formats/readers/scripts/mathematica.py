"""Mathematica scripts, as plain text."""

from collections.abc import Iterable

from gbaudit.formats.text.source import Source

from .core.lineage import is_symbol
from .core.operations import listed
from .core.scope import CHANGED
from .core.syntax import Grammar, Node, function_block, variables_in
from .core.values import Call, Formula, Items, Unknown, Value
from .symbolic import Option, SymbolicScript

# The functions that change what is named in their first argument.
_CHANGERS = """Set SetDelayed Unset AppendTo PrependTo AddTo SubtractFrom TimesBy DivideBy ApplyTo
    Increment Decrement PreIncrement PreDecrement AssociateTo KeyDropFrom SetOptions"""
_ITERATORS = ("Table", "Sum", "Product", "Do", "ParallelDo", "ParallelTable")
_DOMAINS = ("Complexes", "Reals", "Algebraics", "Rationals", "Integers", "RationalFunctions")
_OPTIONS = """Modulus MonomialOrder CoefficientDomain Method Sort WorkingPrecision VerifySolutions
    Cubics Quartics Backsubstitution"""
# The tool's words of under five letters, then those longer single ones that have a value or might
# be meant as variables. A compound such as MaxIterations is told by its shape.
_WORDS = """C D K N O Do Dt If Im In On Or Re Up Abs All And Arg Ask Bra Cap CDF Cos Cot Csc Cup Del
    Det Div Dot End Erf Exp Fit For GCD Get Hue Ket Key LCM Log Map Max Min Mod Nor Not Now Off Out
    PDF Put Raw Red Row Run Sec Set Sin Sow Sum Tab Tan Top Tr URL Vee Xor Area Atom Axes Axis Back
    Ball Band Beep Beta Blue Blur Bold Byte Cell Chop Clip Cone Cosh Coth Csch Cube Curl Cyan Date
    Disk Down Drop Echo Edit Erfc Erfi Exit File Find Flat Fold Font Full Goto Grad Gray Grid Hash
    Head Here Hold Item Join Keys Last Left Less Line Link List Log2 Log10 Mean Menu Mesh Most Nand
    Nest Next None Norm NSum OddQ Open Over Pane Part Path Pick Pink Play Plot Plus Quit Ramp Read
    Real Reap ReIm Rest Root Rule Save Scan Sech Show Sign Sinc Sinh Skip Slot Sort Span Sqrt Star
    Stub Surd Take Tanh Text Thin Tiny Tree Tube Undo UpTo With Word Xnor Zeta Above Array Automatic
    Below Black Bottom Brown Center Count Dashed Depth Dotted Entropy Factor Floor Gamma Glaisher
    Green Indeterminate Input Integer Khinchin Large Length Level Limit Magenta Medium Modulus
    Nothing Number Offset Orange Order Point Power Prime Product Purple Range Right Round Scale
    Small Table Thick Times Today Tomorrow Total Transparent Value Volume White Yellow Yesterday"""


class MathematicaScript(SymbolicScript):
    grammar = Grammar(
        levels="""assignment = := += -= *= /= //= ^= ^:=    left //    postfix &
            right -> :> /. //. /; || ? /@ @@ @@@ <> != === =!= < > <= >= >> .    left &&
            left ==    left + -    left * / ∘    prefix - + !    right ^    right @
            prefix ++ --    postfix ++ -- ! '    call [""",
        name=r"(?:[^\W\d]|[#$%])[\w$]*+",
        number=r"[0-9]++(?:\.[0-9]*+)?|\.[0-9]++",
        reserved="** ^^ *^ <<",
        option="->",
        adjoins_freely=True,
        containers={"{": "list"},
    )
    prompt, comments = (r"In\[[0-9]++\]:= ", r"[ \t]++\S"), r"\(\*"
    goes_on = r"(?<![-+])[-+]|[*/^=,>@]|&&|/\."
    upheavals = f"ToExpression Symbol Unprotect TagSet UpSet {_CHANGERS}"
    inclusions, sets_locally, endings = "<< Get", False, "Quit Exit"
    protected = "|".join([*_WORDS.split(), r"[A-Z]+[a-z]+[A-Z][a-z]{2}\w*", r".*[¹²³⁰⁴-⁹].*"])
    built_in = "I ⅈ ⅉ E ⅇ Pi π Infinity Degree GoldenRatio EulerGamma Catalan True False Null"
    harmless = """Print Echo InputForm TableForm MatrixForm Column Timing AbsoluteTiming Needs N If
        RepeatedTiming SeedRandom SetDirectory Exponent ToString Export"""
    pure = """Map Select Factor Simplify Together Collect D First Last Transpose Module With Block
        For While Which Switch Quiet"""
    printing = "In Mathematica, for a list F: InputForm[Expand[F]], and give --field"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        for name, sign in (("Equal", "=="), ("Rule", "->"), ("And", "&&")):
            source.text = source.text.replace(f"\\[{name}]", sign.rjust(len(name) + 3))
        # The options that SetOptions has given to each function.
        self._defaults: dict[str, dict[str, Value]] = {}
        flat = self.operations.flattened
        solvers = "GroebnerBasis Solve NSolve Reduce SolveValues NSolveValues"
        self.maker("basis", solvers, self.solve, 3, _OPTIONS)
        self.learn("Join And", self.concatenation, most=None)
        self.learn("Append", self.appended, 2)
        self.learn("List", lambda c: Items("list", c.arguments, c.at, c.arguments), most=None)
        self.learn("Flatten", lambda c: Items("list", flat(c.arguments, c.at), c.at, c.arguments))
        self.learn("Length", self.length)
        self.learn("Total", self.total)
        self.learn("Variables", self.variables_of)
        self.learn("Expand Thread", lambda call: call.first)
        self.learn("Subscript", self._subscript, most=None)
        self.learn("Array", self._array, 2)

    def run(self, statement: Node) -> None:
        word, given = _function(statement)
        if word == "AppendTo" and len(given) == 2:
            self.append_to(*given)
        elif word == "SetOptions" and given and self.makes.get(given[0].text):
            call = self.call(word, given[1:], statement.at)
            self._defaults.setdefault(given[0].text, {}).update(call.options)
            for key in call.places.keys() - _OPTIONS.split():
                self.request(self.unread_argument(call, key), statement.at)
        else:
            super().run(statement)

    def function_body(self, assignment: Node) -> Node | None:
        """`f[x_] = ...`, whatever is delayed by `:=`, and pure functions."""
        target, value = assignment.parts[0], assignment.parts[-1]
        patterns = [name for name in self.names_in((target.at, target.end)) if "_" in name]
        is_pure = value.text == "&" or _function(value)[0] == "Function"
        if not (patterns or is_pure or assignment.text == ":="):
            return None
        if self.word_at(target.at) in self.functions:
            self.upheave("this gives a new meaning to a function of the tool's", target.at)
        return function_block([name.partition("_")[0] for name in patterns], value)

    def postfix_value(self, node: Node) -> Value:
        function = function_block([], node.parts[0], "&")
        return self.value(function) if node.text == "&" else self.prefix_value(node)

    def name_value(self, node: Node) -> Value:
        if node.text.isalnum() or node.text in self.scope.names:
            return super().name_value(node)
        return Unknown(f"{node.text} is a pattern, a slot or a word of the tool's", node.at)

    def set_entry(self, items: Value, brackets: Node, value: Value, at: int) -> None:
        super().set_entry(items, _part(brackets) or brackets._replace(parts=()), value, at)

    def special(self, node: Node) -> Value | None:
        """`f @ x` and `x // f` are f[x]."""
        if node.text not in ("//", "@"):
            return super().special(node)
        head, given = node.parts if node.text == "@" else node.parts[::-1]
        brackets = given._replace(kind="group", text="[", parts=(given,))
        return self.value(Node("call", node.at, node.end, "[", (head, brackets)))

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        if operator == "->" and is_symbol(left) and left.data in _OPTIONS.split():
            return Option(left.data, right, left.at)
        if operator == "&&":
            return self.concatenation(Call("And", [left, right], {}, at))
        if operator != "==":
            return super().infix(operator, left, right, at)
        if not isinstance(left, Items):
            return self.operations.equation(left, right, at)
        sides = listed(right, at) if isinstance(right, Items) else [right] * len(left.values)
        if len(sides) != len(left.values):
            raise Unknown("the two sides have different lengths", at)
        pairs = zip(listed(left, at), sides, strict=True)
        return Items("list", [self.infix("==", a, b, at) for a, b in pairs], at, [left])

    def function_name(self, head: Node, bracket: str) -> str | None:
        """Mathematica's own words begin with a capital, but so may the stem of X[1]."""
        word = head.text
        is_word = word[:1].isupper() and word[2:].isalpha() and not word.isupper()
        return super().function_name(head, "(") if is_word or word in self.answered else None

    def call_value(self, node: Node, names: Items | None = None) -> Value:
        (word, parts), at, index = _function(node), node.at, _part(node.parts[1])
        if index and len(index.parts) == 1:
            given = [self.value(node.parts[0]), self.value(index.parts[0])]
            return self.attempt(given, at, lambda: self.operations.entry(given[0], given[1], at))
        if word in ("Clear", "ClearAll", "Remove"):
            return self._clear(parts, at)
        if word in _CHANGERS.split() and parts:
            self.change(parts[0], at, self.value(node.parts[1]._replace(text="{")))
            return Unknown(f"'{word}' changes a name", at)
        if word in ("Module", "With", "Block") and parts:
            self.own_names.update(variables_in(parts[0]))
        if word in _ITERATORS:
            return self._iteration(word, node.parts[1])
        return super().call_value(node)

    def _iteration(self, word: str, brackets: Node) -> Value:
        parts, at = brackets.parts, brackets.at
        ranges = [part.parts for part in parts[1:] if part.text == "{" and part.parts[1:]]
        if word not in _ITERATORS[:3] or (len(parts), len(ranges)) != (2, 1) or ranges[0][3:]:
            variables = [variable.text for variable, *_ in ranges]
            return self.value(function_block(variables, brackets._replace(text="{"), word))
        variable, *ends = ranges[0]
        first, last = (1, *map(self.value, ends))[-2:]
        domain = last if isinstance(last, Items) else self.combined("..", first, last, at)
        items = self.comprehension(parts[0], variable, domain, at)
        return items if word == "Table" else self.total(Call(word, [items], {}, at))

    def applied(self, head: Value, bracket: str, call: Call) -> Value:
        return super().applied(head, bracket if isinstance(head, Formula) else "(", call)

    def _clear(self, nodes: Iterable[Node], at: int) -> Value:
        for node in nodes:
            names = [node.text] if node.kind == "name" else list(self.scope.names)
            is_plain = node.kind == "name" or self.value(node) == "Global`*"
            if is_plain and at == self.running[0][0]:
                for name in names:
                    self.scope.bind(name, None)
            else:
                self.forget(names, CHANGED, at)
        return ""

    def _subscript(self, call: Call) -> Value:
        if not is_symbol(stem := call.first):
            return self.unread_function(call)
        spelling = "{}_{{{}}}" if call.arguments[2:] else "{}_{}"
        return self.indexed(stem, spelling, call.arguments[1:], call.at)

    def _array(self, call: Call) -> Value:
        indices = self.operations.interval(1, call.argument(1), call.at).values
        calls = (call._replace(arguments=[index]) for index in indices)
        return Items("list", [self.applied(call.first, "[", each) for each in calls], call.at)

    def solve(self, call: Call) -> Value:
        """A basis eliminates the variables of a third argument, which so are the greatest."""
        options, given = self._defaults.get(call.name, {}) | call.options, call.arguments[1:]
        order = _word(options["MonomialOrder"]) if "MonomialOrder" in options else "Lexicographic"
        domain = options.get("CoefficientDomain")
        if domain is not None and _word(domain) not in ("Rationals", "RationalFunctions"):
            raise self.unread_argument(call, "CoefficientDomain")
        if call.name == "GroebnerBasis" and given[1:]:
            given, order = given[::-1], "EliminationOrder"
        elif given and (_word(given[-1]) in _DOMAINS or isinstance(given[-1], int)):
            given = given[:-1]
        elif given[1:]:
            raise self.unread_argument(call, 2)
        is_drl = call.name != "GroebnerBasis" or order == "DegreeReverseLexicographic"
        return self.ring_request(call, given, options.get("Modulus", 0), None if is_drl else order)


def _word(value: Value) -> str:
    return str(value.data) if is_symbol(value) else "other"


def _function(node: Node) -> tuple[str, tuple[Node, ...]]:
    """The word and the arguments of a call."""
    return (node.parts[0].text, node.parts[1].parts) if node.kind == "call" else ("", ())


def _part(brackets: Node) -> Node | None:
    """The inner ones of `[[i]]`."""
    is_part = [(inner.kind, inner.text) for inner in brackets.parts] == [("group", "[")]
    return brackets.parts[0] if is_part else None


read = MathematicaScript.read
