"""A field that a release adds moves no column, and a cell stays text."""

import csv
import io
from dataclasses import dataclass

import gbaudit
from gbaudit.audit.definitions.result import added
from gbaudit.report.data.csv_rows import csv_line, csv_row


@dataclass(kw_only=True)
class Inner:
    new: int = added(default=1)
    old: int = 2


@dataclass(kw_only=True)
class Outer:
    later: Inner = added()
    inner: Inner
    last: bool = True


def test_added_fields_follow_the_released_ones_and_the_requirements():
    row = csv_row(Outer(later=Inner(), inner=Inner()), {"last": True})
    assert list(row) == ["inner.old", "last", "require last", "later.new", "later.old", "inner.new"]


def test_a_line_reads_back_and_holds_nothing_that_a_terminal_obeys():
    texts = ["plain", "a,b", 'say "x"', "two\nlines", "a\rb", "", "系统\t1"]
    systems = [gbaudit.loads(text, field=7) for text in ("x + 1", "x + 1, y")]
    line = "".join(csv_line([*texts, *systems, "\x1b[2J\x9b\u202e.txt"]))
    cells = [*texts, "x + 1", "x + 1, y", r"\x1b[2J\x9b\u202e.txt"]
    assert list(csv.reader(io.StringIO(line, newline=""))) == [cells]
