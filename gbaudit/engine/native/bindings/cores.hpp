// The Python classes of one field. _native.pyi describes them.
#pragma once

#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include "bases/pair_core.hpp"
#include "bindings/degree_core.hpp"
#include "reduction/field_algebra.hpp"

namespace gbaudit {

template <class Field>
struct BoundAlgebra final : FieldAlgebra<Field>, Spelling {
  using FieldAlgebra<Field>::FieldAlgebra, FieldAlgebra<Field>::field;

  bool touches_python() const override { return kInterpreted<Field>; }

  void add_inputs(DegreeCore& core, nb::list polynomials, Control& control) const override {
    TermsReader reader(field, core.table());
    for (nb::handle polynomial : polynomials) {
      auto terms = reader.read(polynomial);
      const uint32_t degree = core.table().degree(terms.monomials[0]);
      for (Monomial& m : terms.monomials) m = core.basis().last.at_one(m);
      core.add_input(degree, shared(make_monic(field, terms)));
      control.poll();
    }
  }

  std::pair<Generators, nb::object> write(const PolynomialShape& polynomial) const override {
    auto terms = make_terms(field, over<Field>(polynomial));
    return {std::move(terms.monomials), write_elements(field, terms.coefficients)};
  }
};

template <class Field>
struct WritingPairCore : PairCore<Field> {
  using PairCore<Field>::PairCore;
  nb::tuple write(const Terms<typename Field::Element>& terms) {
    return writer.write(terms.monomials, write_elements(this->field(), terms.coefficients));
  }
  TermsWriter writer{this->table(), this->table().variables()};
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
      .def("element", [](Core& core, uint32_t index) { return core.write(core.element(index)); })
      .def("remainder",
           [](Core& core, const Handle& r) { return core.write(r.reduction.remainder); })
      .def("eliminated",
           [](Core& core, const Handle& r) { return core.write(r.reduction.eliminated); });
}

template <class Field>
void bind_field(nb::module_& module, const char* name) {
  nb::class_<Field> field(module, name);
  field.def("degree_core", [](const Field& f, nb::handle grading) {
    return homogeneous_core(std::make_shared<BoundAlgebra<Field>>(f), grading);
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
