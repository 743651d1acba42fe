"""A design: the Python function of a permutation, its parameters, and the places of its faults."""

import inspect
import linecache
import re
import sys
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, redirect_stdout
from dataclasses import dataclass
from functools import partial
from inspect import Parameter
from types import CodeType, GeneratorType
from typing import Annotated, Any, Literal, get_args, get_origin

from gbaudit.algebra.coefficients.fields import Element, Field
from gbaudit.errors import GbauditError, InputError
from gbaudit.models.designs.circuit import Circuit
from gbaudit.models.designs.words import Recording, Word, WordField
from gbaudit.models.parameters import checked, given_arguments

_WIDTH = Annotated[int, range(1, 1001)]
_ROUNDS = Annotated[int, range(1_000_001)]
_INTEGER = re.compile(r"[+-]?(?:[0-9]{1,999}|0[xX][0-9a-fA-F]{1,999})")


@dataclass(frozen=True)
class Table:
    """Elements of the field in nested tuples, such as a matrix, and where they came from."""

    entries: tuple[Any, ...]
    source: str


class Design:
    """`file` is that of a user's function. A fault is placed at its last line that was running.

    `stand_ins` gives random tables for those that the function would take long to derive from these
    arguments. They leave the size of a model as it is, so one that is too large is refused at once.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        name: str,
        file: str | None = None,
        stand_ins: Callable[[Field, Mapping[str, Any]], dict[str, Table]] | None = None,
    ) -> None:
        self._function, self.name, self.file, self.stand_ins = function, name, file, stand_ins
        with faults_placed(file):
            listed = [*inspect.signature(function).parameters.values()]
        if not listed or listed[0].kind > Parameter.POSITIONAL_OR_KEYWORD:
            raise self._fault("the first parameter of a permutation is its state")
        named = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
        self._own = {p.name: p for p in listed[1:] if p.kind in named}

    def arguments(
        self,
        rounds: int | None,
        parameters: Mapping[str, Any],
        table: Callable[[str, Any], Table],
        *,
        width: int | None = None,
        model: Mapping[str, Parameter] | None = None,
    ) -> dict[str, Any]:
        """The value of each parameter but `field`, and of `width`, which every design has.

        `table` reads the value of a parameter that takes one. `width` serves if the function names
        none, and `model` has the parameters that are not the function's.
        """
        for name in self._own.keys() & (model or {}).keys():
            raise self._fault(f"{name} is a parameter of the model: give this one another name")
        default = Parameter.empty if width is None else width
        declared = {name: p for name, p in self._own.items() if name != "field"}
        declared.setdefault("width", Parameter("width", Parameter.KEYWORD_ONLY, default=default))
        declared |= model or {}
        given = given_arguments(self.name, declared, {"rounds": rounds}, parameters)
        arguments = {
            name: self._argument(p, given[name], table) if name in given else p.default
            for name, p in declared.items()
        }
        checked(self.name, "width", arguments["width"], _WIDTH)
        return arguments

    def circuit(
        self, field: Field, arguments: Mapping[str, Any], *, inputs: int, seed: int, limit: int
    ) -> Circuit:
        """On a state of so many `inputs`, and then zeros, in at most `limit` gates."""
        recording, width = Recording(field, limit), arguments["width"]
        state = [recording.word("input", (), i) for i in range(inputs)]
        state += [Word(recording, 0)] * (width - inputs)
        known = {**arguments, "field": WordField(recording, seed)}
        keywords = {
            name: _words(value.entries, recording) if isinstance(value, Table) else value
            for name, value in known.items()
            if name in self._own
        }
        states: list[list[Word]] = []
        with faults_placed(self.file):
            returned = self._function(state, **keywords)
            if isinstance(returned, GeneratorType) and returned.__name__ != "<genexpr>":
                returned, states = _run(returned, partial(_state, recording, width, "yield"))
        try:
            words = _state(recording, width, "return", returned)
        except InputError as error:
            raise self._fault(error.cause) from None
        outputs = [
            recording.word("constant", (), word.value).gate if word.gate is None else word.gate
            for word in words
        ]
        state_words: dict[int, tuple[int, int]] = {}
        for number, words in enumerate(states, 1):
            for place, word in enumerate(words):
                if word.gate is not None:
                    state_words.setdefault(word.gate, (number, place))
        gates = [gate for gate in outputs if gate is not None]
        return Circuit(field, recording.gates, gates, state_words if states else None)

    def _argument(
        self, parameter: Parameter, value: Any, table: Callable[[str, Any], Table]
    ) -> Any:
        """An annotation may give the allowed values. Otherwise the default gives their kind."""
        name, default, hint = parameter.name, parameter.default, parameter.annotation
        is_range = get_origin(hint) is Annotated and isinstance(get_args(hint)[-1], range)
        if is_range or get_origin(hint) is Literal:
            return checked(self.name, name, value, hint)
        if name in ("rounds", "width"):
            return checked(self.name, name, value, _WIDTH if name == "width" else _ROUNDS)
        if isinstance(default, str):
            return str(value)
        if isinstance(default, bool):
            return checked(self.name, name, str(value).lower(), Literal["true", "false"]) == "true"
        if isinstance(value, str) and _INTEGER.fullmatch(value):
            value = int(value, 16 if "x" in value.lower() else 10)
        if isinstance(value, int):
            return value
        if isinstance(default, int):
            raise InputError(f"{self.name}: {name} must be an integer, not {value!r}")
        return table(name, value)

    def _fault(self, cause: str) -> InputError:
        """One of the function as a whole."""
        code = code_of(self._function)
        return InputError(cause, self.file, code.co_firstlineno if code and self.file else None)


def code_of(function: Callable[..., Any]) -> CodeType | None:
    while isinstance(function, partial):
        function = function.func
    return getattr(inspect.unwrap(function), "__code__", None)


@contextmanager
def faults_placed(file: str | None) -> Iterator[None]:
    """Whatever the code of this file raises becomes an InputError with its line. What it prints
    goes to standard error, and so does not spoil a report."""
    try:
        with redirect_stdout(sys.stderr) if file else nullcontext():
            yield
    except (Exception, SystemExit) as error:
        is_ours = isinstance(error, GbauditError) and not isinstance(error, InputError)
        if file is None or is_ours or isinstance(error, MemoryError):
            raise
        if isinstance(error, SyntaxError):
            place = error.filename or file, error.lineno, error.offset
            raise InputError(error.msg, *place, error.text and error.text.rstrip("\n")) from None
        cause = str(error) if isinstance(error, InputError) else _described(error)
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
        if not frames:
            raise InputError(cause, file) from error
        line, offset = frames[-1].lineno or 0, frames[-1].colno or 0
        excerpt = linecache.getline(file, line).rstrip("\n")
        column = len(excerpt.encode()[:offset].decode(errors="ignore")) + 1
        raise InputError(cause, file, line, column, excerpt or None) from error


def _described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}" if str(error) else type(error).__name__


def _run(
    rounds: Generator[Any, None, Any], as_state: Callable[[Any], list[Word]]
) -> tuple[Any, list[list[Word]]]:
    """What a function returns, and the states that it yields on the way."""
    states: list[list[Word]] = []
    try:
        while len(states) <= get_args(_ROUNDS)[-1][-1]:
            yielded = next(rounds)
            try:
                states.append(as_state(yielded))
            except InputError as error:
                rounds.throw(error)  # So that it has the line of this yield.
                raise
    except StopIteration as end:
        return end.value, states
    raise InputError(f"the permutation is over the limit of {len(states) - 1:,} rounds")


def _state(recording: Recording, width: int, verb: str, given: Any) -> list[Word]:
    expected = f"a permutation must {verb} its state, a list of {width} words"
    if not isinstance(given, Iterable) or isinstance(given, str | set | Mapping):
        found = "one word" if isinstance(given, Word) else given and type(given).__name__
        raise InputError(f"{expected}, not {found}")
    words = [*map(recording.lifted, given)]
    if len(words) != width:
        raise InputError(f"{expected}, not of {len(words)}")
    return words


def _words(entries: tuple[Any, ...] | Element, recording: Recording) -> Any:
    if isinstance(entries, tuple):
        return [_words(entry, recording) for entry in entries]
    return Word(recording, int(entries))
