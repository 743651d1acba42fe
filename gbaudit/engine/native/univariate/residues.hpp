// Integers modulo an odd prime of N words. They are stored as they are; only a factor that is about
// to multiply many of them is put into Montgomery's form.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

namespace gbaudit {

template <size_t N>
class Residues {
 public:
  using Element = std::array<uint64_t, N>;  // The lowest word first.
  using Double = unsigned __int128;
  struct Factor {
    Element shifted;  // Times 2^(64 N).
  };
  // Of products by single words, which must stay below p * 2^64.
  struct LongSum {
    Element low{};
    Double high = 0;
  };
  using Sum = std::conditional_t<N == 1, Double, LongSum>;

  explicit Residues(const Element& p) : p_(p), square_{1} {
    uint64_t inverse = 1;
    for (int i = 0; i < 6; ++i) inverse *= 2 - p[0] * inverse;
    minus_inverse_ = -inverse;
    for (size_t i = 0; i < 128 * N; ++i) square_ = add(square_, square_);
  }

  size_t bits() const {
    size_t top = N - 1;
    while (p_[top] == 0) --top;
    return 64 * top + std::bit_width(p_[top]);
  }

  Element add(Element a, const Element& b) const {
    if constexpr (N == 1) return subtract(a, {p_[0] - b[0]});
    const bool carry = increase(a, b);
    return below_p(a, carry);
  }
  Element subtract(Element a, const Element& b) const {
    if constexpr (N == 1) return {a[0] - b[0] + (p_[0] & -uint64_t{a[0] < b[0]})};
    increase(a, p_if(decrease(a, b)));
    return a;
  }
  Element negate(const Element& a) const { return subtract({}, a); }

  Factor factor(const Element& a) const { return {times(a, {square_})}; }
  Element times(const Element& a, const Factor& b) const {
    if constexpr (N == 1) return over_word(Double{a[0]} * b.shifted[0]);
    LongSum sum;
#pragma GCC unroll 6
    for (uint64_t word : a) {
      add_product(sum, b.shifted, word);
      drop_word(sum);
    }
    return below_p(sum.low, sum.high);
  }
  Element multiply(const Element& a, const Element& b) const { return times(a, factor(b)); }
  Element power(const Element& a, const Element& exponent) const {
    const Factor base = factor(a);
    Factor result = factor({1});
    for (size_t bit = bits(); bit-- > 0;) {
      result = {times(result.shifted, result)};
      if (exponent[bit / 64] >> bit % 64 & 1) result = {times(result.shifted, base)};
    }
    return times({1}, result);
  }
  Element inverse(const Element& a) const {
    return a == Element{1} ? a : power(a, negate(add({1}, {1})));
  }

  static void add_product(Double& sum, const Element& a, uint64_t word) {
    sum += Double{a[0]} * word;
  }
  static void add_product(LongSum& sum, const Element& a, uint64_t word) {
    Double carry = 0;
#pragma GCC unroll 6
    for (size_t i = 0; i < N; ++i) {
      carry += Double{a[i]} * word + sum.low[i];
      sum.low[i] = carry;
      carry >>= 64;
    }
    sum.high += carry;
  }
  // The sum divided by 2^64.
  Element over_word(Double sum) const {
    const uint64_t multiple = Double{-minus_inverse_ * uint64_t(sum)} * p_[0] >> 64;
    return subtract({uint64_t(sum >> 64)}, {multiple});
  }
  Element over_word(LongSum sum) const {
    drop_word(sum);
    return below_p(sum.low, sum.high);
  }
  Element times_word(Element a) const {
    for (int i = 0; i < 64; ++i) a = add(a, a);
    return a;
  }

 private:
  // Both return the carry.
  static bool increase(Element& a, const Element& b) {
    Double carry = 0;
    for (size_t i = 0; i < N; ++i) a[i] = carry = (carry >> 64) + a[i] + b[i];
    return carry >> 64;
  }
  static bool decrease(Element& a, const Element& b) {
    bool borrow = false;
    for (size_t i = 0; i < N; ++i) {
      const bool first = __builtin_sub_overflow(a[i], b[i], &a[i]);
      borrow = first | __builtin_sub_overflow(a[i], uint64_t{borrow}, &a[i]);
    }
    return borrow;
  }
  Element p_if(bool condition) const {
    Element masked = p_;
    for (uint64_t& word : masked) word &= -uint64_t{condition};
    return masked;
  }
  // For a + carry * 2^(64 N) below 2p.
  Element below_p(Element a, bool carry) const {
    increase(a, p_if(decrease(a, p_) & !carry));
    return a;
  }
  // Montgomery's step: a multiple of p clears the lowest word.
  void drop_word(LongSum& sum) const {
    add_product(sum, p_, sum.low[0] * minus_inverse_);
    for (size_t i = 0; i + 1 < N; ++i) sum.low[i] = sum.low[i + 1];
    sum.low[N - 1] = sum.high;
    sum.high >>= 64;
  }

  Element p_, square_;
  uint64_t minus_inverse_;
};

}  // namespace gbaudit
