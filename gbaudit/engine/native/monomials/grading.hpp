// The degrees of the variables: their weights, and their multidegrees if they are split into
// blocks.
#pragma once

#include <cstdint>
#include <vector>

namespace gbaudit {

using Weights = std::vector<uint32_t>;
// A field of bits for each block, with room for three times the box's side below its top bit, so
// that multidegrees add as numbers. With one block it is the degree. algebra/grading.py packs them.
using Multidegree = uint64_t;

struct Grading {
  Weights weights;                        // All are positive.
  std::vector<Multidegree> multidegrees;  // Of each variable; none if there is only one block.
  Multidegree box = UINT64_MAX / 4;       // Nothing beyond it is computed.
  Multidegree top_bits = 0;               // Of the fields, if there are blocks.

  // In every block. A field that is too high borrows its top bit.
  bool is_within(Multidegree degree, Multidegree most) const {
    return degree <= most && (((most | top_bits) - degree) & top_bits) == top_bits;
  }
};

}  // namespace gbaudit
