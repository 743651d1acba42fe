// gbaudit.engine._native
#include <nanobind/stl/set.h>
#include <nanobind/stl/string_view.h>

#include "bindings/cores.hpp"
#include "kernels/available.hpp"

namespace gbaudit {
namespace {

void bind_control(nb::module_& module) {
#define NAMED(member) std::pair(#member, &Thresholds::member)
  constexpr std::array members{NAMED(kept_columns),       NAMED(few_elements),
                               NAMED(section_share),      NAMED(first_window),
                               NAMED(panel_rows),         NAMED(panel_share),
                               NAMED(dense_share),        NAMED(long_row),
                               NAMED(wave_columns),       NAMED(wave_terms),
                               NAMED(tile_terms),         NAMED(sparse_work),
                               NAMED(batch_sweeps),       NAMED(least_batch),
                               NAMED(narrow_rows),        NAMED(pivots_met),
                               NAMED(high_yield),         NAMED(wide_result),
                               NAMED(row_yield),          NAMED(combination_columns),
                               NAMED(normal_form_sweeps), NAMED(shared_support),
                               NAMED(deep_fall),          NAMED(cut_share),
                               NAMED(fall_columns),       NAMED(defer_work),
                               NAMED(defer_cube),         NAMED(shared_row),
                               NAMED(stripe_terms),       NAMED(task_work),
                               NAMED(narrow_panels),      NAMED(spare),
                               NAMED(sparse_result),      NAMED(least_product)};
#undef NAMED
  static_assert(sizeof(Thresholds) == members.size() * sizeof(double));
  auto thresholds = nb::class_<Thresholds>(module, "Thresholds").def(nb::init<>());
  for (const auto& [name, member] : members) thresholds.def_rw(name, member);
  nb::class_<Control>(module, "Control")
      .def(nb::init<Control::Supervisor, size_t, const Thresholds&>(), nb::arg(), nb::arg(),
           nb::arg() = Thresholds())
      .def_prop_ro("multiplications", &Control::multiplications)
      .def_prop_ro("methods", &Control::methods);
}

void bind_monomial_ideals(nb::module_& module) {
  module.def("minimal_generators", [](const Weights& weights, nb::iterable monomials,
                                      Control& control) {
    MonomialTable table(weights);
    const Generators given = read_monomials(table, monomials, weights.size());
    return write_monomials(
        table, unlocked([&] { return minimal_generators(table, given, control); }), weights.size());
  });
  module.def("hilbert_numerator", [](const Weights& weights, nb::iterable generators,
                                     uint64_t highest, Control& control) {
    MonomialTable table(weights);
    return write_hilbert_numerator(table, read_monomials(table, generators, weights.size()),
                                   highest, control);
  });
  module.def("contains_all",
             [](const Weights& weights, nb::iterable generators, nb::iterable monomials) {
               MonomialTable table(weights);
               DivisorList ideal(table);
               for (Monomial m : read_monomials(table, generators, weights.size()))
                 ideal.push_back(m);
               for (nb::handle exponents : monomials) {
                 if (ideal.find(read_monomial(table, exponents, weights.size())) == kNone)
                   return false;
               }
               return true;
             });
}

}  // namespace

const Kernels& kernels_named(const std::string& name) {
  for (const Kernels* kernels : available_kernels()) {
    if (name == kernels->name) return *kernels;
  }
  throw std::invalid_argument("this processor cannot run the kernels " + name);
}

}  // namespace gbaudit

NB_MODULE(_native, module) {
  using namespace gbaudit;
  // A traceback that is alive at exit holds cores; that is no leak to tell a user about.
  nb::set_leak_warnings(false);
  bind_control(module);
  module.def("available_kernels", [] {
    std::vector<std::string> names;
    for (const Kernels* kernels : available_kernels()) names.push_back(kernels->name);
    return names;
  });
  bind_monomial_ideals(module);
  bind_pair_criteria(module);
  bind_degree_core(module);
  bind_small_primes(module);
#ifndef GBAUDIT_SMALL_PRIMES_ONLY
  bind_wide_fields(module);
  bind_other_fields(module);
  bind_quotients(module);
  bind_residues(module);
  bind_univariate(module);
#endif
}
