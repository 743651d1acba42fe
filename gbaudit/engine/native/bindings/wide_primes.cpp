#include "bindings/cores.hpp"
#include "bindings/spellings.hpp"
#include "fields/long_prime.hpp"

namespace gbaudit {
namespace {

template <size_t N>
nb::object field_of(const nb::int_& p) {
  const nb::object r_squared = (nb::int_(1) << nb::int_(128 * (N + 1))).attr("__mod__")(p);
  return nb::cast(WidePrimeField<N>(words_of<N>(p), words_of<N>(r_squared)));
}

}  // namespace

void bind_wide_primes(nb::module_& module) {
  bind_field<LongPrimeField>(module, "PrimeField64");
  bind_field<WidePrimeField<4>>(module, "PrimeField256");
  bind_field<WidePrimeField<6>>(module, "PrimeField384");
  module.def("wide_prime_field", [](const nb::int_& p, const std::string& kernels) {
    const auto bits = nb::cast<size_t>(p.attr("bit_length")());
    return bits <= 64    ? nb::cast(LongPrimeField(nb::cast<uint64_t>(p), kernels_named(kernels)))
           : bits <= 256 ? field_of<4>(p)
                         : field_of<6>(p);
  });
}

}  // namespace gbaudit
