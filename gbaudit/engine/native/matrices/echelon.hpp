// The reduced echelon form of a growing set of dense rows.
#pragma once

#include <algorithm>
#include <span>
#include <unordered_map>
#include <vector>

#include "matrices/row_block.hpp"
#include "monomials/table.hpp"

namespace gbaudit {

// Columns are nodes of a Matrix. Each is the pivot of a row or, so far, a non-pivot. A row is kept
// as pivot -> sum(values[k] * non_pivots[k]), so that work shrinks as the rank grows.
template <class Field>
class Echelon {
 public:
  using Element = Word<Field>;
  struct PivotRow {
    uint32_t pivot, length;  // Its values are zero from `length` on, and are stored only so far.
    Row<Field> values;
    size_t origin;  // The number of the remainder that brought it.
  };

  Echelon(const Field& field, Control& control) : field_(field), control_(control) {}

  size_t rank() const { return rows_.size(); }
  const std::vector<uint32_t>& non_pivots() const { return non_pivots_; }
  std::vector<PivotRow>& rows() { return rows_; }
  const std::vector<PivotRow>& rows() const { return rows_; }

  // Whether these increasing columns are the pivots and the non-pivots, and no row goes past its
  // pivot.
  bool is_reduced(const std::vector<uint32_t>& columns) const {
    std::unordered_map<uint32_t, size_t> lengths;
    for (const PivotRow& row : rows_) lengths[row.pivot] = row.length;
    size_t below = 0;
    for (uint32_t column : columns) {
      if (lengths.contains(column) ? lengths[column] > below : non_pivots_.at(below++) != column)
        return false;
    }
    return below == non_pivots_.size() && below + rank() == columns.size();
  }

  // Takes on new columns. `columns` holds all the present ones, and is in increasing order of
  // monomials.
  void widen(const std::vector<uint32_t>& columns, size_t node_count) {
    if (columns.size() == non_pivots_.size() + rank()) return;
    std::vector<uint32_t> position(node_count, 0), former = std::move(non_pivots_);
    for (const PivotRow& row : rows_) position[row.pivot] = kNone;
    non_pivots_.clear();
    for (uint32_t column : columns) {
      if (position[column] == kNone) continue;
      position[column] = non_pivots_.size();
      non_pivots_.push_back(column);
    }
    Selection old;
    for (uint32_t column : former) old.push_back(position[column]);
    for (PivotRow& row : rows_) {
      if (row.length == 0) continue;
      Row<Field> values = zero_row<Field>(position[former[row.length - 1]] + 1);
      row.length = old.scatter<Field>(row.values.data(), row.length, values.data());
      row.values = std::move(values);
      control_.poll_sometimes();
    }
  }

  // Given a row on all the columns in each lane, leaves its remainder on the non-pivots.
  void reduce(RowBlock<Field>& block) const {
    std::vector<const PivotRow*> met;
    for (const PivotRow& row : rows_) {
      if (row.length > 0 && block.read(row.pivot)) met.push_back(&row);
    }
    if (met.empty()) return;
    // Rows of like length go together, so that the product meets few padding zeros.
    sort_by(met, &PivotRow::length);
    std::vector<const Element*> in, lines;
    std::vector<uint32_t> lengths;
    double nonzero = 0, entries = 0;
    uint64_t multiplications = 0;
    for (const PivotRow* row : met) {
      multiplications += block.nonzero_count(row->pivot) * row->length;
      if (in.size() % kSampled == 0) {
        entries += row->length;
        nonzero += count_nonzero<Field>(row->values.data(), row->length);
      }
      in.push_back(block.read(row->pivot));
      lines.push_back(row->values.data());
      lengths.push_back(row->length);
    }
    control_.count(multiplications);
    std::vector<Element*> out(lengths.back());
    for (size_t k = 0; k < out.size(); ++k) out[k] = block.write(non_pivots_[k]);
    add_product(field_,
                Product<Element>{out.data(), out.size(), in.data(), in.size(), lines.data(),
                                 lengths.data(), true, 0, block.width()},
                control_, nonzero / entries);
  }

  // Takes the rows as equations. Keeps each lane's values on the non-pivots, and gives the pivots
  // those that solve them.
  void solve(RowBlock<Field>& block, size_t lanes) const {
    std::vector<Element*> out;
    std::vector<const Element*> in, lines;
    std::vector<uint32_t> lengths;
    for (uint32_t column : non_pivots_) in.push_back(block.values(column));
    for (const PivotRow& row : rows_) {
      out.push_back(block.write(row.pivot));
      std::fill_n(out.back(), words<Field>(block.width()), Element{});
      lines.push_back(row.values.data());
      lengths.push_back(row.length);
      control_.count(lanes * row.length);
    }
    add_product(field_,
                Product<Element>{out.data(), out.size(), in.data(), in.size(), lines.data(),
                                 lengths.data(), false, 0, block.width()},
                control_);
  }

  // Adds rows that are given on the non-pivot columns, and are zero on the others and past
  // their ends. They are numbered from `first`.
  void absorb(std::vector<Row<Field>> remainders, size_t first) {
    std::vector<PivotRow> batch;
    for (Row<Field>& values : remainders) {
      if (const uint32_t length = used_length<Field>(values))
        batch.push_back({kNone, length, std::move(values), first});
      ++first;
    }
    // Until the columns are closed, a new row's pivot is a position in non_pivots_ that holds -1.
    batch.resize(triangulate(batch));
    if (batch.empty()) return;
    eliminate(rows_, batch);
    Selection kept;
    size_t count = 0;
    auto closed = batch.begin();
    for (uint32_t position = 0; position < non_pivots_.size(); ++position) {
      if (closed != batch.end() && closed->pivot == position) {
        closed++->pivot = non_pivots_[position];
      } else {
        kept.push_back(position);
        non_pivots_[count++] = non_pivots_[position];
      }
    }
    non_pivots_.resize(count);
    const uint32_t untouched = batch[0].length - 1;
    std::ranges::move(batch, std::back_inserter(rows_));
    close_columns(kept, untouched);
  }

 private:
  // The density of a factor is judged by one in so many of its rows.
  static constexpr size_t kSampled = 8;

  // Brings the rows to reduced echelon form, the nonzero ones first by increasing pivot, and
  // returns their number.
  size_t triangulate(std::span<PivotRow> rows) {
    if (rows.size() <= 1) return !rows.empty() && normalize(rows[0]);
    const auto upper = rows.first(rows.size() / 2), lower = rows.subspan(rows.size() / 2);
    const size_t upper_rank = triangulate(upper);
    eliminate(lower, upper.first(upper_rank));
    const size_t lower_rank = triangulate(lower);
    eliminate(upper.first(upper_rank), lower.first(lower_rank));
    std::rotate(rows.begin() + upper_rank, lower.begin(), lower.begin() + lower_rank);
    sort_by(rows.first(upper_rank + lower_rank), &PivotRow::pivot);
    return upper_rank + lower_rank;
  }

  bool normalize(PivotRow& row) {
    row.length = used_length<Field>(row.values.data(), row.length);
    if (row.length == 0) return false;
    row.pivot = row.length - 1;
    control_.count(row.length);
    if constexpr (!kPacked<Field>) {
      const Element scale = field_.negate(field_.inverse(row.values[row.pivot]));
      Row<Field> scaled = zero_row<Field>(row.length);
      Element* const out = scaled.data();
      const Element *const in = row.values.data(), *const line = &scale;
      const uint32_t one = 1;
      add_product(field_, Product<Element>{&out, 1, &in, 1, &line, &one, false, 0, scaled.size()},
                  control_);
      row.values = std::move(scaled);
    }
    return true;
  }

  // Clears the pivots of `sources`, which come by increasing pivot, from `targets`.
  void eliminate(std::span<PivotRow> targets, std::span<PivotRow> sources) {
    if (sources.empty()) return;
    Selection pivots;
    for (const PivotRow& source : sources) pivots.push_back(source.pivot);
    const size_t stride = words<Field>(sources.size());
    Row<Field> factors(targets.size() * stride);
    struct Line {
      PivotRow* target;
      const Element* factors;
      uint32_t length;
    };
    std::vector<Line> found;
    size_t nonzero = 0, entries = 0, multiplications = 0;
    for (PivotRow& target : targets) {
      Element* const line = factors.data() + found.size() * stride;
      const size_t length =
          used_length<Field>(line, pivots.gather<Field>(target.values.data(), target.length, line));
      if (length == 0) continue;
      const size_t used = count_nonzero<Field>(line, length);
      if (found.size() % kSampled == 0) entries += length, nonzero += used;
      multiplications += used * sources[length - 1].length;
      found.push_back({&target, line, static_cast<uint32_t>(length)});
    }
    control_.count(multiplications);

    // A row changes only up to the last source that it meets. So rows go in bands by that source,
    // and within a band all rows are stored at least so far.
    sort_by(found, &Line::length);
    for (auto first = found.begin(); first != found.end();) {
      auto width_of = [&](const Line& line) { return sources[line.length - 1].length; };
      const size_t most = width_of(*first) * 9 / 8 + 4 * Field::lanes;
      const auto last =
          std::find_if(first, found.end(), [&](auto& l) { return width_of(l) > most; });
      const size_t width = padded<Field>(width_of(last[-1]));
      auto stored = [&](PivotRow& row) {
        if (row.values.size() < words<Field>(width)) row.values.resize(words<Field>(width));
        return row.values.data();
      };
      std::vector<Element*> out;
      std::vector<const Element*> in, lines;
      std::vector<uint32_t> lengths;
      for (PivotRow& source : sources.first(last[-1].length)) in.push_back(stored(source));
      for (; first != last; ++first) {
        out.push_back(stored(*first->target));
        lines.push_back(first->factors);
        lengths.push_back(first->length);
      }
      add_product(field_,
                  Product<Element>{out.data(), out.size(), in.data(), in.size(), lines.data(),
                                   lengths.data(), false, 0, width},
                  control_, static_cast<double>(nonzero) / entries);
    }
  }

  // Takes the new pivot columns out of all rows. Those of at most `untouched` entries lose none.
  void close_columns(const Selection& kept, uint32_t untouched) {
    const double work = thread_work(field_, 20.0 * rank() * non_pivots_.size());
    const size_t tasks = control_.useful_tasks(work);
    control_.parallel(tasks, work, [&](size_t task) {
      for (size_t i = task; i < rows_.size(); i += tasks) {
        PivotRow& row = rows_[i];
        if (row.length <= untouched) continue;
        const size_t most = std::min<size_t>(row.length, non_pivots_.size());
        // A long row loses a small share, and fresh pages would cost more than moving it.
        if (!kPacked<Field> && 8 * most >= 7 * row.values.capacity()) {
          Element* const values = row.values.data();
          const size_t length = kept.gather<Field>(values, row.length, values);
          std::fill(values + length, values + std::exchange(row.length, length), Element{});
          continue;
        }
        Row<Field> values = zero_row<Field>(most);
        row.length = kept.gather<Field>(row.values.data(), row.length, values.data());
        row.values = std::move(values);
      }
    });
  }

  const Field& field_;
  Control& control_;
  std::vector<uint32_t> non_pivots_;
  std::vector<PivotRow> rows_;
};

}  // namespace gbaudit
