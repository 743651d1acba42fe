// Which method a step should use next, and on how many rows. No answer here can change a result.
// matrices/matrix.hpp and reduction/linear_algebra.hpp define the terms.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>

#include "costs/field_costs.hpp"
#include "costs/thresholds.hpp"

namespace gbaudit {

// How the last steps went, as a forecast for the next.
struct History {
  double yield = 0;            // New elements for each pair or input.
  bool stayed_sparse = false;  // Whether all rows went one by one.
  bool has_deferred = false;
};

// A snapshot of a step.
struct CostModel {
  const Thresholds& thresholds;
  const FieldCosts& field;
  const History& last;
  size_t vector_lanes, narrow_lanes;  // Of the field. The second is 0 without narrow sweeps.
  size_t nodes, rows;
  double entries, pivot_entries, panel_entries;
  size_t rank, rank_bound;  // SIZE_MAX for no bound.
  size_t non_pivots, reduced, unreduced;

  bool is_bounded() const { return rank_bound < SIZE_MAX; }
  bool is_dense() const { return panel_entries > thresholds.dense_share * entries; }
  size_t padded(size_t lanes) const { return lanes + -lanes % vector_lanes; }

  // Whether most rows will be independent, and dense ones would far outweigh the matrix. A
  // combination fills every column, so it is then much dearer than a row, which stays sparse.
  bool is_wide() const {
    return is_bounded() && rank_bound - rank > thresholds.high_yield * unreduced &&
           1.0 * rank_bound * non_pivots > thresholds.wide_result * entries;
  }

  // Windows: how many pairs enter the matrix at a time.
  size_t first_window(size_t pairs) const {
    if (!is_bounded()) return pairs;
    const size_t likely = thresholds.first_window * std::min(rank_bound, pairs);
    return unreduced >= rank_bound ? 0 : likely + std::min<size_t>(likely, 16);
  }
  // Each costs a sweep of the whole matrix, so they grow quickly, above all after a vain one.
  size_t next_window(size_t window, bool has_gained) const {
    return std::max(std::max<size_t>(window, 8) * (has_gained ? 2 : 8), rows / 100);
  }

  // One by one, or in batches? The first is judged by a moving average of its work for a row, in
  // which the next row has this weight. After a sparse step, one dear row is no trend.
  double row_weight() const { return 1 / (last.stayed_sparse ? 8 : std::min(reduced + 1.0, 8.0)); }
  // What that average may be, if batches would need so many lanes. Blocks must first make tiles.
  double sparse_allowance(size_t lanes) const {
    const double tiling = narrow_lanes ? 0 : field.tiling * (entries - panel_entries);
    const double saved = (1 - field.panel_lane) * panel_entries;
    const double sweeps = field.lane * padded(lanes) * (entries - saved + nodes);
    return thresholds.sparse_work * (tiling + sweeps) / unreduced;
  }
  // Without a check, batches need about as many lanes as there is rank to come.
  size_t lanes_to_finish(bool is_checked) const {
    const double most = std::min({unreduced, non_pivots, rank_bound - rank});
    if (is_checked || is_bounded()) return most + 1;
    return std::min(most, unreduced * std::max(last.yield, 1 / 6.0)) + 1;
  }
  // Otherwise the new rows share a support, which the next matrices profit from.
  bool result_is_sparse(double terms) const {
    return terms <= thresholds.sparse_result * field.sparse_result * rank * non_pivots;
  }

  // Batches: in narrow sweeps, or in blocks?
  bool narrow_is_cheaper(size_t lanes) const {
    return narrow_lanes &&
           (lanes <= thresholds.narrow_rows ||
            panel_entries < thresholds.narrow_panels * field.narrow_panels * entries);
  }
  size_t block_lanes() const { return is_dense() ? field.dense_lanes : field.loose_lanes; }
  size_t narrow_round() const { return std::max(thresholds.batch_sweeps * narrow_lanes, 1.0); }
  size_t batch(size_t lanes) const {
    return std::clamp(std::max(thresholds.batch_sweeps * lanes, thresholds.least_batch), 1.0, 1e9);
  }

  // The check: by reducing the rows, or by evaluating them?
  double work_by_rows() const { return unreduced * pivot_entries * thresholds.pivots_met; }
  double work_by_columns() const { return non_pivots * entries; }
  bool rows_are_cheaper() const { return work_by_rows() < work_by_columns(); }
  // In multiplications of words, or of anything slower.
  double check_work() const {
    return std::min(work_by_rows(), work_by_columns()) *
           std::min(field.entry / kWordCosts.entry, 1.0);
  }
  // Once a parametrization is due, it stands in for all later checks too.
  bool check_is_dear() const {
    return last.has_deferred ||
           check_work() > thresholds.defer_work + thresholds.defer_cube * std::pow(non_pivots, 3);
  }
  bool normal_forms_pay() const {
    return non_pivots <= thresholds.normal_form_sweeps * block_lanes();
  }
  bool cut_pays() const {
    return unreduced > std::max(thresholds.cut_share * reduced, thresholds.least_batch);
  }

  // The search for falls, which needs about a column for each row. They come so many at a time.
  bool falls_go_first() const {
    return is_dense() && unreduced > thresholds.least_batch &&
           non_pivots > thresholds.fall_columns * unreduced;
  }
  size_t conditions() const { return std::min(padded(unreduced / 8 + 1), batch(block_lanes())); }

  // The search for new rows, by random combinations.
  bool combinations_pay() const {
    return non_pivots > thresholds.combination_columns * vector_lanes;
  }
  bool search_pays() const { return is_bounded() ? combinations_pay() : !rows_are_cheaper(); }
  // A row meets only pivots, and a combination also all rows. So under a rank bound, rows are the
  // cheaper source while more than this share of them are independent.
  double least_yield() const { return thresholds.row_yield * pivot_entries / entries; }
  bool rows_may_pay() const { return is_bounded() && least_yield() < 0.75; }
  size_t spare() const { return thresholds.spare * field.spare; }
  // A guess, after `idle` combinations have added nothing. Few blocks are better than many, so they
  // aim high; a further narrow sweep costs no more than its lanes.
  size_t rank_to_come(size_t idle) const {
    if (idle >= spare()) return 0;
    if (is_bounded()) return std::min(rank_bound - rank, non_pivots);
    size_t guess = std::max(rank ? rank / 3 : unreduced / 16, vector_lanes);
    if (field.first_lanes) {
      guess =
          rank ? std::max(guess + rank, unreduced / 16) - rank : std::min(guess, field.first_lanes);
    }
    return std::min(non_pivots,
                    narrow_is_cheaper(guess) ? rank / 8 / narrow_round() * narrow_round() : guess);
  }
  // How many to try next, if the search ends at `enough` idle ones.
  size_t combinations(size_t idle, size_t enough, std::optional<size_t> known) const {
    if (known) return *known + enough;
    const size_t count = rank_to_come(idle) + enough - idle;
    if (!narrow_lanes || idle > 0 || is_bounded()) return count;
    const size_t likely = std::max<double>(last.yield * unreduced - rank, rank / 2);
    return std::max(count, std::min(likely + enough, narrow_round()));
  }
  // The rows of a slice, which are likely to yield one round of new rows; 0 if slices do not pay.
  size_t slice_rows() const {
    const double rows = narrow_round() / last.yield;
    const bool pays = !is_bounded() && narrow_is_cheaper(SIZE_MAX) && 2 * rows < unreduced;
    return pays ? std::max(rows, 1.0) : 0;
  }
};

}  // namespace gbaudit
