// GF(2), whose rows are packed 64 entries to a word.
#pragma once

#include <cstdint>

#include "costs/field_costs.hpp"
#include "kernels/kernels.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

class BooleanField {
 public:
  using Element = uint8_t;
  using Sum = uint8_t;
  static constexpr size_t lanes = kBitLanes;
  static constexpr FieldCosts costs = kBitCosts;
  static constexpr bool packed = true;

  explicit BooleanField(const Kernels& kernels) : kernels_(&kernels) {}

  size_t order() const { return 2; }
  Element from_integer(uint64_t n) const { return n % 2; }
  uint64_t to_integer(Element a) const { return a; }
  uint64_t random(Random& random) const { return random(); }  // A whole word of them.

  static bool is_zero(uint64_t word) { return word == 0; }
  Element one() const { return 1; }
  Element negate(Element a) const { return a; }
  Element multiply(Element a, Element b) const { return a & b; }
  Element inverse(Element a) const { return a; }

  void add_product(Sum& sum, Element a, Element b) const { sum ^= a & b; }
  Element reduce(const Sum& sum) const { return sum; }

  void combine_rows(const Combination<uint64_t>& job) const { kernels_->combine_bits(job); }
  void multiply_rows(const Product<uint64_t>& job) const { kernels_->multiply_bits(job); }
  void transpose(const BitTransposition& job) const { kernels_->transpose_bits(job); }

 private:
  const Kernels* kernels_;
};

}  // namespace gbaudit
