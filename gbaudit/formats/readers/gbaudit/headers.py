"""What an input says of its ring, in header lines or in another tool's description."""

import re
from collections.abc import Sequence
from copy import copy
from dataclasses import replace

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.system import System
from gbaudit.algebra.weights import parse_weights
from gbaudit.errors import InputError
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.detection import HEADER
from gbaudit.formats.expressions.ring import Dialect
from gbaudit.formats.rings.blocks import read_blocks
from gbaudit.formats.rings.fields import (
    parse_field,
    parse_order,
    prime_field,
    read_modulus,
    with_generator,
)
from gbaudit.formats.rings.variables import read_variables
from gbaudit.formats.text.identifiers import name_key
from gbaudit.formats.text.source import Span, quoted
from gbaudit.formats.text.titles import skip_title

_SYNONYMS = {"vars": "variables", "variable": "variables", "unknowns": "variables"}
_FIELD_HEADERS = ("field", "base field", "characteristic")
_DRL = r"(?i)drl|grevlex|degrevlex|dp|wp|graded reverse lex\w*+(?: order)?|grevlex with weights.*"


class Heading:
    def __init__(self, assembly: Assembly) -> None:
        self.assembly = assembly
        # The text as it is before the headers are blanked, and the place of each value in it.
        self._stated = copy(assembly.source)
        self.spans: dict[str, Span] = {}
        self.variables: tuple[str, ...] = ()
        self.dialect = Dialect(notes_integer_elements=True)
        self.is_lex = False
        # What only a print states.
        self.is_printed = False
        self.is_boolean = False
        self.generator: str | None = None

    @property
    def is_complete(self) -> bool:
        """Whether it states all that gbaudit's own output does."""
        return "field" in self.spans and "variables" in self.spans

    def take_headers(self) -> None:
        """They take the place of what a print says."""
        source = self.assembly.source
        headers: dict[str, Span] = {}
        for match in source.line_matches(HEADER):
            if not headers:
                skip_title(source, match.start())
            name = " ".join(match["header"].lower().split())
            name = _SYNONYMS.get(name, name)
            if name in headers or (name in _FIELD_HEADERS and headers.keys() & _FIELD_HEADERS):
                cause = f"a second '{name}:' line: a file holds one system"
                raise source.error(cause, match.start("header"))
            headers[name] = source.trimmed(match.span("value"))
        self.spans |= headers
        if "variables" in self.spans:
            self.variables = read_variables(self._stated, self.spans["variables"])
        if (order := self.spans.get("order")) and not self._stated.fullmatch(_DRL, order):
            shown = quoted(self._stated[order])
            self.is_lex = "order" in headers and self._stated[order].lower() == "lex"
            use = "is used only to write the system" if self.is_lex else "is not used"
            source.note(f"the order {shown} {use}: the audit uses DRL", order[0])
        source.blank_lines(HEADER)
        if ":" in source.text:
            source.blank_lines(
                r"(?im)^[ \t]*+(?:(?:title|name) *:.*|(?:polynomials|equations|system) *:(?!=))"
            )

    def field(self) -> Field | None:
        """None if neither the input nor the user states one."""
        assembly, spans = self.assembly, self.spans
        key = next((key for key in _FIELD_HEADERS if key in spans), None)
        if self.is_boolean:
            return assembly.boolean_field()
        if "modulus" not in spans:
            if key is None:
                return None if assembly.given_order() is None else assembly.field(None)
            field = assembly.field(lambda: self._named_field(key), takes_modulus=True)
            return with_generator(field, self.generator)
        if key and assembly.given_order() is None:
            field = self._with_modulus(key)
        else:
            # A faulty modulus must not give way to the Conway polynomial.
            known = self._with_modulus(key)
            field = assembly.field(lambda: known)
        for name in self.variables:
            if assembly.is_generator(name_key(name), field):
                cause = f"{name} is both the generator and a variable"
                raise assembly.source.error(cause, spans["modulus"][0])
        return field

    def _named_field(self, key: str) -> Field:
        text = self._stated[self.spans[key]]
        with self._stated.placing(self.spans[key][0]):
            field = prime_field(parse_order(text)) if key == "characteristic" else parse_field(text)
        if isinstance(field, ExtensionField) and re.match(r"Finite\s+Field\s+in\b", text):
            self.generator = field.generator
        return field

    def _with_modulus(self, key: str | None) -> Field:
        stated, modulus = self._stated, self.spans["modulus"]
        text = stated[self.spans[key]] if key else ""
        with stated.placing(self.spans[key][0] if key else 0):
            order = parse_order(text) if key else self.assembly.given_order()
        if order is None:
            cause = "a modulus needs a 'field:' line such as 'field: GF(2^8)', or --field"
            raise stated.error(cause, modulus[0])
        named = re.match(r"Finite\s+Field\s+in\s+(\w+)", text)
        variable = self.generator if self.dialect.short_monomials else None
        field = read_modulus(stated, modulus, order, is_base=key != "field", short_in=variable)
        return with_generator(field, named[1] if named else None)

    def offer_weights(self, variables: Sequence[str]) -> None:
        """Those of a header are always used; those of a print only if they are asked for."""
        key = "weights" if "weights" in self.spans else "printed weights"
        if span := self.spans.get(key):

            def weights() -> tuple[int, ...]:
                try:
                    return parse_weights(self._stated[span], "")
                except InputError as error:
                    raise self._stated.error(
                        error.cause, span[0] + (error.column or 1) - 1
                    ) from None

            self.assembly.offer_weights(weights, variables, span[0], is_meant=key == "weights")

    def with_blocks(self, system: System) -> System:
        if not (span := self.spans.get("blocks")):
            return system
        return replace(system, blocks=read_blocks(self._stated, span, system.variables))
