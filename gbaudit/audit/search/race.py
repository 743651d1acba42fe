"""Runs the variants of a system in turn, with ever longer shares of time, until one ends."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf
from typing import Literal, cast

from gbaudit.algebra.hilbert.series import Degree
from gbaudit.algebra.system import System
from gbaudit.algebra.variants import VARIANTS, VariantName
from gbaudit.audit.definitions.invariants import Measured
from gbaudit.audit.definitions.needs import Plan, Work
from gbaudit.audit.definitions.result import FrozenMap, open_ends
from gbaudit.audit.runs.schedule import Findings, Schedule
from gbaudit.audit.search.variants import Variants
from gbaudit.engine.budget import Budget, Stopped, StopReason
from gbaudit.engine.certainty import Evidence, Rigor
from gbaudit.engine.options import Options
from gbaudit.engine.rationals.measuring import measure
from gbaudit.errors import InputError

# In seconds of processor time. A step cannot be paused, so each turn starts its run anew.
_FIRST_SHARE, _SHARE_GROWTH = 0.25, 3
# Once a variant has ended, another may take so many times as long.
_MARGIN = 2
_PLAN = Plan((Work.AFFINE, Work.COUNT), frozenset((Work.AFFINE, Work.COUNT)))
_EXACT = Evidence()

_Outcome = tuple[Measured, Evidence]


@dataclass(frozen=True, kw_only=True)
class Trial:
    """The run on F of one variant, which may be the `same_as` an earlier one.

    It is `stopped` as "outrun" if another ended well before it, and as "refused" if it is too large
    to write down. Under `weights`, `sd_mut` is a weighted degree.
    """

    name: VariantName
    same_as: VariantName | None = None
    variables: tuple[str, ...] | None = None
    weights: tuple[int, ...] | None = None
    sd_mut: int | None = None
    work_bits: float | None = None
    certainty: Literal["exact", "probable"] = "exact"
    stopped: StopReason | Literal["outrun"] | None = None
    at_least: Mapping[str, Degree] = FrozenMap()


@dataclass(frozen=True)
class Search:
    """The first of the `trials` is the given order, and `best` ended with the least work.

    `measured` and `evidence` are the best one's. `stopped` is a limit that cut the search short.
    """

    trials: tuple[Trial, ...]
    stopped: StopReason | None
    best: Trial | None = None
    measured: Measured | None = None
    evidence: Evidence = _EXACT


def search_variants(system: System, budget: Budget, rigor: Rigor) -> Search:
    trials = {name: Trial(name=name) for name in VARIANTS}
    systems, stopped = _distinct(system, trials, budget)
    ended: dict[VariantName, _Outcome] = {}
    waiting, share, fastest = [*(systems or trials)], _FIRST_SHARE, inf
    while waiting and not ended and not stopped:
        turns = sorted(waiting, key=lambda name: _work(trials[name]))
        # The very first turn also loads libraries and tables, so it is given again.
        for name in [*turns, *turns[: share == _FIRST_SHARE]]:
            is_beaten = any(_work(trials[name]) > _work(trials[other]) for other in ended)
            if is_beaten or name not in waiting:
                continue
            allowed = min(share, max(_FIRST_SHARE, _MARGIN * fastest))
            turn = _Share(budget, allowed if ended or len(waiting) > 1 else inf)
            trials[name], outcome = _tried(trials[name], systems[name], turn, rigor)
            budget.interrupted |= turn.interrupted
            if not trials[name].stopped:
                ended[name], fastest = outcome, min(fastest, turn.processor_seconds)
            elif budget.interrupted or budget.seconds_left == 0:
                stopped = "interrupted" if budget.interrupted else "timeout"
                break
            if trials[name].stopped != "timeout":
                waiting.remove(name)
        share *= _SHARE_GROWTH
    for name in waiting:
        trials[name] = replace(trials[name], stopped=stopped or "outrun")
    listed = tuple(
        replace(trials[trial.same_as], name=name, same_as=trial.same_as) if trial.same_as else trial
        for name, trial in trials.items()
    )
    if not ended:  # If no limit ended the search, each variant met one of its own.
        return Search(listed, stopped or cast(StopReason, listed[0].stopped))
    best = _best([trials[name] for name in systems if name in ended])
    return Search(listed, stopped, best, *ended[best.name])


def _distinct(
    system: System, trials: dict[VariantName, Trial], budget: Budget
) -> tuple[dict[VariantName, System], StopReason | None]:
    """The systems to run, or none and the limit that came first. It describes each in `trials`."""
    variants, systems = Variants(system, budget.check), dict[VariantName, System]()
    for name in trials:
        try:
            with budget.guard():
                variant = variants[name]
        except Stopped as stop:
            if stop.reason in ("timeout", "interrupted") or not systems:
                return {}, stop.reason
            trials[name] = Trial(name=name, stopped=stop.reason)
            continue
        except InputError:
            trials[name] = Trial(name=name, stopped="refused")
            continue
        twin = next((other for other in systems if systems[other] == variant), None)
        trials[name] = Trial(
            name=name, same_as=twin, variables=variant.variables, weights=variant.weights
        )
        if not twin:
            systems[name] = variant
    return systems, None


def _tried(trial: Trial, system: System, budget: Budget, rigor: Rigor) -> tuple[Trial, _Outcome]:
    """The run is that of `bounds`, so that it repeats there."""

    def find(image: System, options: Options) -> Findings:
        return Schedule(image, budget, options, _PLAN).complete(lambda work, known: None)

    found, evidence = measure(system, find, budget, rigor)
    measured = Measured(system, found.leads)
    ranges = {"sd_mut": measured.sd_mut, "work_bits": measured.work_bits}
    return replace(
        trial,
        **{key: known.value for key, known in ranges.items()},  # type: ignore[arg-type]
        certainty=evidence.certainty,
        stopped=found.stopped,
        at_least=open_ends(ranges if found.stopped else {})["at_least"],
    ), (measured, evidence)


def _work(trial: Trial) -> float:
    """In bits, so far."""
    return trial.work_bits or trial.at_least.get("work_bits", 0)


def _best(ended: list[Trial]) -> Trial:
    """A proof over Q counts no work, and then the plain degree decides."""
    if any(trial.work_bits is None for trial in ended):
        return min(ended, key=lambda trial: (bool(trial.weights), trial.sd_mut))
    return min(ended, key=_work)


class _Share(Budget):
    """A part of a budget, in processor time, so that a busy machine favours no variant."""

    def __init__(self, whole: Budget, seconds: float) -> None:
        super().__init__(whole.limits_left, whole.threads)
        self._share, self._first = seconds, time.process_time()

    @property
    def processor_seconds(self) -> float:
        return time.process_time() - self._first

    @property
    def seconds_left(self) -> float | None:
        return 0 if self.processor_seconds > self._share else super().seconds_left
