// The columns of multiplier * monomial, for the long rows of one matrix. Such rows have few
// monomials among them, and few multipliers. So the products of a frequent multiplier fit in the
// processor's cache, which the table of all monomials does not.
#pragma once

#include <unordered_map>

#include "monomials/table.hpp"

namespace gbaudit {

class ProductCache {
 public:
  // Fills `columns` for these factors. look_up(factors, columns) does so for those that are new.
  template <class LookUp>
  void find(const MonomialTable& table, Monomial multiplier, std::span<const Monomial> factors,
            uint32_t* columns, LookUp look_up) {
    auto& [asked, known] = products_[multiplier];
    if ((asked += factors.size()) < places_) return look_up(factors, columns);
    if (place_of_.size() < table.size()) place_of_.resize(table.size() * 3 / 2);
    known.resize(places_, kNone);

    constexpr size_t kBatch = 256;
    for (size_t first = 0; first < factors.size(); first += kBatch) {
      uint32_t missed[kBatch], found[kBatch], misses = 0;
      Monomial unknown[kBatch];
      for (size_t k = first, end = std::min(first + kBatch, factors.size()); k < end; ++k) {
        missed[misses] = k;
        misses += (columns[k] = known[place_of_[factors[k]]]) == kNone;
      }
      for (size_t i = 0; i < misses; ++i) unknown[i] = factors[missed[i]];
      look_up(std::span(unknown, misses), found);
      for (size_t i = 0; i < misses; ++i) {
        uint32_t& place = place_of_[unknown[i]];
        if (place == 0) place = places_++, known.emplace_back();
        known[place] = columns[missed[i]] = found[i];
      }
    }
  }

 private:
  // For each multiplier, how many products were asked for, and the column for each place.
  std::unordered_map<Monomial, std::pair<size_t, std::vector<uint32_t>>> products_;
  std::vector<uint32_t> place_of_;  // By monomial. Place 0 is that of the others, without a column.
  uint32_t places_ = 1;
};

}  // namespace gbaudit
