"""The compiled module. Its sources are in native/; monomials are tuples of exponents."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol

from gbaudit.algebra.grading import Grading
from gbaudit.algebra.monomials import Monomial
from gbaudit.engine.step import Core
from gbaudit.engine.univariate.ring import Matrix, Poly

# A polynomial on its way in: monomials in decreasing order, and their nonzero coefficients.
_TermsIn = tuple[Sequence[Monomial], Sequence[Any]]
# Elements on their way out: bytes for `integers_in`, or a tuple of objects with None for zero.
_Elements = Any
# A polynomial on its way out: the members of PackedTerms.
_TermsOut = tuple[list[Monomial], bytes, _Elements]
# The degree of each variable.
_Weights = Sequence[int]

class Thresholds:
    """Has a float attribute for each member in native/costs/thresholds.hpp."""

class Control:
    """Long calls ask `supervisor(rows, columns, wanted_bytes)`, which stops them by raising."""

    def __init__(
        self,
        supervisor: Callable[[int, int, int], None],
        threads: int,
        thresholds: Thresholds = ...,
        /,
    ) -> None: ...
    @property
    def multiplications(self) -> int:
        """In the field, by all the calls that were given this Control. Threads do not change it."""
    @property
    def methods(self) -> set[str]:
        """The ways in which those calls reduced rows."""

class DegreeCore(Core, Protocol):
    """A field makes one for homogeneous inputs, and `dehomogenized` makes an affine one of it.

    If its grading has blocks, a step takes one multidegree, and those here are packed.
    """

    def add_inputs(self, polynomials: list[_TermsIn], control: Control, /) -> None: ...
    def normal_forms(
        self, monomials: Iterable[Monomial], at_one: bool, control: Control, /
    ) -> list[_TermsOut]: ...
    def deferred_work(self) -> float:
        """About so many multiplications of words would do the deferred checks. 0 just for none."""
    def resume_deferred(self) -> None:
        """Makes their pairs and inputs wait again."""
    def next_multidegree(self) -> int:
        """The least among the pairs and inputs of the next degree, which must exist."""
    def hilbert_numerator(self, control: Control, /) -> dict[int, int]:
        """Of the leads of the degrees that have ended, within the box: coefficients by exponent."""
    def stored_monomials(self) -> int: ...

class Reduction:
    """A polynomial with its sugar, and the steps of the reduction that left it, if any.

    Each field has its own such class, so this name exists only for type checking.
    """

    @property
    def sugar(self) -> int: ...
    @property
    def reducers(self) -> list[int]: ...
    @property
    def lead(self) -> int | None: ...

class PairCore:
    """Basis elements are numbered from 0."""

    def read(self, polynomial: _TermsIn, sugar: int, /) -> Reduction: ...
    def append(self, reduction: Reduction, /) -> None: ...
    def s_polynomial(self, first: int, second: int, sugar: int, /) -> Reduction: ...
    def s_polynomial_degree(self, first: int, second: int, /) -> int:
        """-1 for zero."""
    def reduce(
        self,
        start: Reduction,
        keep_sugar: bool,
        choose: Callable[[int, list[int]], int] | None,
        control: Control,
        /,
    ) -> Reduction: ...
    def element(self, index: int, /) -> _TermsOut: ...
    def remainder(self, reduction: Reduction, /) -> _TermsOut: ...
    def eliminated(self, reduction: Reduction, /) -> _TermsOut: ...
    def monomial(self, index: int, /) -> Monomial: ...

class PairCriteria:
    def __init__(self, weights: _Weights, chain: bool, /) -> None: ...
    def insert(
        self, lead: Monomial, /
    ) -> tuple[list[tuple[int, int, bytes]], list[tuple[int, int]]]:
        """Takes the next leading monomial, with one more exponent for y.

        Returns its pairs as (partner, degree of the lcm, a key that sorts as the lcm does), and
        the earlier pairs that the chain criterion now drops.
        """
    def dehomogenize(self) -> None:
        """Sets y = 1 in every monomial so far."""

class KrylovSequence:
    """Term i is the matrix (u_k(t^i * v_j)), for random forms u and elements v. None is zero."""

    def advance(self, control: Control, /) -> list[int]:
        """Takes one more term. Returns the candidate recurrences' degrees, the least first."""
    def recurrence(self, index: int, /) -> _Elements:
        """A coefficient for each form, power after power of t from the highest."""
    def observed(self, x: int, form: int, count: int, /) -> _Elements:
        """u(t^i * x) for the first i. `x` is 0 for the element 1, or a variable's number from 1."""

class MultiplicationMap:
    """By the last variable t. Like its sequence, this name exists only for type checking."""

    @property
    def lanes(self) -> int:
        """So many forms cost no more than one."""
    def vanishes(self, coefficients: Sequence[Any], control: Control, /) -> bool:
        """Whether that polynomial in t, from its constant term on, is in the ideal."""
    def sequence(
        self, forms: int, elements: int, seed: int, control: Control, /
    ) -> KrylovSequence: ...

class DenseRing:
    """Its polynomials never change. engine/univariate/ring.py explains their operations."""

    def polynomial(self, coefficients: list[int], /) -> Poly: ...
    def joined(self, blocks: Sequence[Poly], stride: int, /) -> Poly: ...
    def dots(self, left: Matrix, right: Matrix, control: Control, /) -> list[Poly]: ...

def prime_ring(p: int, /) -> DenseRing:
    """For an odd p of up to 384 bits. No such ring runs beside the portable kernels."""

def tabled_ring(p: int, powers: Sequence[int], /) -> DenseRing: ...
def binary_ring(degree: int, tail: int, /) -> DenseRing:
    """Up to the degree 256. `tail` is the generator to that power."""

class _Field:
    def degree_core(self, grading: Grading, /) -> DegreeCore: ...
    def pair_core(self, weights: _Weights, /) -> PairCore: ...

class Remainders:
    """Tables of 32-bit residues, one for each of an even number of primes with product M."""

    def __init__(self, primes: list[int], tables: list[bytes], /) -> None: ...
    def integers(
        self, weights: list[int], start: int, stop: int, control: Control, /
    ) -> tuple[bytes, int, int]:
        """For each of those entries, sum(residue * weight * M/p) modulo M, at most about M/2.

        They are of one length, signed, with the lowest byte first. Then come the place of a longest
        one, and a b such that none is above 2^b in size.
        """

def available_kernels() -> list[str]: ...
def boolean_field(kernels: str, /) -> _Field: ...
def small_prime_field(p: int, kernels: str, /) -> _Field: ...
def wide_prime_field(p: int, kernels: str, /) -> _Field: ...
def wide_binary_field(degree: int, tail: int, kernels: str, /) -> _Field:
    """GF(2)[a] / (a^degree + tail), where the bits of `tail` are its coefficients."""

def table_field(p: int, powers: Sequence[int], kernels: str, /) -> _Field: ...
def python_field(one: Any, /) -> _Field: ...
def multiplication_map(
    field: _Field, weights: Sequence[int], rules: Iterable[_TermsIn], control: Control, /
) -> MultiplicationMap:
    """`rules` are monic, and hold a basis of dimension 0. The first that applies is taken."""

def minimal_generators(
    weights: _Weights, monomials: Iterable[Monomial], control: Control, /
) -> list[Monomial]: ...
def hilbert_numerator(
    weights: _Weights, minimal: Iterable[Monomial], highest: int, control: Control, /
) -> dict[int, int]: ...
def contains_all(
    weights: _Weights, generators: Iterable[Monomial], monomials: Iterable[Monomial], /
) -> bool: ...
