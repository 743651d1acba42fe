// Single elements modulo a prime of N words, word by word.
#pragma once

#include "kernels/wide/digit_rows.hpp"
#include "kernels/wide/multimodular.hpp"

namespace gbaudit {
namespace {

// The sum of those products of words that belong to one word of a result.
class Column {
 public:
  void add(uint64_t word) { add(word, 0); }
  void add_product(uint64_t a, uint64_t b) {
    const Double product = Double{a} * b;
    add(product, product >> 64);
  }
  uint64_t low() const { return low_; }
  // Returns the lowest word, and keeps the others as the next column's carry.
  uint64_t next() {
    const uint64_t word = low_;
    low_ = middle_, middle_ = high_, high_ = 0;
    return word;
  }

 private:
  using Double = unsigned __int128;

  // Compilers make several times as much of a chain of carries.
  void add(uint64_t low, uint64_t middle) {
#if defined(__AVX2__)
    asm("add %3, %0; adc %4, %1; adc $0, %2"
        : "+&r"(low_), "+&r"(middle_), "+r"(high_)
        : "r"(low), "re"(middle)
        : "cc");
#elif defined(KERNELS_NEON)
    asm("adds %0, %0, %3\n adcs %1, %1, %4\n adc %2, %2, xzr"
        : "+&r"(low_), "+&r"(middle_), "+r"(high_)
        : "r"(low), "r"(middle)
        : "cc");
#else
    const Double term = Double{middle} << 64 | low, sum = (Double{middle_} << 64 | low_) + term;
    low_ = sum, middle_ = sum >> 64, high_ += sum < term;
#endif
  }

  uint64_t low_ = 0, middle_ = 0, high_ = 0;
};

template <size_t N>
struct Montgomery {
  using Element = Wide<N>;

  static void add_product(WideSum<N>& sum, const Element& a, const Element& b) {
    Column column;
    UNROLLED for (size_t place = 0; place <= 2 * N; ++place) {
      column.add(sum.at[place]);
      UNROLLED for (size_t i = 0; i < N; ++i) {
        if (i <= place && place - i < N) column.add_product(a.at[i], b.at[place - i]);
      }
      sum.at[place] = column.next();
    }
  }

  // Shifts the sum so that R becomes N + 1 words, and adds the multiple of p that clears those.
  static Element reduce(const WideSum<N>& sum, const WideModulus<N>& modulus) {
    constexpr size_t kShift = 64 * (N + 1) - kMontgomeryBits<N>;
    const Element& p = modulus.low;
    uint64_t multiplier[N + 1];
    Element result;
    Column column;
    UNROLLED for (size_t place = 0; place <= 2 * N; ++place) {
      column.add(sum.at[place] << kShift | (place ? sum.at[place - 1] >> (64 - kShift) : 0));
      UNROLLED for (size_t i = 0; i <= N; ++i) {
        if (i == place) multiplier[i] = column.low() * modulus.minus_inverse;
        if (i <= place && place - i < N) column.add_product(multiplier[i], p.at[place - i]);
      }
      const uint64_t word = column.next();
      if (place > N) result.at[place - N - 1] = word;
    }
    // That is below 2 p, and nearly always below p.
    if (column.low() == 0) {
      size_t w = N - 1;
      while (w > 0 && result.at[w] == p.at[w]) --w;
      if (result.at[w] < p.at[w]) return result;
    }
    Column difference;
    difference.add(1);
    UNROLLED for (size_t w = 0; w < N; ++w) {
      difference.add(result.at[w]), difference.add(~p.at[w]);
      result.at[w] = difference.next();
    }
    return result;
  }
};

template <size_t N>
constexpr WideKernels<N> kPrimeKernels = {Montgomery<N>::add_product, Montgomery<N>::reduce,
                                          DigitRows<N>::combine, multiply_by_residues<Wide<N>>};

}  // namespace
}  // namespace gbaudit
