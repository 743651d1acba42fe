// GF(p) for an odd p < 2^64, in Montgomery form.
#pragma once

#include <bit>
#include <cstdint>

#include "costs/field_costs.hpp"
#include "fields/residue_system.hpp"
#include "kernels/kernels.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

// x is stored as x * 2^128 mod p, so that one reduction serves any sum of two words.
class LongPrimeField {
 public:
  using Element = uint64_t;
  using Sum = unsigned __int128;
  static constexpr size_t lanes = 1;
  static constexpr FieldCosts costs = kLimbCosts;

  LongPrimeField(uint64_t p, const Kernels& kernels)
      : p_(p), one_((~Sum{0} % p + 1) % p), kernels_(&kernels) {
    for (size_t j = 0; j < 3; ++j) digit_weights_[j] = (Sum{1} << j * kDigitBits) % p;
    // Newton's iteration doubles the number of correct bits.
    for (int i = 0; i < 6; ++i) inverse_ *= 2 - p * inverse_;
    residues_ = residue_system<1>({p}, {reduce(1)}, [p](Wide<1> x, uint64_t m) {
      return Wide<1>{uint64_t(Sum{x.at[0]} * m % p)};
    });
  }

  size_t order() const { return p_; }
  Element from_integer(uint64_t n) const { return Sum{n} * one_ % p_; }
  uint64_t to_integer(Element a) const { return reduce(a); }
  Element random(Random& random) const {
    for (;;) {
      if (const Element a = random() >> std::countl_zero(p_); a < p_) return a;
    }
  }

  static bool is_zero(Element a) { return a == 0; }
  Element one() const { return one_; }
  Element negate(Element a) const { return a ? p_ - a : 0; }
  Element multiply(Element a, Element b) const { return reduce(Sum{a} * b); }
  Element inverse(Element a) const {
    Element result = one_;
    for (uint64_t e = p_ - 2; e; e >>= 1, a = multiply(a, a)) {
      if (e & 1) result = multiply(result, a);
    }
    return result;
  }

  // A product is below p * 2^64, so taking that off undoes an overflow.
  void add_product(Sum& sum, Element a, Element b) const {
    const Sum product = Sum{a} * b;
    uint64_t low, high;
    const bool carry = __builtin_add_overflow(uint64_t(sum), uint64_t(product), &low);
    const bool overflow =
        __builtin_add_overflow(uint64_t(sum >> 64), uint64_t(product >> 64) + carry, &high);
    sum = Sum{high - (p_ & -uint64_t{overflow})} << 64 | low;
  }
  Element reduce(Sum sum) const { return divided(0, divided(sum >> 64, sum)); }

  void multiply_rows(const Product<Element>& job) const {
    kernels_->multiply_longs(job, residues_);
  }

  // Limbs hold the stored form of an element, unreduced.
  static Limbs limbs(Element a) { return {a & UINT32_MAX, a >> 32}; }
  Element element(Limbs limbs) const { return lowered_times(limbs, one_); }
  // Of one row, with factors that are still limbs.
  void scatter(const Scattering<Element, Limbs, uint8_t>& job) const {
    LimbScattering split;
    split.sums = job.sums, split.touched = job.touched, split.columns = job.columns;
    split.coefficients = job.coefficients[0];
    split.lanes = job.lanes, split.begin = job.begin, split.end = job.end;
    uint64_t any = 0;
    for (size_t lane = 0; lane < job.lanes; ++lane) {
      const Limbs factor = job.factors[0][lane];
      for (size_t j = 0; j < 3; ++j) {
        const uint64_t scaled = lowered_times(factor, digit_weights_[j]);
        split.factors[j][lane] = limbs(scaled);
        any |= scaled;
      }
    }
    if (any) kernels_->scatter_limbs(split, p_);
  }

 private:
  // limbs * factor / 2^128 modulo p, for a factor below p.
  uint64_t lowered_times(Limbs limbs, uint64_t factor) const {
    const Sum whole = (Sum{limbs.high} << 32) + limbs.low;
    const Sum product = Sum{divided(whole >> 64, whole)} * factor;
    return divided(product >> 64, product);
  }

  // (high * 2^64 + low) / 2^64 modulo p. It is below p if `high` is.
  uint64_t divided(uint64_t high, uint64_t low) const {
    const uint64_t excess = Sum{low * inverse_} * p_ >> 64;
    return high - excess + (p_ & -uint64_t{high < excess});
  }

  uint64_t p_, one_;
  uint64_t inverse_ = 1;  // 1/p modulo 2^64.
  uint64_t digit_weights_[3];
  const Kernels* kernels_;
  ResidueSystem<1> residues_;
};

}  // namespace gbaudit
