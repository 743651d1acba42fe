"""A permutation and its tables, from what a caller gives: names, functions, lists and files."""

import linecache
import os
import sys
import tokenize
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn

from gbaudit.algebra.coefficients.fields import Element, Field, RationalField
from gbaudit.algebra.shapes import parse_assignments
from gbaudit.algebra.system import System
from gbaudit.errors import ArgumentError, InputError
from gbaudit.formats.rings.tables import parse_table, parse_word
from gbaudit.formats.text.decoding import decode, read_bytes
from gbaudit.models.catalog import permutation
from gbaudit.models.designs.cico import CHOICES, GATE_LIMIT, WORD_LIMIT, Cico
from gbaudit.models.designs.design import Design, Table, code_of, faults_placed
from gbaudit.models.designs.words import as_number
from gbaudit.models.parameters import sbox_notes

DesignArgument = str | os.PathLike[str] | Callable[..., Any]
Parameters = str | Mapping[str, int | str | os.PathLike[str] | Iterable[Any]]

_FUNCTION = "permutation"
_MODULE = "__design__"


def design_name(family: str | None, design: DesignArgument | None) -> str:
    """It runs nothing."""
    if design is None and family is not None:
        return family
    if design is None or family is not None:
        raise InputError("give either a family or --design FILE.py")
    if not callable(design):
        return Path(design).stem
    code = code_of(design)
    return code.co_name.strip("<>") if code else "design"


def as_design(family: str | None, design: DesignArgument | None) -> Design:
    name = design_name(family, design)
    if design is None:
        return permutation(name)
    if not callable(design):
        return Design(_loaded(os.fspath(design)), name, os.fspath(design))
    code = code_of(design)
    return Design(design, name, code.co_filename if code else name)


def as_parameters(parameters: Parameters | None) -> Mapping[str, Any]:
    if isinstance(parameters, str):
        return parse_assignments(parameters, "--with")
    return parameters or {}


def design_arguments(
    design: Design, field: Field, rounds: int | None, parameters: Parameters | None, **others: Any
) -> dict[str, Any]:
    if field.order is None:
        raise InputError(f"{design.name} needs a finite field, not {field}")
    return design.arguments(rounds, as_parameters(parameters), partial(_table, field), **others)


def design_notes(design: Design, field: Field, arguments: Mapping[str, Any]) -> tuple[str, ...]:
    """A user's alpha need not be that of a permutation, as in a Feistel network."""
    return () if design.file else sbox_notes(field, arguments["alpha"])


def cico_problem(
    design: Design,
    field: Field,
    rounds: int | None,
    parameters: Parameters | None,
    k: int | None,
    seed: int,
    planted: bool,
) -> Cico:
    if k is None:
        raise InputError(f"{design.name} needs its problem: give --cico K, such as --cico 1")
    arguments = design_arguments(design, field, rounds, parameters, model=CHOICES)
    if not 1 <= k <= arguments["width"]:
        raise InputError(f"--cico takes from 1 word to the width, {arguments['width']}, not {k}")
    if arguments["width"] * arguments.get("rounds", 1) > WORD_LIMIT:
        raise InputError(f"the rounds times the width are over the limit of {WORD_LIMIT:,} words")

    def problem(tables: Mapping[str, Table]) -> Cico:
        return Cico(
            design.circuit(field, {**arguments, **tables}, inputs=k, seed=seed, limit=GATE_LIMIT),
            k,
            arguments["variables"],
            arguments["inverses"],
            seed if planted else None,
            f"{design.name}-cico{k}" + (f"-{arguments['rounds']}" if "rounds" in arguments else ""),
            design_notes(design, field, arguments),
        )

    if design.stand_ins and (tables := design.stand_ins(field, arguments)):
        problem(tables).check_size()
    return problem({})


class Portable:
    """Makes the system of a problem. Pickled for a worker, it becomes the problem's circuit, so a
    user's function, with its files and imports, is needed only where it was given."""

    def __init__(self, problem: Callable[[], Cico]) -> None:
        self._problem = problem

    def __call__(self) -> System:
        return self._problem().system()

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            return partial, (Cico.system, self._problem())
        except InputError as error:
            return partial, (_refuse, *error.args)


def _refuse(*fault: Any) -> NoReturn:
    raise InputError(*fault)


def as_word(value: Any, field: Field, name: str) -> Element:
    """From a text or a number. In GF(p^k) an integer is the element with its digits."""
    if isinstance(value, str):
        return parse_word(value.strip(), field, name)
    try:
        number = as_number(value)
    except TypeError:
        raise ArgumentError(
            f"{name}: expected integers or strings, not {type(value).__name__}"
        ) from None
    if number.denominator == 1 and 0 <= number < (field.order or 0):
        return number.numerator
    return parse_word(RationalField().text(number), field, name)


def _table(field: Field, name: str, given: Any) -> Table:
    if not isinstance(given, str | os.PathLike):
        return Table(_entries(given, field, f"--with {name}"), "given")
    path = os.fspath(given)
    try:
        with open(path, "rb") as file:
            source = decode(read_bytes(file), path)
    except InputError as error:
        raise InputError(error.cause, path) from None
    except (OSError, ValueError) as error:
        raise InputError(f"--with {name}: {_unreadable(error)}", path) from None
    return Table(parse_table(source, field), path)


def _entries(given: Any, field: Field, name: str) -> Any:
    # A NumPy array of no dimension is one number, though it claims to be iterable.
    is_number = isinstance(given, str) or getattr(given, "ndim", None) == 0
    if isinstance(given, Iterable) and not is_number:
        return tuple(_entries(entry, field, name) for entry in given)
    return as_word(given, field, name)


def _loaded(path: str) -> Any:
    """Runs the file as Python would, with its folder open to imports, but not as `__main__`."""
    try:
        with tokenize.open(path) as file:
            text = file.read()
    except (OSError, ValueError, SyntaxError) as error:
        raise InputError(_unreadable(error), path) from None
    linecache.checkcache(path)
    module = sys.modules[_MODULE] = ModuleType(_MODULE)  # Dataclasses look for their module.
    module.__file__, folder = path, str(Path(path).resolve().parent)
    sys.path.insert(0, folder)
    try:
        with faults_placed(path):
            exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    finally:
        sys.path.remove(folder)
    function = getattr(module, _FUNCTION, None)
    if not callable(function):
        raise InputError(f"it defines no function {_FUNCTION}(state, ...)", path)
    return function


def _unreadable(error: Exception) -> str:
    return f"cannot be read: {getattr(error, 'strerror', None) or error}"
