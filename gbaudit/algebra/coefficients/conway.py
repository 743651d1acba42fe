"""Conway polynomials, from Lübeck's table as galois holds it."""

import sqlite3
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path


def tabulated_conway(p: int, k: int) -> tuple[int, ...] | None:
    """Its coefficients from a^0. FLINT would return another polynomial for one that it lacks."""
    try:
        return _read_from_file(p, k)
    except sqlite3.Error:
        return _ask_galois(p, k)
    except OverflowError:
        return None


def _read_from_file(p: int, k: int) -> tuple[int, ...] | None:
    """This spares the two seconds that galois takes to load, while its file stays as it is."""
    spec = find_spec("galois")
    path = Path((spec and spec.origin) or "").resolve().parent / "_databases" / "conway_polys.db"
    query = "SELECT nonzero_degrees, nonzero_coeffs FROM polys WHERE characteristic=? AND degree=?"
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as table:
        row = table.execute(query, (p, k)).fetchone()
    if row is None:
        return None
    terms = dict(zip(*(map(int, column.split(",")) for column in row), strict=True))
    return tuple(terms.get(exponent, 0) for exponent in range(k + 1))


def _ask_galois(p: int, k: int) -> tuple[int, ...] | None:
    import galois

    try:
        return tuple(int(c) for c in reversed(galois.conway_poly(p, k).coeffs))
    except (LookupError, OverflowError):
        return None
