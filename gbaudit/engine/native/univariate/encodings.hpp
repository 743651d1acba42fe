// How a polynomial over a field becomes one over the integers, and how a product comes back from
// its residues modulo the transform primes.
#pragma once

#include <cmath>
#include <span>

#include "runtime/huge_pages.hpp"
#include "univariate/residues.hpp"
#include "univariate/transforms.hpp"

namespace gbaudit {

// Enough for the widest field. Each is above 2^48.9.
constexpr size_t kTransformPrimes = 17;

// The greatest primes c * 2^32 + 1 below 2^49. By Proth's theorem, a^((q - 1)/2) = -1 proves one.
inline const std::vector<TransformPrime>& transform_primes() {
  static const auto primes = [] {
    std::vector<TransformPrime> found;
    for (uint64_t c = (1 << 17) - 1; found.size() < kTransformPrimes; --c) {
      const uint64_t q = c << kTransformBits | 1;
      const Residues<1> field({q});
      if (field.power({3}, {q / 2})[0] != q - 1) continue;
      auto fill = [&](Twiddles& twiddles, Residues<1>::Element root) {
        for (size_t bit = kTransformBits - 1; bit-- > 0; root = field.multiply(root, root)) {
          twiddles.of_bit[bit] = root[0] > q / 2 ? -double(q - root[0]) : double(root[0]);
        }
      };
      TransformPrime& prime = found.emplace_back();
      prime.q = q, prime.reciprocal = 1.0 / q;
      fill(prime.forward, field.power({3}, {c}));
      fill(prime.inverse, field.power({3}, {q - 1 - c}));
      complete_twiddles(prime);
    }
    return found;
  }();
  return primes;
}

// For GF(p^k): each coefficient has 2k - 1 slots, for the digits of a product. One prime holds
// them.
template <class Field>
class Encoding {
 public:
  using Element = typename Field::Element;

  static size_t slots(const Field& field) { return 2 * field.degree() - 1; }
  static size_t primes_for(const Field&, size_t) { return 1; }

  Encoding(const Field& field, size_t) : field_(field), overflow_{1} {
    for (size_t i = 0; i < field.degree(); ++i) {
      overflow_ = field.times(overflow_, field.factor(field.generator()));
    }
  }

  void forward(const TransformPrime& prime, const TransformShape& shape,
               std::span<const Element> terms, double* values) const {
    const size_t stride = slots(field_);
    LargeVector<uint64_t> digits(terms.size() * stride);
    for (size_t i = 0; i < terms.size(); ++i) field_.write_digits(terms[i], &digits[i * stride]);
    transform(prime, shape, digits.data(), digits.size(), 1, values);
  }
  uint64_t scale(size_t) const { return 1; }
  // Adds the coefficients begin..end of a product to those of `out`.
  void add_back(const std::vector<const double*>& residues, size_t begin, size_t end,
                Element* out) const {
    const size_t k = field_.degree();
    const auto overflow = field_.factor(overflow_);
    for (size_t i = begin; i < end; ++i) {
      const double* const digits = residues[0] + i * slots(field_);
      const Element high = field_.times(field_.from_digits(digits + k, k - 1), overflow);
      out[i] = field_.add(out[i], field_.add(field_.from_digits(digits, k), high));
    }
  }

 private:
  const Field& field_;
  Element overflow_;  // The generator to the power k.
};

// For GF(p): with M the product of the primes, x = sum(y * M/q) - k * M for y = x/(M/q) modulo q.
template <size_t N>
class Encoding<Residues<N>> {
 public:
  using Field = Residues<N>;
  using Element = typename Field::Element;

  static size_t slots(const Field&) { return 1; }
  // So that a sum of so many products is below M/2.
  static size_t primes_for(const Field& field, size_t products) {
    return std::ceil((2 * field.bits() + std::log2(products) + 1) / 48.9);
  }

  Encoding(const Field& field, size_t primes) : field_(field) {
    auto q = [&](size_t i) { return uint64_t(primes_[i].q); };
    for (size_t i = 0; i < primes; ++i) {
      const Residues<1> modulo_q({q(i)});
      Residues<1>::Element residue{1};
      Element cofactor = field.times_word({1});
      for (size_t j = 0; j < primes; ++j) {
        if (j == i) continue;
        residue = modulo_q.multiply({q(j)}, residue);
        cofactor = field.multiply({q(j)}, cofactor);
      }
      scales_.push_back(modulo_q.inverse(residue)[0]);
      cofactors_.push_back(cofactor);
      minus_product_ = field.negate(field.multiply({q(i)}, cofactor));
    }
  }

  void forward(const TransformPrime& prime, const TransformShape& shape,
               std::span<const Element> terms, double* values) const {
    const auto* const words = reinterpret_cast<const uint64_t*>(terms.data());
    transform(prime, shape, words, terms.size(), N, values);
  }
  // What takes a residue to y.
  uint64_t scale(size_t prime) const { return scales_[prime]; }
  void add_back(const std::vector<const double*>& residues, size_t begin, size_t end,
                Element* out) const {
    if (N == 1 && residues.size() == 2) return add_back<2>(residues.data(), 2, begin, end, out);
    if (N == 1 && residues.size() == 3) return add_back<3>(residues.data(), 3, begin, end, out);
    add_back<0>(residues.data(), residues.size(), begin, end, out);
  }

 private:
  // As 0 <= x < M/2, k is the whole part of sum(y/q) + 1/4, however that sum is rounded.
  template <size_t kKnownCount>
  void add_back(const double* const* residues, size_t count, size_t begin, size_t end,
                Element* __restrict out) const {
    for (size_t place = begin; place < end; ++place) {
      typename Field::Sum sum{};
      double multiples = 0.25;
#pragma GCC unroll 3
      for (size_t i = 0; i < (kKnownCount ? kKnownCount : count); ++i) {
        multiples += residues[i][place] * primes_[i].reciprocal;
        Field::add_product(sum, cofactors_[i], int64_t(residues[i][place]));
      }
      Field::add_product(sum, minus_product_, int64_t(multiples));
      out[place] = field_.add(out[place], field_.over_word(sum));
    }
  }

  const Field& field_;
  const TransformPrime* primes_ = transform_primes().data();
  std::vector<uint64_t> scales_;
  std::vector<Element> cofactors_;  // M/q * 2^64 modulo p.
  Element minus_product_;           // -M * 2^64 modulo p.
};

}  // namespace gbaudit
