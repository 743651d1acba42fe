"""Checks and converts each argument of a public function, as its annotation says.

The package wraps every function that it exports, so the code behind sees only plain values.
"""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from fractions import Fraction
from functools import wraps
from types import NoneType, UnionType
from typing import Any, BinaryIO, Literal, Union, get_args, get_origin, get_type_hints

from gbaudit._flint import load_apart_from_sage
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.coefficients.numbers import as_integer, as_rational, as_real
from gbaudit.algebra.system import System
from gbaudit.errors import ArgumentError, InputError

_SYSTEM_ADVICE = ": make one with gbaudit.load, gbaudit.loads, gbaudit.from_sage or from_sympy"
_NOUNS = {"PathLike": "a path", "Callable": "a function", "TextStream": "an open text file"}
_LIMITS = ("timeout", "max_degree", "max_memory")


def checked(function: Callable[..., Any]) -> Callable[..., Any]:
    signature, hints = inspect.signature(function), get_type_hints(function)

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        load_apart_from_sage()  # It may have been imported after gbaudit.
        try:
            bound = signature.bind(*arguments, **keywords)
        except TypeError as error:
            limit = next((k for k in _LIMITS if k in keywords and "limits" in hints), None)
            advice = f": give limits=gbaudit.Limits({limit}=...)" if limit else ""
            raise ArgumentError(f"{function.__name__}: {error}{advice}") from None
        for name, value in bound.arguments.items():
            if value is not signature.parameters[name].default:
                bound.arguments[name] = _argument(name, value, hints[name])
        return function(*bound.args, **bound.kwargs)

    call.__module__ = "gbaudit"  # Where pickle must look for it.
    return call


def _argument(name: str, value: Any, hint: Any) -> Any:
    try:
        return _converted(value, hint)
    except _WrongItem as wrong:
        found = f"{type(value).__name__} holding {type(wrong.args[0]).__name__}"
    except TypeError:
        found = type(value).__name__
    except InputError as error:
        raise InputError(f"{name}: {error.cause}") from None
    except (ValueError, OverflowError) as error:
        raise InputError(f"{name}: {error}") from None
    advice = _SYSTEM_ADVICE if hint is System else ""
    raise ArgumentError(f"{name}: expected {_described(hint)}, not {found}{advice}")


class _WrongItem(Exception):
    """The container is of the right kind, so no other member of a union need be tried."""


def _converted(value: Any, hint: Any) -> Any:
    origin, parts = get_origin(hint) or hint, get_args(hint)
    if hint is Any:
        return value
    if origin in (Union, UnionType):
        if type(value) in parts:
            return value
        for part in parts:
            with suppress(TypeError):
                return _converted(value, part)
    elif origin is Literal:
        if isinstance(value, str) and value not in parts:
            raise InputError(f"expected {_described(hint)}, not {value!r}")
        if value in parts:
            return parts[parts.index(value)]
    elif origin in _SCALARS:
        return _SCALARS[origin][1](value)
    elif origin is Mapping:
        if isinstance(value, Mapping):
            return {_item(k, parts[0]): _item(v, parts[1]) for k, v in value.items()}
    elif _is_collection(origin):
        is_unordered = origin is Sequence and isinstance(value, Set)
        if not is_unordered and not isinstance(value, str | bytes | Mapping):
            return tuple(_item(item, parts[0]) for item in value)
    elif isinstance(value, origin):
        return value
    raise TypeError(value)


def _item(value: Any, hint: Any) -> Any:
    if hint is str and _is_symbol(value):
        return str(value)
    try:
        return _converted(value, hint)
    except TypeError:
        raise _WrongItem(value) from None


def _is_symbol(value: Any) -> bool:
    """A variable of Sage or SymPy, which stands for its name."""
    library = type(value).__module__.partition(".")[0]
    return library in ("sage", "sympy") and bool(re.fullmatch(r"(?!\d)\w+(\[.*])?", str(value)))


def _is_collection(origin: Any) -> bool:
    """Whether a tuple will do for it."""
    return isinstance(origin, type) and issubclass(origin, Iterable) and issubclass(tuple, origin)


def _described(hint: Any) -> str:
    origin, parts = get_origin(hint) or hint, get_args(hint)
    if origin in (Union, UnionType, Literal):
        shown = repr if origin is Literal else _described
        *others, last = dict.fromkeys(shown(part) for part in parts if part is not NoneType)
        return f"{', '.join(others)} or {last}" if others else last
    if origin in _SCALARS:
        return _SCALARS[origin][0]
    if _is_collection(origin):
        return "a list" if parts[0] is Any else f"a list (each item {_described(parts[0])})"
    return _NOUNS.get(origin.__name__, f"a {origin.__name__}")


def _truth(value: Any) -> bool:
    """Not a string, as "false" would count as true."""
    if value is None or value in (False, True):
        return bool(value)
    raise TypeError(value)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return str.__str__(value)


def _bytes(value: Any) -> bytes:
    if not isinstance(value, bytes | bytearray | memoryview):
        raise TypeError(value)
    return bytes(value)


def _stream(value: Any) -> Any:
    if not hasattr(value, "read"):
        raise TypeError(value)
    return value


def _field(value: Any) -> Field:
    if isinstance(value, Field):
        return value
    from gbaudit.formats.bridges.fields import foreign_field

    return foreign_field(value)


_SCALARS: dict[Any, tuple[str, Callable[[Any], Any]]] = {
    bool: ("True or False", _truth),
    int: ("an integer", as_integer),
    Fraction: ("a fraction", as_rational),
    float: ("a number", as_real),
    str: ("a string", _text),
    bytes: ("bytes", _bytes),
    BinaryIO: ("an open file", _stream),
    Field: ("a field", _field),
}
