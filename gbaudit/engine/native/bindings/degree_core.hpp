// The Python class of a DegreeCore, and what it needs of a field.
#pragma once

#include "bases/degree_core.hpp"
#include "bindings/module.hpp"

namespace gbaudit {

// A field's polynomials on their way from Python and back.
struct Spelling {
  virtual ~Spelling() = default;
  virtual bool touches_python() const = 0;
  virtual void add_inputs(DegreeCore& core, nb::list polynomials, Control& control) const = 0;
  // Its monomials, and its coefficients as from write_elements().
  virtual std::pair<Generators, nb::object> write(const PolynomialShape& polynomial) const = 0;
};

// The algebra must also be a Spelling.
nb::object homogeneous_core(std::shared_ptr<const LinearAlgebra> algebra, nb::handle grading);

}  // namespace gbaudit
