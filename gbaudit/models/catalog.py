"""Every family that `generate` knows.

A problem is a module with a function `build`, and a permutation one with a function `permutation`.
That function's signature lists its parameters.
"""

import inspect
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any

from gbaudit.algebra.coefficients.fields import Field, PrimeField
from gbaudit.algebra.shapes import resolve_degrees
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.models.designs.design import Design
from gbaudit.models.families import FAMILIES, family_system, random_system
from gbaudit.models.instance import Instance
from gbaudit.models.multigraded import multigraded_system
from gbaudit.models.parameters import checked, given_arguments

PROBLEMS = ("mimc", "rescue", "poseidon", "anemoi", "hfe", "minrank", "lwe")
PERMUTATIONS = ("poseidon", "poseidon2", "griffin", "rescue", "anemoi")
NAMES = tuple(dict.fromkeys(("random", *FAMILIES, *PROBLEMS, *PERMUTATIONS)))


def default_field(family: str | None) -> Field:
    return PrimeField(2 if family == "hfe" else 32003)


def generate_system(
    family: str,
    field: Field,
    *,
    rounds: int | None,
    n: int | None,
    m: int | str | None,
    degrees: str | Sequence[int] | None,
    parameters: Mapping[str, Any],
    seed: int,
    planted: bool,
) -> System:
    if family not in NAMES:
        raise InputError(f"unknown family {family!r}: choose from {', '.join(NAMES)}")
    if family in PERMUTATIONS and family not in PROBLEMS:
        raise InputError(f"{family} needs its problem: give --cico K, such as --cico 1")
    if family in PROBLEMS:
        if degrees is not None:
            raise InputError(f"{family} has its own degrees")
        if m is not None and n is not None:
            m = len(resolve_degrees(f"1x{m}", n))
        if field.order is None:
            raise InputError(f"{family} needs a finite field, not {field}")
        instance = Instance(field, seed)
        _build(family, instance, {"rounds": rounds, "n": n, "m": m}, parameters)
        return instance.system(f"{family}-{n if rounds is None else rounds}", planted)
    if family == "random" and parameters.keys() == {"blocks"} and rounds is m is None:
        return multigraded_system(field, n, str(parameters["blocks"]), degrees, seed, planted)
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


def permutation(family: str) -> Design:
    if family not in PERMUTATIONS:
        raise InputError(
            f"{family} is no permutation: choose from {', '.join(PERMUTATIONS)}, or give --design"
        )
    module = import_module(f"gbaudit.models.permutations.{family}")
    return Design(module.permutation, family, stand_ins=getattr(module, "stand_ins", None))


def _build(
    family: str, instance: Instance, sizes: Mapping[str, Any], parameters: Mapping[str, Any]
) -> None:
    build = import_module(f"gbaudit.models.problems.{family}").build
    _, *own = inspect.signature(build).parameters.values()
    declared = {parameter.name: parameter for parameter in own}
    try:
        given = given_arguments(family, declared, sizes, parameters)
    except InputError as error:
        if family in PERMUTATIONS and parameters.keys() - declared.keys():
            raise InputError(f"{error.cause}; with --cico it has others") from None
        raise
    hints = {name: parameter.annotation for name, parameter in declared.items()}
    build(instance, **{k: checked(family, k, value, hints[k]) for k, value in given.items()})
