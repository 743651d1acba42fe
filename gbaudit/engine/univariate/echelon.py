"""Gaussian elimination on vectors that are held as the coefficients of polynomials."""

from gbaudit.engine.univariate.ring import Poly, Ring


class Echelon:
    """Pivots are taken from the highest coefficient down. The `tags` lowest ones have none: they
    can record which combination of the added rows a row has become.
    """

    def __init__(self, ring: Ring, tags: int = 0) -> None:
        self._ring, self._tags = ring, tags
        self._pivots: dict[int, Poly] = {}

    def add(self, row: Poly) -> Poly | None:
        """If it depends on the earlier rows, it is not added, and the tags left are returned."""
        ring, pivots = self._ring, self._pivots
        while (top := row.degree()) in pivots:
            row -= ring.scaled(pivots[top], ring.coefficient(row, top))
        if top < self._tags:
            return row
        pivots[top] = ring.monic(row)
        return None
