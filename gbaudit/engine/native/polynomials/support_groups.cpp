#include "polynomials/support_groups.hpp"

namespace gbaudit {
namespace {

// A row is compared with the latest groups only: rows with close leads are the most alike.
constexpr size_t kCandidates = 16;
// A group's rows are stored on all of its places up to their own last. Each zero among them brings
// a column, and its reducers, into later matrices. So only so many are allowed for each nonzero: in
// a group as a whole, and that one row may add.
constexpr double kGroupZeros = 0.15, kRowZeros = 0.45;

struct Group {
  Bits places;
  std::vector<size_t> rows;
  size_t nonzeros = 0, zeros = 0, end = 0;
};

// How many numbers below `end` are in the first set and not in the second.
size_t count_missing(const Bits& all, const Bits& others, size_t end) {
  uint32_t count = 0;
  const size_t whole = end / 64, both = std::min(all.size(), others.size());
  for (size_t w = 0; w < std::min(whole, both); ++w) count += count_bits(all[w] & ~others[w]);
  for (size_t w = both; w < std::min(whole, all.size()); ++w) count += count_bits(all[w]);
  if (whole >= all.size()) return count;
  const uint64_t last = all[whole] & ~(whole < both ? others[whole] : 0);
  return count + count_bits(last & ((uint64_t{1} << end % 64) - 1));
}

// Puts a row of that length into the group to which it adds the fewest zeros, or into a new one.
Group& join(std::vector<Group>& groups, const Bits& row, size_t length) {
  const size_t nonzeros = count_missing(row, {}, length);
  Group* best = nullptr;
  size_t least = 0;
  for (Group& group : std::span(groups).last(std::min(groups.size(), kCandidates))) {
    const double allowed =
        std::min(kRowZeros * nonzeros, kGroupZeros * (group.nonzeros + nonzeros) - group.zeros);
    size_t zeros = count_missing(row, group.places, group.end) * group.rows.size();
    if (zeros <= allowed) zeros += count_missing(group.places, row, length);
    if (zeros <= allowed && (!best || zeros < least)) best = &group, least = zeros;
  }
  Group& group = best ? *best : groups.emplace_back();
  group.places.resize(std::max(group.places.size(), row.size()));
  for (size_t w = 0; w < row.size(); ++w) group.places[w] |= row[w];
  group.nonzeros += nonzeros;
  group.zeros += least;
  group.end = std::max(group.end, length);
  return group;
}

}  // namespace

std::vector<std::shared_ptr<const std::vector<uint32_t>>> group_supports(
    std::span<const Shared> polynomials, std::span<const Bits> nonzero,
    const MonomialAt& monomial_at, Control& control) {
  std::vector<Group> groups;
  for (size_t i = 0, filled = 0; i < polynomials.size(); ++i) {
    control.poll_sometimes();
    if (!nonzero[i].empty()) join(groups, nonzero[i], polynomials[i]->length).rows.push_back(i);
    while (nonzero[i].empty() && filled < polynomials[i]->length) monomial_at(filled++);
  }
  std::vector<std::shared_ptr<const std::vector<uint32_t>>> kept(polynomials.size());
  for (const Group& group : groups) {
    control.poll_sometimes();
    const auto places = std::make_shared<std::vector<uint32_t>>(members(group.places));
    const auto support = std::make_shared<Support>(places->size());
    std::ranges::transform(*places, support->begin(), monomial_at);
    for (size_t i : group.rows) polynomials[i]->support = support, kept[i] = places;
  }
  return kept;
}

}  // namespace gbaudit
