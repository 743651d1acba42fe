// The first of a fixed list of monomials that divides a given one, for 512 of them at a time.
#pragma once

#include <array>

#include "monomials/table.hpp"

namespace gbaudit {

class FirstDivisor {
 public:
  FirstDivisor(const MonomialTable& table, std::span<const Monomial> monomials);

  // The first divisor's index, or kNone. for_each_power(visit) calls visit(variable, exponent) for
  // the given monomial, and may leave out zeros. `rows` is scratch space.
  template <class ForEachPower>
  uint32_t find(ForEachPower for_each_power, std::vector<uint32_t>& rows) const {
    choose_rows(for_each_power, rows);
    return first_in(rows);
  }

 private:
  static constexpr size_t kWords = 8, kListed = 32, kGroupRows = 32;
  using Block = std::array<uint64_t, kWords>;
  // A variable has a level for 0, and one for each of its exponents. Neighbours form a group, with
  // a row for each choice of their levels: the monomials that fit below that choice.
  struct Variable {
    uint32_t group, stride;
    std::array<uint32_t, kListed> offsets;  // For the small exponents.
    std::vector<Exponent> exponents;        // Those above 0, in increasing order.

    // What that exponent adds to the row of the group.
    uint32_t offset_of(Exponent exponent) const;
  };

  // One for each group.
  template <class ForEachPower>
  void choose_rows(ForEachPower for_each_power, std::vector<uint32_t>& rows) const {
    rows = first_rows_;
    for_each_power([&](size_t v, Exponent e) {
      const Variable& variable = variables_[v];
      rows[variable.group] += e < kListed ? variable.offsets[e] : variable.offset_of(e);
    });
  }
  uint32_t first_in(std::span<const uint32_t> rows) const;

  size_t rows_ = 1;
  std::vector<Variable> variables_;
  std::vector<uint32_t> first_rows_{0};  // Of each group.
  LargeVector<Block> blocks_;            // All rows for the first 512 monomials, then for the next.
};

}  // namespace gbaudit
