// The loops of a dense product around a tile that lives in registers: Goto and van de Geijn,
// Anatomy of high-performance matrix multiplication, ACM Trans. Math. Software 34 (2008).
#pragma once

#include "kernels/registers.hpp"

namespace gbaudit {
namespace {

// The Kernel packs kDepth rows of `in` on kBlockColumns, then the coefficients of kStripRows rows
// of `out`, and multiplies those in tiles of kTileRows rows and two vectors of kWidth entries.
template <bool kTransposed, class Kernel, class Element>
void multiply_blocks(const Kernel& kernel, const Product<Element>& job) {
  constexpr size_t kWidth = Kernel::kWidth, kStripRows = Kernel::kStripRows;
  auto* const packed =
      new typename Kernel::Packed;  // Too large for a thread's stack on some systems.
  for (size_t column = job.begin; column < job.end; column += Kernel::kBlockColumns) {
    const size_t vectors = min(Kernel::kBlockColumns, job.end - column) / kWidth;
    for (size_t first = 0; first < job.in_count; first += Kernel::kDepth) {
      const size_t depth = min(Kernel::kDepth, job.in_count - first);
      kernel.pack_rows(job.in + first, depth, column, vectors, *packed);
      for (size_t row = 0; row < job.out_count; row += kStripRows) {
        const size_t rows = min(kStripRows, job.out_count - row);
        const size_t used =
            kernel.template pack<kTransposed>(job, row, first, depth, packed->strip);
        for (size_t i = row + rows; i < min(job.out_count, row + 2 * kStripRows); ++i) {
          for (size_t at = 0; at < min(vectors * kWidth * sizeof(Element), Kernel::kPrefetched);
               at += 64)
            __builtin_prefetch(job.out[i] + column + at / sizeof(Element), 1, 2);
        }
        for (size_t v = 0; v < vectors && used > 0; v += 2) {
          const auto tile = v + 1 < vectors ? &Kernel::template multiply_tile<kTransposed, 2>
                                            : &Kernel::template multiply_tile<kTransposed, 1>;
          for (size_t i = 0; i < rows; i += Kernel::kTileRows) {
            (kernel.*tile)(job.out + row + i, rows - i, column + v * kWidth, packed->strip, i,
                           packed->in[v / 2], used);
          }
        }
      }
    }
  }
  delete packed;
}

template <class Kernel, class Element>
void multiply_blocks(const Kernel& kernel, const Product<Element>& job) {
  job.transposed ? multiply_blocks<true>(kernel, job) : multiply_blocks<false>(kernel, job);
}

}  // namespace
}  // namespace gbaudit
