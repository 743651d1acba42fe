"""How much memory this process holds now, and how much more it can get."""

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from math import inf
from pathlib import Path
from typing import NamedTuple

_PROC, _CGROUPS = Path("/proc"), Path("/sys/fs/cgroup")


class _Controller(NamedTuple):
    """Where one version of the kernel's control groups keeps its figures."""

    folder: str
    limit: str
    usage: str
    file_cache: tuple[str, ...]


_VERSION_1 = _Controller(
    "memory",
    "memory.limit_in_bytes",
    "memory.usage_in_bytes",
    ("total_active_file", "total_inactive_file"),
)
_VERSION_2 = _Controller("", "memory.max", "memory.current", ("active_file", "inactive_file"))
# Version 1 spells "no limit" as a number near 2^63.
_UNLIMITED = 2**62


def resident_bytes(pid: int | None = None) -> int:
    """Of this process, or of a child. One that has ended holds none."""
    try:
        with open(f"{_PROC}/{pid or 'self'}/statm", "rb", buffering=0) as figures:
            return int(figures.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except (FileNotFoundError, ProcessLookupError):
        if (_PROC / "self/statm").exists():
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
    with suppress(OSError, KeyError):
        return _figures(_PROC / "meminfo")["MemAvailable:"] * 1024
    return inf


def _left_in(group: Path, controller: _Controller) -> float:
    """The kernel frees cached files before it kills."""
    try:
        left = _number(group / controller.limit) - _number(group / controller.usage)
    except (OSError, ValueError):
        return inf
    with suppress(OSError):
        figures = _figures(group / "memory.stat")
        left += sum(figures.get(name, 0) for name in controller.file_cache)
    return left


@cache
def _limited_groups() -> list[tuple[Path, _Controller]]:
    limited = []
    for group, controller in _groups():
        with suppress(OSError, ValueError):  # Version 2 spells "no limit" as a word.
            if _number(group / controller.limit) < _UNLIMITED:
                limited.append((group, controller))
    return limited


def _groups() -> Iterator[tuple[Path, _Controller]]:
    """This process's and those above it. In a container only the topmost may be mounted."""
    with suppress(OSError):
        for line in (_PROC / "self/cgroup").read_text().splitlines():
            _, names, path = line.split(":", 2)
            if not names or "memory" in names.split(","):
                controller, own = _VERSION_1 if names else _VERSION_2, Path(path.lstrip("/"))
                for group in (own, *own.parents):
                    yield _CGROUPS / controller.folder / group, controller


def _number(file: Path) -> int:
    return int(file.read_text())


def _figures(file: Path) -> dict[str, int]:
    rows = map(str.split, file.read_text().splitlines())
    return {row[0]: int(row[1]) for row in rows if len(row) > 1}
