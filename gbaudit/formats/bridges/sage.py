"""Systems from and to Sage's objects. Sage is imported only when one of these is called."""

import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.coefficients.numbers import as_rational
from gbaudit.algebra.system import System
from gbaudit.errors import ArgumentError, GbauditError, InputError
from gbaudit.formats.assembly import with_field_equations
from gbaudit.formats.bridges.fields import foreign_field
from gbaudit.formats.bridges.objects import assembly_for, errors_from, system_of
from gbaudit.formats.expressions.arithmetic import Terms, sparse_monomial
from gbaudit.formats.expressions.numerals import element
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.rings.variables import check_variables
from gbaudit.formats.text.identifiers import name_key
from gbaudit.formats.writers.sage import sage_naming, sage_order

_SOURCE = "<sage>"

# The variables of a term, by their numbers in Sage's ring and with their exponents.
_Term = tuple[Iterable[tuple[int, int]], Any]


def from_sage(
    polynomials: Any,
    *,
    field: Field | str | int | None = None,
    variables: str | Sequence[Any] | None = None,
    field_equations: bool = False,
) -> System:
    """A system from a Sage ideal, a sequence or a list of polynomials, or one polynomial.

    The ring gives the variables and the field, with its own modulus; ZZ counts as QQ. A Boolean
    ring adds the field equations, and a quotient ring the generators of its ideal. The options
    are those of `loads`; `variables` may hold the ring's generators.
    """
    ring, given = _ring_and_elements(polynomials)
    is_boolean = _is_a(ring, "BooleanPolynomialRing")
    with errors_from(_SOURCE):
        own = foreign_field(ring.base_ring())
        listed = [_boolean_terms(f) if is_boolean else _terms(f) for f in given]
        assembly = assembly_for(_SOURCE, sum(map(len, listed)), field, variables)
        names = list(ring.variable_names())
        check_variables(names)
        target = assembly.ring(
            assembly.boolean_field() if is_boolean else assembly.field(lambda: own), names
        )
        if len(names) > 1 and (order := ring.term_order().name()) != "degrevlex":
            assembly.source.note(f"the ring's order '{order}' is not used: the audit uses DRL")
        system = system_of(assembly, target, listed, _translation(names, own, target))
        return with_field_equations(system) if field_equations else system


def to_sage(system: System) -> Any:
    """The polynomials as a Sage sequence, which has `ring()`, `ideal()` and `groebner_basis()`.

    Its ring is in degrevlex order, or lex for a lex basis, over a field with the same modulus, so
    that `from_sage` gives the system back. Names are spelled as `dumps` spells them for Sage.
    """
    _start_sage()
    from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence
    from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

    system = sage_naming(system).system
    base, coefficient = _sage_field(system.field)
    ring = PolynomialRing(base, len(system.variables), system.variables, order=sage_order(system))
    polynomials = [ring({m: coefficient(c) for m, c in f.terms()}) for f in system.polynomials]
    return PolynomialSequence(polynomials, ring)


def _is_a(value: Any, *names: str) -> bool:
    """By name, as each of Sage's modules may be missing from a partial installation."""
    return any(
        c.__name__ in names and c.__module__.startswith("sage.") for c in type(value).__mro__
    )


def _ring_and_elements(polynomials: Any) -> tuple[Any, list[Any]]:
    """A polynomial ring that holds them all."""
    if _is_a(polynomials, "Ideal_generic"):
        given = list(polynomials.gens())
    elif _is_a(polynomials, "RingElement", "Parent") or isinstance(polynomials, str):
        given = [polynomials]
    elif isinstance(polynomials, Iterable) or _is_a(polynomials, "Vector"):
        given = list(polynomials)
    else:
        given = [polynomials]
    for f in given:
        if not _is_a(f, "Element") and type(f) is not int:
            advice = ": read text with loads" if isinstance(f, str) else ""
            raise ArgumentError(
                f"polynomials: expected Sage polynomials, not {type(f).__name__}{advice}"
            )
    if not any(_is_a(f, "Element") for f in given):
        raise InputError("the input holds no polynomials", _SOURCE)
    from sage.structure.element import get_coercion_model

    try:
        ring = get_coercion_model().common_parent(*given)
    except TypeError as error:
        raise InputError(f"the polynomials are not in one ring: {error}", _SOURCE) from None
    given = list(map(ring, given))
    if _is_a(ring, "QuotientRing_nc") and not _is_a(ring, "IntegerModRing_generic"):
        return _ring_and_elements([*(f.lift() for f in given), *ring.defining_ideal().gens()])
    if not _is_a(ring, "MPolynomialRing_base", "PolynomialRing_commutative"):
        raise InputError(f"{ring} is no polynomial ring: convert each f, as in R(f)", _SOURCE)
    return ring, given


def _terms(f: Any) -> list[_Term]:
    if _is_a(f, "Polynomial"):  # In one variable.
        return [([(0, int(e))] if e else [], c) for e, c in f.dict().items()]
    return [(exponents.sparse_iter(), c) for exponents, c in f.dict().items()]


def _boolean_terms(f: Any) -> list[_Term]:
    return [([(i, 1) for i in monomial.iterindex()], 1) for monomial in f]


def _translation(names: list[str], own: Field, ring: Ring) -> Callable[[list[_Term]], Terms]:
    places = {name_key(name): place for place, name in enumerate(ring.variables)}
    place = [places[name_key(name)] for name in names]
    field = ring.field

    def coefficient(value: Any) -> Element:
        if not isinstance(own, ExtensionField):
            return element(int(value) if own.order else as_rational(value), ring.arithmetic)
        number = own.from_digits(value.polynomial().list())
        if isinstance(field, ExtensionField) and (field.p, field.modulus) == (own.p, own.modulus):
            return number
        if number >= own.p:
            raise InputError(f"the coefficient {value} has no meaning in the given field")
        return field.from_int(number)

    def translate(terms: list[_Term]) -> Terms:
        return {
            sparse_monomial({place[i]: int(e) for i, e in powers}): c
            for powers, value in terms
            if (c := coefficient(value))
        }

    return translate


def _start_sage() -> None:
    """Sage's modules can be imported only once one of these has put them in order."""
    for name in ("sage.all", "sage.all__sagemath_singular"):
        with suppress(ImportError):
            if "sage.rings.integer" in sys.modules or import_module(name):
                return
    raise GbauditError('to_sage needs Sage; without it, dumps(system, "sage") gives a script')


def _sage_field(field: Field) -> tuple[Any, Callable[[Element], Any]]:
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.rational_field import QQ

    if not field.order:
        return QQ, lambda c: QQ((c.numerator, c.denominator))
    prime = GF(field.characteristic)
    if not isinstance(field, ExtensionField):
        return prime, prime
    univariate = prime["x"]
    base = GF(field.order, field.generator, modulus=univariate(field.modulus))
    # A field that was given no name is a parent of its own, from which nothing would coerce.
    if field.generator == f"z{field.degree}" and GF(field.order).modulus() == base.modulus():
        base = GF(field.order)
    return base, cache(lambda c: base(univariate(field.digits(c))))
