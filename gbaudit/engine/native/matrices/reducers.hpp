// Choosing the multiple of a polynomial that reduces a monomial.
#pragma once

#include <vector>

#include "monomials/first_divisor.hpp"
#include "monomials/packed.hpp"
#include "pairs/pair_set.hpp"
#include "polynomials/polynomial.hpp"

namespace gbaudit {

// The multiple of a polynomial that has this lead.
struct Multiple {
  Monomial lead = kNone;
  const PolynomialShape* polynomial = nullptr;

  static Multiple itself(const PolynomialShape& whole) { return {whole.lead, &whole}; }
  bool operator==(const Multiple&) const = default;
};

// The source of reducers: the basis, and the normal forms that the last step may have left. A
// variable times a normal form holds only monomials x * (standard monomial), which keeps a dense
// matrix narrow.
//
// Monomials and polynomials come without the last variable t. The pairs have the leads with it.
class Reducers {
 public:
  Reducers(MonomialTable& table, const PairSet& pairs) : table_(table), pairs_(pairs) {}

  void add_element(const PolynomialShape& polynomial) { elements_.push_back(&polynomial); }
  // Forgets the normal forms. Those to come serve from that degree on.
  void renew_normal_forms(uint32_t degree);
  void add_normal_form(const PolynomialShape& polynomial);
  // Sets the degree of the step: a monomial stands for its multiple of that degree by a power of t.
  void set_degree(uint32_t degree) { degree_ = degree; }

  // The table, packed for the run's matrices.
  const std::shared_ptr<PackedTable>& packed() const { return packed_; }

  // Takes on the new elements, which for_monomial() needs.
  void rank_elements();
  // The polynomial of the monomial's reducer, or null if the monomial is standard. Threads may
  // call it together, each with its own scratch space.
  const PolynomialShape* for_monomial(const Packing& packing, const uint64_t* words,
                                      std::vector<uint32_t>& scratch) const;
  // One side of a pair. Needs every pair of lower degree to be done: only then does a normal form
  // differ from the element's multiple by something that reduces to zero.
  Multiple for_pair(uint32_t element, Monomial lcm);

 private:
  Exponent power_of_last(uint32_t degree) const;
  const PolynomialShape* normal_form(Monomial m, uint32_t degree) const {
    return m < normal_forms_.size() && normal_degree_ <= degree ? normal_forms_[m] : nullptr;
  }
  const PolynomialShape* lower_normal_form(std::span<Exponent> exponents, uint32_t degree,
                                           Monomial divisor) const;

  MonomialTable& table_;
  const PairSet& pairs_;
  std::shared_ptr<PackedTable> packed_ = std::make_shared<PackedTable>(table_);
  std::vector<const PolynomialShape*> elements_;
  // The elements with minimal leads, the shortest first, when there were `ranked_` elements.
  std::vector<uint32_t> by_length_;
  FirstDivisor leads_{table_, {}};
  size_t ranked_ = 0;
  std::vector<const PolynomialShape*> normal_forms_;  // By monomial.
  uint32_t degree_ = 0, normal_degree_ = 0;
};

}  // namespace gbaudit
