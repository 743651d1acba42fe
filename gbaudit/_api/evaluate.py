import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gbaudit._api.arguments import as_field
from gbaudit._api.designs import (
    DesignArgument,
    Parameters,
    as_design,
    as_word,
    design_arguments,
    design_name,
    design_notes,
)
from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.audit.definitions.result import FrozenMap
from gbaudit.audit.evaluate import EvaluateResult
from gbaudit.engine.budget import Budget, Limits, Stopped
from gbaudit.errors import InputError, Interrupted
from gbaudit.models.catalog import default_field
from gbaudit.models.designs.design import Table

_GATE_LIMIT = 5_000_000


def evaluate(
    family: str | None = None,
    input: str | Sequence[Any] = (),
    *,
    design: DesignArgument | None = None,
    rounds: int | None = None,
    parameters: Parameters | None = None,
    field: Field | str | int | None = None,
    seed: int = 0,
    limits: Limits | None = None,
) -> EvaluateResult:
    """The output of a permutation on an `input` such as [0, 1, 2] or "0,1,0x2".

    The other arguments are those of `generate` with `cico`, whose models are of just this function.
    """
    budget = Budget(limits)
    chosen = default_field(family) if field is None else as_field(field)
    if isinstance(input, str):
        input = re.sub(r"^\s*\[(.*)]\s*$", r"\1", input).split(",")
    words = [as_word(word, chosen, "--input") for word in input]
    result = EvaluateResult(
        design=design_name(family, design),
        field=chosen.name,
        modulus=chosen.modulus_text if isinstance(chosen, ExtensionField) else None,
        width=len(words),
        seed=seed,
        input=tuple(map(chosen.text, words)),
    )
    if not words:
        raise InputError("give the words of the input, such as 0,1,2", "--input")
    try:
        with budget.guard():
            permutation = as_design(family, design)
            arguments = design_arguments(permutation, chosen, rounds, parameters, width=len(words))
            if (width := arguments["width"]) != len(words):
                advice = f"give {width}, or --with width={len(words)}"
                cause = f"the width is {width}, and this has {len(words)} words: {advice}"
                raise InputError(cause, "--input")
            result = replace(
                result,
                rounds=arguments.get("rounds"),
                parameters=_shown(arguments),
                notes=design_notes(permutation, chosen, arguments),
            )
            circuit = permutation.circuit(
                chosen, arguments, inputs=width, seed=seed, limit=_GATE_LIMIT
            )
            values = circuit.values(words)
            return replace(result, output=tuple(chosen.text(values[g]) for g in circuit.outputs))
    except Stopped as stop:
        result = replace(result, stopped=stop.reason)
    if budget.interrupted:
        raise Interrupted(result)
    return result


def _shown(arguments: dict[str, Any]) -> FrozenMap[str, int | str]:
    named = {k: v.source if isinstance(v, Table) else v for k, v in arguments.items()}
    return FrozenMap(
        (name, value)
        for name, value in named.items()
        if name not in ("rounds", "width") and isinstance(value, int | str)
    )
