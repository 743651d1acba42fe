// Products of matrices modulo a long prime, through their residues modulo small primes.
//
// A product of two 256-bit entries takes 23 multiplications of doubles, one for each small prime,
// where their digits would take 121. Converting an entry or a result takes about 300.
#pragma once

#include "kernels/wide/residues.hpp"

namespace gbaudit {
namespace {

// A tile of the result is a strip in each of its rows, and lives in registers. The tiles of a band
// share what they read of the second factor.
constexpr size_t kStripTileRows = kRegisters * 3 / 8, kBandRows = 4 * kStripTileRows;
// The length of a converted row of coefficients. A power of 2 would crowd the cache's sets.
constexpr size_t kBandLine = kResidueDepth + Strip::kSize;

// For one small prime.
template <bool kTransposed>
void multiply_band(Strip* out, size_t rows, const double* band, const Strip* in, size_t depth,
                   const SmallPrime& prime) {
  constexpr size_t kNextRow = kTransposed ? 1 : kBandLine, kNextK = kTransposed ? kBandRows : 1;
  for (size_t row = 0; row < rows; row += kStripTileRows) {
    multiply_strips<kStripTileRows, kNextRow, kNextK>(
        band + row * kNextRow, in, 1, depth,
        [&](size_t i, Strip sum) { out[row + i] = reduced(sum, prime); });
  }
}

template <class Element>
class Multimodular {
  using System = typename Residues<Element>::System;

 public:
  Multimodular(const Product<Element>& job, const System& system)
      : job_(job),
        system_(system),
        primes_(whole(system.count, kPrimesAtOnce)),
        columns_(even_part(job.end - job.begin, kMostColumns, kSize)),
        depth_(even_part(job.in_count, kResidueDepth, 1)),
        band_stride_((job.transposed ? depth_ : kBandLine) * kBandRows / kSize | 1),
        in_stride_(depth_ | 1),
        band_(new Strip[primes_ * (band_stride_ + kSumsStride + columns_ / kSize * in_stride_)]),
        sums_(band_ + primes_ * band_stride_),
        in_(sums_ + primes_ * kSumsStride) {}
  Multimodular(const Multimodular&) = delete;
  ~Multimodular() { delete[] band_; }

  void multiply() {
    for (size_t column = job_.begin; column < job_.end; column += columns_) {
      const size_t columns = min(columns_, job_.end - column);
      for (size_t first = 0; first < job_.in_count; first += depth_) {
        const size_t last = min(first + depth_, job_.in_count);
        for (size_t at = 0; at < columns; at += kSize) {
          size_t& start = starts_[at / kSize] = first;
          while (start < last && is_zero(job_.in[start] + column + at, columns - at)) ++start;
          for (size_t k = start; k < last; ++k) {
            if (k + kAhead < last) prefetch(job_.in[k + kAhead] + column + at);
            Residues<Element>::of(job_.in[k] + column + at, columns - at, 1, system_,
                                  in(at) + (k - first), in_stride_);
          }
        }
        for (size_t row = 0; row < job_.out_count; row += kBandRows) {
          add_band(row, min(kBandRows, job_.out_count - row), column, columns, first, last);
        }
      }
    }
  }

 private:
  static constexpr size_t kSize = Strip::kSize, kAhead = 3;
  static constexpr size_t kMostColumns = sizeof(Element) < 32 ? 256 : 128;
  // Odd strides keep the primes' arrays in different sets of the cache.
  static constexpr size_t kSumsStride = kBandRows | 1;

  static size_t whole(size_t size, size_t unit) { return (size + unit - 1) / unit * unit; }

  // The size of equal parts of at most `most`, in whole units.
  static size_t even_part(size_t size, size_t most, size_t unit) {
    return size ? whole((size - 1) / ((size - 1) / most + 1) + 1, unit) : unit;
  }

  [[gnu::always_inline]] static void prefetch(const Element* strip) {
    UNROLLED for (size_t at = 0; at < kSize * sizeof(Element); at += 64) {
      __builtin_prefetch(reinterpret_cast<const char*>(strip) + at, 0, 2);
    }
  }

  static bool is_zero(const Element* strip, size_t count) {
    const auto* const words = reinterpret_cast<const uint64_t*>(strip);
    for (size_t w = 0; w < min(count, kSize) * sizeof(Element) / 8; ++w) {
      if (words[w]) return false;
    }
    return true;
  }

  // The converted strips of the second factor at that column, prime after prime.
  Strip* in(size_t column) const { return in_ + column / kSize * primes_ * in_stride_; }

  void add_band(size_t row, size_t rows, size_t column, size_t columns, size_t first,
                size_t last) const {
    // Only the k from `from` to `last` have coefficients in these rows.
    size_t from = first;
    const size_t tiled = whole(rows, kStripTileRows);
    if (job_.transposed) {
      while (from < last && job_.lengths[from] <= row) ++from;
      while (from < last && job_.lengths[last - 1] <= row) --last;
      for (size_t k = from; k < last; ++k) {
        convert(k, job_.lengths[k], row, tiled, (k - from) * kBandRows);
      }
    } else {
      size_t longest = first;
      for (size_t i = row; i < row + rows; ++i) longest = max(longest, job_.lengths[i]);
      last = min(last, longest);
      for (size_t i = 0; i < tiled; ++i) {
        convert(row + i, i < rows ? job_.lengths[row + i] : 0, first, last - first, i * kBandLine);
      }
    }
    const auto multiply_one = job_.transposed ? multiply_band<true> : multiply_band<false>;
    for (size_t at = 0; at < columns; at += kSize) {
      const size_t start = max(from, starts_[at / kSize]);
      if (start >= last) continue;
      const size_t skipped = (start - from) * (job_.transposed ? kBandRows : 1);
      for (size_t i = 0; i < rows; ++i) prefetch(job_.out[row + i] + column + at);
      for (size_t r = 0; r < system_.count; ++r) {
        multiply_one(sums_ + r * kSumsStride, rows,
                     reinterpret_cast<const double*>(band_ + r * band_stride_) + skipped,
                     in(at) + r * in_stride_ + (start - first), last - start, system_.primes[r]);
      }
      for (size_t i = 0; i < rows; ++i) {
        Residues<Element>::add(job_.out[row + i] + column + at, columns - at, system_, sums_ + i,
                               kSumsStride);
      }
    }
  }

  // So many coefficients of a line, from `from` on, go to that place of the band.
  void convert(size_t line, size_t length, size_t from, size_t wanted, size_t place) const {
    for (size_t at = from; at < from + wanted; at += kSize) {
      Strip* const to = band_ + (place + at - from) / kSize;
      if (at >= length) {
        for (size_t r = 0; r < system_.count; ++r) to[r * band_stride_] = Strip{};
        continue;
      }
      const Element* const coefficients = job_.coefficients[line] + at;
      if (at + kBandRows < length) prefetch(coefficients + kBandRows);
      Residues<Element>::of(coefficients, length - at, 0, system_, to, band_stride_);
    }
  }

  const Product<Element>& job_;
  const System& system_;
  size_t primes_;           // That there is room for.
  size_t columns_, depth_;  // Of the part of the second factor that is converted at a time.
  size_t band_stride_, in_stride_;
  Strip *band_, *sums_, *in_;
  // The first k at which each strip is not zero. Rows in echelon form end early.
  size_t starts_[kMostColumns / kSize];
};

template <class Element>
void multiply_by_residues(const Product<Element>& job,
                          const ResidueSystem<sizeof(Element) / 8>& system) {
  Multimodular<Element>(job, system).multiply();
}

}  // namespace
}  // namespace gbaudit
