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
  // multiply_rows packs its factors, which pays from so many rows and columns, and this density.
  double least_product = 4, least_density = 0.25;
  // The time of a lane in a panel, over that in other rows.
  double panel_lane = 1;
  // The time that blocks take to put an entry into a tile, over a multiply-add of a row by itself.
  double tiling = 4;
  // If not 0, a search starts with at most so many combinations, as it may find nothing. That
  // pays where a sweep costs little more than its lanes.
  size_t first_lanes = 0;
};

// Fields with vector kernels, by the size of an element.
constexpr FieldCosts kBitCosts{0.01, 0.0002, 2048, 2048, 0.9, 16, 0.01, 12, 0.01};
constexpr FieldCosts kByteCosts{1, 0.02, 512, 64};
constexpr FieldCosts kWordCosts{4, 0.03, 256, 64};
// Two limbs in narrow sweeps, and residues in panels.
constexpr FieldCosts kLimbCosts{.entry = 12,
                                .lane = 0.1,
                                .dense_lanes = 128,
                                .loose_lanes = 16,
                                .narrow_panels = 0.98,
                                .spare = 1,
                                .first_lanes = 7};
// Primes of several words: digits in vectors, and residues in panels.
constexpr FieldCosts wide_prime_costs(size_t words) {
  return {.entry = 12.0 * words,
          .lane = 0.25,
          .dense_lanes = 128,
          .loose_lanes = 32,
          .spare = 1,
          .least_product = 5,
          .least_density = 0.35,
          .panel_lane = 0.3,
          .tiling = 1,
          .first_lanes = 7};
}
// GF(2^k). Its carry-less products bound the speed, so no density repays packing.
constexpr FieldCosts carryless_costs(size_t words) {
  return {.entry = 12.0 * words * words,
          .lane = 0.25,
          .dense_lanes = 128,
          .loose_lanes = 32,
          .spare = 1,
          .least_density = 2,
          .tiling = 2,
          .first_lanes = 7};
}
// Tables of logarithms, and Python's objects.
constexpr FieldCosts kTableCosts{100, 0.15, 16, 16, 2, 1};
constexpr FieldCosts kScalarCosts{100, 1, 16, 16, 2, 1};

}  // namespace gbaudit
