// The first of a fixed list of monomials that divides a given one, for 256 of them at a time.
#pragma once

#include <array>

#include "monomials/table.hpp"

namespace gbaudit {

class FirstDivisor {
 public:
  FirstDivisor() = default;
  FirstDivisor(const MonomialTable& table, std::span<const Monomial> monomials);

  // The first divisor's index, or kNone. `last` stands in for the last of the exponents.
  uint32_t find(std::span<const Exponent> exponents, Exponent last);

 private:
  static constexpr size_t kWords = 4, kListed = 32;
  using Block = std::array<uint64_t, kWords>;
  // A variable that occurs. It has a row for 0 and for each of its exponents: the monomials that
  // fit.
  struct Variable {
    uint32_t index, first_row;
    std::vector<Exponent> exponents;     // Those above 0, in increasing order.
    std::array<uint32_t, kListed> rows;  // For the small exponents.

    uint32_t row_of(Exponent exponent) const;
  };

  size_t count_ = 0, rows_ = 0;
  std::vector<Variable> variables_;
  std::vector<Block> blocks_;  // All rows for the first 256 monomials, then for the next.
  std::vector<uint32_t> chosen_;
};

}  // namespace gbaudit
