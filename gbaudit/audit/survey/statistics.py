"""What the records of one size add up to."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from math import inf, sqrt

from gbaudit.algebra.hilbert.prediction import field_equation_values, semi_regular_degree
from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.shapes import resolve_degrees
from gbaudit.audit.definitions.invariants import Invariants
from gbaudit.audit.definitions.result import FrozenMap
from gbaudit.audit.survey.sample import Sample
from gbaudit.audit.theorems.published import Bounds
from gbaudit.audit.workers.log import Record

_NORMAL_QUANTILE = 1.959963984540054  # For 95% on both sides.
_STUDIED = ("cryptographic_semi_regular", "generalized_semi_regular")
_BOUND_NAMES = tuple(f.name for f in fields(Bounds))


@dataclass(frozen=True, kw_only=True)
class Frequency:
    """`count` of `total`, with Wilson's 95% confidence interval from `low` to `high`.

    Whether a limit leaves a sample `undecided` depends on the answer. So with any such there is no
    `rate`, and the interval allows for them all to go either way.
    """

    count: int
    total: int
    undecided: int
    rate: float | None
    low: float | None
    high: float | None


@dataclass(frozen=True, kw_only=True)
class Outlier:
    """A sample that `lacks` a property or has `failed_checks`; `command` rebuilds it."""

    seed: int
    lacks: tuple[str, ...]
    failed_checks: tuple[str, ...]
    command: str


@dataclass(frozen=True, kw_only=True)
class SurveyRow:
    """`distributions` counts the samples with each value of each invariant. `tight` says for each
    bound how often it equals the measured degree, among the samples where both are known.
    """

    n: int
    m: int
    degrees: str
    samples: int
    predicted_d_reg: Degree
    predicted_d_reg_hom_bound: Degree
    cryptographic_semi_regular: Frequency
    generalized_semi_regular: Frequency
    distributions: Mapping[str, Mapping[Degree, int]]
    tight: Mapping[str, Frequency] = field(metadata={"keys": Bounds})
    exceptions: tuple[Outlier, ...]


def frequency(outcomes: Iterable[bool | None]) -> Frequency:
    counts = Counter(outcomes)
    count, undecided, total = counts[True], counts[None], counts.total()
    return Frequency(
        count=count,
        total=total,
        undecided=undecided,
        rate=round(count / total, 6) if total and not undecided else None,
        low=_wilson(count, total, -_NORMAL_QUANTILE) if total else None,
        high=_wilson(count + undecided, total, _NORMAL_QUANTILE) if total else None,
    )


def _wilson(count: int, total: int, z: float) -> float:
    radius = z * sqrt(count * (total - count) / total + z * z / 4)
    return abs(round((count + z * z / 2 + radius) / (total + z * z), 6))


def summarize(shape: Sample, audited: Sequence[tuple[Sample, Record]]) -> SurveyRow:
    """`shape` is any sample of that size."""
    records = [record for _, record in audited]
    n, degrees = shape.n, resolve_degrees(shape.degrees, shape.n)
    q = shape.field.order if shape.field_equations else None

    def distribution(key: str) -> Mapping[Degree, int]:
        values = (record["invariants"].get(key) for record in records)
        counts = Counter(inf if v == "inf" else v for v in values if v is not None)
        return FrozenMap(sorted(counts.items()))

    def tightness(name: str) -> Frequency:
        found = ((r["slack"].get(name), "stopped" in r) for r in records)
        slacks = (slack for slack, stopped in found if slack is not None or stopped)
        return frequency(None if slack is None else slack == 0 for slack in slacks)

    cryptographic, generalized = (frequency(r["properties"][k] for r in records) for k in _STUDIED)
    return SurveyRow(
        n=n,
        m=len(degrees),
        degrees=shape.degrees,
        samples=len(records),
        predicted_d_reg=len(field_equation_values(n, degrees, q))
        if q
        else semi_regular_degree(n, degrees),
        predicted_d_reg_hom_bound=semi_regular_degree(
            n + 1, [*degrees, *[q] * n] if q else degrees
        ),
        cryptographic_semi_regular=cryptographic,
        generalized_semi_regular=generalized,
        distributions=FrozenMap((f.name, distribution(f.name)) for f in fields(Invariants)),
        tight=FrozenMap((name, tightness(name)) for name in _BOUND_NAMES),
        exceptions=tuple(filter(None, (_outlier(*both) for both in audited))),
    )


def _outlier(sample: Sample, record: Record) -> Outlier | None:
    lacks = tuple(key for key in _STUDIED if record["properties"][key] is False)
    failed = tuple(map(str, record["failed_checks"]))
    if not lacks and not failed:
        return None
    return Outlier(seed=sample.seed, lacks=lacks, failed_checks=failed, command=sample.command)
