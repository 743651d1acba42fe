// The linear algebra of each field. reduction/linear_algebra.hpp describes the methods.
#pragma once

#include "polynomials/support_groups.hpp"
#include "reduction/blocks.hpp"
#include "reduction/linear_algebra.hpp"
#include "reduction/narrow.hpp"
#include "reduction/sparse.hpp"

namespace gbaudit {

template <class Field>
class FieldRowSpace final : public RowSpace {
 public:
  FieldRowSpace(const Field& field, Matrix& matrix, const History& history, Control& control)
      : field_(field), matrix_(matrix), history_(history), control_(control) {}

  size_t field_order() const override { return field_.order(); }
  bool is_sparse() const override { return sparse_.has_value(); }
  size_t rank() const override { return sparse_ ? sparse_->rank() : echelon_.rank(); }
  size_t non_pivots() const override { return columns().size() - (sparse_ ? rank() : 0); }
  size_t unreduced() const override { return matrix_.rows_to_reduce().size() - reduced_; }
  bool has_lead_below(uint32_t degree) const override {
    auto is_low = [&](const auto& row) { return matrix_.degree(row.pivot) < degree; };
    return std::ranges::any_of(echelon_.rows(), is_low);
  }

  CostModel costs(size_t rank_bound = SIZE_MAX) const override {
    const size_t narrow_lanes = kSweepsNarrow<Field> ? Lanes<Field>::kMost : 0;
    return {control_.thresholds(),
            field_.costs,
            history_,
            Field::lanes,
            narrow_lanes,
            matrix_.size(),
            matrix_.rows(),
            matrix_.entries(),
            matrix_.pivot_entries(),
            matrix_.panel_entries(),
            rank(),
            rank_bound,
            columns().size(),
            reduced_,
            unreduced()};
  }

  void add_pairs(std::span<const Pair> pairs) override {
    narrow_.reset();
    matrix_.add_pairs(pairs, control_);
    matrix_.preprocess(control_);
    echelon_.widen(matrix_.non_pivots(), matrix_.size());
    blocks_->renew(costs().block_lanes());
    if (sparse_) sparse_->renumber();
  }

  void reduce_one(size_t lanes) override {
    auto remainder = next_sparse_remainder(lanes);
    if (!remainder) return make_dense();
    if (remainder->columns.empty()) return;
    sparse_->insert(std::move(*remainder));
    origins_.push_back(reduced_ - 1);
  }

  bool finish_sparse() override {
    double terms = 0;
    for (const auto& row : sparse_->rows()) terms += row.right.columns.size();
    costs().result_is_sparse(terms) ? sparse_->reduce_right_sides() : make_dense();
    return is_sparse();
  }

  void reduce_batch(size_t most) override {
    const size_t first = reduced_;
    absorb(next_remainders(most), first);
  }

  size_t combine(size_t begin, size_t end, size_t wanted, Random& random,
                 size_t least_batch) override {
    const auto rows = std::span(matrix_.rows_to_reduce()).subspan(reduced_ + begin, end - begin);
    return combine(rows, wanted, random, least_batch, nullptr);
  }

  // The weights of such a combination solve linear equations, which say that its remainder is zero
  // in the greatest columns. Once more columns add few equations, the remainder is likely zero in
  // all columns of that degree: a fall, or zero.
  bool combine_to_fall(uint32_t degree, size_t rank_bound, Random& random) override {
    auto is_low = [&](uint32_t column) { return matrix_.degree(column) < degree; };
    const size_t low = std::ranges::partition_point(columns(), is_low) - columns().begin();
    if (low == 0) return false;
    control_.note("falls first");
    const auto rows = std::span(matrix_.rows_to_reduce()).subspan(reduced_);
    Echelon<Field> conditions(field_, control_);
    conditions.widen({rows.begin(), rows.end()}, matrix_.size());
    for (size_t end = non_pivots(); end > low;) {
      const size_t count = std::min(end - low, costs().conditions()), before = conditions.rank();
      blocks_->add_conditions(conditions, end -= count, count);
      if (conditions.rank() >= std::min(unreduced(), rank_bound - rank())) return false;
      if (2 * (conditions.rank() - before) < count) break;
    }
    const size_t before = rank(), spare = std::min(costs().spare(), rows.size());
    for (size_t idle = 0; idle <= spare && rank() < rank_bound && non_pivots() > 0;) {
      idle += combine(rows, (rank() - before) / 3 + spare + 1, random, 0, &conditions);
      if (!has_lead_below(degree)) return false;
    }
    return true;
  }

  void check_by_evaluation(bool for_normal_forms) override {
    const size_t first = reduced_;
    const bool keeps = for_normal_forms && costs().normal_forms_pay();
    Remainders missed = blocks_->evaluate(take(SIZE_MAX), keeps ? &normal_forms_ : nullptr);
    if (std::ranges::all_of(missed, &Row<Field>::empty)) return;
    absorb(std::move(missed), first);
    normal_forms_.clear();
  }

  void find_normal_forms() override {
    if (normal_forms_.empty()) blocks_->evaluate({}, &normal_forms_);
  }

  std::vector<Multiple> independent_rows() override {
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

  Found found(const MonomialOrder& goes_first) override {
    narrow_.reset();
    blocks_.reset();
    // Only the monomials that the new polynomials use go into the table.
    const auto support = std::make_shared<Support>(sparse_ ? 0 : non_pivots(), kNone);
    auto monomial_at = [&](size_t k) {
      Monomial& m = (*support)[k];
      return m != kNone ? m : m = matrix_.intern(columns()[k]);
    };
    auto dense = [&](uint32_t pivot, uint32_t length, Row<Field>& values) {
      return shared<Field>({{matrix_.intern(pivot), length, support}, std::move(values)});
    };
    Found found;
    for (auto& row : echelon_.rows())
      found.elements.push_back(dense(row.pivot, row.length, row.values));
    if (sparse_) {
      for (auto& [pivot, right] : sparse_->rows())
        found.elements.push_back(listed(pivot, std::move(right)));
    }
    for (size_t i = 0; i < normal_forms_.size(); ++i)
      found.normal_forms.push_back(dense(matrix_.pivots()[i], non_pivots(), normal_forms_[i]));
    sort_by_leads(found.elements, goes_first);
    if (!sparse_) drop_zeros(field_, found.elements, monomial_at, control_);
    drop_zeros(field_, found.normal_forms, monomial_at, control_);
    return found;
  }

  std::vector<Shared> leads_and_remainders() override {
    add_pairs({});
    std::vector<Shared> all;
    auto add = [&](SparseRow row) {
      for (auto& value : row.values) value = field_.negate(value);
      all.push_back(listed(matrix_[matrix_.rows_to_reduce()[all.size()]].lead, std::move(row)));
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
        for (size_t k = used_length<Field>(row); k-- > 0;) {
          if (Field::is_zero(entry<Field>(row.data(), k))) continue;
          remainder.columns.push_back(columns()[k]);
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

  // Those that the echelon form has left as non-pivots.
  const std::vector<uint32_t>& columns() const { return echelon_.non_pivots(); }

  std::span<const uint32_t> take(size_t most) {
    const size_t first = std::exchange(reduced_, reduced_ + std::min(most, unreduced()));
    return std::span(matrix_.rows_to_reduce()).subspan(first, reduced_ - first);
  }

  // The polynomial lead - right, whose support lists just its terms.
  Shared listed(uint32_t lead, SparseRow right) const {
    const uint32_t length = right.columns.size();
    const Monomial own = matrix_.intern(lead);
    const auto support = std::make_shared<Support>(length);
    Row<Field> row(words<Field>(length));
    for (size_t k = 0; k < length; ++k) {
      (*support)[length - 1 - k] = matrix_.intern(right.columns[k]);
      set_entry<Field>(row.data(), length - 1 - k, right.values[k]);
    }
    return shared<Field>({{own, length, support}, std::move(row)});
  }

  // The weights satisfy the `conditions`, if there are any.
  size_t combine(std::span<const uint32_t> rows, size_t wanted, Random& random, size_t least_batch,
                 const Echelon<Field>* conditions) {
    control_.note("combinations");
    const size_t batch = std::max(costs().batch(costs().block_lanes()), least_batch);
    const size_t count = (wanted - 1) / ((wanted - 1) / batch + 1) + 1, before = rank();
    auto seeds = [&](size_t unit) {
      std::vector<uint64_t> drawn(count + -count % unit);
      std::ranges::generate(drawn, std::ref(random));
      return drawn;
    };
    Remainders found;
    if constexpr (kSweepsNarrow<Field>) {
      if (!conditions && costs().narrow_is_cheaper(wanted))
        found = narrow().of_combinations(rows, seeds(Lanes<Field>::kUnit));
    }
    if (found.empty()) found = blocks_->of_combinations(rows, seeds(Field::lanes), conditions);
    const size_t tried = found.size();
    absorb(std::move(found), kNone);
    return tried - (rank() - before);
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
    std::vector<uint32_t> position(matrix_.size());
    for (uint32_t k = 0; k < columns().size(); ++k) position[columns()[k]] = k;
    control_.reserve(rank() * row_bytes<Field>(columns().size()));
    Remainders rows(rank());
    control_.parallel(rank(), thread_work(field_, 10.0 * rank() * columns().size()), [&](size_t i) {
      const auto& [pivot, right] = sparse_->rows()[i];
      Word<Field>* const row = (rows[i] = zero_row<Field>(position[pivot] + 1)).data();
      set_entry<Field>(row, position[pivot], field_.negate(field_.one()));
      for (size_t k = 0; k < right.columns.size(); ++k)
        set_entry<Field>(row, position[right.columns[k]], right.values[k]);
    });
    sparse_.reset();
    absorb(std::move(rows), kNone);
  }

  NarrowReduction<Field>& narrow() {
    if (!narrow_) narrow_.emplace(field_, matrix_, echelon_, control_);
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

template <class Field>
struct FieldAlgebra : LinearAlgebra {
  explicit FieldAlgebra(const Field& given) : field(given) {}

  std::unique_ptr<RowSpace> row_space(Matrix& matrix, const History& history,
                                      Control& control) const override {
    return std::unique_ptr<RowSpace>(new FieldRowSpace<Field>(field, matrix, history, control));
  }

  void prepare(const MonomialTable& table, std::vector<Shared>& inputs,
               Control& control) const override {
    if constexpr (kPacked<Field>) share_support<Field>(table, inputs, control);
  }

  Shared monomial(Monomial m) const override {
    return shared<Field>({{m, 0, std::make_shared<Support>()}, {}});
  }

  Shared top_part(const PolynomialShape& whole, PolynomialShape shape) const override {
    Row<Field> row(words<Field>(shape.length));
    copy_entries<Field>(over<Field>(whole).coefficients.data(), whole.length - shape.length,
                        row.data(), 0, shape.length);
    return shared<Field>({std::move(shape), std::move(row)});
  }

  const Field field;
};

}  // namespace gbaudit
