from collections.abc import Mapping, Sequence

from gbaudit._api.arguments import as_field
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.shapes import parse_assignments
from gbaudit.algebra.system import System
from gbaudit.models.catalog import default_field, generate_system


class _Default(int):
    """Tells a field that was left out from the same one given."""


_FIELD = _Default(32003)


def generate(
    family: str,
    n: int | None = None,
    degrees: str | Sequence[int] | None = None,
    *,
    m: int | str | None = None,
    rounds: int | None = None,
    parameters: str | Mapping[str, int | str] | None = None,
    field: Field | str | int | None = _FIELD,
    planted: bool = False,
    seed: int = 0,
    field_equations: bool = False,
) -> System:
    """A test system. The same arguments give the same system in every release.

    "random" has these `degrees`, or m quadrics; "katsura", "cyclic", "eco" and "noon" have n
    variables. The models are "mimc", "rescue", "poseidon" and "anemoi", of so many `rounds`, and
    "hfe" (over GF(2)), "minrank" and "lwe" (of m samples) in n unknowns. They take `parameters`
    such as {"alpha": 5}, and always have a zero, which `planted` puts in the system's `secret`.
    """
    if isinstance(parameters, str):
        parameters = parse_assignments(parameters, "--with")
    system = generate_system(
        family,
        default_field(family) if field is None or field is _FIELD else as_field(field),
        rounds=rounds,
        n=n,
        m=m,
        degrees=degrees,
        parameters=parameters or {},
        seed=seed,
        planted=planted,
    )
    return system.with_field_equations() if field_equations else system
