"""Steps that end at a deep fall, and F^h taken past its first fall, change no answer."""

from math import inf

import pytest

import gbaudit
from gbaudit.engine.budget import Budget, Limits
from gbaudit.engine.leading_ideals import LeadingIdeals
from tests.engine.test_bases import basis, traced_basis


def completed(system, **options):
    ideals = LeadingIdeals(system, Budget(threads=1), **options)
    ideals.complete_affine()
    return ideals


@pytest.mark.parametrize("field", ["251", "2^31-1", "2^64-59", "9"])
def test_cut_steps_measure_what_whole_ones_do(field):
    differs = False
    for system in (
        gbaudit.generate("cyclic", 7, field=field),
        gbaudit.generate("minrank", 4, parameters="size=6,rank=3", field=field),
    ):
        cut, whole = completed(system), completed(system, whole_steps=True)
        assert (cut.snapshot().falls, cut.affine) == (whole.snapshot().falls, whole.affine)
        expected = LeadingIdeals(system, Budget(), whole_steps=True).affine_basis_run()
        assert basis(system) == expected.reduced_basis()
        differs |= [s.pairs for s in cut.steps] != [s.pairs for s in whole.steps]
    assert differs


def test_a_cut_step_of_the_homogeneous_run_is_finished_by_the_affine_one():
    system = gbaudit.generate("cyclic", 8, field="2^31-1")
    cut = LeadingIdeals(system, Budget(threads=1))
    whole = LeadingIdeals(system, Budget(), whole_steps=True)
    assert cut.affine_basis_run().reduced_basis() == whole.affine_basis_run().reduced_basis()
    assert (cut.d_inj, cut.hom.through) == (whole.d_inj, whole.hom.through - 1)


@pytest.mark.parametrize("n", [4, 5])
def test_a_tapering_homogeneous_run_needs_no_affine_step(n):
    system = gbaudit.generate("noon", n, field="32003")
    ideals = LeadingIdeals(system, Budget())
    run = ideals.affine_basis_run()
    assert (run.steps, ideals.hom.through, ideals.d_inj) == ([], inf, 2 * n)
    assert run.reduced_basis() == traced_basis(system)


def test_tapering_keeps_to_the_limit_on_degrees():
    system = gbaudit.generate("noon", 5, field="32003")
    assert basis(system, limits=Limits(max_degree=10)) == basis(system)
