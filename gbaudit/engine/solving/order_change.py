"""The choice between the two ways from a basis to its eliminant."""

from collections.abc import Sequence

from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.system import System
from gbaudit.engine.limits.memory import available_bytes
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


def check_quotient(
    system: System, size: int, dense_columns: int, advice: str | None = None
) -> None:
    """Raises InputError if the change of order could not fit the memory."""
    matrix = _entry_bytes(system) * dense_columns if size > _KRYLOV_LIMIT else 0
    check_room(system, size, "the quotient has {} monomials, one for each solution", matrix, advice)


def find_eliminant(
    ring: Ring, system: System, basis: Sequence[Polynomial], size: int, dense_columns: int
) -> Eliminant:
    """For a reduced basis with so many standard monomials, at least one."""
    bits = (system.field.order or 0).bit_length()
    least = _INTERPRETED if not is_compiled(ring.field) else _NARROW if bits <= 31 else _WIDE
    fits = _entry_bytes(system) * dense_columns * size < available_bytes()
    with ring.meter.phase(PHASE):
        if size >= least * dense_columns and fits:
            return Relations(ring, basis, system.weights).eliminant()
        return MultiplicationMap(ring, system, basis, size).eliminant()


def _entry_bytes(system: System) -> int:
    return _BYTES_PER_BIT * max((system.field.order or 0).bit_length(), 16)
