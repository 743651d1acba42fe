// Arithmetic modulo p in floating point, where the processor multiplies fastest. All values are
// integers and all sums stay below 2^24 (float) or 2^53 (double), so nothing is ever rounded.
#pragma once

#include "kernels/entries.hpp"
#include "kernels/shorts.hpp"

namespace gbaudit {
namespace {

// Residues of type Element, computed with as Real. With two limbs, a coefficient is cut into
// halves of 16 bits, because a product of two 31-bit numbers does not fit a double. It is a
// Kernel for multiply_blocks.
template <class Element, class Real, size_t kLimbs>
struct Modular {
  explicit Modular(uint32_t p) : p_(p), real_p_(p), inverse_(Real(1) / p) {}

  void combine(const Combination<Element>& job) const {
    // The rows are not centred here, which doubles the size of a product.
    constexpr size_t kChunk = kDepth / 2;
    static_assert(kLimbs == 1);
    Real factors[kChunk];
    for (size_t first = 0; first < job.count; first += kChunk) {
      const size_t count = min(kChunk, job.count - first);
      pack_line(job.coefficients + first, count, 0, factors, factors);
      combine_columns<kRegisters / 4>(job, job.in + first, count, factors, job.begin);
    }
  }

  static constexpr size_t kWidth = kVectorBytes / sizeof(Real);
  // This many products of centred residues, and what finish() adds, still sum exactly.
  static constexpr size_t kDepth = 240;
  // A tile of the result lives in registers: kTileRows rows of two vectors for each limb.
  static constexpr size_t kTileRows = kRegisters * 3 / 8 / kLimbs;
  // Packed coefficients have 16 slots for each k: a tile's rows, limb after limb.
  static constexpr size_t kSlots = 16, kLimbSlots = kSlots / kLimbs;
  // So many columns of packed rows take half a megabyte, and stay in the second cache.
  static constexpr size_t kBlockColumns = 2048 / sizeof(Real);
  static constexpr size_t kStripRows = kTileRows, kPrefetched = 256, kAhead = 8;

  using Reals = typename VectorOf<Real, kWidth>::Type;
  using Ints = typename VectorOf<int32_t, kWidth>::Type;
  using Stored = Entries<Element, kWidth>;
  struct Packed {
    Reals in[kBlockColumns / kWidth / 2][kDepth * 2];
    Real strip[kSlots * kDepth];
  };

  static Reals to_reals(Ints ints) {
#if defined(__AVX512BW__)
    if constexpr (sizeof(Real) == 8) return _mm512_maskz_cvtepi32_pd(0xff, (__m256i)ints);
#elif defined(__AVX2__)
    if constexpr (sizeof(Real) == 8) return _mm256_cvtepi32_pd((__m128i)ints);
#elif defined(KERNELS_NEON)
    if constexpr (sizeof(Real) == 8) return (Reals)vcvtq_f64_s64(vmovl_s32((int32x2_t)ints));
#endif
    return __builtin_convertvector(ints, Reals);
  }

  static Ints to_ints(Reals reals) {
#if defined(KERNELS_NEON)
    if constexpr (sizeof(Real) == 8) return (Ints)vmovn_s64(vcvtq_s64_f64((float64x2_t)reals));
#endif
    return __builtin_convertvector(reals, Ints);
  }

  // From 0..p-1 to the residue of least magnitude.
  template <class Int>
  Int centred(Int x) const {
    return x - (((p_ / 2 - x) >> 31) & p_);
  }

  // `low` and `high` are the same place when there is one limb.
  void split(Element coefficient, Real& low, Real& high) const {
    const int32_t c = centred<int32_t>(coefficient);
    const int32_t upper = kLimbs == 2 ? (c + 0x8000) >> 16 : 0;
    high = upper;
    low = c - upper * 0x10000;
  }

  // To a residue of magnitude below p. Adding `magic` rounds to an integer.
  Reals reduced(Reals x) const {
    constexpr Real magic = sizeof(Real) == 4 ? 0x1.8p23 : 0x1.8p52;
    return x - ((x * inverse_ + magic) - magic) * real_p_;
  }

  void finish(Element* out, Reals low, Reals high) const {
    if constexpr (kLimbs == 2) low += reduced(high) * Real(0x10000);
    const Ints sum = to_ints(reduced(low + to_reals(Stored::read(out))));
    Stored::write(out, sum + ((sum >> 31) & p_));
  }

  template <size_t kVectors>
  void combine_columns(const Combination<Element>& job, const Element* const* in, size_t count,
                       const Real* factors, size_t column) const {
    for (; column + kVectors * kWidth <= job.end; column += kVectors * kWidth) {
      Reals sums[kVectors] = {};
      for (size_t k = 0; k < count; ++k) {
        const Element* const row = opaque(in[k] + column);
        // The rows lie scattered, so the processor cannot foresee them.
        const Element* const later = opaque(in[k + kAhead < count ? k + kAhead : k] + column);
        UNROLLED for (size_t i = 0; i < kVectors * kWidth; i += 64 / sizeof(Element)) {
          __builtin_prefetch(later + i);
        }
        UNROLLED for (size_t v = 0; v < kVectors; ++v) {
          sums[v] += to_reals(Stored::read(row + v * kWidth)) * factors[k];
        }
      }
      UNROLLED for (size_t v = 0; v < kVectors; ++v) {
        finish(job.out + column + v * kWidth, sums[v], Reals{});
      }
    }
    if constexpr (kVectors > 1) combine_columns<kVectors / 2>(job, in, count, factors, column);
  }

  template <bool kTransposed>
  static constexpr size_t place(size_t slot, size_t k) {
    return kTransposed ? k * kSlots + slot : slot * kDepth + k;
  }

  // Fills `wanted` places from the `count` coefficients that there are, and with zeros.
  void pack_line(const Element* from, size_t count, size_t wanted, Real* low, Real* high) const {
    size_t i = 0;
    for (; i + kWidth <= count; i += kWidth) {
      const Ints c = centred(Stored::read(from + i));
      const Ints upper = kLimbs == 2 ? (c + 0x8000) >> 16 : Ints{};
      if constexpr (kLimbs == 2) store(high + i, to_reals(upper));
      store(low + i, to_reals(c - (upper << 16)));
    }
    for (size_t j = i; j < wanted; j += kWidth) {
      store(low + j, Reals{});
      store(high + j, Reals{});
    }
    for (; i < count; ++i) split(from[i], low[i], high[i]);
  }

  // Packs a(row + i, first + k). Returns how many k matter: the rest are zero.
  template <bool kTransposed>
  size_t pack(const Product<Element>& job, size_t row, size_t first, size_t depth,
              Real* packed) const {
    size_t used = 0;
    for (size_t line = 0; line < (kTransposed ? depth : kTileRows); ++line) {
      const size_t wanted = kTransposed ? kLimbSlots : depth;
      const size_t source = (kTransposed ? first : row) + line, from = kTransposed ? row : first;
      const size_t length = kTransposed || source < job.out_count ? job.lengths[source] : 0;
      const size_t count = length > from ? min(wanted, length - from) : 0;
      const Element* coefficients = count ? job.coefficients[source] + from : nullptr;
      // The next tile reads on in each of these lines: too many for the processor to follow.
      if (kTransposed && count)
        __builtin_prefetch(coefficients + min(length - from, 3 * kTileRows), 0, 2);
      Real* low = packed + (kTransposed ? place<true>(0, line) : place<false>(line, 0));
      pack_line(coefficients, count, wanted, low,
                low + place<kTransposed>((kLimbs - 1) * kLimbSlots, 0));
      if (count) used = kTransposed ? line + 1 : used < count ? count : used;
    }
    return used;
  }

  template <bool kTransposed, size_t kVectors>
  void multiply_tile(Element* const* out, size_t rows, size_t column, const Real* coefficients,
                     size_t, const Reals* in, size_t depth) const {
    Reals sums[kLimbs][kTileRows][kVectors] = {};
    for (size_t k = 0; k < depth; ++k) {
      UNROLLED for (size_t limb = 0; limb < kLimbs; ++limb) {
        UNROLLED for (size_t i = 0; i < kTileRows; ++i) {
          const Real c = coefficients[place<kTransposed>(limb * kLimbSlots + i, k)];
          UNROLLED for (size_t v = 0; v < kVectors; ++v) sums[limb][i][v] += in[2 * k + v] * c;
        }
      }
    }
    UNROLLED for (size_t i = 0; i < kTileRows; ++i) {
      UNROLLED for (size_t v = 0; v < kVectors; ++v) {
        if (i < rows) finish(out[i] + column + v * kWidth, sums[0][i][v], sums[kLimbs - 1][i][v]);
      }
    }
  }

  void pack_rows(const Element* const* in, size_t depth, size_t column, size_t vectors,
                 Packed& packed) const {
    for (size_t k = 0; k < depth; ++k) {
      for (size_t v = 0; v < vectors; ++v)
        packed.in[v / 2][2 * k + v % 2] =
            to_reals(centred(Stored::read(in[k] + column + v * kWidth)));
    }
  }

  int32_t p_;
  Real real_p_, inverse_;
};

using Bytes = Modular<uint8_t, float, 1>;
using ShortWords = Modular<uint32_t, double, 1>;
using LongWords = Modular<uint32_t, double, 2>;
constexpr uint32_t kShortWordLimit = 1 << 23;

void combine_bytes(const Combination<uint8_t>& job, uint32_t p) { Bytes(p).combine(job); }

void multiply_bytes(const Product<uint8_t>& job, uint32_t p) {
  if (!multiply_as_shorts(job, p)) multiply_blocks(Bytes(p), job);
}

void multiply_words(const Product<uint32_t>& job, uint32_t p) {
  if (multiply_as_shorts(job, p)) return;
  p < kShortWordLimit ? multiply_blocks(ShortWords(p), job) : multiply_blocks(LongWords(p), job);
}

}  // namespace
}  // namespace gbaudit
