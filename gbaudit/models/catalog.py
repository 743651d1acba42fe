"""Every family that `generate` knows, and the checking of its parameters.

A model is a module with a function `build`. That function's signature lists its parameters.
"""

import inspect
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any, get_args, get_type_hints

from gbaudit.algebra.coefficients.fields import Field, PrimeField
from gbaudit.algebra.shapes import resolve_degrees
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.models.families import FAMILIES, family_system, random_system
from gbaudit.models.instance import Instance

MODELS = ("mimc", "rescue", "poseidon", "anemoi", "hfe", "minrank", "lwe")
NAMES = ("random", *FAMILIES, *MODELS)

# The parameters that have flags of their own.
_FLAGS = {"rounds": "--rounds", "n": "-n", "m": "-m"}


def default_field(family: str) -> Field:
    return PrimeField(2 if family == "hfe" else 32003)


def generate_system(
    family: str,
    field: Field,
    *,
    rounds: int | None,
    n: int | None,
    m: int | str | None,
    degrees: str | Sequence[int] | None,
    parameters: Mapping[str, int | str],
    seed: int,
    planted: bool,
) -> System:
    if family not in NAMES:
        raise InputError(f"unknown family {family!r}: choose from {', '.join(NAMES)}")
    if family in MODELS:
        if degrees is not None:
            raise InputError(f"{family} has its own degrees")
        if m is not None and n is not None:
            m = len(resolve_degrees(f"1x{m}", n))
        arguments = _arguments(family, {"rounds": rounds, "n": n, "m": m}, parameters)
        if field.order is None:
            raise InputError(f"{family} needs a finite field, not {field}")
        instance = Instance(field, seed)
        _builder(family)(instance, **arguments)
        return instance.system(f"{family}-{n if rounds is None else rounds}", planted)
    if n is None or rounds is not None or parameters:
        raise InputError(f"{family} takes its size from -n, and has no --rounds or --with")
    if family == "random":
        if (m is None) == (degrees is None):
            raise InputError("a random system needs degrees, by one of -m 10 and --degrees 2x10")
        shape = resolve_degrees(f"2x{m}" if degrees is None else degrees, n)
        return random_system(field, n, shape, seed, planted)
    if degrees is not None or m is not None or planted:
        raise InputError(f"{family} has its own degrees and zeros: give only n and the field")
    return family_system(family, field, n)


def _builder(family: str) -> Any:
    return import_module(f"gbaudit.models.{family}").build


def _arguments(
    family: str, sizes: Mapping[str, int | str | None], parameters: Mapping[str, int | str]
) -> dict[str, int | str]:
    build = _builder(family)
    _, *declared = inspect.signature(build).parameters.values()
    names = [parameter.name for parameter in declared]
    for name in parameters:
        if name not in names or name in _FLAGS:
            known = ", ".join(name for name in names if name not in _FLAGS)
            hint = f": give it as {_FLAGS[name]}" if name in names else f": choose from {known}"
            raise InputError(f"--with: {family} has no parameter {name!r}{hint}")
    given = {name: size for name, size in sizes.items() if size is not None} | {**parameters}
    for name in given:
        if name not in names:
            own = " and ".join(_FLAGS[name] for name in names if name in _FLAGS)
            raise InputError(f"{family} takes its size from {own}, not {_FLAGS[name]}")
    for parameter in declared:
        if parameter.default is parameter.empty and parameter.name not in given:
            flag = _FLAGS.get(parameter.name, f"--with {parameter.name}=...")
            raise InputError(f"{family} needs {flag}")
    hints = get_type_hints(build, include_extras=True)
    return {name: _checked(family, name, value, hints[name]) for name, value in given.items()}


def _checked(family: str, name: str, value: int | str, hint: Any) -> int | str:
    """`hint` is a Literal of words, or an int annotated with its range."""
    allowed = get_args(hint)[-1]
    if isinstance(allowed, range):
        kind = "an even number" if allowed.step == 2 else "a whole number"
        expected = f"{kind} from {allowed[0]} to {allowed[-1]:,}"
        if isinstance(value, str) and value.isdecimal() and len(value) < 20:
            value = int(value)
        if type(value) is int and value in allowed:
            return value
    else:
        expected = " or ".join(get_args(hint))
        if value in get_args(hint):
            return value
    raise InputError(f"{family}: {name} must be {expected}, not {value!r}")
