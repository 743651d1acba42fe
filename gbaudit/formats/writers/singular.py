"""A Singular script that prints the reduced basis."""

import re

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import integer_text
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.formats.writers.naming import IDENTIFIER, Naming, require_variables
from gbaudit.formats.writers.singular_words import RESERVED
from gbaudit.formats.writers.sums import listed, polynomial_texts, weights_text

# Unless told otherwise, Singular may keep an exponent in 15 bits.
_SHORT_DEGREE = 2**13


def write(system: System) -> list[str]:
    require_variables(system, "Singular")
    reserved = set(RESERVED.split())
    naming = Naming(system, lambda name: re.fullmatch(IDENTIFIER, name) and name not in reserved)
    system, field = naming.system, naming.system.field
    ring, ideal, basis = map(naming.free, "RIG")
    p = integer_text(field.characteristic)
    is_large = field.characteristic >= 2**31
    coefficients, modulus = f"(integer, {p})" if is_large else p, []
    if isinstance(field, ExtensionField):
        if is_large:
            raise InputError(f"Singular has extension fields only for p below 2^31, not {field}")
        coefficients, modulus = f"({p}, {field.generator})", [f"minpoly = {field.modulus_text};"]
    degree = max(system.degrees)
    plain = "lp" if system.order == "lex" else "dp"
    order = f"wp({weights_text(system)})" if system.weights else plain
    order = order if degree < _SHORT_DEGREE else f"({order}, L({16 * degree}))"
    return [
        *naming.comments("//"),
        f"ring {ring} = {coefficients}, ({', '.join(system.variables)}), {order};",
        *modulus,
        f"ideal {ideal} =",
        *listed(polynomial_texts(system), ";"),
        "option(redSB);",
        "short = 0;",
        f"ideal {basis} = simplify(std({ideal}), 1);",
        f"{basis};",
    ]
