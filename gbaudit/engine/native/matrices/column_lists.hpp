// The columns of a matrix's rows. Most lists are so short that an allocation would cost as much as
// filling them, so those are cut from large arrays.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "runtime/huge_pages.hpp"

namespace gbaudit {

class ColumnLists {
 public:
  ColumnLists() = default;
  ColumnLists(const ColumnLists&) = delete;
  ~ColumnLists() {
    for (size_t list = 0; list < size(); ++list) clear(list);
  }

  size_t size() const { return lists_.size(); }
  std::span<uint32_t> operator[](size_t list) const { return lists_[list]; }

  void add_empty() { lists_.emplace_back(); }

  // Makes a list longer. Its new entries are undefined.
  void lengthen(size_t list, size_t length) {
    uint32_t* const columns = length > kShort ? new uint32_t[length] : cut(length);
    std::ranges::copy(lists_[list], columns);
    clear(list);
    lists_[list] = {columns, length};
  }

  void clear(size_t list) {
    if (lists_[list].size() > kShort) delete[] lists_[list].data();
    lists_[list] = {};
  }

 private:
  static constexpr size_t kShort = 32, kArray = 8192;

  uint32_t* cut(size_t length) {
    if (length > left_) arrays_.emplace_back(new uint32_t[left_ = kArray]);
    return arrays_.back().get() + kArray - std::exchange(left_, left_ - length);
  }

  LargeVector<std::span<uint32_t>> lists_;
  std::vector<std::unique_ptr<uint32_t[]>> arrays_;
  size_t left_ = 0;  // In the last array.
};

}  // namespace gbaudit
