// F4 with the normal strategy: each step takes the pairs and inputs of the least degree. J.-C.
// Faugère, A new efficient algorithm for computing Gröbner bases (F4), J. Pure Appl. Algebra 139
// (1999). docs/engine.md describes the shortcuts.
#pragma once

#include "bases/normal_forms.hpp"
#include "bases/sections.hpp"
#include "reduction/elimination.hpp"

namespace gbaudit {

// What one step finished, the size of its matrix, and the leading monomials that it found.
struct Step {
  size_t pairs = 0, inputs = 0, rows = 0, columns = 0;
  Generators leads;
  Ending ending = Ending::kRankBound;
};

class DegreeCore {
 public:
  DegreeCore(std::shared_ptr<const LinearAlgebra> algebra, std::shared_ptr<MonomialTable> table,
             bool homogeneous)
      : algebra_(std::move(algebra)), basis_(std::move(table), homogeneous) {}

  const LinearAlgebra& algebra() const { return *algebra_; }
  Basis& basis() { return basis_; }
  MonomialTable& table() { return table_; }
  // The number of variables. An affine run does not use its table's last.
  size_t variables() const { return table_.variables() - !basis_.is_homogeneous; }
  uint32_t next_degree() const { return basis_.next_degree(); }
  void resume_deferred() {
    history_ = {.stayed_sparse = history_.stayed_sparse};
    basis_.resume_deferred();
  }

  // Lets a homogeneous polynomial of that degree wait. It is given at t = 1.
  void add_input(uint32_t degree, const Shared& polynomial) {
    given_.emplace_back(degree, polynomial);
    basis_.inputs[degree].push_back(polynomial);
  }

  // Select, preprocess and reduce, update.
  Step step(Policy policy, Control& control) {
    assert(!basis_.is_homogeneous || !policy.may_defer);
    assert(!basis_.is_homogeneous || basis_.elements.empty() || next_degree() >= degree_);
    Selected selected = basis_.select();
    degree_ = selected.degree;
    Step step;
    Found found;
    if (policy.rank_bound != 0) {
      Matrix& matrix = start_matrix(selected, policy, control);
      const auto space = algebra_->row_space(matrix, history_, control);
      Elimination elimination(*space, selected.pairs, policy, salts_(), control);
      step.ending = elimination.run(degree_);
      if (step.ending == Ending::kCut) put_back(selected, space->unreduced());
      if (step.ending == Ending::kDeferred) basis_.defer(selected, space->costs().check_work());

      step.rows = matrix.rows(), step.columns = matrix.order().size();
      matrix.follow(nullptr);
      found = space->found(std::bind_front(&Basis::goes_first, &basis_));
      history_ = {found.elements.size() / std::max<double>(selected.size(), 1),
                  elimination.stayed_sparse(),
                  history_.has_deferred || step.ending == Ending::kDeferred};
    }
    step.pairs = selected.pairs.size(), step.inputs = selected.inputs.size();
    for (const auto& element : found.elements)
      step.leads.push_back(basis_.with_last(element->lead, degree_));
    std::ranges::move(found.elements, std::back_inserter(found_.elements));
    std::ranges::move(found.normal_forms, std::back_inserter(found_.normal_forms));
    // The last degree's normal forms serve every multidegree of this one.
    selected.ends_degree ? update(std::exchange(found_, {}), control) : matrix_.reset();
    return step;
  }

  // The run on the dehomogenized ideal, from this homogeneous run's elements up to `degree`. That
  // degree must be done, or its step cut. If they are known to be a basis, nothing waits in it.
  std::unique_ptr<DegreeCore> dehomogenized(uint32_t degree, bool is_basis, Control& control) {
    auto affine = std::make_unique<DegreeCore>(algebra_, basis_.shared_table, false);
    affine->history_ = history_, affine->salts_ = salts_, affine->degree_ = degree;
    Basis& basis = affine->basis_;
    if (is_basis) basis.pairs.form_no_pairs();
    std::vector<Shared> fallen;
    for (uint32_t i = 0; i < basis_.elements.size(); ++i) {
      const Monomial lead = basis_.pairs.lead(i);
      if (table_.degree(lead) > degree) break;
      basis_.last.divides(lead) ? fallen.push_back(basis_.elements[i])
                                : basis.append(basis_.elements[i], lead);
      control.poll_sometimes();
    }
    // Among those elements, this run has done the pairs of lower degrees, and those before a cut.
    const uint32_t done = std::min(degree, next_degree() - 1);
    while (basis.pairs.next_degree() <= done) basis.pairs.take(basis.pairs.next_degree());
    if (done < degree) basis.pairs.put_back(from_cut(basis.pairs.take(degree)));
    sort_by_leads(fallen, std::bind_front(&Basis::goes_first, &basis));
    for (const Shared& polynomial : fallen) {
      basis.insert_affine(polynomial);
      control.poll_sometimes();
    }
    for (const auto& [own, input] : given_) {
      if (own > done) basis.let_wait(input);
    }
    if (is_basis) basis.inputs.clear();
    if (matrix_ && degree_ == degree && !fallen.empty()) {
      affine->matrix_ = std::move(matrix_);
      affine->matrix_->hand_over(basis.reducers);
      affine->review_matrix(table_.degree(fallen[0]->lead), fallen.size(), control);
    }
    return affine;
  }

  // As in bases/normal_forms.hpp.
  std::vector<Shared> normal_forms(const Generators& monomials, Control& control) {
    matrix_.reset();
    return gbaudit::normal_forms(*algebra_, basis_, monomials, history_, control);
  }

 private:
  using Found = RowSpace::Found;
  using Selected = Basis::Selected;

  // The last step's matrix or a new one, with a row for each input. Puts the pairs in the order in
  // which they should enter it, and sets t = 1 in their lcms. A cut needs them by increasing lcm,
  // so another order takes it out of the policy.
  Matrix& start_matrix(Selected& selected, Policy& policy, Control& control) {
    std::vector<Pair>& pairs = selected.pairs;
    const std::optional<size_t> rank_bound = policy.rank_bound;
    const bool by_section = rank_bound && selected.inputs.empty() && last_normal_forms_.empty() &&
                            vanishing_share(pairs) > control.thresholds().section_share;
    if (by_section || (rank_bound && *rank_bound <= control.thresholds().high_yield * pairs.size()))
      policy.may_cut = false;
    if (rank_bound && !policy.may_cut) sort_by_multipliers(pairs);
    for (Pair& pair : pairs) pair.lcm = basis_.last.at_one(pair.lcm);
    if (matrix_ && matrix_->known_share(pairs) < control.thresholds().kept_columns) matrix_.reset();
    if (matrix_) control.note("kept matrix");
    if (!matrix_) matrix_ = std::make_unique<Matrix>(table_, basis_.reducers, control.thresholds());
    algebra_->prepare(table_, selected.inputs, control);
    for (const Shared& input : selected.inputs)
      matrix_->add_row_to_reduce(Multiple::itself(*input));
    if (by_section) add_rows_by_section(pairs, *rank_bound, control);
    return *matrix_;
  }

  // Adds the rows that are independent at t = 0, and therefore with t. If that far smaller matrix
  // has enough of them, most pairs never reach the large one, and no combination of them fills it.
  void add_rows_by_section(std::vector<Pair> pairs, size_t rank_bound, Control& control) {
    control.note("section");
    std::erase_if(pairs, [&](const Pair& pair) { return table_.degree(pair.lcm) < degree_; });
    auto section = std::make_unique<Matrix>(table_, basis_.reducers, control.thresholds(),
                                            [this](auto* whole) { return sections_.of(whole); });
    const auto space = algebra_->row_space(*section, history_, control);
    for (Multiple row : Elimination(*space, pairs, {rank_bound, {}}, 0, control).independent_rows())
      matrix_->add_row_to_reduce(row);
    matrix_->follow(std::move(section));
  }

  // Lets the inputs and pairs of the last `rows` wait again. The matrix has the rows of the
  // inputs, and then those of the pairs by increasing lcm.
  void put_back(Selected& selected, size_t rows) {
    auto& [degree, pairs, inputs, ends_degree] = selected;
    const size_t done = matrix_->rows_to_reduce().size() - rows;
    cut_at_ =
        done < inputs.size() ? table_.one() : (*matrix_)[matrix_->rows_to_reduce()[done]].monomial;
    for (size_t i = done; i < inputs.size(); ++i) basis_.inputs[degree].push_back(inputs[i]);
    inputs.resize(std::min(done, inputs.size()));
    std::vector<Pair> left = from_cut(pairs);
    pairs.resize(pairs.size() - left.size());
    for (Pair& pair : left) pair.lcm = basis_.with_last(pair.lcm, degree);
    basis_.pairs.put_back(left);
  }

  std::vector<Pair> from_cut(std::vector<Pair> pairs) const {
    std::erase_if(pairs, [&](const Pair& pair) { return table_.less(pair.lcm, cut_at_); });
    return pairs;
  }

  // Adds the new elements to the basis, which forms their pairs.
  void update(Found found, Control& control) {
    Generators leads;
    for (const auto& element : found.elements)
      leads.push_back(basis_.with_last(element->lead, degree_));
    const uint32_t least = leads.empty() ? kNone : table_.degree(leads[0]);
    // The matrix may use normal forms that are about to go. New ones make a smaller matrix.
    if (!last_normal_forms_.empty() || !found.normal_forms.empty() || basis_.last.weight() > 1)
      matrix_.reset();
    basis_.reducers.renew_normal_forms(basis_.is_homogeneous ? degree_ : 0);
    last_normal_forms_.clear();
    // After a fall they are normal forms no longer.
    if (least >= degree_) last_normal_forms_ = std::move(found.normal_forms);
    if (!last_normal_forms_.empty()) control.note("normal forms");
    for (const auto& polynomial : last_normal_forms_) basis_.reducers.add_normal_form(*polynomial);
    for (size_t i = 0; i < leads.size(); ++i) {
      const Shared& element = found.elements[i];
      if (table_.degree(leads[i]) == least) {
        basis_.append(element, leads[i]);  // No lead of this step is lower, to divide it.
      } else {
        basis_.insert_affine(element);
      }
      if (!last_normal_forms_.empty()) basis_.reducers.add_normal_form(*element);
      control.poll_sometimes();
    }
    review_matrix(least, leads.size(), control);
    if (matrix_) matrix_->drop_rows_to_reduce();
  }

  // Drops the matrix if it is of no more use. It has most of the next one's reducers, unless the
  // degree drops. A few elements among many change little, if they do not fall far.
  void review_matrix(uint32_t least, size_t added, const Control& control) {
    const uint32_t slack =
        added < control.thresholds().few_elements * basis_.pairs.minimal().size();
    if ((added && least + 1 + slack < degree_) || next_degree() == kNone ||
        next_degree() + slack < degree_)
      matrix_.reset();
  }

  // Sorts pairs for the windows: multiples by the last variables bring the fewest columns.
  void sort_by_multipliers(std::vector<Pair>& pairs) {
    std::vector<std::pair<Monomial, Pair>> ranked;
    for (const Pair& pair : pairs) {
      const bool same_lcm = !ranked.empty() && ranked.back().second.lcm == pair.lcm;
      ranked.emplace_back(same_lcm ? ranked.back().first
                                   : table_.quotient(pair.lcm, basis_.pairs.lead(pair.second)),
                          pair);
    }
    std::ranges::stable_sort(ranked,
                             [&](auto& a, auto& b) { return table_.less(a.first, b.first); });
    for (size_t i = 0; i < pairs.size(); ++i) pairs[i] = ranked[i].second;
  }

  // The share of these pairs' terms that vanish at t = 0, by a sample.
  double vanishing_share(std::span<const Pair> pairs) const {
    double all = 0, vanishing = 0;
    for (size_t i = 0; i < pairs.size(); i += 1 + pairs.size() / 64) {
      const PolynomialShape& element = *basis_.elements[pairs[i].second];
      const bool lead_vanishes = basis_.last.divides(basis_.pairs.lead(pairs[i].second));
      all += element.length;
      vanishing += lead_vanishes ? element.length : sections_.vanishing(element);
    }
    return vanishing / std::max(all, 1.0);
  }

  std::shared_ptr<const LinearAlgebra> algebra_;
  Basis basis_;
  MonomialTable& table_ = basis_.table;
  Sections sections_{*algebra_, table_};
  History history_;
  Random salts_{0};
  uint32_t degree_ = 0;             // Of the last step.
  Monomial cut_at_ = table_.one();  // The least lcm that the last cut left waiting, at t = 1.
  Found found_;                     // By the steps of a degree that has not ended.
  std::unique_ptr<Matrix> matrix_;
  std::vector<Shared> last_normal_forms_;           // The next step's best reducers.
  std::vector<std::pair<uint32_t, Shared>> given_;  // The inputs, each after its degree.
};

}  // namespace gbaudit
