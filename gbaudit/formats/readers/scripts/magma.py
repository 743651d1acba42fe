"""Magma scripts."""

import re
from collections.abc import Sequence

from gbaudit.formats.rings.variables import numbered_names
from gbaudit.formats.text.brackets import CLOSERS
from gbaudit.formats.text.identifiers import WORD
from gbaudit.formats.text.source import Source
from gbaudit.formats.text.typography import join_continued_lines

from .core.domains import as_ring, generators, ring_of, variable_names
from .core.lineage import is_ideal, is_kind
from .core.operations import integer, listed, polynomial
from .core.preparation import C_COMMENTS, skip_script_title
from .core.selection import Script
from .core.syntax import DOTTED_NUMBER, Grammar, Node
from .core.values import Call, Coefficients, Formula, Items, PolynomialRing, Unknown, Value

_BLOCKS = "for|while|if|case|try|repeat|function|procedure|intrinsic"
_BASIS_OPTIONS = """Al Faugere Dense HFE PairsLimit AllPairs ReversePairs Homogenize GlobalModular
    MonteCarlo Modular Nthreads DegreeStart FinalReduction ReduceInitial RemoveRedundant ReduceByNew
    ReductionHeuristic"""
_FIELDS = "GF FiniteField GaloisField"
_RESIDUES = "Integers IntegerRing RingOfIntegers ResidueClassRing"
_DRL = "grevlex", "grevlexw"


class MagmaScript(Script):
    grammar = Grammar(
        levels="""
            left |    left :    assignment := +:= -:= *:= /:= ^:= cat:= join:= diff:= meet:= div:=
            prefix not assigned    left in notin eq ne lt le gt ge subset and or meet diff -> = @ @@
            left ..    left join    left + -    left * / div mod    left cat    prefix - +    left ∘
            right ^    prefix # ~ &+ &* &cat &join &and &or    right !    left .    call ( [ <""",
        keywords=f"""{_BLOCKS.replace("|", " ")} : do then else elif when until catch end to by
            select where is return print printf fprintf vprint error assert delete read eval""",
        commands="time",
        number=DOTTED_NUMBER,
        subscript=r"\[[0-9]++\]|\.[0-9]++",
        brackets={**CLOSERS, "<": ">", "[*": "*]", "{@": "@}"},
        option=":=",
        containers={"[": "list", "{": "set"},
    )
    comments, loop_word, maps_by_name = C_COMMENTS, ":", False
    block_words = rf"(?:{_BLOCKS})(?!\s*+<)", r"end\s++\w++|until"
    padding = Unknown("an entry of the list is never given", 0)
    defining, hiding, setting = "function procedure intrinsic", "for where", "delete read"
    upheavals, inclusions, idle = "clear restore", "load iload import", "AssignNames"
    harmless = """SetVerbose SetSeed SetNthreads SetColumns SetLogFile SetOutputFile Cputime
        Realtime Sprint Sprintf PrintFile Write TotalDegree IsHomogeneous Maximum Minimum"""
    changing = "~"
    questions = "Degree Dimension QuotientDimension IsZeroDimensional IsProper HilbertSeries"
    printing = "In Magma, for an ideal I: print I;"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        join_continued_lines(source)
        skip_script_title(source, _BLOCKS)
        empty_with_universe = rf"\[\s*+{WORD}\s*+\|\s*+\]"
        source.text = re.sub(empty_with_universe, lambda m: "[]".ljust(len(m[0])), source.text)
        domains, rings = self.domains, "PolynomialRing PolynomialAlgebra BooleanPolynomialRing"
        self.maker("basis", "GroebnerBasis Groebner", self.solve, 2, _BASIS_OPTIONS)
        self.maker("basis", "Variety VarietySequence", self.solve_in, 2, "Al Digits")
        self.maker("basis", "VarietySizeOverAlgebraicClosure", self.solve, 1, "")
        self.maker("ring", rings, self._ring, None, "Global")
        self.maker("ideal", "ideal", self.ideal_in, None, "")
        self.maker("ideal", "Ideal", self.ideal, 1, "")
        self.learn("Rationals RationalField", lambda call: domains.rationals, 0)
        self.learn(_FIELDS, lambda c: domains.finite(c.arguments, c.at), 2, "Optimize Check Proof")
        self.learn(_RESIDUES, lambda c: domains.residues(c.first if c.arguments else 0, c.at))
        self.learn("ext ExtensionField", self._extension, 3, "Optimize Check")
        self.learn("Polynomial", self._polynomial, 2)
        self.learn("quo", self.quotient, most=None)
        self.learn("Basis SetToSequence Setseq", self.as_list)
        self.learn("Append", self.appended, 2)
        self.learn("Rank Ngens", lambda call: len(as_ring(call.first, call.at).variables))
        self.learn("Parent Generic", lambda call: ring_of(call.first, call.at))

    def run(self, statement: Node) -> None:
        is_append = statement.kind == "call" and statement.parts[0].text == "Append"
        given = statement.parts[1].parts if is_append else ()
        if len(given) == 2 and given[0].text == "~":
            self.append_to(given[0].parts[0], given[1])
        else:
            super().run(statement)

    def call(self, name: str, nodes: Sequence[Node], at: int, given: Sequence[Value] = ()) -> Call:
        """A bar or a colon parts arguments as a comma does."""
        parted = [part for n in nodes for part in (n.parts if n.is_infix("|", ":") else [n])]
        return super().call(name, parted, at, given)

    def group_value(self, node: Node) -> Value:
        first = node.parts[0] if node.parts else node
        if len(node.parts) == 1 and first.is_infix(".."):
            is_set = isinstance(interval := self.value(first), Items) and node.text == "{"
            return self.operations.copied(interval, "set", node.at) if is_set else interval
        if first.is_infix(":") and node.parts[1:]:  # A second loop counts as a condition.
            first = first._replace(text="|", parts=(first, node.parts[-1]))
        if not first.is_infix("|"):
            return super().group_value(node)
        if first.parts[0].is_infix(":"):
            # A loop with a condition is not read, as one with two variables is not.
            return super().group_value(node._replace(parts=(first._replace(text=":"),)))
        universe = self.value(first.parts[0])
        items = super().group_value(node._replace(parts=(first.parts[1], *node.parts[1:])))
        return self.attempt([items, universe], node.at, lambda: self._within(universe, items))

    def _within(self, universe: Value, items: Value) -> Value:
        if isinstance(items, Items):
            items.values = [self.converted(value, universe, items.at) for value in items.values]
            items.ring = universe if isinstance(universe, PolynomialRing) else None
        return items

    def infix(self, operator: str, left: Value, right: Value, at: int) -> Value:
        if operator in ("cat", "join"):
            return self.operations.joined(left, right, at)
        if operator == "." and not is_ideal(left):
            return self.generator(left, right, at)
        if operator == "/" and isinstance(left, PolynomialRing):
            return self.quotient(Call("/", [left, right], {}, at))
        if operator != "!":
            return super().infix(operator, left, right, at)
        if isinstance(right, Items) and len(named := generators(left, at)) == 1:
            return self.operations.with_coefficients(right, polynomial(named[0], at), at)
        return self.converted(right, left, at)

    def _ring(self, call: Call) -> Value:
        at, is_boolean, given = call.at, call.name.startswith("Boolean"), call.options.get("names")
        size, *order = call.arguments[not is_boolean :] or [1]
        weights = size if isinstance(size, Items) else None
        count = len(listed(weights, at)) if weights else integer(size, at)
        names = variable_names([given], at) if given else list(numbered_names("x{}", 1, count))
        if given and is_kind(given, "stem"):
            names = list(numbered_names(names[0] + "[{}]", 1, count))
        if len(names) != count:
            raise Unknown(f"the ring has {count} variables, but {len(names)} are named", at)
        ring = self.domains.ring(None if is_boolean else call.first, names, at)
        name = order[0] if order else "grevlex" if weights or count == 1 else "lex"
        ring.weights = order[1] if name == "grevlexw" and order[1:] else weights
        return self.declared(ring).set_order(name if count > 1 else "grevlex", _DRL)

    def _extension(self, call: Call) -> Value:
        if not isinstance(base := call.first, Coefficients):
            raise self.unread_argument(call, 0)
        return self.domains.extension(base, call.arguments[-1], call.at)

    def _polynomial(self, call: Call) -> Value:
        """Its variable has no name, so it serves as a modulus alone."""
        variable = Formula("symbol", (), None, call.at, "the_variable_of_Polynomial")
        return self.operations.with_coefficients([0, *call.arguments][-1], variable, call.at)


read = MagmaScript.read
