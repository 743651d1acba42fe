// GF(p) for p < 2^31, with vector kernels.
#pragma once

#include <algorithm>
#include <cstdint>

#include "costs/field_costs.hpp"
#include "kernels/kernels.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

// Storage is uint8_t for p < 256, else uint32_t.
template <class Storage>
class SmallPrimeField {
 public:
  using Element = Storage;
  using Sum = uint64_t;
  static constexpr size_t lanes = kLanes;
  static constexpr FieldCosts costs = sizeof(Element) == 1 ? kByteCosts : kWordCosts;

  SmallPrimeField(uint32_t p, const Kernels& kernels)
      : p_(p),
        excess_((uint64_t{1} << 63) / p * p),
        reciprocal_(UINT64_MAX / p),
        modulus_(word_modulus(p)),
        kernels_(&kernels) {}

  size_t order() const { return p_; }
  Element from_integer(uint64_t n) const { return n % p_; }
  uint64_t to_integer(Element a) const { return a; }
  Element random(Random& random) const { return random.below(p_); }

  static bool is_zero(Element a) { return a == 0; }
  Element one() const { return 1; }
  Element negate(Element a) const { return a ? p_ - a : 0; }
  Element add(Element a, Element b) const {
    return std::min(uint32_t{a} + b, uint32_t{a} + b - p_);
  }
  Element multiply(Element a, Element b) const {
    if constexpr (sizeof(Element) == 1) return uint32_t{a} * b % p_;
    return reduce(uint64_t{a} * b);
  }
  Element inverse(Element a) const {
    Element result = 1;
    for (uint32_t e = p_ - 2; e; e >>= 1, a = multiply(a, a)) {
      if (e & 1) result = multiply(result, a);
    }
    return result;
  }

  void add_product(Sum& sum, Element a, Element b) const {
    sum += uint64_t{a} * b;
    if constexpr (sizeof(Element) > 1) sum -= (sum >> 63) * excess_;
  }
  // Barrett's quotient is short by at most 1.
  Element reduce(const Sum& sum) const {
    const uint64_t rest =
        sum - uint64_t(static_cast<unsigned __int128>(sum) * reciprocal_ >> 64) * p_;
    return std::min(rest, rest - p_);
  }

  void combine_rows(const Combination<Element>& job) const {
    if constexpr (sizeof(Element) == 1) {
      kernels_->combine_bytes(job, p_);
    } else {
      kernels_->combine_words(job, modulus_);
    }
  }
  void multiply_rows(const Product<Element>& job) const {
    if constexpr (sizeof(Element) == 1) {
      kernels_->multiply_bytes(job, p_);
    } else {
      kernels_->multiply_words(job, p_);
    }
  }
  void scatter(const WordScattering& job) const
    requires(sizeof(Element) > 1)
  {
    kernels_->scatter_words(job, modulus_);
  }

 private:
  static WordModulus word_modulus(uint32_t p) {
    uint32_t minus_inverse = 1;
    // Newton's iteration doubles the number of correct bits.
    for (int i = 0; i < 5; ++i) minus_inverse *= 2 + p * minus_inverse;
    const uint32_t multiple = (uint32_t{1} << 31) / p * p;
    return {p, multiple, minus_inverse, static_cast<uint32_t>((UINT64_MAX % p + 1) % p),
            (uint64_t{multiple} << 32) / (uint64_t{p} * p)};
  }

  uint32_t p_;
  uint64_t excess_;  // The greatest multiple of p up to 2^63.
  uint64_t reciprocal_;
  WordModulus modulus_;
  const Kernels* kernels_;
};

}  // namespace gbaudit
