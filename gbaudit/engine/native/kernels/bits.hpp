// Arithmetic on packed rows over GF(2). Products use the method of the four Russians.
#pragma once

#include "kernels/registers.hpp"

namespace gbaudit {
namespace {

using Words = VectorOf<uint64_t, kVectorBytes / 8>::Type;
constexpr size_t kVectorWords = kVectorBytes / 8;
// Rows are worked on a cache line at a time.
constexpr size_t kLineWords = kBitLanes / 64, kLineVectors = kLineWords / kVectorWords;

template <size_t kVectors = kRegisters / 2>
void combine_bits_from(const Combination<uint64_t>& job, size_t word) {
  for (; word + kVectors * kVectorWords <= job.end / 64; word += kVectors * kVectorWords) {
    Words sums[kVectors];
    UNROLLED for (size_t v = 0; v < kVectors; ++v) {
      sums[v] = load<Words>(job.out + word + v * kVectorWords);
    }
    for (size_t k = 0; k < job.count; ++k) {
      const uint64_t* const row = opaque(job.in[k] + word);
      UNROLLED for (size_t v = 0; v < kVectors; ++v) sums[v] ^= load<Words>(row + v * kVectorWords);
    }
    UNROLLED for (size_t v = 0; v < kVectors; ++v)
        store(job.out + word + v * kVectorWords, sums[v]);
  }
  if constexpr (kVectors > kLineVectors) combine_bits_from<kVectors / 2>(job, word);
}

void combine_bits(const Combination<uint64_t>& job) { combine_bits_from(job, job.begin / 64); }

// Transposes a square of 64 x 64 bits in each lane, by swapping ever smaller quarters.
void transpose_squares(Words* rows) {
  uint64_t mask = 0xFFFFFFFF;
  UNROLLED for (size_t half = 32; half > 0; half /= 2, mask ^= mask << half) {
    for (size_t first = 0; first < 64; first += 2 * half) {
      for (size_t i = first; i < first + half; ++i) {
        const Words difference = (rows[i] >> half ^ rows[i + half]) & mask;
        rows[i] ^= difference << half;
        rows[i + half] ^= difference;
      }
    }
  }
}

// Those words of a row that holds `available` of them, and zeros for the rest.
Words load_words(const uint64_t* row, size_t first, size_t available) {
  if (first + kVectorWords <= available) return load<Words>(row + first);
  Words words = {};
  for (size_t w = first; w < available; ++w) words[w - first] = row[w];
  return words;
}

void transpose_bits(const BitTransposition& job) {
  for (size_t first = 0; first < job.in_count; first += 64) {
    for (size_t lane = 0; lane < job.out_count; lane += 64 * kVectorWords) {
      Words square[64];
      for (size_t k = 0; k < 64; ++k) {
        square[k] = first + k < job.in_count ? load<Words>(job.in[first + k] + lane / 64) : Words{};
      }
      transpose_squares(square);
      for (size_t i = 0; i < min(64 * kVectorWords, job.out_count - lane); ++i) {
        if (job.out[lane + i]) job.out[lane + i][first / 64] = square[i % 64][i / 64];
      }
    }
  }
}

// A chunk is 64 rows of `in`. Its tables hold a line of all sums of kBits neighbouring rows, and
// serve up to kRows rows of `out` before they are made anew.
template <size_t kBits, size_t kRows>
class BitProduct {
 public:
  static void multiply(const Product<uint64_t>& job) {
    BitProduct* const product = new BitProduct;  // Too large for a thread's stack on some systems.
    for (size_t row = 0, rows; row < job.out_count; row += rows) {
      // The last two parts are of like size, and start at whole words.
      const size_t left = job.out_count - row;
      rows = left <= kRows ? left : min(kRows, (left + 127) / 128 * 64);
      for (size_t first = 0; first < job.in_count; first += 64 * kChunks)
        product->add_part(job, row, rows, first, min(64 * kChunks, job.in_count - first));
    }
    delete product;
  }

 private:
  static constexpr size_t kChunks = 16, kTables = 64 / kBits, kSums = size_t{1} << kBits;
  struct alignas(64) Line {
    Words vectors[kLineVectors];
  };

  void add_part(const Product<uint64_t>& job, size_t row, size_t rows, size_t first, size_t depth) {
    pack(job, row, rows, first, depth);
    uint64_t named[kChunks] = {};  // The rows of each chunk that have a coefficient.
    for (size_t chunk = 0; 64 * chunk < depth; ++chunk) {
      for (size_t i = 0; i < rows; ++i) named[chunk] |= coefficients_[chunk][i];
    }
    for (size_t word = job.begin / 64; word < job.end / 64; word += kLineWords) {
      size_t used[kChunks], count = 0;
      for (size_t chunk = 0; 64 * chunk < depth; ++chunk) {
        if (any_line(job.in + first + 64 * chunk, named[chunk], word)) used[count++] = chunk;
      }
      auto given = [out = job.out + row, rows, word](size_t i) {
        __builtin_prefetch(out[min(i + 16, rows - 1)] + word, 1);
        return out[i] + word;
      };
      // Between two chunks the lines lie side by side, as those of `out` would crowd a cache's
      // sets.
      auto own = [this](size_t i) { return sums_[i]; };
      for (size_t c = 0; c < count; ++c) {
        tabulate(job.in + first + 64 * used[c], min(64, depth - 64 * used[c]), word);
        auto add_to = [&](auto from) {
          const uint64_t* const bits = coefficients_[used[c]];
          c + 1 < count ? add_chunk(bits, rows, from, own) : add_chunk(bits, rows, from, given);
        };
        c > 0 ? add_to(own) : add_to(given);
      }
    }
  }

  // Whether that line is nonzero in one of the named rows.
  static bool any_line(const uint64_t* const* in, uint64_t named, size_t word) {
    uint64_t bits = 0;
    for (; named && !bits; named &= named - 1) {
      for (size_t w = 0; w < kLineWords; ++w) bits |= in[__builtin_ctzll(named)][word + w];
    }
    return bits;
  }

  // Gathers a(row + i, first + k) in words of 64 k.
  void pack(const Product<uint64_t>& job, size_t row, size_t rows, size_t first, size_t depth) {
    const size_t chunks = (depth + 63) / 64;
    if (job.transposed) {
      for (size_t chunk = 0; chunk < chunks; ++chunk) {
        for (size_t i = 0; i < rows; i += 64 * kVectorWords) {
          Words square[64] = {};
          for (size_t k = 64 * chunk; k < min(64 * chunk + 64, depth); ++k) {
            square[k % 64] = load_words(job.coefficients[first + k], (row + i) / 64,
                                        (job.lengths[first + k] + 63) / 64);
          }
          transpose_squares(square);
          for (size_t w = 0; w < kVectorWords; ++w) {
            for (size_t j = 0; j < 64; ++j) coefficients_[chunk][i + 64 * w + j] = square[j][w];
          }
        }
      }
    } else {
      for (size_t i = 0; i < rows; ++i) {
        for (size_t chunk = 0, k = first; chunk < chunks; ++chunk, k += 64) {
          coefficients_[chunk][i] =
              k < job.lengths[row + i] ? job.coefficients[row + i][k / 64] : 0;
        }
      }
    }
  }

  void tabulate(const uint64_t* const* in, size_t count, size_t word) {
    for (size_t k = 0; k < count; ++k) __builtin_prefetch(in[k] + word + kLineWords, 0, 2);
    for (size_t t = 0; t < kTables; ++t) {
      Line rows[kBits] = {}, sum = {};
      for (size_t bit = 0; bit < kBits && kBits * t + bit < count; ++bit)
        __builtin_memcpy(rows + bit, in[kBits * t + bit] + word, sizeof(Line));
      auto add = [&](const Line& row) {
        UNROLLED for (size_t v = 0; v < kLineVectors; ++v) sum.vectors[v] ^= row.vectors[v];
      };
      // In Gray's code each sum is the last one plus a row. There is one such code for the first
      // four rows, which is back at 0 after its 16 sums, and one for the others.
      for (size_t high = 0; high < kSums / 16; ++high) {
        if (high > 0) add(rows[4 + __builtin_ctz(high)]);
        Line* const sums = tables_ + t * kSums + 16 * (high ^ high >> 1);
        UNROLLED for (size_t low = 0; low < 16; ++low) {
          UNROLLED for (size_t v = 0; v < kLineVectors; ++v) sums[low ^ low >> 1].vectors[v] =
              sum.vectors[v];
          add(rows[min(__builtin_ctz(low + 1), 3)]);
        }
      }
    }
  }

  // Sets the line to(i) to the line from(i) plus the sum that coefficients[i] names.
  template <class From, class To>
  void add_chunk(const uint64_t* coefficients, size_t rows, From from, To to) {
    for (size_t i = 0; i < rows; ++i) {
      Words sums[kLineVectors];
      const uint64_t* const source = from(i);
      UNROLLED for (size_t v = 0; v < kLineVectors; ++v) sums[v] =
          load<Words>(source + v * kVectorWords);
      if (const uint64_t bits = coefficients[i]) {
        UNROLLED for (size_t t = 0; t < kTables; ++t) {
          const Line& line = opaque(tables_ + (bits >> t * kBits) % kSums)[t * kSums];
          UNROLLED for (size_t v = 0; v < kLineVectors; ++v) sums[v] =
              kept(sums[v] ^ line.vectors[v]);
        }
      }
      uint64_t* const target = to(i);
      UNROLLED for (size_t v = 0; v < kLineVectors; ++v) store(target + v * kVectorWords, sums[v]);
    }
  }

  Line tables_[kTables * kSums];
  alignas(64) uint64_t sums_[kRows][kLineWords];
  uint64_t coefficients_[kChunks][kRows + kLineWords];  // Longer, to spread over a cache's sets.
};

// Tables of 4 bits fit the first cache. Those of 8 need the second, and halve the look-ups, which
// repays them from so many rows on.
void multiply_bits(const Product<uint64_t>& job) {
  job.out_count < 448 ? BitProduct<4, 512>::multiply(job) : BitProduct<8, 4096>::multiply(job);
}

}  // namespace
}  // namespace gbaudit
