// What the kernels know of a field whose elements fill N machine words: GF(p), or GF(2^k).
//
// Both are in Montgomery's form: x is stored as x * R, for a power R of 2 or of the generator.
// Products are summed as they are, and one reduction, which divides by R, serves the whole sum.
#pragma once

#include "kernels/jobs.hpp"

namespace gbaudit {

// A number, or a polynomial over GF(2), with the least significant word first.
template <size_t N>
struct Wide {
  uint64_t at[N];
};

// Modulo a prime, R has one digit more than an element. So a sum may hold 2^34 products.
constexpr size_t kWideDigitBits = 29;
template <size_t N>
constexpr size_t kMontgomeryBits = (64 * N / kWideDigitBits + 2) * kWideDigitBits;

// A small prime has 23 bits, and a residue of least magnitude 22. So kResidueDepth products of two
// residues sum to below 2^52.
constexpr size_t kSmallPrimeBits = 23, kResidueDepth = 256, kPrimesAtOnce = 6;
struct SmallPrime {
  double value, reciprocal;
};

// Small primes m, whose product M is about four times any sum of kResidueDepth products of numbers
// below p, and the tables that take an element to its residues and back.
template <size_t N>
struct ResidueSystem {
  // A residue times a digit, summed over all the primes, stays below 2^51.
  static constexpr size_t kDigitBits = N < 6 ? 24 : 23;
  static constexpr size_t kDigits = (64 * N + kDigitBits - 1) / kDigitBits;
  static constexpr size_t kMostPrimes = 6 * N;
  // A weight is a number up to p: its digits, its ratio to p, and for a cofactor also 1/m.
  static constexpr size_t kRatio = kDigits, kQuotient = kDigits + 1, kColumns = kDigits + 2;
  using Weight = double[kColumns];

  size_t count;
  SmallPrime primes[kMostPrimes];
  // The digits' place values modulo m. For the second factor they are divided by M/m.
  double places[2][kMostPrimes][kDigits];
  Weight cofactors[kMostPrimes], product;  // M / (m R) and M / R, modulo p.
  Weight p;
  double place_ratios[kDigits];  // The digits' place values over p.
  Wide<N> p_words;
};

template <size_t N>
struct WideModulus {
  Wide<N> low;             // The prime or the polynomial, up to 2^(64 N).
  bool has_top;            // Whether the polynomial has the degree 64 N.
  uint64_t minus_inverse;  // Of the lowest word, modulo 2^64.
};

template <size_t N>
using WideSum = Wide<2 * N + 1>;

template <class Element>
using ResidueProduct = void (*)(const Product<Element>&, const ResidueSystem<sizeof(Element) / 8>&);

template <size_t N>
struct WideKernels {
  void (*add_product)(WideSum<N>&, const Wide<N>&, const Wide<N>&);
  Wide<N> (*reduce)(const WideSum<N>&, const WideModulus<N>&);
  void (*combine)(const Combination<Wide<N>>&, const WideModulus<N>&);
  ResidueProduct<Wide<N>> multiply;  // Null for GF(2^k).
};

// For GF(2^k). They have instruction sets of their own, as a processor's vectors tell nothing of
// its carry-less multiplication.
struct CarrylessKernels {
  const char* name;
  WideKernels<1> one_word;
  WideKernels<2> two_words;
  WideKernels<4> four_words;
};

extern const CarrylessKernels portable_carryless, pclmul_carryless, vpclmul_carryless,
    pmull_carryless;

}  // namespace gbaudit
