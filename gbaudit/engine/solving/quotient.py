"""The quotient ring by a reduced basis, and the choice between two ways to its eliminant."""

from dataclasses import dataclass
from functools import cached_property
from math import inf

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.packed import unpacked
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine import _native
from gbaudit.engine.budget import Progress
from gbaudit.engine.limits.memory import available_bytes
from gbaudit.engine.monomial_ideal import MonomialIdeal
from gbaudit.engine.solving.eliminant import Eliminant
from gbaudit.engine.solving.krylov import MultiplicationMap
from gbaudit.engine.solving.relations import Relations
from gbaudit.engine.solving.room import check_room
from gbaudit.engine.univariate.ring import Ring, is_compiled

PHASE = "change of order"

# With D solutions and t dense columns, the Krylov sequence takes about t*D^2 multiplications, and
# the determinant t^2*D dearer ones. It wins above this D/t: for fields of up to 31 bits, whose
# sequence runs on vector kernels, for wider ones, and on FLINT's polynomials.
_NARROW, _WIDE, _INTERPRETED = 48, 12, 256
# For each entry of the multiplication map, the determinant keeps so many bytes for each bit of q.
_BYTES_PER_BIT = 4
# Beyond so many solutions, the quadratic work of the Krylov sequence is no way out.
_KRYLOV_LIMIT = 500_000


@dataclass(frozen=True)
class Quotient:
    """Each part is computed when it is first read, and raises Stopped at a limit.

    Beyond `size`, all need it to be finite. The counts need only the `leads` of the basis.
    """

    ring: Ring
    system: System
    leads: MonomialIdeal
    basis: tuple[Polynomial, ...] = ()

    @property
    def size(self) -> Degree:
        """Its dimension over the field."""
        return self._standard_count(self.leads)

    @property
    def dense_columns(self) -> int:
        """The standard b for which t*b is not standard: as many as those that t does not divide."""
        return int(self._standard_count(self.leads.at_zero)) if self.size else 0

    @property
    def shape_position(self) -> bool:
        return self.size == 0 or bool(self.eliminant.polynomial.degree() == self.size)

    def check_room(self, advice: str | None = None) -> None:
        """Raises InputError if the change of order could not fit the memory."""
        subject = "the quotient has {} monomials, one for each solution"
        matrix = self._row_bytes if self.size > _KRYLOV_LIMIT else 0
        check_room(self.system, int(self.size), subject, matrix, advice)

    @cached_property
    def eliminant(self) -> Eliminant:
        ring, size = self.ring, int(self.size)
        for g in self.basis:
            if not any(g.leading_monomial[:-1]):
                terms = [*unpacked(g).terms()]
                if not any(any(m[:-1]) for m, _ in terms):
                    return Eliminant(ring.from_terms({sum(m): c for m, c in terms}))
        least = _NARROW if self._bits <= 31 else _WIDE
        least = least if is_compiled(ring.field) else _INTERPRETED
        fits = self._row_bytes * size < available_bytes()
        with ring.meter.phase(PHASE):
            if size >= least * self.dense_columns and fits:
                return Relations(ring, self.basis, self.system.weights).eliminant()
            return MultiplicationMap(ring, self.system, self.basis, size).eliminant()

    @property
    def _bits(self) -> int:
        return (self.system.field.order or 0).bit_length()

    @property
    def _row_bytes(self) -> int:
        """What the determinant keeps for each solution."""
        return _BYTES_PER_BIT * max(self._bits, 16) * self.dense_columns

    def _standard_count(self, leads: MonomialIdeal) -> Degree:
        budget = self.ring.meter.budget
        control = _native.Control(lambda *_: budget.check(Progress("Hilbert series")), 1)
        return leads.series_through(inf, control).total
