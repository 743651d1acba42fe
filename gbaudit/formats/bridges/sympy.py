"""Systems from and to SymPy objects. SymPy is imported only when one of these is called."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.errors import ArgumentError, InputError
from gbaudit.formats.assembly import Assembly, with_field_equations
from gbaudit.formats.bridges.fields import foreign_field
from gbaudit.formats.bridges.objects import assembly_for, errors_from, system_of
from gbaudit.formats.expressions.arithmetic import Terms, constant
from gbaudit.formats.expressions.numerals import element
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.rings.variables import check_variables
from gbaudit.formats.text.identifiers import NAME, name_key, natural_order
from gbaudit.formats.text.source import quoted

_SOURCE = "<sympy>"


def from_sympy(
    polynomials: Any,
    *,
    field: Field | str | int | None = None,
    variables: str | Sequence[Any] | None = None,
    field_equations: bool = False,
) -> System:
    """A system from SymPy expressions, `Eq`s or `Poly`s, or from a `GroebnerBasis`.

    The options are those of `loads`; `variables` may hold symbols. `Poly`s bring their own field
    (ZZ counts as QQ) and variables. Plain expressions need `field`, and their variables are in
    natural order unless given. A symbol named as the field's generator stands for it.

    Raises InputError for strings, floats and whatever is not a polynomial over the field.
    """
    import sympy

    single = str | sympy.Expr | sympy.Poly | sympy.Eq | sympy.polys.rings.PolyElement
    if isinstance(polynomials, single):
        polynomials = [polynomials]
    try:
        given = list(getattr(polynomials, "polys", polynomials))
    except TypeError:
        kind = type(polynomials).__name__
        raise ArgumentError(f"polynomials: expected SymPy polynomials, not {kind}") from None
    with errors_from(_SOURCE):
        expressions = [_expression(f) for f in given]
        assembly = assembly_for(_SOURCE, sum(len(f.args) for f in expressions), field, variables)
        polys = [f for f in map(_with_domain, given) if isinstance(f, sympy.Poly)]
        if field is None and not polys:
            raise InputError("the field is not stated: give field=, or Polys with a domain")
        chosen = assembly.field((lambda: _common_field(polys)) if polys else None)
        names = _variable_names(assembly, chosen, polys, expressions)
        ring = assembly.ring(chosen, names)
        system = system_of(assembly, ring, expressions, partial(_terms, ring))
        return with_field_equations(system) if field_equations else system


def to_sympy(system: System) -> list[Any]:
    """The polynomials as `sympy.Poly`s in the system's variables, greatest first.

    Their domain is QQ, GF(p), or a `FiniteExtension` of GF(p) by the field's modulus, so that
    `from_sympy` gives the system back.
    """
    import sympy

    if not system.variables:
        raise InputError("a SymPy Poly needs at least one variable", system.source)
    symbols = [sympy.Symbol(name) for name in system.variables]
    field = system.field
    domain = sympy.GF(field.characteristic) if field.order else sympy.QQ
    if isinstance(field, ExtensionField):
        from sympy.polys.agca.extensions import FiniteExtension

        generator = sympy.Symbol(field.generator)
        domain = FiniteExtension(sympy.Poly(field.modulus[::-1], generator, domain=domain))

    def coefficient(value: Element) -> Any:
        if isinstance(field, ExtensionField):
            return domain.from_sympy(
                sum(c * generator**e for e, c in enumerate(field.digits(value)))
            )
        return domain(value) if field.order else domain(value.numerator, value.denominator)

    def poly(f: Polynomial) -> Any:
        terms = {monomial: coefficient(value) for monomial, value in f.terms()}
        return sympy.Poly.from_dict(terms, *symbols, domain=domain)

    return [poly(f) for f in system.polynomials]


def _with_domain(f: Any) -> Any:
    """An element of a `sympy.ring` has a field and variables, as a Poly has."""
    import sympy

    if isinstance(f, sympy.polys.rings.PolyElement):
        return sympy.Poly(0, *f.ring.symbols, domain=f.ring.domain)
    return f


def _expression(f: Any) -> Any:
    import sympy

    if isinstance(f, sympy.Eq):
        return sympy.Add(_expression(f.lhs), -_expression(f.rhs), evaluate=False)
    if isinstance(f, sympy.Poly | sympy.polys.rings.PolyElement):
        return f.as_expr()
    if isinstance(f, int | Fraction) and not isinstance(f, bool):
        return sympy.Rational(f.numerator, f.denominator)
    if not isinstance(f, sympy.Expr):
        advice = ": read text with loads" if isinstance(f, str) else ""
        raise ArgumentError(
            f"polynomials: expected a SymPy polynomial, not a {type(f).__name__}{advice}"
        )
    return f


def _common_field(polys: list[Any]) -> Field:
    fields = {foreign_field(domain) for domain in {f.domain for f in polys}}
    if len(fields) > 1:
        raise InputError(
            f"the Polys are over {' and '.join(sorted(map(str, fields)))}: give field="
        )
    return fields.pop()


def _variable_names(
    assembly: Assembly, field: Field, polys: list[Any], expressions: list[Any]
) -> list[str]:
    declared = dict.fromkeys(symbol for f in polys for symbol in f.gens)
    found = set().union(*map(_symbols, expressions)).difference(declared)
    free = sorted(found, key=lambda symbol: natural_order(str(symbol)))
    if len({f.gens for f in polys}) > 1:
        declared = dict.fromkeys(sorted(declared, key=lambda symbol: natural_order(str(symbol))))
    names = [str(symbol).replace(" ", "") for symbol in (*declared, *free)]
    for symbol, name in zip((*declared, *free), names, strict=True):
        if not _is_variable(symbol) or not re.fullmatch(NAME, name):
            raise InputError(f"{quoted(name)} cannot be the name of a variable")
    check_variables(names)
    own = {name_key(name) for name in assembly.given_variables or names[: len(declared)]}
    return [n for n in names if name_key(n) in own or not assembly.is_generator(name_key(n), field)]


def _is_variable(expression: Any) -> bool:
    is_symbol = expression.is_Symbol or expression.is_Indexed
    return bool(is_symbol and expression.is_commutative)


def _symbols(expression: Any) -> set[Any]:
    if _is_variable(expression):
        return {expression}
    return set().union(*map(_symbols, expression.args))


def _terms(ring: Ring, expression: Any) -> Terms:
    arithmetic = ring.arithmetic
    if _is_variable(expression):
        return ring.factors(str(expression))[0]
    if expression.is_Rational:
        return constant(element(Fraction(int(expression.p), int(expression.q)), arithmetic))
    if expression.is_Pow and expression.exp.is_Integer:
        return arithmetic.power(_terms(ring, expression.base), int(expression.exp))
    if not (expression.is_Add or expression.is_Mul):
        advice = ": write it as a Rational" if expression.is_Float else ""
        raise InputError(f"{quoted(str(expression))} is not a polynomial over {ring.field}{advice}")
    result: Terms = {} if expression.is_Add else constant(1)
    for argument in expression.args:
        if expression.is_Add:
            arithmetic.added(result, _terms(ring, argument))
        else:
            result = arithmetic.product(result, _terms(ring, argument))
    return result
