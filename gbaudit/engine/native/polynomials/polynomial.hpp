// Polynomials: as a list of terms, and monic, as a leading monomial and what it reduces to.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "monomials/table.hpp"
#include "polynomials/rows.hpp"
#include "polynomials/support_groups.hpp"
#include "runtime/control.hpp"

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

// A packed zero costs next to nothing, so a packed polynomial counts as dense with this multiple of
// the nonzeros that others need.
constexpr double kPackedShare = 0.021;

// Gives packed polynomials that list their own terms a common support, if they are dense in it. A
// matrix then spends a bit on each term, and not a look-up and a column's number.
template <class Field>
void share_support(const MonomialTable& table,
                   std::vector<std::shared_ptr<const MonicPolynomial<Field>>>& polynomials,
                   Control& control) {
  std::vector<std::shared_ptr<const MonicPolynomial<Field>>*> listed;
  double terms = 0;
  for (auto& own : polynomials) {
    const size_t size = own->support->size();
    if (count_nonzero<Field>(own->coefficients.data(), own->length) == size)
      listed.push_back(&own), terms += size;
  }
  if (listed.size() < control.thresholds().panel_rows) return;
  std::vector<uint32_t> place(table.size(), kNone);
  for (const auto* own : listed) {
#pragma GCC unroll 8
    for (Monomial m : *(*own)->support) place[m] = 0;
  }
  const auto common = std::make_shared<Support>();
  for (Monomial m = 0; m < place.size(); ++m) {
    if (place[m] != kNone) common->push_back(m);
  }
  const double dense_share = control.thresholds().shared_support * kPackedShare;
  if (terms < dense_share * listed.size() * common->size()) return;
  std::ranges::sort(*common, [&](Monomial a, Monomial b) { return table.less(a, b); });
  for (uint32_t k = 0; k < common->size(); ++k) place[(*common)[k]] = k;

  for (auto* own : listed) {
    control.poll_sometimes();
    const Support& support = *(*own)->support;
    const uint32_t length = support.empty() ? 0 : place[support.back()] + 1;
    // Bytes first: bits of one word would each wait for the last one's store.
    std::vector<uint8_t> bytes(64 * words<Field>(length));
    const uint32_t* const at = place.data();
    uint8_t* const entries = bytes.data();
#pragma GCC unroll 8
    for (Monomial m : support) entries[at[m]] = 1;
    *own = std::make_shared<MonicPolynomial<Field>>(
        MonicPolynomial<Field>{{(*own)->lead, length, common}, packed_bits(bytes)});
  }
}

// Shrinks polynomials that have a coefficient for each monomial of one support, up to their
// lengths. Dense ones keep it, and the others move to the smaller supports of their groups.
// monomial_at(k) fills in that place of the support, and is called for those that stay in use.
template <class Field, class MonomialAt>
void drop_zeros(const Field& field, std::vector<MonicPolynomial<Field>>& polynomials,
                MonomialAt monomial_at, Control& control) {
  if (polynomials.empty()) return;
  const std::shared_ptr<const Support> common = polynomials[0].support;
  // In a small field, a dense row has many zeros by chance.
  double dense_share = control.thresholds().shared_support * (kPacked<Field> ? kPackedShare : 1);
  if constexpr (!kPacked<Field> && !kInterpreted<Field>) dense_share -= 1.1 / field.order();

  SupportGroups groups(common->size());
  std::vector<std::vector<MonicPolynomial<Field>*>> grouped;
  std::vector<uint32_t> nonzero;
  size_t filled = 0;
  for (MonicPolynomial<Field>& polynomial : polynomials) {
    control.poll_sometimes();
    Row<Field>& row = polynomial.coefficients;
    const size_t length = polynomial.length = used_length<Field>(row.data(), polynomial.length);
    row.resize(words<Field>(length));
    if (count_nonzero<Field>(row.data(), length) >= dense_share * length) {
      row.shrink_to_fit();
      while (filled < length) monomial_at(filled++);
      continue;
    }
    nonzero.clear();
    for_each_nonzero<Field>(row.data(), length, [&](size_t k, auto&&) { nonzero.push_back(k); });
    const size_t group = groups.add(nonzero);
    grouped.resize(groups.size());
    grouped[group].push_back(&polynomial);
  }
  for (size_t group = 0; group < groups.size(); ++group) {
    const std::vector<uint32_t> columns = groups.columns(group);
    auto support = std::make_shared<Support>();
    support->reserve(columns.size());
    for (uint32_t k : columns) support->push_back(monomial_at(k));
    for (MonicPolynomial<Field>* polynomial : grouped[group]) {
      control.poll_sometimes();
      const uint32_t length =
          std::ranges::lower_bound(columns, polynomial->length) - columns.begin();
      Row<Field> row(words<Field>(length));
      for (size_t k = 0; k < length; ++k) {
        set_entry<Field>(row.data(), k, entry<Field>(polynomial->coefficients.data(), columns[k]));
      }
      *polynomial = {{polynomial->lead, length, support}, std::move(row)};
    }
  }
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
