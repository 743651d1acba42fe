"""The count of multiplications, against a field whose elements count their own products."""

from functools import partial

import pytest

import gbaudit
from gbaudit.algebra.grading import Grading
from gbaudit.engine import _native
from gbaudit.engine.backend import Backend
from gbaudit.engine.step import Policy
from tests.oracles.forcing import BATCHES, HUGE, SHORTCUTS, thresholds

# Every field then does the same: it reduces all rows, one to a batch, and stores them alike.
PLAIN = {**BATCHES, "pivots_met": 0, "sparse_result": 0, "dense_share": 1, "shared_support": HUGE}


class Counted:
    """An element of GF(p). A product with the engine's own 1 or -1 is an addition."""

    products = 0

    def __init__(self, p, value, is_unit=False):
        self.p, self.value, self.is_unit = p, value % p, is_unit

    def __mul__(self, other):
        Counted.products += not (self.is_unit or other.is_unit)
        return Counted(self.p, self.value * other.value)

    def __truediv__(self, other):
        return Counted(self.p, self.value * pow(other.value, -1, self.p))

    def __add__(self, other):
        return Counted(self.p, self.value + other.value)

    def __sub__(self, other):
        return Counted(self.p, self.value - other.value)

    def __neg__(self):
        return Counted(self.p, -self.value, self.is_unit)

    def __eq__(self, other):
        return self.value == other.value


def counts(system, *, plainly=False, threads=1, **values):
    """For each step on F^h: the engine's count, and `plainly` the products that Counted saw."""
    system, p = system.variant("hom"), system.field.characteristic
    field = Backend(system.field)
    terms = [field.terms(f) for f in system.polynomials]
    if plainly:
        field = _native.python_field(Counted(p, 1, is_unit=True))
        terms = [(monomials, [Counted(p, c) for c in own]) for monomials, own in terms]
    control = partial(_native.Control, lambda *_: None, threads, thresholds(**values))
    core, found = field.degree_core(Grading((1,) * len(system.variables))), []
    core.add_inputs(terms, control())
    while core.next_degree() is not None:
        Counted.products, counter = 0, control()
        core.step(Policy(), counter)
        found.append((counter.multiplications, Counted.products))
    return found


@pytest.mark.parametrize("values", [{}, PLAIN], ids=["sparse", "blocks"])
@pytest.mark.parametrize("family", [("random", 5, "2x5"), ("cyclic", 5), ("katsura", 6)])
def test_the_count_exceeds_the_products_only_by_stored_zeros(family, values):
    steps = counts(gbaudit.generate(*family), plainly=True, **values)
    assert all(count >= products for count, products in steps)
    assert sum(count for count, _ in steps) <= 1.2 * sum(products for _, products in steps)


def test_an_evaluation_counts_at_least_its_products():
    steps = counts(gbaudit.generate("katsura", 5), plainly=True, **SHORTCUTS["evaluation"])
    assert all(count >= products > 0 for count, products in steps[1:])


@pytest.mark.parametrize("field", [2, 251, 32003, "2^64-59", "bn254"])
@pytest.mark.parametrize("method", ["narrow", "blocks", "panels"])
def test_the_compiled_fields_count_just_what_the_plain_one_does(field, method):
    system, values = gbaudit.generate("random", 5, "2x5", field=field), SHORTCUTS[method] | PLAIN
    plain = [count for count, _ in counts(system, plainly=True, **values)]
    assert [count for count, _ in counts(system, **values)] == plain
    assert sum(plain) > 1000


@pytest.mark.parametrize("field", ["2", "9", "251", "256", "2^31-1", "2^64-59", "bn254"])
def test_threads_and_kernels_change_no_count(field, monkeypatch):
    for system in (
        gbaudit.generate("random", 8, "2x11", field=field),
        gbaudit.generate("cyclic", 6, field=field),
    ):
        expected = counts(system)
        for threads, kernels in enumerate(_native.available_kernels(), 2):
            monkeypatch.setenv("GBAUDIT_KERNELS", kernels)
            assert counts(system, threads=threads, task_work=0) == expected
