// Setting the last variable t to 1. In a homogeneous polynomial, the degree tells what was lost.
#pragma once

#include "monomials/table.hpp"

namespace gbaudit {

class LastVariable {
 public:
  explicit LastVariable(MonomialTable& table) : table_(table) {}

  uint32_t weight() const { return table_.variables() ? table_.weights().back() : 1; }
  bool divides(Monomial m) const { return table_.variables() && table_.exponents(m).back() > 0; }

  Monomial at_one(Monomial m) {
    return divides(m) ? table_.quotient(m, power(table_.exponents(m).back())) : m;
  }

  // The multiple of that degree.
  Monomial restored(Monomial m, uint32_t degree) {
    const uint32_t missing = degree - table_.degree(m);
    return missing ? table_.product(m, power(missing / weight())) : m;
  }

 private:
  Monomial power(Exponent exponent) {
    if (exponent != exponent_) {
      std::vector<Exponent> exponents(table_.variables());
      exponents.back() = exponent;
      power_ = table_.intern(exponents);
      exponent_ = exponent;
    }
    return power_;
  }

  MonomialTable& table_;
  Exponent exponent_ = 0;
  Monomial power_ = 0;
};

}  // namespace gbaudit
