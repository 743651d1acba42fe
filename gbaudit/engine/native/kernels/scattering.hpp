// Adding multiples of a few rows to scattered nodes, modulo an odd p < 2^31. Most of the time goes
// to fetching the nodes. So their values are always reduced, which takes half the space of sums.
#pragma once

#include "kernels/word_vectors.hpp"

namespace gbaudit {
namespace {

class WordScatterer : WordVectors {
 public:
  explicit WordScatterer(const WordModulus& modulus)
      : p_(splat(modulus.p)),
        inverse_(splat(-modulus.minus_inverse)),
        r_squared_(splat(modulus.r_squared)),
        is_small_(modulus.p < (uint64_t{1} << 32) / kScatteredRows) {}

  template <size_t kCount, size_t kRows = 2>
  void scatter(const WordScattering& job) const {
    if constexpr (kRows < kScatteredRows) {
      if (job.rows > kRows) return scatter<kCount, kRows + 1>(job);
    }
    is_small_ ? several<kCount, kRows, false>(job) : several<kCount, kRows, true>(job);
  }

  // Shoup's product: with floor(factor * 2^32 / p), a quotient is off by at most 1.
  template <size_t kCount>
  void single(const WordScattering& job) const {
    constexpr size_t kVectors = kCount / kWidth;
    Halves factors[kVectors];
    Split scaled[kVectors];
    UNROLLED for (size_t v = 0; v < kVectors; ++v) {
      factors[v] = load<Halves>(job.factors[0] + v * kWidth);
      scaled[v] = split(-(shifted(factors[v]) * (Halves)inverse_));
    }
    const uint32_t* const coefficients = job.coefficients[0];
    for_each_node<kCount>(job, [&](size_t k, uint32_t* at) __attribute__((always_inline)) {
      const Sums c = splat(coefficients[k]);
      UNROLLED for (size_t v = 0; v < kVectors; ++v) {
        const Halves quotient = highs({times(scaled[v].first, c), times(scaled[v].second, c)});
        const Halves product = reduced(factors[v] * (Halves)c - quotient * (Halves)p_);
        store(at + v * kWidth, reduced(load<Halves>(at + v * kWidth) + product));
      }
    });
  }

 private:
  static constexpr size_t kAhead = 8;
  // Of every four words, the first two and the last two.
  struct Split {
    Sums first, second;
  };

  static Split split(Halves x) {
#if defined(__AVX512BW__)
    return {(Sums)_mm512_maskz_unpacklo_epi32(0xffff, (__m512i)x, (__m512i)x),
            (Sums)_mm512_maskz_unpackhi_epi32(0xffff, (__m512i)x, (__m512i)x)};
#elif defined(__AVX2__)
    return {(Sums)_mm256_unpacklo_epi32((__m256i)x, (__m256i)x),
            (Sums)_mm256_unpackhi_epi32((__m256i)x, (__m256i)x)};
#else
    return {(Sums)Halves{x[0], x[0], x[1], x[1]}, (Sums)Halves{x[2], x[2], x[3], x[3]}};
#endif
  }

  // Their high halves, in the order before the split.
  static Halves highs(Split x) {
#if defined(__AVX512BW__)
    return (Halves)_mm512_maskz_shuffle_ps(0xffff, (__m512)x.first, (__m512)x.second, 0xDD);
#elif defined(__AVX2__)
    return (Halves)_mm256_shuffle_ps((__m256)x.first, (__m256)x.second, 0xDD);
#else
    const Halves first = (Halves)x.first, second = (Halves)x.second;
    return Halves{first[1], first[3], second[1], second[3]};
#endif
  }

  // From below 2p.
  Halves reduced(Halves x) const { return (Halves)lowered((Sums)x, p_); }

  Halves minus(Halves a, Halves b) const {
    const Halves difference = a - b, raised = difference + (Halves)p_;
    return raised < difference ? raised : difference;
  }

  // Montgomery's step: x / 2^32 is highs(x) less this, modulo p.
  Halves excess(Split x) const {
    return highs({times(times(x.first, inverse_), p_), times(times(x.second, inverse_), p_)});
  }

  // x * 2^32 modulo p.
  Halves shifted(Halves x) const {
    const auto [first, second] = split(x);
    const Split product{times(first, r_squared_), times(second, r_squared_)};
    return minus(highs(product), excess(product));
  }

  template <size_t kCount, class Visit>
  static void for_each_node(const WordScattering& job, Visit visit) {
    // Copies, which no store to a node can change.
    uint32_t* const all = job.sums;
    bool* const touched = job.touched;
    const uint32_t* const columns = job.columns;
    for (size_t k = job.begin, end = job.end; k < end; ++k) {
      const uint32_t* const later = all + size_t{columns[min(k + kAhead, end - 1)]} * kCount;
      UNROLLED for (size_t i = 0; i < kCount; i += 16) __builtin_prefetch(later + i);
      touched[columns[k]] = true;
      visit(k, opaque(all + size_t{columns[k]} * kCount));
    }
  }

  // The high half of two products is below p, and that of four below 2p. Unless it `kFolds`, that
  // of all is below p.
  template <size_t kCount, size_t kRows, bool kFolds>
  void several(const WordScattering& job) const {
    constexpr size_t kVectors = kCount / kWidth;
    Split factors[kRows][kVectors];
    const uint32_t* coefficients[kRows];
    UNROLLED for (size_t r = 0; r < kRows; ++r) {
      coefficients[r] = job.coefficients[r];
      UNROLLED for (size_t v = 0; v < kVectors; ++v) {
        factors[r][v] = split(shifted(load<Halves>(job.factors[r] + v * kWidth)));
      }
    }
    const Sums high_p = p_ << 32;
    for_each_node<kCount>(job, [&](size_t k, uint32_t* at) __attribute__((always_inline)) {
      Sums c[kRows];
      UNROLLED for (size_t r = 0; r < kRows; ++r) c[r] = splat(coefficients[r][k]);
      UNROLLED for (size_t v = 0; v < kVectors; ++v) {
        Split sum{};
        UNROLLED for (size_t r = 0; r < kRows; ++r) {
          if (kFolds && r >= 4 && r % 2 == 0) {
            sum = {lowered(sum.first, high_p), lowered(sum.second, high_p)};
          }
          sum.first += times(factors[r][v].first, c[r]);
          sum.second += times(factors[r][v].second, c[r]);
        }
        const Halves high = kFolds && kRows > 2 ? reduced(highs(sum)) : highs(sum);
        store(at + v * kWidth, minus(reduced(load<Halves>(at + v * kWidth) + high), excess(sum)));
      }
    });
  }

  Sums p_, inverse_, r_squared_;
  bool is_small_;
};

void scatter_words(const WordScattering& job, const WordModulus& modulus) {
  const WordScatterer scatterer(modulus);
  if (job.rows == 1) {
    job.lanes == kLanes ? scatterer.single<kLanes>(job) : scatterer.single<2 * kLanes>(job);
  } else {
    job.lanes == kLanes ? scatterer.scatter<kLanes>(job) : scatterer.scatter<2 * kLanes>(job);
  }
}

}  // namespace
}  // namespace gbaudit
