// Polynomials: as a list of terms, and monic, as a leading monomial and what it reduces to.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "monomials/table.hpp"
#include "polynomials/rows.hpp"
#include "runtime/control.hpp"
#include "runtime/sorting.hpp"

namespace gbaudit {

// A polynomial as monomials in decreasing order, with nonzero coefficients.
template <class Element>
struct Terms {
  std::vector<Monomial> monomials;
  std::vector<Element> coefficients;
};

// A support: monomials in increasing order. Dense polynomials share one, so that a multiple of all
// of them is looked up once and their coefficients form a dense block.
using Support = std::vector<Monomial>;

// What symbolic preprocessing needs of a MonicPolynomial, in any field.
struct PolynomialShape {
  Monomial lead;
  uint32_t length;  // How many monomials of the support it uses. They are less than `lead`.
  std::shared_ptr<const Support> support;
};

// Of a MonicPolynomial. A homogeneous run and its affine run share their elements.
using Shared = std::shared_ptr<PolynomialShape>;
using MonomialOrder = std::function<bool(Monomial, Monomial)>;

inline void sort_by_leads(std::vector<Shared>& polynomials, const MonomialOrder& goes_first) {
  std::ranges::sort(polynomials, goes_first, &PolynomialShape::lead);
}

inline bool is_well_formed(const MonomialTable& table, const PolynomialShape& polynomial) {
  const auto used = std::span(*polynomial.support).first(polynomial.length);
  auto descends = [&](Monomial a, Monomial b) { return !table.less(a, b); };
  return std::ranges::adjacent_find(used, descends) == used.end() &&
         (used.empty() || table.less(used.back(), polynomial.lead));
}

// The polynomial lead - sum(coefficients[k] * support[k]). Coefficients may be zero.
template <class Field>
struct MonicPolynomial : PolynomialShape {
  Row<Field> coefficients;
};

template <class Field>
Shared shared(MonicPolynomial<Field>&& polynomial) {
  return std::make_shared<MonicPolynomial<Field>>(std::move(polynomial));
}

// The polynomial that has this shape. It must be over that field.
template <class Field>
const MonicPolynomial<Field>& over(const PolynomialShape& shape) {
  return static_cast<const MonicPolynomial<Field>&>(shape);
}

// The monic multiple of `terms`, which must not be zero.
template <class Field, class Element = typename Field::Element>
MonicPolynomial<Field> make_monic(const Field& field, const Terms<Element>& terms) {
  const Element scale = field.negate(field.inverse(terms.coefficients[0]));
  auto support = std::make_shared<Support>(terms.monomials.rbegin(), terms.monomials.rend() - 1);
  const auto length = static_cast<uint32_t>(support->size());
  Row<Field> row(words<Field>(length));
  for (size_t k = 0; k < length; ++k) {
    set_entry<Field>(row.data(), k, field.multiply(scale, terms.coefficients[length - k]));
  }
  return {{terms.monomials[0], length, std::move(support)}, std::move(row)};
}

template <class Field, class Element = typename Field::Element>
Terms<Element> make_terms(const Field& field, const MonicPolynomial<Field>& polynomial) {
  Terms<Element> terms{{polynomial.lead}, {field.one()}};
  terms.monomials.reserve(polynomial.length + 1);
  terms.coefficients.reserve(polynomial.length + 1);
  for (size_t k = polynomial.length; k-- > 0;) {
    const Entry<Field> coefficient = entry<Field>(polynomial.coefficients.data(), k);
    if (field.is_zero(coefficient)) continue;
    terms.monomials.push_back((*polynomial.support)[k]);
    terms.coefficients.push_back(field.negate(coefficient));
  }
  return terms;
}

}  // namespace gbaudit
