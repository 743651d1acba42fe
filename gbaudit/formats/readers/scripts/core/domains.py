"""Makes the fields and rings of a script from the values that describe them."""

from collections.abc import Callable, Sequence

from gbaudit.algebra.coefficients.fields import Field, RationalField
from gbaudit.errors import InputError
from gbaudit.formats.expressions.ring import Dialect, Ring
from gbaudit.formats.rings import fields
from gbaudit.formats.rings.variables import check_variables
from gbaudit.formats.text.source import Source

from .expansion import Expansion
from .lineage import is_symbol, names_in, unexpected
from .operations import integer, listed, polynomial
from .values import Coefficients, Formula, Items, PolynomialRing, Rank, Unknown, Value


class Domains:
    def __init__(self, source: Source, dialect: Dialect) -> None:
        self._source, self._dialect = source, dialect
        self.rationals, self.integers = Coefficients(RationalField), Coefficients(_integers)
        # Where only the call for a basis would state the field, and there is none.
        self.unstated = self.unusable("no call for a basis gives the field", 0)

    def field(self, build: Callable[[], Field], at: int, name: str | None = None) -> Coefficients:
        """Whatever is wrong with it shows only when it is built, and then at this place."""

        def placed() -> Field:
            try:
                with self._source.placing(at):
                    return build()
            except Unknown as fault:
                cause = f"{fault.cause}: name the field with --field"
                raise self._source.error(cause, fault.at) from None

        return Coefficients(placed, name)

    def unusable(self, cause: str, at: int) -> Coefficients:
        def build() -> Field:
            raise Unknown(cause, at)

        return self.field(build, at)

    def finite(self, power: Sequence[Value], at: int, name: str | None = None) -> Coefficients:
        """From its order, or from a base and an exponent."""
        if len(power) not in (1, 2):
            raise Unknown("expected the order of a field", at)
        return self.field(lambda: fields.field_of_power(*(integer(n, at) for n in power)), at, name)

    def residues(self, modulus: Value, at: int) -> Coefficients:
        field = self.field(lambda: fields.prime_field(integer(modulus, at)), at)
        return self.integers if modulus == 0 else field

    def extension(
        self, base: Coefficients | int, modulus: Value, at: int, name: str | None = None
    ) -> Coefficients:
        """Of a prime field, or with that order. In the place of the modulus may stand a degree."""

        def build() -> Field:
            order = base if isinstance(base, int) else None
            prime = fields.prime_subfield(base) if isinstance(base, int) else base.field
            if isinstance(modulus, int) and not order and prime.order == prime.characteristic:
                return fields.field_of_power(prime.characteristic, modulus)
            f, is_short = polynomial(modulus, at), self._dialect.short_monomials
            names = [name] if name and is_short else sorted(names_in([f]))
            if len(names) != 1:
                raise InputError("the modulus must be a polynomial in one variable")
            ring = Ring(self._source, prime, names, self._dialect)
            terms = Expansion(ring, ring.values[names[0]] if is_short else None).terms(f)
            return fields.extension_field(prime, terms, name or "a", order)

        return self.field(build, at, name)

    def ring(self, base: Value | None, variables: Sequence[str], at: int) -> PolynomialRing:
        """With no base it is Boolean."""
        coefficients = self.residues(2, at) if base is None else base
        if not variables:
            raise InputError("a ring needs at least one variable")
        if isinstance(coefficients, PolynomialRing):
            raise InputError("a ring over a polynomial ring is not read: make one ring of them")
        check_variables(variables)
        self._source.allowance.spend(100 * len(variables))
        if not isinstance(coefficients, Coefficients):
            fault = unexpected(coefficients, "QQ or a finite field as the coefficients", at)
            coefficients = self.unusable(fault.cause, fault.at)
        ring = PolynomialRing(coefficients, variables, at)
        ring.is_boolean = base is None
        return ring


def _integers() -> Field:
    raise InputError("the integers are not a field: name one with --field")


def as_ring(value: Value, at: int) -> PolynomialRing:
    if not isinstance(value, PolynomialRing):
        raise unexpected(value, "a polynomial ring", at)
    return value


def generators(value: Value, at: int) -> list[Value]:
    """Of a ring, of a field, or of an ideal."""
    if isinstance(value, Coefficients):
        return [Formula("generator", (), value, at)]
    return list(listed(value, at) if isinstance(value, Items) else as_ring(value, at).generators)


def length(value: Value, at: int) -> int:
    values = value.generators if isinstance(value, PolynomialRing) else listed(value, at)
    is_counted = not isinstance(value, Items) or value.is_ordered
    if not (is_counted or all(isinstance(v, int) or is_symbol(v) for v in values)):
        raise Unknown("the number of these items is the tool's to work out", at)
    return len(values)


def ring_of(value: Value, at: int) -> PolynomialRing:
    """That of a polynomial, or of a list or an ideal of them."""
    members = listed(value, at) if isinstance(value, Items) else [value]
    homes = [value.ring] if isinstance(value, Items) else []
    for home in (*homes, *(f.home for f in members if isinstance(f, Formula))):
        if isinstance(home, PolynomialRing):
            return home
    raise unexpected(value, "a polynomial or an ideal", at)


def variable_names(values: Sequence[Value], at: int) -> list[str]:
    """From strings, symbols and variables, and from lists of them."""
    names: list[str] = []
    for value in values:
        if isinstance(value, Items):
            names += variable_names(listed(value, at), at)
        elif isinstance(value, Formula) and value.plain.operation in ("symbol", "variable"):
            names.append(value.plain.data)
        elif isinstance(value, str):
            names.append(value)
        else:
            raise unexpected(value, "the name of a variable", at)
    return names


def quotient_ring(at: int) -> Unknown:
    cause = "a quotient ring is not read: add its relations to the ideal"
    return Unknown(cause, at, Rank.COMPUTED, in_ring=True)
