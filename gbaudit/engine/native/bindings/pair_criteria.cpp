// The pair criteria for a run whose queue of pairs is kept in Python.
#include <nanobind/stl/vector.h>

#include <string>

#include "bindings/module.hpp"
#include "pairs/pair_set.hpp"

namespace gbaudit {
namespace {

Weights homogenized(Weights weights) {
  weights.push_back(1);
  return weights;
}

// Leading monomials come with one more exponent, for the homogenizing variable. Only the chain
// criterion looks at it.
class PairCriteria {
 public:
  PairCriteria(const Weights& weights, bool chain)
      : table_(homogenized(weights)), set_(table_), chain_(chain) {}

  nb::tuple insert(nb::handle exponents) {
    const Monomial lead = read_monomial(table_, exponents, table_.variables());
    nb::list added, dropped;
    if (chain_) {
      const PairSet::Change change = set_.insert(lead);
      for (const Pair& pair : change.added) add_unless_coprime(added, pair.first, lead);
      for (const Pair& pair : change.dropped)
        dropped.append(nb::make_tuple(pair.first, pair.second));
    } else {
      for (uint32_t first = 0; first < leads_.size(); ++first)
        add_unless_coprime(added, first, lead);
    }
    leads_.push_back(lead);
    return nb::make_tuple(added, dropped);
  }

  void dehomogenize() { set_.dehomogenize(); }

 private:
  // The key is the lcm's degree, then its exponents complemented from the last: bytes in DRL order.
  void add_unless_coprime(nb::list& pairs, uint32_t first, Monomial lead) const {
    const auto x = table_.exponents(leads_[first]), y = table_.exponents(lead);
    std::string key(4 * x.size(), 0);
    auto put = [&](size_t word, uint32_t value) {
      for (size_t i = 0; i < 4; ++i) key[4 * word + i] = static_cast<char>(value >> (24 - 8 * i));
    };
    uint32_t degree = 0;
    bool coprime = true;
    for (size_t v = 0; v + 1 < x.size(); ++v) {
      coprime &= x[v] == 0 || y[v] == 0;
      degree += table_.weights()[v] * std::max(x[v], y[v]);
      put(x.size() - 1 - v, ~std::max(x[v], y[v]));
    }
    put(0, degree);
    if (!coprime) pairs.append(nb::make_tuple(first, degree, nb::bytes(key.data(), key.size())));
  }

  MonomialTable table_;
  PairSet set_;
  bool chain_;
  std::vector<Monomial> leads_;
};

}  // namespace

void bind_pair_criteria(nb::module_& module) {
  nb::class_<PairCriteria>(module, "PairCriteria")
      .def(nb::init<const Weights&, bool>())
      .def("insert", &PairCriteria::insert)
      .def("dehomogenize", &PairCriteria::dehomogenize);
}

}  // namespace gbaudit
