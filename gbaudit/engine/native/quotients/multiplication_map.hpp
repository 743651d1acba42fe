// Multiplication by the last variable t in a finite quotient ring.
//
// Its matrix is never formed. Rewriting each multiple by a short polynomial, one monomial after
// another, takes far fewer terms on a structured system than their normal forms have.
#pragma once

#include "polynomials/polynomial.hpp"
#include "polynomials/row_arithmetic.hpp"
#include "quotients/staircase.hpp"

namespace gbaudit {

template <class Field>
class MultiplicationMap {
 public:
  using Element = typename Field::Element;

  // `rules` are monic, lie in the ideal and hold a Gröbner basis. The first that applies is taken.
  MultiplicationMap(const Field& field, MonomialTable& table,
                    const std::vector<Terms<Element>>& rules, Control& control)
      : field_(field), staircase_(table, monomials_of(rules), control) {
    for (const auto& rule : rules) {
      auto& tail = tails_.emplace_back(rule.coefficients.begin() + 1, rule.coefficients.end());
      for (Element& c : tail) c = field.negate(c);
    }
  }

  const Field& field() const { return field_; }
  const Staircase& staircase() const { return staircase_; }

  // `values` has a row of `width` for each slot, and a linear form on the ring in each column.
  // Fills in the forms' values on the other monomials from those on the standard ones. `operands`
  // points to the row of each of the staircase's operands.
  void extend(Element* values, size_t width, const Element* const* operands,
              Control& control) const {
    const size_t size = staircase_.size;
    std::fill(values + size * width, values + staircase_.slots() * width, Element{});
    size_t begin = 0;
    for (size_t end : staircase_.stage_ends) {
      const size_t terms = staircase_.starts[end] - staircase_.starts[begin];
      const double work = thread_work(field_, terms * width);
      const size_t count = end - begin, tasks = control.useful_tasks(work);
      control.parallel(tasks, work, [&](size_t task) {
        control.poll();
        Combiner<Field> combiner(field_, control);
        for (size_t i = begin + count * task / tasks; i < begin + count * (task + 1) / tasks; ++i) {
          const std::vector<Element>& tail = tails_[staircase_.rules[i]];
          if (tail.empty()) continue;
          combiner.run({values + (size + i) * width, operands + staircase_.starts[i], tail.data(),
                        tail.size(), 0, width});
        }
      });
      begin = end;
    }
  }

  // Whether the polynomial in t with these coefficients, the constant first, is 0 in the ring.
  bool vanishes(const std::vector<Element>& coefficients, Control& control) const {
    std::vector<Element> value(staircase_.size);
    std::vector<typename Field::Sum> sums;
    for (size_t degree = coefficients.size(); degree-- > 0;) {
      control.poll();
      control.count(staircase_.operands.size());
      sums.assign(staircase_.slots(), {});
      field_.add_product(sums[0], field_.one(), coefficients[degree]);
      for (size_t i = 0; i < value.size(); ++i) {
        field_.add_product(sums[staircase_.times_last[i]], field_.one(), value[i]);
      }
      for (size_t i = staircase_.rules.size(); i-- > 0;) {
        control.poll_sometimes();
        const Element c = field_.reduce(sums[value.size() + i]);
        if (Field::is_zero(c)) continue;
        const uint32_t* operand = staircase_.operands.data() + staircase_.starts[i];
        for (const Element& factor : tails_[staircase_.rules[i]]) {
          field_.add_product(sums[*operand++], c, factor);
        }
      }
      for (size_t i = 0; i < value.size(); ++i) value[i] = field_.reduce(sums[i]);
    }
    return std::ranges::all_of(value, Field::is_zero);
  }

 private:
  static auto monomials_of(const std::vector<Terms<Element>>& rules) {
    std::vector<std::vector<Monomial>> monomials;
    for (const auto& rule : rules) monomials.push_back(rule.monomials);
    return monomials;
  }

  Field field_;
  Staircase staircase_;
  std::vector<std::vector<Element>> tails_;  // What each lead is rewritten to.
};

}  // namespace gbaudit
