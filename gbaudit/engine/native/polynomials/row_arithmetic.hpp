// Combinations and products of rows over any field: by its kernels if it has them.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "kernels/kernels.hpp"
#include "polynomials/rows.hpp"
#include "runtime/control.hpp"
#include "runtime/sorting.hpp"

namespace gbaudit {

// What Control::parallel is told of so many multiplications.
template <class Field>
double thread_work(const Field& field, double multiplications) {
  return kInterpreted<Field> ? 0 : multiplications * field.costs.entry;
}

template <class Field>
struct ScaledRow {
  Entry<Field> coefficient;
  const Word<Field>* row;
  bool counts;  // False if the coefficient is zero, and perhaps if the row is.
};

// Gathers the terms of one combination of rows.
template <class Field>
class Combiner {
 public:
  using Element = Word<Field>;

  Combiner(const Field& field, Control& control) : field_(field), control_(control) {}

  // Adds to `out` the sum of the ScaledRows term(0) ... term(count - 1). Returns whether any
  // counts.
  template <class Term>
  bool add(Element* out, size_t begin, size_t end, size_t count, Term term) {
    if (rows_.size() < count) {
      rows_.resize(count);
      coefficients_.resize(count);
    }
    const Element** const rows = rows_.data();
    Element* const coefficients = coefficients_.data();
    size_t kept = 0;
    // A branch would be unpredictable.
#pragma GCC unroll 4
    for (size_t k = 0; k < count; ++k) {
      const ScaledRow<Field> scaled = term(k);
      coefficients[kept] = scaled.coefficient;
      rows[kept] = scaled.row;
      kept += scaled.counts;
    }
    if (kept > 0) run({out, rows, coefficients, kept, begin, end});
    return kept > 0;
  }

  void run(const Combination<Element>& job) {
    if constexpr (requires { field_.combine_rows(job); }) {
      field_.combine_rows(job);
      poll_after(4096 + words<Field>(job.end - job.begin) * job.count);
    } else {
      sums_.assign(job.end - job.begin, typename Field::Sum{});
      auto add_row = [&](const Element& coefficient, const Element* row) {
        for (size_t i = 0; i < sums_.size(); ++i) {
          const Element& entry = row[job.begin + i];
          if (!Field::is_zero(entry)) field_.add_product(sums_[i], coefficient, entry);
        }
        poll_after(kInterpreted<Field> ? kPollWork / 4 : 4096);
      };
      add_row(field_.one(), job.out);
      for (size_t k = 0; k < job.count; ++k) add_row(job.coefficients[k], job.in[k]);
      for (size_t i = 0; i < sums_.size(); ++i) job.out[job.begin + i] = field_.reduce(sums_[i]);
    }
  }

 private:
  static constexpr size_t kPollWork = size_t{1} << 20;  // In multiplications.

  void poll_after(size_t work) {
    if ((unpolled_ += work) >= kPollWork) unpolled_ = 0, control_.poll();
  }

  const Field& field_;
  Control& control_;
  std::vector<const Element*> rows_;
  std::vector<Element> coefficients_;
  std::vector<typename Field::Sum> sums_;
  size_t unpolled_ = 0;
};

template <class Field, class Element = Word<Field>>
void add_product_alone(const Field& field, const Product<Element>& job, Control& control,
                       double density) {
  control.poll();
  if constexpr (requires { field.multiply_rows(job); }) {
    const double least = field.costs.least_product * control.thresholds().least_product;
    const size_t side = std::min({job.out_count, job.in_count, job.end - job.begin});
    if (side >= least && density >= field.costs.least_density) return field.multiply_rows(job);
  }
  Combiner<Field> combiner(field, control);
  const Element zero{};
  auto scaled = [in = job.in](Entry<Field> coefficient, size_t k) {
    return ScaledRow<Field>{coefficient, in[k], !Field::is_zero(coefficient)};
  };
  for (size_t i = 0; i < job.out_count; ++i) {
    if (job.transposed) {
      combiner.add(job.out[i], job.begin, job.end, job.in_count,
                   [=, &zero, lines = job.coefficients, lengths = job.lengths](size_t k) {
                     return scaled(i < lengths[k] ? entry<Field>(lines[k], i) : zero, k);
                   });
    } else {
      combiner.add(
          job.out[i], job.begin, job.end, job.lengths[i],
          [=, line = job.coefficients[i]](size_t k) { return scaled(entry<Field>(line, k), k); });
    }
  }
}

// Does a Product, on as many threads as pay. `density` is the share of nonzero coefficients, as far
// as the caller knows it.
template <class Field, class Element = Word<Field>>
void add_product(const Field& field, const Product<Element>& job, Control& control,
                 double density = 1) {
  // A task packs one of the factors whole, so it must take enough of the other.
  constexpr size_t kRows = kPacked<Field> ? 1024 : 48, kColumns = kPacked<Field> ? 4096 : 256;
  const size_t width = job.end - job.begin;
  const bool by_columns = width / kColumns >= job.out_count / kRows;
  const size_t units = by_columns ? width / kColumns : job.out_count / kRows;
  const double work = thread_work(field, density * job.out_count * job.in_count * width);
  // A kernel cannot be stopped, so no task may take much over a tenth of a second.
  const size_t tasks = std::min(units, std::max<size_t>(control.useful_tasks(work), work / 5e9));
  if (tasks < 2) return add_product_alone(field, job, control, density);

  control.parallel(tasks, work, [&](size_t task) {
    auto cut = [&](size_t size, size_t unit, size_t at) {
      return at == tasks ? size : size * at / tasks / unit * unit;
    };
    Product<Element> part = job;
    std::vector<const Element*> lines;
    std::vector<uint32_t> lengths;
    if (by_columns) {
      part.begin += cut(width, kColumns / 4, task);
      part.end = job.begin + cut(width, kColumns / 4, task + 1);
      return add_product_alone(field, part, control, density);
    }
    const size_t first = cut(job.out_count, kRows / 4, task);
    part.out += first;
    part.out_count = cut(job.out_count, kRows / 4, task + 1) - first;
    if (job.transposed) {
      for (size_t k = 0; k < job.in_count; ++k) {
        const uint32_t skipped = std::min<size_t>(first, job.lengths[k]);
        lines.push_back(job.coefficients[k] + skipped / kEntriesInWord<Field>);
        lengths.push_back(job.lengths[k] - skipped);
      }
    }
    part.coefficients = job.transposed ? lines.data() : job.coefficients + first;
    part.lengths = job.transposed ? lengths.data() : job.lengths + first;
    add_product_alone(field, part, control, density);
  });
}

}  // namespace gbaudit
