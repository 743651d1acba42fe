// GF(2^k) for k <= 8, with a vector kernel. The bits of an element are its coefficients.
#pragma once

#include <cstdint>
#include <vector>

#include "costs/field_costs.hpp"
#include "kernels/kernels.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

class BinaryField {
 public:
  using Element = uint8_t;
  using Sum = uint8_t;
  static constexpr size_t lanes = kLanes;
  static constexpr FieldCosts costs = kByteCosts;

  // `powers` lists g^0 ... g^(q-2) for a primitive element g.
  BinaryField(const std::vector<uint32_t>& powers, const Kernels& kernels)
      : products_(powers.size() + 1), inverses_(powers.size() + 1), kernels_(&kernels) {
    const size_t period = powers.size();
    for (size_t i = 0; i < period; ++i) {
      inverses_[powers[i]] = powers[(period - i) % period];
      for (size_t j = 0; j < period; ++j) {
        const Element product = powers[(i + j) % period];
        if (powers[j] < 16) products_[powers[i]].low[powers[j]] = product;
        if (powers[j] % 16 == 0) products_[powers[i]].high[powers[j] / 16] = product;
      }
    }
  }

  size_t order() const { return inverses_.size(); }
  Element from_integer(uint64_t n) const { return n % inverses_.size(); }
  uint64_t to_integer(Element a) const { return a; }
  Element random(Random& random) const { return random.below(order()); }

  static bool is_zero(Element a) { return a == 0; }
  Element one() const { return 1; }
  Element negate(Element a) const { return a; }
  Element multiply(Element a, Element b) const {
    return products_[a].low[b % 16] ^ products_[a].high[b / 16];
  }
  Element inverse(Element a) const { return inverses_[a]; }

  void add_product(Sum& sum, Element a, Element b) const { sum ^= multiply(a, b); }
  Element reduce(const Sum& sum) const { return sum; }

  void combine_rows(const Combination<Element>& job) const {
    kernels_->combine_binary(job, products_.data());
  }
  void multiply_rows(const Product<Element>& job) const {
    kernels_->multiply_binary(job, products_.data());
  }

 private:
  std::vector<NibbleProducts> products_;
  std::vector<Element> inverses_;
  const Kernels* kernels_;
};

}  // namespace gbaudit
