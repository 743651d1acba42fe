// Combinations of rows modulo an odd p < 2^31, in integers of 64 bits. Unlike a product of
// matrices, a combination uses each entry once, so converting it to floating point would not pay.
#pragma once

#include "kernels/word_vectors.hpp"

namespace gbaudit {
namespace {

class WordRows : WordVectors {
 public:
  explicit WordRows(const WordModulus& modulus) : modulus_(modulus) {}

  void combine(const Combination<uint32_t>& job) const {
    modulus_.products_per_fold < job.count ? columns<kRegisters / 4, true>(job, job.begin)
                                           : columns<kRegisters / 4, false>(job, job.begin);
  }

 private:
  static constexpr size_t kAhead = 6;

  // With the high halves in the low ones. On x86 this is a form of load, and takes no arithmetic.
  static Sums load_high(const uint32_t* from) {
#if defined(__AVX2__) && !defined(__AVX512BW__)
    return (Sums)_mm256_movehdup_ps(load<__m256>(opaque(from)));
#else
    return load<Sums>(from) >> 32;
#endif
  }

  // A vector of entries has two of sums: for its even and odd places, or with NEON for its first
  // two and its last two.
  static void add_products(Sums& even, Sums& odd, const uint32_t* from, Sums c) {
#if defined(KERNELS_NEON)
    const uint32x4_t row = vld1q_u32(from);
    even = (Sums)vmlal_u32((uint64x2_t)even, vget_low_u32(row), vget_low_u32((uint32x4_t)c));
    odd = (Sums)vmlal_high_u32((uint64x2_t)odd, row, (uint32x4_t)c);
#else
    even += times(load<Sums>(from), c);
    odd += times(load_high(from), c);
#endif
  }

  // Back to entries, from the high halves. The low ones are zero.
  static Sums joined(Sums even, Sums odd) {
#if defined(KERNELS_NEON)
    return (Sums)vuzp2q_u32((uint32x4_t)even, (uint32x4_t)odd);
#else
    return even >> 32 | odd;
#endif
  }

  // Montgomery's step: x / 2^32 modulo p, in the high halves.
  Sums divided(Sums x) const {
    return x + times(times(x, splat(modulus_.minus_inverse)), splat(modulus_.p));
  }

  // Below 2p, in the high halves.
  Sums residues(Sums x) const {
    return divided(times(divided(x) >> 32, splat(modulus_.r_squared)));
  }

  Sums finished(Sums even, Sums odd) const {
    return lowered(joined(residues(even), residues(odd)), splat(modulus_.p));
  }

  template <size_t kVectors, bool kFolds>
  void columns(const Combination<uint32_t>& job, size_t column) const {
    const Sums excess = Sums{} + (uint64_t{modulus_.multiple} << 32);
    for (; column + kVectors * kWidth <= job.end; column += kVectors * kWidth) {
      Sums even[kVectors], odd[kVectors];
      UNROLLED for (size_t v = 0; v < kVectors; ++v) {
        even[v] = odd[v] = Sums{};
        add_products(even[v], odd[v], job.out + column + v * kWidth, splat(1));
      }
      auto add = [&](size_t k) __attribute__((always_inline)) {
        const uint32_t* const row = opaque(job.in[k] + column);
        // The rows lie scattered, so the processor cannot foresee them.
        const uint32_t* const later = job.in[min(k + kAhead, job.count - 1)] + column;
        UNROLLED for (size_t i = 0; i < kVectors * kWidth; i += 16) __builtin_prefetch(later + i);
        const Sums c = splat(job.coefficients[k]);
        UNROLLED for (size_t v = 0; v < kVectors; ++v) {
          add_products(even[v], odd[v], row + v * kWidth, c);
        }
      };
      auto fold = [&]() __attribute__((always_inline)) {
        UNROLLED for (size_t v = 0; v < kVectors; ++v) {
          even[v] = lowered(even[v], excess), odd[v] = lowered(odd[v], excess);
        }
      };
      size_t k = 0;
      for (; k + 2 <= job.count; k += 2) {
        add(k), add(k + 1);
        if constexpr (kFolds) fold();
      }
      if (k < job.count) add(k);
      fold();
      UNROLLED for (size_t v = 0; v < kVectors; ++v) {
        store(job.out + column + v * kWidth, finished(even[v], odd[v]));
      }
    }
    if constexpr (kVectors * kWidth > kLanes) columns<kVectors / 2, kFolds>(job, column);
  }

  const WordModulus& modulus_;
};

void combine_words(const Combination<uint32_t>& job, const WordModulus& modulus) {
  WordRows(modulus).combine(job);
}

}  // namespace
}  // namespace gbaudit
