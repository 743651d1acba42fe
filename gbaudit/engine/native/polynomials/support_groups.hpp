// Grouping rows that use nearly the same columns, so that they can share one support.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "monomials/bits.hpp"

namespace gbaudit {

// A group's rows are stored on all of its columns up to their own last. Each zero among them
// brings a column, and its reducers, into later matrices: so only a few are allowed.
class SupportGroups {
 public:
  explicit SupportGroups(size_t columns) : columns_(columns) {}

  size_t size() const { return groups_.size(); }
  // Takes a row's nonzero columns in increasing order, and returns its group.
  size_t add(std::span<const uint32_t> row);
  // A group's columns, in increasing order.
  std::vector<uint32_t> columns(size_t group) const { return members(groups_[group].columns); }

 private:
  struct Group {
    Bits columns;
    size_t rows = 0, nonzeros = 0, zeros = 0, end = 0;
  };

  size_t zeros_added(const Group& group, const Bits& row, size_t end) const;

  size_t columns_;
  std::vector<Group> groups_;
};

}  // namespace gbaudit
