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

Exponent Reducers::power_of_last(uint32_t degree) const {
  return table_.variables() ? (degree_ - degree) / table_.weights().back() : 0;
}

// NF(m / x) for the last variable x of m / divisor that has one. Taking the last puts most
// rows into a few large blocks that depend on each other in one direction.
const PolynomialShape* Reducers::lower_normal_form(std::span<Exponent> exponents, uint32_t degree,
                                                   Monomial divisor) const {
  const auto kept = table_.exponents(divisor);
  for (size_t v = exponents.size(); v-- > 0;) {
    const Exponent lost = v + 1 < exponents.size();
    if ((lost ? exponents[v] : power_of_last(degree)) <= kept[v]) continue;
    exponents[v] -= lost;
    const Monomial lower = table_.find(exponents, degree - lost * table_.weights()[v]);
    exponents[v] += lost;
    if (const auto* found = normal_form(lower, degree_ - table_.weights()[v])) return found;
  }
  return nullptr;
}

void Reducers::rank_elements() {
  if (ranked_ == elements_.size()) return;
  by_length_.clear();
  for (size_t i = 0; i < pairs_.minimal().size(); ++i) {
    by_length_.push_back(pairs_.element_of_minimal(i));
  }
  // Among those of like length the first is best: it has the greatest lead of the least degree,
  // and so a multiplier in the last variables, which brings few new columns.
  sort_by(by_length_, [&](uint32_t element) {
    return std::bit_width(uint64_t{elements_[element]->length} * elements_[element]->length);
  });
  std::vector<Monomial> leads;
  for (uint32_t element : by_length_) leads.push_back(pairs_.lead(element));
  leads_ = FirstDivisor(table_, leads);
  ranked_ = elements_.size();
}

const PolynomialShape* Reducers::for_monomial(const Packing& packing, const uint64_t* words,
                                              std::vector<uint32_t>& scratch) const {
  assert(ranked_ == elements_.size());
  const uint32_t degree = packing.degree(words);
  if (!normal_forms_.empty()) {
    scratch.resize(table_.variables());
    packing.unpack(words, scratch);
    if (const auto* own = normal_form(table_.find(scratch, degree), degree_)) return own;
    if (const auto* lower = lower_normal_form(scratch, degree, table_.one())) return lower;
  }
  auto for_each_power = [&](auto visit) {
    packing.for_each_power(words, visit);
    if (degree < degree_ && table_.variables())
      visit(table_.variables() - 1, power_of_last(degree));
  };
  const uint32_t index = leads_.find(for_each_power, scratch);
  return index == kNone ? nullptr : elements_[by_length_[index]];
}

Multiple Reducers::for_pair(uint32_t element, Monomial lcm) {
  if (normal_forms_.empty()) return {lcm, elements_[element]};
  std::vector<Exponent> exponents(table_.exponents(lcm).begin(), table_.exponents(lcm).end());
  const auto* const lower = lower_normal_form(exponents, table_.degree(lcm), pairs_.lead(element));
  return {lcm, lower ? lower : elements_[element]};
}

}  // namespace gbaudit
