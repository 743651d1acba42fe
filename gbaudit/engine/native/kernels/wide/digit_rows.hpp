// Combinations of rows modulo a prime of N words, digit by digit in vectors. A combination uses
// each entry once, so converting it to residues would not pay.
#pragma once

#include "kernels/wide/digits.hpp"

namespace gbaudit {
namespace {

template <size_t N>
class DigitRows {
 public:
  static void combine(const Combination<Wide<N>>& job, const WideModulus<N>& modulus) {
    uint32_t factors[kRows][kDigits], p[kDigits];
    split(modulus.low, p);
    for (size_t first = 0; first < job.count; first += kRows) {
      const size_t count = min(kRows, job.count - first);
      for (size_t k = 0; k < count; ++k) {
        __builtin_prefetch(job.in[first + k] + job.begin);
        split(job.coefficients[first + k], factors[k]);
      }
      for (size_t at = job.begin; at < job.end; at += Split::kWidth) {
        Vector sums[kPlaces];
        UNROLLED for (Vector& sum : sums) sum = Vector{};
        size_t terms = 0;
        for (size_t k = 0; k < count; ++k) {
          if (!add_product(sums, factors[k], job.in[first + k] + at, job.end - at)) continue;
          if (++terms % kTermsToCarry == 0) carry(sums);
        }
        if (terms) add_reduced(job.out + at, job.end - at, sums, p, modulus.minus_inverse);
      }
    }
  }

 private:
  static constexpr size_t kBits = kWideDigitBits;
  using Split = Digits<Wide<N>, kBits>;
  using Vector = typename Split::Vector;
  static constexpr size_t kDigits = Split::kCount, kPlaces = 2 * kDigits + 1;
  static constexpr uint64_t kMask = Split::kMask;
  // A place gains kDigits products from a term, and as many from the reduction.
  static constexpr size_t kTermsToCarry = ((size_t{1} << (64 - 2 * kBits)) - 1) / kDigits;
  // What is prefetched of so many rows stays in the first cache.
  static constexpr size_t kRows = 64;
  // So many digits of a coefficient find room in registers, beside those of the entries.
  static constexpr size_t kHeld = 5;

  static void split(const Wide<N>& x, uint32_t* digits) {
    UNROLLED for (size_t j = 0; j < kDigits; ++j) digits[j] = Split::digit(x.at, j);
  }

  // False if the entries are zero.
  [[gnu::always_inline]] static bool add_product(Vector* sums, const uint32_t* factor,
                                                 const Wide<N>* entries, size_t count) {
    UNROLLED for (size_t i = 0; i < Split::kWidth * N; i += 8) {
      __builtin_prefetch((entries + Split::kWidth)->at + i);
    }
    Vector words[N], x[kDigits], any = {};
    Split::read(entries, count, words);
    UNROLLED for (size_t w = 0; w < N; ++w) any |= words[w];
    if (Split::is_zero(any)) return false;
    UNROLLED for (size_t j = 0; j < kDigits; ++j) x[j] = Split::digit(words, j);
    UNROLLED for (size_t first = 0; first < kDigits; first += kHeld) {
      Vector c[kHeld], *const to = opaque(sums + first);
      const size_t held = min(kHeld, kDigits - first);
      UNROLLED for (size_t i = 0; i < held; ++i) c[i] = WordVectors::splat(factor[first + i]);
      UNROLLED for (size_t place = 0; place + 1 < held + kDigits; ++place) {
        Vector sum = to[place];
        UNROLLED for (size_t i = 0; i < held; ++i) {
          if (i <= place && place - i < kDigits)
            sum = kept(sum + WordVectors::times(c[i], x[place - i]));
        }
        to[place] = sum;
      }
    }
    return true;
  }

  // Leaves little more than a digit in each place.
  static void carry(Vector* sums) {
    UNROLLED for (size_t place = kPlaces - 1; place > 0; --place) {
      sums[place] += sums[place - 1] >> kBits;
      sums[place - 1] &= kMask;
    }
  }

  // Montgomery's reduction adds the multiple of p that clears the low kDigits + 1 places.
  static void add_reduced(Wide<N>* out, size_t count, Vector* sums, const uint32_t* p,
                          uint32_t minus_inverse) {
    Vector multiplier[kDigits + 1], words[N], result[kDigits], sum = {};
    Split::read(out, count, words);
    UNROLLED for (size_t place = 0; place < kPlaces; ++place) {
      // The carry and the latest multiplier come last, as all waits for them.
      Vector early = sums[place];
      UNROLLED for (size_t i = 0; i <= kDigits; ++i) {
        if (i < place && place - i < kDigits) {
          early = kept(early + WordVectors::times(multiplier[i], WordVectors::splat(p[place - i])));
        }
      }
      sum = early + (sum >> kBits);
      if (place <= kDigits) {
        multiplier[place] = WordVectors::times(sum, WordVectors::splat(minus_inverse)) & kMask;
        sum += WordVectors::times(multiplier[place], WordVectors::splat(p[0]));
      } else {
        sum += Split::digit(words, place - kDigits - 1);
        result[place - kDigits - 1] = sum & kMask;
      }
    }
    // With the entry that was there, this is below 3 p. Its top digit holds all that is left.
    result[kDigits - 1] = sum;
    UNROLLED for (int round = 0; round < 2; ++round) {
      Vector rest[kDigits], borrow = {};
      UNROLLED for (size_t j = 0; j < kDigits; ++j) {
        rest[j] = result[j] - p[j] - borrow;
        borrow = rest[j] >> 63;
        if (j + 1 < kDigits) rest[j] &= kMask;
      }
      UNROLLED for (size_t j = 0; j < kDigits; ++j) result[j] = borrow == 0 ? rest[j] : result[j];
    }
    UNROLLED for (size_t w = 0; w < N; ++w) words[w] = Vector{};
    UNROLLED for (size_t j = 0; j < kDigits; ++j) Split::put_digit(words, j, result[j]);
    Split::write(out, count, words);
  }
};

}  // namespace
}  // namespace gbaudit
