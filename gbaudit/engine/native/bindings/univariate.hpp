#pragma once

#include <nanobind/nanobind.h>

namespace gbaudit {

// Dense polynomials in one variable over finite fields.
void bind_univariate(nanobind::module_& module);

}  // namespace gbaudit
