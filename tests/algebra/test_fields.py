"""Field arithmetic against galois and SymPy."""

import pickle
import random
from fractions import Fraction
from itertools import product

import pytest
import sympy
from sympy.polys import galoistools

from gbaudit.algebra.coefficients import conway
from gbaudit.algebra.coefficients.extension import ExtensionField, conway_polynomial, finite_field
from gbaudit.algebra.coefficients.fields import PrimeField, RationalField, integer_text
from gbaudit.algebra.coefficients.primes import is_prime, prime_power
from gbaudit.errors import InputError

# Even and odd characteristic, with tables and without; a is not always primitive.
EXTENSIONS = [
    ExtensionField(2, (1, 1, 1)),
    ExtensionField(2, (1, 1, 0, 1, 1, 0, 0, 0, 1)),
    ExtensionField(3, (1, 0, 1)),
    ExtensionField(5, (3, 3, 0, 1)),
    ExtensionField(2, (1, 0, 0, 1, *[0] * 13, 1)),
    ExtensionField(2, (1,) * 37),
    ExtensionField(2**61 - 1, (1, 0, 1)),
]


def test_primality_agrees_with_sympy():
    rng = random.Random(0)
    strong_pseudoprimes = [2047, 3215031751, 3825123056546413051, 318665857834031151167461]
    large = [rng.getrandbits(bits) | 1 for bits in (31, 63, 64, 65, 130) for _ in range(100)]
    for n in [*range(-2, 2000), *strong_pseudoprimes, *large, 2**521 - 1, 2**523 - 1]:
        assert is_prime(n) == sympy.isprime(n), n


def test_prime_powers_agree_with_sympy():
    for q in [*range(2, 1100), 2**64, 3**50, 6**20, (2**61 - 1) ** 2]:
        factors = sympy.factorint(q)
        assert prime_power(q) == (next(iter(factors.items())) if len(factors) == 1 else None), q


@pytest.mark.parametrize("field", EXTENSIONS, ids=str)
def test_extension_arithmetic_agrees_with_sympy(field):
    rng, modulus, ring = random.Random(1), list(field.modulus[::-1]), (field.p, sympy.ZZ)

    def dense(a):
        return galoistools.gf_strip(field.digits(a)[::-1])

    for _ in range(60):
        a, b, e = rng.randrange(field.order), rng.randrange(1, field.order), rng.randrange(300)
        unreduced = galoistools.gf_mul(dense(a), dense(b), *ring)
        assert dense(field.add(a, b)) == galoistools.gf_add(dense(a), dense(b), *ring)
        assert dense(field.multiply(a, b)) == galoistools.gf_rem(unreduced, modulus, *ring)
        assert dense(field.power(a, e)) == galoistools.gf_pow_mod(dense(a), e, modulus, *ring)
        assert field.multiply(b, field.inverse(b)) == 1
        assert field.add(a, field.negate(a)) == 0


@pytest.mark.parametrize("k", [17, 64, 255, 256, 257])
def test_binary_arithmetic_agrees_with_flint(k):
    tails = {17: 0x9, 64: 0x1B, 255: 0x2D, 256: 0x425, 257: 0xBD}
    modulus = tuple(map(int, f"{2**k + tails[k]:b}"))
    # Read backwards, a modulus is irreducible too.
    for field in (ExtensionField(2, modulus), ExtensionField(2, modulus[::-1])):
        elements = [0, 1, 2, 2 ** (k - 1), 2**k - 1, random.Random(k).getrandbits(k)]
        for a, b in product(elements, repeat=2):
            expected = field.to_flint(a) * field.to_flint(b)
            assert field.multiply(a, b) == field.from_digits(expected.to_list())
            assert field.text(field.from_flint(expected)) == str(expected).replace("z", "a")


@pytest.mark.parametrize("order", [4, 9, 125, 2**9, 2**16])
def test_the_powers_are_all_the_units(order):
    field = finite_field(order)
    assert sorted(field.powers) == [*range(1, order)]
    assert field.from_flint(field.to_flint(field.powers[1]) ** (order - 2)) == field.powers[-1]


def test_galois_is_asked_if_its_table_has_moved(monkeypatch):
    expected = conway_polynomial(2, 20)
    monkeypatch.setattr(conway, "find_spec", lambda name: None)
    assert conway_polynomial(2, 20) == expected
    assert conway.tabulated_conway(2, 256) is None


@pytest.mark.parametrize(("p", "k"), [(2, 2), (2, 8), (2, 16), (3, 10), (7, 5), (251, 2), (2, 20)])
def test_conway_polynomials_are_those_of_galois(p, k):
    # Its table is read directly, as `conway_poly` compiles a field for each prime.
    from galois._databases import ConwayPolyDatabase

    expected = [0] * (k + 1)
    for degree, coefficient in zip(*ConwayPolyDatabase().fetch(p, k), strict=True):
        expected[degree] = coefficient
    assert conway_polynomial(p, k) == tuple(expected)


def test_rationals_map_into_a_prime_field():
    assert PrimeField(7).from_rational(Fraction(-3, 2)) == 2
    with pytest.raises(ZeroDivisionError):
        PrimeField(7).from_rational(Fraction(1, 14))


def test_texts():
    assert RationalField().text(Fraction(-3, 2)) == "-3/2"
    assert EXTENSIONS[3].text(2 * 25 + 5 + 4) == "2*a^2 + a + 4"
    assert integer_text(-(10**5000)) == "-1" + "0" * 5000


def test_a_used_field_can_be_pickled():
    field = finite_field(16)
    assert field.multiply(8, 2) == 3
    assert pickle.loads(pickle.dumps(field)) == field


def test_what_is_no_field_is_refused():
    with pytest.raises(InputError, match="12 is not a prime power"):
        finite_field(12)
    with pytest.raises(InputError, match="reducible"):
        ExtensionField(2, (1, 0, 1))
