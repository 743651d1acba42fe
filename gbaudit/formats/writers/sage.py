"""A Sage script that prints the reduced basis."""

import keyword
import re

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import integer_text
from gbaudit.algebra.system import System
from gbaudit.formats.writers.naming import IDENTIFIER, Naming, require_variables
from gbaudit.formats.writers.sums import bracketed_texts, listed, weights_text

_RESERVED = {*keyword.kwlist, "GF", "Integer", "PolynomialRing", "QQ", "TermOrder", "list", "print"}


def sage_naming(system: System) -> Naming:
    require_variables(system, "Sage")
    return Naming(system, lambda name: re.fullmatch(IDENTIFIER, name) and name not in _RESERVED)


def sage_order(system: System) -> str:
    return "lex" if system.order == "lex" else "degrevlex"


def write(system: System) -> list[str]:
    naming = sage_naming(system)
    system, field = naming.system, naming.system.field
    coefficients, ring, ideal = map(naming.free, "KRI")
    p = integer_text(field.characteristic)
    if isinstance(field, ExtensionField):
        modulus = ", ".join(map(integer_text, field.modulus))
        spelling = f"GF({p}^{field.degree}, modulus=[{modulus}])"
        declaration = f"{coefficients}.<{field.generator}> = {spelling}"
    else:
        declaration = f"{coefficients} = {field}"
    names, n = ", ".join(system.variables), len(system.variables)
    plain = f'"{sage_order(system)}"'
    order = f'TermOrder("wdegrevlex", [{weights_text(system)}])' if system.weights else plain
    return [
        *naming.comments("#"),
        declaration,
        f"{ring}.<{names}> = PolynomialRing({coefficients}, {n}, order={order})",
        f"{ideal} = {ring}.ideal([",
        *listed(bracketed_texts(system), indent="    "),
        "])",
        f"print(list({ideal}.groebner_basis()))",
    ]
