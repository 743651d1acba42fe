// The elements of the fields that Python does not spell as small integers.
#pragma once

#include <cstring>

#include "bindings/conversions.hpp"
#include "fields/python.hpp"
#include "fields/wide.hpp"

namespace gbaudit {

template <size_t N>
Wide<N> words_of(nb::handle integer) {
  Wide<N> words;
  const nb::bytes bytes(integer.attr("to_bytes")(sizeof words, "little"));
  std::memcpy(&words, bytes.data(), sizeof words);
  return words;
}

template <size_t N>
struct Spelling<WideField<N>> {
  static Wide<N> read(const WideField<N>& field, nb::handle value) {
    return field.from_integer(words_of<N>(value));
  }
  static nb::object write(const WideField<N>& field, const Wide<N>& element) {
    const Wide<N> words = field.to_integer(element);
    return nb::handle(reinterpret_cast<PyObject*>(&PyLong_Type))
        .attr("from_bytes")(nb::bytes(&words, sizeof words), "little");
  }
};

template <>
struct Spelling<PythonField> {
  static nb::object read(const PythonField& field, nb::handle value) {
    return field.reduce(nb::borrow(value));
  }
  static nb::object write(const PythonField&, const nb::object& element) { return element; }
};

}  // namespace gbaudit
