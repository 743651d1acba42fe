"""What every reader shares: the user's overrides, and the making of the System."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, count

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field, PrimeField
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.algebra.weights import Weights, checked_weights
from gbaudit.errors import InputError
from gbaudit.formats.expressions.arithmetic import SparseMonomial, Terms, powers_of, sparse_monomial
from gbaudit.formats.expressions.plain_sums import Memo, PolynomialReader
from gbaudit.formats.expressions.ring import PLAIN, Dialect, Ring
from gbaudit.formats.rings.fields import field_of_order, parse_field, parse_order, with_generator
from gbaudit.formats.rings.variables import read_variables
from gbaudit.formats.text.identifiers import name_key
from gbaudit.formats.text.limits import EXPONENT_TABLE_LIMIT, over_limit
from gbaudit.formats.text.source import Source, Span, check_count
from gbaudit.formats.text.typography import plain_characters


class Assembly:
    """A reader settles the field, then the ring, and then asks for the system."""

    def __init__(
        self,
        source: Source,
        field: Field | str | int | None = None,
        variables: str | Sequence[str] | None = None,
        field_equations: bool = False,
        weights: str | Sequence[int] | None = None,
    ) -> None:
        self.source = source
        self.wants_field_equations = field_equations
        self._given_field = _spelled(field) if isinstance(field, Field) else field
        self.given_variables = None if variables is None else _given_variables(variables)
        self._lost_generator: str | None = None
        self._is_boolean = False
        self._asked_weights = weights
        # Those that the input states and that are to be used, by variable.
        self._weights: dict[str, int] | None = None

    def given_order(self) -> int | None:
        """Known without building the field, which may take seconds."""
        given = self._given_field
        if not isinstance(given, str):
            return given
        return parse_field(given).order if "[" in given else parse_order(given)

    def field(self, stated: Callable[[], Field] | None, takes_modulus: bool = False) -> Field:
        """The field in which to read. The file's own need not be usable if it is overridden.

        With `takes_modulus`, one that it leaves out is the user's to give.
        """
        given = self._given_field
        if given is None:
            if stated is None:
                raise self.source.error(
                    "the field is not stated: add a line such as 'field: GF(31)', or give --field"
                )
            return stated()
        own = None
        try:
            own = stated() if stated else None
        except InputError as error:
            self.source.note(f"--field replaces a field that cannot be used ({error.cause})")
        if own and "[" not in str(given) and (own.order or 0) == self.given_order():
            return own
        field = parse_field(given) if isinstance(given, str) else field_of_order(given)
        is_open = (
            takes_modulus and isinstance(own, ExtensionField) and own.modulus_origin != "given"
        )
        if own and own != field and not (is_open and own.order == field.order):
            self.source.note(f"the coefficients are read in {field}, not in the input's {own}")
            if isinstance(own, ExtensionField):
                self._lost_generator = own.generator
        return field

    def boolean_field(self) -> Field:
        """GF(2), for a format in which x^2 = x. The system then gets its field equations."""
        if self.given_order() not in (None, 2):
            raise self.source.error("Boolean polynomials have a meaning over GF(2) only")
        self._is_boolean = True
        return PrimeField(2)

    def is_generator(self, name: str, field: Field) -> bool:
        generator = field.generator if isinstance(field, ExtensionField) else None
        return name in (name_key(g) for g in (generator, self._lost_generator) if g)

    def ring(self, field: Field, declared: Sequence[str], dialect: Dialect = PLAIN) -> Ring:
        variables = self.given_variables or declared
        keys = set(map(name_key, variables))
        missing = [name for name in declared if name_key(name) not in keys]
        if len(keys) < len(variables) or len(set(map(name_key, declared))) < len(declared):
            # Two variables that differ only in spelling must be given as they are spelled.
            missing = [name for name in declared if name not in variables]
        if missing:
            raise self.source.error(f"--variables leaves out {', '.join(missing[:8])}")
        if isinstance(field, ExtensionField):
            taken = {*keys, name_key(self._lost_generator or "")}
            if name_key(field.generator) in taken:
                names = chain("awt", (f"a{i}" for i in count()))
                free = next(name for name in names if name not in taken)
                self.source.note(f"{field.generator} is taken, so {free} generates {field}")
                field = with_generator(field, free)
        ring = Ring(self.source, field, variables, dialect)
        for name in declared:
            ring.respell(name)
        if lost := self._lost_generator:
            ring.refuse_generator(
                lost, f"{lost} generates the input's field, and has no meaning in {field}"
            )
        elif isinstance(field, ExtensionField) and field.modulus_origin == "chosen":
            unknown = f"no Conway polynomial is known for {field}"
            self.source.note(f"{unknown}, so its modulus is taken to be {field.modulus_text}")
            cause = f"{unknown}, so its generator has no agreed meaning: state the modulus"
            ring.refuse_generator(field.generator, cause)
        return ring

    def offer_weights(
        self,
        weights: Callable[[], Sequence[int]],
        variables: Sequence[str],
        at: int,
        is_meant: bool = False,
    ) -> None:
        """The input's own. Unless they are meant for gbaudit, it takes "file" to use them."""
        if is_meant or self._asked_weights == "file":
            with self.source.placing(at):
                stated = weights()
                checked_weights(stated, len(variables))
            self._weights = dict(zip(variables, stated, strict=True))
        elif self._asked_weights is None:
            with suppress(InputError):
                if set(weights()) <= {1}:
                    return
            self.source.note(
                "the ring's weights are not used: the audit uses DRL without --weights file", at
            )

    def _final_weights(self, ring: Ring) -> Weights:
        """In the order of the ring. A variable that the user has added gets the weight 1."""
        if self._weights is None:
            if self._asked_weights == "file":
                self.source.note("--weights file finds no weights in the input: the audit uses DRL")
            return None
        by_key = {name_key(name): weight for name, weight in self._weights.items()}
        return tuple(self._weights.get(v) or by_key.get(name_key(v), 1) for v in ring.variables)

    def read(self, ring: Ring, spans: Iterable[Span]) -> System:
        reader = PolynomialReader(ring)
        return self.system(ring, ((span[0], reader.read(span)) for span in spans))

    def system(self, ring: Ring, placed_terms: Iterable[tuple[int, Terms]]) -> System:
        return self.finish(ring, self.polynomials(ring, placed_terms))

    def polynomials(
        self, ring: Ring, placed_terms: Iterable[tuple[int, Terms]]
    ) -> Iterator[tuple[int, Polynomial]]:
        """Each comes, and goes on, with the offset at which it begins."""
        table = MonomialTable(len(ring.variables))
        for at, terms in placed_terms:
            try:
                self.source.allowance.spend(len(terms))
                is_reduced = not self._is_boolean or terms.keys() <= table.tuples.keys()
                polynomial = table.polynomial(terms if is_reduced else _squarefree(terms, ring))
            except InputError as error:
                raise self.source.error(error.cause, at) from None
            yield at, polynomial

    def finish(self, ring: Ring, placed: Iterable[tuple[int, Polynomial]]) -> System:
        source = self.source
        polynomials: list[Polynomial] = []
        zeros: list[int] = []
        for at, polynomial in placed:
            if polynomial:
                polynomials.append(polynomial)
            else:
                zeros.append(at)
            check_count(source, len(polynomials) + len(zeros), at)
        if not polynomials:
            if zeros:
                raise source.error(f"every polynomial is zero over {ring.field}", zeros[0])
            raise source.error("the input holds no polynomials")
        if zeros:
            what = "a zero polynomial" if len(zeros) == 1 else f"{len(zeros)} zero polynomials"
            source.note(f"{source.line_list(zeros)}: dropped {what}")
        if self._is_boolean:
            source.note("the ring is Boolean: x^2 is read as x, and the field equations are added")
        name, weights = source.name or "<string>", self._final_weights(ring)
        system = System(
            ring.field,
            ring.variables,
            tuple(polynomials),
            name,
            tuple(source.notes),
            weights=weights,
        )
        return with_field_equations(system) if self._is_boolean else system


class MonomialTable:
    """Makes each tuple of exponents once, for all the polynomials that have it."""

    def __init__(self, variable_count: int) -> None:
        self._variable_count = variable_count
        self.tuples = Memo(self._exponents)
        self._order: list[SparseMonomial] = []
        self._monomials: tuple[Monomial, ...] = ()

    def polynomial(self, terms: Terms) -> Polynomial:
        # In a dense system, each has the monomials of the one before.
        if (given := list(terms)) != self._order:
            self._order = sorted(given)
            self._monomials = tuple(self.tuples.each(self._order))
        in_order = terms.values() if given == self._order else map(terms.__getitem__, self._order)
        return Polynomial(self._monomials, tuple(in_order))

    def _exponents(self, monomial: SparseMonomial) -> Monomial:
        check_table(len(self.tuples), self._variable_count)
        exponents = [0] * self._variable_count
        for i in range(1, len(monomial), 2):
            exponents[monomial[i]] = monomial[i + 1]
        return tuple(exponents)


def with_field_equations(system: System) -> System:
    check_table(2 * len(system.variables), len(system.variables))
    return system.with_field_equations()


def check_table(monomial_count: int, variable_count: int) -> None:
    if monomial_count * variable_count > EXPONENT_TABLE_LIMIT:
        what = "the number of distinct monomials times that of the variables"
        raise over_limit(what, EXPONENT_TABLE_LIMIT, "exponents")


def _squarefree(terms: Terms, ring: Ring) -> Terms:
    # A squarefree monomial has as many variables as its degree.
    if all(len(monomial) == 1 - 2 * monomial[0] for monomial in terms):
        return terms
    reduced: Terms = {}
    lowered = ((sparse_monomial({v: 1 for v, _ in powers_of(m)}), c) for m, c in terms.items())
    ring.arithmetic.accumulate(reduced, lowered)
    return reduced


def _spelled(field: Field) -> str:
    if isinstance(field, ExtensionField):
        return f"GF({field.p})[{field.generator}]/({field.modulus_text})"
    return field.name


def _given_variables(variables: str | Sequence[str]) -> tuple[str, ...]:
    text = variables if isinstance(variables, str) else ", ".join(map(str, variables))
    source = Source(plain_characters(text))
    try:
        names = read_variables(source, source.whole)
    except InputError as error:
        raise InputError(f"in --variables: {error.cause}") from None
    if not names:
        raise InputError("--variables names no variable")
    return names
