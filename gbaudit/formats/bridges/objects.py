"""What the bridges share: polynomials that come as objects have numbers in place of lines."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.expressions.arithmetic import Terms
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.text.limits import Allowance
from gbaudit.formats.text.source import Source

# A term earns as much of the allowance for expansion as this much text would.
_CHARACTERS_PER_TERM = 50


@contextmanager
def errors_from(source: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(error.cause, source) from None
    except RecursionError:
        raise InputError("the nesting is over the limit of Python's stack", source) from None


def assembly_for(
    source: str, terms: int, field: Field | str | int | None, variables: str | Sequence[Any] | None
) -> Assembly:
    return Assembly(Source("", source, Allowance(_CHARACTERS_PER_TERM * terms)), field, variables)


def system_of(
    assembly: Assembly, ring: Ring, objects: Iterable[Any], terms_of: Callable[[Any], Terms]
) -> System:
    polynomials = []
    for number, polynomial in enumerate(objects, 1):
        try:
            polynomials.append(terms_of(polynomial))
        except InputError as error:
            raise InputError(f"in polynomial {number}: {error.cause}") from None
    zeros = [str(number) for number, terms in enumerate(polynomials, 1) if not terms]
    if zeros and len(zeros) == len(polynomials):
        raise InputError(f"every polynomial is zero over {ring.field}")
    system = assembly.system(ring, ((0, terms) for terms in polynomials if terms))
    dropped = [f"dropped the zero polynomials, numbers {', '.join(zeros)}"] if zeros else []
    return replace(system, notes=(*system.notes, *dropped))
