// Arithmetic in GF(2^k) on N words, for one instruction set. As in kernels.cpp, all has internal
// linkage. R is a^(64 N), so the modulus may be any, and a reduction needs no shifts.
#include "kernels/registers.hpp"

#if defined(__PCLMUL__)
#include <immintrin.h>
#elif defined(KERNELS_PMULL)
#include <arm_neon.h>
#endif

namespace gbaudit {
namespace {

// A vector has a pair of words for each of kEntries entries. A factor is the low word of a pair,
// and a product fills it.
#if defined(__VPCLMULQDQ__)
constexpr size_t kEntries = 2;
#else
constexpr size_t kEntries = 1;
#endif
using Pairs = VectorOf<uint64_t, 2 * kEntries>::Type;

Pairs times(Pairs a, Pairs b) {
#if defined(__VPCLMULQDQ__)
  return (Pairs)_mm256_clmulepi64_epi128((__m256i)a, (__m256i)b, 0);
#elif defined(__PCLMUL__)
  return (Pairs)_mm_clmulepi64_si128((__m128i)a, (__m128i)b, 0);
#elif defined(KERNELS_PMULL)
  return (Pairs)vreinterpretq_u64_p128(vmull_p64(a[0], b[0]));
#else
  // Integers with a bit in every fifth place multiply without a carry into the next such place.
  using Double = unsigned __int128;
  constexpr uint64_t kFifths = 0x1084210842108421;
  Pairs product = {};
  UNROLLED for (size_t place = 0; place < 5; ++place) {
    Double sum = 0;
    UNROLLED for (size_t i = 0; i < 5; ++i) {
      sum ^= Double{a[0] & kFifths << i} * (b[0] & kFifths << (5 + place - i) % 5);
    }
    product |=
        Pairs{uint64_t(sum) & kFifths << place, uint64_t(sum >> 64) & kFifths << (place + 1) % 5};
  }
  return product;
#endif
}

Pairs splat(uint64_t word) { return Pairs{} + word; }

// A word of the first entry, and that of the second if a vector has two.
Pairs factors(uint64_t first, [[maybe_unused]] uint64_t second) {
#if defined(__VPCLMULQDQ__)
  return (Pairs)_mm256_blend_epi32((__m256i)splat(first), (__m256i)splat(second), 0xF0);
#else
  return Pairs{first, 0};
#endif
}

Pairs high(Pairs x) {
#if defined(__VPCLMULQDQ__)
  return Pairs{x[1], x[1], x[3], x[3]};
#else
  return Pairs{x[1], x[1]};
#endif
}

// Karatsuba's method takes kParts products for two factors of N words, for a power N of 2. What
// follows them is linear, so it is done once for a whole sum.
template <size_t N>
struct Karatsuba {
  using Half = Karatsuba<N / 2>;
  static constexpr size_t kParts = 3 * Half::kParts;

  [[gnu::always_inline]] static void add_product(Pairs* parts, const Pairs* a, const Pairs* b) {
    Pairs a_sum[N / 2], b_sum[N / 2];
    UNROLLED for (size_t w = 0; w < N / 2; ++w) {
      a_sum[w] = a[w] ^ a[w + N / 2], b_sum[w] = b[w] ^ b[w + N / 2];
    }
    Half::add_product(parts, a, b);
    Half::add_product(parts + Half::kParts, a + N / 2, b + N / 2);
    Half::add_product(parts + 2 * Half::kParts, a_sum, b_sum);
  }

  // Adds to the 2 N words of the sum.
  [[gnu::always_inline]] static void join(const Pairs* parts, Pairs* words) {
    Pairs halves[3][N] = {};
    UNROLLED for (size_t i = 0; i < 3; ++i) Half::join(parts + i * Half::kParts, halves[i]);
    UNROLLED for (size_t w = 0; w < N; ++w) {
      words[w] ^= halves[0][w];
      words[w + N] ^= halves[1][w];
      words[w + N / 2] ^= halves[0][w] ^ halves[1][w] ^ halves[2][w];
    }
  }
};

template <>
struct Karatsuba<1> {
  static constexpr size_t kParts = 1;

  static void add_product(Pairs* parts, const Pairs* a, const Pairs* b) { *parts ^= times(*a, *b); }
  static void join(const Pairs* parts, Pairs* words) {
    words[0] ^= *parts, words[1] ^= high(*parts);
  }
};

template <size_t N>
struct Carryless {
  using Element = Wide<N>;
  using Method = Karatsuba<N>;

  static void add_product(WideSum<N>& sum, const Element& a, const Element& b) {
    Pairs x[N], y[N], parts[Method::kParts] = {}, words[2 * N] = {};
    UNROLLED for (size_t w = 0; w < N; ++w) x[w] = splat(a.at[w]), y[w] = splat(b.at[w]);
    Method::add_product(parts, x, y);
    Method::join(parts, words);
    UNROLLED for (size_t w = 0; w < 2 * N; ++w) sum.at[w] ^= words[w][0];
  }

  // Adds the multiple of the modulus that clears the low N of 2 N words.
  [[gnu::always_inline]] static void divide(Pairs* words, const WideModulus<N>& modulus) {
    UNROLLED for (size_t i = 0; i < N; ++i) {
      const Pairs multiplier = times(words[i], splat(modulus.minus_inverse));
      UNROLLED for (size_t w = 0; w < N; ++w) {
        const Pairs product = times(multiplier, splat(modulus.low.at[w]));
        words[i + w] ^= product, words[i + w + 1] ^= high(product);
      }
      words[i + N] ^= multiplier & -uint64_t{modulus.has_top};
    }
  }

  static Element reduce(const WideSum<N>& sum, const WideModulus<N>& modulus) {
    Pairs words[2 * N];
    UNROLLED for (size_t w = 0; w < 2 * N; ++w) words[w] = splat(sum.at[w]);
    divide(words, modulus);
    Element result;
    UNROLLED for (size_t w = 0; w < N; ++w) result.at[w] = words[N + w][0];
    return result;
  }

  // So many entries of a row after row k. The rows lie scattered, so the processor cannot foresee
  // them.
  template <size_t kCount>
  [[gnu::always_inline]] static void prefetch(const Combination<Element>& job, size_t k,
                                              size_t column) {
    constexpr size_t kAhead = 6;
    const Element* const later = job.in[min(k + kAhead, job.count - 1)] + column;
    UNROLLED for (size_t i = 0; i < kCount; i += 8 / N) __builtin_prefetch(later + i);
  }

  // On kVectors vectors from that column on, each with kTaken entries.
  template <size_t kVectors, size_t kTaken>
  static void combine_columns(const Combination<Element>& job, const WideModulus<N>& modulus,
                              size_t column) {
    for (; column + kVectors * kTaken <= job.end; column += kVectors * kTaken) {
      Pairs parts[kVectors][Method::kParts] = {};
      for (size_t k = 0; k < job.count; ++k) {
        prefetch<kVectors * kTaken>(job, k, column);
        const Element* row = opaque(job.in[k] + column);
        Pairs c[N], x[N];
        UNROLLED for (size_t w = 0; w < N; ++w) c[w] = splat(job.coefficients[k].at[w]);
        UNROLLED for (size_t v = 0; v < kVectors; ++v, row += kTaken) {
          UNROLLED for (size_t w = 0; w < N; ++w) x[w] = factors(row->at[w], row[kTaken - 1].at[w]);
          Method::add_product(parts[v], c, x);
        }
      }
      UNROLLED for (size_t v = 0; v < kVectors; ++v) {
        Pairs words[2 * N] = {};
        Method::join(parts[v], words);
        divide(words, modulus);
        UNROLLED for (size_t i = 0; i < kTaken; ++i) {
          Element& out = job.out[column + v * kTaken + i];
          UNROLLED for (size_t w = 0; w < N; ++w) out.at[w] ^= words[N + w][2 * i];
        }
      }
    }
    if constexpr (kVectors > 1) {
      combine_columns<kVectors / 2, kTaken>(job, modulus, column);
    } else if constexpr (kTaken > 1) {
      combine_columns<1, 1>(job, modulus, column);
    }
  }

  // Up to GF(2^16) a product has 31 bits, so one multiplication serves two entries that share a
  // word. Returns the first column that is left.
  template <size_t kVectors>
  static size_t combine_short_columns(const Combination<Element>& job,
                                      const WideModulus<N>& modulus, size_t column) {
    constexpr size_t kWords = 2 * kEntries, kTaken = 2 * kWords * kVectors;
    for (; column + kTaken <= job.end; column += kTaken) {
      Pairs sums[kVectors][2] = {};
      for (size_t k = 0; k < job.count; ++k) {
        prefetch<kTaken>(job, k, column);
        const Element* row = opaque(job.in[k] + column);
        const Pairs c = splat(job.coefficients[k].at[0]);
        UNROLLED for (size_t v = 0; v < kVectors; ++v, row += 2 * kWords) {
          const Pairs x = load<Pairs>(row) | load<Pairs>(row + kWords) << 32;
          sums[v][0] ^= times(c, x), sums[v][1] ^= times(c, high(x));
        }
      }
      UNROLLED for (size_t v = 0; v < 2 * kVectors; ++v) {
        UNROLLED for (size_t odd = 0; odd < 2; ++odd) {
          Pairs words[2] = {sums[v / 2][odd] >> v % 2 * 32 & 0xFFFFFFFF};
          divide(words, modulus);
          Element* const out = job.out + column + v * kWords + odd;
          UNROLLED for (size_t i = 0; i < kWords; i += 2) out[i].at[0] ^= words[1][i];
        }
      }
    }
    if constexpr (kVectors > 1) return combine_short_columns<kVectors / 2>(job, modulus, column);
    return column;
  }

  static void combine(const Combination<Element>& job, const WideModulus<N>& modulus) {
    size_t column = job.begin;
    if constexpr (N == 1) {
      if (!modulus.has_top && modulus.low.at[0] >> 17 == 0) {
        column = combine_short_columns<4>(job, modulus, column);
      }
    }
    combine_columns<max(1, 8 / Method::kParts), kEntries>(job, modulus, column);
  }
};

template <size_t N>
constexpr WideKernels<N> kKernels = {Carryless<N>::add_product, Carryless<N>::reduce,
                                     Carryless<N>::combine, nullptr};

}  // namespace

const CarrylessKernels KERNELS_SYMBOL = {KERNELS_NAME, kKernels<1>, kKernels<2>, kKernels<4>};

}  // namespace gbaudit
