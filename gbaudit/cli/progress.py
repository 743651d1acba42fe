"""What long work says on standard error while it runs."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from typing import Any

from gbaudit.cli import streams
from gbaudit.engine.budget import Progress, reporting_to

_DELAY, _INTERVAL = 0.5, 0.1
_NOTICE_DELAY = 2
_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_line() -> Iterator[Callable[[Progress], None] | None]:
    """One line on a terminal, which says what is being computed."""
    if not _is_terminal():
        yield None
        return
    started = time.monotonic()
    shown = None

    def show(progress: Progress) -> None:
        nonlocal shown
        seconds = time.monotonic() - started
        if seconds >= (_DELAY if shown is None else shown + _INTERVAL):
            shown = seconds
            line = f"{seconds:4.0f} s  {_describe(progress)}"[: _size().columns - 1]
            print(_CLEAR_LINE + line, end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if shown is not None:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)


@contextmanager
def live_lines(
    header: str, line_of: Callable[[Any], str | None], *, in_logs: bool = False
) -> Iterator[None]:
    """A line on a terminal for each piece of news. A report on that terminal replaces them."""
    started, is_terminal = time.monotonic(), _is_terminal()
    delay, width = (_DELAY, _size().columns - 1) if is_terminal else (_NOTICE_DELAY, None)
    lines, shown = [header], 0

    def show(progress: Progress) -> None:
        nonlocal shown
        if progress.news and (line := line_of(progress.news)):
            lines.append(line)
        if len(lines) > max(shown, 1) and time.monotonic() - started >= delay:
            _print_above_progress([line[:width] for line in lines[shown:]])
            shown = len(lines)

    with reporting_to(show if is_terminal or in_logs else None):
        yield
    if is_terminal and shown and shown < _size().lines and sys.stdout.isatty():
        print(f"\x1b[{shown}F\x1b[J", end="", file=sys.stderr, flush=True)


@contextmanager
def notices(lines_of: Callable[[Any], list[str]]) -> Iterator[None]:
    """Tells the latest news if the work goes on for long after it, in a log too.

    The last of its lines says what is running; the others are not told twice.
    """
    news, due = None, inf
    told: list[str] = []

    def show(progress: Progress) -> None:
        nonlocal news, due, told
        if progress.news:
            news, due = progress.news, min(due, time.monotonic() + _NOTICE_DELAY)
        elif time.monotonic() >= due:
            due = inf
            lines = lines_of(news)
            _print_above_progress(lines[-1:] if lines[:-1] == told else lines)
            told = lines[:-1]

    with reporting_to(show):
        yield


@contextmanager
def advice() -> Iterator[None]:
    """News that is a sentence is told at once, in a log too."""

    def show(progress: Progress) -> None:
        if isinstance(progress.news, str):
            _print_above_progress([progress.news])

    with reporting_to(show):
        yield


def _is_terminal() -> bool:
    return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def _size() -> os.terminal_size:
    columns, lines = os.get_terminal_size(sys.stderr.fileno())
    return os.terminal_size((columns or 80, lines or 24))


def _print_above_progress(lines: list[str]) -> None:
    if _is_terminal():
        print(_CLEAR_LINE, end="", file=sys.stderr)
    for line in lines:
        streams.note(line)


def _describe(progress: Progress) -> str:
    parts = [progress.task]
    if progress.degree is not None:
        parts.append(f"degree {progress.degree}")
    if progress.rows:
        parts.append(f"matrix {progress.rows:,} x {progress.columns:,}")
    if progress.pairs:
        parts.append(f"{progress.pairs:,} pairs")
    return ", ".join(parts)
