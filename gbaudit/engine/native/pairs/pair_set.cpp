#include "pairs/pair_set.hpp"

#include <algorithm>
#include <utility>

namespace gbaudit {

PairSet::Change PairSet::insert(Monomial lead) {
  Change change{forms_pairs_ ? new_pairs(lead) : std::vector<Pair>(), drop_chained(waiting_, lead)};
  drop_chained(deferred_, lead);
  put_back(change.added);
  for (uint32_t element : index_.multiples(lead)) {
    const auto at = std::ranges::lower_bound(minimal_elements_, element);
    minimal_.erase(at - minimal_elements_.begin());
    minimal_elements_.erase(at);
    index_.remove(element);
  }
  index_.push_back(lead);
  minimal_.push_back(lead);
  minimal_elements_.push_back(leads_.size());
  leads_.push_back(lead);
  return change;
}

void PairSet::dehomogenize() {
  auto at_one = [&](Monomial m) {
    std::vector<Exponent> exponents(table_.exponents(m).begin(), table_.exponents(m).end());
    exponents.back() = 0;
    return table_.intern(exponents);
  };
  for (Monomial& lead : leads_) lead = at_one(lead);
  index_ = ColonIndex(table_);
  for (uint32_t element = 0; element < leads_.size(); ++element) {
    index_.push_back(leads_[element]);
    if (!std::ranges::binary_search(minimal_elements_, element)) index_.remove(element);
  }
  minimal_ = DivisorList(table_);
  for (uint32_t element : minimal_elements_) minimal_.push_back(leads_[element]);
  ByDegree regrouped;
  for (const auto& [degree, pairs] : waiting_) {
    for (Pair pair : pairs) {
      pair.lcm = at_one(pair.lcm);
      regrouped[table_.degree(pair.lcm)].push_back(pair);
    }
  }
  waiting_ = std::move(regrouped);
}

std::vector<Pair> PairSet::take(uint32_t degree) {
  auto entry = waiting_.extract(degree);
  if (!entry) return {};
  std::ranges::stable_sort(entry.mapped(),
                           [&](const Pair& a, const Pair& b) { return table_.less(a.lcm, b.lcm); });
  return std::move(entry.mapped());
}

void PairSet::put_back(std::span<const Pair> pairs) {
  for (const Pair& pair : pairs) waiting_[table_.degree(pair.lcm)].push_back(pair);
}

void PairSet::defer(std::span<const Pair> pairs) {
  for (const Pair& pair : pairs) deferred_[table_.degree(pair.lcm)].push_back(pair);
}

void PairSet::resume_deferred() {
  for (const auto& [degree, pairs] : std::exchange(deferred_, {})) put_back(pairs);
}

// The chain criterion: (i, j) goes if both (i, new) and (j, new) have a smaller lcm. That takes
// an lcm at least two degrees above the new lead.
std::vector<Pair> PairSet::drop_chained(ByDegree& pairs, Monomial lead) {
  std::vector<Pair> dropped;
  for (auto at = pairs.upper_bound(table_.degree(lead) + 1); at != pairs.end();) {
    const uint32_t degree = at->first;
    std::erase_if(at->second, [&](const Pair& pair) {
      const bool chained = table_.divides(lead, pair.lcm) &&
                           table_.lcm_degree(leads_[pair.first], lead) < degree &&
                           table_.lcm_degree(leads_[pair.second], lead) < degree;
      if (chained) dropped.push_back(pair);
      return chained;
    });
    at = at->second.empty() ? pairs.erase(at) : std::next(at);
  }
  return dropped;
}

// One pair for each minimal lcm, unless a pair with that lcm has coprime leading monomials, or
// it lies beyond the box.
std::vector<Pair> PairSet::new_pairs(Monomial lead) {
  if (table_.multidegree(lead) == table_.grading().box) return {};
  const ColonIndex::Colon colon = *index_.colon(lead);
  std::vector<Pair> pairs;
  pairs.reserve(colon.linear.size());
  const auto own = static_cast<uint32_t>(leads_.size());
  for (const auto& [variable, partner] : colon.linear) {
    if (table_.is_variable(leads_[partner]) || !table_.lcm_is_in_box(leads_[partner], lead))
      continue;
    pairs.push_back({partner, own, table_.product(lead, table_.variable(variable))});
  }
  for (uint32_t partner : colon.others) {
    if (table_.coprime(leads_[partner], lead) || !table_.lcm_is_in_box(leads_[partner], lead))
      continue;
    pairs.push_back({partner, own, table_.lcm(leads_[partner], lead)});
  }
  return pairs;
}

}  // namespace gbaudit
