// Dense polynomials in one variable over a finite field, and the loops that are linear or short.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>

#include "runtime/huge_pages.hpp"
#include "univariate/transforms.hpp"

namespace gbaudit {

// The values of a polynomial modulo one transform prime. They start out undefined.
class Spectrum {
 public:
  Spectrum() : values_(nullptr, Release{0}) {}
  explicit Spectrum(const TransformShape& shape)
      : shape(shape),
        values_(HugePageAllocator<double>().allocate(shape.size), Release{shape.size}) {}
  double* values() const { return values_.get(); }

  TransformShape shape{};

 private:
  struct Release {
    void operator()(double* values) const { HugePageAllocator<double>().deallocate(values, size); }
    size_t size;
  };
  std::unique_ptr<double, Release> values_;
};

template <size_t N>
bool is_zero(const std::array<uint64_t, N>& element) {
  uint64_t any = 0;
  for (uint64_t word : element) any |= word;
  return any == 0;
}

template <class Field>
struct Dense {
  using Element = typename Field::Element;
  using Terms = std::span<const Element>;

  Dense() = default;
  Dense(Dense&&) = default;
  Dense& operator=(Dense&&) = default;
  explicit Dense(Terms given) {
    while (!given.empty() && is_zero(given.back())) given = given.first(given.size() - 1);
    append(given);
  }

  size_t size() const { return terms.size(); }
  Terms part(size_t start, size_t count) const {
    start = std::min(start, size());
    return {terms.data() + start, std::min(count, size() - start)};
  }
  void append(Terms more) {
    terms.resize(size() + more.size());
    std::ranges::copy(more, terms.data() + size() - more.size());
  }
  void trim() {
    while (!terms.empty() && is_zero(terms.back())) terms.pop_back();
  }

  // Both add to the coefficients from `place` on, and do not trim.
  void add(const Field& field, Terms other, size_t place) {
    if (other.empty()) return;
    if (size() < place) terms.resize(place);
    const size_t shared = std::min(other.size(), size() - place);
    Element* const out = terms.data() + place;
    for (size_t i = 0; i < shared; ++i) out[i] = field.add(out[i], other[i]);
    append(other.subspan(shared));
  }
  void add_multiple(const Field& field, Terms other, const Element& c, size_t place) {
    if (is_zero(c)) return;
    if (size() < place + other.size()) terms.resize(place + other.size());
    const auto factor = field.factor(c);
    Element* const out = terms.data() + place;
    for (size_t i = 0; i < other.size(); ++i) {
      out[i] = field.add(out[i], field.times(other[i], factor));
    }
  }

  // Long division by a polynomial that is not 0: leaves the remainder, and returns the quotient.
  Dense divide(const Field& field, const Dense& divisor) {
    Dense quotient;
    if (size() < divisor.size()) return quotient;
    const size_t degree = divisor.size() - 1;
    const auto scale = field.factor(field.inverse(divisor.terms.back()));
    quotient.terms.resize(size() - degree);
    for (size_t i = quotient.size(); i-- > 0;) {
      quotient.terms[i] = field.times(terms[i + degree], scale);
      add_multiple(field, divisor.part(0, degree), field.negate(quotient.terms[i]), i);
    }
    terms.resize(degree);
    trim();
    return quotient;
  }

  // Modulo t^stride - a, by Horner's rule.
  Dense folded(const Field& field, size_t stride, const Element& a) const {
    const auto factor = field.factor(a);
    Dense sum;
    sum.terms.resize(stride);
    Element* const out = sum.terms.data();
    for (size_t block = (size() + stride - 1) / stride; block-- > 0;) {
      const Terms next = part(block * stride, stride);
      for (size_t i = 0; i < next.size(); ++i) {
        out[i] = field.add(next[i], field.times(out[i], factor));
      }
    }
    sum.trim();
    return sum;
  }

  LargeVector<Element> terms;  // The constant first. The last is not 0.
  // If it has room, this keeps the latest spectrum for each prime, for a factor that will recur.
  mutable std::vector<Spectrum> kept;
};

// By Euclid's algorithm.
template <class Field>
auto resultant(const Field& field, Dense<Field> a, Dense<Field> b) {
  using Element = typename Field::Element;
  Element result{1};
  while (b.size() > 0 && a.size() > 0) {
    const size_t before = a.size();
    if (before % 2 == 0 && b.size() % 2 == 0) result = field.negate(result);
    a.divide(field, b);
    const auto lead = field.factor(b.terms.back());
    for (size_t i = std::max<size_t>(a.size(), 1); i < before; ++i) {
      result = field.times(result, lead);
    }
    if (b.size() == 1) return result;
    std::swap(a, b);
  }
  return Element{};
}

}  // namespace gbaudit
