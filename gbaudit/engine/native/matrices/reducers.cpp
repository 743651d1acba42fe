#include "matrices/reducers.hpp"

#include <algorithm>
#include <bit>

namespace gbaudit {

void Reducers::renew_normal_forms(uint32_t degree) {
  normal_forms_.clear();
  normal_degree_ = degree;
}

void Reducers::add_normal_form(const PolynomialShape& polynomial) {
  if (polynomial.lead >= normal_forms_.size()) normal_forms_.resize(table_.size());
  normal_forms_[polynomial.lead] = &polynomial;
}

Exponent Reducers::power_of_last(Monomial m) const {
  return table_.variables() ? (degree_ - table_.degree(m)) / table_.weights().back() : 0;
}

// NF(m / x) for the last variable x of m / divisor that has one. Taking the last puts most
// rows into a few large blocks that depend on each other in one direction.
const PolynomialShape* Reducers::lower_normal_form(Monomial m, Monomial divisor) const {
  if (normal_forms_.empty()) return nullptr;
  const auto exponents = table_.exponents(m), kept = table_.exponents(divisor);
  for (size_t v = exponents.size(); v-- > 0;) {
    const bool is_last = v + 1 == exponents.size();
    if ((is_last ? power_of_last(m) : exponents[v]) <= kept[v]) continue;
    const Monomial lower = is_last ? m : table_.find_quotient(m, v);
    if (const auto* found = normal_form(lower, degree_ - table_.weights()[v])) return found;
  }
  return nullptr;
}

void Reducers::rank_elements() {
  by_length_.clear();
  for (size_t i = 0; i < pairs_.minimal().size(); ++i) {
    by_length_.push_back(pairs_.element_of_minimal(i));
  }
  // Among those of like length the first is best: it has the greatest lead of the least degree,
  // and so a multiplier in the last variables, which brings few new columns.
  std::ranges::stable_sort(by_length_, {}, [&](uint32_t element) {
    return std::bit_width(uint64_t{elements_[element]->length} * elements_[element]->length);
  });
  std::vector<Monomial> leads;
  for (uint32_t element : by_length_) leads.push_back(pairs_.lead(element));
  leads_ = FirstDivisor(table_, leads);
  ranked_ = elements_.size();
}

Multiple Reducers::for_monomial(Monomial m) {
  if (const PolynomialShape* own = normal_form(m, degree_)) return {m, own};
  if (const PolynomialShape* lower = lower_normal_form(m, table_.one())) return {m, lower};
  if (ranked_ < elements_.size()) rank_elements();
  const uint32_t index = leads_.find(table_.exponents(m), power_of_last(m));
  return {m, index == kNone ? nullptr : elements_[by_length_[index]]};
}

Multiple Reducers::for_pair(uint32_t element, Monomial lcm) {
  const PolynomialShape* const lower = lower_normal_form(lcm, pairs_.lead(element));
  return {lcm, lower ? lower : elements_[element]};
}

}  // namespace gbaudit
