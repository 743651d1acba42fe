"""The limits hold for work that never checks them. No work here would end by itself."""

import os
import re
import signal
import subprocess
import sys
import time
from functools import partial
from itertools import count, repeat

import psutil
import pytest

from gbaudit._guarded import stoppable
from gbaudit.engine.budget import Budget, Limits, Progress, Stopped
from gbaudit.engine.limits.memory import resident_bytes
from gbaudit.errors import InputError
from tests.cli.support import wait_until

MIB = 2**20


def spin():
    for _ in count():
        try:  # noqa: SIM105
            int("no number")
        except Exception:
            pass


def backtrack():
    re.match(r"(a+)+b", "a" * 99)


def hold_the_interpreter():
    """Like a call into FLINT, it lets neither a signal handler nor a thread run."""
    yield os.getpid()
    sum(repeat(0))


def hoard(held):
    for _ in range(2000):
        held.append(b"x" * (MIB // 4))
        sum(range(20_000))


def reason_of(budget, work, **options):
    with pytest.raises(Stopped) as caught, budget.guard(**options):
        work()
    return caught.value.reason


@pytest.mark.parametrize("work", [spin, backtrack])
def test_a_timeout_stops_python_anywhere_and_leaves_no_timer(work):
    assert reason_of(Budget(Limits(timeout=0)), work, grace=0.02) == "timeout"
    assert signal.getitimer(signal.ITIMER_PROF) == (0, 0)


def test_a_cap_stops_python_anywhere():
    held, cap = [], resident_bytes() + 50 * MIB
    assert reason_of(Budget(Limits(max_memory=cap)), lambda: hoard(held)) == "max_memory"
    assert resident_bytes() < 1.2 * cap + 16 * MIB


def test_small_work_ends_past_every_limit_however_long_it_waits_for_a_processor():
    with Budget(Limits(timeout=0, max_memory=1)).guard(0.2):
        time.sleep(0.25)
        total = sum(i for i in range(400_000))
    assert total == 400_000 * 399_999 // 2


def test_ctrl_c_in_one_part_stops_the_whole():
    def work():
        assert reason_of(Budget(), lambda: signal.raise_signal(signal.SIGINT)) == "interrupted"
        spin()

    assert reason_of(Budget(), work, grace=0.02) == "interrupted"


def test_an_import_is_not_cut(tmp_path, monkeypatch):
    (tmp_path / "slow.py").write_text("total = sum(i for i in range(2_000_000))")
    monkeypatch.syspath_prepend(tmp_path)
    assert reason_of(Budget(Limits(timeout=0)), lambda: (__import__("slow"), spin()), grace=0.02)
    assert sys.modules.pop("slow").total


def test_a_child_hands_over_items_progress_and_errors():
    told, items = [], []
    budget = Budget(progress=told.append)

    def work():
        budget.check(Progress("roots"))
        yield from (1, "two")
        raise InputError("no more", "file", 3)

    with pytest.raises(InputError, match="file:3: no more"):
        items += budget.apart(work())
    assert (items, told) == ([1, "two"], [Progress("roots")])
    assert list(budget.apart(iter([None, 0]))) == [None, 0]


def test_a_child_is_killed_at_a_timeout():
    budget = Budget()
    items = budget.apart(hold_the_interpreter())
    pid, budget.limits = next(items), Limits(timeout=0)
    assert reason_of(budget, lambda: next(items)) == "timeout"
    assert not psutil.pid_exists(pid)


def test_code_without_a_budget_can_have_a_long_call_stopped():
    assert stoppable(os.getpid, is_long=True) == os.getpid()
    with Budget().guard():
        assert stoppable(os.getpid, is_long=True) != os.getpid()
    endless = partial(stoppable, partial(sum, repeat(0)), is_long=True)
    assert reason_of(Budget(Limits(timeout=0.05)), endless) == "timeout"


def test_a_child_is_killed_at_the_cap_and_its_death_is_a_lack_of_memory():
    def hoarding():
        yield sum(map(len, list(map(bytes.upper, repeat(b"x" * MIB, 1000)))))
        yield from hold_the_interpreter()

    def dying():
        yield os.kill(os.getpid(), signal.SIGKILL)

    budget = Budget(Limits(max_memory=resident_bytes() + 50 * MIB))
    assert reason_of(budget, lambda: list(budget.apart(hoarding()))) == "max_memory"
    assert reason_of(budget, lambda: list(budget.apart(dying()))) == "out_of_memory"


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it ends after its call")
def test_a_child_ends_with_a_parent_that_is_killed():
    script = """if True:
        import itertools, os
        from gbaudit.engine.budget import Budget
        def work():
            yield os.getpid()
            sum(itertools.repeat(0))
        for pid in Budget().apart(work()):
            print(pid, flush=True)
    """
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()

    def has_ended():
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(has_ended)


def test_what_follows_a_stop_at_the_cap_may_end_though_the_memory_stays_taken():
    held, budget = [], Budget(Limits(max_memory=resident_bytes() + 50 * MIB))
    with budget.guard():
        sum(i for i in range(1_000_000))
        assert reason_of(budget, lambda: hoard(held)) == "max_memory"
        total = sum(i for i in range(1_000_000))
    assert total
