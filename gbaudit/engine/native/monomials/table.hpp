// Monomials, each stored once and named by its index.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "monomials/grading.hpp"
#include "runtime/huge_pages.hpp"

namespace gbaudit {

using Exponent = uint32_t;
using Monomial = uint32_t;
// One bit for each statement "this variable's exponent exceeds that number". If a divides b,
// the bits of a are among those of b.
using Mask = uint64_t;

constexpr uint32_t kNone = UINT32_MAX;

// Fibonacci hashing: the high bits depend on all of the key.
inline uint64_t scrambled(uint64_t key) { return key * 0x9E3779B97F4A7C15u; }

class MonomialTable {
 public:
  explicit MonomialTable(Grading grading);
  explicit MonomialTable(Weights weights) : MonomialTable(Grading{std::move(weights), {}}) {}

  size_t variables() const { return variables_; }
  const Grading& grading() const { return grading_; }
  const Weights& weights() const { return grading_.weights; }
  size_t size() const { return facts_.size(); }
  // The monomial's exponents, which stay valid until the next new monomial.
  std::span<const Exponent> exponents(Monomial m) const {
    return {exponents_.data() + m * variables_, variables_};
  }
  uint32_t degree(Monomial m) const { return facts_[m].degree; }
  // Meaningful up to three times the box.
  Multidegree multidegree(Monomial m) const {
    return grading_.multidegrees.empty() ? degree(m) : lcm_multidegree(m, one());
  }
  Mask mask(Monomial m) const { return facts_[m].mask; }

  Monomial one() const { return 0; }
  Monomial variable(size_t index) const { return static_cast<Monomial>(1 + index); }
  bool is_variable(Monomial m) const { return m - 1 < variables_; }

  // Each of these throws std::overflow_error rather than pass the limit on degrees.
  Monomial intern(std::span<const Exponent> exponents);
  Monomial lcm(Monomial a, Monomial b);
  Monomial colon(Monomial a, Monomial b);  // lcm(a, b) / b
  Monomial quotient(Monomial multiple, Monomial divisor) {
    const Monomial known =
        probe(keys_[multiple] - keys_[divisor], degree(multiple) - degree(divisor),
              [&](size_t v) { return exponents(multiple)[v] - exponents(divisor)[v]; });
    return known != kNone ? known : new_quotient(multiple, divisor);
  }
  Monomial product(Monomial a, Monomial b) {
    const Monomial known = probe(keys_[a] + keys_[b], degree(a) + degree(b),
                                 [&](size_t v) { return exponents(a)[v] + exponents(b)[v]; });
    return known != kNone ? known : new_product(a, b);
  }
  // The monomial if the table holds it, else kNone.
  Monomial find(std::span<const Exponent> exponents, uint32_t degree) const {
    uint64_t key = 0;
    for (size_t v = 0; v < variables_; ++v) key += variable_keys_[v] * exponents[v];
    return probe(key, degree, [&](size_t v) { return exponents[v]; });
  }

  bool divides(Monomial divisor, Monomial multiple) const {
    return (mask(divisor) & ~mask(multiple)) == 0 && divides_by_exponents(divisor, multiple);
  }
  uint32_t lcm_degree(Monomial a, Monomial b) const;
  // Whether lcm(a, b) lies in the box. The two must do so.
  bool lcm_is_in_box(Monomial a, Monomial b) const {
    return grading_.multidegrees.empty() || grading_.is_within(lcm_multidegree(a, b), grading_.box);
  }
  bool coprime(Monomial a, Monomial b) const { return lcm_degree(a, b) == degree(a) + degree(b); }
  // The weighted degree reverse lexicographic order, with the first variable the greatest.
  bool less(Monomial a, Monomial b) const {
    if (degree(a) != degree(b)) return degree(a) < degree(b);
    return degree(a) < radix_ ? keys_[a] > keys_[b] : less_by_exponents(a, b);
  }

 private:
  struct Facts {
    Mask mask;
    uint32_t degree;
  };
  // From the high end, a slot has the bits of the scrambled key that its home does not tell, a mark
  // of doubt, and the monomial. Without that mark it is at home, and its key has no other monomial.
  static constexpr uint64_t kEmpty = UINT64_MAX;

  // The number of slots is a power of two. Times the scrambled key, it gives the home and the tag.
  size_t home(uint64_t key) const { return __uint128_t{scrambled(key)} * slots_.size() >> 64; }
  uint64_t tag(uint64_t key) const { return scrambled(key) * slots_.size(); }
  uint64_t doubt() const { return slots_.size() / 2; }

  // The monomial with these exponents, or kNone.
  template <class ExponentOf>
  Monomial probe(uint64_t key, uint32_t degree, ExponentOf exponent_of) const {
    if (const uint64_t m = slots_[home(key)] ^ tag(key); m < doubt() && degree < radix_) return m;
    for (size_t i = home(key); slots_[i] != kEmpty; i = (i + 1) & (slots_.size() - 1)) {
      if ((slots_[i] ^ tag(key)) >= 2 * doubt()) continue;
      const auto m = static_cast<Monomial>(slots_[i] & (doubt() - 1));
      if (keys_[m] != key || facts_[m].degree != degree) continue;
      if (degree < radix_) return m;
      Exponent difference = 0;
      const auto stored = exponents(m);
      for (size_t v = 0; v < variables_; ++v) difference |= stored[v] ^ exponent_of(v);
      if (difference == 0) return m;
    }
    return kNone;
  }

  template <class Operation>
  Monomial combine(Monomial a, Monomial b, Operation operation);
  Monomial new_product(Monomial a, Monomial b);
  Monomial new_quotient(Monomial multiple, Monomial divisor);
  Monomial append(std::span<const Exponent> exponents, uint64_t key, uint32_t degree);
  bool divides_by_exponents(Monomial divisor, Monomial multiple) const;
  bool less_by_exponents(Monomial a, Monomial b) const;
  Multidegree lcm_multidegree(Monomial a, Monomial b) const;
  void place(Monomial m);

  size_t variables_;
  size_t bits_per_variable_;
  uint64_t radix_;
  Grading grading_;
  std::vector<uint64_t> variable_keys_;
  std::vector<Exponent> exponents_, scratch_;
  // A product's key is the sum of its factors' keys.
  // Below degree `radix_` a key is the number with the exponents as digits, and so it also orders.
  std::vector<uint64_t> keys_;
  std::vector<Facts> facts_;
  LargeVector<uint64_t> slots_;
};

// Monomials with their masks side by side, for a quick search for divisors.
class DivisorList {
 public:
  explicit DivisorList(const MonomialTable& table) : table_(&table) {}

  size_t size() const { return monomials_.size(); }
  Monomial operator[](size_t index) const { return monomials_[index]; }
  void push_back(Monomial m);
  void erase(size_t index);
  // The first index from `start` on whose monomial divides m, or kNone.
  uint32_t find(Monomial m, size_t start = 0) const;

 private:
  const MonomialTable* table_;
  std::vector<Monomial> monomials_;
  std::vector<Mask> masks_;
};

}  // namespace gbaudit
