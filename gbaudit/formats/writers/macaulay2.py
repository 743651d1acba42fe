"""A Macaulay2 script that prints the reduced basis."""

import re

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import integer_text
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.formats.text.typography import GREEK
from gbaudit.formats.writers.naming import Naming, require_variables
from gbaudit.formats.writers.sums import bracketed_texts, listed, weights_text

# Macaulay2 protects some thousands of words, so only names that are no words are kept.
_PLAIN = r"[A-Za-z](?:[A-Za-z0-9]*[0-9])?"
_GREEK = {name for name in GREEK if name.islower()} - {"chi", "pi", "zeta"}
_PROTECTED = {"atan2", "expm1", "utf8"}


def _is_allowed(name: str) -> bool:
    return name in _GREEK or (name not in _PROTECTED and bool(re.fullmatch(_PLAIN, name)))


def write(system: System) -> list[str]:
    require_variables(system, "Macaulay2")
    naming = Naming(system, _is_allowed)
    system, field = naming.system, naming.system.field
    # Macaulay2 1.26 accepts primes up to 2^64, but prints wrong coefficients for the larger ones.
    if field.characteristic >= 2**31:
        raise InputError(f"Macaulay2 takes primes below 2^31 safely, not that of {field}")
    coefficients, ring, ideal = map(naming.free, "KRI")
    spelling = f"ZZ/{integer_text(field.characteristic)}" if field.order else "QQ"
    if isinstance(field, ExtensionField):
        spelling = f"GF({spelling}[{field.generator}]/({field.modulus_text}))"
    # An ideal of constants alone would lie in the field.
    texts = [
        text if f.degree else f"({text})*1_{ring}"
        for text, f in zip(bracketed_texts(system), system.polynomials, strict=True)
    ]
    degrees = [f"Degrees => {{{weights_text(system)}}}"] if system.weights else []
    order = "Lex" if system.order == "lex" else "GRevLex"
    entries = ", ".join([*system.variables, *degrees, f"MonomialOrder => {order}"])
    return [
        *naming.comments("--"),
        f"{coefficients} = {spelling};",
        f"{ring} = {coefficients}[{entries}];",
        f"{ideal} = ideal(",
        *listed(texts),
        ");",
        f"print toString flatten entries gens gb {ideal}",
    ]
