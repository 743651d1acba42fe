#include "monomials/ideal.hpp"

#include <numeric>

#include "monomials/colon_index.hpp"

namespace gbaudit {

Generators minimal_generators(const MonomialTable& table, Generators monomials, Control& control) {
  std::ranges::sort(monomials, [&](Monomial a, Monomial b) { return table.less(a, b); });
  Generators minimal;
  DivisorList lower(table);  // Only a lower degree can hold a proper divisor.
  for (Monomial m : monomials) {
    control.poll_sometimes();
    while (lower.size() < minimal.size() && table.degree(minimal[lower.size()]) < table.degree(m)) {
      lower.push_back(minimal[lower.size()]);
    }
    if ((minimal.empty() || minimal.back() != m) && lower.find(m) == kNone) minimal.push_back(m);
  }
  return minimal;
}

std::vector<Generators> independent_parts(const MonomialTable& table, const Generators& ideal) {
  // Union-find on the variables, with one more class for the monomial 1.
  const size_t n = table.variables();
  std::vector<size_t> parent(n + 1), anchors;
  std::iota(parent.begin(), parent.end(), 0);
  auto root = [&](size_t v) {
    while (parent[v] != v) v = parent[v] = parent[parent[v]];
    return v;
  };
  for (Monomial m : ideal) {
    size_t anchor = n;
    const auto exponents = table.exponents(m);
    for (size_t v = 0; v < n; ++v) {
      if (exponents[v] == 0) continue;
      if (anchor == n) anchor = root(v);
      parent[root(v)] = anchor;
    }
    anchors.push_back(anchor);
  }
  std::vector<Generators> parts(n + 1);
  for (size_t i = 0; i < ideal.size(); ++i) parts[root(anchors[i])].push_back(ideal[i]);
  std::erase_if(parts, [](const Generators& part) { return part.empty(); });
  return parts;
}

Peeling peel(MonomialTable& table, Generators ideal, Control& control) {
  // With few generators pivots are as quick. A simple colon has few that are not variables.
  constexpr size_t kFew = 12, kMostCompared = 256, kMostOthers = 4;
  // The index has a set of bits for each distinct exponent.
  auto is_high = [&](Monomial m) {
    return std::ranges::any_of(table.exponents(m), [](Exponent e) { return e > 256; });
  };
  Peeling peeling;
  if (ideal.size() <= kFew || std::ranges::any_of(ideal, is_high)) return peeling;
  std::ranges::sort(ideal, [&](Monomial a, Monomial b) { return precedes_in_colons(table, a, b); });
  ColonIndex before(table);
  for (Monomial m : ideal) {
    control.poll_sometimes();
    before.push_back(m);
  }
  for (; !ideal.empty(); ideal.pop_back()) {
    control.poll_sometimes();
    const Monomial m = ideal.back();
    before.remove(ideal.size() - 1);
    const auto found = before.colon(m, kMostCompared);
    if (!found || found->others.size() > kMostOthers) break;
    Generators others;
    for (uint32_t i : found->others) others.push_back(table.colon(ideal[i], m));
    size_t k = found->linear.size();
    for (const auto& [variable, index] : found->linear) {
      if (table.multidegree(table.variable(variable)) == 1) continue;
      others.push_back(table.variable(variable));
      --k;
    }
    if (peeling.by_variables.size() <= k) peeling.by_variables.resize(k + 1);
    ++peeling.by_variables[k][std::move(others)][table.multidegree(m)];
  }
  peeling.rest = std::move(ideal);
  return peeling;
}

namespace {

// Ties go to the middle one, which cuts a chain x1*x2, x2*x3, ... into halves.
size_t most_frequent_variable(const MonomialTable& table, const Generators& ideal) {
  std::vector<uint32_t> counts(table.variables());
  for (Monomial m : ideal) {
    const auto exponents = table.exponents(m);
    for (size_t v = 0; v < counts.size(); ++v) counts[v] += exponents[v] > 0;
  }
  const uint32_t most = std::ranges::max(counts);
  std::vector<size_t> tied;
  for (size_t v = 0; v < counts.size(); ++v) {
    if (counts[v] == most) tied.push_back(v);
  }
  return tied[tied.size() / 2];
}

}  // namespace

PivotSplit split_at_pivot(MonomialTable& table, const Generators& ideal, Control& control) {
  const size_t variable = most_frequent_variable(table, ideal);
  std::vector<Exponent> mixed;
  for (Monomial m : ideal) {
    const Exponent e = table.exponents(m)[variable];
    if (e > 0 && e * table.weights()[variable] < table.degree(m)) mixed.push_back(e);
  }
  const auto median = mixed.begin() + (mixed.size() - 1) / 2;
  std::ranges::nth_element(mixed, median);

  std::vector<Exponent> exponents(table.variables());
  exponents[variable] = *median;
  const Monomial pivot = table.intern(exponents);
  PivotSplit split{table.multidegree(pivot), {pivot}, {}};
  for (Monomial m : ideal) {
    if (table.exponents(m)[variable] < *median) split.sum.push_back(m);
    split.colon.push_back(table.colon(m, pivot));
  }
  split.colon = minimal_generators(table, std::move(split.colon), control);
  return split;
}

}  // namespace gbaudit
