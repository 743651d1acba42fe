"""Expands the formulas of a script in the ring of its system."""

from copy import copy
from functools import reduce
from typing import NamedTuple

from gbaudit.errors import InputError
from gbaudit.formats.expressions.arithmetic import Terms, constant, constant_value
from gbaudit.formats.expressions.numerals import element
from gbaudit.formats.expressions.plain_sums import PolynomialReader
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.text.source import Span

from .values import Formula


class Text(NamedTuple):
    """A flat sum. `names` spell the parts of its formula; the free names are the ring's own."""

    span: Span
    names: tuple[str, ...]
    free_names: frozenset[str]


class Expansion:
    def __init__(self, ring: Ring, generator: Terms | None = None) -> None:
        """In a modulus, the field's `generator` is the variable."""
        self._ring, self._generator = ring, generator
        self._terms: dict[Formula, Terms] = {}
        self._open_scope()

    def terms(self, formula: Formula) -> Terms:
        # A stack of our own, as a cipher's script may chain thousands of definitions.
        known, pending = self._terms, [formula]
        while pending:
            last = pending[-1]
            if missing := [part for part in last.parts if part not in known]:
                pending += missing
            elif pending.pop() not in known:
                with self._ring.source.placing(last.at):
                    known[last] = self._expanded(last, [known[part] for part in last.parts])
        # Long sums are many, and seldom needed twice.
        return known.pop(formula) if formula.operation == "text" else known[formula]

    def up_to_a_factor(self, formula: Formula) -> frozenset[tuple[object, object]]:
        """Equal for multiples of one another; empty for zero."""
        if not (terms := self.terms(formula)):
            return frozenset()
        factor = self._ring.arithmetic.constant_power(terms[max(terms)], -1)
        return frozenset(self._ring.arithmetic.scaled(terms, factor).items())

    def _expanded(self, formula: Formula, parts: list[Terms]) -> Terms:
        ring, arithmetic = self._ring, self._ring.arithmetic
        match formula.operation:
            case "number":
                return constant(element(formula.data, arithmetic))
            case "variable" | "symbol":
                return reduce(arithmetic.product, ring.factors(formula.data))
            case "generator":
                return self._generator or ring.generator()
            case "digits":
                return ring.element_with_digits(formula.data)
            case "text":
                return self._text(formula.data, parts)
            case "sum":
                total: Terms = {}
                for part in parts:
                    arithmetic.added(total, part)
                return total
            case "negation":
                return arithmetic.negated(parts[0])
            case "product":
                return arithmetic.product(*parts)
            case "power":
                return arithmetic.power(parts[0], formula.data)
            case "reciprocal":
                divisor = constant_value(parts[0])
                if divisor is None:
                    raise InputError("only division by a constant gives a polynomial")
                return constant(arithmetic.constant_power(divisor, -1))
        assert formula.operation in ("same", "equation")
        return parts[0]

    def _open_scope(self) -> None:
        """A reader remembers what it has read, so a name that changes needs a new one."""
        self._scope = copy(self._ring)
        self._scope.values = dict(self._ring.values)
        self._reader = PolynomialReader(self._scope)
        self._added_names: set[str] = set()

    def _text(self, text: Text, parts: list[Terms]) -> Terms:
        meanings, values = dict(zip(text.names, parts, strict=True)), self._scope.values
        is_changed = any(values.get(name, terms) != terms for name, terms in meanings.items())
        if is_changed or not self._added_names.isdisjoint(text.free_names):
            self._ring.source.allowance.spend(len(values) + 200)
            self._open_scope()
        self._scope.values.update(meanings)
        self._added_names.update(meanings)
        return self._reader.read(text.span)
