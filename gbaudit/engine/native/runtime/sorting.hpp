// Sorting by an integer key. The standard sorts take long to compile for each type anew.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

namespace gbaudit {

// Items with equal keys keep their order.
template <class Items, class Key>
void sort_by(Items&& items, Key key) {
  std::vector<std::pair<uint64_t, uint32_t>> ranked(items.size());
  for (uint32_t i = 0; i < ranked.size(); ++i) ranked[i] = {std::invoke(key, items[i]), i};
  std::sort(ranked.begin(), ranked.end());
  std::vector old(std::move_iterator(items.begin()), std::move_iterator(items.end()));
  for (size_t i = 0; i < old.size(); ++i) items[i] = std::move(old[ranked[i].second]);
}

}  // namespace gbaudit
