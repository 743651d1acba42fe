// The parts of the module. Each is compiled by itself, and _native.pyi describes what it adds.
#pragma once

#include "bindings/conversions.hpp"
#include "kernels/kernels.hpp"

namespace gbaudit {

void bind_degree_core(nb::module_& module);
void bind_small_primes(nb::module_& module);
void bind_wide_fields(nb::module_& module);
void bind_other_fields(nb::module_& module);
void bind_pair_criteria(nb::module_& module);
void bind_quotients(nb::module_& module);
void bind_residues(nb::module_& module);
void bind_univariate(nb::module_& module);

// The kernels of that name. Throws unless this processor can run them.
const Kernels& kernels_named(const std::string& name);

}  // namespace gbaudit
