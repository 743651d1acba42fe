#include "monomials/colon_index.hpp"

#include <algorithm>
#include <tuple>

namespace gbaudit {

void ColonIndex::push_back(Monomial generator) {
  const size_t index = generators_.size();
  generators_.push_back(generator);
  set_bit(present_, index);
  const auto exponents = table_->exponents(generator);
  for (size_t v = 0; v < exponents.size(); ++v) {
    if (exponents[v] == 0) continue;
    if (table_->is_variable(generator)) alone_[v] = index;
    std::vector<Step>& steps = steps_[v];
    auto own = std::ranges::lower_bound(steps, exponents[v], {}, &Step::exponent);
    if (own == steps.end() || own->exponent > exponents[v]) {
      own = steps.insert(own, {exponents[v], own == steps.end() ? Bits() : own->generators});
    }
    for (auto step = steps.begin(); step <= own; ++step) set_bit(step->generators, index);
  }
}

void ColonIndex::remove(uint32_t index) {
  present_[index / 64] &= ~(uint64_t{1} << index % 64);
  while (!present_.empty() && present_.back() == 0) present_.pop_back();
  if (table_->is_variable(generators_[index])) std::ranges::replace(alone_, index, kNone);
}

std::vector<uint32_t> ColonIndex::multiples(Monomial m) const {
  Bits found = present_;
  const auto exponents = table_->exponents(m);
  for (size_t v = 0; v < exponents.size(); ++v) {
    if (exponents[v] == 0) continue;
    const auto step = std::ranges::lower_bound(steps_[v], exponents[v], {}, &Step::exponent);
    if (step == steps_[v].end()) return {};
    found.resize(std::min(found.size(), step->generators.size()));
    for (size_t w = 0; w < found.size(); ++w) found[w] &= step->generators[w];
  }
  return members(found);
}

std::optional<ColonIndex::Colon> ColonIndex::colon(Monomial m, size_t most) const {
  using Words = std::span<const uint64_t>;
  const auto exponents = table_->exponents(m);
  // The generators whose quotient holds each variable; has degree 0; has degree 0 or 1.
  std::vector<Words> holding(exponents.size());
  Bits constant = present_, linear = present_;
  for (size_t v = 0; v < exponents.size(); ++v) {
    auto words = [&](auto step) {
      if (step == steps_[v].end()) return Words();
      return Words(step->generators).first(std::min(step->generators.size(), present_.size()));
    };
    const auto step = std::ranges::upper_bound(steps_[v], exponents[v], {}, &Step::exponent);
    const Words once = holding[v] = words(step);
    if (once.empty()) continue;
    const Words twice = words(step + (step->exponent == exponents[v] + 1));
    for (size_t w = 0; w < once.size(); ++w) {
      linear[w] &= constant[w] | ~once[w];
      constant[w] &= ~once[w];
    }
    for (size_t w = 0; w < twice.size(); ++w) linear[w] &= ~twice[w];
  }
  if (const auto divisors = members(constant); !divisors.empty()) {
    return Colon{{}, minimal_among(divisors, m)};
  }

  Colon colon;
  colon.linear.reserve(exponents.size());
  Bits rest = present_;
  for (uint32_t v = 0; v < exponents.size(); ++v) {
    const Words once = holding[v];
    size_t first = 0;
    while (first < once.size() && (once[first] & linear[first]) == 0) ++first;
    if (first == once.size()) continue;
    uint32_t index = 64 * first + std::countr_zero(once[first] & linear[first]);
    if (exponents[v] == 0 && alone_[v] != kNone) index = alone_[v];
    colon.linear.push_back({v, index});
    for (size_t w = 0; w < once.size(); ++w) rest[w] &= ~once[w];
  }
  const std::vector<uint32_t> candidates = members(rest);
  if (candidates.size() > most) return std::nullopt;
  colon.others = minimal_among(candidates, m);
  return colon;
}

std::vector<uint32_t> ColonIndex::minimal_among(const std::vector<uint32_t>& candidates,
                                                Monomial m) const {
  const MonomialTable& table = *table_;
  std::vector<std::tuple<uint32_t, bool, uint32_t>> ranked;
  for (uint32_t i : candidates) {
    const uint32_t degree = table.lcm_degree(generators_[i], m);
    ranked.emplace_back(degree, degree < table.degree(generators_[i]) + table.degree(m), i);
  }
  std::ranges::sort(ranked);

  std::vector<uint32_t> winners;
  for (const auto& [degree, overlaps, index] : ranked) {
    const Mask absent = ~(table.mask(generators_[index]) | table.mask(m));
    const auto x = table.exponents(generators_[index]), y = table.exponents(m);
    auto divides_lcm = [&](uint32_t winner) {
      if (table.mask(generators_[winner]) & absent) return false;
      const auto w = table.exponents(generators_[winner]);
      for (size_t v = 0; v < w.size(); ++v) {
        if (w[v] > std::max(x[v], y[v])) return false;
      }
      return true;
    };
    if (std::ranges::none_of(winners, divides_lcm)) winners.push_back(index);
  }
  return winners;
}

}  // namespace gbaudit
