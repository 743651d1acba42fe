"""The linear equations of a system, with those that are hidden in combinations of the others."""

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.algebra.polynomial import Polynomial
from gbaudit.algebra.structure.factored import Factored, Factors

# The elimination gives up after so many multiplications: a fraction of a second. Only a large dense
# system gets that far, and what has been found by then is still true.
_MOST_MULTIPLICATIONS = 500_000


def linear_equations(factored: Factored) -> list[Polynomial]:
    """Polynomials of degree at most 1, without weights, that span all such combinations of the
    equations. Their leading monomials differ.
    """
    field, n = factored.system.field, len(factored.system.variables)
    # Rows are reduced at their greatest column. The constant is 0, and the variables are n to 1.
    columns: dict[Factors, int] = {(): 0} | {((v, 1),): n - v for v in range(n)}
    pivots: dict[int, dict[int, Element]] = {}
    left = _MOST_MULTIPLICATIONS
    rows = zip(factored.system.polynomials, factored.monomials, strict=True)
    for f, monomials in sorted(rows, key=lambda row: (row[0].degree, len(row[1]))):
        factored.poll()
        numbers = (columns.setdefault(factors, len(columns)) for factors in monomials)
        row = dict(zip(numbers, f.coefficients, strict=True))
        while row and left > 0 and (lead := max(row)) in pivots:
            pivot = pivots[lead]
            scale = field.negate(field.multiply(row[lead], field.inverse(pivot[lead])))
            for column, c in pivot.items():
                if total := field.add(row.pop(column, 0), field.multiply(scale, c)):
                    row[column] = total
            left -= len(pivot)
        if row:
            pivots.setdefault(max(row), row)
        if left <= 0 and f.degree > 1:
            break

    def monomial(column: int) -> tuple[int, ...]:
        return (0,) * (n - column) + (1,) + (0,) * (column - 1) if column else (0,) * n

    return [
        Polynomial.from_terms({monomial(column): c for column, c in pivots[lead].items()})
        for lead in sorted(pivots, reverse=True)
        if lead <= n
    ]
