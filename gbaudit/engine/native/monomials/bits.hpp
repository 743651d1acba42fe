// Sets of small numbers, 64 to a word.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace gbaudit {

using Bits = std::vector<uint64_t>;

inline void set_bit(Bits& bits, size_t index) {
  if (bits.size() <= index / 64) bits.resize(index / 64 + 1);
  bits[index / 64] |= uint64_t{1} << index % 64;
}

// The set's numbers, in increasing order.
inline std::vector<uint32_t> members(const Bits& bits) {
  std::vector<uint32_t> indices;
  for (size_t w = 0; w < bits.size(); ++w) {
    for (uint64_t rest = bits[w]; rest; rest &= rest - 1) {
      indices.push_back(64 * w + std::countr_zero(rest));
    }
  }
  return indices;
}

}  // namespace gbaudit
