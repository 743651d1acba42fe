// The Chinese remainder theorem on packed tables, for lifting to Q.
#include <nanobind/stl/vector.h>

#include <cstring>

#include "bindings/module.hpp"
#include "fields/remainders.hpp"

namespace gbaudit {
namespace {

class ResidueTables {
 public:
  ResidueTables(std::vector<uint32_t> primes, std::vector<nb::bytes> tables)
      : remainders_(std::move(primes)), tables_(std::move(tables)) {
    if (tables_.size() != remainders_.primes().size() || tables_.size() % 2) {
      throw std::invalid_argument("expected a table for each of an even number of primes");
    }
  }

  nb::tuple integers(const std::vector<uint32_t>& weights, size_t start, size_t stop,
                     Control& control) {
    const size_t count = tables_.size(), limbs = remainders_.limbs(), length = stop - start;
    if (weights.size() != count || start > stop) throw std::invalid_argument("no such entries");
    std::vector<uint32_t> scaled(length * count);
    for (size_t i = 0; i < count; ++i) {
      if (stop > tables_[i].size() / 4) throw std::invalid_argument("no such entries");
      const char* table = tables_[i].c_str() + 4 * start;
      const Multiplier times(weights[i], remainders_.primes()[i]);
      for (size_t k = 0; k < length; ++k) {
        uint32_t residue;
        std::memcpy(&residue, table + 4 * k, 4);
        scaled[k * count + i] = times(residue);
      }
    }
    std::vector<uint64_t> result(length * limbs);
    size_t longest = 0, most_bits = 0;
    unlocked([&] {
      for (size_t k = 0; k < length; ++k) {
        const std::span<uint64_t> x{&result[k * limbs], limbs};
        remainders_.combine({&scaled[k * count], count}, x);
        if (const size_t bits = signed_bits(x); bits > most_bits) longest = k, most_bits = bits;
        control.poll_sometimes();
      }
    });
    return nb::make_tuple(packed(result), longest, most_bits);
  }

 private:
  Remainders remainders_;
  std::vector<nb::bytes> tables_;
};

}  // namespace

void bind_residues(nb::module_& module) {
  nb::class_<ResidueTables>(module, "Remainders")
      .def(nb::init<std::vector<uint32_t>, std::vector<nb::bytes>>())
      .def("integers", &ResidueTables::integers);
}

}  // namespace gbaudit
