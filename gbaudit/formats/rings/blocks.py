"""A split of the variables into blocks, as text: `x1, x2; y1..y9; c*`."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import groupby

from gbaudit.algebra.system import Blocks
from gbaudit.errors import InputError
from gbaudit.formats.rings.variables import name_range, read_variables_in
from gbaudit.formats.text.identifiers import name_key
from gbaudit.formats.text.source import Source, Span

# A name, a range or a pattern. Within its brackets, it may hold commas.
_ENTRY = re.compile(r"(?:[^\s,\[({]|[\[({][^\[({})\]]*+[})\]])++")
_SHORTEST_RANGE = 4


def read_blocks(
    source: Source, span: Span, variables: Sequence[str], fixed: Sequence[str] = ()
) -> Blocks:
    """Semicolons part the blocks. Each lists names, ranges, and patterns with * for any text."""
    blocks, start = [], span[0]
    for text in source[span].rstrip().removesuffix(";").split(";"):
        own = source.trimmed((start, start + len(text)))
        named = _ENTRY.sub(lambda entry: "" if "*" in entry[0] else entry[0], text)
        names = [*read_variables_in(source, own, named)] if named.strip(", \t\n") else []
        for pattern in (entry for entry in _ENTRY.finditer(text) if "*" in entry[0]):
            literal = re.sub(r"[\[?]", r"[\g<0>]", pattern[0])
            if not (found := [name for name in (*variables, *fixed) if fnmatchcase(name, literal)]):
                raise source.error(f"no variable matches {pattern[0]}", start + pattern.start())
            names += found
        blocks.append(names)
        start += len(text) + 1
    with source.placing(source.trimmed(span)[0]):
        return checked_blocks(blocks, variables, fixed)


def checked_blocks(
    blocks: Sequence[Sequence[str]], variables: Sequence[str], fixed: Sequence[str] = ()
) -> Blocks:
    """Each in the order of the variables. Raises InputError unless each variable is in just one.

    They may also name variables that were `fixed`. Those are left out, as is a block of only such.
    """
    known = (*fixed, *variables)
    spelled = {name_key(name): name for name in known} | {name: name for name in known}
    block_of: dict[str, int] = {}
    for number, block in enumerate(blocks, 1):
        if not block:
            raise InputError(f"block {number} is empty")
        for given in block:
            if not (name := spelled.get(given) or spelled.get(name_key(given))):
                raise InputError(f"block {number} names {given}, which is no variable")
            if block_of.setdefault(name, number) != number:
                raise InputError(f"{name} is in two blocks, {block_of[name]} and {number}")
    if missing := [name for name in variables if name not in block_of]:
        more = f", nor are {len(missing) - 1} more" * (len(missing) > 1)
        raise InputError(f"{missing[0]} is in no block{more}")
    numbers = sorted({block_of[name] for name in variables})
    return tuple(tuple(name for name in variables if block_of[name] == j) for j in numbers)


def blocks_text(blocks: Blocks) -> str:
    """The inverse of `read_blocks`."""
    return "; ".join(", ".join(_with_ranges(block)) for block in blocks)


def _with_ranges(names: Sequence[str]) -> Iterator[str]:
    def run_of(item: tuple[int, str]) -> object:
        numbered = re.fullmatch(r"(\w*?)([1-9][0-9]{0,8}|0)", item[1])
        return (numbered[1], int(numbered[2]) - item[0]) if numbered else item

    for _, items in groupby(enumerate(names), run_of):
        run = [name for _, name in items]
        is_range = len(run) >= _SHORTEST_RANGE and name_range(run[0], run[-1]) == run
        yield from [f"{run[0]}..{run[-1]}"] if is_range else run
