"""What the code that is not evaluated may change.

A loop, a condition or a function is gone through clause by clause like any other code, but all that
it sets is unknown. Of code that cannot be parsed, every name is unknown.
"""

import re
from collections.abc import Iterable
from typing import ClassVar

from gbaudit.errors import InputError
from gbaudit.formats.text.source import Source, Span, quoted

from .calls import Caller, unread_call
from .lineage import contents, derived, is_algebraic, is_ideal, is_kind, member_of, spoil
from .scope import CHANGED, IN_BLOCK, PERHAPS_CHANGED
from .syntax import Node, targets_in, variables_in
from .values import Call, Coefficients, Items, PolynomialRing, Rank, Unknown, Value


class Procedure(Unknown):
    """A function that the script defines. What is derived from it, such as an object, holds it."""

    def __init__(self, name: str, body: Node) -> None:
        super().__init__(unread_call(Call(name, [], {}, 0)).cause, body.at)
        self.body, self.holds = body, [Items("function", [self], body.at)]


class Effects(Caller):
    # The keywords before the head of a function; before names that hide others for the length of a
    # block; and before names that are set.
    defining: ClassVar = ""
    hiding: ClassVar = ""
    setting: ClassVar = ""
    # The words that may change any name, as by running a string; and those that run another file.
    upheavals: ClassVar[str]
    inclusions: ClassVar[str]
    # Whether what a function sets is its own, unless it is declared global.
    sets_locally: ClassVar = True
    # What a function may get of an argument: a "copy", the "list" itself, or its "name".
    # With "alias" it gets a copy, unless it is written to take the name.
    passing: ClassVar = "copy"
    # The functions that are not evaluated, and are known to leave their arguments as they are.
    pure: ClassVar = ""
    # The signs that change the name beside them.
    changing: ClassVar = "++ --"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        # The statement that is being read, then the functions that it has led into.
        self.running: list[Span] = []
        self.followed: set[tuple[Span, Procedure]] = set()
        # The names that the present function declares as its own, and as global.
        self.own_names, self.global_names = set[str](), set[str]()
        # What a function of the tool's, or a file, has had the chance to change, by place and name.
        self.doubts: dict[tuple[int, str], Value] = {}
        self._statement_at = -1

    def names_in(self, span: Span) -> list[str]:
        """Those that the script may set, in order."""
        self._spend(10 * (span[1] - span[0]), span[0])
        known = self.answered | self.functions.keys() | self.constants.keys()
        words = dict.fromkeys(word for word, is_name in self.parser.tokens(span) if is_name)
        return [word for word in words if word in self.scope.names or word not in known]

    def _spend(self, steps: int, at: int) -> None:
        """Past the limit an effect would go unseen, so no system may be chosen."""
        try:
            self.source.allowance.spend(steps)
        except InputError as error:
            self.request(Unknown(error.cause, at), at)
            raise

    def forget(self, names: Iterable[str], cause: str, at: int, is_global: bool = False) -> None:
        """Their values are unknown from here on. The cause has {} for the name."""
        for name in names:
            self._spend(100, at)
            self.spoil(self.scope.names.get(name, 0), at, cause)
            self.scope.forget(name, cause, at)
            self.global_names.update([name] * is_global)

    def spoil(self, value: Value, at: int, cause: str = CHANGED) -> None:
        """Where names share a list, it may have been changed under all of them."""
        if self.passing == "list" and self.scope.block_at is not None:
            spoil(value, IN_BLOCK, self.scope.block_at)
        elif self.passing == "list":
            spoil(value, cause if isinstance(value, Items) else PERHAPS_CHANGED, at)

    def change(self, target: Node, at: int, value: Value = 0) -> None:
        """The target, or a part of it, gets a value in a way that is not followed."""
        root, scope = target, self.scope
        while root.kind in ("call", "member") or root.is_infix("_", "#", "::"):
            root = root.parts[0]
        if root.kind == "string":
            root = root._replace(kind="name", text=str(self.value(root)))
        elif root.is_infix("||"):
            self.upheave("this may change any name", at)
        is_plain = root.kind == "name" and (root is target or not self.function_name(root, "["))
        for name in [root.text] if is_plain else self.names_in((target.at, target.end)):
            if root is not target:
                self.spoil(self.name_value(root._replace(text=name)), at)
            cause = CHANGED if scope.block_at is None else IN_BLOCK
            scope.forget(name, cause, scope.block_at or at, value)

    def upheave(self, cause: str, at: int) -> None:
        self.forget(list(self.scope.names), cause, at, is_global=True)
        self.scope.forget_variables(Unknown(cause, at))

    def mention(self, word: str, at: int) -> None:
        """Of a word of the tool's, in a place where it is not evaluated."""
        if self.makes.get(word) == "basis":
            self.request(Unknown(f"{quoted(word)} is used in a way that is not read", at), at)
        elif word in self.upheavals.split():
            self.upheave(f"{quoted(word)} may change any name", at)
        elif word in self.inclusions.split():
            domains, scope = PolynomialRing | Coefficients, self.scope
            names = {name for name, value in scope.names.items() if not isinstance(value, domains)}
            cause = "{} may be changed by the file that is loaded here"
            self.forget(sorted(names - scope.generators()), cause, at, is_global=True)
            self.doubts[at, "any name, as it loads a file"] = 0

    def name_value(self, node: Node) -> Value:
        if isinstance(value := self.named(node.text, node.at), Procedure):
            self._follow(value)
        elif not self.is_defined(node.text):
            self.mention(node.text, node.at)
        return value

    def prefix_value(self, node: Node) -> Value:
        if node.text in self.changing.split():
            self.change(node.parts[0], node.at)
        operand = self.value(node.parts[0])
        return self.attempt([operand], node.at, lambda: self.unary(node.text, operand, node.at))

    postfix_value = prefix_value

    def applied(self, head: Value, bracket: str, call: Call) -> Value:
        self._follow_held([head] * (bracket == "("))
        return super().applied(head, bracket, call)

    def _follow_held(self, values: list[Value]) -> None:
        """A call that is not read may run any function that these hold."""
        for held in [f for value in values for f in contents(value) if isinstance(f, Procedure)]:
            self._follow(held)

    def unread_function(self, call: Call) -> Value:
        self._follow_held(call.operands)
        if call.name not in self.scope.names and call.name not in self.pure.split():
            self.mention(call.name, call.at)
            # The methods that change their own list are known.
            lent = call.operands[call.name.startswith(".") :] if self.passing != "copy" else ()
            self.doubts |= {(call.at, v.name): v for v in lent if is_kind(v, "list") and v.name}
            # A call whose result is not kept is there for its effect, perhaps on any name in it.
            if self.passing != "copy" and call.at == self._statement_at:
                text = " ".join(self.source.original[slice(*s)] for s in call.places.values())
                for name in sorted(self.scope.names.keys() & re.findall(self.grammar.name, text)):
                    if is_kind(value := self.scope.names[name], "list") or self.passing != "list":
                        self.doubts[max(call.places.values())[0], name] = value
        return super().unread_function(call)

    def unread_value(self, node: Node) -> Value:
        """It may set every name in it, and build a system or ask for a basis."""
        span, fault, scope = (node.at, node.end), Unknown(node.text, node.parts[0].at), self.scope
        names, words = self.names_in(span), {word for word, _ in self.parser.tokens(span)}
        values = {n: self.name_value(node._replace(text=n)) for n in names if n in scope.names}
        words = (words | {f".{word}" for word in words}) - scope.names.keys()
        made = {self.makes[word] for word in words & self.makes.keys()}
        fault.is_algebraic = bool(made) or any(map(is_algebraic, values.values()))
        is_list = fault.is_algebraic and words & self.parser.assignments and words & {"[", "{"}
        if "basis" in made:
            self.request(fault, fault.at)
        elif "ideal" in made or (is_list and scope.block_at is None):
            likelihood = Rank.IDEAL if "ideal" in made else Rank.LIST
            scope.define("", Unknown(fault.cause, fault.at, likelihood), node.at)
        changed = [name for name in names if not isinstance(values.get(name), Procedure)]
        self.forget(changed, fault.cause + ", so {} may be changed", fault.at)
        for word in sorted(words):
            self.mention(word, node.at)
        return fault

    def statement_value(self, node: Node) -> Value:
        self._statement_at = node.at
        value, is_stated = self.value(node), node.kind not in ("assignment", "command", "name")
        is_own = len(self.running) == 1 and node.kind not in ("block", "name")
        if isinstance(value, Unknown) and is_own and (value.is_algebraic or node.kind == "unread"):
            self.unread += [value] * (not value.is_basis)
        if is_stated and is_ideal(value) and self.scope.block_at is None:
            self.scope.define("", value, node.at)
        elif is_stated:
            self.answer(Call("", [value], {}, node.at))
        return value

    def uncertain_value(self, node: Node) -> Value:
        scope, ring = self.scope, self.scope.ring
        if scope.block_at is not None:
            return self.value(node)
        self._spend(len(scope.names), node.at)
        records = scope.requests, scope.rivals, scope.stated
        lengths, names, scope.block_at = list(map(len, records)), dict(scope.names), node.at
        value = self.value(node)
        # The second turn of a loop sees what the first has changed.
        if scope.names != names or self.passing == "list":
            for record, length in zip(records, lengths, strict=True):
                del record[length:]
            self.followed.clear()
            value = self.value(node)
        scope.block_at = None
        if scope.ring is not ring:
            scope.ring = ring or Unknown(IN_BLOCK.format("the ring"), node.at)
        return value

    def block_value(self, node: Node) -> Value:
        if self.scope.block_at is None:
            return self.uncertain_value(node)
        self._spend(node.end - node.at, node.at)
        names, values = self.scope.names, list[Value]()
        hidden: dict[str, tuple[Value | None, Value]] = {}
        cause = f"this is built with {quoted(node.text)}, and no loop, condition, slice or function"
        fault = Unknown(f"{cause} is read", node.at)
        for word, [part] in ((clause.text, clause.parts) for clause in node.parts):
            if word in ("->", *self.defining.split()):
                head = part.parts[0] if part.is_infix("::") else part
                if head.kind == "call":
                    self.define_procedure(head.parts[0].text, node)
                else:
                    values.append(Procedure("", node))
                part, value = head.parts[1] if head.kind == "call" else head, self._argument(fault)
            else:
                values.append(self.statement_value(part.parts[1] if part.is_infix("in") else part))
                if word not in (*self.hiding.split(), *self.setting.split()):
                    continue
                value = member_of(values[-1], fault)
                # Inside brackets, the variable of a loop is always its own.
                if word in self.setting.split() and node.at <= self.running[-1][0]:
                    for target in targets_in(part):
                        self.change(target, node.at, value)
                    continue
            for name in variables_in(part):
                hidden[name], names[name] = (hidden.get(name, [names.get(name)])[0], value), value
        self.own_names.update(hidden)
        for name, (outer, inner) in hidden.items():
            if names.get(name) is inner:
                names.pop(name) if outer is None else names.update({name: outer})
            elif self.passing == "name":
                self.forget(self.names_in(self.running[0]), CHANGED, node.at, is_global=True)
        return derived([fault, *values], fault)

    def _argument(self, fault: Unknown) -> Unknown:
        """Any that a function may get: it may be any list that is named on the way to the call."""
        names = [n for span in self.running if self.passing == "list" for n in self.names_in(span)]
        argument = Unknown(fault.cause, fault.at)
        held = derived([self.scope.names.get(name, 0) for name in names], fault).holds
        argument.holds = [items for items in held if items.kind != "function"]
        argument.is_basis = True
        return argument

    def define_procedure(self, name: str, body: Node) -> None:
        """Another definition of the name may stand beside this one."""
        old = self.scope.names.get(name)
        earlier = old.body.parts if isinstance(old, Procedure) else ()
        if not any(clause is body.parts[-1] for clause in earlier):
            self.scope.names[name] = Procedure(name, body._replace(parts=earlier + body.parts))

    def _follow(self, procedure: Procedure) -> None:
        """Whatever it may change is unknown from here on."""
        scope, body, at = self.scope, procedure.body, self.running[0][0]
        if (self.running[-1], procedure) in self.followed:
            return
        self._spend(5 * len(scope.names), at)
        self.followed.add((self.running[-1], procedure))
        names, kept = dict(scope.names), (dict(scope.lists), list(scope.polynomials))
        outer = self.own_names, self.global_names, scope.block_at, scope.ring
        self.own_names, self.global_names, scope.block_at = set(), set(), at
        self.running.append((body.at, body.end))
        self.value(body)
        self.running.pop()
        changed = {n for n in (*scope.names, *names) if scope.names.get(n) is not names.get(n)}
        changed -= (changed if self.sets_locally else self.own_names) - self.global_names
        self.own_names, self.global_names, scope.block_at, scope.ring = outer
        scope.names.clear()
        scope.names.update(names)
        scope.lists, scope.polynomials = kept
        self.forget(sorted(changed), CHANGED, at, is_global=True)
