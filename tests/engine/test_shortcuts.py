"""Steps that end at a fall, and F^h taken past its first fall, change no answer."""

import pytest

import gbaudit
from gbaudit.engine.basis import BasisComputation
from gbaudit.engine.budget import Budget, Limits
from gbaudit.engine.leading_ideals import Goal, LeadingIdeals
from gbaudit.engine.options import Options
from tests.engine.test_bases import basis, traced_basis
from tests.oracles.forcing import SHORTCUTS, forced


def completed(system, **options):
    ideals = LeadingIdeals(system, Budget(threads=1), Options(**options))
    ideals.reach(Goal.AFFINE)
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
        expected = BasisComputation(system, Budget(), Options(whole_steps=True))
        assert basis(system) == expected.reduced_basis()
        differs |= [s.pairs for s in cut.steps] != [s.pairs for s in whole.steps]
    assert differs


@pytest.mark.parametrize(
    ("system", "values"),
    [
        (gbaudit.generate("hfe", 26, parameters="degree=96"), {"fall_columns": 1}),
        (gbaudit.generate("hfe", 13), SHORTCUTS["falls first"]),
        (gbaudit.generate("eco", 7, field="251"), SHORTCUTS["falls first"]),
        (gbaudit.generate("eco", 7, field="2^31-1"), SHORTCUTS["falls first"]),
    ],
)
def test_a_search_for_falls_finds_them_alone_and_changes_no_result(system, values):
    with forced(**values):
        cut, whole = completed(system), completed(system, whole_steps=True)
        one, three = (BasisComputation(system, Budget(threads=count)) for count in (1, 3))
        expected = BasisComputation(system, Budget(), Options(whole_steps=True)).reduced_basis()
        assert one.reduced_basis() == three.reduced_basis() == expected
    assert (cut.snapshot().falls, cut.affine) == (whole.snapshot().falls, whole.affine)
    assert one.steps == three.steps
    assert any(
        "falls first" in step.methods
        and step.ending.name == "CUT"
        and all(sum(lead[: len(system.variables)]) < step.degree for lead in step.leads)
        for step in one.steps
    )


def test_a_cut_step_of_the_homogeneous_run_is_finished_by_the_affine_one():
    system = gbaudit.generate("cyclic", 8, field="2^31-1")
    cut = BasisComputation(system, Budget(threads=1))
    whole = BasisComputation(system, Budget(), Options(whole_steps=True))
    assert cut.reduced_basis() == whole.reduced_basis()
    assert cut._hom.done_through == whole._hom.done_through - 1


@pytest.mark.parametrize("n", [4, 5])
def test_a_tapering_homogeneous_run_needs_no_affine_step(n):
    system = gbaudit.generate("noon", n, field="32003")
    computation = BasisComputation(system, Budget())
    assert computation.reduced_basis() == traced_basis(system)
    assert {len(lead) for step in computation.steps for lead in step.leads} == {n + 1}
    assert gbaudit.bounds(system, only="d_inj").invariants.d_inj < computation.steps[-1].degree


def test_tapering_keeps_to_the_limit_on_degrees():
    system = gbaudit.generate("noon", 5, field="32003")
    assert basis(system, limits=Limits(max_degree=10)) == basis(system)
