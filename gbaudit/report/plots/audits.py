"""The figures that have one panel."""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from matplotlib.axes import Axes

from gbaudit.audit.bounds import BoundsResult
from gbaudit.audit.definitions.result import named
from gbaudit.audit.estimate import EstimateResult
from gbaudit.audit.f4 import F4Result
from gbaudit.audit.graded import GradedResult
from gbaudit.audit.hilbert import HilbertResult
from gbaudit.audit.survey.study import SurveyResult
from gbaudit.audit.sync import SyncResult
from gbaudit.audit.trace import TraceResult
from gbaudit.report.plots.graded import draw_graded
from gbaudit.report.plots.style import BLUE, GREEN, GREY, ORANGE, RED


def _trace(axes: Axes, result: TraceResult) -> None:
    _step_degrees(axes, [(step.step_degree, step.falls_to) for step in result.steps])
    if result.d_reg is not None and result.d_reg < inf:
        axes.axhline(result.d_reg, color=GREY, linestyle="--", label=f"D = {result.d_reg}")
    axes.set(xlabel="stretch of pairs")


def _f4(axes: Axes, result: F4Result) -> None:
    _step_degrees(axes, [(step.step_degree, step.new_by_degree) for step in result.steps])
    numbered = list(enumerate(result.steps, 1))
    if idle := [(k, step.step_degree) for k, step in numbered if not step.new_elements]:
        axes.plot(*zip(*idle, strict=True), "o", color=BLUE, mfc="white", label="gives nothing")
    if degree := result.productive_degree:
        axes.axhline(degree, color=GREY, linestyle="--", label=f"sd_mut = {degree}")
    axes.set(xlabel="step")
    if sizes := [(k, step.columns) for k, step in numbered if step.columns]:
        right = axes.twinx()
        right.bar(*zip(*sizes, strict=True), color=GREY, alpha=0.2, log=True, label="columns")
        right.set(ylabel="columns of the matrix")
        right.spines["top"].set_visible(False)


def _step_degrees(axes: Axes, steps: Sequence[tuple[int, Sequence[tuple[int, int]]]]) -> None:
    """Each step has its degree, and the degrees of its new elements with their counts."""
    positions = range(1, len(steps) + 1)
    degrees = [degree for degree, _ in steps]
    axes.plot(positions, degrees, "o-", color=BLUE, markersize=4, label="step degree")
    falls = [
        (position, start, end)
        for position, (start, found) in enumerate(steps, 1)
        for end, _ in found
        if end < start
    ]
    if falls:
        at, starts, ends = zip(*falls, strict=True)
        axes.vlines(at, ends, starts, color=RED, linewidth=1, linestyle=":")
        axes.plot(at, ends, "v", color=RED, label="falls to")
    axes.set(ylabel="degree", ylim=(-0.3, None))


def _sync(axes: Axes, result: SyncResult) -> None:
    degrees = [step.step_degree for step in result.steps]
    for key, name, style in (("hom", "F^h", "s-"), ("affine", "F", "x--"), ("top", "F^top", ".:")):
        sizes = [getattr(step, key).basis_size for step in result.steps]
        axes.plot(degrees, sizes, style, fillstyle="none", label=name)
    if result.divergence:
        axes.axvline(result.divergence.step_degree, color=RED, linewidth=1, label="first fall")
    axes.set(xlabel="step degree", ylabel="basis size")


def _hilbert(axes: Axes, result: HilbertResult) -> None:
    for key, name, colour in (("top", "F^top", BLUE), ("hom", "F^h", ORANGE)):
        measured, predicted = (getattr(s, key).values for s in (result.series, result.predicted))
        axes.plot(list(map(float, measured)), "o", color=colour, markersize=5, label=name)
        axes.plot(
            list(map(float, predicted)), "-", color=colour, linewidth=1, label=f"{name} predicted"
        )
    if over_q := result.field_equations:
        label = f"F^top predicted over GF({over_q.q})"
        axes.plot(list(map(float, over_q.values)), "--", color=GREEN, label=label)
    if result.departure is not None and result.departure < inf:
        axes.axvline(result.departure, color=RED, linestyle=":", label="first departure")
    axes.set(xlabel="degree", ylabel="Hilbert function")


def _bounds(axes: Axes, result: BoundsResult) -> None:
    applying = [(name, b) for name, b in named(result.bounds) if b.applies and b.value is not None]
    # With nothing proved, what is usually assumed is still worth seeing beside the measured degree.
    rows = [(f"{name}\n({b.target})", b.value, b.measured) for name, b in applying] or [
        (f"{name}, assumed\n(sd_mut)", claim.degree, result.invariants.sd_mut)
        for name, claim in named(result.assumed)
        if claim
    ]
    axes.set_yticks(range(len(rows)), [label for label, _, _ in rows])
    axes.tick_params(axis="y", labelsize=7)
    axes.set(xlabel="degree", ylim=(max(len(rows), 1) - 0.4, -0.6))
    if not rows:
        return
    values, kind = [value for _, value, _ in rows], "bound" if applying else "assumed"
    axes.barh(range(len(rows)), values, height=0.6, color=BLUE, alpha=0.35, label=kind)
    measured = [(found, row) for row, (_, _, found) in enumerate(rows) if found is not None]
    if measured:
        axes.plot(*zip(*measured, strict=True), "D", color=RED, label="measured")


def _survey(axes: Axes, result: SurveyResult) -> None:
    rows = [row for row in result.rows if row.samples]
    sizes = [row.n for row in rows]
    for key, colour, mark in (
        ("d_reg", BLUE, "o"),
        ("sd_mut", GREEN, "x"),
        ("max_gb_deg_hom", ORANGE, "s"),
    ):
        finite = {r.n: {d: k for d, k in r.distributions[key].items() if d < inf} for r in rows}
        finite = {n: counts for n, counts in finite.items() if counts}
        means = [sum(d * k for d, k in c.items()) / sum(c.values()) for c in finite.values()]
        axes.plot(
            list(finite), means, f"{mark}-", color=colour, fillstyle="none", label=f"mean {key}"
        )
        lows, highs = ([end(counts) for counts in finite.values()] for end in (min, max))
        axes.fill_between(list(finite), lows, highs, color=colour, alpha=0.12, linewidth=0)
    axes.plot(sizes, [row.predicted_d_reg for row in rows], ":", color=GREY, label="D(n)")
    axes.plot(sizes, [r.predicted_d_reg_hom_bound for r in rows], "--", color=GREY, label="D(n+1)")
    axes.set(xlabel="variables", ylabel="degree (shaded: the range)")


def _estimates(axes: Axes, results: Sequence[EstimateResult]) -> None:
    curves = {
        "D(n)": [r.d_reg or inf for r in results],
        "D(n+1)": [r.d_reg_hom_bound or inf for r in results],
        "Lazard's bound": [r.bounds.lazard.value if r.bounds.lazard else inf for r in results],
    }
    if results[0].field_equations:
        curves["with field equations"] = [
            r.field_equations.value if r.field_equations else inf for r in results
        ]
    for (name, values), mark in zip(curves.items(), "osx^", strict=False):
        axes.plot(
            [r.n for r in results], values, f"{mark}-", fillstyle="none", markersize=4, label=name
        )
    axes.set(xlabel="variables", ylabel="degree")


# How each kind of result is drawn, and what is said if that shows nothing.
DRAWINGS: dict[type, tuple[Callable[[Axes, Any], None], str]] = {
    TraceResult: (_trace, "No pair was processed."),
    F4Result: (_f4, "No step was taken."),
    SyncResult: (_sync, "No pair was processed."),
    HilbertResult: (_hilbert, "No value was reached."),
    GradedResult: (draw_graded, "No multidegree was reached."),
    BoundsResult: (_bounds, "No bound applies to what was measured."),
    SurveyResult: (_survey, "No sample has a finite degree."),
    EstimateResult: (_estimates, "Every predicted degree is infinite."),
}
