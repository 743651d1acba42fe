// The shortest recurrences of a sequence of matrices: Coppersmith's block Berlekamp-Massey.
#pragma once

#include <deque>
#include <numeric>

#include "polynomials/row_arithmetic.hpp"

namespace gbaudit {

// The terms S_0, S_1, ... have `height` rows and `width` columns. A candidate of degree D lists row
// vectors f_0 ... f_D such that f_0 S_i + ... + f_D S_(i-D) = 0 for every i from D on. There are
// height + width of them: a minimal approximant basis, which needs no luck with the terms.
template <class Field>
class Recurrences {
 public:
  using Element = typename Field::Element;
  struct Candidate {
    uint32_t degree;
    std::vector<Element> coefficients;  // f_0, f_1, ..., and zeros.
    std::vector<Element> discrepancy;   // That sum for the next i, once it is known.
  };

  // `width` is a multiple of the field's lanes.
  Recurrences(const Field& field, size_t height, size_t width)
      : field_(field), height_(height), width_(width), candidates_(height + width) {
    for (size_t i = 0; i < candidates_.size(); ++i) {
      Candidate& candidate = candidates_[i];
      candidate.degree = i >= height;
      (i < height ? candidate.coefficients : candidate.discrepancy).resize(std::max(height, width));
      (i < height ? candidate.coefficients[i] : candidate.discrepancy[i - height]) = field.one();
    }
  }

  // By increasing degree.
  const std::vector<Candidate>& candidates() const { return candidates_; }

  // Takes the next term, row after row.
  void push(std::vector<Element> term, Control& control) {
    const Element* const rows = terms_.emplace_back(std::move(term)).data();
    latest_first_.insert(latest_first_.begin(), height_, nullptr);
    for (size_t k = 0; k < height_; ++k) latest_first_[k] = rows + k * width_;
    const size_t length = padded<Field>((candidates_.back().degree + 1) * height_);
    for (Candidate& candidate : candidates_) candidate.coefficients.resize(length);
    find_discrepancies(control);
    cancel_discrepancies(length, control);
    sort_by(candidates_, &Candidate::degree);
  }

 private:
  // out[i] += sum(factors[i][k] * in[k] for k < lengths[i]).
  struct Job {
    std::vector<Element*> out;
    std::vector<const Element*> factors;
    std::vector<uint32_t> lengths;

    void add(Element* row, const Element* its_factors, size_t length) {
      out.push_back(row);
      factors.push_back(its_factors);
      lengths.push_back(length);
    }
    void run(const Field& field, const std::vector<const Element*>& in, size_t width,
             Control& control) const {
      control.count(width * std::accumulate(lengths.begin(), lengths.end(), uint64_t{0}));
      add_product(field,
                  Product<Element>{out.data(), out.size(), in.data(), std::ranges::max(lengths),
                                   factors.data(), lengths.data(), false, 0, width},
                  control);
    }
  };

  void find_discrepancies(Control& control) {
    Job job;
    for (auto& [degree, coefficients, discrepancy] : candidates_) {
      if (!discrepancy.empty()) continue;
      discrepancy.resize(width_);
      job.add(discrepancy.data(), coefficients.data(), (degree + 1) * height_);
    }
    job.run(field_, latest_first_, width_, control);
  }

  // A discrepancy that depends on those of earlier candidates is cancelled by them. The `width`
  // other candidates are delayed by one term, and so keep theirs.
  void cancel_discrepancies(size_t length, Control& control) {
    // A discrepancy, then the multiples of the delayed candidates that have been added to it.
    std::vector<std::vector<Element>> rows(candidates_.size(), std::vector<Element>(2 * width_));
    struct Pivot {
      size_t row, column;
      Element scale;
    };
    std::vector<Pivot> pivots;
    std::vector<const Element*> delayed;
    Combiner<Field> combiner(field_, control);
    Job job;
    for (size_t i = 0; i < rows.size(); ++i) {
      Element* const row = rows[i].data();
      std::copy_n(candidates_[i].discrepancy.begin(), width_, row);
      for (const Pivot& pivot : pivots) {
        const Element c = field_.multiply(row[pivot.column], pivot.scale);
        const Element* const other = rows[pivot.row].data();
        if (!Field::is_zero(c)) combiner.run({row, &other, &c, 1, 0, 2 * width_});
      }
      control.count(pivots.size() * 2 * width_);
      const size_t column = std::find_if_not(row, row + width_, Field::is_zero) - row;
      if (column == width_) {
        job.add(candidates_[i].coefficients.data(), row + width_, pivots.size());
        candidates_[i].discrepancy.clear();
      } else {
        row[width_ + pivots.size()] = field_.one();
        pivots.push_back({i, column, field_.negate(field_.inverse(row[column]))});
        delayed.push_back(candidates_[i].coefficients.data());
      }
    }
    job.run(field_, delayed, length, control);
    for (const Pivot& pivot : pivots) {
      auto& coefficients = candidates_[pivot.row].coefficients;
      coefficients.insert(coefficients.begin(), height_, Element{});
      ++candidates_[pivot.row].degree;
    }
  }

  const Field& field_;
  size_t height_, width_;
  std::vector<Candidate> candidates_;
  std::deque<std::vector<Element>> terms_;
  std::vector<const Element*> latest_first_;  // The rows of the terms.
};

}  // namespace gbaudit
