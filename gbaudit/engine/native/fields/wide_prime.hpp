// GF(p) for an odd p of up to N machine words, in Montgomery form.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "costs/field_costs.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

// x is stored as x * R mod p with R = 2^(64 (N + 1)). The extra word lets one reduction serve a
// sum of 2^64 products.
template <size_t N>
class WidePrimeField {
 public:
  using Element = std::array<uint64_t, N>;  // Least significant word first.
  using Sum = std::array<uint64_t, 2 * N + 1>;
  static constexpr size_t lanes = 1;
  static constexpr FieldCosts costs = kScalarCosts;

  WidePrimeField(const Element& p, const Element& r_squared) : p_(p), r_squared_(r_squared) {
    // Newton's iteration doubles the number of correct bits.
    for (int i = 0; i < 6; ++i) minus_inverse_ *= 2 + p[0] * minus_inverse_;
    one_ = from_words({1});
  }

  Element from_words(const Element& words) const { return multiply(words, r_squared_); }
  Element to_words(const Element& a) const { return multiply(a, {1}); }
  // Or a lower bound on it.
  size_t order() const { return Element{p_[0]} == p_ ? p_[0] : SIZE_MAX; }
  Element random(Random& random) const {
    size_t top = N - 1;
    while (p_[top] == 0) --top;
    for (Element a{};;) {
      for (size_t i = 0; i <= top; ++i) a[i] = random();
      a[top] >>= std::countl_zero(p_[top]);
      if (below_p(a)) return a;
    }
  }

  static bool is_zero(const Element& a) {
    return std::ranges::all_of(a, [](uint64_t word) { return word == 0; });
  }
  Element one() const { return one_; }
  Element negate(const Element& a) const { return is_zero(a) ? a : difference(p_, a); }
  Element multiply(const Element& a, const Element& b) const {
    Sum sum{};
    add_product(sum, a, b);
    return reduce(sum);
  }
  Element inverse(const Element& a) const {
    const Element exponent = difference(p_, {2});
    Element result = one_;
    for (size_t bit = 64 * N; bit-- > 0;) {
      result = multiply(result, result);
      if (exponent[bit / 64] >> bit % 64 & 1) result = multiply(result, a);
    }
    return result;
  }

  static void add_product(Sum& sum, const Element& a, const Element& b) {
    uint64_t overflow = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < N; ++i) overflow = add_multiple(&sum[i], a[i], b, overflow);
    sum[2 * N] += overflow;
  }
  Element reduce(Sum sum) const {
    uint64_t overflow = 0;
    for (size_t i = 0; i <= N; ++i) {
      overflow = add_multiple(&sum[i], sum[i] * minus_inverse_, p_, overflow);
    }
    Element result;
    std::copy_n(&sum[N + 1], N, result.begin());
    return below_p(result) && !overflow ? result : difference(result, p_);
  }

 private:
  using Wide = unsigned __int128;

  bool below_p(const Element& a) const {
    return std::lexicographical_compare(a.rbegin(), a.rend(), p_.rbegin(), p_.rend());
  }

  // words[0..N] += factor * b + overflow * 2^(64 N). Returns what overflows words[N].
  static uint64_t add_multiple(uint64_t* words, uint64_t factor, const Element& b,
                               uint64_t overflow) {
    Wide carry = 0;
#pragma GCC unroll 8
    for (size_t j = 0; j < N; ++j) {
      carry += Wide{factor} * b[j] + words[j];
      words[j] = static_cast<uint64_t>(carry);
      carry >>= 64;
    }
    carry += Wide{words[N]} + overflow;
    words[N] = static_cast<uint64_t>(carry);
    return static_cast<uint64_t>(carry >> 64);
  }

  // Modulo 2^(64 N).
  static Element difference(Element a, const Element& b) {
    uint64_t borrow = 0;
    for (size_t j = 0; j < N; ++j) {
      const Wide word = Wide{a[j]} - b[j] - borrow;
      a[j] = static_cast<uint64_t>(word);
      borrow = static_cast<uint64_t>(word >> 127);
    }
    return a;
  }

  Element p_, r_squared_, one_;
  uint64_t minus_inverse_ = 1;  // -1/p modulo 2^64.
};

}  // namespace gbaudit
