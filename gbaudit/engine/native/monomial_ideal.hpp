// Minimal generators and Hilbert numerators of monomial ideals.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "monomial_table.hpp"
#include "watch.hpp"

namespace gbaudit {

using Generators = std::vector<Monomial>;

// In increasing order.
Generators minimal_generators(const MonomialTable& table, Generators monomials, Watch& watch);

// The generators in groups that share no variable.
std::vector<Generators> independent_parts(const MonomialTable& table, const Generators& ideal);

// N(J + m) = N(J) - z^deg(m) N(J : m) takes one generator off. In a leading ideal that is nearly
// generic, J : m is mostly variables, and a few such colons serve for all the generators.
struct Peeling {
  Generators rest;
  std::map<Generators, std::map<uint32_t, int64_t>> counts;  // By colon, then by deg(m).
};

// Goes on while the colons are simple. `ideal` is minimally generated.
Peeling peel(MonomialTable& table, Generators ideal, Watch& watch);

// I + p and I : p for a power p of one variable, both with fewer mixed exponents than I.
struct PivotSplit {
  uint32_t degree;
  Generators sum, colon;
};

// `ideal` is minimally generated, and two of its generators share a variable.
PivotSplit split_at_pivot(MonomialTable& table, const Generators& ideal, Watch& watch);

// The numerator of the Hilbert series of R/I over (1 - z)^n, by exponent of z. It is a
// product over independent parts, and comes from peeling or N(I) = N(I + p) + z^deg(p) N(I : p).
// `ideal` is minimally generated. Terms above z^highest are left out, which can save nearly all the
// work. Integer is exact, or throws when it overflows.
template <class Integer>
std::map<uint64_t, Integer> hilbert_numerator(MonomialTable& table, Generators ideal,
                                              uint64_t highest, Watch& watch) {
  using Numerator = std::map<uint64_t, Integer>;
  watch.poll_sometimes();
  // A generator of the highest degree adds one term, as its lcm with any other lies above.
  const auto last =
      std::ranges::count_if(ideal, [&](Monomial m) { return table.degree(m) == highest; });
  std::erase_if(ideal, [&](Monomial m) { return table.degree(m) >= highest; });
  Numerator product{{0, Integer(1)}};
  if (last > 0) product[highest] += Integer(-last);
  for (const Generators& part : independent_parts(table, ideal)) {
    Numerator factor;
    if (part.size() == 1) {
      factor[0] = Integer(1);
      factor[table.degree(part[0])] += Integer(-1);
    } else if (Peeling peeling = peel(table, part, watch); !peeling.counts.empty()) {
      factor = hilbert_numerator<Integer>(table, std::move(peeling.rest), highest, watch);
      for (const auto& [colon, counts] : peeling.counts) {
        const uint64_t needed = highest - counts.begin()->first;
        for (const auto& [e, c] : hilbert_numerator<Integer>(table, colon, needed, watch)) {
          for (const auto& [degree, count] : counts) factor[e + degree] += c * Integer(-count);
        }
      }
    } else {
      PivotSplit split = split_at_pivot(table, part, watch);
      factor = hilbert_numerator<Integer>(table, std::move(split.sum), highest, watch);
      for (const auto& [e, c] : hilbert_numerator<Integer>(table, std::move(split.colon),
                                                           highest - split.degree, watch)) {
        factor[e + split.degree] += c;
      }
    }
    Numerator next;
    for (const auto& [e, c] : product) {
      watch.poll_sometimes();
      for (const auto& [f, d] : factor) {
        if (e + f <= highest) next[e + f] += c * d;
      }
    }
    std::erase_if(next, [](const auto& term) { return term.second.is_zero(); });
    product = std::move(next);
  }
  return product;
}

}  // namespace gbaudit
