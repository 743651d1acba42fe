"""Normal forms over Q, from those modulo many primes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from math import prod

from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.sums import PackedTerms
from gbaudit.engine import _native
from gbaudit.engine.degree_run import DegreeRun

# A residue that is so many bits shorter than the modulus is taken for an integer.
SPARE_BITS = 64
# Each attempt at reconstruction has this many times the primes of the last.
_GROWTH = 1.15


@dataclass(frozen=True)
class Tail:
    """-NF(m), as integers of at most `bits` bits over one denominator."""

    denominator: int
    bits: int
    numerators: bytes


class Residues:
    """The normal forms of some monomials, modulo primes that agree in their leads and terms."""

    def __init__(self, run: DegreeRun, monomials: Sequence[Monomial]) -> None:
        self.leads, self.monomials = run.leads, monomials
        self.forms = run.normal_forms(monomials)
        self.primes, self._tables = [run.system.field.characteristic], [_table(self.forms)]
        bounds = [*accumulate((f.size - 1 for f in self.forms), initial=0)]
        # The highest degree tends to have the longest numbers.
        rows = zip(monomials, bounds, bounds[1:], strict=False)
        self._rows = sorted(rows, key=lambda row: -run.leads.degree_of(row[0]))

    @property
    def modulus_bits(self) -> int:
        return prod(self.primes).bit_length() - 1

    def add(self, run: DegreeRun) -> bool:
        """Takes in that run's prime if it agrees with the others, and says whether it did."""
        if run.leads != self.leads:
            return False
        forms = run.normal_forms(self.monomials)
        if _layout(forms) != _layout(self.forms):
            return False
        self.primes.append(run.system.field.characteristic)
        self._tables.append(_table(forms))
        return True

    def tails(self, control: _native.Control, most_bits: int) -> dict[Monomial, Tail] | None:
        """The tails over Q, or None if a numerator needs more bits. Only leads keep numerators.

        One degree mostly has one denominator, so a tail starts from that of the one before.
        """
        modulus, degree_of = prod(self.primes), self.leads.degree_of
        remainders = _native.Remainders(self.primes, self._tables)
        units = [pow(modulus // p % p, -1, p) for p in self.primes]
        leads, tails, degree = set(self.leads.generators), {}, None
        for place, (m, start, stop) in enumerate(self._rows):
            if degree_of(m) != degree:
                degree, denominator, weights = degree_of(m), 1, units
            while True:
                numerators, longest, bits = remainders.integers(weights, start, stop, control)
                if bits + SPARE_BITS < modulus.bit_length():
                    break
                factor = _denominator(_integer(numerators, longest, stop - start), modulus)
                denominator *= factor or modulus
                if denominator >= modulus:
                    break
                weights = [w * factor % p for w, p in zip(weights, self.primes, strict=True)]
            if bits > most_bits:
                self._rows.insert(0, self._rows.pop(place))  # The next attempt fails early.
                return None
            tails[m] = Tail(denominator, bits, numerators if m in leads else b"")
        return tails

    def basis(self, tails: dict[Monomial, Tail]) -> tuple[Polynomial, ...]:
        forms = dict(zip(self.monomials, self.forms, strict=True))

        def element(lead: Monomial) -> Polynomial:
            tail, monomials, count = tails[lead], forms[lead].monomials(), forms[lead].size - 1
            numerators = (_integer(tail.numerators, k, count) for k in range(count))
            values = (Fraction(a, tail.denominator) for a in numerators)
            return Polynomial(monomials, (Fraction(1), *values), self.leads.weights)

        return tuple(map(element, self.leads.generators))


def growing_residues(
    runs: Iterable[DegreeRun], wanted: Callable[[DegreeRun], Sequence[Monomial]]
) -> Iterator[Residues]:
    """The residues so far, whenever reconstruction is worth a try. Unlucky primes are outvoted."""
    residues, votes, due = None, 0, 0.0
    for run in runs:
        votes += 1 if residues and residues.add(run) else -1
        if residues is None or votes <= 0:
            residues, votes, due = Residues(run, wanted(run)), 1, 4
        if len(residues.primes) >= due and len(residues.primes) % 2 == 0:
            due = len(residues.primes) * _GROWTH
            yield residues


def _layout(forms: Sequence[PackedTerms]) -> list[object]:
    """Their monomials. They all have the same columns."""
    return [*(f.columns for f in forms[:1]), *(f.places for f in forms)]


def _table(forms: Sequence[PackedTerms]) -> bytes:
    """Their coefficients of 32 bits, without the leading ones."""
    return b"".join([f.values[4:] for f in forms])


def _integer(packed: bytes, place: int, count: int) -> int:
    size = len(packed) // count
    return int.from_bytes(packed[place * size : (place + 1) * size], "little", signed=True)


def _denominator(residue: int, modulus: int) -> int:
    """A d > 1 that makes d * residue short, or 0. It shows as a long quotient in Euclid's steps."""
    a, b, before, d = modulus, abs(residue), 0, 1
    while b:
        if d > 1 and a.bit_length() - b.bit_length() > SPARE_BITS + 1:
            return d
        quotient, rest = divmod(a, b)
        a, b, before, d = b, rest, d, before + quotient * d
    return 0
