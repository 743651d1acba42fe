#include "polynomials/support_groups.hpp"

#include <algorithm>
#include <bit>

namespace gbaudit {
namespace {

// A row is compared with the latest groups only: rows with close leads are the most alike.
constexpr size_t kCandidates = 16;
// Zeros for each nonzero: in a group as a whole, and that one row may add.
constexpr double kGroupZeros = 0.15, kRowZeros = 0.45;

// That word of the set {0, ..., end - 1}.
uint64_t word_below(size_t end, size_t word) {
  if (end <= 64 * word) return 0;
  return end >= 64 * (word + 1) ? ~uint64_t{0} : (uint64_t{1} << end % 64) - 1;
}

}  // namespace

size_t SupportGroups::zeros_added(const Group& group, const Bits& row, size_t end) const {
  size_t own = 0, others = 0;
  for (size_t w = 0; w < row.size(); ++w) {
    if (group.columns[w] == row[w]) continue;
    own += std::popcount(group.columns[w] & ~row[w] & word_below(end, w));
    others += std::popcount(row[w] & ~group.columns[w] & word_below(group.end, w));
  }
  return own + others * group.rows;
}

size_t SupportGroups::add(std::span<const uint32_t> row) {
  Bits bits((columns_ + 63) / 64);
  for (uint32_t column : row) set_bit(bits, column);
  const size_t end = row.empty() ? 0 : row.back() + 1;
  size_t best = size(), least = SIZE_MAX;
  for (size_t i = size() - std::min(size(), kCandidates); i < size(); ++i) {
    const Group& group = groups_[i];
    const size_t zeros = zeros_added(group, bits, end);
    if (zeros < least && zeros <= kRowZeros * row.size() &&
        group.zeros + zeros <= kGroupZeros * (group.nonzeros + row.size())) {
      best = i;
      least = zeros;
    }
  }
  if (best == size()) {
    groups_.push_back({Bits(bits.size())});
    least = 0;
  }
  Group& group = groups_[best];
  for (size_t w = 0; w < bits.size(); ++w) group.columns[w] |= bits[w];
  group.rows += 1;
  group.nonzeros += row.size();
  group.zeros += least;
  group.end = std::max(group.end, end);
  return best;
}

}  // namespace gbaudit
