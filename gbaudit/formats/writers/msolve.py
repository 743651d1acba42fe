"""msolve's input file. It has no comments, so a renamed variable is known by its place."""

import re

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.formats.writers.naming import IDENTIFIER, Naming, require_variables
from gbaudit.formats.writers.sums import listed, polynomial_texts


def write(system: System) -> list[str]:
    require_variables(system, "msolve")
    field = system.field
    if isinstance(field, ExtensionField) or field.characteristic >= 2**31:
        raise InputError(f"msolve takes QQ and prime fields below 2^31, not {field}")
    if system.weights:
        raise InputError(
            "msolve has no weighted orders: to drop the weights, give --weights 1,1,..."
        )
    system = Naming(system, re.compile(IDENTIFIER).fullmatch).system
    texts = [text.replace(" ", "") for text in polynomial_texts(system)]
    return [",".join(system.variables), str(field.characteristic), *listed(texts, indent="")]
