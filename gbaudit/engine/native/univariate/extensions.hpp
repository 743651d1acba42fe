// Small fields GF(p^k) for dense polynomials. An element is the integer whose digits in base p are
// its coefficients. Long products are taken on those digits, so these scalars need not be fast.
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

}  // namespace gbaudit
