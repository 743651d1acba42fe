#include "monomials/first_divisor.hpp"

#include <algorithm>
#include <bit>

namespace gbaudit {

uint32_t FirstDivisor::Variable::row_of(Exponent exponent) const {
  return first_row + (std::ranges::upper_bound(exponents, exponent) - exponents.begin());
}

FirstDivisor::FirstDivisor(const MonomialTable& table, std::span<const Monomial> monomials)
    : count_(monomials.size()) {
  for (uint32_t v = 0; v < table.variables(); ++v) {
    Variable variable{v, static_cast<uint32_t>(rows_), {}, {}};
    std::vector<Exponent>& known = variable.exponents;
    for (Monomial m : monomials) {
      const Exponent exponent = table.exponents(m)[v];
      if (exponent == 0) continue;
      const auto at = std::ranges::lower_bound(known, exponent);
      if (at == known.end() || *at != exponent) known.insert(at, exponent);
    }
    if (known.empty()) continue;
    for (Exponent e = 0; e < kListed; ++e) variable.rows[e] = variable.row_of(e);
    rows_ += known.size() + 1;
    variables_.push_back(std::move(variable));
  }
  chosen_.resize(variables_.size());

  blocks_.resize((count_ + 64 * kWords - 1) / (64 * kWords) * rows_);
  for (size_t i = 0; i < count_; ++i) {
    Block* const rows = blocks_.data() + i / (64 * kWords) * rows_;
    const auto exponents = table.exponents(monomials[i]);
    for (const Variable& variable : variables_) {
      const Exponent e = exponents[variable.index];
      const uint32_t row = e < kListed ? variable.rows[e] : variable.row_of(e);
      rows[row][i / 64 % kWords] |= uint64_t{1} << i % 64;
    }
  }
  for (size_t first = 0; first < blocks_.size(); first += rows_) {
    for (const Variable& variable : variables_) {
      Block* const own = &blocks_[first + variable.first_row];
      for (size_t row = 0; row < variable.exponents.size(); ++row) {
        for (size_t w = 0; w < kWords; ++w) own[row + 1][w] |= own[row][w];
      }
    }
  }
}

uint32_t FirstDivisor::find(std::span<const Exponent> exponents, Exponent last) {
  if (variables_.empty()) return count_ ? 0 : kNone;
  for (size_t i = 0; i < chosen_.size(); ++i) {
    const Variable& variable = variables_[i];
    const Exponent e = variable.index + 1 == exponents.size() ? last : exponents[variable.index];
    chosen_[i] = e < kListed ? variable.rows[e] : variable.row_of(e);
  }
  for (size_t first = 0, index = 0; first < blocks_.size(); first += rows_, index += 64 * kWords) {
    Block left;
    left.fill(UINT64_MAX);
    for (uint32_t row : chosen_) {
      for (size_t w = 0; w < kWords; ++w) left[w] &= blocks_[first + row][w];
    }
    for (size_t w = 0; w < kWords; ++w) {
      if (left[w]) return index + 64 * w + std::countr_zero(left[w]);
    }
  }
  return kNone;
}

}  // namespace gbaudit
