"""The limits of a command that writes a system, and no report."""

from collections.abc import Iterator
from contextlib import contextmanager

import gbaudit
from gbaudit.cli import streams
from gbaudit.cli.options import Options, limits_of
from gbaudit.engine.budget import Budget


@contextmanager
def limited_output(options: Options) -> Iterator[streams.Output]:
    """A limit raises Stopped, and nothing is then written."""
    output, limits = streams.Output(), limits_of(options)
    with output.whole(limits != gbaudit.Limits()), Budget(limits).guard(waits=True):
        yield output
