"""The flags that commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

import gbaudit
from gbaudit.algebra.variants import VARIANTS
from gbaudit.audit.theorems.omega import DEFAULT_OMEGA
from gbaudit.engine.limits.quantities import parse_bytes, parse_seconds
from gbaudit.formats.catalog import INPUT_FORMATS, OUTPUT_FORMATS

F = TypeVar("F", bound=Callable[..., Any])
# The flags of one call, by the names below.
Options = dict[str, Any]

# These say what is read and how it is reported. Every other flag goes to the command's function.
_READING = (
    *("files", "input_format", "field", "variables", "field_equations"),
    *("weights", "set", "variant", "strict"),
)
_REPORTING = ("output_format", "json", "require", "plot", "title", "brief")
_LIMITS = ("timeout", "max_degree", "max_memory")


class _Quantity(click.ParamType):  # type: ignore[type-arg]
    def __init__(self, name: str, parse: Callable[[str], float]) -> None:
        self.name, self._parse = name, parse

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        try:
            return self._parse(str(value))
        except gbaudit.InputError as error:
            self.fail(error.cause)


_SIZE, _TIME = _Quantity("size", parse_bytes), _Quantity("time", parse_seconds)


def _group(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def _joined(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> str | None:
    """A list may be spread over several of its flag."""
    return ",".join(given) if given else None


field_equations = click.option(
    "--field-equations", is_flag=True, help="Append x^q - x for every variable."
)
reading = _group(
    click.option(
        "--from",
        "input_format",
        type=click.Choice(INPUT_FORMATS),
        metavar="FORMAT",
        help=f"The input's format, otherwise told by content: {', '.join(INPUT_FORMATS)}.",
    ),
    click.option("--field", metavar="FIELD", help="State or override the field: 73, GF(2^8), QQ."),
    click.option("--variables", metavar="X,Y,...", help="The variables, greatest first."),
    field_equations,
    click.option("--strict", is_flag=True, help="Refuse an input whose reading needs a note."),
    click.option(
        "--set",
        multiple=True,
        callback=_joined,
        metavar="X=3,...",
        help="Fix these variables to elements of the field.",
    ),
    click.option(
        "--weights",
        metavar="W,...",
        help="The variables' degrees: 3,2,1; `file` for a script's own; `auto` for any that make"
        " the system a basis as it stands.",
    ),
    click.option(
        "--variant",
        type=click.Choice(VARIANTS),
        metavar="NAME",
        help=f"Rearrange the system as --search does: {', '.join(VARIANTS)}.",
    ),
)
files = click.argument(
    "files", nargs=-1, metavar="[FILE]...", type=click.Path(readable=False, allow_dash=True)
)
_timeout = click.option("--timeout", type=_TIME, help="Stop after this time: 30, 10m, 2h.")
_max_memory = click.option("--max-memory", type=_SIZE, help="Stop at this much memory: 500M, 8G.")
time_and_memory = _group(_timeout, _max_memory)
limits = _group(
    _timeout,
    click.option("--max-degree", type=click.IntRange(0), metavar="D", help="Stop above degree D."),
    _max_memory,
)
threads = click.option(
    "--threads", type=click.IntRange(1, 1024), metavar="N", help="Default: all processors."
)
reporting = _group(
    click.option(
        "--format",
        "output_format",
        type=click.Choice(["table", "json", "csv", "markdown", "latex"]),
        help="Default: table.",
    ),
    click.option("--json", is_flag=True, help="Short for --format json."),
    click.option(
        "--require",
        multiple=True,
        metavar="EXPR",
        help="Exit 1 unless this holds of the report's keys. Repeatable.",
    ),
)
plot = _group(
    click.option(
        "--plot", type=click.Path(dir_okay=False), help="Also draw a figure: .svg, .png or .pdf."
    ),
    click.option("--title", metavar="TEXT", help="The figure's title; '' for none."),
)
audit = _group(files, reading, limits, threads, reporting)

exact = click.option(
    "--exact", is_flag=True, help="Over Q: prove the result, however long it takes."
)
probable = click.option(
    "--probable",
    is_flag=True,
    help="Faster: trust random choices. In a finite field, wrong with a chance below 2^-64.",
)
chance = _group(
    probable,
    click.option("--seed", type=int, metavar="S", help="Draw any random choices from S."),
)
omega = click.option(
    "--omega",
    type=float,
    callback=lambda context, parameter, given: DEFAULT_OMEGA if given is None else given,
    help=f"The exponent of linear algebra. Default: {DEFAULT_OMEGA}, but 2 for the attacks"
    " of bounds and growth.",
)
variant = click.option(
    "--of",
    type=click.Choice(["affine", "hom", "top"]),
    default="affine",
    help="Work on F (the default), its homogenization or its top-degree parts.",
)
target = click.option(
    "--to",
    type=click.Choice(OUTPUT_FORMATS),
    default="gbaudit",
    metavar="FORMAT",
    help=f"The syntax to write: {', '.join(OUTPUT_FORMATS)}. Default: gbaudit.",
)
parameters = click.option(
    "--with",
    "parameters",
    multiple=True,
    callback=_joined,
    metavar="NAME=VALUE,...",
    help="A model's other parameters: alpha=5,width=3.",
)
design = click.option(
    "--design", metavar="FILE.py", help="Run this Python file for its permutation: your own FAMILY."
)
cico = click.option(
    "--cico", type=int, metavar="K", help="A permutation's problem: K free words in, K zeros out."
)
equations = _group(
    click.option("-m", "quadrics", metavar="COUNT", help="So many quadrics: 20, 2n, n+1."),
    click.option("--degrees", metavar="DxCOUNT,...", help="Any degrees: 2x20, 2x3,3x5, 3xn."),
)


def keywords(options: Options) -> dict[str, Any]:
    """The keyword arguments of the API function, which are named as the flags."""
    own = {k: v for k, v in options.items() if k not in (*_READING, *_REPORTING, *_LIMITS)}
    if "timeout" in options:
        own["limits"] = limits_of(options)
    return own


def limits_of(options: Options) -> gbaudit.Limits:
    return gbaudit.Limits(**{name: options.get(name) for name in _LIMITS})


def chosen_degrees(quadrics: str | None, degrees: str | None, *, needed: bool = True) -> str | None:
    if (quadrics is not None) + (degrees is not None) not in ((1,) if needed else (0, 1)):
        raise click.UsageError("Give the equations by one of -m and --degrees.")
    if quadrics is not None and "," in quadrics:
        raise click.UsageError("-m takes one count, such as 20, 2n or n+1.")
    return degrees if quadrics is None else f"2x{quadrics}"
