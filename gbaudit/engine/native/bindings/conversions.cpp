#include "bindings/conversions.hpp"

namespace gbaudit {
namespace {

// Lets Ctrl-C or a limit's timer end a long conversion.
void check_signals() {
  if (PyErr_CheckSignals()) throw nb::python_error();
}

struct Overflow {};

struct MachineInteger {
  explicit MachineInteger(int64_t n = 0) : value(n) {}
  bool is_zero() const { return value == 0; }
  void operator+=(MachineInteger other) {
    if (__builtin_add_overflow(value, other.value, &value)) throw Overflow{};
  }
  MachineInteger operator*(MachineInteger other) const {
    if (__builtin_mul_overflow(value, other.value, &other.value)) throw Overflow{};
    return other;
  }
  int64_t value;
};

struct PythonInteger {
  explicit PythonInteger(int64_t n = 0) : value(nb::int_(n)) {}
  bool is_zero() const { return value.equal(nb::int_(0)); }
  void operator+=(const PythonInteger& other) { value = value + other.value; }
  PythonInteger operator*(PythonInteger other) const {
    other.value = value * other.value;
    return other;
  }
  nb::object value;
};

template <class Integer>
nb::dict numerator_in(MonomialTable& table, const Generators& ideal, uint64_t highest,
                      Control& control) {
  nb::dict terms;
  const auto numerator = unlocked<std::is_same_v<Integer, PythonInteger>>(
      [&] { return hilbert_numerator<Integer>(table, ideal, highest, control); });
  for (const auto& [exponent, coefficient] : numerator) {
    terms[nb::int_(exponent)] = coefficient.value;
  }
  return terms;
}

}  // namespace

Monomial read_monomial(MonomialTable& table, nb::handle exponents, size_t variables) {
  check_signals();
  const auto tuple = nb::cast<nb::tuple>(exponents);
  if (tuple.size() != variables) {
    throw std::invalid_argument("a monomial has the wrong number of exponents");
  }
  std::vector<Exponent> values;
  values.reserve(table.variables());
  for (nb::handle exponent : tuple) values.push_back(nb::cast<Exponent>(exponent));
  values.resize(table.variables());
  return table.intern(values);
}

Generators read_monomials(MonomialTable& table, nb::iterable monomials, size_t variables) {
  Generators all;
  for (nb::handle exponents : monomials) all.push_back(read_monomial(table, exponents, variables));
  return all;
}

nb::tuple write_exponents(std::span<const Exponent> exponents) {
  check_signals();
  return tuple_of(exponents, [](Exponent exponent) { return nb::int_(exponent); });
}

nb::list write_monomials(const MonomialTable& table, const Generators& monomials,
                         size_t variables) {
  nb::list all;
  for (Monomial m : monomials) all.append(write_exponents(table.exponents(m).first(variables)));
  return all;
}

nb::dict write_hilbert_numerator(MonomialTable& table, const Generators& ideal, uint64_t highest,
                                 Control& control) {
  try {
    return numerator_in<MachineInteger>(table, ideal, highest, control);
  } catch (Overflow) {
    return numerator_in<PythonInteger>(table, ideal, highest, control);
  }
}

}  // namespace gbaudit
