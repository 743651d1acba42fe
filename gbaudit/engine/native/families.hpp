// Grouping rows that use nearly the same columns, so that they can share one support.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "bits.hpp"

namespace gbaudit {

// A family's rows are stored on all of its columns up to their own last. Each zero among them
// brings a column, and its reducers, into later matrices: so only a few are allowed.
class Families {
 public:
  explicit Families(size_t columns) : columns_(columns) {}

  size_t size() const { return families_.size(); }
  // Takes a row's nonzero columns in increasing order, and returns its family.
  size_t add(std::span<const uint32_t> row);
  // In increasing order.
  std::vector<uint32_t> columns(size_t family) const { return members(families_[family].columns); }

 private:
  struct Family {
    Bits columns;
    size_t rows = 0, nonzeros = 0, zeros = 0, end = 0;
  };

  size_t zeros_added(const Family& family, const Bits& row, size_t end) const;

  size_t columns_;
  std::vector<Family> families_;
};

}  // namespace gbaudit
