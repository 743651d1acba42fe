"""One random system of a survey, and the record that its audit leaves."""

import hashlib
import shlex
from dataclasses import dataclass, fields
from math import inf

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.shapes import resolve_degrees
from gbaudit.audit.bounds import audit_bounds
from gbaudit.audit.definitions.properties import Properties
from gbaudit.audit.definitions.result import named
from gbaudit.audit.workers.log import Record
from gbaudit.engine.budget import Budget, Limits, StopReason
from gbaudit.engine.certainty import Rigor
from gbaudit.models.families import random_system


@dataclass(frozen=True)
class Sample:
    field: Field
    n: int
    degrees: str
    field_equations: bool
    seed: int

    @property
    def identity(self) -> Record:
        """The keys of a record that say which system it is about."""
        return {
            "field": _spelling(self.field),
            "n": self.n,
            "degrees": self.degrees,
            "field_equations": self.field_equations,
            "seed": self.seed,
        }

    @property
    def command(self) -> str:
        words = ["gbaudit", "generate", "random", "-n", self.n, "--degrees", self.degrees]
        words += ["--field", _spelling(self.field), "--planted", "--seed", self.seed]
        return shlex.join(map(str, words + ["--field-equations"] * self.field_equations))


def sample_seed(survey_seed: int, n: int, index: int) -> int:
    """Below 2^48, which every reader of JSON holds exactly."""
    return int.from_bytes(hashlib.sha256(f"{survey_seed} {n} {index}".encode()).digest()[:6])


def audit_sample(sample: Sample, limits: Limits) -> Record:
    """A record with the key "stopped" is not for the log."""
    budget, degrees = Budget(limits, threads=1), resolve_degrees(sample.degrees, sample.n)
    system = random_system(sample.field, sample.n, degrees, sample.seed, planted=True)
    if sample.field_equations:
        system = system.with_field_equations()
    result = audit_bounds(system, budget, Rigor(seed=sample.seed))
    return {
        **sample.identity,
        "certainty": result.certainty,
        "invariants": {key: "inf" if v == inf else v for key, v in named(result.invariants)},
        "properties": dict(named(result.properties)),
        "slack": {key: bound.slack for key, bound in named(result.bounds)},
        "failed_checks": list(result.failed_checks),
        **({"stopped": result.stopped} if result.stopped else {}),
    }


def unfinished_record(reason: StopReason) -> Record:
    """Of a sample that was stopped before it had a result."""
    return {
        "certainty": "exact",
        "invariants": {},
        "properties": dict.fromkeys(key.name for key in fields(Properties)),
        "slack": {},
        "failed_checks": [],
        "stopped": reason,
    }


def _spelling(field: Field) -> str:
    if isinstance(field, ExtensionField):
        return f"GF({field.p})[{field.generator}]/({field.modulus_text.replace(' ', '')})"
    return field.name
