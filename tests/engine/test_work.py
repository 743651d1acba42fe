"""The count of multiplications, against a field whose elements count their own products."""

import pytest

import gbaudit
from gbaudit.engine import _native
from gbaudit.engine.backend import Backend
from gbaudit.engine.step import Policy

P = 32003


class Counted:
    """An element of GF(P). A product with the engine's own 1 or -1 is an addition."""

    products = 0

    def __init__(self, value, is_unit=False):
        self.value, self.is_unit = value % P, is_unit

    def __mul__(self, other):
        Counted.products += not (self.is_unit or other.is_unit)
        return Counted(self.value * other.value)

    def __truediv__(self, other):
        return Counted(self.value * pow(other.value, -1, P))

    def __add__(self, other):
        return Counted(self.value + other.value)

    def __sub__(self, other):
        return Counted(self.value - other.value)

    def __neg__(self):
        return Counted(-self.value, self.is_unit)

    def __eq__(self, other):
        return self.value == other.value


def control(threads=1):
    return _native.Control(lambda *_: None, threads)


def counts(system, field=None, spell=None, threads=1):
    """For each step on F^h: the engine's count, and the products of Counted."""
    system, backend = system.variant("hom"), Backend(system.field)
    core = (field or backend).degree_core([1] * len(system.variables))
    terms = [
        (f.monomials, [*map(spell, f.coefficients)]) if spell else backend.terms(f)
        for f in system.polynomials
    ]
    core.add_inputs(terms, control())
    found = []
    while core.next_degree() is not None:
        Counted.products, counter = 0, control(threads)
        core.step(Policy(), counter)
        found.append((counter.multiplications, Counted.products))
    return found


def counted(system):
    return counts(system, _native.python_field(Counted(1, is_unit=True)), Counted)


@pytest.mark.parametrize(
    ("family", "n", "degrees", "slack"),
    [("random", 6, "2x6", 1.01), ("cyclic", 5, None, 1.1), ("katsura", 6, None, 1.1)],
)
def test_the_count_exceeds_the_products_only_by_stored_zeros(family, n, degrees, slack):
    steps = counted(gbaudit.generate(family, n, degrees, field=P))
    assert all(count >= products for count, products in steps)
    assert sum(count for count, _ in steps) <= slack * sum(products for _, products in steps)


@pytest.mark.parametrize("field", [251, P, "2^64-59", "bn254"])
def test_the_compiled_fields_count_by_the_same_rule(field):
    products = sum(products for _, products in counted(gbaudit.generate("katsura", 6, field=P)))
    count = sum(count for count, _ in counts(gbaudit.generate("katsura", 6, field=field)))
    assert count == pytest.approx(products, rel=0.1)


@pytest.mark.parametrize("field", ["2", "9", "251", "256", "2^31-1", "2^64-59", "bn254"])
def test_threads_and_kernels_change_no_count(field, monkeypatch):
    for system in (
        gbaudit.generate("random", 8, "2x11", field=field),
        gbaudit.generate("cyclic", 6, field=field),
    ):
        expected = counts(system)
        for threads, kernels in enumerate(_native.available_kernels(), 2):
            monkeypatch.setenv("GBAUDIT_KERNELS", kernels)
            assert counts(system, threads=threads) == expected
