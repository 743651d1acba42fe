"""The parameters of a model, which its function's signature lists with their ranges."""

from collections.abc import Mapping
from inspect import Parameter
from math import gcd
from typing import Annotated, Any, get_args

from gbaudit.algebra.coefficients.fields import Field
from gbaudit.errors import InputError

Count = Annotated[int, range(1, 1001)]
Alpha = Annotated[int, range(2, 1001)]
Width = Annotated[int, range(2, 65)]
FullRounds = Annotated[int, range(2, 101, 2)]
PartialRounds = Annotated[int, range(1001)]

# The parameters that have flags of their own.
_FLAGS = {"rounds": "--rounds", "n": "-n", "m": "-m"}


def given_arguments(
    model: str,
    declared: Mapping[str, Parameter],
    sizes: Mapping[str, Any],
    parameters: Mapping[str, Any],
) -> dict[str, Any]:
    """The `sizes` that are not None and the `parameters` of --with, if the model takes just so."""
    flags = {name: _FLAGS[name] for name in sizes}
    for name in parameters:
        if name not in declared or name in flags:
            known = ", ".join(name for name in declared if name not in flags)
            hint = f": give it as {flags[name]}" if name in declared else f": choose from {known}"
            raise InputError(f"--with: {model} has no parameter {name!r}{hint}")
    given = {name: size for name, size in sizes.items() if size is not None} | {**parameters}
    for name in given:
        if name not in declared:
            if own := " and ".join(flags[name] for name in declared if name in flags):
                raise InputError(f"{model} takes its size from {own}, not {flags[name]}")
            raise InputError(f"{model} has no parameter {name!r} for {flags[name]} to set")
    for name, parameter in declared.items():
        if parameter.default is parameter.empty and name not in given:
            raise InputError(f"{model} needs {flags.get(name, f'--with {name}=...')}")
    return given


def checked(model: str, name: str, value: Any, hint: Any) -> Any:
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
        *others, last = map(str, get_args(hint))
        expected = f"{', '.join(others)} or {last}" if others else last
        if found := [option for option in get_args(hint) if str(option) == str(value)]:
            return found[0]
    raise InputError(f"{model}: {name} must be {expected}, not {value!r}")


def sbox_notes(field: Field, alpha: int) -> tuple[str, ...]:
    assert field.order
    if (common := gcd(alpha, field.order - 1)) == 1:
        return ()
    return (
        f"x^{alpha} is no permutation of {field}, as {common} divides both alpha and"
        " q - 1: a real design would have another alpha or field",
    )
