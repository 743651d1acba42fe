"""Gives variables the names that another tool takes. Nothing else of the user's is written."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, count

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.shapes import assignments_text
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.formats.rings.fields import with_generator
from gbaudit.formats.text.identifiers import name_key
from gbaudit.formats.text.typography import GREEK

IDENTIFIER = r"[A-Za-z][A-Za-z0-9_]*"

_LATIN = {ord(letter): name for name, letter in GREEK.items()}


class Naming:
    """`system` has the new names. `is_allowed` must hold for letters followed by a number."""

    def __init__(self, system: System, is_allowed: Callable[[str], object]) -> None:
        field = system.field
        names = [*system.variables]
        if isinstance(field, ExtensionField):
            names.append(field.generator)
        # The keys, so that gbaudit can read the result too.
        self._taken = {name_key(name) for name in names if is_allowed(name)}
        self._is_allowed = is_allowed
        new = [name if is_allowed(name) else self._first_free(_spellings(name)) for name in names]
        self._renamed = [(a, b) for a, b in zip(names, new, strict=True) if name_key(a) != b != a]
        if isinstance(field, ExtensionField):
            field = with_generator(field, new.pop())
        renamed = dict(zip(system.variables, new, strict=True)).__getitem__
        blocks = system.blocks and tuple(tuple(map(renamed, block)) for block in system.blocks)
        self.system = replace(system, field=field, variables=tuple(new), blocks=blocks)

    def free(self, name: str) -> str:
        """A name for the ring, the ideal or the like, which no variable has."""
        return self._first_free(chain([name], (f"{name}{i}" for i in count())))

    def comments(self, sign: str) -> list[str]:
        lines = [f"{new} stands for {_harmless(old)}" for old, new in self._renamed]
        for label, pairs in ("planted secret", self.system.secret), ("set", self.system.fixed):
            if pairs:
                lines.append(f"{label}: {assignments_text((_harmless(x), a) for x, a in pairs)}")
        return [f"{sign} {line}" for line in lines]

    def _first_free(self, names: Iterator[str]) -> str:
        name = next(n for n in names if self._is_allowed(n) and name_key(n) not in self._taken)
        self._taken.add(name_key(name))
        return name


def require_variables(system: System, tool: str) -> None:
    if not system.variables:
        raise InputError(f"{tool} needs at least one variable, and this system has none")


def _spellings(name: str) -> Iterator[str]:
    key = name_key(name)
    latin = unicodedata.normalize("NFKD", key).translate(_LATIN).replace("'", "p")
    plain = re.sub(r"[^A-Za-z0-9]", "", re.sub(r"(?<=[0-9])_(?=[0-9])", "x", latin))
    plain = plain if plain[:1].isalpha() else "v" + plain
    return chain([key, plain], (f"{plain}{i}" for i in count()))


def _harmless(name: str) -> str:
    """Nothing in it can end a comment."""
    return "".join(c if c.isalnum() or c in "_'()[]{}," else "?" for c in name)
