// The sizes at which the engine changes its method. They bear on the time alone: any values from 0
// to 10^9 give the same results. Tests set them, to force each method on small systems.
#pragma once

namespace gbaudit {

struct Thresholds {
  // A step keeps the last one's matrix if it needs this share of its columns again.
  double kept_columns = 1 / 8.0;
  // Fewer new elements than this share of the basis hardly change the best reducers.
  double few_elements = 0.01;
  // Rows are first tried at t = 0, if that removes more than this share of their terms.
  double section_share = 0.7;
  // The first window has so many pairs for each row of the rank bound, which usually reach it.
  double first_window = 2;

  // With fewer rows, packing a panel costs more than the dense kernel saves.
  double panel_rows = 8;
  // Levels scatter the other rows, so panels are formed only for more than this share of entries.
  double panel_share = 0.25;
  // A matrix is dense if more than this share of its entries lie in panels.
  double dense_share = 0.5;
  // From so many terms on, a row repays a look at the known products of its multiplier.
  double long_row = 32;
  // Symbolic preprocessing takes so many columns, and then terms, at a time. That gives threads
  // enough to share, and the new monomials of a wave are still in a cache when they are inserted.
  double wave_columns = 1 << 13, wave_terms = 1 << 14;
  // The terms of a tile, which with its values fits the second cache.
  double tile_terms = 1 << 18;

  // Rows go one by one while that takes at most this multiple of the time in batches.
  double sparse_work = 1;
  // A batch fills so many sweeps, for threads to share. It does not grow with their number, so
  // that the count of work does not either.
  double batch_sweeps = 2;
  // Fewer rows in a batch do not repay its elimination.
  double least_batch = 64;
  // So few rows go in a narrow sweep on any matrix: preparing blocks would cost more.
  double narrow_rows = 32;
  // A single row meets about this share of the pivots.
  double pivots_met = 0.5;
  // While this share of the rows are independent, they are a cheaper source than combinations.
  double high_yield = 0.4;
  // The same under a rank bound, as a factor on the share at which both cost alike.
  double row_yield = 1;
  // A step is wide if its new rows, were they dense, had this multiple of the matrix's entries.
  double wide_result = 2;
  // Combinations need more non-pivot columns than so many vectors have lanes, or evaluation wins.
  double combination_columns = 1;
  // Normal forms make the next matrix smaller, but are worth no more than so many sweeps.
  double normal_form_sweeps = 1;
  // A new element keeps the common support, and so joins panels, with this share of nonzeros.
  double shared_support = 0.95;

  // A fall by so many degrees makes the step's other rows cheaper, or drops their pairs.
  double deep_fall = 2;
  // A cut costs a new matrix, so more than least_batch rows must be left, and more than this
  // multiple of those that are done.
  double cut_share = 0.5;
  // With so many non-pivot columns for each row, the search for falls is a small part of a step.
  double fall_columns = 3;
  // Below defer_work + defer_cube * D^3 multiplications of words, for D non-pivot columns, a check
  // is cheaper than a rational parametrization: that has a fixed start, and a cubic Krylov phase.
  double defer_work = 2e9, defer_cube = 0.15;

  // Threads share one narrow sweep if the reducers have so many terms in the mean: each node then
  // costs a sum more. A stripe has so many terms, to repay the hand-over and hold few of its own.
  double shared_row = 64, stripe_terms = 1 << 17;
  // Handing a task to another thread costs about so many multiplications of bytes.
  double task_work = 2e5;
  // Factors on the FieldCosts of these names.
  double narrow_panels = 1, spare = 1, sparse_result = 1, least_product = 1;
};

}  // namespace gbaudit
