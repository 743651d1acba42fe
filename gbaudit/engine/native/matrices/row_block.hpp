// A value for each node of a Matrix in each of a few lanes, so that many rows are worked at once.
#pragma once

#include <cstdint>
#include <span>
#include <valarray>

#include "polynomials/row_arithmetic.hpp"
#include "runtime/huge_pages.hpp"

namespace gbaudit {

template <class Field>
class RowBlock {
 public:
  // The same for reading, in hot loops, where a copy stays in registers.
  struct View {
    const Word<Field>* values;
    const bool* live;
    size_t stride;

    ScaledRow<Field> scaled(Entry<Field> coefficient, uint32_t node) const {
      return {coefficient, values + node * stride, bool(live[node] & !Field::is_zero(coefficient))};
    }
  };

  // Gives the block this size, with all values zero.
  void reset(size_t nodes, size_t lanes) {
    if (nodes == live_.size() && padded<Field>(lanes) == width_) {
      for (uint32_t node = 0; node < nodes; ++node) {
        if (live_[node]) std::fill_n(values(node), stride_, Word<Field>{});
      }
    } else {
      width_ = padded<Field>(lanes);
      stride_ = words<Field>(width_);
      if (nodes * stride_ > storage_.capacity()) storage_ = LargeVector<Word<Field>>();
      storage_.assign(nodes * stride_, Word<Field>{});
    }
    live_.resize(nodes, false);  // This clears all.
  }

  size_t width() const { return width_; }
  View view() const { return {storage_.data(), &live_[0], stride_}; }
  // A node's values. Null stands for one that is zero in every lane.
  const Word<Field>* read(uint32_t node) const {
    return live_[node] ? storage_.data() + node * stride_ : nullptr;
  }
  Word<Field>* write(uint32_t node) {
    live_[node] = true;
    return values(node);
  }
  // The same, zeros too. A caller that changes them must call write().
  Word<Field>* values(uint32_t node) { return storage_.data() + node * stride_; }

  size_t nonzero_count(uint32_t node) const {
    return live_[node] ? count_nonzero<Field>(read(node), width_) : 0;
  }

  void prefetch(uint32_t node) const {
    const auto* const bytes = reinterpret_cast<const char*>(storage_.data() + node * stride_);
    for (size_t at = 0; at < stride_ * sizeof(Word<Field>); at += 64)
      __builtin_prefetch(bytes + at);
  }

  // The first `lanes` lanes as padded rows on these nodes. A row that is zero comes back empty.
  std::vector<Row<Field>> rows(const Field& field, std::span<const uint32_t> nodes,
                               size_t lanes) const {
    std::vector<const Word<Field>*> columns;
    for (uint32_t node : nodes) columns.push_back(storage_.data() + node * stride_);
    std::vector<Row<Field>> rows(lanes);
    std::vector<Word<Field>*> out(lanes);
    for (size_t lane : nonzero_lanes(nodes, lanes)) {
      out[lane] = (rows[lane] = zero_row<Field>(nodes.size())).data();
    }
    if (std::ranges::count(out, nullptr) == std::ssize(out)) return rows;
    if constexpr (kPacked<Field>) {
      field.transpose({out.data(), lanes, columns.data(), columns.size()});
    } else {
      // A few nodes at a time, whose values stay in the first cache.
      constexpr size_t kNodes = 32;
      for (size_t first = 0; first < nodes.size(); first += kNodes) {
        const size_t last = std::min(first + kNodes, nodes.size());
        for (size_t i = 0; i < lanes; ++i) {
          Word<Field>* __restrict to = out[i];
          for (size_t k = first; to && k < last; ++k) to[k] = columns[k][i];
        }
      }
    }
    return rows;
  }

 private:
  std::vector<size_t> nonzero_lanes(std::span<const uint32_t> nodes, size_t lanes) const {
    using Mark = std::conditional_t<std::is_scalar_v<Word<Field>>, Word<Field>, uint8_t>;
    std::vector<Mark> marks(stride_);
    for (uint32_t node : nodes) {
      const Word<Field>* __restrict values = read(node);
      Mark* __restrict mark = marks.data();
      for (size_t w = 0, count = values ? stride_ : 0; w < count; ++w) {
        if constexpr (std::is_scalar_v<Word<Field>>) {
          mark[w] |= values[w];
        } else {
          mark[w] |= !Field::is_zero(values[w]);
        }
      }
    }
    std::vector<size_t> found;
    for (size_t i = 0; i < lanes; ++i) {
      if (kPacked<Field> ? marks[i / 64] >> i % 64 & 1 : marks[i]) found.push_back(i);
    }
    return found;
  }

  size_t width_ = 0, stride_ = 0;
  LargeVector<Word<Field>> storage_;
  std::valarray<bool> live_;
};

}  // namespace gbaudit
