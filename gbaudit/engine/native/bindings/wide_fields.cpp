// The fields whose elements fill one machine word or more.
#include "bindings/cores.hpp"
#include "fields/long_prime.hpp"
#include "fields/wide.hpp"
#include "kernels/available.hpp"

namespace gbaudit {
namespace {

nb::object prime_field(const nb::int_& p, const std::string& name) {
  const Kernels& kernels = kernels_named(name);
  auto on = [&]<size_t N>(const WideKernels<N>& wide) {
    return nb::cast(WideField<N>::prime(read_words<Wide<N>>(p), wide));
  };
  const auto bits = nb::cast<size_t>(p.attr("bit_length")());
  return bits <= 64    ? nb::cast(LongPrimeField(nb::cast<uint64_t>(p), kernels))
         : bits <= 128 ? on(kernels.two_words)
         : bits <= 256 ? on(kernels.four_words)
                       : on(kernels.six_words);
}

nb::object binary_field(size_t degree, const nb::int_& tail, const std::string& name) {
  if (degree < 2 || degree > 256) throw std::invalid_argument("expected a degree from 2 to 256");
  const CarrylessKernels& kernels =
      name == portable_carryless.name ? portable_carryless : *available_carryless()[0];
  auto on = [&]<size_t N>(const WideKernels<N>& wide) {
    return nb::cast(WideField<N>::binary(degree, read_words<Wide<N>>(tail), wide));
  };
  return degree <= 64    ? on(kernels.one_word)
         : degree <= 128 ? on(kernels.two_words)
                         : on(kernels.four_words);
}

}  // namespace

void bind_wide_fields(nb::module_& module) {
  bind_field<LongPrimeField>(module, "PrimeField64");
  bind_field<WideField<1>>(module, "WideField64");
  bind_field<WideField<2>>(module, "WideField128");
  bind_field<WideField<4>>(module, "WideField256");
  bind_field<WideField<6>>(module, "WideField384");
  module.def("wide_prime_field", prime_field);
  module.def("wide_binary_field", binary_field);
}

}  // namespace gbaudit
