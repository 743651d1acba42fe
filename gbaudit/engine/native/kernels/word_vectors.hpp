// Vectors of 32-bit words, and of their products.
#pragma once

#include "kernels/registers.hpp"

namespace gbaudit {
namespace {

struct WordVectors {
  static constexpr size_t kWidth = kVectorBytes / 4;
  using Halves = VectorOf<uint32_t, kWidth>::Type;
  using Sums = VectorOf<uint64_t, kWidth / 2>::Type;

  // The products of the low halves.
  static Sums times(Sums a, Sums b) {
#if defined(__AVX512BW__)
    return (Sums)_mm512_maskz_mul_epu32(0xff, (__m512i)a, (__m512i)b);
#elif defined(__AVX2__)
    return (Sums)_mm256_mul_epu32((__m256i)a, (__m256i)b);
#elif defined(__SSE2__)
    return (Sums)_mm_mul_epu32((__m128i)a, (__m128i)b);
#elif defined(KERNELS_NEON)
    return (Sums)vmull_u32(vmovn_u64((uint64x2_t)a), vmovn_u64((uint64x2_t)b));
#else
    return (a & 0xFFFFFFFF) * (b & 0xFFFFFFFF);
#endif
  }

  static Sums splat(uint32_t x) { return (Sums)(Halves{} + x); }

  // Subtracts from each half that is no smaller. All differences are below 2^31.
  static Sums lowered(Sums x, Sums by) {
    const Halves halves = (Halves)x, difference = halves - (Halves)by;
    return (Sums)(difference < halves ? difference : halves);
  }
};

}  // namespace
}  // namespace gbaudit
