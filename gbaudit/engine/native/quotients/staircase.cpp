#include "quotients/staircase.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/sorting.hpp"

namespace gbaudit {
namespace {

// The monomials that have a slot, in the order of their slots.
class Slots {
 public:
  explicit Slots(const MonomialTable& table) : table_(table) {}

  uint32_t of(Monomial m) {
    if (m >= slots_.size()) slots_.resize(2 * table_.size(), kNone);
    if (slots_[m] == kNone) {
      slots_[m] = monomials.size();
      monomials.push_back(m);
    }
    return slots_[m];
  }

  std::vector<Monomial> monomials;

 private:
  const MonomialTable& table_;
  std::vector<uint32_t> slots_;
};

// Each is reached once: from its quotient by its last variable.
void list_standard(MonomialTable& table, const DivisorList& leads, Slots& slots, Control& control) {
  slots.of(table.one());
  for (size_t slot = 0; slot < slots.monomials.size(); ++slot) {
    control.poll_sometimes();
    const Monomial m = slots.monomials[slot];
    for (size_t v = table.variables(); v-- > 0;) {
      const Monomial multiple = table.product(m, table.variable(v));
      if (leads.find(multiple) == kNone) slots.of(multiple);
      if (table.exponents(m)[v] > 0) break;
    }
  }
}

// Rewrites every other monomial that has a slot, and those that this brings in.
void rewrite_all(Staircase& staircase, MonomialTable& table, const DivisorList& leads,
                 const std::vector<std::vector<Monomial>>& supports, Slots& slots,
                 Control& control) {
  auto& operands = staircase.operands;
  staircase.starts = {0};
  for (size_t slot = staircase.size; slot < slots.monomials.size(); ++slot) {
    control.poll_sometimes();
    const uint32_t rule = staircase.rules.emplace_back(leads.find(slots.monomials[slot]));
    const Monomial factor = table.quotient(slots.monomials[slot], leads[rule]);
    if (operands.size() + supports[rule].size() > operands.capacity()) {
      const size_t capacity = 2 * operands.size() + supports[rule].size();
      control.reserve(capacity * sizeof(uint32_t));
      operands.reserve(capacity);
    }
    for (size_t k = 1; k < supports[rule].size(); ++k) {
      operands.push_back(slots.of(table.product(factor, supports[rule][k])));
    }
    staircase.starts.push_back(operands.size());
  }
}

// Renumbers the rewritten monomials, so that they are computed and stored in the same order.
void sort_into_stages(Staircase& staircase, const MonomialTable& table,
                      const std::vector<Monomial>& monomials, Control& control) {
  const size_t size = staircase.size;
  auto operands_of = [&](uint32_t slot) {
    const uint32_t* const all = staircase.operands.data();
    return std::span(all + staircase.starts[slot - size], all + staircase.starts[slot - size + 1]);
  };
  std::vector<uint32_t> renamed(monomials.size()), stages(monomials.size());
  std::iota(renamed.begin(), renamed.end(), 0);
  std::vector<uint32_t> order(renamed.begin() + size, renamed.end());
  std::ranges::sort(order,
                    [&](uint32_t a, uint32_t b) { return table.less(monomials[a], monomials[b]); });
  for (uint32_t slot : order) {
    control.poll_sometimes();
    for (uint32_t operand : operands_of(slot))
      stages[slot] = std::max(stages[slot], stages[operand]);
    ++stages[slot];
  }
  sort_by(order, [&](uint32_t slot) { return stages[slot]; });

  control.reserve(staircase.operands.size() * sizeof(uint32_t));
  std::vector<uint32_t> rules, operands;
  std::vector<size_t> starts{0};
  operands.reserve(staircase.operands.size());
  for (uint32_t slot : order) {
    renamed[slot] = size + rules.size();
    rules.push_back(staircase.rules[slot - size]);
    for (uint32_t operand : operands_of(slot)) operands.push_back(renamed[operand]);
    starts.push_back(operands.size());
    staircase.stage_ends.resize(stages[slot]);
    staircase.stage_ends.back() = rules.size();
  }
  for (uint32_t& slot : staircase.times_last) slot = renamed[slot];
  for (uint32_t& slot : staircase.variables) slot = renamed[slot];
  staircase.rules = std::move(rules);
  staircase.operands = std::move(operands);
  staircase.starts = std::move(starts);
}

}  // namespace

Staircase::Staircase(MonomialTable& table, const std::vector<std::vector<Monomial>>& supports,
                     Control& control) {
  DivisorList leads(table);
  for (const auto& support : supports) leads.push_back(support[0]);
  Slots slots(table);
  list_standard(table, leads, slots, control);
  size = slots.monomials.size();

  const Monomial last = table.variable(table.variables() - 1);
  for (size_t slot = 0; slot < size; ++slot) {
    times_last.push_back(slots.of(table.product(slots.monomials[slot], last)));
  }
  for (size_t v = 0; v < table.variables(); ++v) variables.push_back(slots.of(table.variable(v)));
  rewrite_all(*this, table, leads, supports, slots, control);
  sort_into_stages(*this, table, slots.monomials, control);
}

}  // namespace gbaudit
