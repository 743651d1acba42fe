// The linear algebra of one step: the echelon form of the relations' remainders.
//
// There are four ways to find it, and cost decides among them.
//   Reduce each relation alone:    only the entries that it meets, but one at a time.
//   Reduce them together:          relations x entries, in narrow sweeps or in blocks.
//   Reduce random combinations:    rank x entries. This finds rows, and proves nothing; but
//                                  nothing is left to prove once a proved bound is reached.
//   Evaluate on the open columns:  open columns x entries. This checks every relation, however
//                                  many, and gives the normal form of every pivot column.
#pragma once

#include <cmath>
#include <optional>

#include "reduction/alone.hpp"
#include "reduction/blocks.hpp"
#include "reduction/narrow.hpp"

namespace gbaudit {

// What a run's steps pass on: the source of random combinations, what may rest on them, and how the
// last step went. If they are `trusted`, a step may end on them.
struct Chance {
  Random random{0};
  bool trusted = false;
  // It also ends on them, and postpones its check, if that costs more than a + b * (open
  // columns)^3.
  std::pair<double, double> dear_check{INFINITY, 0};
  double yield = 0;           // The share of the last step's relations that were independent.
  bool stayed_alone = false;  // Whether the last step reduced them all alone.
};

template <class Field>
class Elimination {
 public:
  using Element = typename Field::Element;
  struct Found {
    // Normal forms, if there are any, are those of all the matrix's pivots.
    std::vector<MonicPolynomial<Field>> elements, normal_forms;
  };

  Elimination(const Field& field, Matrix& matrix, Chance& chance, SweepSums<Field>& sums,
              Control& control)
      : field_(field),
        matrix_(matrix),
        chance_(chance),
        sums_(sums),
        control_(control),
        echelon_(field, control),
        sparse_(std::in_place, field, matrix, control),
        blocks_(std::in_place, field, matrix, echelon_, control) {}

  // Lets run() end early, once it has a row whose lead has a lower degree.
  void yield_below(uint32_t degree) { deep_ = degree; }
  // After run(): the relations that it has left for later, which are the last ones.
  std::span<const uint32_t> unfinished() const {
    return std::span(matrix_.relations()).last(has_yielded_ ? unchecked() : 0);
  }

  // Adds `pairs` to the matrix's relations and eliminates. `bound` is a proved bound on the rank.
  void run(std::span<const Pair> pairs, std::optional<size_t> bound) {
    bound_ = bound.value_or(SIZE_MAX);
    // The first pairs need a small matrix, and a few of them usually reach the bound.
    const size_t twice = 2 * std::min(bound_, pairs.size());
    size_t window = bound ? twice + std::min<size_t>(twice, 16) : pairs.size();
    if (unchecked() >= bound_) window = 0;
    do {
      const size_t count = 3 * window < 2 * pairs.size() ? window : pairs.size();
      grow(pairs.first(count));
      pairs = pairs.subspan(count);
      const size_t before = rank();
      if (sparse_) reduce_alone();
      if (!sparse_ && bound && !pairs.empty()) search(kLikely);
      window = std::max<size_t>(window, 8) * (rank() > before ? 2 : 8);
      // Each window costs a sweep of the whole matrix.
      window = std::max(window, matrix_.rows() / 100);
    } while (!pairs.empty() && rank() < bound_);

    if (!only_rank_) chance_.stayed_alone = sparse_.has_value();
    if (sparse_ && only_rank_) return;
    if (sparse_ && rows_are_sparse()) return sparse_->reduce_right_sides();
    if (sparse_) leave_sparse();
    if (rank() < bound_ && unchecked() > 0) {
      if ((chance_.trusted || check_is_dear()) && combines() && open() > Field::lanes) {
        if (!bound) chance_.yield > kHighYield ? reduce_while_productive() : search_among_some();
        if (has_yielded_) return;
        search(chance_.trusted ? spare_for_certainty() : kLikely);
        if (!chance_.trusted) postponed_work_ = work_of_check();
      } else {
        if (bound ? open() > Field::lanes : !rows_are_cheaper()) search(kLikely);
        if (rank() < bound_) rows_are_cheaper() ? reduce_unchecked() : check_on_open_columns();
      }
    }
    if (!only_rank_ && !has_yielded_ && normal_forms_.empty() && matrix_.is_dense() &&
        normal_forms_pay()) {
      if (!pairs.empty()) grow(pairs);
      blocks_->evaluate({}, &normal_forms_);
    }
  }

  // After run(): the cost of a check that is still due, or else 0.
  double postponed_work() const { return postponed_work_; }

  // In place of run(): as many independent relations as there are, up to the bound.
  std::vector<Multiple> independent_relations(std::span<const Pair> pairs, size_t bound) {
    only_rank_ = true;
    run(pairs, bound);
    for (const auto& row : echelon_.rows()) {
      if (row.origin < matrix_.relations().size()) origins_.push_back(row.origin);
    }
    std::ranges::sort(origins_);
    std::vector<Multiple> independent;
    for (size_t origin : origins_)
      independent.push_back(matrix_.multiple_of(matrix_.relations()[origin]));
    return independent;
  }

  // After run(). `arrange` orders the elements, before they are grouped by their supports.
  template <class Arrange>
  Found found(Arrange arrange) {
    narrow_.reset();
    blocks_.reset();
    Found found;
    if (sparse_) {
      for (auto& [pivot, right] : sparse_->rows()) {
        for (Element& value : right.values) value = field_.negate(value);
        found.elements.push_back(make_monic(field_, terms_of(pivot, std::move(right))));
      }
      arrange(found.elements);
      return found;
    }
    auto support = std::make_shared<Support>();
    for (uint32_t column : echelon_.open()) support->push_back(matrix_[column].monomial);
    for (auto& row : echelon_.rows()) {
      found.elements.push_back(
          {{matrix_[row.pivot].monomial, row.length, support}, std::move(row.values)});
    }
    for (size_t i = 0; i < normal_forms_.size(); ++i) {
      found.normal_forms.push_back(
          {{matrix_[matrix_.pivots()[i]].monomial, uint32_t(open()), support},
           std::move(normal_forms_[i])});
    }
    support.reset();
    arrange(found.elements);
    drop_zeros(field_, found.elements, control_);
    drop_zeros(field_, found.normal_forms, control_);
    return found;
  }

  // For each relation its lead, followed by its remainder.
  std::vector<Terms<Element>> leads_and_remainders() {
    grow({});
    std::vector<Terms<Element>> all;
    auto add = [&](SparseRow remainder) {
      all.push_back(terms_of(matrix_[matrix_.relations()[all.size()]].lead, std::move(remainder)));
    };
    for (std::optional<SparseRow> row;
         unchecked() && (row = next_remainder_alone(std::min(unchecked(), open())));) {
      add(std::move(*row));
    }
    while (unchecked() > 0) {
      for (const Row<Field>& row : rows_are_cheaper()
                                       ? reduce_next_relations()
                                       : blocks_->evaluate(take(SIZE_MAX), nullptr)) {
        SparseRow remainder;
        for (size_t k = row.empty() ? 0 : open(); k-- > 0;) {
          if (Field::is_zero(entry<Field>(row.data(), k))) continue;
          remainder.columns.push_back(echelon_.open()[k]);
          remainder.values.push_back(entry<Field>(row.data(), k));
        }
        add(std::move(remainder));
      }
    }
    return all;
  }

 private:
  using Remainders = std::vector<Row<Field>>;
  using SparseRow = typename SparseReduction<Field>::SparseRow;

  // In a small field, a few combinations more than the rank make a shortfall unlikely.
  static constexpr size_t kLikely = Field::lanes == 1 ? 1 : kPacked<Field> ? 16 : 4;

  static constexpr double kHighYield = 0.4;

  // If uniform combinations have a rank that is s below their number, then they miss part of the
  // span with a chance of at most 4 / q^s. This s makes that 2^-128.
  size_t spare_for_certainty() const {
    if constexpr (kInterpreted<Field>) {
      return SIZE_MAX;
    } else {
      return std::ceil(130 / std::log2(field_.order()));
    }
  }

  // Random combinations hide which relations matter, and over Q they swell the coefficients.
  bool combines() const { return !kInterpreted<Field> && !only_rank_; }
  size_t rank() const { return sparse_ ? sparse_->rank() : echelon_.rank(); }
  size_t open() const { return echelon_.open().size(); }
  size_t unchecked() const { return matrix_.relations().size() - checked_; }
  std::span<const uint32_t> take(size_t most) {
    const auto relations =
        std::span(matrix_.relations()).subspan(checked_, std::min(most, unchecked()));
    checked_ += relations.size();
    return relations;
  }

  // A single relation meets about half of the pivots.
  double work_by_rows() const { return unchecked() * matrix_.pivot_entries() / 2; }
  double work_by_columns() const { return open() * matrix_.entries(); }
  bool rows_are_cheaper() const { return work_by_rows() < work_by_columns(); }

  // The unit is a multiplication of words, or of what has no vector kernels.
  double work_of_check() const {
    return std::min(work_by_rows(), work_by_columns()) * std::min(kEntryCost<Field> / 4, 1.0);
  }
  bool check_is_dear() const {
    return work_of_check() >
           chance_.dear_check.first + chance_.dear_check.second * std::pow(open(), 3);
  }

  // Normal forms make the next matrix smaller, but are worth no more than one sweep.
  bool normal_forms_pay() const { return open() <= blocks_->block_lanes(); }

  // No size depends on the number of threads, so that the work does not. They share each batch.
  size_t batch_lanes() const { return std::max<size_t>(blocks_->block_lanes() * 2, 64); }

  void grow(std::span<const Pair> pairs) {
    narrow_.reset();
    matrix_.add_pairs(pairs, control_);
    matrix_.close(control_);
    echelon_.widen(matrix_.free_columns(), matrix_.size());
    blocks_->renew();
    if (sparse_) sparse_->renumber();
  }

  Terms<Element> terms_of(uint32_t lead, SparseRow row) const {
    Terms<Element> terms{{matrix_[lead].monomial}, std::move(row.values)};
    terms.monomials.reserve(row.columns.size() + 1);
    for (uint32_t column : row.columns) terms.monomials.push_back(matrix_[column].monomial);
    terms.coefficients.insert(terms.coefficients.begin(), field_.one());
    return terms;
  }

  // The next relation's remainder, unless the relations so far suggest that the others cost more
  // alone than so many lanes do. The unit is one multiplication of a relation alone.
  std::optional<SparseRow> next_remainder_alone(double lanes) {
    constexpr double kTiling = kSweepsNarrow<Field> ? 0 : 4, kMemory = 8;
    constexpr double kLane =
        kSweepsNarrow<Field> ? Lanes<Field>::kCost : std::min(kEntryCost<Field> / 50, 1.0);
    const double in_blocks = kTiling * matrix_.loose_entries() +
                             kLane * padded<Field>(lanes) * (matrix_.entries() + matrix_.size());
    // After a step that was done alone, one dear relation at the start is no trend.
    const double weight = 1 / (chance_.stayed_alone ? kMemory : std::min(checked_ + 1.0, kMemory)),
                 before = sparse_->work();
    const double allowed = recent_work_ + (in_blocks / unchecked() - recent_work_) / weight;
    auto row = sparse_->remainder(matrix_.relations()[checked_], allowed);
    recent_work_ += (sparse_->work() - before - recent_work_) * weight;
    checked_ += row.has_value();
    return row;
  }

  void reduce_alone() {
    while (unchecked() > 0 && rank() < std::min(bound_, open())) {
      // With random combinations, the lanes are about as many as the rank that is still to come.
      double lanes = std::min({unchecked(), open(), bound_ - rank()});
      if (chance_.trusted && bound_ == SIZE_MAX)
        lanes = std::min(lanes, unchecked() * std::max(chance_.yield, 1 / 6.0));
      auto row = next_remainder_alone(lanes + 1);
      if (!row) return leave_sparse();
      if (row->columns.empty()) continue;
      sparse_->insert(std::move(*row));
      origins_.push_back(checked_ - 1);
    }
  }

  // Otherwise they share supports, which the next matrices profit from.
  bool rows_are_sparse() {
    double terms = 0;
    for (const auto& row : sparse_->rows()) terms += row.right.columns.size();
    return terms * (kPacked<Field> ? 100 : 10) <= 1.0 * rank() * open();
  }

  void leave_sparse() {
    std::vector<uint32_t> position(matrix_.size());
    for (uint32_t k = 0; k < open(); ++k) position[echelon_.open()[k]] = k;
    control_.reserve(rank() * row_bytes<Field>(open()));
    Remainders rows;
    for (const auto& [pivot, right] : sparse_->rows()) {
      Word<Field>* const row = rows.emplace_back(zero_row<Field>(open())).data();
      set_entry<Field>(row, position[pivot], field_.negate(field_.one()));
      for (size_t k = 0; k < right.columns.size(); ++k) {
        set_entry<Field>(row, position[right.columns[k]], right.values[k]);
      }
    }
    sparse_.reset();
    echelon_.absorb(std::move(rows), kNone);
  }

  // The dense kernels are faster, on many lanes of a matrix that is nearly all panels.
  bool narrow_is_cheaper(size_t lanes) const {
    return kSweepsNarrow<Field> &&
           (lanes <= 32 || Field::lanes == 1 || matrix_.panel_entries() < 0.9 * matrix_.entries());
  }

  size_t narrow_lanes() const { return Lanes<Field>::kMost * 2; }

  NarrowReduction<Field>& narrow() {
    if (!narrow_) narrow_.emplace(field_, matrix_, echelon_, sums_, control_);
    return *narrow_;
  }

  // How many more rows to try for, if `idle` combinations have added nothing.
  size_t rank_to_come(size_t idle) const {
    if (idle >= kLikely) return 0;
    if (bound_ < SIZE_MAX) return std::min(bound_ - rank(), open());
    const size_t guess = std::max(rank() ? rank() / 3 : unchecked() / 16, Field::lanes);
    // A further narrow sweep costs no more than its lanes.
    return std::min(
        open(), narrow_is_cheaper(guess) ? rank() / 8 / narrow_lanes() * narrow_lanes() : guess);
  }

  // Finds what the present relations add to the rank: it ends at the bound, or when `spare`
  // combinations have added nothing.
  void search(size_t spare) {
    for (size_t idle = 0; idle < spare && rank() < bound_ && open() > 0 && unchecked() > 0;) {
      const size_t wanted = rank_to_come(idle), before = rank();
      size_t lanes = wanted + spare - idle;
      if (kSweepsNarrow<Field> && idle == 0 && bound_ == SIZE_MAX) {
        const size_t likely = std::max<double>(chance_.yield * unchecked() - rank(), rank() / 2);
        lanes = std::max(lanes, std::min(likely + spare, narrow_lanes()));
      }
      if (!combines() || unchecked() <= lanes) {
        absorb_next_relations(combines() ? SIZE_MAX : padded<Field>(wanted + 8));
        if (!combines() && rank() == before && !rows_are_cheaper()) return;
        continue;
      }
      Remainders rows =
          reduce_combinations(std::span(matrix_.relations()).subspan(checked_), lanes, 2 * spare);
      idle += rows.size();
      echelon_.absorb(std::move(rows), kNone);
      idle -= rank() - before;
    }
  }

  // Only the end of a search needs all relations. Most of the likely rank lies in any part of them.
  void search_among_some() {
    constexpr size_t kParts = 6;
    const size_t lanes = narrow_lanes(), likely = 0.8 * chance_.yield * matrix_.relations().size();
    if (!narrow_is_cheaper(SIZE_MAX) || unchecked() < 2 * kParts * lanes) return;
    for (size_t part = 0, goal = rank(); rank() == goal && (goal += lanes) <= likely; ++part) {
      std::vector<uint32_t> some;
      for (size_t i = checked_ + part % kParts; i < matrix_.relations().size(); i += kParts) {
        some.push_back(matrix_.relations()[i]);
      }
      echelon_.absorb(reduce_combinations(some, lanes, lanes), kNone);
    }
  }

  // After a deep fall, the other relations are cheaper once it has been used, or are not needed.
  bool yields() {
    auto is_deep = [&](const auto& row) { return matrix_.degree(row.pivot) < deep_; };
    return has_yielded_ = unchecked() > std::max<size_t>(checked_ / 2, 64) &&
                          std::ranges::any_of(echelon_.rows(), is_deep);
  }

  // A relation is shorter than a combination, and meets fewer pivots.
  void reduce_while_productive() {
    const size_t first = checked_, before = rank();
    do {
      absorb_next_relations(SIZE_MAX);
    } while (!yields() && unchecked() > 0 && open() > 0 &&
             rank() - before > kHighYield * (checked_ - first));
  }

  void reduce_unchecked() {
    while (unchecked() > 0 && open() > 0 && rank() < bound_ && !yields()) {
      absorb_next_relations(SIZE_MAX);
    }
  }

  void absorb_next_relations(size_t most) {
    const size_t first = checked_;
    echelon_.absorb(reduce_next_relations(most), first);
  }

  Remainders reduce_next_relations(size_t most = SIZE_MAX) {
    if constexpr (kSweepsNarrow<Field>) {
      if (narrow_is_cheaper(std::min(unchecked(), most))) {
        return narrow().of_relations(
            take(std::min(most, std::max<size_t>(2 * narrow_lanes(), 64))));
      }
    }
    const auto relations = take(std::min(most, batch_lanes()));
    return blocks_->of_relations(relations, unchecked());
  }

  // About so many, or one batch of them. Batches are even, as a small one costs nearly as much.
  Remainders reduce_combinations(std::span<const uint32_t> relations, size_t wanted,
                                 size_t least_batch) {
    const size_t batches = (wanted - 1) / std::max(batch_lanes(), least_batch) + 1;
    const size_t count = (wanted - 1) / batches + 1;
    auto seeds = [&](size_t size) {
      std::vector<uint64_t> drawn(size);
      std::ranges::generate(drawn, std::ref(chance_.random));
      return drawn;
    };
    if constexpr (kSweepsNarrow<Field>) {
      if (narrow_is_cheaper(wanted)) {
        return narrow().of_combinations(relations, seeds(NarrowSweep<Field>::padded_lanes(count)));
      }
    }
    return blocks_->of_combinations(relations, seeds(padded<Field>(count)));
  }

  void check_on_open_columns() {
    const size_t first = checked_;
    const bool keeps_normal_forms = normal_forms_pay() && !only_rank_;
    Remainders missed =
        blocks_->evaluate(take(SIZE_MAX), keeps_normal_forms ? &normal_forms_ : nullptr);
    if (std::ranges::all_of(missed, &Row<Field>::empty)) return;
    // These are reduced by the rows so far, so they go in as one batch.
    echelon_.absorb(std::move(missed), first);
    normal_forms_.clear();
  }

  const Field& field_;
  Matrix& matrix_;
  Chance& chance_;
  SweepSums<Field>& sums_;
  Control& control_;
  Echelon<Field> echelon_;
  // While it lasts it holds the rows, and the echelon has none.
  std::optional<SparseReduction<Field>> sparse_;
  double recent_work_ = 0, postponed_work_ = 0;
  std::optional<NarrowReduction<Field>> narrow_;
  std::optional<BlockReduction<Field>> blocks_;
  Remainders normal_forms_;
  bool only_rank_ = false, has_yielded_ = false;
  uint32_t deep_ = 0;
  std::vector<size_t> origins_;  // The relations that brought a row, while they were reduced alone.
  size_t bound_ = SIZE_MAX;
  size_t checked_ = 0;  // So many of the first relations are known to lie in the rows' span.
};

}  // namespace gbaudit
