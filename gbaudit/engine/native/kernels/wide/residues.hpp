// From entries modulo a long prime p to their residues modulo small primes, and back.
//
// Both ways are products with a fixed matrix, as is the work in between, so one tile serves all
// three. All values are integers below 2^53, which doubles hold exactly.
#pragma once

#include "kernels/wide/digits.hpp"

namespace gbaudit {
namespace {

using Doubles = VectorOf<double, kVectorBytes / 8>::Type;

// Residues, or digits, of kSize neighbouring entries.
struct Strip {
  static constexpr size_t kSize = 2 * kVectorBytes / 8;
  Doubles halves[2];
};

// Adding this rounds a number below 2^51 to an integer, which the low bits then hold.
constexpr double kRounder = 0x1.8p52;
constexpr uint64_t kRounderBits = 0x4338000000000000;

Doubles rounded(Doubles x) { return (x + kRounder) - kRounder; }

// To the residue of least magnitude, or next to it.
Strip reduced(Strip x, const SmallPrime& prime) {
  UNROLLED for (Doubles& half : x.halves) half -= rounded(half * prime.reciprocal) * prime.value;
  return x;
}

// Calls finish(i, sum(c[i * kNextRow + k * kNextK] * in[k * stride] for k < depth)) for i < kRows.
template <size_t kRows, size_t kNextRow, size_t kNextK, class Finish>
[[gnu::always_inline]] inline void multiply_strips(const double* c, const Strip* in, size_t stride,
                                                   size_t depth, Finish finish) {
  Doubles low[kRows] = {}, high[kRows] = {};
  _Pragma("GCC unroll 1") for (size_t k = 0; k < depth; ++k, c += kNextK, in += stride) {
    UNROLLED for (size_t i = 0; i < kRows; ++i) {
      low[i] += in->halves[0] * c[i * kNextRow], high[i] += in->halves[1] * c[i * kNextRow];
    }
  }
  UNROLLED for (size_t i = 0; i < kRows; ++i) finish(i, Strip{{low[i], high[i]}});
}

// Each function takes a strip of entries, of which only `count` may exist. The strips for the
// small primes lie `stride` apart.
template <class Element>
class Residues {
 public:
  using System = ResidueSystem<sizeof(Element) / 8>;

  // Also fills the strips up to the next multiple of kPrimesAtOnce.
  [[gnu::noinline]] static void of(const Element* entries, size_t count, size_t factor,
                                   const System& system, Strip* residues, size_t stride) {
    Strip digits[kDigits];
    read(entries, count, 0, digits), read(entries, count, 1, digits);
    for (size_t r = 0; r < system.count; r += kPrimesAtOnce) {
      multiply_strips<kPrimesAtOnce, kDigits, 1>(
          system.places[factor][r], digits, 1, kDigits, [&](size_t i, Strip sum) {
            residues[(r + i) * stride] = reduced(sum, system.primes[r + i]);
          });
    }
  }

  // With a residue y for each prime m, the number is sum(y * M/m) - q * M, where q is the integer
  // next to sum(y / m). Its terms are taken modulo p, and added to the entries.
  [[gnu::noinline]] static void add(Element* entries, size_t count, const System& system,
                                    const Strip* residues, size_t stride) {
    Strip sums[kColumns];
    weigh<0>(system, residues, stride, sums);
    add_half(entries, count, 0, system, sums);
    if (count > kWidth) add_half(entries, count, 1, system, sums);
  }

 private:
  static constexpr size_t kDigits = System::kDigits, kBits = System::kDigitBits;
  static constexpr size_t kColumns = System::kColumns;
  using Split = Digits<Element, kBits>;
  using Vector = typename Split::Vector;
  static constexpr size_t N = Split::N, kWidth = Split::kWidth;

  [[gnu::always_inline]] static void read(const Element* entries, size_t count, size_t half,
                                          Strip* digits) {
    Vector words[N] = {};
    if (count > half * kWidth) Split::read(entries + half * kWidth, count - half * kWidth, words);
    UNROLLED for (size_t j = 0; j < kDigits; ++j) {
      digits[j].halves[half] = (Doubles)(Split::digit(words, j) | kRounderBits) - kRounder;
    }
  }

  // The columns of the weights from kFirst on, in tiles of like size.
  template <size_t kFirst>
  [[gnu::always_inline]] static void weigh(const System& system, const Strip* residues,
                                           size_t stride, Strip* sums) {
    constexpr size_t kLeft = kColumns - kFirst, kRows = kLeft / ((kLeft + 5) / 6);
    multiply_strips<kRows, 1, kColumns>(&system.cofactors[0][kFirst], residues, stride,
                                        system.count,
                                        [&](size_t i, Strip sum) { sums[kFirst + i] = sum; });
    if constexpr (kRows < kLeft) weigh<kFirst + kRows>(system, residues, stride, sums);
  }

  static void add_half(Element* entries, size_t count, size_t half, const System& system,
                       const Strip* sums) {
    Strip own[kDigits];
    read(entries, count, half, own);
    entries += half * kWidth, count -= half * kWidth;
    const Doubles q = rounded(sums[System::kQuotient].halves[half]);
    Doubles ratios[2] = {sums[System::kRatio].halves[half], -q * system.product[System::kRatio]};
    UNROLLED for (size_t j = 0; j < kDigits; ++j) {
      ratios[j % 2] += own[j].halves[half] * system.place_ratios[j];
    }
    // The ratio to p is off by less than 2^-19. So this leaves less than p, and seldom less than 0.
    const Doubles excess = rounded(ratios[0] + ratios[1] - (0.5 - 0x1p-16));

    // Each carry comes with kBias, so that a shift without sign serves.
    constexpr uint64_t kBias = kRounderBits >> kBits;
    Vector words[N] = {}, carry = Vector{} + kBias;
    UNROLLED for (size_t j = 0; j < kDigits; ++j) {
      const Doubles digit =
          sums[j].halves[half] + own[j].halves[half] - q * system.product[j] - excess * system.p[j];
      carry += (Vector)(digit + kRounder) - kBias;
      Split::put_digit(words, j, carry);
      carry >>= kBits;
    }
    Split::write(entries, count, words);
    if (__builtin_expect(Split::is_zero(carry - kBias), 1)) return;
    for (size_t i = 0; i < min(count, kWidth); ++i) {
      uint64_t* const entry = reinterpret_cast<uint64_t*>(entries + i);
      unsigned __int128 sum = 0;
      for (size_t w = 0; w < N && carry[i] != kBias; ++w) {
        entry[w] = sum = (sum >> 64) + entry[w] + system.p_words.at[w];
      }
    }
  }
};

}  // namespace
}  // namespace gbaudit
