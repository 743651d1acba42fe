// Homogeneous polynomials with their last variable set to 0: from those at 1, their top parts.
#pragma once

#include <unordered_map>

#include "reduction/linear_algebra.hpp"

namespace gbaudit {

// A store of them. Each is made once, so the polynomials must stay where they are.
class Sections {
 public:
  Sections(const LinearAlgebra& algebra, const MonomialTable& table)
      : algebra_(algebra), table_(table) {}

  // How many of its monomials vanish, if its lead does not. They are the least ones.
  size_t vanishing(const PolynomialShape& polynomial) const {
    const auto used = std::span(*polynomial.support).first(polynomial.length);
    const uint32_t degree = table_.degree(polynomial.lead);
    auto vanishes = [&](Monomial m) { return table_.degree(m) < degree; };
    return std::ranges::partition_point(used, vanishes) - used.begin();
  }

  // The top part of a polynomial whose lead does not vanish.
  const PolynomialShape* of(const PolynomialShape* whole) {
    const auto [known, is_new] = polynomials_.try_emplace(whole);
    if (!is_new) return known->second.get();
    const auto first = static_cast<uint32_t>(vanishing(*whole));
    const uint32_t length = whole->length - first;
    // With no term left, `first` may lie before the end of a support's vanishing monomials.
    std::shared_ptr<const Support> own, &support = length ? supports_[whole->support.get()] : own;
    if (!support) {
      const auto begin = whole->support->begin() + first;
      support = std::make_shared<Support>(begin, length ? whole->support->end() : begin);
    }
    return (known->second = algebra_.top_part(*whole, {whole->lead, length, support})).get();
  }

 private:
  const LinearAlgebra& algebra_;
  const MonomialTable& table_;
  std::unordered_map<const PolynomialShape*, Shared> polynomials_;
  std::unordered_map<const Support*, std::shared_ptr<const Support>> supports_;
};

}  // namespace gbaudit
