// GF(p) or GF(2^k) on N machine words. The two differ in little but their kernels, so the engine is
// compiled once for both. kernels/wide/wide.hpp says how an element is stored.
#pragma once

#include <algorithm>
#include <memory>

#include "costs/field_costs.hpp"
#include "fields/residue_system.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

template <size_t N>
class WideField {
 public:
  using Element = Wide<N>;
  using Sum = WideSum<N>;
  static constexpr size_t lanes = 1;
  FieldCosts costs;

  // For an odd p of more than 32 bits.
  static WideField prime(const Element& p, const WideKernels<N>& kernels) {
    uint64_t minus_inverse = 1;
    // Newton's iteration doubles the number of correct bits.
    for (int i = 0; i < 6; ++i) minus_inverse *= 2 + p.at[0] * minus_inverse;
    WideField field({p, false, minus_inverse}, difference(p, {1}), kernels);
    field.residues_ = std::make_shared<ResidueSystem<N>>(residue_system(
        p, field.to_integer({1}),
        [&](const Element& x, uint64_t m) { return field.multiply(x, field.from_integer({m})); }));
    return field;
  }

  // Modulo a^degree + tail, which is irreducible. The bits of `tail` are its coefficients.
  static WideField binary(size_t degree, Element tail, const WideKernels<N>& kernels) {
    Element greatest{};
    for (size_t bit = 0; bit < degree; ++bit) greatest.at[bit / 64] |= uint64_t{1} << bit % 64;
    if (degree < 64 * N) tail.at[degree / 64] |= uint64_t{1} << degree % 64;
    uint64_t inverse = 0;
    for (uint64_t bit = 1, rest = 1; bit; bit <<= 1) {
      if (rest & bit) inverse |= bit, rest ^= tail.at[0] * bit;
    }
    return WideField({tail, degree == 64 * N, inverse}, greatest, kernels);
  }

  bool is_binary() const { return kernels_.multiply == nullptr; }
  // Or a lower bound on it.
  size_t order() const { return bits_ < 64 ? greatest_.at[0] + 1 : SIZE_MAX; }
  // The words are those of the integer that spells an element.
  Element from_integer(const Element& words) const { return multiply(words, r_squared_); }
  Element to_integer(const Element& a) const { return multiply(a, {1}); }
  Element random(Random& random) const {
    const size_t top = (bits_ - 1) / 64;
    for (Element a{};;) {
      for (size_t w = 0; w <= top; ++w) a.at[w] = random();
      a.at[top] >>= 64 * (top + 1) - bits_;
      if (!less(greatest_, a)) return a;
    }
  }

  static bool is_zero(const Element& a) {
    uint64_t any = 0;
#pragma GCC unroll 8
    for (uint64_t word : a.at) any |= word;
    return any == 0;
  }
  Element one() const { return one_; }
  Element negate(const Element& a) const {
    return is_binary() || is_zero(a) ? a : difference(modulus_.low, a);
  }
  Element multiply(const Element& a, const Element& b) const {
    Sum sum{};
    add_product(sum, a, b);
    return reduce(sum);
  }
  Element inverse(const Element& a) const {
    // Most leads are 1 or -1.
    if (is_zero(difference(a, one_)) || is_zero(difference(negate(a), one_))) return a;
    const Element exponent = difference(greatest_, {1});
    Element result = one_;
    for (size_t bit = bits_; bit-- > 0;) {
      result = multiply(result, result);
      if (has_bit(exponent, bit)) result = multiply(result, a);
    }
    return result;
  }

  void add_product(Sum& sum, const Element& a, const Element& b) const {
    kernels_.add_product(sum, a, b);
  }
  Element reduce(const Sum& sum) const { return kernels_.reduce(sum, modulus_); }

  void combine_rows(const Combination<Element>& job) const { kernels_.combine(job, modulus_); }
  // For a prime only.
  void multiply_rows(const Product<Element>& job) const { kernels_.multiply(job, *residues_); }

 private:
  WideField(const WideModulus<N>& modulus, const Element& greatest, const WideKernels<N>& kernels)
      : costs(kernels.multiply ? wide_prime_costs(N) : carryless_costs(N)),
        kernels_(kernels),
        modulus_(modulus),
        greatest_(greatest),
        bits_(bit_length(greatest)) {
    // R is 2^exponent, or a^exponent.
    const size_t exponent = is_binary() ? 64 * N : kMontgomeryBits<N>;
    Element x = {1};
    for (size_t i = 1; i <= 2 * exponent; ++i) {
      const bool overflows = has_bit(x, bits_ - 1);
      for (size_t w = N; w-- > 0;) x.at[w] = x.at[w] << 1 | (w ? x.at[w - 1] >> 63 : 0);
      if (is_binary()) {
        for (size_t w = 0; w < N && overflows; ++w) x.at[w] ^= modulus_.low.at[w];
      } else if (overflows || less(greatest_, x)) {
        x = difference(x, modulus_.low);
      }
      if (i == exponent) one_ = x;
    }
    r_squared_ = x;
  }

  static bool has_bit(const Element& a, size_t bit) { return a.at[bit / 64] >> bit % 64 & 1; }

  static bool less(const Element& a, const Element& b) {
    size_t w = N - 1;
    while (w > 0 && a.at[w] == b.at[w]) --w;
    return a.at[w] < b.at[w];
  }

  // Modulo 2^(64 N).
  static Element difference(Element a, const Element& b) {
    uint64_t borrow = 0;
    for (size_t w = 0; w < N; ++w) {
      const auto word = static_cast<unsigned __int128>(a.at[w]) - b.at[w] - borrow;
      a.at[w] = word;
      borrow = word >> 127;
    }
    return a;
  }

  WideKernels<N> kernels_;
  WideModulus<N> modulus_;
  Element greatest_;  // The order minus 1.
  size_t bits_;       // Of that.
  Element one_{}, r_squared_{};
  std::shared_ptr<const ResidueSystem<N>> residues_;
};

}  // namespace gbaudit
