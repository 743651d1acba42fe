// Long entries of a row, as vectors: each holds the same word or digit of neighbouring entries.
#pragma once

#include "kernels/word_vectors.hpp"

namespace gbaudit {
namespace {

// Digits are in base 2^kBits. An entry is a Wide number, or one word.
template <class Element, size_t kBits>
struct Digits {
  using Vector = WordVectors::Sums;
  static constexpr size_t N = sizeof(Element) / 8, kWidth = kVectorBytes / 8;
  static constexpr size_t kCount = (64 * N + kBits - 1) / kBits;
  static constexpr uint64_t kMask = (uint64_t{1} << kBits) - 1;

  // Only `count` of the entries may exist. The others are read as zero, and are not written.
  [[gnu::always_inline]] static void read(const Element* entries, size_t count, Vector* words) {
    Element padded[kWidth];
    if (__builtin_expect(count < kWidth, 0)) {
      UNROLLED for (size_t i = 0; i < kWidth; ++i) padded[i] = i < count ? entries[i] : Element{};
      entries = padded;
    }
    const auto* const from = reinterpret_cast<const uint64_t*>(entries);
    if constexpr (N == 1) return void(words[0] = load<Vector>(from));
    UNROLLED for (size_t w = 0; w + 1 < N; w += 2) {
#if defined(__AVX2__) && !defined(__AVX512BW__)
      const auto* const pairs = reinterpret_cast<const __m128i_u*>(from + w);
      const __m256i even = _mm256_loadu2_m128i(pairs + N, pairs);
      const __m256i odd = _mm256_loadu2_m128i(pairs + 3 * N / 2, pairs + N / 2);
      words[w] = (Vector)_mm256_unpacklo_epi64(even, odd);
      words[w + 1] = (Vector)_mm256_unpackhi_epi64(even, odd);
#else
      Vector low = {}, high = {};
      UNROLLED for (size_t i = 0; i < kWidth; ++i) {
        low[i] = from[i * N + w], high[i] = from[i * N + w + 1];
      }
      words[w] = low, words[w + 1] = high;
#endif
    }
  }

  [[gnu::always_inline]] static void write(Element* entries, size_t count, const Vector* words) {
    Element padded[kWidth];
    auto* const to = reinterpret_cast<uint64_t*>(count < kWidth ? padded : entries);
    if constexpr (N == 1) store(to, words[0]);
    UNROLLED for (size_t w = 0; w + 1 < N; w += 2) {
#if defined(__AVX2__) && !defined(__AVX512BW__)
      auto* const pairs = reinterpret_cast<__m128i_u*>(to + w);
      const auto low = (__m256i)words[w], high = (__m256i)words[w + 1];
      _mm256_storeu2_m128i(pairs + N, pairs, _mm256_unpacklo_epi64(low, high));
      _mm256_storeu2_m128i(pairs + 3 * N / 2, pairs + N / 2, _mm256_unpackhi_epi64(low, high));
#else
      UNROLLED for (size_t i = 0; i < kWidth; ++i) {
        to[i * N + w] = words[w][i], to[i * N + w + 1] = words[w + 1][i];
      }
#endif
    }
    if (__builtin_expect(count >= kWidth, 1)) return;
    UNROLLED for (size_t i = 0; i + 1 < kWidth; ++i) {
      if (i < count) entries[i] = padded[i];
    }
  }

  // Of N words, or of N vectors.
  template <class Word>
  [[gnu::always_inline]] static Word digit(const Word* words, size_t j) {
    const size_t w = j * kBits / 64, shift = j * kBits % 64;
    Word bits = words[w] >> shift;
    if (shift + kBits > 64 && w + 1 < N) bits |= words[w + 1] << (64 - shift);
    return bits & kMask;
  }

  // Takes the low bits of `bits`. The words start as zero, and whatever passes them is lost.
  [[gnu::always_inline]] static void put_digit(Vector* words, size_t j, Vector bits) {
    const size_t w = j * kBits / 64, shift = j * kBits % 64;
    words[w] |= (bits & kMask) << shift;
    if (shift + kBits > 64 && w + 1 < N) words[w + 1] |= (bits & kMask) >> (64 - shift);
  }

  static bool is_zero(Vector x) {
#if defined(__AVX2__) && !defined(__AVX512BW__)
    return _mm256_testz_si256((__m256i)x, (__m256i)x);
#else
    uint64_t any = 0;
    UNROLLED for (size_t i = 0; i < kWidth; ++i) any |= x[i];
    return any == 0;
#endif
  }
};

}  // namespace
}  // namespace gbaudit
