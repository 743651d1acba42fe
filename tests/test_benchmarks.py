"""The benchmarks' own checks can fail. Nothing here looks at a time."""

import sys

import gbaudit
from benchmarks import sparse
from benchmarks.cells import Ratio, compared, markdown
from benchmarks.processes import Bench, Program
from benchmarks.programs import leads_reader
from benchmarks.systems import is_system
from benchmarks.tables import TABLES, bases

SYSTEM = gbaudit.loads("field: 7\nvariables: x, y\nx*y - 1\n")


def printing(text):
    return Program([sys.executable, "-IS", "-c", f"print({text!r})"], leads_reader(SYSTEM))


def test_answers_are_compared_across_spellings(tmp_path):
    bench = Bench(folder=tmp_path, peers={})
    ours = printing("# two\nfield: GF(7)\nvariables: x, y\ny^2 + x\nx*y + 6")
    runs = bench.side_by_side({"ours": ours, "peer": printing("#--\n[1*y^2+1*x^1,\n-2*x^1*y^1]:")})
    assert runs["ours"].answer == {(0, 2), (1, 1)}
    assert (compared(runs)["agree"], bench.faults) == ("yes", 0)
    runs = bench.side_by_side({"ours": ours, "peer": printing("[y^2,\nx^2]:")})
    assert (compared(runs)["agree"], bench.faults) == ("NO", 1)


def test_a_command_is_stopped_at_the_limit(tmp_path):
    run = Bench(folder=tmp_path, peers={}, limit=0.05).run(Program(["sleep", 60]))
    assert (run.stopped, run.answer) == (True, None)


def test_a_mean_of_bounds_is_a_bound():
    rows = [("a", {"r": Ratio(2)}), ("b", {"r": Ratio(8, ">")}), ("c", {"r": "-"})]
    assert [*markdown(rows, with_mean=True)][-1] == "| geometric mean | > 4.00 |"


def test_the_usual_rows_are_systems(tmp_path):
    assert all(is_system(row) for t in TABLES if t.takes is is_system for row in t.rows)
    bench = Bench(folder=tmp_path, peers={}, without=["probable"])
    assert bases.scale(bench, "rescue-2")["basis size"] == "7"


def test_a_file_is_a_row(tmp_path):
    path = tmp_path / "hyperbola.ms"
    assert not is_system(str(path))
    path.write_text("x,y\n7\nx*y-1,\nx^2-y\n")
    assert is_system(str(path))
    assert bases.scale(Bench(folder=tmp_path, peers={}), str(path))["basis size"] == "3"


def test_runge_kutta_methods_exist_up_to_their_known_order():
    """There is a condition for each rooted tree. Three stages reach order three, and not four."""
    counts = [len(sparse.runge_kutta(6, order, 1).polynomials) for order in range(1, 6)]
    assert counts == [1, 2, 4, 8, 17]
    for order, exists in ((3, True), (4, False)):
        basis = gbaudit.basis(sparse.runge_kutta(3, order, 1)).basis.polynomials
        assert any(basis[0].leading_monomial) == exists
