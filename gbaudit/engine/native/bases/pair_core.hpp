// A basis that grows one element at a time: S-polynomials, and reduction one term at a time.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "polynomials/polynomial.hpp"
#include "runtime/control.hpp"

namespace gbaudit {

// Picks one of the elements whose leads divide a monomial.
using ReducerChoice = std::function<uint32_t(Monomial, const std::vector<uint32_t>&)>;

template <class Field>
class PairCore {
 public:
  using Element = typename Field::Element;
  struct Reduction {
    Terms<Element> remainder;
    uint32_t sugar;
    Terms<Element> eliminated;       // The term that each step removed...
    std::vector<uint32_t> reducers;  // ...and the element that it used.
  };

  PairCore(Field field, Weights weights)
      : field_(std::move(field)), table_(std::move(weights)), leads_(table_) {}
  PairCore(const PairCore&) = delete;

  const Field& field() const { return field_; }
  MonomialTable& table() { return table_; }

  // Appends `terms`, made monic. It is not zero, and its degree is at most `sugar`.
  void append(const Terms<Element>& terms, uint32_t sugar) {
    basis_.push_back(make_monic(field_, terms));
    leads_.push_back(terms.monomials[0]);
    excess_.push_back(sugar - table_.degree(terms.monomials[0]));
  }

  Terms<Element> element(uint32_t index) const { return make_terms(field_, basis_.at(index)); }

  // Its first `most` terms.
  Terms<Element> s_polynomial(uint32_t first, uint32_t second, size_t most) {
    const MonicPolynomial<Field>&f = basis_.at(first), &g = basis_.at(second);
    const Monomial lcm = table_.lcm(f.lead, g.lead);
    const Monomial s = table_.quotient(lcm, f.lead), t = table_.quotient(lcm, g.lead);
    const Element one = field_.one(), minus_one = field_.negate(one);
    Terms<Element> terms;
    for (size_t i = f.length, j = g.length; i + j > 0 && terms.monomials.size() < most;) {
      const Monomial a = i ? table_.product(s, (*f.support)[i - 1]) : kNone;
      const Monomial b = j ? table_.product(t, (*g.support)[j - 1]) : kNone;
      const Monomial m = !j || (i && table_.less(b, a)) ? a : b;
      Sum sum{};
      if (m == a) field_.add_product(sum, minus_one, f.coefficients[--i]);
      if (m == b) field_.add_product(sum, one, g.coefficients[--j]);
      push_term(terms, m, field_.reduce(sum));
    }
    return terms;
  }

  // Reduces the greatest reducible term until none is left, by the first element that fits or as
  // `choose` says. With `keep_sugar`, only elements that do not raise the sugar fit.
  Reduction reduce(const Terms<Element>& terms, uint32_t sugar, bool keep_sugar,
                   const ReducerChoice& choose, Control& control) {
    Reduction result{{}, sugar, {}, {}};
    uint64_t multiplications = 0;
    add(terms.monomials, field_.one(), terms.coefficients);
    while (!queue_.empty()) {
      control.poll_sometimes();
      std::ranges::pop_heap(queue_, by_order());
      const Monomial m = queue_.back();
      queue_.pop_back();
      const Element coefficient = field_.reduce(sums_[m]);
      sums_[m] = Sum{};
      queued_[m] = false;
      if (Field::is_zero(coefficient)) continue;

      const uint32_t reducer =
          reducer_for(m, keep_sugar ? sugar - table_.degree(m) : kNone, choose);
      push_term(reducer == kNone ? result.remainder : result.eliminated, m, coefficient);
      if (reducer == kNone) continue;
      result.reducers.push_back(reducer);
      multiplications += basis_[reducer].length;
      result.sugar = std::max(result.sugar, table_.degree(m) + excess_[reducer]);
      add(multiple(m, reducer), coefficient, basis_[reducer].coefficients);
    }
    control.count(multiplications);
    return result;
  }

 private:
  using Sum = typename Field::Sum;
  // Cached multiples are dropped when they hold this many monomials.
  static constexpr size_t kCacheLimit = size_t{1} << 25;

  // What is known of one monomial. The basis only grows, so the first divisor never changes.
  struct Cache {
    uint32_t searched = 0, first_divisor = kNone, multiplied = kNone;
    std::vector<Monomial> multiple;
  };

  static void push_term(Terms<Element>& terms, Monomial m, const Element& coefficient) {
    if (Field::is_zero(coefficient)) return;
    terms.monomials.push_back(m);
    terms.coefficients.push_back(coefficient);
  }

  auto by_order() const {
    return [this](Monomial a, Monomial b) { return table_.less(a, b); };
  }

  void add(const std::vector<Monomial>& monomials, const Element& factor,
           const std::vector<Element>& coefficients) {
    sums_.resize(table_.size());
    queued_.resize(table_.size());
    Sum* const sums = sums_.data();
    uint32_t* const queued = queued_.data();
    const Element* coefficient = coefficients.data();
    for (const Monomial m : monomials) {
      field_.add_product(sums[m], factor, *coefficient++);
      if (queued[m]) continue;
      queued[m] = true;
      queue_.push_back(m);
      std::ranges::push_heap(queue_, by_order());
    }
  }

  uint32_t reducer_for(Monomial m, uint32_t max_excess, const ReducerChoice& choose) {
    if (m >= cache_.size()) cache_.resize(table_.size());
    Cache& cache = cache_[m];
    if (cache.first_divisor == kNone) {
      cache.first_divisor = leads_.find(m, cache.searched);
      cache.searched = leads_.size();
    }
    std::vector<uint32_t> fitting;
    for (uint32_t i = cache.first_divisor; i != kNone; i = leads_.find(m, i + 1)) {
      if (excess_[i] > max_excess) continue;
      if (!choose) return i;
      fitting.push_back(i);
    }
    if (fitting.empty()) return kNone;
    return fitting.at(std::ranges::find(fitting, choose(m, fitting)) - fitting.begin());
  }

  const std::vector<Monomial>& multiple(Monomial m, uint32_t reducer) {
    if (cache_[m].multiplied != reducer) {
      const MonicPolynomial<Field>& polynomial = basis_[reducer];
      if ((cached_ += polynomial.length) > kCacheLimit) {
        cache_ = std::vector<Cache>(table_.size());
        cached_ = 0;
      }
      const Monomial multiplier = table_.quotient(m, polynomial.lead);
      Cache& cache = cache_[m];
      cache.multiple.resize(polynomial.length);
      for (size_t k = 0; k < polynomial.length; ++k) {
        cache.multiple[k] = table_.product(multiplier, (*polynomial.support)[k]);
      }
      cache.multiplied = reducer;
    }
    return cache_[m].multiple;
  }

  Field field_;
  MonomialTable table_;
  DivisorList leads_;
  std::vector<MonicPolynomial<Field>> basis_;
  std::vector<uint32_t> excess_;  // Sugar minus degree.
  std::vector<Cache> cache_;
  size_t cached_ = 0;
  // The polynomial under reduction: a sum for each monomial, and a heap of those in use.
  std::vector<Sum> sums_;
  std::vector<uint32_t> queued_;
  std::vector<Monomial> queue_;
};

}  // namespace gbaudit
