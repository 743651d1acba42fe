"""The shape of a system in a few characters: `-n 4..10`, `-m 2n`, `--degrees 2x3,3xn+1`."""

import re
from collections.abc import Iterable, Sequence

from gbaudit.algebra.system import DEGREE_LIMIT
from gbaudit.errors import InputError

_COUNT_LIMIT = 1_000_000
_NUMBER = r"[0-9]{1,9}"
_SIZES = re.compile(r"([0-9]{1,99})(?:\.\.([0-9]{1,99})(?::([0-9]{1,99}))?)?")
_COUNT = re.compile(rf"({_NUMBER})|(?:({_NUMBER})\*?)?n(?:/({_NUMBER}))?([+-]{_NUMBER})?")


def parse_sizes(text: str, flag: str = "-n", least: int = 1) -> tuple[int, ...]:
    """Sizes: `8`, `4..10`, `20..100:10`, or several of these with commas."""
    sizes: list[int] = []
    for part in text.replace(" ", "").split(","):
        match = _SIZES.fullmatch(part)
        if not match:
            raise InputError(f"{flag}: expected a number or a range such as 4..10, not {part!r}")
        first, last, step = int(match[1]), int(match[2] or match[1]), int(match[3] or 1)
        if not least <= first <= last or step < 1:
            raise InputError(f"{flag}: {part} holds no number from {least} up")
        if last > _COUNT_LIMIT:
            raise InputError(f"{flag}: {last} is over the limit of {_COUNT_LIMIT:,}")
        sizes.extend(range(first, last + 1, step))
    return tuple(dict.fromkeys(sizes))


def resolve_degrees(degrees: str | Sequence[int], n: int) -> tuple[int, ...]:
    """From the degrees themselves, or from groups DEGREExCOUNT whose count may follow n."""
    if not 1 <= n <= _COUNT_LIMIT:
        raise InputError(f"the number of variables must be from 1 to the limit of {_COUNT_LIMIT:,}")
    resolved = tuple(_parse_degrees(degrees, n) if isinstance(degrees, str) else degrees)
    if not resolved:
        raise InputError(f"the degrees give no equation for n = {n}")
    if not 1 <= min(resolved) <= max(resolved) <= DEGREE_LIMIT:
        raise InputError(f"degrees must be from 1 to the limit of {DEGREE_LIMIT:,}")
    return resolved


def degrees_text(degrees: Sequence[int]) -> str:
    """The inverse of `resolve_degrees`: it keeps the order."""
    groups: list[list[int]] = []
    for degree in degrees:
        if not groups or groups[-1][0] != degree:
            groups.append([degree, 0])
        groups[-1][1] += 1
    return ",".join(f"{degree}x{count}" for degree, count in groups)


def parse_assignments(text: str, flag: str) -> dict[str, str]:
    """From `x=3,y=0`. A name may hold commas within its brackets, as x[1,2] does."""
    found: dict[str, str] = {}
    for part in re.split(r",(?![^(\[{=]*[)\]}])", text):
        name, _, value = map(str.strip, part.partition("="))
        if not name or not value or "=" in value:
            raise InputError(f"{flag}: expected NAME=VALUE, not {part.strip()!r}")
        if name in found:
            raise InputError(f"{flag}: {name} is given twice")
        found[name] = value
    return found


def assignments_text(assignments: Iterable[tuple[str, str]]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in assignments)


def _parse_degrees(text: str, n: int) -> list[int]:
    degrees: list[int] = []
    for group in text.replace(" ", "").replace("×", "x").split(","):
        degree, times, count = group.partition("x")
        if not re.fullmatch(_NUMBER, degree):
            raise InputError(f"expected degrees such as 2x10 or 2x3,3x5, not {group!r}")
        repeats = _parse_count(count, n) if times else 1
        if len(degrees) + repeats > _COUNT_LIMIT:
            raise InputError(f"the number of equations is over the limit of {_COUNT_LIMIT:,}")
        degrees += [int(degree)] * repeats
    return degrees


def _parse_count(text: str, n: int) -> int:
    match = _COUNT.fullmatch(text[1:-1] if text[:1] + text[-1:] == "()" else text)
    if not match or int(match[3] or 1) == 0:
        raise InputError(f"expected a number of equations such as 20, 2n or n+1, not {text!r}")
    count = int(match[1] or int(match[2] or 1) * n // int(match[3] or 1) + int(match[4] or 0))
    if count < 0:
        raise InputError(f"{text} is a negative number of equations for n = {n}")
    return count
