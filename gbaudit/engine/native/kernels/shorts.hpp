// Products of matrices modulo p < 2^16, where one instruction multiplies pairs of 16-bit integers
// and adds each pair. Only x86 has it.
#pragma once

#include "kernels/blocked_product.hpp"
#include "kernels/entries.hpp"

namespace gbaudit {
namespace {

#if defined(__SSE2__)

// A Kernel for multiply_blocks. With two limbs, a coefficient is cut into bytes so that the sums
// fit 32 bits.
template <class Element, size_t kLimbs>
struct Shorts {
  explicit Shorts(uint32_t p) : p_(p), inverse_(1.0f / p) {}

  static constexpr size_t kWidth = kVectorBytes / 4, kDepth = 256, kPairs = kDepth / 2;
  // A tile of the result lives in registers: two vectors for each limb of each of its rows.
  static constexpr size_t kTileRows = kRegisters / 4 / kLimbs;
  // So many columns of packed rows take a quarter of a megabyte.
  static constexpr size_t kBlockColumns = 512, kStripRows = kWidth, kPrefetched = 64;

  using Stored = Entries<Element, kWidth>;
  using Ints = typename Stored::Ints;
  using Unsigned = typename VectorOf<uint32_t, kWidth>::Type;
  using Floats = typename VectorOf<float, kWidth>::Type;
  using Halves = typename VectorOf<int16_t, kWidth>::Type;

  // Of kWidth rows of coefficients. Each word holds those for two rows of `in`.
  struct Strip {
    int32_t limbs[kLimbs][kWidth * kPairs];
  };
  struct Packed {
    Ints in[kBlockColumns / kWidth / 2][kPairs * 2];
    Strip strip;
  };
  template <bool kTransposed>
  static constexpr size_t place(size_t row, size_t pair) {
    return kTransposed ? pair * kWidth + row : row * kPairs + pair;
  }

  static Ints pair_products(Ints a, Ints b) {
#if defined(__AVX512BW__)
    return (Ints)_mm512_madd_epi16((__m512i)a, (__m512i)b);
#elif defined(__AVX2__)
    return (Ints)_mm256_madd_epi16((__m256i)a, (__m256i)b);
#else
    return (Ints)_mm_madd_epi16((__m128i)a, (__m128i)b);
#endif
  }

  static Ints paired(Ints first, Ints second) {
    return (first & 0xFFFF) | (Ints)((Unsigned)second << 16);
  }
  static Ints limb(Ints c, size_t index) {
    const Ints upper = kLimbs == 2 ? (c + 0x80) >> 8 : Ints{};
    return index ? upper : c - upper * 0x100;
  }

  // The residues of least magnitude. A line is zero from its length on.
  Ints centred(const Element* line, size_t length, size_t at) const {
    Ints x = {};
    if (at + kWidth <= length) {
      x = Stored::read(line + at);
    } else if (at < length) {
      Element rest[kWidth] = {};
      for (size_t i = at; i < length; ++i) rest[i - at] = line[i];
      x = Stored::read(rest);
    }
    return x - (((p_ / 2 - x) >> 31) & p_);
  }

  // To a residue of magnitude below p. Adding `magic` rounds to an integer.
  Ints reduced(Ints x) const {
    constexpr float magic = 0x1.8p23;
    const Floats quotient = (__builtin_convertvector(x, Floats) * inverse_ + magic) - magic;
    return x - __builtin_convertvector(quotient, Ints) * p_;
  }

  // Packs a(row + i, first + k). Returns how many pairs matter: the rest are zero.
  template <bool kTransposed>
  size_t pack(const Product<Element>& job, size_t row, size_t first, size_t depth,
              Strip& strip) const {
    size_t used = 0;
    if constexpr (kTransposed) {
      auto line = [&](size_t k) {
        const size_t length = k < depth ? job.lengths[first + k] : 0;
        if (length <= row) return Ints{};
        used = k + 1;
        // The next strips read on in each of these lines: too many for the processor to follow.
        __builtin_prefetch(job.coefficients[first + k] + min(length, row + 3 * kWidth), 0, 2);
        return centred(job.coefficients[first + k], length, row);
      };
      for (size_t k = 0; k < depth; k += 2) {
        const Ints a = line(k), b = line(k + 1);
        UNROLLED for (size_t l = 0; l < kLimbs; ++l) {
          store(strip.limbs[l] + place<true>(0, k / 2), paired(limb(a, l), limb(b, l)));
        }
      }
    } else {
      auto length_of = [&](size_t i) {
        return row + i < job.out_count ? min(job.lengths[row + i], first + depth) : 0;
      };
      for (size_t i = 0; i < kWidth; ++i) {
        if (length_of(i) > first + used) used = length_of(i) - first;
      }
      for (size_t i = 0; i < kWidth; ++i) {
        const size_t length = length_of(i);
        for (size_t k = 0; k < used; k += kWidth) {
          const Ints c = centred(length ? job.coefficients[row + i] : nullptr, length, first + k);
          UNROLLED for (size_t l = 0; l < kLimbs; ++l) {
            store(strip.limbs[l] + place<false>(i, k / 2),
                  __builtin_convertvector(limb(c, l), Halves));
          }
        }
      }
    }
    return (used + 1) / 2;
  }

  template <bool kTransposed, size_t kVectors>
  void multiply_tile(Element* const* out, size_t rows, size_t column, const Strip& strip,
                     size_t row, const Ints* in, size_t pairs) const {
    Ints sums[kLimbs][kTileRows][kVectors] = {};
    for (size_t k = 0; k < pairs; ++k) {
      UNROLLED for (size_t l = 0; l < kLimbs; ++l) {
        UNROLLED for (size_t i = 0; i < kTileRows; ++i) {
          const Ints c = Ints{} + strip.limbs[l][place<kTransposed>(row + i, k)];
          UNROLLED for (size_t v = 0; v < kVectors; ++v) {
            sums[l][i][v] += pair_products(in[2 * k + v], c);
          }
        }
      }
    }
    UNROLLED for (size_t i = 0; i < kTileRows; ++i) {
      UNROLLED for (size_t v = 0; v < kVectors; ++v) {
        if (i >= rows) return;
        Element* const to = out[i] + column + v * kWidth;
        Ints sum = sums[0][i][v] + Stored::read(to);
        if constexpr (kLimbs == 2) sum += reduced(sums[1][i][v]) * 0x100;
        sum = reduced(sum);
        Stored::write(to, sum + ((sum >> 31) & p_));
      }
    }
  }

  void pack_rows(const Element* const* in, size_t depth, size_t column, size_t vectors,
                 Packed& packed) const {
    for (size_t k = 0; k < depth; k += 2) {
      // A last row without a partner is doubled, and meets zeros.
      const Element *a = in[k] + column, *b = in[min(k + 1, depth - 1)] + column;
      for (size_t v = 0; v < vectors; ++v, a += kWidth, b += kWidth)
        packed.in[v / 2][k + v % 2] = paired(centred(a, kWidth, 0), centred(b, kWidth, 0));
    }
  }

  int32_t p_;
  float inverse_;
};

// False if p is too large.
template <class Element>
bool multiply_as_shorts(const Product<Element>& job, uint32_t p) {
  constexpr uint32_t kOneLimb = 1 << 12, kTwoLimbs = 1 << 16;
  if (p < kOneLimb) {
    multiply_blocks(Shorts<Element, 1>(p), job);
  } else if constexpr (sizeof(Element) > 1) {
    if (p < kTwoLimbs) multiply_blocks(Shorts<Element, 2>(p), job);
  }
  return p < kTwoLimbs;
}

#else

template <class Element>
bool multiply_as_shorts(const Product<Element>&, uint32_t) {
  return false;
}

#endif

}  // namespace
}  // namespace gbaudit
