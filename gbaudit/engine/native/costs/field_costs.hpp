// What arithmetic costs in each kind of field. A Field names its own as `costs`.
#pragma once

#include <cstddef>

namespace gbaudit {

struct FieldCosts {
  // The time of a multiply-add in a dense product, over that of bytes.
  double entry;
  // Its time in one lane of a sweep, over that in a row that is reduced by itself.
  double lane;
  // The lanes of a block. Panels want many for each packed coefficient; other rows want the block
  // in a cache.
  size_t dense_lanes, loose_lanes;
  // Blocks beat narrow sweeps from this share of entries in panels on: never, without a kernel.
  double narrow_panels = 0.9;
  // So many combinations beyond the rank make it unlikely that a row is missed.
  size_t spare = 4;
  // Up to this density, a step's new rows are better kept as lists of terms.
  double sparse_result = 0.1;
  // multiply_rows packs its factors, which pays from so many rows on both sides, and this density.
  double least_product = 4, least_density = 0.25;
};

// Fields with vector kernels, by the size of an element.
constexpr FieldCosts kBitCosts{0.01, 0.0002, 2048, 2048, 0.9, 16, 0.01, 12, 0.01};
constexpr FieldCosts kByteCosts{1, 0.02, 512, 64};
constexpr FieldCosts kWordCosts{4, 0.03, 256, 64};
// Two limbs in narrow sweeps; tables of logarithms; and plain arithmetic on large elements.
constexpr FieldCosts kLimbCosts{100, 0.1, 16, 16, 2, 1};
constexpr FieldCosts kTableCosts{100, 0.15, 16, 16, 2, 1};
constexpr FieldCosts kScalarCosts{100, 1, 16, 16, 2, 1};

}  // namespace gbaudit
