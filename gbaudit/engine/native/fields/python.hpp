// Any field whose elements are Python objects: Q, and the finite fields too large for the others.
#pragma once

#include <nanobind/nanobind.h>

#include <cstdint>

#include "costs/field_costs.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

// Zero is the null object. Only the thread that holds the interpreter may use this field.
class PythonField {
 public:
  using Element = nanobind::object;
  using Sum = nanobind::object;
  static constexpr size_t lanes = 1;
  static constexpr FieldCosts costs = kScalarCosts;
  static constexpr bool interpreted = true;

  explicit PythonField(Element one) : one_(std::move(one)), zero_(one_ - one_) {}

  // It may be Q, and its random elements are not uniform.
  size_t order() const { return 0; }
  Element random(Random& random) const { return reduce(one_ * nanobind::int_(random.below(256))); }

  static bool is_zero(const Element& a) { return !a.is_valid(); }
  Element one() const { return one_; }
  Element negate(const Element& a) const { return is_zero(a) ? a : -a; }
  Element multiply(const Element& a, const Element& b) const {
    return is_zero(a) || is_zero(b) ? Element() : a * b;
  }
  Element inverse(const Element& a) const { return one_ / a; }

  void add_product(Sum& sum, const Element& a, const Element& b) const {
    if (!is_zero(a) && !is_zero(b)) sum = is_zero(sum) ? a * b : sum + a * b;
  }
  Element reduce(const Sum& sum) const {
    return is_zero(sum) || sum.equal(zero_) ? Element() : sum;
  }

 private:
  Element one_, zero_;
};

}  // namespace gbaudit
