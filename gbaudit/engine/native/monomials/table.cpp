#include "monomials/table.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <new>
#include <random>
#include <stdexcept>

namespace gbaudit {
namespace {

// The sum of two degrees up to this fits an Exponent.
constexpr uint64_t kMaxDegree = uint64_t{1} << 30;

// A radix whose numbers of that many digits fit 64 bits; 0 if it would be too small to help.
uint64_t radix_for(size_t digits) {
  const auto radix = static_cast<uint64_t>(std::exp2(63.99 / std::max<size_t>(digits, 2)));
  return radix >= 4 ? radix : 0;
}

}  // namespace

MonomialTable::MonomialTable(Grading grading)
    : variables_(grading.weights.size()),
      bits_per_variable_(64 / std::max<size_t>(variables_, 2)),
      radix_(radix_for(variables_)),
      grading_(std::move(grading)),
      scratch_(variables_),
      slots_(256, kEmpty) {
  if (std::ranges::count(weights(), 0)) throw std::invalid_argument("a weight is zero");
  std::mt19937_64 random;
  for (size_t v = 0; v < variables_; ++v) {
    variable_keys_.push_back(radix_ == 0 ? random() : v == 0 ? 1 : variable_keys_.back() * radix_);
  }
  // Growing would copy the variables' own exponents, which are many if the variables are.
  exponents_.reserve(2 * variables_ * (variables_ + 1));
  intern(scratch_);
  for (size_t v = 0; v < variables_; ++v) {
    scratch_[v] = 1;
    intern(scratch_);
    scratch_[v] = 0;
  }
}

Monomial MonomialTable::intern(std::span<const Exponent> exponents) {
  uint64_t key = 0, degree = 0;
  for (size_t v = 0; v < variables_; ++v) {
    key += variable_keys_[v] * exponents[v];
    degree += std::min(uint64_t{weights()[v]} * exponents[v], kMaxDegree + 1);
  }
  if (degree > kMaxDegree) throw std::overflow_error("a degree passed the limit of 2^30");
  const Monomial known = probe(key, degree, [&](size_t v) { return exponents[v]; });
  return known != kNone ? known : append(exponents, key, degree);
}

Monomial MonomialTable::append(std::span<const Exponent> exponents, uint64_t key, uint32_t degree) {
  if (size() == kNone) throw std::bad_alloc();
  Mask mask = 0;
  for (size_t v = 0; v < variables_; ++v) {
    const size_t bits = std::min<size_t>(exponents[v], std::max<size_t>(bits_per_variable_, 1));
    mask |= ((Mask{1} << bits) - 1) << (bits_per_variable_ ? v * bits_per_variable_ : v % 64);
  }
  const auto monomial = static_cast<Monomial>(size());
  exponents_.insert(exponents_.end(), exponents.begin(), exponents.end());
  keys_.push_back(key);
  facts_.push_back({mask, degree});
  if (size() == doubt()) {
    slots_.assign(2 * slots_.size(), kEmpty);
    for (Monomial m = 0; m < monomial; ++m) place(m);
  }
  place(monomial);
  return monomial;
}

void MonomialTable::place(Monomial m) {
  size_t i = home(keys_[m]);
  const bool is_sure = slots_[i] == kEmpty && degree(m) < radix_;
  while (slots_[i] != kEmpty) i = (i + 1) & (slots_.size() - 1);
  slots_[i] = tag(keys_[m]) | (is_sure ? 0 : doubt()) | m;
}

template <class Operation>
Monomial MonomialTable::combine(Monomial a, Monomial b, Operation operation) {
  std::ranges::transform(exponents(a), exponents(b), scratch_.begin(), operation);
  return intern(scratch_);
}

Monomial MonomialTable::new_product(Monomial a, Monomial b) { return combine(a, b, std::plus{}); }

Monomial MonomialTable::new_quotient(Monomial multiple, Monomial divisor) {
  return combine(multiple, divisor, std::minus{});
}

Monomial MonomialTable::lcm(Monomial a, Monomial b) {
  return combine(a, b, [](Exponent x, Exponent y) { return std::max(x, y); });
}

Monomial MonomialTable::colon(Monomial a, Monomial b) {
  return combine(a, b, [](Exponent x, Exponent y) { return std::max(x, y) - y; });
}

bool MonomialTable::divides_by_exponents(Monomial divisor, Monomial multiple) const {
  return std::ranges::equal(exponents(divisor), exponents(multiple), std::less_equal{});
}

uint32_t MonomialTable::lcm_degree(Monomial a, Monomial b) const {
  const auto x = exponents(a), y = exponents(b);
  uint32_t degree = 0;
  for (size_t v = 0; v < variables_; ++v) degree += weights()[v] * std::max(x[v], y[v]);
  return degree;
}

Multidegree MonomialTable::lcm_multidegree(Monomial a, Monomial b) const {
  const auto left = exponents(a), right = exponents(b);
  Multidegree sum = 0;
  for (size_t v = 0; v < variables_; ++v)
    sum += grading_.multidegrees[v] * std::max(left[v], right[v]);
  return sum;
}

bool MonomialTable::less_by_exponents(Monomial a, Monomial b) const {
  const auto x = exponents(a), y = exponents(b);
  return std::lexicographical_compare(y.rbegin(), y.rend(), x.rbegin(), x.rend());
}

void DivisorList::push_back(Monomial m) {
  monomials_.push_back(m);
  masks_.push_back(table_->mask(m));
}

void DivisorList::erase(size_t index) {
  monomials_.erase(monomials_.begin() + index);
  masks_.erase(masks_.begin() + index);
}

uint32_t DivisorList::find(Monomial m, size_t start) const {
  const Mask absent = ~table_->mask(m);
  for (auto at = masks_.begin() + start;; ++at) {
    at = std::find_if(at, masks_.end(), [absent](Mask mask) { return (mask & absent) == 0; });
    if (at == masks_.end()) return kNone;
    const auto index = static_cast<uint32_t>(at - masks_.begin());
    if (table_->divides(monomials_[index], m)) return index;
  }
}

}  // namespace gbaudit
