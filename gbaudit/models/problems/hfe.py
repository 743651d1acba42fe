"""HFE: find a zero of a hidden polynomial over GF(2^n), from its n quadratic coordinates."""

from collections import defaultdict
from itertools import combinations, count
from typing import Annotated, Any

from gbaudit.errors import InputError
from gbaudit.models.families import check_size
from gbaudit.models.instance import Instance


def build(
    instance: Instance,
    *,
    n: Annotated[int, range(2, 1001)],
    degree: Annotated[int, range(3, 2**32)] = 17,
) -> None:
    import flint

    if instance.order != 2:
        raise InputError(f"hfe is over GF(2), not {instance.field}")
    exponents = range(min(n, degree.bit_length()))
    pairs = [(i, j) for i, j in combinations(exponents, 2) if 2**i + 2**j <= degree]
    check_size(n**3 // 2, 1)
    check_size(len(pairs) * n**2, n)
    extension = flint.fq_default_ctx(modulus=_first_irreducible(n))

    def random_bits() -> list[int]:
        return [int(bit.value) for bit in instance.randoms(n)]

    matrix = flint.nmod_mat(n, n, 2)
    while matrix.rank() < n:
        matrix = flint.nmod_mat([random_bits() for _ in range(n)], 2)
    basis = [extension([*map(int, row)]) for row in matrix.tolist()]

    # X = sum(x_k * basis[k]), and X^(2^i) = sum(x_k * conjugates[i][k]) as x_k^2 = x_k.
    conjugates = [[b ** (2**i) for b in basis] for i in exponents]
    hidden: dict[frozenset[int], Any] = defaultdict(extension.zero)
    for left in conjugates:
        a = extension(random_bits())
        for k in range(n):
            hidden[frozenset([k])] += a * left[k]
    for i, j in pairs:
        a = extension(random_bits())
        for k in range(n):
            for h in range(n):
                hidden[frozenset([k, h])] += a * conjugates[i][k] * conjugates[j][h]

    x = [instance.unknown(f"x{k + 1}") for k in range(n)]
    monomials = [x[min(m)] * x[max(m)] if len(m) == 2 else x[min(m)] for m in hidden]
    coordinates = flint.nmod_mat([[*map(int, c.to_list())] for c in hidden.values()], 2)
    for row in (coordinates * matrix.inv()).transpose().tolist():
        public = instance.sum(m for m, bit in zip(monomials, row, strict=True) if bit != 0)
        instance.equate(public, public.known)
    for bit in x:
        instance.equate(bit**2, bit)


def _first_irreducible(n: int) -> Any:
    """Unlike a Conway polynomial, it is known for every n."""
    import flint

    ring = flint.fmpz_mod_poly_ctx(2)
    candidates = (ring([bits >> i & 1 for i in range(n + 1)]) for bits in count(2**n + 1, 2))
    return next(f for f in candidates if f.is_irreducible())
