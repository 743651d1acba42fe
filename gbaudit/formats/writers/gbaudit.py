"""The system file."""

import re
from collections.abc import Iterator

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.system import System
from gbaudit.formats.rings.blocks import blocks_text
from gbaudit.formats.text.identifiers import NAME
from gbaudit.formats.writers.naming import Naming
from gbaudit.formats.writers.sums import polynomial_texts, weights_text


def write(system: System) -> Iterator[str]:
    naming = Naming(system, re.compile(NAME).fullmatch)
    system = naming.system
    lines = [*naming.comments("#"), f"field: {system.field}"]
    if isinstance(system.field, ExtensionField):
        lines.append(f"modulus: {system.field.modulus_text}")
    if system.variables:
        lines.append(f"variables: {', '.join(system.variables)}")
    if system.weights:
        lines.append(f"weights: {weights_text(system)}")
    if system.blocks:
        lines.append(f"blocks: {blocks_text(system.blocks)}")
    if system.order == "lex":
        lines.append("order: lex")
    yield from lines
    # Among other lines, a bare number could be a count or a header.
    ending = " = 0" if len(system.polynomials) > 1 else ""
    for text, f in zip(polynomial_texts(system), system.polynomials, strict=True):
        yield text if f.degree else text + ending
