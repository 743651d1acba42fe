"""A result's values as JSON data, and back again by the types that its fields declare."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import MISSING, fields, is_dataclass
from math import inf
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from gbaudit.algebra.coefficients.fields import integer_text
from gbaudit.algebra.sums import SumPrinter
from gbaudit.algebra.system import System
from gbaudit.audit.definitions.result import FrozenMap, named, release_of

# Python's own reader refuses an integer of more than 4,300 digits, so such a one is a string.
_LONGEST_BITS = 14_000


def polynomial_texts(system: System) -> Iterator[str]:
    return map(SumPrinter(system.field, system.variables).text, system.printed())


def plain(value: Any) -> Any:
    if isinstance(value, System):
        return list(polynomial_texts(value))
    if is_dataclass(value):
        return {key: plain(part) for key, part in named(value)}
    if isinstance(value, Mapping):
        return {str(plain(key)): plain(part) for key, part in value.items()}
    if isinstance(value, tuple):
        return list(map(plain, value))
    if isinstance(value, int) and value.bit_length() > _LONGEST_BITS:
        return integer_text(value)
    return "inf" if value == inf else value


def restored(data: Any, hint: Any) -> Any:
    """The value of that type whose `plain` is `data`. Raises TypeError if there is none.

    A field that was `added` may be missing, and then has its default. Unknown keys are ignored.
    """
    kind, parts = get_origin(hint) or hint, get_args(hint)
    if kind in (Union, UnionType):
        for part in parts:
            with suppress(TypeError):
                return restored(data, part)
    elif is_dataclass(kind) and isinstance(data, dict):
        hints = get_type_hints(kind)
        if all(key.name in data or release_of(key) > 1 for key in fields(kind)):
            names = (key.name for key in fields(kind) if key.name in data)
            return hint(**{name: restored(data[name], hints[name]) for name in names})
    elif kind is Mapping and isinstance(data, dict):
        items = ((restored(key, parts[0]), restored(v, parts[1])) for key, v in data.items())
        return FrozenMap(items)
    elif kind is tuple and isinstance(data, list):
        parts = parts[:1] * len(data) if parts[-1] is ... else parts
        if len(parts) == len(data):
            return tuple(map(restored, data, parts))
    elif kind is int and isinstance(data, str) and data.isascii() and data.isdigit():
        import flint

        return int(flint.fmpz(data))
    elif kind is float and (data == "inf" or type(data) is int):
        return inf if data == "inf" else data
    elif type(data) is kind or (kind is Literal and data in parts):
        return data
    raise TypeError(hint)


def blank(kind: type, **known: Any) -> Any:
    """The dataclass with nothing established but what is `known`."""

    def nothing(hint: Any) -> Any:
        if isinstance(hint, type) and is_dataclass(hint) and hint is not System:
            return blank(hint)
        return {tuple: (), Mapping: FrozenMap[Any, Any]()}.get(get_origin(hint))

    hints = get_type_hints(kind)
    required = (key.name for key in fields(kind) if key.default is MISSING)
    return kind(**{name: nothing(hints[name]) for name in required} | known)
