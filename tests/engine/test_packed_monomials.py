"""A matrix packs its monomials by their number of variables and their degree."""

import pytest

import gbaudit
from benchmarks.sparse import runge_kutta
from tests.oracles import textbook
from tests.oracles.forcing import SHORTCUTS, WAVES, count_of, forced
from tests.oracles.singular import ask_singular


def spread(count, power):
    """Cyclic-4 in powers of four variables, which lie far apart among so many."""
    a, b, c, d = (f"x{i * (count - 1) // 3}^{power}" for i in range(4))
    return gbaudit.loads(
        f"field: 32003\nvariables: {', '.join(f'x{i}' for i in range(count))}\n"
        f"{a} + {b} + {c} + {d}\n{a}*{b} + {b}*{c} + {c}*{d} + {d}*{a}\n"
        f"{a}*{b}*{c} + {b}*{c}*{d} + {c}*{d}*{a} + {d}*{a}*{b}\n{a}*{b}*{c}*{d} - 1\n"
    )


@pytest.mark.parametrize("count", [4, 7, 15, 16, 20, 21, 31, 32, 63, 64, 130])
def test_any_width_gives_the_textbooks_basis_on_threads(count):
    """The kept matrix is repacked as the degree rises."""
    for power in (1, 2, 5, 37, 3000):
        system = spread(count, power)
        with forced(**SHORTCUTS["kept matrix"], **WAVES) as steps:
            found = gbaudit.basis(system, threads=3).basis.polynomials
        assert found == textbook.Run(system).reduced_basis()
        assert count_of("kept matrix", steps) > 0


def test_a_wide_step_is_cut_under_its_rank_bound():
    systems = [runge_kutta(*size, seed=1) for size in ((3, 3), (3, 4), (3, 5), (4, 3))]
    with forced(**SHORTCUTS["wide"]) as steps:
        for system, answer in zip(systems, ask_singular(systems), strict=True):
            assert gbaudit.basis(system).basis.polynomials == answer.basis
    assert count_of("CUT", [step for step in steps if "wide" in step.methods]) > 0
