// Reducing one row at a time, at the cost of only those reducers that it meets.
#pragma once

#include <bit>
#include <cmath>
#include <optional>
#include <vector>

#include "matrices/matrix.hpp"

namespace gbaudit {

template <class Field>
class SparseReduction {
 public:
  using Element = typename Field::Element;
  // Non-pivot columns in decreasing order, with nonzero values.
  struct SparseRow {
    std::vector<uint32_t> columns;
    std::vector<Element> values;
  };
  // A new row, as pivot -> right side.
  struct PivotRow {
    uint32_t pivot;
    SparseRow right;
  };

  SparseReduction(const Field& field, const Matrix& matrix, Control& control)
      : field_(field), matrix_(matrix), control_(control), minus_one_(field.negate(field.one())) {}

  std::vector<PivotRow>& rows() { return rows_; }
  size_t rank() const { return rows_.size(); }
  // The time so far, in multiplications.
  double work() const { return work_; }

  // Numbers the columns anew, after a growth of the matrix.
  void renumber() {
    const std::vector<uint32_t>& order = matrix_.order();
    position_.resize(matrix_.size());
    for (uint32_t i = 0; i < order.size(); ++i) position_[order[i]] = i;
    reducer_.assign(order.size(), kOwnRow);
    for (uint32_t column : matrix_.non_pivots()) reducer_[position_[column]] = kNone;
    for (uint32_t i = 0; i < rows_.size(); ++i) reducer_[position_[rows_[i].pivot]] = i;
    touched_.resize(order.size() / 64 + 1);
    touched_words_.resize(touched_.size() / 64 + 1);
    sums_.resize(order.size());
  }

  // The remainder by the matrix's pivots, and by the rows that were inserted. It gives up past so
  // much work, and can then only hand over its rows.
  std::optional<SparseRow> remainder(uint32_t row, double allowed_work) {
    assert(std::ranges::count(touched_, 0u) == std::ssize(touched_));
    const uint32_t lead = matrix_[row].lead;
    const double most_work = work_ + allowed_work;
    add(field_.one(), matrix_[row]);
    add(field_.one(), &lead, &minus_one_, 1);
    return drain(position_[lead], most_work);
  }

  // Makes a new pivot row of a remainder, which must not be zero.
  void insert(SparseRow row) {
    const uint32_t pivot = row.columns[0];
    const Element scale = field_.negate(field_.inverse(row.values[0]));
    row.columns.erase(row.columns.begin());
    row.values.erase(row.values.begin());
    for (Element& value : row.values) value = field_.multiply(scale, value);
    control_.count(row.values.size());
    reducer_[position_[pivot]] = rows_.size();
    rows_.push_back({pivot, std::move(row)});
  }

  // Interreduces the rows, so that no pivot is left on a right side.
  void reduce_right_sides() {
    for (uint32_t column : matrix_.non_pivots()) {
      if (row_of(column) == kNone) continue;
      SparseRow& right = rows_[row_of(column)].right;
      if (std::ranges::all_of(right.columns, [&](uint32_t c) { return row_of(c) == kNone; }))
        continue;
      add(field_.one(), right);
      right = *drain(position_[column], INFINITY);
    }
  }

 private:
  using Sum = typename Field::Sum;
  static constexpr uint32_t kOwnRow = kNone - 1;

  uint32_t row_of(uint32_t column) const { return reducer_[position_[column]]; }

  template <class Values>
  void add(const Element& factor, const uint32_t* columns, Values values, size_t count) {
    // Copies, which no store to a sum can change.
    const std::conditional_t<std::is_trivially_copyable_v<Field>, Field, const Field&> field =
        field_;
    const Element scale = factor;
    Sum* const sums = sums_.data();
    const uint32_t* const position = position_.data();
    uint64_t *const touched = touched_.data(), *const touched_words = touched_words_.data();
    // A long row marks all words between its ends, which is quicker than marking each of its own.
    const bool skips = count <= touched_words_.size();
    if (!skips) {
      const auto [low, high] = std::minmax(position[columns[0]], position[columns[count - 1]]);
      std::fill(touched_words + low / 4096, touched_words + high / 4096 + 1, UINT64_MAX);
    }
    for (size_t k = 0; k < count; ++k) {
      const uint32_t at = position[columns[k]];
      field.add_product(sums[at], scale, values[k]);
      touched[at / 64] |= uint64_t{1} << at % 64;
      if (skips) touched_words[at / 4096] |= uint64_t{1} << at / 64 % 64;
    }
    work_ += count + 8;
    uncounted_ += count;
  }

  void add(const Element& factor, const SparseRow& row) {
    add(factor, row.columns.data(), row.values.data(), row.columns.size());
  }

  void add(const Element& factor, const Matrix::Node& node) {
    struct Coefficients {
      const Word<Field>* row;
      Entry<Field> operator[](size_t k) const { return entry<Field>(row, k); }
    };
    add(factor, matrix_.columns(node.list), Coefficients{coefficients_of<Field>(node)},
        node.polynomial->length);
  }

  // Moves to the next lower word that may be touched, if there is one. The marks above it go.
  bool skip_to_touched(size_t& word) {
    for (size_t group = word / 64, below = word % 64;; --group, below = 64) {
      uint64_t& marks = touched_words_[group];
      if (below < 64) marks &= (uint64_t{1} << below) - 1;
      if (marks) return word = 64 * group + 63 - std::countl_zero(marks), ++work_, true;
      if (group == 0) return false;
    }
  }

  // Reduces the sums from that position down, and leaves them zero.
  std::optional<SparseRow> drain(uint32_t top, double most_work) {
    SparseRow& rest = scratch_;
    rest.columns.clear();
    rest.values.clear();
    uncounted_ = 0;  // Putting the row into the sums was no multiplication.
    const uint32_t* const order = matrix_.order().data();
    for (size_t word = top / 64 + 1; skip_to_touched(word);) {
      while (touched_[word]) {
        const size_t bit = 63 - std::countl_zero(touched_[word]), at = 64 * word + bit;
        touched_[word] ^= uint64_t{1} << bit;
        Element value = field_.reduce(std::exchange(sums_[at], Sum{}));
        if (Field::is_zero(value)) continue;
        if (reducer_[at] == kNone) {
          rest.columns.push_back(order[at]);
          rest.values.push_back(std::move(value));
          continue;
        }
        reducer_[at] == kOwnRow ? add(value, matrix_[order[at]])
                                : add(value, rows_[reducer_[at]].right);
        control_.poll_sometimes();
        if (work_ > most_work) return control_.count(uncounted_), std::nullopt;
      }
    }
    work_ += top / 8192 + 4 * rest.columns.size();
    control_.count(uncounted_);
    control_.poll();
    return rest;
  }

  const Field& field_;
  const Matrix& matrix_;
  Control& control_;
  const Element minus_one_;
  std::vector<uint32_t> position_;  // Of each column in the order. It indexes the next three.
  std::vector<uint32_t> reducer_;   // An inserted row, kOwnRow for a pivot of the matrix, or kNone.
  std::vector<Sum> sums_;
  Bits touched_, touched_words_;  // The second has a bit for each word of the first.
  std::vector<PivotRow> rows_;
  SparseRow scratch_;
  double work_ = 0;
  uint64_t uncounted_ = 0;
};

}  // namespace gbaudit
