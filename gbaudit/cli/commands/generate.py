from typing import Any

import click

import gbaudit
from gbaudit.algebra.shapes import assignments_text
from gbaudit.cli import options, streams
from gbaudit.cli.writing import limited_output
from gbaudit.models.catalog import NAMES


@click.command("generate", short_help="Write a model of a cipher, or another seeded test system.")
@click.argument("family", type=click.Choice(NAMES), metavar="[FAMILY]", required=False)
@options.design
@options.cico
@click.option("--rounds", type=int, metavar="R", help="The number of rounds.")
@click.option("-n", type=int, metavar="N", help="The number of variables.")
@options.equations
@options.parameters
@click.option("--field", metavar="FIELD", help="As in a file. Default: 32003, and 2 for hfe.")
@click.option(
    "--planted",
    is_flag=True,
    help="Record a model's secret in a comment; give a random system or --cico a zero.",
)
@click.option(
    "--seed", type=int, default=0, show_default=True, metavar="S", help="Picks the system."
)
@options.field_equations
@options.target
@options.time_and_memory
def command(quadrics: str | None, to: str, **flags: Any) -> None:
    """Write a test system to standard output. The same flags always give the same system.

    \b
    FAMILY    size      --with (default)
    mimc      --rounds  pairs (1), alpha (3)
    rescue    --rounds  width (2), alpha (3)
    poseidon  --rounds  full (2), width (2), alpha (3); R counts partial rounds
    anemoi    --rounds  model (f, or p), alpha (3)
    hfe       -n        degree (17)
    minrank   -n        size, rank, model (ks, or minors or sm)
    lwe       -n, -m    errors (1); -m counts samples
    random    -n, and -m or --degrees; or blocks=3+4, with --degrees '(1,1)x5'
    katsura, cyclic, eco, noon: -n

    \b
    With --cico, these have their designers' constants. All take alpha (3),
    matrix and constants (files), and variables (sboxes, or roots or state).
    poseidon, poseidon2  full (2), width (2); R counts partial rounds
    griffin              width (3)
    rescue               width (2)
    anemoi

    \b
    Examples:
      gbaudit generate anemoi --rounds 3 --field 65537 --planted
      gbaudit generate poseidon2 --cico 2 --rounds 3 --with width=4 --field koalabear
      gbaudit generate --design cipher.py --cico 1 --rounds 4 --with variables=roots
      gbaudit generate random -n 5 --degrees 2x10 --field 32003 --planted --seed 4
      gbaudit generate katsura -n 9 --field QQ | gbaudit bounds
    """
    options.chosen_degrees(quadrics, flags["degrees"], needed=False)
    limits = {name: flags.pop(name) for name in ("timeout", "max_memory")}
    with limited_output(limits) as output:
        system = gbaudit.generate(m=quadrics, **flags)
        gbaudit.dump(system, output, to)
    notes = [*system.notes]
    if system.secret and to == "msolve":
        notes.append(f"msolve has no comments; the secret is {assignments_text(system.secret)}")
    for note in notes:
        streams.note(f"{system.source}: note: {note}")
