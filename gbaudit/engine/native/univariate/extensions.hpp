// Fields GF(p^k) for dense polynomials. An element is the integer whose digits in base p are its
// coefficients. Long products are taken on those digits, so these scalars need not be fast.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace gbaudit {

// Of up to 2^16 elements, by logarithms.
class TabledExtension {
 public:
  using Element = std::array<uint64_t, 1>;
  using Factor = uint32_t;  // A logarithm.

  // `powers` are those of a primitive element.
  TabledExtension(uint32_t p, const std::vector<uint32_t>& powers)
      : p_(p), units_(powers.size()), powers_(4 * units_ + 1), logarithms_(units_ + 1, 2 * units_) {
    for (uint32_t i = 0; i < units_; ++i) {
      powers_[i] = powers_[i + units_] = powers[i];
      logarithms_.at(powers[i]) = i;
    }
    for (uint32_t order = 1; order <= units_; order *= p) ++degree_;
  }

  size_t degree() const { return degree_; }
  Element generator() const { return {degree_ > 1 ? p_ : 0}; }
  void write_digits(Element a, uint64_t* digits) const {
    if (p_ == 2) {
      for (size_t i = 0; i < degree_; ++i) digits[i] = a[0] >> i & 1;
    } else {
      for (uint32_t rest = a[0]; rest; rest /= p_) *digits++ = rest % p_;
    }
  }
  Element from_digits(const double* digits, size_t count) const {
    uint64_t a = 0;
    while (count-- > 0)
      a = a * p_ + (p_ == 2 ? int64_t(digits[count]) & 1 : int64_t(digits[count]) % p_);
    return {a};
  }

  Element add(Element a, Element b) const {
    if (p_ == 2 || !a[0] || !b[0]) return {a[0] ^ b[0]};
    const uint32_t ratio = powers_[factor(b) + units_ - factor(a)];
    return times({(ratio + 1) % p_ ? ratio + 1 : ratio + 1 - p_}, factor(a));
  }
  Element negate(Element a) const { return p_ == 2 ? a : times(a, units_ / 2); }
  Element subtract(Element a, Element b) const { return add(a, negate(b)); }
  Factor factor(Element a) const { return logarithms_[a[0]]; }
  Element times(Element a, Factor b) const { return {powers_[factor(a) + b]}; }
  Element inverse(Element a) const { return {powers_[units_ - factor(a)]}; }

 private:
  uint32_t p_, units_, degree_ = 0;
  // The logarithm of 0 is 2 * units, from where on the powers are 0.
  std::vector<uint32_t> powers_, logarithms_;
};

// GF(2^k) in N words, by shifts.
template <size_t N>
class BinaryExtension {
 public:
  using Element = std::array<uint64_t, N>;
  using Factor = Element;

  // The generator's power a^degree is `tail`.
  BinaryExtension(size_t degree, const Element& tail) : degree_(degree), modulus_(tail) {
    if (degree < 64 * N) modulus_[degree / 64] |= uint64_t{1} << degree % 64;
  }

  size_t degree() const { return degree_; }
  Element generator() const { return {2}; }
  void write_digits(const Element& a, uint64_t* digits) const {
    for (size_t i = 0; i < degree_; ++i) digits[i] = bit(a, i);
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
  Factor factor(const Element& a) const { return a; }
  Element times(const Element& a, const Factor& b) const {
    size_t length = degree_;
    while (length > 0 && !bit(b, length - 1)) --length;
    Element sum{};
    while (length-- > 0) {
      const uint64_t overflows = -bit(sum, degree_ - 1), adds = -bit(b, length);
      for (size_t i = N; i-- > 0;) {
        sum[i] =
            (sum[i] << 1 | (i ? sum[i - 1] >> 63 : 0)) ^ (modulus_[i] & overflows) ^ (a[i] & adds);
      }
    }
    return sum;
  }
  // a^(2^k - 2), the product of a^2, a^4, ...
  Element inverse(Element a) const {
    Element product{1};
    if (a == product) return a;
    for (size_t i = 1; i < degree_; ++i) product = times(product, a = times(a, a));
    return product;
  }

 private:
  static uint64_t bit(const Element& a, size_t i) { return a[N == 1 ? 0 : i / 64] >> i % 64 & 1; }

  size_t degree_;
  Element modulus_;
};

}  // namespace gbaudit
