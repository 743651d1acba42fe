// The linear algebra of one step of F4: the echelon form of D - C A^-1 B (matrices/matrix.hpp).
//
// This file decides what is proved. The RowSpace only ever holds true remainders, and the cost
// model only picks among its operations, so the ending follows from is_proved() and the Policy.
#pragma once

#include "reduction/linear_algebra.hpp"

namespace gbaudit {

// What a step may rest on. gbaudit/engine/step.py has the same two types, and describes them.
struct Policy {
  std::optional<size_t> rank_bound;
  std::optional<uint64_t> seed;
  bool may_cut = false, may_defer = false;
};
enum class Ending { kRankBound, kAllReduced, kProbabilistic, kDeferred, kCut };

class Elimination {
 public:
  // `pairs` will add to the matrix's rows to reduce. `salt` must differ from step to step.
  Elimination(RowSpace& space, std::span<const Pair> pairs, const Policy& policy, uint64_t salt,
              Control& control)
      : space_(space),
        waiting_(pairs),
        policy_(policy),
        random_(salt ^ policy.seed.value_or(0)),
        control_(control) {}

  // Reduces the rows of a step of that degree, as far as the policy asks.
  Ending run(uint32_t degree) {
    take_pairs();
    if (space_.is_sparse() && space_.finish_sparse()) return proved_ending();
    const Ending ending = has_work() ? reduce_other_rows(degree) : proved_ending();
    if (ending != Ending::kCut && costs().is_dense() && costs().normal_forms_pay()) {
      if (!waiting_.empty()) space_.add_pairs(waiting_);
      space_.find_normal_forms();
    }
    return ending;
  }

  // In place of run(): as many independent rows as there are, up to the rank bound.
  std::vector<Multiple> independent_rows() {
    can_combine_ = false;  // A combination would hide which rows matter.
    take_pairs();
    if (!space_.is_sparse() && has_work()) reduce_and_check(0, false);
    return space_.independent_rows();
  }

  // Whether every row went one by one.
  bool stayed_sparse() const { return stayed_sparse_; }
  CostModel costs() const { return space_.costs(bound_); }

 private:
  bool has_work() const { return space_.rank() < bound_ && space_.unreduced() > 0; }
  // Whether the space holds the remainder of every row that is in the matrix.
  bool is_proved() const { return !has_work() || space_.non_pivots() == 0; }

  Ending proved_ending() const {
    assert(space_.rank() <= bound_);
    if (space_.rank() == bound_) return Ending::kRankBound;
    if (!is_proved() || !waiting_.empty()) throw std::logic_error("a step has left rows out");
    return Ending::kAllReduced;
  }

  // Symbolic preprocessing. Under a rank bound the pairs come in windows, as the first few often
  // reach it in a small matrix. No pair waits afterwards, unless the bound is reached.
  void take_pairs() {
    for (size_t window = costs().first_window(waiting_.size());;) {
      const size_t count = 3 * window < 2 * waiting_.size() ? window : waiting_.size();
      space_.add_pairs(waiting_.first(count));
      waiting_ = waiting_.subspan(count);
      const size_t before = space_.rank();
      while (space_.is_sparse() && !is_proved())
        space_.reduce_one(costs().lanes_to_finish(!policy_.seed));
      if (waiting_.empty()) break;
      control_.note("window");
      search();
      if (space_.rank() >= bound_) break;
      window = costs().next_window(window, space_.rank() > before);
    }
    stayed_sparse_ = space_.is_sparse();
  }

  Ending reduce_other_rows(uint32_t degree) {
    // A fall to below this degree may cut the step.
    const double fall = std::max(control_.thresholds().deep_fall, 1.0);
    const uint32_t deep = policy_.may_cut ? std::max(degree + 1 - fall, 0.0) : 0;
    if (policy_.may_cut && can_combine_ && costs().falls_go_first()) {
      const bool has_fallen = space_.combine_to_fall(degree, bound_, random_);
      if (is_proved()) return proved_ending();
      if (has_fallen) return Ending::kCut;
    }
    if (costs().is_wide()) {
      control_.note("wide");
      if (!reduce_while_yielding(deep)) return Ending::kCut;
      if (is_proved()) return proved_ending();
    }
    const bool may_skip_check = policy_.seed || (policy_.may_defer && costs().check_is_dear());
    if (!may_skip_check || !can_combine_ || !costs().combinations_pay())
      return reduce_and_check(deep, true) ? proved_ending() : Ending::kCut;

    // A row is shorter than a combination, and meets fewer pivots, so rows serve while many of them
    // are independent.
    std::optional<size_t> likely;
    if (!policy_.rank_bound && costs().last.yield > control_.thresholds().high_yield) {
      if (!reduce_while_yielding(deep)) return Ending::kCut;
    } else if (costs().slice_rows() > 0) {
      likely = combine_slices(costs().slice_rows());
    }
    combine_until_idle(policy_.seed ? idle_for_certainty() : costs().spare(), likely);
    if (is_proved()) return proved_ending();
    return policy_.seed ? Ending::kProbabilistic : Ending::kDeferred;
  }

  // Reduces the other rows until the step is proved. Returns false for a cut.
  bool reduce_and_check(uint32_t deep, bool for_normal_forms) {
    if (costs().search_pays()) search();
    if (space_.rank() >= bound_) return true;
    if (!costs().rows_are_cheaper()) space_.check_by_evaluation(for_normal_forms);
    for (; !is_proved(); space_.reduce_batch()) {
      if (cuts(deep)) return false;
    }
    return true;
  }

  // A cheap start for a search. Neighbouring rows have close leads, so together they meet few
  // pivots, and the first the fewest. Their combinations serve while a new row costs less than a
  // combination of all. Returns a guess of the rank to come.
  size_t combine_slices(size_t slice) {
    control_.note("slices");
    const size_t round = costs().narrow_round(), rows = space_.unreduced();
    for (size_t begin = 0;; begin = std::min(begin + slice, rows - rows / 16 - slice)) {
      const uint64_t work = control_.multiplications(), rank = space_.rank();
      space_.combine(begin, begin + slice, round, random_);
      const size_t gain = space_.rank() - rank;
      if (is_proved() || gain * costs().entries <= control_.multiplications() - work)
        return gain * (rows - begin) / slice + rank / 32;
    }
  }

  // Returns false for a cut.
  bool reduce_while_yielding(uint32_t deep) {
    const double high_yield = control_.thresholds().high_yield;
    const size_t rows = space_.unreduced(), rank = space_.rank();
    do {
      space_.reduce_batch();
      if (cuts(deep)) return false;
    } while (!is_proved() && space_.rank() - rank > high_yield * (rows - space_.unreduced()));
    return true;
  }

  bool cuts(uint32_t deep) const {
    return has_work() && costs().cut_pays() && space_.has_lead_below(deep);
  }

  // A search for the new rows. It very likely finds them all, and proves nothing.
  void search() {
    if (can_combine_) {
      // Over GF(2) rows are packed, and as dear as combinations.
      if (space_.field_order() > 2) reduce_while_independent();
      return combine_until_idle(costs().spare());
    }
    while (!is_proved()) {
      const size_t before = space_.rank();
      space_.reduce_batch(costs().padded(costs().rank_to_come(0) + 8));
      if (space_.rank() == before && !costs().rows_are_cheaper()) return;
    }
  }

  void reduce_while_independent() {
    while (!is_proved() && costs().rows_may_pay()) {
      const size_t rows = space_.unreduced(), rank = space_.rank();
      space_.reduce_batch(costs().padded(std::min(bound_ - rank, costs().block_lanes())));
      if (space_.rank() - rank <= costs().least_yield() * (rows - space_.unreduced())) return;
    }
  }

  // Adds uniform combinations of all unreduced rows, until the step is proved or so many have been
  // idle: they added nothing. `likely` is a better guess of the rank to come than the last step's.
  void combine_until_idle(size_t enough, std::optional<size_t> likely = {}) {
    for (size_t idle = 0; idle < enough && !is_proved();) {
      const size_t count = costs().combinations(idle, enough, std::exchange(likely, {}));
      if (space_.unreduced() <= count) {
        space_.reduce_batch();
      } else {
        idle += space_.combine(0, space_.unreduced(), count, random_, 2 * enough);
      }
    }
  }

  // The idle combinations of a probabilistic ending. If uniform ones over GF(q) have a rank that is
  // s below their number, then they miss part of the span with a chance of at most 4 / q^s. This s
  // makes that 2^-128.
  size_t idle_for_certainty() const { return std::ceil(130 / std::log2(space_.field_order())); }

  RowSpace& space_;
  std::span<const Pair> waiting_;  // The pairs that are not yet in the matrix.
  const Policy policy_;
  const size_t bound_ = policy_.rank_bound.value_or(SIZE_MAX);
  Random random_;
  Control& control_;
  bool can_combine_ = space_.field_order() > 0;
  bool stayed_sparse_ = false;
};

}  // namespace gbaudit
