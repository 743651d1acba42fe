"""A system that is read or generated only when it is needed, under that work's limits."""

from collections.abc import Callable
from dataclasses import dataclass

from gbaudit.algebra.system import System


@dataclass(frozen=True)
class DeferredSystem:
    source: str
    make: Callable[[], System]
