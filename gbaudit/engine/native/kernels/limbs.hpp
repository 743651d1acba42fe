// Adding multiples of a row to scattered nodes, modulo p < 2^64. A limb times a digit has 54 bits,
// so vectors can add hundreds of products without a carry.
#pragma once

#include "kernels/word_vectors.hpp"

namespace gbaudit {
namespace {

// Due after 256 products, each of which adds less than 9/16 * 2^56 to a limb.
__attribute__((noinline)) void reduce_limbs(Limbs* sums, size_t count, uint64_t p) {
  for (size_t i = 0; i < count; ++i) {
    const uint64_t rest = ((static_cast<unsigned __int128>(sums[i].high) << 32) + sums[i].low) % p;
    sums[i] = {rest & UINT32_MAX, rest >> 32};
  }
}

template <size_t kCount>
void scatter_limbs(const LimbScattering& job, uint64_t p) {
  using Sums = WordVectors::Sums;
  constexpr size_t kStep = sizeof(Sums) / sizeof(Limbs), kVectors = kCount / kStep, kAhead = 8;
  constexpr uint64_t kDigit = (uint64_t{1} << kDigitBits) - 1;
  Sums factors[3][kVectors];
  UNROLLED for (size_t j = 0; j < 3; ++j) {
    UNROLLED for (size_t v = 0; v < kVectors; ++v) factors[j][v] =
        load<Sums>(job.factors[j] + v * kStep);
  }
  // Copies, which no store to a node can change.
  Limbs* const all = job.sums;
  uint8_t* const touched = job.touched;
  const uint32_t* const columns = job.columns;
  const uint64_t* const coefficients = job.coefficients;
  for (size_t k = job.begin, end = job.end; k < end; ++k) {
    const Limbs* const later = all + size_t{columns[min(k + kAhead, end - 1)]} * kCount;
    UNROLLED for (size_t i = 0; i < kCount; i += kLimbLanes) __builtin_prefetch(later + i);
    const size_t column = columns[k];
    Limbs* const at = opaque(all + column * kCount);
    const Sums c = Sums{} + coefficients[k];
    const Sums digits[3] = {c & kDigit, c >> kDigitBits & kDigit, c >> 2 * kDigitBits};
    UNROLLED for (size_t v = 0; v < kVectors; ++v) {
      Sums sum = load<Sums>(at + v * kStep);
      UNROLLED for (size_t j = 0; j < 3; ++j) sum += WordVectors::times(factors[j][v], digits[j]);
      store(at + v * kStep, sum);
    }
    if (__builtin_expect(++touched[column] == 0, 0)) {
      touched[column] = 1;
      reduce_limbs(at, kCount, p);
    }
  }
}

void scatter_limbs(const LimbScattering& job, uint64_t p) {
  job.lanes == kLimbLanes ? scatter_limbs<kLimbLanes>(job, p)
                          : scatter_limbs<2 * kLimbLanes>(job, p);
}

}  // namespace
}  // namespace gbaudit
