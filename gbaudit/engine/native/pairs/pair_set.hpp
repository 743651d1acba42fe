// The pairs of a growing basis that the criteria of Gebauer and Möller keep.
#pragma once

#include <map>
#include <vector>

#include "monomials/colon_index.hpp"

namespace gbaudit {

struct Pair {
  uint32_t first, second;  // Indices of basis elements, first < second.
  Monomial lcm;
};

class PairSet {
 public:
  using ByDegree = std::map<uint32_t, std::vector<Pair>>;
  struct Change {
    std::vector<Pair> added, dropped;
  };

  explicit PairSet(MonomialTable& table) : table_(table), index_(table), minimal_(table) {}

  // Takes the leading monomial of the next basis element.
  Change insert(Monomial lead);
  // Replaces each monomial by its value at 1 in the last variable.
  void dehomogenize();

  // The least degree of an lcm, or kNone.
  uint32_t next_degree() const { return waiting_.empty() ? kNone : waiting_.begin()->first; }
  // Removes the pairs of that degree, and returns them by increasing lcm.
  std::vector<Pair> take(uint32_t degree);

  void put_back(std::span<const Pair> pairs);
  // Takes pairs back, to wait until they are recalled. The chain criterion may drop them meanwhile.
  void postpone(std::span<const Pair> pairs);
  void recall();
  const ByDegree& postponed() const { return postponed_; }

  Monomial lead(uint32_t element) const { return leads_[element]; }
  // The leading monomials that no later one divides, and whose they are.
  const DivisorList& minimal() const { return minimal_; }
  uint32_t element_of_minimal(size_t index) const { return minimal_elements_[index]; }

 private:
  std::vector<Pair> drop_chained(ByDegree& pairs, Monomial lead);
  std::vector<Pair> new_pairs(Monomial lead);

  MonomialTable& table_;
  std::vector<Monomial> leads_;
  ColonIndex index_;  // Of the minimal leads, by element.
  DivisorList minimal_;
  std::vector<uint32_t> minimal_elements_;
  ByDegree waiting_, postponed_;
};

}  // namespace gbaudit
