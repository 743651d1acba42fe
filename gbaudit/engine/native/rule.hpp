// Polynomials: as a list of terms, and as a rule that rewrites the leading monomial.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "families.hpp"
#include "monomial_table.hpp"
#include "row_arithmetic.hpp"
#include "watch.hpp"

namespace gbaudit {

// Monomials in decreasing order, with nonzero coefficients.
template <class Element>
struct Terms {
  std::vector<Monomial> monomials;
  std::vector<Element> coefficients;
};

// Monomials in increasing order. Dense polynomials share one, so that a multiple of all of them
// is looked up once and their coefficients form a dense block.
using Support = std::vector<Monomial>;

// What symbolic preprocessing needs of a Rule, in any field.
struct RuleShape {
  Monomial lead;
  uint32_t length;  // How many monomials of the support it uses. They are less than `lead`.
  std::shared_ptr<const Support> support;
};

// The monic polynomial lead - sum(coefficients[k] * support[k]). Coefficients may be zero.
template <class Element>
struct Rule : RuleShape {
  std::vector<Element> coefficients;
};

// `terms` is not zero.
template <class Field, class Element = typename Field::Element>
Rule<Element> make_rule(const Field& field, const Terms<Element>& terms) {
  const Element scale = field.negate(field.inverse(terms.coefficients[0]));
  auto support = std::make_shared<Support>(terms.monomials.rbegin(), terms.monomials.rend() - 1);
  Rule<Element> rule{{terms.monomials[0], static_cast<uint32_t>(support->size()), support}, {}};
  rule.coefficients.reserve(rule.length);
  for (size_t k = rule.length; k > 0; --k) {
    rule.coefficients.push_back(field.multiply(scale, terms.coefficients[k]));
  }
  return rule;
}

// Takes rules with a coefficient for each monomial of one support. Dense ones keep it, and the
// others move to the smaller supports of their families.
template <class Field, class Element = typename Field::Element>
void drop_zeros(const Field& field, std::vector<Rule<Element>>& rules, Watch& watch) {
  if (rules.empty()) return;
  const std::shared_ptr<const Support> common = rules[0].support;
  // In a small field, a dense row has many zeros by chance.
  double dense_share = 0.95;
  if constexpr (requires { field.order(); }) dense_share -= 1.1 / field.order();

  Families families(common->size());
  std::vector<std::vector<Rule<Element>*>> relatives;
  std::vector<uint32_t> nonzero;
  for (Rule<Element>& rule : rules) {
    watch.poll_sometimes();
    auto& row = rule.coefficients;
    row.resize(used_length<Field>(row));
    rule.length = row.size();
    if (count_nonzero<Field>(row) >= dense_share * row.size()) {
      row.shrink_to_fit();
      continue;
    }
    nonzero.clear();
    for (uint32_t k = 0; k < row.size(); ++k) {
      if (!field.is_zero(row[k])) nonzero.push_back(k);
    }
    const size_t family = families.add(nonzero);
    relatives.resize(families.size());
    relatives[family].push_back(&rule);
  }
  for (size_t family = 0; family < families.size(); ++family) {
    const std::vector<uint32_t> columns = families.columns(family);
    auto support = std::make_shared<Support>();
    support->reserve(columns.size());
    for (uint32_t k : columns) support->push_back((*common)[k]);
    for (Rule<Element>* rule : relatives[family]) {
      watch.poll_sometimes();
      std::vector<Element> row(std::ranges::lower_bound(columns, rule->length) - columns.begin());
      for (size_t k = 0; k < row.size(); ++k) row[k] = std::move(rule->coefficients[columns[k]]);
      *rule = {{rule->lead, static_cast<uint32_t>(row.size()), support}, std::move(row)};
    }
  }
}

template <class Field, class Element = typename Field::Element>
Terms<Element> make_terms(const Field& field, const Rule<Element>& rule) {
  Terms<Element> terms{{rule.lead}, {field.one()}};
  for (size_t k = rule.length; k-- > 0;) {
    if (field.is_zero(rule.coefficients[k])) continue;
    terms.monomials.push_back((*rule.support)[k]);
    terms.coefficients.push_back(field.negate(rule.coefficients[k]));
  }
  return terms;
}

}  // namespace gbaudit
