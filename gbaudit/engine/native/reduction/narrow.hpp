// Reducing a few rows at a time. Unlike blocks, this needs nothing prepared, and stays in a cache.
#pragma once

#include "reduction/shared_sweep.hpp"

namespace gbaudit {

// Remainders by narrow sweeps of one matrix, which must not grow meanwhile.
template <class Field>
class NarrowReduction {
 public:
  using Remainders = std::vector<Row<Field>>;

  NarrowReduction(const Field& field, const Matrix& matrix, const Echelon<Field>& echelon,
                  Control& control)
      : field_(field),
        matrix_(matrix),
        echelon_(echelon),
        control_(control),
        pivots_(Route<Field>::of_nodes(matrix, matrix.order())) {}

  Remainders of_rows(std::span<const uint32_t> rows) {
    return reduce(rows.size(), {}, [&](NarrowSweep<Field>& sweep, size_t first, size_t lanes) {
      for (size_t i = 0; i < lanes; ++i) sweep.put(rows[first + i], i);
    });
  }

  // The remainder of a random combination of these rows for each seed.
  Remainders of_combinations(std::span<const uint32_t> rows, std::span<const uint64_t> seeds) {
    if (!std::ranges::equal(std::exchange(combined_, rows), rows))
      lower_ = Route<Field>::of_lower(matrix_, rows);
    return reduce(seeds.size(), lower_, [&](NarrowSweep<Field>& sweep, size_t first, size_t lanes) {
      sweep.put_factors(lower_, seeds.subspan(first, lanes));
    });
  }

 private:
  // Each thread of a shared sweep adds to the work of its leader.
  static constexpr size_t kMostSharing = 4;

  // Fills the lanes, and reduces them by the `lower` rows, the reducers and the echelon.
  template <class Fill>
  Remainders reduce(size_t count, const Route<Field>& lower, Fill fill) {
    const size_t threads = control_.threads();
    const bool is_shared =
        threads > 1 && count <= Lanes<Field>::kMost &&
        matrix_.pivot_entries() >= control_.thresholds().shared_row * matrix_.pivots().size();
    const size_t lanes =
        std::min(Lanes<Field>::kMost,
                 NarrowSweep<Field>::padded_lanes(is_shared ? count : (count - 1) / threads + 1));
    const size_t workers = std::min(threads, is_shared ? kMostSharing : (count - 1) / lanes + 1);
    while (sweeps_.size() < workers) sweeps_.emplace_back(field_, matrix_, control_);
    size_t bytes = count * row_bytes<Field>(echelon_.non_pivots().size());
    for (size_t i = 0; i < workers; ++i) bytes += sweeps_[i].missing_bytes(lanes);
    control_.reserve(bytes);
    const auto found = Route<Field>::of_echelon(echelon_);
    Remainders rows(count);
    control_.note("narrow");
    if (is_shared) {
      const auto sweeps = std::span(sweeps_).first(workers);
      if (!shared_) shared_.emplace(matrix_, control_);
      for (NarrowSweep<Field>& sweep : sweeps) sweep.start(count);
      fill(sweeps[0], 0, count);
      shared_->reduce_by({&lower, &pivots_, &found}, sweeps);
      sweeps[0].finish(echelon_.non_pivots(), rows.data());
      return rows;
    }
    const double work = thread_work(field_, count * matrix_.entries());
    control_.share_lanes(count, lanes, workers, work, [&](size_t worker, size_t first, size_t own) {
      NarrowSweep<Field>& sweep = sweeps_[worker];
      sweep.start(own);
      fill(sweep, first, own);
      sweep.reduce_by(lower);
      sweep.reduce_by(pivots_);
      sweep.reduce_by(found);
      sweep.finish(echelon_.non_pivots(), &rows[first]);
    });
    return rows;
  }

  const Field& field_;
  const Matrix& matrix_;
  const Echelon<Field>& echelon_;
  Control& control_;
  Route<Field> pivots_, lower_;
  std::span<const uint32_t> combined_;  // The rows of `lower_`.
  std::vector<NarrowSweep<Field>> sweeps_;
  std::optional<SharedSweep<Field>> shared_;
};

}  // namespace gbaudit
