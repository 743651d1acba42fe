// Many terms on their way to Python, as arrays of words.
#pragma once

#include "bindings/conversions.hpp"

namespace gbaudit {

template <class Field>
constexpr bool kPacksTerms = !kInterpreted<Field>;

// Gives each monomial a place among the columns when it first occurs.
template <class Field>
class TermsPacker {
 public:
  using Element = typename Field::Element;

  explicit TermsPacker(const Field& field) : field_(field) {}

  const Generators& columns() const { return columns_; }
  size_t size() const { return places_.size(); }

  void add(const Terms<Element>& terms, size_t first) {
    const size_t start = size(), count = terms.monomials.size() - first;
    places_.resize(start + count);
    values_.resize(start + count);
    for (size_t k = 0; k < count; ++k) {
      const Monomial m = terms.monomials[first + k];
      if (m >= place_of_.size()) place_of_.resize(2 * size_t{m} + 1, kNone);
      if (place_of_[m] == kNone) {
        place_of_[m] = columns_.size();
        columns_.push_back(m);
      }
      places_[start + k] = place_of_[m];
      values_[start + k] = field_.to_integer(terms.coefficients[first + k]);
    }
  }

  // The places and the coefficients that were added since the last time.
  nb::tuple take() {
    const nb::tuple both = nb::make_tuple(packed(places_), packed(values_));
    places_.clear();
    values_.clear();
    return both;
  }

 private:
  const Field& field_;
  Generators columns_;
  std::vector<uint32_t> place_of_, places_;
  std::vector<std::conditional_t<sizeof(Element) >= 8, Element, uint32_t>> values_;
};

}  // namespace gbaudit
