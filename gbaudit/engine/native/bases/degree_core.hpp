// A basis that grows degree by degree: each step takes the pairs and inputs of the least degree.
#pragma once

#include "bases/rewritings.hpp"
#include "polynomials/sections.hpp"

namespace gbaudit {

// What one step took, the size of its matrix, and the leading monomials that it found.
struct Step {
  size_t pairs = 0, inputs = 0, rows = 0, columns = 0;
  Generators leads;
};

template <class Field>
class DegreeCore {
 public:
  using Element = typename Field::Element;

  // Of a homogeneous run.
  DegreeCore(Field field, Weights weights)
      : DegreeCore(std::move(field), std::make_shared<MonomialTable>(std::move(weights)), true) {}
  DegreeCore(Field field, std::shared_ptr<MonomialTable> table, bool homogeneous)
      : field_(std::move(field)), basis_(std::move(table), homogeneous), sections_(table_) {}

  const Field& field() const { return field_; }
  MonomialTable& table() { return table_; }
  // An affine run does not use the last one of its table.
  size_t variables() const { return table_.variables() - !basis_.is_homogeneous; }
  uint32_t next_degree() const { return basis_.next_degree(); }
  Generators leads() const { return basis_.leads(); }

  // From now on a step may end on random combinations.
  void trust_chance(uint64_t seed) { chance_ = {Random(seed), true}; }

  // Only in an affine run. Once a step has postponed its check, all later ones do. The run then
  // ends with a part of the ideal, which is known to be a basis only when the checks are recalled
  // and done.
  void postpone_checks(double least, double per_cube) { chance_.dear_check = {least, per_cube}; }
  void recall_checks() {
    chance_.dear_check = Chance().dear_check;
    chance_.yield = 0;
    basis_.recall();
  }
  double postponed_work() const { return basis_.postponed_work(); }

  // From now on a step may end at a deep fall, and leave its other pairs and inputs waiting. A
  // homogeneous run can then only be dehomogenized.
  void cut_steps() { cuts_steps_ = true; }

  // For a caller that knows the elements to be a basis.
  void drop_waiting() {
    basis_.drop_pairs_through(kNone - 1);
    basis_.inputs.clear();
    drop_matrix();
  }

  // It must be homogeneous.
  void add_input(Terms<Element> terms) {
    const uint32_t degree = table_.degree(terms.monomials[0]);
    for (Monomial& m : terms.monomials) m = basis_.last.at_one(m);
    given_.emplace_back(degree, shared(make_monic(field_, terms)));
    basis_.inputs[degree].push_back(given_.back().second);
  }

  // `bound`, if given, is a proved bound on the number of new elements.
  Step step(std::optional<size_t> bound, Control& control) {
    const uint32_t degree = degree_ = next_degree();
    basis_.reducers.set_degree(degree);
    std::vector<Pair> pairs = basis_.pairs.take(degree);
    const std::vector<Shared> inputs = std::move(basis_.inputs[degree]);
    basis_.inputs.erase(degree);

    Step step{pairs.size(), inputs.size(), 0, 0, {}};
    Found found;
    if (bound != 0) found = eliminate(pairs, inputs, bound, step, control);
    for (const auto& element : found.elements) {
      step.leads.push_back(basis_.with_last(element.lead, degree));
    }
    const uint32_t least = step.leads.empty() ? kNone : table_.degree(step.leads[0]);
    // Normal forms are about to go, or would make the next matrix smaller.
    if (!normal_forms_.empty() || !found.normal_forms.empty() || basis_.last.weight() > 1)
      drop_matrix();
    basis_.reducers.renew_normal_forms(basis_.is_homogeneous ? degree : 0);
    normal_forms_.clear();
    // After a fall they are normal forms no longer.
    if (least >= degree) normal_forms_ = std::move(found.normal_forms);
    for (const auto& polynomial : normal_forms_) basis_.reducers.add_normal_form(polynomial);
    for (size_t i = 0; i < step.leads.size(); ++i) {
      const Shared element = shared(std::move(found.elements[i]));
      if (table_.degree(step.leads[i]) == least) {
        basis_.append(element, step.leads[i]);  // No lead of this step is lower, to divide it.
      } else {
        basis_.insert_affine(element);
      }
      if (!normal_forms_.empty()) basis_.reducers.add_normal_form(*element);
      control.poll_sometimes();
    }
    review_matrix(least, step.leads.size());
    if (matrix_) matrix_->drop_relations();
    return step;
  }

  // The run on the dehomogenized ideal, from this homogeneous run's elements up to `degree`.
  // That degree must be done, or its step cut.
  std::unique_ptr<DegreeCore> dehomogenized(uint32_t degree, Control& control) {
    auto affine = std::make_unique<DegreeCore>(field_, basis_.shared_table, false);
    affine->chance_ = chance_;
    affine->degree_ = degree;
    Basis<Field>& basis = affine->basis_;
    std::vector<Shared> fallen;
    for (uint32_t i = 0; i < basis_.elements.size(); ++i) {
      const Monomial lead = basis_.pairs.lead(i);
      if (table_.degree(lead) > degree) break;
      basis_.last.divides(lead) ? fallen.push_back(basis_.elements[i])
                                : basis.append(basis_.elements[i], lead);
      control.poll_sometimes();
    }
    const uint32_t done = std::min(degree, next_degree() - 1);
    basis.drop_pairs_through(done);
    std::ranges::sort(fallen, [&](auto& a, auto& b) { return basis.goes_first(a->lead, b->lead); });
    for (const Shared& polynomial : fallen) {
      basis.insert_affine(polynomial);
      control.poll_sometimes();
    }
    for (const auto& [own, input] : given_) {
      if (own > done) basis.let_wait(input);
    }
    if (matrix_ && degree_ == degree && !fallen.empty()) {
      affine->matrix_ = std::move(matrix_);
      affine->sums_.swap(sums_);
      affine->matrix_->hand_over(basis.reducers);
      affine->review_matrix(table_.degree(fallen[0]->lead), fallen.size());
    }
    return affine;
  }

  // m - NF(m) for each of these distinct monomials of the leading ideal, with the last variable or
  // at 1. The run must be done through their degrees.
  std::vector<Terms<Element>> rewritings(const Generators& monomials, bool at_one,
                                         Control& control) {
    drop_matrix();
    auto all = gbaudit::rewritings(field_, basis_, monomials, chance_, control);
    for (size_t i = 0; basis_.is_homogeneous && !at_one && i < all.size(); ++i) {
      control.poll();
      for (Monomial& m : all[i].monomials) m = basis_.last.restored(m, table_.degree(monomials[i]));
    }
    return all;
  }

 private:
  using Found = typename Elimination<Field>::Found;
  using Shared = typename Basis<Field>::Shared;

  static constexpr uint32_t kDeepFall = 2;

  static Shared shared(MonicPolynomial<Field> polynomial) {
    return std::make_shared<MonicPolynomial<Field>>(std::move(polynomial));
  }

  void drop_matrix() {
    matrix_.reset();
    sums_.clear();
  }

  // A matrix has most of the next one's reducers, unless the degree drops. A few elements among
  // many change little, if they do not fall far.
  void review_matrix(uint32_t least, size_t added) {
    const uint32_t slack = 100 * added < basis_.pairs.minimal().size();
    if ((added && least + 1 + slack < degree_) || next_degree() == kNone ||
        next_degree() + slack < degree_)
      drop_matrix();
  }

  Found eliminate(std::vector<Pair>& pairs, const std::vector<Shared>& inputs,
                  std::optional<size_t> bound, Step& step, Control& control) {
    if (bound) sort_by_multipliers(pairs);
    const bool by_section =
        bound && inputs.empty() && normal_forms_.empty() && sections_are_short(pairs);
    for (Pair& pair : pairs) pair.lcm = basis_.last.at_one(pair.lcm);
    if (matrix_ && !matrix_->serves(pairs)) drop_matrix();
    if (!matrix_) matrix_ = std::make_unique<Matrix>(table_, basis_.reducers);
    Matrix& matrix = *matrix_;
    for (const Shared& input : inputs) matrix.add_relation(Multiple::itself(*input));
    Matrix section(table_, basis_.reducers,
                   [&](const PolynomialShape* whole) { return sections_.of(whole); });
    if (by_section) {
      // Relations that are independent without the last variable are so with it. Most pairs then
      // never reach the large matrix, and no combination of them fills it.
      std::vector<Pair> surviving = pairs;
      std::erase_if(surviving, [&](const Pair& pair) { return table_.degree(pair.lcm) < degree_; });
      for (Multiple relation : Elimination<Field>(field_, section, chance_, sums_, control)
                                   .independent_relations(surviving, *bound)) {
        matrix.add_relation(relation);
      }
      matrix.follow(&section);
    }
    Elimination<Field> elimination(field_, matrix, chance_, sums_, control);
    if (cuts_steps_ && !bound && degree_ >= kDeepFall)
      elimination.yield_below(degree_ - kDeepFall + 1);
    elimination.run(pairs, bound);
    if (const auto left = elimination.unfinished(); !left.empty())
      put_back(left, pairs, inputs, step);
    matrix.follow(nullptr);
    if (const double work = elimination.postponed_work()) {
      chance_.dear_check = {0, 0};
      basis_.postpone(degree_, pairs, inputs, work);
    }
    step.rows = matrix.rows();
    step.columns = matrix.order().size();
    Found found = elimination.found([&](auto& elements) {
      std::ranges::sort(elements,
                        [&](auto& a, auto& b) { return basis_.goes_first(a.lead, b.lead); });
    });
    chance_.yield = 1.0 * found.elements.size() / std::max<size_t>(step.pairs + step.inputs, 1);
    return found;
  }

  // The matrix has the relations of the inputs, and then those of the pairs, in their order.
  void put_back(std::span<const uint32_t> relations, std::vector<Pair>& pairs,
                const std::vector<Shared>& inputs, Step& step) {
    const size_t done = matrix_->relations().size() - relations.size();
    for (size_t i = done; i < inputs.size(); ++i, --step.inputs)
      basis_.inputs[degree_].push_back(inputs[i]);
    if (done >= inputs.size()) {
      const Monomial first = (*matrix_)[relations[0]].monomial;
      std::erase_if(pairs, [&](const Pair& pair) { return table_.less(pair.lcm, first); });
    }
    for (Pair& pair : pairs) pair.lcm = basis_.with_last(pair.lcm, degree_);
    basis_.pairs.put_back(pairs);
    step.pairs -= pairs.size();
  }

  // Multiples by the last variables bring the fewest columns.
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

  bool sections_are_short(std::span<const Pair> pairs) const {
    double all = 0, vanishing = 0;
    for (size_t i = 0; i < pairs.size(); i += 1 + pairs.size() / 64) {
      const PolynomialShape& element = *basis_.elements[pairs[i].second];
      const bool lead_vanishes = basis_.last.divides(basis_.pairs.lead(pairs[i].second));
      all += element.length;
      vanishing += lead_vanishes ? element.length : sections_.vanishing(element);
    }
    return vanishing > 0.7 * all;
  }

  Field field_;
  Basis<Field> basis_;
  MonomialTable& table_ = basis_.table;
  Chance chance_;
  Sections<Field> sections_;
  bool cuts_steps_ = false;
  uint32_t degree_ = 0;  // Of the last step.
  std::unique_ptr<Matrix> matrix_;
  SweepSums<Field> sums_;
  std::vector<MonicPolynomial<Field>> normal_forms_;
  std::vector<std::pair<uint32_t, Shared>> given_;  // The inputs, each after its degree.
};

}  // namespace gbaudit
