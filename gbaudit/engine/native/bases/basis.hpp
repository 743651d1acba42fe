// The elements of a run so far, with their pairs and the inputs that wait.
//
// Polynomials are stored with the last variable t set to 1, and only the pairs know the leads with
// it. So a row of one degree's matrix is also one of the next, and of the run that t = 1 gives.
#pragma once

#include <map>
#include <utility>

#include "matrices/reducers.hpp"
#include "monomials/ideal.hpp"
#include "monomials/last_variable.hpp"

namespace gbaudit {

struct Basis {
  // The pairs and inputs of one degree, or with blocks, of one multidegree.
  struct Selected {
    uint32_t degree;
    std::vector<Pair> pairs;
    std::vector<Shared> inputs;
    bool ends_degree = true;
    size_t size() const { return pairs.size() + inputs.size(); }
  };

  Basis(std::shared_ptr<MonomialTable> shared, bool homogeneous)
      : shared_table(std::move(shared)), is_homogeneous(homogeneous) {}
  Basis(const Basis&) = delete;

  // The least degree of a waiting pair or input: kNone once the basis is complete.
  uint32_t next_degree() const {
    return std::min(pairs.next_degree(), inputs.empty() ? kNone : inputs.begin()->first);
  }

  // The least among the pairs and inputs of the next degree, which must exist.
  Multidegree next_multidegree() {
    const uint32_t degree = next_degree();
    Multidegree least = UINT64_MAX;
    for (const Pair& pair : pairs.waiting(degree))
      least = std::min(least, table.multidegree(pair.lcm));
    if (const auto waiting = inputs.find(degree); waiting != inputs.end()) {
      for (const Shared& input : waiting->second)
        least = std::min(least, multidegree(input, degree));
    }
    return least;
  }

  // Those of different multidegrees share no column, so each has a matrix of its own.
  Selected select() {
    const uint32_t degree = next_degree();
    const Multidegree own = next_multidegree();
    reducers.set_degree(degree);
    Selected selected{degree, pairs.take(degree), std::move(inputs[degree])};
    inputs.erase(degree);
    std::erase_if(selected.pairs, [&](const Pair& pair) {
      const bool waits = table.multidegree(pair.lcm) != own;
      if (waits) pairs.put_back({&pair, 1});
      return waits;
    });
    std::erase_if(selected.inputs, [&](const Shared& input) {
      const bool waits = multidegree(input, degree) != own;
      if (waits) inputs[degree].push_back(input);
      return waits;
    });
    selected.ends_degree = next_degree() != degree;
    return selected;
  }

  Multidegree multidegree(const Shared& input, uint32_t degree) {
    return table.multidegree(with_last(input->lead, degree));
  }

  // The minimal generators of the leading ideal so far.
  Generators leads() const {
    Generators leads;
    for (size_t i = 0; i < pairs.minimal().size(); ++i) leads.push_back(pairs.minimal()[i]);
    std::ranges::sort(leads, [&](Monomial a, Monomial b) { return table.less(a, b); });
    return leads;
  }

  // A stored monomial, as a step of that degree means it.
  Monomial with_last(Monomial m, uint32_t degree) {
    return is_homogeneous ? last.restored(m, degree) : m;
  }

  // The order of one step's new leads. It makes the fewest pairs that are dropped again.
  bool goes_first(Monomial a, Monomial b) const {
    return is_homogeneous ? table.less(b, a) : precedes_in_colons(table, a, b);
  }

  // Adds an element and its pairs. No lead so far may divide its own.
  void append(Shared polynomial, Monomial lead) {
    assert(pairs.minimal().find(lead) == kNone && is_well_formed(table, *polynomial));
    pairs.insert(lead);
    reducers.add_element(*elements.emplace_back(std::move(polynomial)));
  }

  // The same, unless a lead divides its own, as a fallen one of its step may. It then waits.
  void insert_affine(Shared polynomial) {
    const Monomial lead = polynomial->lead;
    if (pairs.minimal().find(lead) == kNone) return append(std::move(polynomial), lead);
    let_wait(std::move(polynomial));
  }

  // Makes it an input of an affine run.
  void let_wait(Shared polynomial) { inputs[table.degree(polynomial->lead)].push_back(polynomial); }

  // Sets aside what an affine step took. Checking it all would cost so much work.
  void defer(const Selected& selected, double work) {
    pairs.defer(selected.pairs);
    std::ranges::copy(selected.inputs, std::back_inserter(deferred_inputs));
    work_of_pair[selected.degree] = std::max(work / selected.size(), 1.0);
  }

  // The cost of the deferred checks: 0 just if there are none.
  double deferred_work() const {
    double work = deferred_inputs.size();
    for (const auto& [degree, left] : pairs.deferred())
      work += left.size() * work_of_pair.at(degree);
    return work;
  }

  void resume_deferred() {
    pairs.resume_deferred();
    for (const Shared& input : std::exchange(deferred_inputs, {})) let_wait(input);
  }

  const std::shared_ptr<MonomialTable> shared_table;  // With its homogeneous or affine run.
  const bool is_homogeneous;                          // Otherwise t does not occur.
  MonomialTable& table = *shared_table;
  LastVariable last{table};
  PairSet pairs{table};
  Reducers reducers{table, pairs};
  std::vector<Shared> elements;
  std::map<uint32_t, std::vector<Shared>> inputs;  // By degree.
  std::vector<Shared> deferred_inputs;
  std::map<uint32_t, double> work_of_pair;  // By degree, of those that were deferred last.
};

}  // namespace gbaudit
