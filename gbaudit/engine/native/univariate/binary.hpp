// GF(2^k) in N words for dense polynomials, by the carry-less kernels. The bits of an element are
// its coefficients.
#pragma once

#include <array>
#include <bit>
#include <span>
#include <vector>

#include "fields/wide.hpp"
#include "runtime/control.hpp"

namespace gbaudit {

template <size_t N>
class BinaryExtension {
 public:
  using Element = std::array<uint64_t, N>;
  // In Montgomery's form, whose product with a plain element is plain.
  using Factor = Wide<N>;
  // A transform gives each coefficient 2k - 1 places, so it overtakes add_product() only here.
  static constexpr size_t kLongestDirect = size_t{1} << 16;

  // The generator's power a^degree is `tail`.
  BinaryExtension(size_t degree, const Element& tail, const WideKernels<N>& kernels)
      : degree_(degree), field_(WideField<N>::binary(degree, wide(tail), kernels)) {}

  size_t degree() const { return degree_; }
  Element generator() const { return {2}; }
  void write_digits(const Element& a, uint64_t* digits) const {
    for (size_t i = 0; i < degree_; ++i) digits[i] = a[i / 64] >> i % 64 & 1;
  }
  Element from_digits(const double* digits, size_t count) const {
    Element a{};
    for (size_t i = 0; i < count; ++i) a[i / 64] |= uint64_t(int64_t(digits[i]) & 1) << i % 64;
    return a;
  }

  Element add(Element a, const Element& b) const {
    for (size_t i = 0; i < N; ++i) a[i] ^= b[i];
    return a;
  }
  Element negate(const Element& a) const { return a; }
  Element subtract(const Element& a, const Element& b) const { return add(a, b); }
  Factor factor(const Element& a) const { return field_.from_integer(wide(a)); }
  Element times(const Element& a, const Factor& b) const {
    return std::bit_cast<Element>(field_.multiply(wide(a), b));
  }
  Element inverse(const Element& a) const {
    return std::bit_cast<Element>(field_.to_integer(field_.inverse(factor(a))));
  }

  // Of two polynomials that are not empty.
  void add_product(Element* sum, std::span<const Element> shorter, std::span<const Element> longer,
                   Control& control) const {
    Polynomial a(shorter.size()), b(longer.size()), product(a.size() + b.size() - 1);
    std::ranges::transform(shorter, a.begin(), [&](const Element& c) { return factor(c); });
    std::ranges::transform(longer, b.begin(), wide);
    karatsuba(product.data(), a, b, control);
    for (const Wide<N>& c : product) *sum = add(*sum, std::bit_cast<Element>(c)), ++sum;
  }

 private:
  using Polynomial = std::vector<Wide<N>>;
  using Terms = std::span<const Wide<N>>;
  // Up to this length, Karatsuba's additions cost more than they save.
  static constexpr size_t kShort = 64;

  static Wide<N> wide(const Element& a) { return std::bit_cast<Wide<N>>(a); }

  static void add_terms(Wide<N>* sum, Terms terms) {
    for (size_t i = 0; i < terms.size(); ++i) {
      for (size_t w = 0; w < N; ++w) sum[i].at[w] ^= terms[i].at[w];
    }
  }

  // Adds a * b, as the next does.
  void karatsuba(Wide<N>* sum, Terms a, Terms b, Control& control) const {
    if (a.size() > b.size()) std::swap(a, b);
    if (b.size() > 16 * kShort) control.poll();
    if (a.size() <= kShort) return schoolbook(sum, a, b);
    const size_t half = (b.size() + 1) / 2;
    if (a.size() <= half) {
      karatsuba(sum, a, b.first(half), control);
      return karatsuba(sum + half, a, b.subspan(half), control);
    }
    auto add_twice = [&](Wide<N>* to, Terms x, Terms y) {
      Polynomial product(x.size() + y.size() - 1);
      karatsuba(product.data(), x, y, control);
      add_terms(to, product), add_terms(to + half, product);
    };
    add_twice(sum, a.first(half), b.first(half));
    add_twice(sum + half, a.subspan(half), b.subspan(half));
    Polynomial x(a.begin(), a.begin() + half), y(b.begin(), b.begin() + half);
    add_terms(x.data(), a.subspan(half)), add_terms(y.data(), b.subspan(half));
    karatsuba(sum + half, x, y, control);
  }

  // A few terms of the product at a time, as a combination of shifts of b.
  void schoolbook(Wide<N>* sum, Terms a, Terms b) const {
    constexpr size_t kTerms = 8;
    Polynomial padded(b.size() + 2 * kTerms);
    std::ranges::copy(b, padded.begin() + kTerms);
    const Wide<N>* shifts[kShort];
    for (size_t at = 0, length = a.size() + b.size() - 1; at < length; at += kTerms) {
      const size_t first = at < b.size() ? 0 : at - b.size() + 1;
      const size_t last = std::min(a.size(), at + kTerms);
      for (size_t k = first; k < last; ++k) shifts[k - first] = &padded[kTerms + at - k];
      field_.combine_rows(
          {sum + at, shifts, &a[first], last - first, 0, std::min(kTerms, length - at)});
    }
  }

  size_t degree_;
  WideField<N> field_;
};

}  // namespace gbaudit
