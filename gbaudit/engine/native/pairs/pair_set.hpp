// The pairs of a growing basis that the criteria of Gebauer and Möller keep: On an
// installation of Buchberger's algorithm, J. Symbolic Comput. 6 (1988).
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
  std::span<const Pair> waiting(uint32_t degree) const {
    const auto found = waiting_.find(degree);
    return found == waiting_.end() ? std::span<const Pair>() : found->second;
  }
  // Removes the pairs of that degree, and returns them by increasing lcm.
  std::vector<Pair> take(uint32_t degree);

  // Makes insert() form no more pairs, for elements that are known to be a basis.
  void form_no_pairs() { forms_pairs_ = false; }
  void put_back(std::span<const Pair> pairs);
  // Takes pairs back, to wait apart until they are resumed. The chain criterion may drop them
  // meanwhile.
  void defer(std::span<const Pair> pairs);
  void resume_deferred();
  const ByDegree& deferred() const { return deferred_; }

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
  ByDegree waiting_, deferred_;
  bool forms_pairs_ = true;
};

}  // namespace gbaudit
