"""The field objects of Sage, SymPy, galois and FLINT. None of these is imported here."""

from collections.abc import Iterable
from typing import Any

from gbaudit.algebra.coefficients.fields import Field, RationalField
from gbaudit.errors import InputError
from gbaudit.formats.rings.fields import extension_field, listed_modulus, prime_field


def foreign_field(field: Any) -> Field:
    """With its own modulus and generator. Raises TypeError for what is no ring at all."""
    is_class = isinstance(field, type)
    for kind in (field if is_class else type(field)).__mro__:
        library, name = kind.__module__.partition(".")[0], kind.__name__
        if library == "sage" and name == "Parent":
            return _of_sage(field)
        if library == "sympy" and name == "Domain":
            return _of_sympy(field)
        if library == "galois" and name == "FieldArray" and is_class:
            return _finite(field.characteristic, field.irreducible_poly.coeffs[::-1], "a")
        if library == "flint" and name == "fq_default_ctx":
            return _finite(field.prime(), field.modulus().coeffs(), str(field.gen()))
        if library == "flint" and name == "fmpz_mod_ctx":
            return prime_field(int(field.modulus()))
        if library == "flint" and name == "fmpq" and is_class:
            return RationalField()
    raise TypeError(field)


def _of_sage(ring: Any) -> Field:
    if str(ring) in ("Rational Field", "Integer Ring"):
        return RationalField()
    if str(ring).startswith("Ring of integers modulo"):
        return prime_field(int(ring.order()))
    if not str(ring).startswith("Finite Field"):
        raise InputError(f"{ring} is not QQ or a finite field")
    return _finite(ring.characteristic(), ring.modulus().list(), ring.variable_name())


def _of_sympy(domain: Any) -> Field:
    if domain.is_ZZ or domain.is_QQ:
        return RationalField()
    if domain.is_FiniteField:
        return prime_field(int(domain.characteristic()))
    if domain.is_FiniteExtension and domain.domain.is_FiniteField:
        modulus = domain.modulus.all_coeffs()[::-1]
        return _finite(domain.domain.characteristic(), modulus, str(domain.symbol))
    raise InputError(f"the domain {domain} is not QQ or a finite field")


def _finite(p: Any, modulus: Iterable[Any], generator: str) -> Field:
    """The modulus is listed from its constant term."""
    base, coefficients = prime_field(int(p)), [int(c) for c in modulus]
    if len(coefficients) <= 2:
        return base
    return extension_field(base, listed_modulus(base, coefficients), generator)
