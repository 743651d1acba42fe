// The monomials of one matrix, each named by an id. Few of them ever reach a polynomial, so they
// stay out of the run's table: they are packed, and go with the matrix.
#pragma once

#include <memory>

#include "matrices/column_lists.hpp"
#include "monomials/packed.hpp"
#include "monomials/word_set.hpp"
#include "polynomials/polynomial.hpp"

namespace gbaudit {

// The terms from `begin` to `end` of the polynomial's multiple with that lead, and their list.
struct Stretch {
  const PolynomialShape* polynomial;
  uint32_t lead, list, begin, end;
  uint32_t multiplier;  // For a row that should use the multiplier's known products; else kNone.
};

class MatrixMonomials {
 public:
  MatrixMonomials(MonomialTable& table, std::shared_ptr<PackedTable> packed)
      : table_(table), packed_(std::move(packed)), packing_(packed_->packing()) {}

  size_t size() const { return monomials_.size(); }
  const Packing& packing() const { return packing_; }
  const uint64_t* operator[](uint32_t id) const { return monomials_[id]; }
  uint32_t degree(uint32_t id) const { return packing_.degree(monomials_[id]); }
  void unpack(uint32_t id, std::span<Exponent> exponents) const {
    packing_.unpack(monomials_[id], exponents);
  }
  bool less(uint32_t a, uint32_t b) const { return packing_.less(monomials_[a], monomials_[b]); }
  // The id, or kNone. `words` is scratch space.
  uint32_t find(std::span<const Exponent> exponents, uint32_t degree,
                std::vector<uint64_t>& words) const;
  // The ids from `first` on, by increasing monomial.
  std::vector<uint32_t> sorted(uint32_t first, Control& control) const;

  // Takes on the table's new monomials, and makes room for that degree. The calls below need both.
  void update(uint32_t degree = 0);
  uint32_t insert(Monomial m) { return monomials_.insert((*packed_)[m]); }
  // A number for monomial / divisor.
  uint32_t multiplier(uint32_t id, Monomial divisor);
  // Announces that the multiplier will meet so many terms of a long row.
  void expect(uint32_t multiplier, size_t terms);
  // Writes the ids of these terms into their lists, and takes on those that are new.
  void look_up(std::span<const Stretch> stretches, const ColumnLists& lists, Control& control);

  Monomial intern(uint32_t id);

 private:
  // Long rows have few monomials among them, and few multipliers. So the products of a frequent
  // multiplier are kept, by the monomial of the table: that fits a cache, and needs no hashing.
  struct Products {
    size_t asked = 0;
    std::vector<uint32_t> ids;
  };
  template <size_t kWidth>
  class Search;

  template <size_t kWidth>
  void look_up_wave(std::span<const Stretch> wave, size_t terms, const ColumnLists& lists,
                    Control& control);

  MonomialTable& table_;
  const std::shared_ptr<PackedTable> packed_;
  Packing packing_;  // Of the two sets.
  WordSet monomials_{packing_.width()}, multipliers_{packing_.width()};
  std::vector<Products> products_;  // By multiplier.
  std::vector<Exponent> exponents_ = std::vector<Exponent>(table_.variables());
  std::vector<uint64_t> words_ = std::vector<uint64_t>(packing_.width());
};

}  // namespace gbaudit
