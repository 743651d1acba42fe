#include "monomials/first_divisor.hpp"

#include <algorithm>
#include <bit>

namespace gbaudit {

uint32_t FirstDivisor::Variable::offset_of(Exponent exponent) const {
  return stride * (std::ranges::upper_bound(exponents, exponent) - exponents.begin());
}

FirstDivisor::FirstDivisor(const MonomialTable& table, std::span<const Monomial> monomials)
    : variables_(table.variables()) {
  std::vector<uint64_t> seen(table.variables(), 1);  // A bit for each small exponent.
  for (Monomial m : monomials) {
    for (size_t v = 0; const Exponent exponent : table.exponents(m)) {
      if (exponent >= 64 || !(seen[v] >> exponent & 1)) variables_[v].exponents.push_back(exponent);
      seen[v++] |= exponent < 64 ? uint64_t{1} << exponent : 0;
    }
  }
  for (Variable& variable : variables_) {
    std::vector<Exponent>& known = variable.exponents;
    std::ranges::sort(known);
    known.erase(std::unique(known.begin(), known.end()), known.end());
    const size_t so_far = rows_ - first_rows_.back();
    if (so_far > 1 && !known.empty() && so_far * (known.size() + 1) > kGroupRows)
      first_rows_.push_back(rows_++);
    variable.group = first_rows_.size() - 1;
    variable.stride = rows_ - first_rows_.back();
    rows_ += variable.stride * known.size();
    for (Exponent e = 0; e < kListed; ++e) variable.offsets[e] = variable.offset_of(e);
  }

  blocks_.resize((monomials.size() + 64 * kWords - 1) / (64 * kWords) * rows_);
  std::vector<uint32_t> chosen;
  for (size_t i = 0; i < monomials.size(); ++i) {
    auto for_each_power = [&](auto visit) {
      for (size_t v = 0; const Exponent exponent : table.exponents(monomials[i]))
        visit(v++, exponent);
    };
    choose_rows(for_each_power, chosen);
    for (uint32_t row : chosen)
      blocks_[i / (64 * kWords) * rows_ + row][i / 64 % kWords] |= uint64_t{1} << i % 64;
  }
  // Along each variable in turn, a row takes on the monomials of the level below.
  for (size_t first = 0; first < blocks_.size(); first += rows_) {
    for (const auto& [group, stride, offsets, exponents] : variables_) {
      const size_t end = group + 1 < first_rows_.size() ? first_rows_[group + 1] : rows_;
      const size_t period = stride * (exponents.size() + 1);
      for (size_t start = first + first_rows_[group]; start < first + end; start += period) {
        for (size_t row = start + stride; row < start + period; ++row) {
          for (size_t w = 0; w < kWords; ++w) blocks_[row][w] |= blocks_[row - stride][w];
        }
      }
    }
  }
}

uint32_t FirstDivisor::first_in(std::span<const uint32_t> rows) const {
  for (size_t first = 0, index = 0; first < blocks_.size(); first += rows_, index += 64 * kWords) {
    Block left = blocks_[first + rows[0]];
    for (uint32_t row : rows.subspan(1)) {
      for (size_t w = 0; w < kWords; ++w) left[w] &= blocks_[first + row][w];
    }
    uint64_t any = 0;
    for (uint64_t word : left) any |= word;
    for (size_t w = 0; any && w < kWords; ++w) {
      if (left[w]) return index + 64 * w + std::countr_zero(left[w]);
    }
  }
  return kNone;
}

}  // namespace gbaudit
