// GF(p^k) of up to 2^16 elements, by logarithms: g^i is stored as i + 1, and zero as 0.
#pragma once

#include <cstdint>
#include <vector>

#include "costs/field_costs.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

class ZechField {
 public:
  using Element = uint16_t;
  using Sum = uint16_t;
  static constexpr size_t lanes = 1;
  static constexpr FieldCosts costs = kTableCosts;

  // `powers` lists g^0 ... g^(q-2) for a primitive element g, with coefficients as digits base p.
  ZechField(uint32_t p, std::vector<uint32_t> powers)
      : period_(powers.size()), powers_(std::move(powers)), elements_(period_ + 1) {
    for (uint32_t i = 0; i < period_; ++i) elements_[powers_[i]] = i + 1;
    for (uint32_t n : powers_) successors_.push_back(elements_[n - n % p + (n + 1) % p]);
    minus_one_ = elements_[p - 1];
  }

  size_t order() const { return period_ + 1; }
  Element from_integer(uint64_t n) const { return elements_.at(n); }
  uint64_t to_integer(Element a) const { return a ? powers_[a - 1] : 0; }
  Element random(Random& random) const { return random.below(order()); }

  static bool is_zero(Element a) { return a == 0; }
  Element one() const { return 1; }
  Element negate(Element a) const { return multiply(a, minus_one_); }
  Element multiply(Element a, Element b) const {
    const uint32_t sum = uint32_t{a} + b - 1;
    return a == 0 || b == 0 ? 0 : sum > period_ ? sum - period_ : sum;
  }
  Element inverse(Element a) const { return a == 1 ? 1 : period_ + 2 - a; }

  // s + t = s * (1 + t / s).
  void add_product(Sum& sum, Element a, Element b) const {
    const Element term = multiply(a, b);
    if (sum == 0 || term == 0) {
      sum |= term;
    } else {
      sum = multiply(sum, successors_[term >= sum ? term - sum : term + period_ - sum]);
    }
  }
  Element reduce(const Sum& sum) const { return sum; }

 private:
  uint32_t period_;
  std::vector<uint32_t> powers_;
  std::vector<Element> elements_;    // By the integer that spells them.
  std::vector<Element> successors_;  // 1 + g^i, by i.
  Element minus_one_;
};

}  // namespace gbaudit
