"""Polynomials in one variable, against FLINT's own products, gcds, resultants and roots."""

import random

import pytest

from gbaudit.algebra.coefficients.extension import ExtensionField, finite_field
from gbaudit.algebra.univariate import Univariate
from gbaudit.engine.budget import Budget
from gbaudit.engine.univariate import euclid
from gbaudit.engine.univariate.interpolation import interpolated
from gbaudit.engine.univariate.lifting import PolynomialMatrix
from gbaudit.engine.univariate.meter import Meter
from gbaudit.engine.univariate.ring import Ring, polynomial_ring
from gbaudit.engine.univariate.roots import roots

PRIMES = [2, 3, 65537, 2**31 - 1, 2**64 - 59, 2**127 - 1, 2**256 - 189, 2**384 - 317, 2**521 - 1]
# The exponents below k of an irreducible polynomial.
MODULI = {2**17: (0, 3), 2**64: (0, 1, 3, 4), 2**127: (0, 1), 2**129: (0, 5)}
ORDERS = [*PRIMES, 4, 256, 243, 31**2, *MODULI]


class Case:
    """A ring, and FLINT beside it. Polynomials pass between them as lists."""

    def __init__(self, order, threads=1):
        if order in MODULI:
            k = order.bit_length() - 1
            self.field = ExtensionField(2, (*(int(e in MODULI[order]) for e in range(k)), 1))
        else:
            self.field = finite_field(order)
        self.ring = polynomial_ring(self.field, Meter(Budget(threads=threads)))
        self.flint, self.rng = Univariate(self.field), random.Random(order)

    def random(self, length):
        q = self.field.order
        lower = [self.rng.randrange(q) for _ in range(length - 1)]
        return self.ring.polynomial([*lower, self.rng.randrange(1, q)][:length])

    def theirs(self, f):
        return self.flint.polynomial(self.ring.coefficients(f))


@pytest.fixture(params=ORDERS, scope="module", ids=lambda order: f"{order.bit_length()} bits")
def case(request):
    return Case(request.param)


def test_matrix_products(case):
    longest = 40 if case.field.order in MODULI else 400
    for _ in range(4):
        lengths = [0, 1, 5, *(case.rng.randrange(longest) for _ in range(5))]
        left, right = (
            [[case.random(case.rng.choice(lengths)) for _ in range(3)] for _ in range(2)]
            for _ in range(2)
        )
        left[0] = [*map(case.ring.recurring, left[0])]
        for columns in (right, right[:1], left):
            assert [*map(case.theirs, case.ring.dots(left, columns))] == [
                sum(case.theirs(f) * case.theirs(g) for f, g in zip(row, column, strict=True))
                for row in left
                for column in columns
            ]


@pytest.mark.parametrize("order", MODULI)
def test_long_binary_products_have_the_right_values(order):
    """On both sides of each change of method. FLINT would take far longer."""
    case = Case(order)
    ring, at = case.ring, case.rng.randrange(order)
    lengths = [(64, 64), (65, 65), (65, 129), (66, 130), (3, 1000), (70, 1100), (333, 500)]
    for pair in lengths + [(2**16 + 1, 2**16 + 1)] * (order == 2**17):
        f, g = map(case.random, pair)
        expected = case.field.multiply(ring.value(f, at), ring.value(g, at))
        assert ring.value(ring.multiply(f, g), at) == expected


@pytest.mark.parametrize("order", [65537, 2**64 - 59])
def test_every_shape_of_transform(order):
    case = Case(order, threads=2)
    f = case.random(20_000)
    for length in [*range(30, 700, 31), *range(1024, 2200, 64), 4096, 4097, 9000, 20_000]:
        a, b = f.truncate(length), f.right_shift(7).truncate(case.rng.randrange(20, length + 2))
        assert case.theirs(case.ring.multiply(a, b)) == case.theirs(a) * case.theirs(b)


@pytest.mark.parametrize("p", [2**20 - 3, 2**43 - 57, 2**64 - 59, 2**384 - 317])
def test_the_largest_sums_are_told_apart(p):
    """With every coefficient -1, those of the square count its terms."""
    ring = Case(p).ring
    for n in (100, 200, 1500, 3000):
        f = ring.polynomial([p - 1] * n)
        assert ring.coefficients(ring.multiply(f, f)) == [*range(1, n), *range(n, 0, -1)]


def test_division_and_gcd(case):
    ring, scale = case.ring, 1 if case.field.order in MODULI else 3
    common = case.random(10 * scale)
    f, g = (ring.multiply(common, case.random(n * scale)) for n in (90, 50))
    assert [*map(case.theirs, euclid.divide(ring, f, g))] == [*divmod(*map(case.theirs, (f, g)))]
    assert case.theirs(euclid.gcd(ring, f, g)) == case.theirs(f).gcd(case.theirs(g))
    assert euclid.inverse_modulo(ring, g, f) is None
    g = ring.one + ring.multiply(f, ring.t)
    assert case.theirs(euclid.inverse_modulo(ring, f, g)) * case.theirs(f) % case.theirs(g) == 1


def test_roots_with_their_multiples(case):
    ring, q = case.ring, case.field.order
    planted = [0, 1, 1, *(case.rng.randrange(q) for _ in range(2))]
    f = case.random(4)
    for a in planted:
        f = ring.multiply(f, ring.polynomial([case.field.negate(a), 1]))
    assert roots(ring, f) == sorted(case.flint.decode(a) for a, _ in case.theirs(f).roots())
    assert set(planted) <= set(roots(ring, f))


@pytest.mark.parametrize("p", [2, 3, 65537, 2**127 - 1])
def test_resultants(p):
    case = Case(p)
    plain = Ring(case.field, case.ring.meter)
    for _ in range(40):
        f, g = (case.random(case.rng.randrange(1, 8)) for _ in range(2))
        expected = int(case.theirs(f).resultant(case.theirs(g)))
        assert case.ring.resultant(f, g) == expected
        assert plain.resultant(case.theirs(f), case.theirs(g)) == expected


@pytest.mark.parametrize("order", [256, 65537])
def test_interpolation(order):
    case = Case(order)
    f, points = case.random(200), case.rng.sample(range(order), 200)
    values = [case.flint.decode(case.theirs(f)(case.flint.encode(a))) for a in points]
    assert (interpolated(case.ring, points, values) - f).is_zero()


@pytest.mark.parametrize("order", [2, 9, 65537, 2**521 - 1])
def test_a_system_over_the_fractions(order):
    case, rows, columns = Case(order), [30, 9, 21], [0, 4, 11]
    ring = case.ring
    entries = [
        [case.random(max(r - c + (i == j), 0)) for j, c in enumerate(columns)]
        for i, r in enumerate(rows)
    ]
    matrix = PolynomialMatrix(ring, entries, rows, columns)
    for m in (matrix, matrix.transposed()):
        right = [case.random(n) for n in (40, 0, 3)]
        h, y = m.solve(right)
        assert [*map(case.theirs, ring.dots(m.entries, [y]))] == [
            case.theirs(h) * case.theirs(v) for v in right
        ]
        a, b, c = map(case.theirs, y)
        assert case.theirs(h).gcd(a).gcd(b).gcd(c) == 1
    assert not PolynomialMatrix(ring, entries, [31, 9, 21], columns).is_reduced


def test_both_kinds_of_ring_count_alike():
    case = Case(101)
    counts = []
    for ring in (case.ring, Ring(case.field, Meter(Budget()))):
        with ring.meter.phase("products"):
            ring.multiply(ring.polynomial([1] * 3), ring.polynomial([1] * 4))
            ring.multiply(ring.polynomial([1] * 50), ring.polynomial([1] * 51))
        counts.append(2 ** ring.meter.phases[0].work_bits)
    assert counts == pytest.approx([3 * 4 + 100 * 7] * 2, rel=0.01)
