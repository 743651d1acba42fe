// Normal forms by a basis, and so the reduced basis.
#pragma once

#include "bases/basis.hpp"
#include "reduction/linear_algebra.hpp"

namespace gbaudit {

// m - NF(m) at t = 1, for each of these distinct monomials of the leading ideal. The run must be
// done through their degrees.
inline std::vector<Shared> normal_forms(const LinearAlgebra& algebra, Basis& basis,
                                        const Generators& monomials, const History& history,
                                        Control& control) {
  MonomialTable& table = basis.table;
  std::vector<const Shared*> with_lead(table.size());
  uint32_t first_with_last = kNone;
  for (size_t i = 0; i < basis.pairs.minimal().size(); ++i) {
    const Monomial lead = basis.pairs.minimal()[i];
    with_lead[lead] = &basis.elements[basis.pairs.element_of_minimal(i)];
    if (basis.last.divides(lead)) first_with_last = std::min(first_with_last, table.degree(lead));
  }
  basis.reducers.set_degree(kNone);
  basis.reducers.rank_elements();
  PackedTable& packed = *basis.reducers.packed();
  std::vector<uint32_t> scratch;
  std::vector<std::optional<bool>> known(table.size());
  auto is_standard = [&](Monomial m) {
    if (!known[m]) {
      packed.update(table.degree(m));
      known[m] = !basis.reducers.for_monomial(packed.packing(), packed[m], scratch);
    }
    return *known[m];
  };
  // A step reduces its elements, and in a homogeneous run no later lead divides their terms.
  auto is_reduced = [&](const PolynomialShape& element) {
    return basis.is_homogeneous ||
           std::ranges::all_of(std::span(*element.support).first(element.length), is_standard);
  };

  // Below the first lead with t, all degrees have the same reducers, and so share a matrix.
  std::vector<Shared> all(monomials.size());
  std::map<uint32_t, std::vector<size_t>> by_degree;
  for (size_t i = 0; i < monomials.size(); ++i) {
    control.poll();
    if (const auto* element = with_lead[monomials[i]]; element && is_reduced(**element)) {
      all[i] = *element;
    } else {
      by_degree[std::max(table.degree(monomials[i]) + 1, first_with_last) - 1].push_back(i);
    }
  }
  for (const auto& [degree, indices] : by_degree) {
    basis.reducers.set_degree(degree);
    Matrix matrix(table, basis.reducers, control.thresholds());
    std::vector<Shared> bare;
    for (size_t i : indices) {
      // The remainder of the row 0 - m is -NF(m), and m's own element is its best reducer.
      if (const auto* element = with_lead[monomials[i]])
        matrix.add_reducer(Multiple::itself(**element));
      bare.push_back(algebra.monomial(basis.last.at_one(monomials[i])));
      matrix.add_row_to_reduce(Multiple::itself(*bare.back()));
    }
    auto reduced = algebra.row_space(matrix, history, control)->leads_and_remainders();
    for (size_t k = 0; k < indices.size(); ++k) all[indices[k]] = std::move(reduced[k]);
  }
  return all;
}

}  // namespace gbaudit
