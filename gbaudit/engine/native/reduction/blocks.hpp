// Reducing many rows at a time, and evaluating on the non-pivot columns.
#pragma once

#include <mutex>

#include "matrices/echelon.hpp"
#include "reduction/block_sweep.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

// Remainders by sweeps of blocks. They are rows on the echelon's non-pivot columns, and a remainder
// of zero may be empty.
template <class Field>
class BlockReduction {
 public:
  using Rows = std::vector<Row<Field>>;

  BlockReduction(const Field& field, const Matrix& matrix, const Echelon<Field>& echelon,
                 Control& control)
      : field_(field), matrix_(matrix), echelon_(echelon), control_(control) {}

  // Starts anew after a growth of the matrix, with blocks of up to so many lanes.
  void renew(size_t block_lanes) {
    sweep_.emplace(field_, matrix_, control_);
    block_lanes_ = block_lanes;
  }

  // The remainders of these rows to reduce. So many `more` may follow.
  Rows of_rows(std::span<const uint32_t> rows, size_t more) {
    // Packed rows are multiplied faster than their bits are spread.
    sweep_->prepare_down(kPacked<Field>, sweeps_many(rows.size() + more));
    return reduce(rows.size(), [&](RowBlock<Field>& block, size_t first, size_t lanes) {
      for (size_t i = 0; i < lanes; ++i) {
        if constexpr (kPacked<Field>) {
          set_entry<Field>(block.write(rows[first + i]), i, 1);
        } else {
          sweep_->spread(rows[first + i], block, i);
        }
      }
    });
  }

  // The remainder of a random combination of these rows for each seed. Its weights satisfy the
  // `conditions`, if there are any: linear equations with a column for each of the rows.
  Rows of_combinations(std::span<const uint32_t> rows, std::span<const uint64_t> seeds,
                       const Echelon<Field>* conditions) {
    sweep_->prepare_down(true, sweeps_many(seeds.size()));
    return reduce(seeds.size(), [&](RowBlock<Field>& block, size_t first, size_t lanes) {
      if constexpr (!kInterpreted<Field>) {
        std::vector<Random> sources;
        for (size_t i = 0; i < lanes; i += kEntriesInWord<Field>)
          sources.emplace_back(seeds[first + i]);
        for (uint32_t row : rows) {
          std::ranges::transform(sources, block.write(row),
                                 [&](Random& random) { return field_.random(random); });
        }
        if (conditions) conditions->solve(block, lanes);
        sweep_->count(block, rows);
      }
    });
  }

  // Adds the conditions that a combination's remainder be zero in `count` non-pivot columns, from
  // the `first` on. Only the part of the matrix from that column on is read.
  void add_conditions(Echelon<Field>& conditions, size_t first, size_t count) {
    const uint32_t least = echelon_.non_pivots()[first];
    for (const auto* nodes : {&matrix_.pivots(), &matrix_.rows_to_reduce()}) {
      for (uint32_t row : *nodes)
        control_.count(count * (matrix_[row].polynomial->length - sweep_->terms_below(row, least)));
    }
    Rows equations(count);
    for_each_block(count, [&](RowBlock<Field>& block, size_t done, size_t lanes) {
      take_columns(block, first + done, lanes);
      sweep_->up(block, true, least);
      conditions.reduce(block);
      std::ranges::move(block.rows(field_, conditions.non_pivots(), lanes),
                        equations.begin() + done);
    });
    conditions.absorb(std::move(equations), kNone);
  }

  // Returns the rows' remainders, and if asked gives the normal forms of the matrix's pivots.
  // Lane k carries the coefficient of non-pivot column k in the normal form of each node.
  Rows evaluate(std::span<const uint32_t> rows, Rows* normal_forms) {
    const auto &pivots = matrix_.pivots(), &columns = echelon_.non_pivots();
    if (normal_forms) {
      control_.reserve(pivots.size() * row_bytes<Field>(columns.size()));
      normal_forms->assign(pivots.size(), Row<Field>(words<Field>(columns.size())));
    }
    control_.count(columns.size() * (rows.empty() ? matrix_.pivot_entries() : matrix_.entries()));
    control_.note("evaluation");
    Rows remainders(rows.size());
    std::mutex remainders_mutex;
    for_each_block(columns.size(), [&](RowBlock<Field>& block, size_t first, size_t lanes) {
      const size_t offset = words<Field>(first), count = words<Field>(lanes);
      take_columns(block, first, lanes);
      sweep_->up(block, !rows.empty(), kNone);
      for (size_t i = 0; normal_forms && i < pivots.size(); ++i) {
        const Word<Field>* values = block.read(pivots[i]);
        if (values) std::copy_n(values, count, (*normal_forms)[i].begin() + offset);
      }
      for (size_t i = 0; i < rows.size(); ++i) {
        const Word<Field>* values = block.read(rows[i]);
        if (!values || used_length<Field>(values, lanes) == 0) continue;
        const std::lock_guard lock(remainders_mutex);
        if (remainders[i].empty()) remainders[i] = zero_row<Field>(columns.size());
        std::copy_n(values, count, remainders[i].begin() + offset);
      }
    });
    return remainders;
  }

 private:
  // Gives each lane a non-pivot column: 1 there, and its entry in each of the echelon's rows.
  void take_columns(RowBlock<Field>& block, size_t first, size_t lanes) const {
    for (size_t i = 0; i < lanes; ++i)
      set_entry<Field>(block.write(echelon_.non_pivots()[first + i]), i, field_.one());
    for (const auto& row : echelon_.rows()) {
      if (row.length <= first) continue;
      copy_entries<Field>(row.values.data(), first, block.write(row.pivot), 0,
                          std::min(lanes, row.length - first));
    }
  }

  // Whether the tiles will be used often enough to be stored.
  bool sweeps_many(size_t lanes) { return ++batches_ > 2 || lanes >= block_lanes_; }

  template <class Fill>
  Rows reduce(size_t count, Fill fill) {
    control_.reserve(count * row_bytes<Field>(echelon_.non_pivots().size()));
    control_.note("blocks");
    Rows rows(count);
    for_each_block(count, [&](RowBlock<Field>& block, size_t first, size_t lanes) {
      fill(block, first, lanes);
      sweep_->down(block);
      sweep_->count(block, matrix_.pivots());
      echelon_.reduce(block);
      std::ranges::move(block.rows(field_, echelon_.non_pivots(), lanes), rows.begin() + first);
    });
    return rows;
  }

  // Cuts `count` lanes into even blocks, and gives each thread one block's memory.
  template <class Work>
  void for_each_block(size_t count, Work work) {
    if (count == 0) return;
    const size_t threads = kInterpreted<Field> ? 1 : control_.threads();
    const size_t rounds = (count - 1) / (block_lanes_ * threads) + 1;
    const size_t lanes = padded<Field>((count - 1) / (rounds * threads) + 1);
    const size_t workers = std::min(threads, (count - 1) / lanes + 1);
    if (blocks_.size() < workers) {
      control_.reserve((workers - blocks_.size()) * matrix_.size() * row_bytes<Field>(lanes));
      blocks_.resize(workers);
    }
    const double total = thread_work(field_, count * matrix_.entries());
    control_.share_lanes(count, lanes, workers, total,
                         [&](size_t worker, size_t first, size_t own) {
                           blocks_[worker].reset(matrix_.size(), lanes);
                           work(blocks_[worker], first, own);
                         });
  }

  const Field& field_;
  const Matrix& matrix_;
  const Echelon<Field>& echelon_;
  Control& control_;
  std::optional<BlockSweep<Field>> sweep_;
  std::vector<RowBlock<Field>> blocks_;
  size_t block_lanes_ = 0, batches_ = 0;
};

}  // namespace gbaudit
