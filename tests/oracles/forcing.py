"""Makes the engine take on small systems the shortcuts that it keeps for large ones."""

from contextlib import contextmanager

import pytest

from gbaudit.engine import _native, degree_run
from gbaudit.engine.step import Step

THRESHOLDS = [name for name in dir(_native.Thresholds) if not name.startswith("_")]
HUGE = 1e9

# No row goes alone, and a batch is one row, so that even three rows leave choices.
BATCHES = {"sparse_work": 0, "least_batch": 0, "batch_sweeps": 0, "combination_columns": 0}
BLOCKS = {**BATCHES, "narrow_rows": 0, "narrow_panels": 0}
PANELS = {**BLOCKS, "panel_rows": 1, "panel_share": 0, "shared_support": 0, "sparse_result": 0}
# Symbolic preprocessing in many small waves, on all threads, through the known products.
WAVES = {"wave_columns": 3, "wave_terms": 8, "long_row": 0, "task_work": 0}
# On several threads, they share each narrow sweep, a few rows at a time.
STRIPES = {"shared_row": 0, "stripe_terms": 60, "task_work": 0}
# A search without spare combinations finds next to nothing, and leaves it to the check.
DEFERRING = {**BATCHES, "defer_work": 0, "defer_cube": 0, "spare": 0}

# By the name of a step's ending or method: the thresholds that bring it about.
SHORTCUTS = {
    "RANK_BOUND": BATCHES,
    "CUT": {**BATCHES, "deep_fall": 1, "cut_share": 0, "pivots_met": 0},
    "DEFERRED": DEFERRING,
    "sparse": {"sparse_work": HUGE, "sparse_result": HUGE, **WAVES},
    "narrow": {**BATCHES, "narrow_rows": HUGE, "pivots_met": 0, **STRIPES},
    "blocks": {**BLOCKS, "tile_terms": 4, "pivots_met": 0},
    "panels": {**PANELS, "least_product": 0, "task_work": 0},
    "combinations": {**BATCHES, "pivots_met": HUGE, **STRIPES},
    "slices": {**DEFERRING, "spare": 1, "high_yield": HUGE, "narrow_rows": HUGE},
    "evaluation": {**BATCHES, "pivots_met": HUGE, "spare": 0},
    "normal forms": {**PANELS, "dense_share": 0, "normal_form_sweeps": HUGE},
    "window": {**BATCHES, "first_window": 0},
    "section": {**BATCHES, "section_share": 0, "normal_form_sweeps": 0},
    "wide": {**BATCHES, "wide_result": 0, "high_yield": 0, "deep_fall": 1, "cut_share": 0},
    "falls first": {**PANELS, "dense_share": 0, "fall_columns": 0},
    "kept matrix": {"kept_columns": 0, "few_elements": HUGE, "normal_form_sweeps": 0},
}


def thresholds(**values):
    chosen = _native.Thresholds()
    for name, value in values.items():
        setattr(chosen, name, value)
    return chosen


@contextmanager
def forced(**values):
    """Gives a list, which gains every step that this process does under those thresholds."""
    steps = []

    def recorded(*members):
        steps.append(Step(*members))
        return steps[-1]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(degree_run, "THRESHOLDS", thresholds(**values))
        patch.setattr(degree_run, "Step", recorded)
        yield steps


def count_of(shortcut, steps):
    return sum(shortcut in {step.ending.name, *step.methods} for step in steps)
