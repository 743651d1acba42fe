// Monomials and polynomials between Python and C++.
#pragma once

#include <nanobind/nanobind.h>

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

// Fields whose elements Python spells as small integers. The others specialize this.
template <class Field>
struct Spelling {
  static auto read(const Field& field, nb::handle value) {
    return field.from_integer(nb::cast<uint64_t>(value));
  }
  static nb::object write(const Field& field, typename Field::Element element) {
    return nb::int_(field.to_integer(element));
  }
};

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
    for (nb::handle c : polynomial[1])
      terms.coefficients.push_back(Spelling<Field>::read(field_, c));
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

// Polynomials that one writer makes share their exponent tuples.
template <class Field>
class TermsWriter {
 public:
  // Only the exponents of the first `variables` are written.
  TermsWriter(const Field& field, const MonomialTable& table, size_t variables)
      : field_(field), table_(table), variables_(variables) {}

  // As (monomials, coefficients), as a Polynomial holds them.
  nb::tuple write(const Terms<typename Field::Element>& terms) {
    return nb::make_tuple(
        tuple_of(terms.monomials, [&](Monomial m) { return monomial(m); }),
        tuple_of(terms.coefficients, [&](auto& c) { return Spelling<Field>::write(field_, c); }));
  }

  nb::object monomial(Monomial m) {
    if (m >= monomials_.size()) monomials_.resize(table_.size());
    if (!monomials_.at(m).is_valid())
      monomials_[m] = write_exponents(table_.exponents(m).first(variables_));
    return monomials_[m];
  }

 private:
  const Field& field_;
  const MonomialTable& table_;
  size_t variables_;
  std::vector<nb::object> monomials_;
};

}  // namespace gbaudit
