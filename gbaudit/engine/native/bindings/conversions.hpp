// Numbers, monomials and polynomials between Python and C++.
#pragma once

#include <nanobind/nanobind.h>

#include <cstring>
#include <optional>
#include <unordered_map>

#include "monomials/ideal.hpp"
#include "polynomials/polynomial.hpp"

namespace gbaudit {

namespace nb = nanobind;

// Lets other Python threads run during work that touches no Python object.
template <bool kTouchesPython = false, class Work>
auto unlocked(Work work) {
  std::optional<nb::gil_scoped_release> release;
  if constexpr (!kTouchesPython) release.emplace();
  return work();
}

inline std::optional<uint32_t> unless_none(uint32_t value) {
  return value == kNone ? std::nullopt : std::optional(value);
}

// Its items can be in no cycle, so the garbage collector need never visit it.
template <class Range, class Write>
nb::tuple tuple_of(const Range& items, Write write) {
  auto tuple = nb::steal<nb::tuple>(PyTuple_New(std::size(items)));
  if (!tuple.is_valid()) throw nb::python_error();
  if (std::size(items) > 0) PyObject_GC_UnTrack(tuple.ptr());
  for (size_t i = 0; const auto& item : items)
    PyTuple_SET_ITEM(tuple.ptr(), i++, write(item).release().ptr());
  return tuple;
}

template <class Word>
nb::bytes packed(const std::vector<Word>& words) {
  static_assert(std::endian::native == std::endian::little);
  return nb::bytes(words.data(), words.size() * sizeof(Word));
}

// With so many exponents; those of any further variables are 0.
Monomial read_monomial(MonomialTable& table, nb::handle exponents, size_t variables);
Generators read_monomials(MonomialTable& table, nb::iterable monomials, size_t variables);
nb::tuple write_exponents(std::span<const Exponent> exponents);
nb::list write_monomials(const MonomialTable& table, const Generators& monomials, size_t variables);
// As a dict from exponent of z to coefficient. `ideal` is minimally generated.
nb::dict write_hilbert_numerator(MonomialTable& table, const Generators& ideal, uint64_t highest,
                                 Control& control);

// An integer as one word, or as an array of words with the lowest first.
template <class Words>
Words read_words(nb::handle integer) {
  if constexpr (sizeof(Words) == 8) {
    return std::bit_cast<Words>(nb::cast<uint64_t>(integer));
  } else {
    Words words;
    const nb::bytes bytes(integer.attr("to_bytes")(sizeof words, "little"));
    std::memcpy(&words, bytes.data(), sizeof words);
    return words;
  }
}

// Python spells an element as an integer, unless the field computes with its objects.
template <class Field, class Element = typename Field::Element>
Element read_element(const Field& field, nb::handle value) {
  using Words = std::conditional_t<std::is_class_v<Element>, Element, uint64_t>;
  if constexpr (kInterpreted<Field>) {
    return field.reduce(nb::borrow(value));
  } else {
    return field.from_integer(read_words<Words>(value));
  }
}

// Those integers, packed at one width. Objects come as a tuple instead, with None for zero.
template <class Field, class Element>
nb::object write_elements(const Field& field, const std::vector<Element>& elements) {
  if constexpr (kInterpreted<Field>) {
    return tuple_of(elements, [](const Element& c) { return c.is_valid() ? c : nb::none(); });
  } else {
    std::vector<std::conditional_t<sizeof(Element) >= 8, Element, uint32_t>> words(elements.size());
    for (size_t i = 0; i < words.size(); ++i) words[i] = field.to_integer(elements[i]);
    return packed(words);
  }
}

// A large system shares its exponent tuples, so each object is read once. They must outlive this.
template <class Field>
class TermsReader {
 public:
  TermsReader(const Field& field, MonomialTable& table) : field_(field), table_(table) {}

  // From (monomials, coefficients), as a Polynomial holds them.
  Terms<typename Field::Element> read(nb::handle polynomial) {
    Terms<typename Field::Element> terms;
    for (nb::handle exponents : polynomial[0]) {
      auto [entry, is_new] = known_.try_emplace(exponents.ptr());
      if (is_new)
        entry->second = {nb::borrow(exponents),
                         read_monomial(table_, exponents, table_.variables())};
      terms.monomials.push_back(entry->second.second);
    }
    for (nb::handle c : polynomial[1]) terms.coefficients.push_back(read_element(field_, c));
    const auto out_of_order = [&](Monomial a, Monomial b) { return !table_.less(b, a); };
    if (terms.monomials.empty() || terms.monomials.size() != terms.coefficients.size() ||
        std::ranges::adjacent_find(terms.monomials, out_of_order) != terms.monomials.end() ||
        std::ranges::any_of(terms.coefficients, Field::is_zero)) {
      throw std::invalid_argument("expected nonzero terms in decreasing DRL order");
    }
    return terms;
  }

 private:
  const Field& field_;
  MonomialTable& table_;
  // Each object is held, so that no other takes its address.
  std::unordered_map<PyObject*, std::pair<nb::object, Monomial>> known_;
};

// Polynomials that one writer makes share a list of monomials, their columns.
class TermsWriter {
 public:
  // Monomials are cut to their first so many exponents.
  TermsWriter(const MonomialTable& table, size_t variables)
      : table_(table), variables_(variables) {}

  // As the members of PackedTerms.
  nb::tuple write(const Generators& monomials, nb::handle coefficients) {
    std::vector<uint32_t> places(monomials.size());
    for (size_t k = 0; k < places.size(); ++k) places[k] = place(monomials[k]);
    return nb::make_tuple(columns_, packed(places), coefficients);
  }

  nb::object monomial(Monomial m) { return columns_[place(m)]; }

 private:
  uint32_t place(Monomial m) {
    if (m >= places_.size()) places_.resize(table_.size(), kNone);
    if (places_.at(m) == kNone) {
      columns_.append(write_exponents(table_.exponents(m).first(variables_)));
      places_[m] = columns_.size() - 1;
    }
    return places_[m];
  }

  const MonomialTable& table_;
  size_t variables_;
  nb::list columns_;
  std::vector<uint32_t> places_;  // Among the columns, by monomial.
};

}  // namespace gbaudit
