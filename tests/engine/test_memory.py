"""The memory guard, on copies of what the kernel shows."""

import mmap

import pytest

import gbaudit
from gbaudit.engine.limits import memory

MIB = 2**20


@pytest.fixture
def kernel(tmp_path, monkeypatch):
    def show(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    monkeypatch.setattr(memory, "_PROC", tmp_path / "proc")
    monkeypatch.setattr(memory, "_CGROUPS", tmp_path / "cgroup")
    memory._limited_groups.cache_clear()
    yield show
    memory._limited_groups.cache_clear()


def test_the_tightest_group_above_counts_and_cached_files_are_free(kernel):
    kernel(
        {
            "proc/meminfo": "MemTotal: 9000000 kB\nMemAvailable: 8000000 kB",
            "proc/self/cgroup": "0::/ci/job",
            "cgroup/ci/job/memory.max": "max",
            "cgroup/ci/memory.max": 500 * MIB,
            "cgroup/ci/memory.current": 450 * MIB,
            "cgroup/ci/memory.stat": f"anon 1\nactive_file {MIB}\ninactive_file {99 * MIB}",
            "cgroup/memory.max": 900 * MIB,
            "cgroup/memory.current": 450 * MIB,
        }
    )
    assert memory.available_bytes() == 150 * MIB


def test_without_a_limit_the_machine_counts(kernel):
    kernel(
        {
            "proc/meminfo": "MemAvailable: 2048 kB",
            "proc/self/cgroup": "4:memory:/",
            "cgroup/memory/memory.limit_in_bytes": 2**63 - 4096,
        }
    )
    assert memory.available_bytes() == 2 * MIB


def test_a_container_of_version_1_stops_a_run_with_a_report(kernel):
    kernel(
        {
            "proc/self/cgroup": "5:cpu,cpuacct:/docker/1\n4:memory:/docker/1",
            "cgroup/memory/memory.limit_in_bytes": 100 * MIB,
            "cgroup/memory/memory.usage_in_bytes": 30 * MIB,
        }
    )
    result = gbaudit.hilbert(gbaudit.generate("random", 30, "2x32", field=31), threads=1)
    assert (result.stopped, result.at_least["d_reg"] > 3) == ("out_of_memory", True)


@pytest.mark.parametrize("has_proc", [True, False])
def test_memory_that_was_freed_does_not_count(has_proc, request):
    if not has_proc:
        request.getfixturevalue("kernel")
    with mmap.mmap(-1, 64 * MIB) as block:
        block[:: mmap.PAGESIZE] = bytes(64 * MIB // mmap.PAGESIZE)
        peak = memory.resident_bytes()
    assert memory.resident_bytes() < peak - 48 * MIB
