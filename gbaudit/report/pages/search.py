"""The variants that `--search` tried, for the reports of `bounds` and `growth`."""

from collections.abc import Sequence

from gbaudit.audit.search.race import Trial
from gbaudit.report.document import Span, Table, Text
from gbaudit.report.words import MISSING, STOP_REASONS, bits

_REMARKS = {"outrun": "outrun by another", "refused": "too large to write down"}


def search_table(trials: Sequence[Trial], best: Trial | None) -> Table:
    rows: list[list[Text]] = [
        [
            Span(trial.name, "strong" if trial == best else "plain"),
            MISSING if trial.variables is None else str(len(trial.variables)),
            _known(trial, "sd_mut"),
            _known(trial, "work_bits"),
            Span(", ".join(_remarks(trial, best)), "dim"),
        ]
        for trial in trials
    ]
    return Table(["variant", "n", "sd_mut", "work_bits", ""], "lrrrw", rows)


def best_text(best: Trial) -> str:
    degree = f"{'weighted ' * bool(best.weights)}sd_mut = {best.sd_mut}"
    work = "" if best.work_bits is None else f" and 2^{bits(best.work_bits)} multiplications"
    return f"{best.name}, with {degree}{work}"


def _known(trial: Trial, key: str) -> str:
    value, least = getattr(trial, key), trial.at_least.get(key)
    spelled = bits if key == "work_bits" else str
    return spelled(value) if value is not None else f"≥ {spelled(least)}" if least else MISSING


def _remarks(trial: Trial, best: Trial | None) -> list[str]:
    if trial.same_as:
        return [f"the same as {trial.same_as}"]
    remarks = ["the cheapest"] * (trial == best) + ["a weighted degree"] * bool(trial.weights)
    if trial.stopped:
        remarks.append((STOP_REASONS | _REMARKS)[trial.stopped].lower())
    return remarks + ["probable"] * (trial.certainty == "probable")
