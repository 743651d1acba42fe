// Reducing many rows at a time, and evaluating on the open columns.
#pragma once

#include <mutex>

#include "matrices/echelon.hpp"
#include "reduction/block_sweep.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

// Its results are rows on the echelon's open columns, and a remainder of zero may be empty.
template <class Field>
class BlockReduction {
 public:
  using Rows = std::vector<Row<Field>>;

  BlockReduction(const Field& field, const Matrix& matrix, const Echelon<Field>& echelon,
                 Control& control)
      : field_(field), matrix_(matrix), echelon_(echelon), control_(control) {}

  // Must follow each growth of the matrix.
  void renew() { sweep_.emplace(field_, matrix_, control_); }

  // Dense panels want many lanes to a packed coefficient; loose rows want the block in a cache.
  size_t block_lanes() const {
    if (kPacked<Field>) return 2048;
    if (Field::lanes == 1) return 16;
    return matrix_.is_dense() ? (sizeof(Word<Field>) == 1 ? 512 : 256) : 64;
  }

  // So many `more` may follow.
  Rows of_relations(std::span<const uint32_t> relations, size_t more) {
    // Packed rows are multiplied faster than their bits are spread.
    sweep_->prepare_down(kPacked<Field>, sweeps_many(relations.size() + more));
    return reduce(relations.size(), [&](RowBlock<Field>& block, size_t first, size_t lanes) {
      for (size_t i = 0; i < lanes; ++i) {
        if constexpr (kPacked<Field>) {
          set_entry<Field>(block.write(relations[first + i]), i, 1);
        } else {
          sweep_->spread(relations[first + i], block, i);
        }
      }
    });
  }

  // One for each seed.
  Rows of_combinations(std::span<const uint32_t> relations, std::span<const uint64_t> seeds) {
    sweep_->prepare_down(true, sweeps_many(seeds.size()));
    return reduce(seeds.size(), [&](RowBlock<Field>& block, size_t first, size_t lanes) {
      if constexpr (!kInterpreted<Field>) {
        std::vector<Random> sources;
        for (size_t i = 0; i < lanes; i += kEntriesInWord<Field>)
          sources.emplace_back(seeds[first + i]);
        for (uint32_t relation : relations) {
          std::ranges::transform(sources, block.write(relation),
                                 [&](Random& random) { return field_.random(random); });
        }
      }
    });
  }

  // Returns the relations' remainders, and if asked gives the normal forms of the matrix's pivots.
  // Lane k carries the coefficient of open column k in the normal form of each node.
  Rows evaluate(std::span<const uint32_t> relations, Rows* normal_forms) {
    const auto &pivots = matrix_.pivots(), &open = echelon_.open();
    if (normal_forms) {
      control_.reserve(pivots.size() * row_bytes<Field>(open.size()));
      normal_forms->assign(pivots.size(), Row<Field>(words<Field>(open.size())));
    }
    control_.count(open.size() * (relations.empty() ? matrix_.pivot_entries() : matrix_.entries()));
    Rows remainders(relations.size());
    std::mutex remainders_mutex;
    for_each_block(open.size(), [&](RowBlock<Field>& block, size_t first, size_t lanes) {
      const size_t offset = words<Field>(first), count = words<Field>(lanes);
      for (size_t i = 0; i < lanes; ++i) {
        set_entry<Field>(block.write(open[first + i]), i, field_.one());
      }
      for (const auto& row : echelon_.rows()) {
        if (row.length <= first) continue;
        std::copy_n(row.values.begin() + offset, std::min(count, words<Field>(row.length - first)),
                    block.write(row.pivot));
      }
      sweep_->up(block, !relations.empty());
      for (size_t i = 0; normal_forms && i < pivots.size(); ++i) {
        const Word<Field>* values = block.read(pivots[i]);
        if (values) std::copy_n(values, count, (*normal_forms)[i].begin() + offset);
      }
      for (size_t i = 0; i < relations.size(); ++i) {
        const Word<Field>* values = block.read(relations[i]);
        if (!values || used_length<Field>(values, lanes) == 0) continue;
        const std::lock_guard lock(remainders_mutex);
        if (remainders[i].empty()) remainders[i] = zero_row<Field>(open.size());
        std::copy_n(values, count, remainders[i].begin() + offset);
      }
    });
    return remainders;
  }

 private:
  bool sweeps_many(size_t lanes) { return ++batches_ > 2 || lanes >= block_lanes(); }

  template <class Fill>
  Rows reduce(size_t count, Fill fill) {
    control_.reserve(count * row_bytes<Field>(echelon_.open().size()));
    Rows rows(count);
    for_each_block(count, [&](RowBlock<Field>& block, size_t first, size_t lanes) {
      fill(block, first, lanes);
      sweep_->down(block);
      echelon_.reduce(block);
      std::ranges::move(block.rows(field_, echelon_.open(), lanes), rows.begin() + first);
    });
    return rows;
  }

  // Cuts `count` lanes into even blocks, and gives each thread one block's memory.
  template <class Work>
  void for_each_block(size_t count, Work work) {
    if (count == 0) return;
    const size_t threads = kInterpreted<Field> ? 1 : control_.threads();
    const size_t rounds = (count - 1) / (block_lanes() * threads) + 1;
    const size_t lanes = padded<Field>((count - 1) / (rounds * threads) + 1);
    const size_t workers = std::min(threads, (count - 1) / lanes + 1);
    if (blocks_.size() < workers) {
      control_.reserve((workers - blocks_.size()) * matrix_.size() * row_bytes<Field>(lanes));
      blocks_.resize(workers);
    }
    std::atomic<size_t> next = 0;
    control_.parallel(workers, thread_work<Field>(count * matrix_.entries()), [&](size_t worker) {
      for (size_t first; (first = next.fetch_add(lanes)) < count;) {
        blocks_[worker].reset(matrix_.size(), lanes);
        work(blocks_[worker], first, std::min(lanes, count - first));
      }
    });
  }

  const Field& field_;
  const Matrix& matrix_;
  const Echelon<Field>& echelon_;
  Control& control_;
  std::optional<BlockSweep<Field>> sweep_;
  std::vector<RowBlock<Field>> blocks_;
  size_t batches_ = 0;
};

}  // namespace gbaudit
