#include "bindings/degree_core.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

namespace gbaudit {
namespace {

Grading read_grading(nb::handle given) {
  Grading grading{nb::cast<Weights>(given.attr("weights")), {}};
  if (!given.attr("blocks").is_none()) {
    const nb::object packing = given.attr("packing");
    grading.multidegrees = nb::cast<std::vector<Multidegree>>(packing[0]);
    grading.box = nb::cast<Multidegree>(packing[1]);
    grading.top_bits = nb::cast<Multidegree>(packing[2]);
  }
  return grading;
}

Policy read_policy(nb::handle policy) {
  return {nb::cast<std::optional<size_t>>(policy.attr("rank_bound")),
          nb::cast<std::optional<uint64_t>>(policy.attr("seed")),
          nb::cast<bool>(policy.attr("may_cut")), nb::cast<bool>(policy.attr("may_defer"))};
}

const Spelling& spelling(const DegreeCore& core) {
  return dynamic_cast<const Spelling&>(core.algebra());
}

template <class Work>
auto run_on(const DegreeCore& core, Work work) {
  return spelling(core).touches_python() ? work() : unlocked(work);
}

nb::list write_normal_forms(DegreeCore& core, nb::iterable monomials, bool at_one,
                            Control& control) {
  if (at_one > core.variables()) throw std::out_of_range("there is no last variable");
  const Generators given = read_monomials(core.table(), monomials, core.variables());
  auto forms = run_on(core, [&] { return core.normal_forms(given, control); });
  TermsWriter writer(core.table(), core.variables() - at_one);
  nb::list written;
  for (size_t i = 0; i < given.size(); ++i) {
    auto [own, coefficients] = spelling(core).write(*std::exchange(forms[i], {}));
    if (const uint32_t degree = core.table().degree(given[i]); !at_one) {
      for (Monomial& m : own) m = core.basis().with_last(m, degree);
    }
    written.append(writer.write(own, coefficients));
    control.poll();
  }
  return written;
}

}  // namespace

nb::object homogeneous_core(std::shared_ptr<const LinearAlgebra> algebra, nb::handle grading) {
  const auto table = std::make_shared<MonomialTable>(read_grading(grading));
  return nb::cast(std::make_unique<DegreeCore>(std::move(algebra), table, true));
}

void bind_degree_core(nb::module_& module) {
  using Core = DegreeCore;
  nb::class_<Core>(module, "DegreeCore")
      .def("add_inputs",
           [](Core& core, nb::list polynomials, Control& control) {
             spelling(core).add_inputs(core, polynomials, control);
           })
      .def("deferred_work", [](Core& core) { return core.basis().deferred_work(); })
      .def("resume_deferred", &Core::resume_deferred)
      .def("next_degree", [](const Core& core) { return unless_none(core.next_degree()); })
      .def("next_multidegree", [](Core& core) { return core.basis().next_multidegree(); })
      .def("step",
           [](Core& core, nb::handle given, Control& control) {
             const Policy policy = read_policy(given);
             const Step step = run_on(core, [&] { return core.step(policy, control); });
             return nb::make_tuple(step.pairs, step.inputs, step.rows, step.columns,
                                   write_monomials(core.table(), step.leads, core.variables()),
                                   static_cast<int>(step.ending));
           })
      .def("leads",
           [](Core& core) {
             return write_monomials(core.table(), core.basis().leads(), core.variables());
           })
      .def("hilbert_numerator",
           [](Core& core, Control& control) {
             MonomialTable& table = core.table();
             return write_hilbert_numerator(table, core.basis().leads(), table.grading().box,
                                            control);
           })
      .def("stored_monomials", [](Core& core) { return core.table().size(); })
      .def("dehomogenized",
           [](Core& core, uint32_t degree, bool is_basis, Control& control) {
             return run_on(core, [&] { return core.dehomogenized(degree, is_basis, control); });
           })
      .def("normal_forms", &write_normal_forms);
}

}  // namespace gbaudit
