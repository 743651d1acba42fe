// The vector kernels, and what they are given.
// kernels.cpp is compiled once for each instruction set, so this header holds no inline code.
#pragma once

#include "kernels/jobs.hpp"
#include "kernels/wide/wide.hpp"

namespace gbaudit {

// For the vector kernels, rows are worked on in whole multiples of this many entries.
constexpr size_t kLanes = 16, kBitLanes = 512;

// sums[columns[k] * lanes + i] += sum(factors[r][i] * coefficients[r][k] for r < rows), for k in
// begin..end and i < lanes, which for words is 16 or 32. Those columns are marked as touched.
constexpr size_t kScatteredRows = 8;
template <class Element, class Sum, class Mark = bool>
struct Scattering {
  Sum* sums;
  Mark* touched;
  const uint32_t* columns;
  size_t lanes, begin, end, rows;
  const Sum* factors[kScatteredRows];
  const Element* coefficients[kScatteredRows];
};
using WordScattering = Scattering<uint32_t, uint32_t>;

// Stands for low + high * 2^32, modulo a prime of up to 64 bits.
struct Limbs {
  uint64_t low, high;
};

// A Scattering of one row into 4 or 8 lanes of limbs. A coefficient has three digits, and
// factors[j] holds the factors times 2^(j * kDigitBits), in limbs below 2^32. `touched` counts a
// column's products, and its sums are reduced before they can overflow.
constexpr size_t kDigitBits = 22, kLimbLanes = 4;
struct LimbScattering {
  Limbs* sums;
  uint8_t* touched;
  const uint32_t* columns;
  const uint64_t* coefficients;
  size_t lanes, begin, end;
  Limbs factors[3][2 * kLimbLanes];
};

// For GF(2^k): c * x for the 16 values of x's low half, then for those of its high half.
struct NibbleProducts {
  uint8_t low[16], high[16];
};

// Bit k of out[i] becomes bit i of in[k]. A row of `out` may be null, and is then left out.
struct BitTransposition {
  uint64_t* const* out;
  size_t out_count;
  const uint64_t* const* in;
  size_t in_count;
};

// An odd p < 2^31. Sums are kept below multiple * 2^32, where `multiple` is the greatest one of p
// up to 2^31; so many products, at least 2, can be added before that has to be subtracted.
struct WordModulus {
  uint32_t p, multiple, minus_inverse, r_squared;  // -1/p modulo 2^32, and 2^64 modulo p.
  uint64_t products_per_fold;
};

struct Kernels {
  const char* name;
  void (*combine_bytes)(const Combination<uint8_t>&, uint32_t p);
  void (*multiply_bytes)(const Product<uint8_t>&, uint32_t p);
  void (*combine_words)(const Combination<uint32_t>&, const WordModulus&);
  void (*multiply_words)(const Product<uint32_t>&, uint32_t p);
  void (*scatter_words)(const WordScattering&, const WordModulus&);
  void (*scatter_limbs)(const LimbScattering&, uint64_t p);
  void (*combine_binary)(const Combination<uint8_t>&, const NibbleProducts* by_coefficient);
  void (*multiply_binary)(const Product<uint8_t>&, const NibbleProducts* by_coefficient);
  // Over GF(2), rows and a Product's coefficients are packed, and a Combination's are all 1.
  void (*combine_bits)(const Combination<uint64_t>&);
  void (*multiply_bits)(const Product<uint64_t>&);
  void (*transpose_bits)(const BitTransposition&);
  // For primes of more than 31 bits.
  ResidueProduct<uint64_t> multiply_longs;
  WideKernels<2> two_words;
  WideKernels<4> four_words;
  WideKernels<6> six_words;
};

extern const Kernels portable_kernels, avx2_kernels, avx512_kernels, neon_kernels;

}  // namespace gbaudit
