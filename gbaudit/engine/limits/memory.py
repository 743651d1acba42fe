"""How much memory this process holds now, and how much more it can get."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import accumulate
from math import inf
from typing import NamedTuple

_PROC, _CGROUPS = "/proc", "/sys/fs/cgroup"


class _Controller(NamedTuple):
    """Where one version of the kernel's control groups keeps its figures."""

    folder: str
    limit: str
    usage: str
    file_cache: str  # A pattern for the names of those figures.


_VERSION_1 = _Controller(
    "memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_(?:in)?active_file"
)
_VERSION_2 = _Controller("", "memory.max", "memory.current", "(?:in)?active_file")
# Version 1 spells "no limit" as a number near 2^63.
_UNLIMITED = 2**62


def resident_bytes(pid: int | None = None) -> int:
    """Of this process, or of a child. One that has ended holds none."""
    try:
        return int(_text(f"{_PROC}/{pid or 'self'}/statm").split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except (FileNotFoundError, ProcessLookupError):
        if os.path.exists(f"{_PROC}/self/statm"):
            return 0
    import psutil

    try:
        return int(psutil.Process(pid).memory_info().rss)
    except psutil.NoSuchProcess:
        return 0


def available_bytes() -> float:
    """Linux grants more than it has, or than a container may have, and then kills the process."""
    return min([_on_the_machine(), *(_left_in(*group) for group in _limited_groups())])


def _on_the_machine() -> float:
    """Unknown off Linux, where the system swaps or refuses instead."""
    return 1024 * min(_figures(f"{_PROC}/meminfo", "MemAvailable:"), default=inf)


def _left_in(group: str, controller: _Controller) -> float:
    """The kernel frees cached files before it kills."""
    try:
        left = int(_text(f"{group}/{controller.limit}")) - int(_text(f"{group}/{controller.usage}"))
    except (OSError, ValueError):
        return inf
    return left + sum(_figures(f"{group}/memory.stat", controller.file_cache))


@cache
def _limited_groups() -> list[tuple[str, _Controller]]:
    limited = []
    for group, controller in _groups():
        with suppress(OSError, ValueError):  # Version 2 spells "no limit" as a word.
            if int(_text(f"{group}/{controller.limit}")) < _UNLIMITED:
                limited.append((group, controller))
    return limited


def _groups() -> Iterator[tuple[str, _Controller]]:
    """This process's and those above it. In a container only the topmost may be mounted."""
    with suppress(OSError):
        for line in _text(f"{_PROC}/self/cgroup").splitlines():
            _, names, path = line.split(":", 2)
            if not names or "memory" in names.split(","):
                controller = _VERSION_1 if names else _VERSION_2
                for group in accumulate(path.rstrip("/").split("/"), "{}/{}".format):
                    yield f"{_CGROUPS}/{controller.folder}{group}", controller


def _figures(file: str, names: str) -> list[int]:
    """The numbers after the names that match, each at the start of a line. None without a file."""
    with suppress(OSError):
        return [*map(int, re.findall(rf"^{names}\s+(\d+)", _text(file), re.MULTILINE))]
    return []


def _text(file: str) -> str:
    with open(file, "rb", buffering=0) as opened:
        return os.fsdecode(opened.read())
