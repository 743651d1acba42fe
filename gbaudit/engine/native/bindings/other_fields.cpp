#include "bindings/cores.hpp"
#include "fields/binary.hpp"
#include "fields/python.hpp"
#include "fields/zech.hpp"

namespace gbaudit {

void bind_other_fields(nb::module_& module) {
  bind_field<BinaryField>(module, "BinaryField");
  bind_field<ZechField>(module, "ZechField");
  bind_field<PythonField>(module, "PythonField");
  module.def(
      "table_field", [](uint32_t p, std::vector<uint32_t> powers, const std::string& kernels) {
        return p == 2 && powers.size() < 256 ? nb::cast(BinaryField(powers, kernels_named(kernels)))
                                             : nb::cast(ZechField(p, std::move(powers)));
      });
  module.def("python_field", [](nb::object one) { return PythonField(std::move(one)); });
}

}  // namespace gbaudit
