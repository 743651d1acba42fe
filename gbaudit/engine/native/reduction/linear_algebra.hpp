// What F4 does with coefficients. The rest of it is the same in every field, and is compiled once.
#pragma once

#include "costs/cost_model.hpp"
#include "matrices/matrix.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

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
class RowSpace {
 public:
  // The new elements, and the normal forms of all the matrix's pivots or of none.
  struct Found {
    std::vector<Shared> elements, normal_forms;
  };

  virtual ~RowSpace() = default;

  // The field's, or 0 where it offers no random elements, as combinations swell those of Q.
  virtual size_t field_order() const = 0;
  virtual bool is_sparse() const = 0;
  virtual size_t rank() const = 0;
  virtual size_t non_pivots() const = 0;
  // So many of the last rows to reduce are not yet known to lie in the space.
  virtual size_t unreduced() const = 0;
  virtual bool has_lead_below(uint32_t degree) const = 0;
  virtual CostModel costs(size_t rank_bound = SIZE_MAX) const = 0;

  // Gives the matrix these pairs' rows, and their reducers. It must come first, if only with none.
  virtual void add_pairs(std::span<const Pair> pairs) = 0;
  // Reduces the next row of a sparse space, or makes it dense if batches of so many lanes are
  // cheaper.
  virtual void reduce_one(size_t lanes) = 0;
  // Interreduces the rows of a sparse space. Returns whether it stays sparse.
  virtual bool finish_sparse() = 0;
  virtual void reduce_batch(size_t most = SIZE_MAX) = 0;
  // Adds about so many uniform combinations of the unreduced rows begin..end, or one batch of
  // them. Returns how many added nothing.
  virtual size_t combine(size_t begin, size_t end, size_t wanted, Random& random,
                         size_t least_batch = 0) = 0;
  // Adds combinations of the unreduced rows that are chosen to fall below that degree, and returns
  // whether any did. The other new rows are far longer, and are not computed.
  virtual bool combine_to_fall(uint32_t degree, size_t rank_bound, Random& random) = 0;
  // Takes all unreduced rows. If none adds anything, the same sweep can give the normal forms.
  virtual void check_by_evaluation(bool for_normal_forms) = 0;
  // Finds them, unless it has them.
  virtual void find_normal_forms() = 0;

  // The rows that brought a new pivot. There must have been no combinations.
  virtual std::vector<Multiple> independent_rows() = 0;
  // Empties the space. The elements are sorted by their leads, before their supports are grouped.
  virtual Found found(const MonomialOrder& goes_first) = 0;
  // In place of all the above: for each row to reduce, its lead plus its remainder.
  virtual std::vector<Shared> leads_and_remainders() = 0;
};

// That of one field, of which all the polynomials that it is given must be.
class LinearAlgebra {
 public:
  virtual ~LinearAlgebra() = default;

  virtual std::unique_ptr<RowSpace> row_space(Matrix&, const History&, Control&) const = 0;
  // May store a step's inputs anew, in the form that its matrix takes best.
  virtual void prepare(const MonomialTable&, std::vector<Shared>& inputs, Control&) const = 0;
  virtual Shared monomial(Monomial m) const = 0;
  // The polynomial of that shape with the last coefficients of a longer one.
  virtual Shared top_part(const PolynomialShape& whole, PolynomialShape shape) const = 0;
};

}  // namespace gbaudit
