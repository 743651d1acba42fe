// Minimal generators and Hilbert numerators of monomial ideals.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "monomials/table.hpp"
#include "runtime/control.hpp"

namespace gbaudit {

using Generators = std::vector<Monomial>;

// The minimal generators of the ideal of these monomials, in increasing order.
Generators minimal_generators(const MonomialTable& table, Generators monomials, Control& control);

// The generators in groups that share no variable.
std::vector<Generators> independent_parts(const MonomialTable& table, const Generators& ideal);

// N(J + m) = N(J) - z^deg(m) N(J : m) takes one generator off. In a leading ideal that is nearly
// generic, J : m is k variables of degree 1 and a few others, so N(J : m) = (1 - z)^k N(others).
struct Peeling {
  using Counts =
      std::map<Generators, std::map<Multidegree, int64_t>>;  // By others, then by deg(m).

  Generators rest;
  std::vector<Counts> by_variables;  // By k. Empty if nothing came off.
};

// Takes generators off while the colons are simple. `ideal` is minimally generated.
Peeling peel(MonomialTable& table, Generators ideal, Control& control);

// I + p and I : p for a power p of one variable, both with fewer mixed exponents than I.
struct PivotSplit {
  Multidegree degree;
  Generators sum, colon;
};

// `ideal` is minimally generated, and two of its generators share a variable.
PivotSplit split_at_pivot(MonomialTable& table, const Generators& ideal, Control& control);

// A polynomial in z, by exponent. Integer is exact, or throws when it overflows.
template <class Integer>
using Numerator = std::map<Multidegree, Integer>;

// The numerator of the Hilbert series of R/I over prod(1 - z^weight). It is a product over
// independent parts, and comes from peeling or from N(I) = N(I + p) + z^deg(p) N(I : p). `ideal` is
// minimally generated. Terms above z^highest are left out, which can save nearly all the work.
// With blocks, the exponents are multidegrees, and the generators must lie in the table's box.
template <class Integer>
Numerator<Integer> hilbert_numerator(MonomialTable& table, Generators ideal, Multidegree highest,
                                     Control& control);

// Horner's polynomial in 1 - z.
template <class Integer>
Numerator<Integer> peeled_numerator(MonomialTable& table, Peeling peeling, Multidegree highest,
                                    Control& control) {
  const Grading& grading = table.grading();
  Numerator<Integer> sum;
  for (size_t k = peeling.by_variables.size(); k-- > 0;) {
    for (const auto& [e, c] : Numerator<Integer>(sum)) {
      control.poll_sometimes();
      if (grading.is_within(e + 1, highest)) sum[e + 1] += c * Integer(-1);
    }
    for (const auto& [others, counts] : peeling.by_variables[k]) {
      // Multidegrees have no least one.
      const Multidegree needed = highest - (grading.top_bits ? 0 : counts.begin()->first);
      for (const auto& [e, c] : hilbert_numerator<Integer>(table, others, needed, control)) {
        for (const auto& [degree, count] : counts) {
          if (grading.is_within(e + degree, highest)) sum[e + degree] += c * Integer(-count);
        }
      }
    }
  }
  for (const auto& [e, c] :
       hilbert_numerator<Integer>(table, std::move(peeling.rest), highest, control)) {
    sum[e] += c;
  }
  return sum;
}

template <class Integer>
Numerator<Integer> hilbert_numerator(MonomialTable& table, Generators ideal, Multidegree highest,
                                     Control& control) {
  control.poll_sometimes();
  // A generator of the highest degree adds one term, as its lcm with any other lies above.
  const Grading& grading = table.grading();
  int64_t last = 0;
  std::erase_if(ideal, [&](Monomial m) {
    const Multidegree degree = table.multidegree(m);
    last += degree == highest;
    return degree == highest || !grading.is_within(degree, highest);
  });
  Numerator<Integer> product{{0, Integer(1)}};
  if (last > 0) product[highest] += Integer(-last);
  for (const Generators& part : independent_parts(table, ideal)) {
    Numerator<Integer> factor;
    if (part.size() == 1) {
      factor[0] = Integer(1);
      factor[table.multidegree(part[0])] += Integer(-1);
    } else if (Peeling peeling = peel(table, part, control); !peeling.by_variables.empty()) {
      factor = peeled_numerator<Integer>(table, std::move(peeling), highest, control);
    } else {
      PivotSplit split = split_at_pivot(table, part, control);
      factor = hilbert_numerator<Integer>(table, std::move(split.sum), highest, control);
      for (const auto& [e, c] : hilbert_numerator<Integer>(table, std::move(split.colon),
                                                           highest - split.degree, control)) {
        factor[e + split.degree] += c;
      }
    }
    Numerator<Integer> next;
    for (const auto& [e, c] : product) {
      control.poll_sometimes();
      for (const auto& [f, d] : factor) {
        if (grading.is_within(e + f, highest)) next[e + f] += c * d;
      }
    }
    std::erase_if(next, [](const auto& term) { return term.second.is_zero(); });
    product = std::move(next);
  }
  return product;
}

}  // namespace gbaudit
