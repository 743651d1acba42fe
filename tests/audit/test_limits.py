"""Whatever a stopped audit claims is true of the finished one."""

import random
import sys

import pytest

import gbaudit
from gbaudit.audit.attacks.prices import Attack
from gbaudit.audit.bounds import audit_bounds
from gbaudit.audit.definitions.result import named
from gbaudit.audit.hilbert import audit_hilbert
from gbaudit.audit.runs.traced_run import Strategy
from gbaudit.audit.sync import audit_sync
from gbaudit.audit.trace import audit_trace
from gbaudit.engine.budget import Budget, Limits, Stopped
from gbaudit.engine.certainty import Rigor
from gbaudit.engine.limits import guard
from gbaudit.errors import Interrupted
from gbaudit.report.data.abridged import is_blank
from tests.oracles.random_systems import random_system, seeds

AUDITS = {
    "bounds": audit_bounds,
    "hilbert": audit_hilbert,
    "sync": audit_sync,
    "trace": lambda system, budget: audit_trace(system, budget, Strategy(interreduce=True)),
}
# These describe the run that was made, or its prose.
VARYING = {"stopped", "at_least", "at_most", "reason", "semi_regular_through", "best_bound"}
VARYING |= {"relations", "steps", "system", "split"}


class Fuse(Budget):
    """Runs out at its nth check, wherever that is."""

    def __init__(self, checks):
        super().__init__(threads=1)
        self.checks = checks

    def check(self, progress=None, wanted_bytes=0):
        self.checks -= 1
        if self.checks < 0:
            raise Stopped("timeout")


def assert_consistent(part, whole, path):
    if isinstance(part, Attack):  # More work may lower a price.
        assert part.cost_bits >= whole.cost_bits, path
    elif hasattr(part, "__dataclass_fields__") and whole is not None:
        for key, value in named(part):
            if key not in VARYING:
                assert_consistent(value, getattr(whole, key), f"{path}.{key}")
    elif path.endswith(".values"):
        assert part[: len(whole)] == whole[: len(part)], path
    elif part is not None and (whole is not None or not path.endswith(("value", "cost_bits"))):
        assert part == whole, path


@pytest.mark.parametrize("command", AUDITS)
def test_a_stopped_result_claims_only_what_is_true(command):
    stops = 0
    for seed in seeds(50):
        system = random_system(seed, ["3", "32003"][seed % 2], most_variables=4)
        if seed % 4 == 3 and len(system.variables) < 4:
            system = system.with_weights([2, 1, 3][: len(system.variables)])
        whole = AUDITS[command](system, Budget())
        budgets = [Budget(Limits(max_degree=d)) for d in range(7)]
        for budget in budgets + [Fuse(checks) for checks in (0, 1, 2, 3, 5, 8, 13, 21)]:
            part = AUDITS[command](system, budget)
            stops += part.stopped is not None
            assert not part.failed_checks, system.source
            assert_consistent(part, whole, system.source)
            if not part.stopped:
                assert getattr(part, "invariants", part) == getattr(whole, "invariants", whole)
            for key, low in part.at_least.items():
                values = whole if hasattr(whole, key) else whole.invariants
                assert low <= getattr(values, key) <= part.at_most.get(key, float("inf")), key
    assert stops > 100


def test_affine_results_survive_a_limit_that_stops_the_homogeneous_run():
    result = gbaudit.bounds(gbaudit.generate("cyclic", 6), limits=Limits(max_degree=12))
    assert result.stopped == "max_degree"
    assert (result.invariants.solutions, result.invariants.max_gb_deg_hom) == (156, None)


def test_a_lower_bound_on_d_reg_for_a_system_too_large_to_finish():
    system = gbaudit.generate("random", 30, "2x32", field=31)
    result = gbaudit.bounds(system, limits=Limits(max_degree=3))
    assert (result.semi_regular_through, result.at_least["d_reg"]) == (3, 4)
    assert result.invariants.d_reg is None


def sparse_system():
    """Its whole Hilbert series would count the independent sets of a random graph."""
    rng = random.Random(1)
    edges = {tuple(sorted(rng.sample(range(200), 2))) for _ in range(500)}
    return gbaudit.loads(", ".join(f"x{i}*x{j}" for i, j in edges), field=2)


def test_a_hard_hilbert_series_blocks_neither_a_limit_nor_a_basis():
    system = sparse_system()
    assert len(gbaudit.basis(system).basis.polynomials) == len(system.polynomials)
    result = gbaudit.hilbert(system, limits=Limits(timeout=1))
    n = len(system.variables)
    assert (result.stopped, result.series.top.numerator) == ("timeout", None)
    assert result.series.top.values[:2] == (1, n)


def test_unasked_checks_do_not_stop_a_finished_audit():
    system = gbaudit.generate("random", 4, "2x8", planted=True)
    result = gbaudit.bounds(system, limits=Limits(max_degree=4))
    assert (result.stopped, result.properties.semi_regular) == (None, None)
    assert gbaudit.bounds(system, thorough=True, limits=Limits(max_degree=4)).stopped


def test_a_stop_at_a_later_prime_is_reported():
    system, counting = gbaudit.generate("katsura", 9, field="QQ"), Fuse(10**6)
    audit_hilbert(system, counting, Rigor(seed=1))
    result = audit_hilbert(system, Fuse((10**6 - counting.checks) // 2), Rigor(seed=1))
    assert (result.stopped, len(result.primes), result.d_reg) == ("timeout", 1, 9)


def test_a_limit_does_not_bias_a_survey():
    whole, limited = (
        gbaudit.survey(4, "2x8", field=2, samples=60, limits=Limits(max_degree=d)).rows[0]
        for d in (None, 2)
    )
    truth, found = whole.cryptographic_semi_regular, limited.cryptographic_semi_regular
    assert (found.total, found.rate, found.undecided > 0) == (60, None, True)
    assert found.low <= truth.low <= truth.high <= found.high


def cut_at_call(number, audit, system):
    """Ctrl-C, like the timer, raises as any function starts. Gives the calls that were made too."""
    calls = 0

    def trace(frame, event, argument):
        nonlocal calls
        is_a_guards = frame.f_globals is vars(guard) or "contextlib" in frame.f_code.co_filename
        if guard.entered.guards and not is_a_guards and frame.f_code.co_name != "_stoppable":
            calls += 1
            if calls == number:
                raise KeyboardInterrupt

    outer = sys.gettrace()
    sys.settrace(trace)
    try:
        return audit(system, threads=1), calls
    except Interrupted as interruption:
        return interruption.result, calls
    finally:
        sys.settrace(outer)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")  # A generator's end.
@pytest.mark.parametrize("command", AUDITS)
def test_a_result_that_is_cut_anywhere_claims_only_what_is_true(command):
    audit, partial = getattr(gbaudit, command), 0
    for seed in seeds(4):
        system, rng = random_system(seed, "32003", most_variables=3), random.Random(seed)
        audit(system)
        whole, calls = cut_at_call(0, audit, system)
        for _ in range(8):
            part, _ = cut_at_call(rng.randrange(1, calls), audit, system)
            if not is_blank(part):
                partial += 1
                assert not part.failed_checks, system.source
                assert_consistent(part, whole, system.source)
    assert partial > 4
