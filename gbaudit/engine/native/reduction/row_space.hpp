// The span of the remainders that a step has found so far, and the four ways to add to it.
//
//   method                its cost, in multiplications
//   reduce_one            only the entries that one row meets
//   reduce_batch          rows x entries, in narrow sweeps or in blocks
//   combine               combinations x entries. It finds the rank early, and proves nothing
//   check_by_evaluation   non-pivot columns x entries, for all rows, however many
//
// A sweep goes once through the matrix with a vector of values for each node. Each place in those
// vectors is a lane, and carries one row, combination or column. Here a column counts as non-pivot
// until one of the new rows takes it.
#pragma once

#include "costs/cost_model.hpp"
#include "reduction/blocks.hpp"
#include "reduction/narrow.hpp"
#include "reduction/sparse.hpp"

namespace gbaudit {

template <class Field>
class RowSpace {
 public:
  using Element = typename Field::Element;
  // The new elements, and the normal forms of all the matrix's pivots or of none.
  struct Found {
    std::vector<MonicPolynomial<Field>> elements, normal_forms;
  };

  RowSpace(const Field& field, Matrix& matrix, const History& history, SweepSums<Field>& sums,
           Control& control)
      : field_(field), matrix_(matrix), history_(history), sums_(sums), control_(control) {}

  const Field& field() const { return field_; }
  bool is_sparse() const { return sparse_.has_value(); }
  size_t rank() const { return sparse_ ? sparse_->rank() : echelon_.rank(); }
  size_t non_pivots() const { return echelon_.non_pivots().size() - (sparse_ ? rank() : 0); }
  // So many of the last rows to reduce are not yet known to lie in the space.
  size_t unreduced() const { return matrix_.rows_to_reduce().size() - reduced_; }
  bool has_lead_below(uint32_t degree) const {
    auto is_low = [&](const auto& row) { return matrix_.degree(row.pivot) < degree; };
    return std::ranges::any_of(echelon_.rows(), is_low);
  }

  CostModel costs(size_t rank_bound = SIZE_MAX) const {
    return {control_.thresholds(),
            field_.costs,
            history_,
            Field::lanes,
            kSweepsNarrow<Field> ? Lanes<Field>::kMost : 0,
            matrix_.size(),
            matrix_.rows(),
            matrix_.entries(),
            matrix_.pivot_entries(),
            matrix_.panel_entries(),
            rank(),
            rank_bound,
            echelon_.non_pivots().size(),
            reduced_,
            unreduced()};
  }

  // Gives the matrix these pairs' rows, and their reducers. It must come first, if only with none.
  void add_pairs(std::span<const Pair> pairs) {
    narrow_.reset();
    matrix_.add_pairs(pairs, control_);
    matrix_.preprocess(control_);
    echelon_.widen(matrix_.non_pivots(), matrix_.size());
    blocks_->renew(costs().block_lanes());
    if (sparse_) sparse_->renumber();
  }

  // Reduces the next row of a sparse space, or makes it dense if batches of so many lanes are
  // cheaper.
  void reduce_one(size_t lanes) {
    auto remainder = next_sparse_remainder(lanes);
    if (!remainder) return make_dense();
    if (remainder->columns.empty()) return;
    sparse_->insert(std::move(*remainder));
    origins_.push_back(reduced_ - 1);
  }

  // Interreduces the rows of a sparse space. Returns whether it stays sparse.
  bool finish_sparse() {
    double terms = 0;
    for (const auto& row : sparse_->rows()) terms += row.right.columns.size();
    costs().result_is_sparse(terms) ? sparse_->reduce_right_sides() : make_dense();
    return is_sparse();
  }

  void reduce_batch(size_t most = SIZE_MAX) {
    const size_t first = reduced_;
    absorb(next_remainders(most), first);
  }

  // Adds about so many uniform combinations of the unreduced rows begin..end, or one batch of
  // them. Returns how many added nothing. Their weights satisfy the `conditions`, if there are any.
  size_t combine(size_t begin, size_t end, size_t wanted, Random& random, size_t least_batch = 0,
                 const Echelon<Field>* conditions = nullptr) {
    control_.note("combinations");
    const size_t batch = std::max(costs().batch(costs().block_lanes()), least_batch);
    const size_t count = (wanted - 1) / ((wanted - 1) / batch + 1) + 1, before = rank();
    auto seeds = [&](size_t unit) {
      std::vector<uint64_t> drawn(count + -count % unit);
      std::ranges::generate(drawn, std::ref(random));
      return drawn;
    };
    const auto slice = std::span(matrix_.rows_to_reduce()).subspan(reduced_ + begin, end - begin);
    Remainders rows;
    if constexpr (kSweepsNarrow<Field>) {
      if (!conditions && costs().narrow_is_cheaper(wanted))
        rows = narrow().of_combinations(slice, seeds(Lanes<Field>::kUnit));
    }
    if (rows.empty()) rows = blocks_->of_combinations(slice, seeds(Field::lanes), conditions);
    const size_t tried = rows.size();
    absorb(std::move(rows), kNone);
    return tried - (rank() - before);
  }

  // Linear equations for the weights of a combination of the unreduced rows, which say that its
  // remainder is zero in the greatest columns. Once more columns add few equations, the remainder
  // is likely zero in all columns of that degree: a fall, or zero. None if no fall can be left.
  std::optional<Echelon<Field>> conditions_for_falls(uint32_t degree, size_t rank_bound) {
    const auto &columns = echelon_.non_pivots(), &rows = matrix_.rows_to_reduce();
    auto is_low = [&](uint32_t column) { return matrix_.degree(column) < degree; };
    const size_t low = std::ranges::partition_point(columns, is_low) - columns.begin();
    if (low == 0) return {};
    control_.note("falls first");
    Echelon<Field> conditions(field_, control_);
    conditions.widen({rows.begin() + reduced_, rows.end()}, matrix_.size());
    for (size_t end = columns.size(); end > low;) {
      const size_t count = std::min(end - low, costs().conditions()), before = conditions.rank();
      blocks_->add_conditions(conditions, end -= count, count);
      if (conditions.rank() >= std::min(unreduced(), rank_bound - rank())) return {};
      if (2 * (conditions.rank() - before) < count) break;
    }
    return conditions;
  }

  // Takes all unreduced rows. If none adds anything, the same sweep can give the normal forms.
  void check_by_evaluation(bool for_normal_forms) {
    const size_t first = reduced_;
    const bool keeps = for_normal_forms && costs().normal_forms_pay();
    Remainders missed = blocks_->evaluate(take(SIZE_MAX), keeps ? &normal_forms_ : nullptr);
    if (std::ranges::all_of(missed, &Row<Field>::empty)) return;
    absorb(std::move(missed), first);
    normal_forms_.clear();
  }

  bool wants_normal_forms() const {
    return normal_forms_.empty() && costs().is_dense() && costs().normal_forms_pay();
  }
  void find_normal_forms() { blocks_->evaluate({}, &normal_forms_); }

  // The rows that brought a new pivot. There must have been no combinations.
  std::vector<Multiple> independent_rows() {
    const std::vector<uint32_t>& rows = matrix_.rows_to_reduce();
    for (const auto& row : echelon_.rows()) {
      if (row.origin < rows.size()) origins_.push_back(row.origin);
    }
    assert(origins_.size() == rank());
    std::ranges::sort(origins_);
    std::vector<Multiple> independent;
    for (size_t origin : origins_) independent.push_back(matrix_.multiple_of(rows[origin]));
    return independent;
  }

  // Empties the space. The elements are sorted by their leads, before their supports are grouped.
  template <class Order>
  Found found(Order goes_first) {
    narrow_.reset();
    blocks_.reset();
    Found found;
    // Only the monomials that the new polynomials use go into the table.
    const std::vector<uint32_t>& columns = echelon_.non_pivots();
    const auto support = std::make_shared<Support>(sparse_ ? 0 : columns.size(), kNone);
    auto monomial_at = [&](size_t k) {
      Monomial& m = (*support)[k];
      return m != kNone ? m : m = matrix_.intern(columns[k]);
    };
    if (sparse_) {
      for (auto& [pivot, right] : sparse_->rows()) {
        for (Element& value : right.values) value = field_.negate(value);
        found.elements.push_back(make_monic(field_, terms_of(pivot, std::move(right))));
      }
    } else {
      auto polynomial = [&](uint32_t pivot, uint32_t length, Row<Field>& values) {
        return MonicPolynomial<Field>{{matrix_.intern(pivot), length, support}, std::move(values)};
      };
      for (auto& row : echelon_.rows())
        found.elements.push_back(polynomial(row.pivot, row.length, row.values));
      for (size_t i = 0; i < normal_forms_.size(); ++i)
        found.normal_forms.push_back(
            polynomial(matrix_.pivots()[i], non_pivots(), normal_forms_[i]));
    }
    std::ranges::sort(found.elements, goes_first, &PolynomialShape::lead);
    if (!sparse_) drop_zeros(field_, found.elements, monomial_at, control_);
    drop_zeros(field_, found.normal_forms, monomial_at, control_);
    return found;
  }

  // In place of all the above: for each row to reduce its lead, followed by its remainder.
  std::vector<Terms<Element>> leads_and_remainders() {
    add_pairs({});
    std::vector<Terms<Element>> all;
    auto add = [&](SparseRow remainder) {
      const uint32_t lead = matrix_[matrix_.rows_to_reduce()[all.size()]].lead;
      all.push_back(terms_of(lead, std::move(remainder)));
    };
    for (std::optional<SparseRow> row;
         unreduced() && (row = next_sparse_remainder(std::min(unreduced(), non_pivots())));) {
      add(std::move(*row));
    }
    while (unreduced() > 0) {
      for (const Row<Field>& row : costs().rows_are_cheaper()
                                       ? next_remainders(SIZE_MAX)
                                       : blocks_->evaluate(take(SIZE_MAX), nullptr)) {
        SparseRow remainder;
        for (size_t k = row.empty() ? 0 : non_pivots(); k-- > 0;) {
          if (Field::is_zero(entry<Field>(row.data(), k))) continue;
          remainder.columns.push_back(echelon_.non_pivots()[k]);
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

  std::span<const uint32_t> take(size_t most) {
    const size_t first = std::exchange(reduced_, reduced_ + std::min(most, unreduced()));
    return std::span(matrix_.rows_to_reduce()).subspan(first, reduced_ - first);
  }

  Terms<Element> terms_of(uint32_t lead, SparseRow row) const {
    Terms<Element> terms{{matrix_.intern(lead)}, std::move(row.values)};
    terms.monomials.reserve(row.columns.size() + 1);
    for (uint32_t column : row.columns) terms.monomials.push_back(matrix_.intern(column));
    terms.coefficients.insert(terms.coefficients.begin(), field_.one());
    return terms;
  }

  // None if this row would lift the average work above that of batches with so many lanes.
  std::optional<SparseRow> next_sparse_remainder(size_t lanes) {
    const double weight = costs().row_weight(), before = sparse_->work();
    const double allowed = mean_work_ + (costs().sparse_allowance(lanes) - mean_work_) / weight;
    auto row = sparse_->remainder(matrix_.rows_to_reduce()[reduced_], allowed);
    mean_work_ += (sparse_->work() - before - mean_work_) * weight;
    if (row && reduced_++ == 0) control_.note("sparse");
    return row;
  }

  void make_dense() {
    const std::vector<uint32_t>& columns = echelon_.non_pivots();
    std::vector<uint32_t> position(matrix_.size());
    for (uint32_t k = 0; k < columns.size(); ++k) position[columns[k]] = k;
    control_.reserve(rank() * row_bytes<Field>(columns.size()));
    Remainders rows;
    for (const auto& [pivot, right] : sparse_->rows()) {
      Word<Field>* const row = rows.emplace_back(zero_row<Field>(columns.size())).data();
      set_entry<Field>(row, position[pivot], field_.negate(field_.one()));
      for (size_t k = 0; k < right.columns.size(); ++k) {
        set_entry<Field>(row, position[right.columns[k]], right.values[k]);
      }
    }
    sparse_.reset();
    absorb(std::move(rows), kNone);
  }

  NarrowReduction<Field>& narrow() {
    if (!narrow_) narrow_.emplace(field_, matrix_, echelon_, sums_, control_);
    return *narrow_;
  }

  Remainders next_remainders(size_t most) {
    if constexpr (kSweepsNarrow<Field>) {
      if (costs().narrow_is_cheaper(std::min(unreduced(), most)))
        return narrow().of_rows(take(std::min(most, costs().batch(costs().narrow_round()))));
    }
    const auto rows = take(std::min(most, costs().batch(costs().block_lanes())));
    return blocks_->of_rows(rows, unreduced());
  }

  void absorb(Remainders rows, size_t first) {
    echelon_.absorb(std::move(rows), first);
    assert(!sparse_ && echelon_.is_reduced(matrix_.non_pivots()));
  }

  const Field& field_;
  Matrix& matrix_;
  const History& history_;
  SweepSums<Field>& sums_;
  Control& control_;
  Echelon<Field> echelon_{field_, control_};
  // While it lasts it holds the rows, and the echelon has none.
  std::optional<SparseReduction<Field>> sparse_{std::in_place, field_, matrix_, control_};
  std::optional<BlockReduction<Field>> blocks_{std::in_place, field_, matrix_, echelon_, control_};
  std::optional<NarrowReduction<Field>> narrow_;
  Remainders normal_forms_;
  std::vector<size_t> origins_;  // The rows that brought a pivot while the space was sparse.
  size_t reduced_ = 0;
  double mean_work_ = 0;
};

}  // namespace gbaudit
