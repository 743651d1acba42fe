"""Times and sizes as people write them: 10m, 8G."""

import re

from gbaudit.errors import InputError

_SECONDS = {"": 1, "s": 1, "m": 60, "min": 60, "h": 3600}
_BYTES = {"": 2**20, "b": 1} | {
    prefix + ending: 1024 ** (power + 1)
    for power, prefix in enumerate("kmgt")
    for ending in ("", "b", "ib")
}


def parse_seconds(text: str) -> float:
    return _quantity(text, "time", _SECONDS, "30, 90s, 10m or 2h")


def parse_bytes(text: str) -> int:
    """A bare number counts MiB."""
    return int(_quantity(text, "size", _BYTES, "500M or 8G"))


def _quantity(text: str, kind: str, units: dict[str, int], example: str) -> float:
    match = re.fullmatch(r"([0-9]{1,15}\.?[0-9]*|\.[0-9]+) *([a-z]*)", text.lower())
    if not match or match[2] not in units or float(match[1]) == 0:
        raise InputError(f"expected a positive {kind} such as {example}, not {text!r}")
    if not match[2] and float(match[1]) > 10**7:
        raise InputError(f"{text} needs a unit, as in {example}")
    return float(match[1]) * units[match[2]]
