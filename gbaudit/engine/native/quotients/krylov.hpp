// The block Krylov sequence of a multiplication map.
#pragma once

#include "quotients/multiplication_map.hpp"
#include "quotients/recurrences.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

// For random linear forms u_k on the ring and random elements v_j, term i is (u_k(t^i * v_j)).
template <class Field>
class KrylovSequence {
 public:
  using Element = typename Field::Element;

  // `map` must outlive this.
  KrylovSequence(const MultiplicationMap<Field>& map, size_t forms, size_t elements, uint64_t seed,
                 Control& control)
      : map_(map),
        forms_(forms),
        width_(padded<Field>(forms)),
        elements_(padded<Field>(elements)),
        recurrences_(map.field(), forms, elements_) {
    const size_t size = map.staircase().size;
    control.reserve((map.staircase().slots() * width_ + size * (width_ + elements_)) *
                    sizeof(Element));
    values_.resize(map.staircase().slots() * width_);
    next_.resize(size * width_);
    control.reserve(map.staircase().operands.size() * sizeof(Element*));
    operands_.reserve(map.staircase().operands.size());
    for (uint32_t slot : map.staircase().operands) operands_.push_back(row(slot));
    coordinates_.resize(size * elements_);
    Random random(seed);
    for (size_t i = 0; i < size * width_; ++i) values_[i] = map.field().random(random);
    for (Element& c : coordinates_) c = map.field().random(random);
  }

  const Field& field() const { return map_.field(); }
  size_t forms() const { return forms_; }
  const Recurrences<Field>& recurrences() const { return recurrences_; }

  // u_k(t^i * x), where x is 1 for `which` = 0, and otherwise variable `which` - 1.
  const Element& observed(size_t i, size_t which, size_t k) const {
    return observed_.at(i).at(which * forms_ + k);
  }

  void advance(Control& control) {
    const Staircase& staircase = map_.staircase();
    map_.extend(values_.data(), width_, operands_.data(), control);
    auto& seen = observed_.emplace_back(row(0), row(0) + forms_);
    for (uint32_t slot : staircase.variables)
      seen.insert(seen.end(), row(slot), row(slot) + forms_);
    control.count(forms_ * (staircase.operands.size() + staircase.size * elements_));
    recurrences_.push(term(control), control);
    for (size_t i = 0; i < staircase.size; ++i) {
      std::copy_n(row(staircase.times_last[i]), width_, &next_[i * width_]);
    }
    std::ranges::move(next_, values_.begin());
  }

 private:
  const Element* row(size_t slot) const { return &values_[slot * width_]; }

  std::vector<Element> term(Control& control) const {
    const size_t size = map_.staircase().size;
    std::vector<Element> entries(forms_ * elements_);
    std::vector<Element*> out;
    std::vector<const Element*> in, factors;
    for (size_t k = 0; k < forms_; ++k) out.push_back(&entries[k * elements_]);
    for (size_t i = 0; i < size; ++i) {
      in.push_back(&coordinates_[i * elements_]);
      factors.push_back(row(i));
    }
    const std::vector<uint32_t> lengths(size, forms_);
    add_product(field(),
                Product<Element>{out.data(), forms_, in.data(), size, factors.data(),
                                 lengths.data(), true, 0, elements_},
                control);
    return entries;
  }

  const MultiplicationMap<Field>& map_;
  size_t forms_, width_, elements_;
  LargeVector<Element> values_, next_;  // u_k(t^i * m) for the next i, with a row for each slot m.
  std::vector<Element> coordinates_;    // Of the v_j, with a row for each standard monomial.
  LargeVector<const Element*> operands_;
  std::vector<std::vector<Element>> observed_;
  Recurrences<Field> recurrences_;
};

}  // namespace gbaudit
