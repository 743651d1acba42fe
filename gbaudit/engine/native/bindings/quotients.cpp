// Multiplication maps and their Krylov sequences. _native.pyi describes them.
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include "bindings/module.hpp"
#include "fields/binary.hpp"
#include "fields/long_prime.hpp"
#include "fields/python.hpp"
#include "fields/small_prime.hpp"
#include "fields/wide.hpp"
#include "fields/zech.hpp"
#include "quotients/krylov.hpp"

namespace gbaudit {
namespace {

template <class Field>
void bind_sequence(nb::handle scope) {
  using Sequence = KrylovSequence<Field>;
  nb::class_<Sequence>(scope, "KrylovSequence")
      .def("advance",
           [](Sequence& sequence, Control& control) {
             unlocked<kInterpreted<Field>>([&] { sequence.advance(control); });
             nb::list degrees;
             for (const auto& c : sequence.recurrences().candidates()) degrees.append(c.degree);
             return degrees;
           })
      .def("recurrence",
           [](const Sequence& sequence, size_t index) {
             const auto& candidate = sequence.recurrences().candidates().at(index);
             auto coefficients = candidate.coefficients;
             coefficients.resize((candidate.degree + 1) * sequence.forms());
             return write_elements(sequence.field(), coefficients);
           })
      .def("observed", [](const Sequence& sequence, size_t which, size_t form, size_t count) {
        std::vector<typename Field::Element> values;
        for (size_t i = 0; i < count; ++i) values.push_back(sequence.observed(i, which, form));
        return write_elements(sequence.field(), values);
      });
}

template <class Field>
void bind_map(nb::module_& module) {
  using Map = MultiplicationMap<Field>;
  bind_sequence<Field>(nb::type<Field>());
  nb::class_<Map>(nb::type<Field>(), "MultiplicationMap")
      .def_prop_ro("lanes", [](const Map&) { return Field::lanes; })
      .def("vanishes",
           [](const Map& map, nb::list spelled, Control& control) {
             std::vector<typename Field::Element> coefficients;
             for (nb::handle c : spelled) coefficients.push_back(read_element(map.field(), c));
             return unlocked<kInterpreted<Field>>(
                 [&] { return map.vanishes(coefficients, control); });
           })
      .def(
          "sequence",
          [](const Map& map, size_t forms, size_t elements, uint64_t seed, Control& control) {
            return std::make_unique<KrylovSequence<Field>>(map, forms, elements, seed, control);
          },
          nb::keep_alive<0, 1>());
  module.def("multiplication_map",
             [](const Field& field, Weights weights, nb::iterable polynomials, Control& control) {
               MonomialTable table(std::move(weights));
               TermsReader reader(field, table);
               std::vector<Terms<typename Field::Element>> rules;
               for (nb::handle polynomial : polynomials) {
                 rules.push_back(reader.read(polynomial));
                 control.poll();
               }
               return unlocked<kInterpreted<Field>>(
                   [&] { return std::make_unique<Map>(field, table, rules, control); });
             });
}

}  // namespace

void bind_quotients(nb::module_& module) {
  bind_map<SmallPrimeField<uint8_t>>(module);
  bind_map<SmallPrimeField<uint32_t>>(module);
  bind_map<LongPrimeField>(module);
  bind_map<WideField<1>>(module);
  bind_map<WideField<2>>(module);
  bind_map<WideField<4>>(module);
  bind_map<WideField<6>>(module);
  bind_map<BinaryField>(module);
  bind_map<ZechField>(module);
  bind_map<PythonField>(module);
}

}  // namespace gbaudit
