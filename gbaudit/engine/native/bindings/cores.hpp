// The Python classes of one field. _native.pyi describes them.
#pragma once

#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include "bases/degree_core.hpp"
#include "bases/pair_core.hpp"
#include "bindings/module.hpp"

namespace gbaudit {

inline std::optional<uint32_t> unless_none(uint32_t value) {
  return value == kNone ? std::nullopt : std::optional(value);
}

inline Grading read_grading(nb::handle given) {
  Grading grading{nb::cast<Weights>(given.attr("weights")), {}};
  if (!given.attr("blocks").is_none()) {
    const nb::object packing = given.attr("packing");
    grading.multidegrees = nb::cast<std::vector<Multidegree>>(packing[0]);
    grading.box = nb::cast<Multidegree>(packing[1]);
    grading.top_bits = nb::cast<Multidegree>(packing[2]);
  }
  return grading;
}

inline Policy read_policy(nb::handle policy) {
  return {nb::cast<std::optional<size_t>>(policy.attr("rank_bound")),
          nb::cast<std::optional<uint64_t>>(policy.attr("seed")),
          nb::cast<bool>(policy.attr("may_cut")), nb::cast<bool>(policy.attr("may_defer"))};
}

template <class Field>
nb::list write_normal_forms(DegreeCore<Field>& core, nb::iterable monomials, bool at_one,
                            Control& control) {
  if (at_one > core.variables()) throw std::out_of_range("there is no last variable");
  const Generators given = read_monomials(core.table(), monomials, core.variables());
  TermsWriter writer(core.field(), core.table(), core.variables() - at_one);
  nb::list forms;
  for (auto& terms :
       unlocked<kInterpreted<Field>>([&] { return core.normal_forms(given, at_one, control); })) {
    forms.append(writer.write(std::exchange(terms, {})));
    control.poll();
  }
  return forms;
}

template <class Field>
void bind_degree_core(nb::handle scope) {
  using Core = DegreeCore<Field>;
  nb::class_<Core>(scope, "DegreeCore")
      .def("add_inputs",
           [](Core& core, nb::list polynomials, Control& control) {
             TermsReader reader(core.field(), core.table());
             for (nb::handle polynomial : polynomials) {
               core.add_input(reader.read(polynomial));
               control.poll();
             }
           })
      .def("deferred_work", &Core::deferred_work)
      .def("resume_deferred", &Core::resume_deferred)
      .def("next_degree", [](const Core& core) { return unless_none(core.next_degree()); })
      .def("next_multidegree", &Core::next_multidegree)
      .def("step",
           [](Core& core, nb::handle given, Control& control) {
             const Policy policy = read_policy(given);
             const Step step =
                 unlocked<kInterpreted<Field>>([&] { return core.step(policy, control); });
             return nb::make_tuple(step.pairs, step.inputs, step.rows, step.columns,
                                   write_monomials(core.table(), step.leads, core.variables()),
                                   static_cast<int>(step.ending));
           })
      .def("leads",
           [](Core& core) { return write_monomials(core.table(), core.leads(), core.variables()); })
      .def("hilbert_numerator",
           [](Core& core, Control& control) {
             MonomialTable& table = core.table();
             return write_hilbert_numerator(table, core.leads(), table.grading().box, control);
           })
      .def("stored_monomials", [](Core& core) { return core.table().size(); })
      .def("dehomogenized",
           [](Core& core, uint32_t degree, bool is_basis, Control& control) {
             return unlocked<kInterpreted<Field>>(
                 [&] { return core.dehomogenized(degree, is_basis, control); });
           })
      .def("normal_forms", &write_normal_forms<Field>);
}

template <class Field>
struct WritingPairCore : PairCore<Field> {
  using PairCore<Field>::PairCore;
  TermsWriter<Field> writer{this->field(), this->table(), this->table().variables()};
};

template <class Field>
void bind_pair_core(nb::handle scope) {
  using Core = WritingPairCore<Field>;
  // Field gives each binding a type of its own, though fields may share their Element.
  struct Handle {
    typename Core::Reduction reduction;
  };
  nb::class_<Handle>(scope, "Reduction")
      .def_prop_ro("sugar", [](const Handle& r) { return r.reduction.sugar; })
      .def_prop_ro("reducers", [](const Handle& r) { return r.reduction.reducers; })
      .def_prop_ro("lead", [](const Handle& r) {
        const auto& monomials = r.reduction.remainder.monomials;
        return unless_none(monomials.empty() ? kNone : monomials[0]);
      });
  nb::class_<Core>(scope, "PairCore")
      .def("read",
           [](Core& core, nb::handle polynomial, uint32_t sugar) {
             return Handle{
                 {TermsReader(core.field(), core.table()).read(polynomial), sugar, {}, {}}};
           })
      .def("append",
           [](Core& core, const Handle& r) {
             if (r.reduction.remainder.monomials.empty()) throw std::invalid_argument("zero");
             core.append(r.reduction.remainder, r.reduction.sugar);
           })
      .def("s_polynomial",
           [](Core& core, uint32_t first, uint32_t second, uint32_t sugar) {
             return Handle{{core.s_polynomial(first, second, SIZE_MAX), sugar, {}, {}}};
           })
      .def("s_polynomial_degree",
           [](Core& core, uint32_t first, uint32_t second) {
             const auto monomials = core.s_polynomial(first, second, 1).monomials;
             return monomials.empty() ? -1 : int64_t{core.table().degree(monomials[0])};
           })
      .def(
          "reduce",
          [](Core& core, const Handle& r, bool keep_sugar, const ReducerChoice& choose,
             Control& control) {
            return Handle{unlocked<kInterpreted<Field>>([&] {
              return core.reduce(r.reduction.remainder, r.reduction.sugar, keep_sugar, choose,
                                 control);
            })};
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg())
      .def("monomial", [](Core& core, Monomial m) { return core.writer.monomial(m); })
      .def("element",
           [](Core& core, uint32_t index) { return core.writer.write(core.element(index)); })
      .def("remainder",
           [](Core& core, const Handle& r) { return core.writer.write(r.reduction.remainder); })
      .def("eliminated",
           [](Core& core, const Handle& r) { return core.writer.write(r.reduction.eliminated); });
}

template <class Field>
void bind_field(nb::module_& module, const char* name) {
  nb::class_<Field> field(module, name);
  bind_degree_core<Field>(field);
  field.def("degree_core", [](const Field& f, nb::handle grading) {
    return std::make_unique<DegreeCore<Field>>(f, read_grading(grading));
  });
  // Packing serves matrices, and a pair core has none.
  if constexpr (!kPacked<Field>) {
    bind_pair_core<Field>(field);
    field.def("pair_core", [](const Field& f, const Weights& weights) {
      return std::make_unique<WritingPairCore<Field>>(f, weights);
    });
  }
}

}  // namespace gbaudit
