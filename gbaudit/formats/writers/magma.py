"""A Magma script that prints the reduced basis."""

import re

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import integer_text
from gbaudit.algebra.system import System
from gbaudit.formats.writers.naming import IDENTIFIER, Naming, require_variables
from gbaudit.formats.writers.sums import listed, polynomial_texts, weights_text

# Magma's reserved words, then the names that the script needs.
_RESERVED = """
    adj and assert assert2 assert3 assigned break by case cat catch clear cmpeq cmpne continue
    declare default delete diff div do elif else end eq error eval exists exit false for forall
    forward fprintf freeze function ge gt if iload import in intrinsic is join le load local lt
    meet mod ne not notadj notin notsubset or print printf procedure quit random read readi repeat
    require requirege requirerange restore return save sdiff select subset then time to true try
    until vprint vprintf vtime when where while xor
    ext ideal GF GroebnerBasis Polynomial PolynomialRing Rationals
"""


def write(system: System) -> list[str]:
    require_variables(system, "Magma")
    reserved = set(_RESERVED.split())
    naming = Naming(system, lambda name: re.fullmatch(IDENTIFIER, name) and name not in reserved)
    system, field = naming.system, naming.system.field
    coefficients, ring, generators, ideal = map(naming.free, "KPFI")
    prime_field = f"GF({integer_text(field.characteristic)})"
    if isinstance(field, ExtensionField):
        modulus = f"Polynomial({prime_field}, [{', '.join(map(integer_text, field.modulus))}])"
        declaration = f"{coefficients}<{field.generator}> := ext<{prime_field} | {modulus}>;"
    else:
        declaration = f"{coefficients} := {prime_field if field.order else 'Rationals()'};"
    names, n = ", ".join(system.variables), len(system.variables)
    plain = '"lex"' if system.order == "lex" else '"grevlex"'
    order = f'"grevlexw", [{weights_text(system)}]' if system.weights else plain
    return [
        *naming.comments("//"),
        declaration,
        f"{ring}<{names}> := PolynomialRing({coefficients}, {n}, {order});",
        f"{generators} := [{ring} |",
        *listed(polynomial_texts(system)),
        "];",
        f"{ideal} := ideal<{ring} | {generators}>;",
        f"GroebnerBasis({ideal});",
    ]
