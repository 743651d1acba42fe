"""The `gbaudit` command."""

import gc
import sys
from contextlib import suppress
from importlib import import_module

import click

from gbaudit._version import __version__
from gbaudit.cli import streams
from gbaudit.cli.exit_codes import BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, STOPPED, TERMINATED
from gbaudit.cli.signals import Termination
from gbaudit.engine.limits.guard import Stopped
from gbaudit.errors import GbauditError
from gbaudit.report.words import STOP_REASONS

_COMMANDS = (
    "bounds",
    "hilbert",
    "trace",
    "sync",
    "basis",
    "solve",
    "growth",
    "estimate",
    "generate",
    "evaluate",
    "convert",
    "survey",
    "completion",
)


class _LazyGroup(click.Group):
    """Imports only the command that runs."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _COMMANDS:
            command: click.Command = import_module(f"gbaudit.cli.commands.{cmd_name}").command
            return command
        if not ctx.resilient_parsing:
            from difflib import get_close_matches

            close = get_close_matches(cmd_name, _COMMANDS, n=1)
            hint = (
                f"Did you mean '{close[0]}'?" if close else "To audit a file: gbaudit bounds FILE"
            )
            ctx.fail(f"No such command {cmd_name!r}. {hint}")
        return None


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="gbaudit", message="%(prog)s %(version)s")
def cli() -> None:
    """Measure the degrees that set the cost of a Groebner basis computation, and check the
    published bounds against them.

    \b
    Examples:
      gbaudit bounds samples/semi-regular.txt
      gbaudit generate random -n 10 -m 20 --planted | gbaudit hilbert
    """


def main() -> None:
    # A run makes many tuples and few cycles, so frequent collections would only cost time.
    gc.set_threshold(100_000)
    streams.configure()
    termination = Termination()
    code = _run()
    streams.finish()
    gc.freeze()  # Spares the last collection, at exit.
    sys.exit(TERMINATED if termination.received else code)


def _run() -> int:
    try:
        return int(cli.main(prog_name="gbaudit", standalone_mode=False) or 0)
    except click.ClickException as error:
        with suppress(OSError):
            error.show()
        return BAD_INPUT
    except Stopped as stop:
        streams.note(f"gbaudit: {STOP_REASONS[stop.reason].lower()}")
        return INTERRUPTED if stop.reason == "interrupted" else STOPPED
    except GbauditError as error:
        streams.report_error(error)
        return BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    except MemoryError:
        streams.note("gbaudit: out of memory")
        return STOPPED
    except OSError as error:  # As when click writes --help to a full disk.
        streams.report_error(streams.failure(error))
        return BAD_INPUT
    except Exception as error:
        # Python's own exit code, 1, would read as a refuted requirement.
        sys.excepthook(type(error), error, error.__traceback__)
        streams.note("gbaudit: this is a fault in gbaudit; please report it with the input")
        return INTERNAL_ERROR
