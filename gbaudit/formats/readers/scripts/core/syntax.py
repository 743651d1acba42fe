"""Parses a statement by the grammar of its tool. What the grammar lacks is an `unread` node."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from gbaudit.formats.expressions.numerals import NUMERAL
from gbaudit.formats.text.brackets import CLOSERS
from gbaudit.formats.text.identifiers import WORD
from gbaudit.formats.text.limits import NESTING_LIMIT, over_limit
from gbaudit.formats.text.source import Source, Span, quoted

from .values import Unknown

# The operator between two operands that stand side by side.
ADJACENT = "∘"

# For a language that has 1_000, and for one in which P.1 is a generator.
GROUPED_DIGITS = r"[0-9]++(?:_[0-9]++)++"
DOTTED_NUMBER = rf"(?<=\.)[0-9]++|(?!(?<=[\w)\]])\.){NUMERAL}"

# A shorter sum gains nothing by being left whole.
_FLAT_LENGTH = 16
_KEPT_FACTORS = 2**17
# The first class is the fastest to match.
_FLAT_PIECE = r"[a-zA-Z0-9_ +\-*/^.]++|[\w\s]|\([^()\[\]]*+\)|\[[0-9, ]*+\]"
_FLAT_EXTENT = rf"(?:{_FLAT_PIECE})++(?=[,)\]}}>=:|]|\Z)"
# Arithmetic on integers alone is each tool's own affair.
_INTEGER_FACTOR, _INTEGER_SUM = r"\*\s*+[0-9]", r"[-+(\s]*+[0-9]++[\s)]*+[-+][\s(]*+[0-9]"


class Grammar(NamedTuple):
    # From the loosest to the tightest: `assignment`, `left`, `right`, `prefix`, `postfix`, `call`
    # or `member`, then the signs or words that bind so. Wider spaces part the levels.
    levels: str
    # The words and signs that part the clauses of loops, conditions and functions.
    keywords: str = ""
    # The words that take a statement after them, such as `time`. With `*`, any first word does.
    commands: str = ""
    name: str = WORD
    number: str = NUMERAL
    # What may follow a name to make one variable of it, as in x[1].
    subscript: str = r"\[[0-9]++(?:, ?[0-9]++)*+\]"
    # Words and signs that no statement that is read may hold.
    reserved: str = ""
    brackets: Mapping[str, str] = CLOSERS
    # What each opening bracket makes; `,` stands for round ones with a comma.
    containers: Mapping[str, str] = {"[": "list", ",": "tuple", "(": "tuple"}
    # What parts the items in each kind of bracket, beside a comma.
    separators: Mapping[str, str] = {}
    # The sign between the name of an option and its value.
    option: str = "="
    # If not, only a number or a bracket may stand directly before another operand.
    adjoins_freely: bool = False
    # Julia: a space ends the reach of a coefficient, and of a function.
    heeds_spaces: bool = False
    # Whether a clause ends with its line.
    heeds_lines: bool = False
    # Singular: 3x2y is one word.
    short_monomials: bool = False


class Node(NamedTuple):
    """`text` is the token, operator, opening bracket or first keyword, as `kind` calls for.

    A `flat` node is a sum of terms that means the same in every tool. It is left as text for the
    fast reader, and `names` has the names in it. A `block` is a row of `clause`s, each with the
    keyword before it as its text. The parts of an `assignment` are its targets, then its value.
    The text of an `unread` node is the cause, and its one part marks the token.
    """

    kind: str
    at: int
    end: int
    text: str = ""
    parts: tuple["Node", ...] = ()
    names: frozenset[str] = frozenset()

    def is_infix(self, *operators: str) -> bool:
        return self.kind == "infix" and self.text in operators


class Parser:
    def __init__(self, source: Source, grammar: Grammar) -> None:
        self._source, self._grammar = source, grammar
        self._prefixes: dict[str, int] = {}
        self._followers: dict[str, tuple[str, int]] = {}
        for power, level in enumerate(re.split(r"\s\s++", grammar.levels.strip()), 1):
            kind, *signs = level.split()
            for sign in signs:
                if kind == "prefix":
                    self._prefixes[sign] = power
                else:
                    self._followers[sign] = kind, power
        self._has_double_star = self._followers.get("**") == self._followers["^"]
        self.assignments = {s for s, (kind, _) in self._followers.items() if kind == "assignment"}
        # The same signs may give options, but only inside brackets.
        self._side_power = self._followers[min(self.assignments)][1] + 1
        self._commands, self._statement_at = {*grammar.commands.split()}, -1
        self._keywords = {";", *grammar.keywords.split()}
        self._signs = {*self._prefixes, *self._followers, *self._keywords}
        self._signs |= {*grammar.brackets, *grammar.brackets.values(), *grammar.reserved.split()}
        long_signs = [s for s in sorted(self._signs, key=len)[::-1] if s[1:] and not s.isalnum()]
        self._next_token = re.compile(
            rf'\s*+(?:(?P<string>f?"[^"]*+")|(?P<long>{"|".join(map(re.escape, long_signs))})'
            rf"|(?P<number>{grammar.number})|(?P<name>{grammar.name})|(?P<sign>\S|\Z))"
        ).match
        name = rf"{grammar.name}(?:{grammar.subscript})*+"
        number = r"[0-9]++(?:/[0-9]++)?+"
        number += r"(?:[a-zA-Z][a-zA-Z0-9]*+)?+" if grammar.short_monomials else ""
        factor = rf"(?:{name}(?:\^[0-9]++)?+|{number})"
        self._flat_names = re.compile(name).findall
        self._is_flat = re.compile(rf"\s*+(?:\(\s*+)?+{factor}\s*+(?:\)\s*+)?+").fullmatch
        self._factor_names: dict[str, str] = {}

    def statement(self, span: Span) -> Node:
        self._start(span)
        try:
            return self._finished(self._statement(may_go_on=True))
        except Unknown as fault:
            return _unread(span, fault)

    def expression(self, span: Span) -> Node:
        """The whole span, parsed in full even if it is a flat sum."""
        self._start(span)
        return self._finished(self._expression(0, allows_flat=False))

    def tokens(self, span: Span) -> Iterator[tuple[str, bool]]:
        """Each with whether it is a name."""
        match = self._next_token(self._source.text, *span)
        while match and (word := match[0].strip()):
            yield word, match.lastgroup == "name" and word not in self._signs
            match = self._next_token(self._source.text, match.end(), span[1])

    def _start(self, span: Span) -> None:
        self._stop, self._end = span
        # The bracket that ends what is being parsed, and whether the end of a line does too.
        self._depth, self._closer, self._by_lines = 0, "", False
        self._advance()

    def _advance(self) -> None:
        """A sign is its own kind, and "" is the end. The token is _at.._stop, after _gap.._at."""
        match = self._next_token(self._source.text, self._stop, self._end)
        assert match is not None and match.lastgroup is not None  # noqa: PT018
        group = match.lastgroup
        # In `R.<x>=` the bracket closes.
        self._token = token = ">" if (match[group], self._closer) == (">=", ">") else match[group]
        self._kind = token if group == "sign" or token in self._signs else group
        self._gap, self._at = self._stop, match.start(group)
        self._stop = self._at + len(token)

    def _unexpected(self) -> Unknown:
        if not self._kind:
            return Unknown("the statement ends too early", self._gap)
        word = re.compile(r"@\w++|\\\[\w++\]").match(self._source.text, self._at)
        return Unknown(f"{quoted(word[0] if word else self._token)} is not read here", self._at)

    def _finished(self, node: Node) -> Node:
        if self._kind:
            raise self._unexpected()
        return node

    def _statement(self, may_go_on: bool = False) -> Node:
        """If it may go on, a keyword after it makes a block of its last side."""
        self._statement_at = self._at
        sides, operator = [self._sequence(allows_flat=False)], ""
        while self._kind in self.assignments and operator in ("", self._kind):
            operator = self._kind
            self._advance()
            sides.append(self._sequence(allows_flat=True))
        if (inner := self._kind) in self.assignments:
            self._advance()
            parts = sides[-1], self._statement(may_go_on)
            sides[-1] = Node("infix", sides[-1].at, self._gap, inner, parts)
        if may_go_on and self._kind in self._keywords:
            sides[-1] = self._block(sides[-1])
        whole = Node("assignment", sides[0].at, self._gap, operator, tuple(sides))
        return whole if operator else sides[0]

    def _sequence(self, allows_flat: bool) -> Node:
        """Values with commas are a bare group."""
        nodes = [self._expression(self._side_power, allows_flat)]
        if self._kind != ",":
            return nodes[0]
        while self._kind == ",":
            self._advance()
            if self._kind not in ("", self._closer, *self.assignments):
                nodes.append(self._expression(self._side_power, allows_flat))
        return Node("group", nodes[0].at, self._gap, ",", tuple(nodes))

    def _block(self, first: Node | None = None, word: str = "") -> Node:
        """It takes all up to the closing bracket. The word is the text of the first clause."""
        at, opener = first.at if first else self._at, self._kind
        clauses = [Node("clause", at, first.end, word, (first,))] if first else []
        while self._kind not in ("", self._closer):
            word = self._kind
            if word in self._keywords:
                self._advance()
                if (word, self._kind) == ("lambda", ":"):  # It has no parameters.
                    clauses.append(Node("clause", at, at, word, (Node("group", at, at, ","),)))
                if self._kind in ("", self._closer) or self._kind in self._keywords:
                    continue
            is_led = word in self._keywords - {"->"} and not self._ends_line()
            node = self._clause()
            clauses.append(Node("clause", node.at, node.end, word * is_led, (node,)))
        return Node("block", at, self._gap, opener, tuple(clauses))

    def _clause(self) -> Node:
        """One that cannot be parsed is unread as far as the next keyword outside brackets."""
        at, state = self._at, (self._depth, self._closer, self._by_lines)
        self._by_lines = self._grammar.heeds_lines
        try:
            node = self._statement()
            if self._ends_clause(self._closer) or self._kind in ("", "name", "string", "(", "["):
                return node
            raise self._unexpected()
        except Unknown as fault:
            self._stop, depth = at, 0
            self._advance()
            while self._kind and (depth > 0 or self._at == at or not self._ends_clause(state[1])):
                depth += (self._kind in CLOSERS) - (self._kind in CLOSERS.values())
                self._advance()
            return _unread((at, self._gap), fault)
        finally:
            self._depth, self._closer, self._by_lines = state

    def _ends_clause(self, closer: str) -> bool:
        return self._kind == closer or self._kind in self._keywords or self._ends_line()

    def _ends_line(self) -> bool:
        return self._grammar.heeds_lines and self._is_on_new_line()

    def _expression(self, least: int, allows_flat: bool = True) -> Node:
        """It takes in the operators that bind with that power or more."""
        self._depth += 1
        if self._depth > NESTING_LIMIT:
            raise Unknown(over_limit("this nesting", NESTING_LIMIT, "levels").cause, self._at)
        may_be_flat = allows_flat and least <= self._followers["+"][1]
        left = (may_be_flat and self._flat()) or self._operand(least)
        if self._kind == "->" and "->" in self._keywords:
            left = self._block(left, "->")
        while self._kind != self._closer:
            sign = self._following_sign(left)
            kind, power = self._followers.get(sign, ("", -1))
            if power < least:
                break
            if kind == "call":
                parts: tuple[Node, ...] = (left, self._group())
            else:
                if sign != ADJACENT:
                    self._advance()
                parts = (left,) if kind == "postfix" else (left, self._right(sign, kind, power))
            kind = "infix" if kind in ("left", "right", "assignment") else kind
            left = Node(kind, left.at, self._gap, sign, parts)
        self._depth -= 1
        return left

    def _following_sign(self, left: Node) -> str:
        kind, grammar = self._kind, self._grammar
        is_apart = grammar.heeds_spaces and self._gap < self._at
        if (self._by_lines and self._is_on_new_line()) or (is_apart and kind in CLOSERS):
            return ""
        if kind in self._followers and not (kind == "(" and left.kind == "number"):
            return kind
        if kind not in ("number", "name", "string", "not") and kind not in grammar.brackets:
            return kind
        if grammar.adjoins_freely:
            return ADJACENT
        is_coefficient = left.kind in ("number", "group") and kind in ("name", "(")
        return ADJACENT if is_coefficient and not (is_apart or self._is_on_new_line()) else kind

    def _is_on_new_line(self) -> bool:
        return "\n" in self._source.text[self._gap : self._at]

    def _right(self, sign: str, kind: str, power: int) -> Node:
        if kind == "member":
            return self._leading(r"\w++", "name")
        if sign in ("^", "**") and self._grammar.short_monomials and self._kind == "number":
            # Singular itself rejects x^2/3, which can only mean a third of x^2.
            return self._leading("[0-9]++(?=/)|.+", "number")
        if sign == "^" and self._grammar.heeds_spaces and self._kind == "number":
            power = self._followers[ADJACENT][1]  # x^2n is x^(2n).
        return self._expression(power + (kind == "left"))

    def _leading(self, pattern: str, kind: str) -> Node:
        """The start of the present token, as a token of its own."""
        if not (match := re.match(pattern, self._token)):
            raise self._unexpected()
        node = Node(kind, self._at, self._at + match.end(), match[0])
        self._stop = node.end
        self._advance()
        return node

    def _operand(self, least: int) -> Node:
        kind, at = self._kind, self._at
        if kind in ("number", "name", "string"):
            node = Node(kind, at, self._stop, self._token)
            self._advance()
            words = (node.text, "*" if at == self._statement_at else "")
            if kind == self._kind == "name" and not self._commands.isdisjoint(words):
                operand = self._statement()
                return Node("command", at, self._gap, node.text, (operand,))
            return node
        if kind in self._grammar.brackets:
            return self._group()
        if kind in self._keywords:
            return self._block()
        if kind not in self._prefixes:
            raise self._unexpected()
        self._advance()
        operand = self._expression(max(self._prefixes[kind], least))
        return Node("prefix", at, self._gap, kind, (operand,))

    def _group(self) -> Node:
        """Round brackets with a comma in them have the text `,`."""
        opener, at = self._kind, self._at
        closer = self._grammar.brackets[opener]
        separators = {",", *self._grammar.separators.get(opener, "")}
        text, nodes, outer = opener, [], (self._closer, self._by_lines)
        self._closer, self._by_lines = closer, False
        self._advance()
        while self._kind != closer:
            gap = self._kind == "," and Unknown("an item is missing before ','", self._at)
            nodes.append(_unread((gap.at, gap.at), gap) if gap else self._expression(0))
            if self._kind in separators:
                text = "," if opener == "(" else opener
                self._advance()
            elif self._kind in self._keywords:
                nodes[-1] = self._block(nodes[-1])
            elif self._kind != closer and not ("\n" in separators and self._is_on_new_line()):
                raise self._unexpected()
        self._closer, self._by_lines = outer
        self._advance()
        return Node("group", at, self._gap, text, tuple(nodes))

    def _flat(self) -> Node | None:
        extent = re.compile(_FLAT_EXTENT).match(self._source.text, self._at, self._end)
        if not extent or extent.end() - self._at < _FLAT_LENGTH:
            return None
        text = extent[0].replace("**", "^") if self._has_double_star else extent[0]
        is_sum = "+" in text or "-" in text or "*" in text
        if not is_sum or re.match(_INTEGER_SUM, text) or (self._by_lines and "\n" in text):
            return None
        if "-" in text:
            text = text.lstrip("- ").replace("(-", "(").replace("-", "+")
        # A factor keeps the `*` before it.
        factors = set(text.replace("*", "+*").split("+"))
        if len(self._factor_names) > _KEPT_FACTORS:
            self._factor_names.clear()
        for factor in factors.difference(self._factor_names):
            bare = factor.removeprefix("*")
            if re.match(_INTEGER_FACTOR, factor) or not self._is_flat(bare):
                return None
            self._factor_names[factor] = next(iter(self._flat_names(bare)), "")
        names = frozenset(map(self._factor_names.__getitem__, factors)) - {""}
        if not names or not self._signs.isdisjoint(names):
            return None
        at, self._stop = self._at, extent.end()
        self._advance()
        return Node("flat", at, extent.end(), names=names)


def targets_in(node: Node) -> list[Node]:
    """Those that the head of a loop or a function declares."""
    if node.kind in ("name", "call"):
        return [node]
    parts = node.parts if node.kind in ("group", "block") else node.parts[:1]
    return [target for part in parts for target in targets_in(part)]


def variables_in(node: Node) -> list[str]:
    return [target.text for target in targets_in(node) if target.kind == "name"]


def function_block(parameters: list[str], body: Node, word: str = "->") -> Node:
    """As if it were written `(parameters) -> body`. The word is the script's own for it."""
    at, end = body.at, body.end
    head = Node("group", at, at, ",", tuple(Node("name", at, at, name) for name in parameters))
    clauses = Node("clause", at, at, "->", (head,)), Node("clause", at, end, "", (body,))
    return Node("block", at, end, word, clauses)


def _unread(span: Span, fault: Unknown) -> Node:
    return Node("unread", *span, fault.cause, (Node("token", fault.at, fault.at),))
