// Monomials without the last variable in a few words, which multiply by adding.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "monomials/table.hpp"

namespace gbaudit {

// From the high end of the first word: the degree, and then the exponents from the last but one
// variable down. Each has as many bits as the degree, which no exponent exceeds, so none carries.
class Packing {
 public:
  // The fewest words that hold that degree, with the widest fields that they allow.
  Packing(size_t variables, uint32_t degree) : variables_(variables) {
    const size_t fields = std::max<size_t>(variables, 1);
    width_ = (fields - 1) / (64 / std::bit_width(degree | 1)) + 1;
    bits_ = std::min<size_t>(64 / ((fields - 1) / width_ + 1), 32);
    for (size_t bit = 0; bit < 64; ++bit) field_at_[bit] = bit / bits_;
  }
  bool operator==(const Packing&) const = default;

  size_t width() const { return width_; }
  bool holds(uint32_t degree) const { return uint64_t{degree} >> bits_ == 0; }
  uint32_t degree(const uint64_t* words) const { return words[0] >> (64 - bits_); }

  void pack(std::span<const Exponent> exponents, uint32_t degree, uint64_t* words) const {
    uint64_t word = uint64_t{degree} << (64 - bits_);
    for (size_t v = std::max<size_t>(variables_, 1) - 1, shift = 64 - bits_; v-- > 0;) {
      if (shift < bits_) *words++ = std::exchange(word, 0), shift = 64;
      word |= uint64_t{exponents[v]} << (shift -= bits_);
    }
    *words = word;
  }

  // Calls visit(variable, exponent) for those that occur, which are few among many variables.
  template <class Visit>
  void for_each_power(const uint64_t* words, Visit visit) const {
    const size_t bits = bits_, fields = field_at_[64 - bits] + 1;
    for (size_t w = 0, highest = variables_ - 1; w < width_; ++w, highest -= fields) {
      for (uint64_t rest = w ? words[w] : words[0] & UINT64_MAX >> bits; rest;) {
        const size_t field = field_at_[std::countl_zero(rest)], shift = 64 - (field + 1) * bits;
        visit(highest - field, static_cast<Exponent>(rest >> shift));
        rest &= (uint64_t{1} << shift) - 1;
      }
    }
  }

  void unpack(const uint64_t* words, std::span<Exponent> exponents) const {
    std::ranges::fill(exponents, 0);
    for_each_power(words, [&](size_t v, Exponent exponent) { exponents[v] = exponent; });
  }

  // Monomials are in the order of their ranks: those of the first word, then of the second...
  uint64_t rank(const uint64_t* words, size_t w) const {
    return words[w] ^ (w ? UINT64_MAX : UINT64_MAX >> bits_);
  }
  bool less(const uint64_t* a, const uint64_t* b) const {
    size_t w = 0;
    while (w + 1 < width_ && a[w] == b[w]) ++w;
    return rank(a, w) < rank(b, w);
  }

 private:
  size_t variables_, width_, bits_;
  std::array<uint8_t, 64> field_at_;  // For each bit of a word, from the high end.
};

// The monomials of a table, packed. Those of too high a degree, or with the last variable, have
// words that mean nothing.
class PackedTable {
 public:
  explicit PackedTable(const MonomialTable& table)
      : table_(table), packing_(table.variables(), 0) {}

  const Packing& packing() const { return packing_; }
  const uint64_t* operator[](Monomial m) const { return words_.data() + m * packing_.width(); }

  // Takes on the table's new monomials, and a wider packing if that degree needs one.
  void update(uint32_t degree) {
    if (!packing_.holds(degree)) packing_ = Packing(table_.variables(), degree), size_ = 0;
    if (size_ == table_.size()) return;
    words_.resize(table_.size() * packing_.width());
    for (; size_ < table_.size(); ++size_)
      packing_.pack(table_.exponents(size_), table_.degree(size_),
                    &words_[size_ * packing_.width()]);
  }

 private:
  const MonomialTable& table_;
  Packing packing_;
  size_t size_ = 0;
  std::vector<uint64_t> words_;
};

}  // namespace gbaudit
