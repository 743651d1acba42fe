"""Chooses one variant for all sizes of a design, by searches at the small ones."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from math import inf

from gbaudit.algebra.system import System
from gbaudit.audit.search.race import Search, search_variants
from gbaudit.engine.budget import Budget, Stopped
from gbaudit.engine.certainty import Rigor
from gbaudit.errors import InputError

# No further size is begun after so many seconds, and once there is a choice none lasts longer.
_ENOUGH_SECONDS, _LONGEST_SECONDS = 2, 10
# The rest of a timeout is kept for the study.
_PART_OF_TIMEOUT = 1 / 3


def pilot(
    sizes: Iterable[tuple[int, Callable[[], System]]], budget: Budget, rigor: Rigor
) -> tuple[int, Search] | None:
    """The greatest size that was searched in time, which tells the variants apart best.

    Failing that, a search that did not end. The sizes increase.
    """
    found: tuple[int, Search] | None = None
    allowed = (budget.seconds_left or inf) * _PART_OF_TIMEOUT if budget.seconds_left != 0 else 0
    started = budget.seconds_used
    for size, make in sizes:
        used = budget.seconds_used - started
        if found and used > _ENOUGH_SECONDS:
            break
        seconds = min(max(0, allowed - used), _LONGEST_SECONDS if found else inf)
        part = Budget(replace(budget.limits, timeout=seconds), budget.threads)
        try:
            with part.guard():
                system = make()
            search = search_variants(system, part, rigor)
        except InputError:  # The study tells of it.
            continue
        except Stopped:
            break
        finally:
            budget.interrupted |= part.interrupted
        if not search.stopped or not found:
            found = size, search
        if search.stopped:
            break
    return found
