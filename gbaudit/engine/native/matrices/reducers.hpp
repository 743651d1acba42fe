// Choosing the multiple of a polynomial that reduces a monomial.
#pragma once

#include <vector>

#include "monomials/first_divisor.hpp"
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

  // The monomial's reducer, which has no polynomial if the monomial is standard.
  Multiple for_monomial(Monomial m);
  // One side of a pair. Needs every pair of lower degree to be done: only then does a normal form
  // differ from the element's multiple by something that reduces to zero.
  Multiple for_pair(uint32_t element, Monomial lcm);

 private:
  void rank_elements();
  Exponent power_of_last(Monomial m) const;
  const PolynomialShape* normal_form(Monomial m, uint32_t degree) const {
    return m < normal_forms_.size() && normal_degree_ <= degree ? normal_forms_[m] : nullptr;
  }
  const PolynomialShape* lower_normal_form(Monomial m, Monomial divisor) const;

  MonomialTable& table_;
  const PairSet& pairs_;
  std::vector<const PolynomialShape*> elements_;
  // The elements with minimal leads, the shortest first, when there were `ranked_` elements.
  std::vector<uint32_t> by_length_;
  FirstDivisor leads_;
  size_t ranked_ = 0;
  std::vector<const PolynomialShape*> normal_forms_;  // By monomial.
  uint32_t degree_ = 0, normal_degree_ = 0;
};

}  // namespace gbaudit
