from collections.abc import Sequence

from gbaudit._api.arguments import as_field
from gbaudit._api.designs import DesignArgument, Parameters, as_design, as_parameters, cico_problem
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.models.catalog import default_field, generate_system


class _Default(int):
    """Tells a field that was left out from the same one given."""


_FIELD = _Default(32003)


def generate(
    family: str | None = None,
    n: int | None = None,
    degrees: str | Sequence[int] | None = None,
    *,
    m: int | str | None = None,
    rounds: int | None = None,
    parameters: Parameters | None = None,
    design: DesignArgument | None = None,
    cico: int | None = None,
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

    With `cico` = K it is the problem CICO-K of a permutation: "poseidon", "poseidon2", "griffin",
    "rescue" or "anemoi" with the designers' constants, or a `design`, which is a function or its
    file. The parameter "variables" is "roots", "sboxes" or "state". There `planted` also moves the
    output to that of a seeded input.
    """
    chosen = default_field(family) if field is None or field is _FIELD else as_field(field)
    if family is not None and design is None and cico is None:
        system = generate_system(
            family,
            chosen,
            rounds=rounds,
            n=n,
            m=m,
            degrees=degrees,
            parameters=as_parameters(parameters),
            seed=seed,
            planted=planted,
        )
    else:
        permutation = as_design(family, design)
        if (n, m, degrees) != (None, None, None):
            raise InputError("a permutation takes its size from --rounds, not -n, -m or --degrees")
        system = cico_problem(permutation, chosen, rounds, parameters, cico, seed, planted).system()
    return system.with_field_equations() if field_equations else system
