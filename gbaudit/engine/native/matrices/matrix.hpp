// The matrix of one step of F4, as symbolic preprocessing finds it. Its rows are multiples of
// polynomials, and its columns monomials. They fall into the four blocks of Faugère and Lachartre,
// Parallel Gaussian elimination for Gröbner bases computations in finite fields (PASCO 2010):
//
//                      pivot columns   non-pivot columns
//                     +---------------+-----------------+
//   reducers          |       A       |        B        |   A is triangular, with 1 on its diagonal
//                     +---------------+-----------------+
//   rows to reduce,   |       C       |        D        |
//   or lower rows     +---------------+-----------------+
//
// The rows of D - C A^-1 B are the remainders, and their echelon form holds the new elements.
#pragma once

#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "matrices/matrix_monomials.hpp"
#include "matrices/reducers.hpp"
#include "runtime/control.hpp"

namespace gbaudit {

// The matrix as a graph without cycles. Its coefficients stay in the polynomials, each of which is
// stored as lead -> right side. A node stands for a combination of other nodes:
//   a non-pivot column   is a standard monomial, and stands for itself;
//   a pivot column       stands for the right side of its reducer;
//   a row to reduce      stands for its right side minus its lead.
// New columns are numbered in increasing order. Nodes keep their numbers when the matrix grows.
class Matrix {
 public:
  struct Node {
    uint32_t id;        // Of its monomial, or of its lead, among the MatrixMonomials.
    Monomial monomial;  // The same in the table. For a column kNone, until it is interned.
    uint32_t lead;      // For a row to reduce, the column of its lead; else kNone.
    uint32_t list;      // The columns of its right side; kNone for a non-pivot column.
    const PolynomialShape* polynomial;
  };
  // Nodes of one level that share their columns: a dense block of coefficients.
  struct Panel {
    uint32_t list;
    std::vector<uint32_t> nodes;  // By increasing length.
  };
  // Panels, which refer to lower levels only, and the other nodes, called loose, which may also
  // refer to the loose ones before them. The first level holds the non-pivot columns in increasing
  // order, and the last the rows to reduce.
  struct Level {
    std::vector<uint32_t> loose;
    std::vector<Panel> panels;
  };

  // What a row takes of a polynomial, if not the whole. It has the same lead.
  using Part = std::function<const PolynomialShape*(const PolynomialShape*)>;

  Matrix(MonomialTable& table, Reducers& reducers, const Thresholds& thresholds, Part part = {})
      : table_(table),
        reducers_(&reducers),
        thresholds_(thresholds),
        part_(std::move(part)),
        monomials_(table, reducers.packed()) {}

  // Gives it to another run, in whose ideal the present rows lie.
  void hand_over(Reducers& reducers) { reducers_ = &reducers; }
  // Takes the guide's reducers for the columns that it has. Null ends that.
  void follow(std::unique_ptr<const Matrix> guide) { guide_ = std::move(guide); }
  // Keeps only the columns and their reducers, for a later step. That looks again at the
  // non-pivots.
  void drop_rows_to_reduce();

  // The share of these pairs' terms that are among the present columns, by a sample.
  double known_share(std::span<const Pair> pairs);

  void add_row_to_reduce(Multiple multiple);
  // A row to reduce, with the whole polynomial.
  Multiple multiple_of(uint32_t row) const { return {nodes_[row].monomial, whole(nodes_[row])}; }
  // Adds the pairs' rows. Those with the same lcm should be neighbours.
  void add_pairs(std::span<const Pair> pairs, Control& control);
  // Makes the multiple the reducer of its lead, which must have none yet.
  void add_reducer(Multiple multiple);
  // Symbolic preprocessing: finds a reducer for every column that has one. Then forms the levels.
  void preprocess(Control& control);

  size_t size() const { return nodes_.size(); }
  size_t rows() const { return pivot_count_ + rows_to_reduce_.size(); }
  size_t lists() const { return column_lists_.size(); }
  const Node& operator[](uint32_t node) const { return nodes_[node]; }
  uint32_t degree(uint32_t node) const { return monomials_.degree(nodes_[node].id); }
  bool less(uint32_t a, uint32_t b) const { return monomials_.less(nodes_[a].id, nodes_[b].id); }
  // Brings the node's monomial into the table, for a polynomial that outlives the matrix.
  Monomial intern(uint32_t node);
  const uint32_t* columns(uint32_t list) const { return column_lists_[list].data(); }
  // By their lists, and then by their lengths.
  void sort_by_lists(std::vector<uint32_t>& rows) const {
    sort_by(rows, [&](uint32_t row) {
      return uint64_t{nodes_[row].list} << 32 | nodes_[row].polynomial->length;
    });
  }
  const std::vector<uint32_t>& rows_to_reduce() const { return rows_to_reduce_; }
  const std::vector<uint32_t>& pivots() const { return pivots_; }
  const std::vector<uint32_t>& non_pivots() const { return levels_.front().loose; }
  // The columns, by increasing monomial.
  const std::vector<uint32_t>& order() const { return order_; }
  const std::vector<Level>& levels() const { return levels_; }

  // Numbers of coefficients: in A and B, in all four blocks, and in panels.
  double pivot_entries() const { return pivot_entries_; }
  double entries() const { return pivot_entries_ + lower_entries_; }
  double panel_entries() const { return panel_entries_; }

 private:
  // The pivots that use a list.
  struct Users {
    uint32_t count = 0;
    float entries = 0;
  };

  // By the id of its monomial.
  Node& column(uint32_t id) {
    return id < node_of_.size() ? nodes_[node_of_[id]] : fresh_[id - node_of_.size()];
  }
  uint32_t insert(Monomial m);
  void add_fresh_columns();
  const PolynomialShape* taken(const PolynomialShape* whole);
  const PolynomialShape* whole(const Node& node) const {
    return part_ && node.polynomial ? wholes_.at(node.polynomial) : node.polynomial;
  }
  uint32_t list(uint32_t lead, const PolynomialShape& polynomial);
  void set_reducer(uint32_t id, const PolynomialShape* whole);
  void find_reducers(std::span<const uint32_t> ids, Control& control);
  void number_fresh_columns(Control& control);
  void arrange_levels(Control& control);
  Level form_panels(std::vector<uint32_t> nodes);
  bool is_triangular() const;

  MonomialTable& table_;
  Reducers* reducers_;
  const Thresholds thresholds_;
  Part part_;
  std::unique_ptr<const Matrix> guide_;
  MatrixMonomials monomials_;
  LargeVector<Node> nodes_;
  // Until symbolic preprocessing ends, new columns are not yet nodes, and these stretches of the
  // lists hold ids of monomials, or nothing so far.
  LargeVector<Node> fresh_;
  LargeVector<Stretch> stretches_;
  std::vector<uint32_t> node_of_;  // By id.
  std::vector<uint32_t> rows_to_reduce_, pivots_, order_;
  std::unordered_map<const PolynomialShape*, const PolynomialShape*> wholes_;  // By their parts.
  ColumnLists column_lists_;
  std::vector<Users> users_;
  WordSet list_keys_{2};  // A multiplier and a shared support.
  std::vector<uint32_t> list_of_key_;
  std::vector<Level> levels_;
  std::vector<uint32_t> doubtful_;  // The ids of columns that had no reducer in an earlier step.
  size_t pivot_count_ = 0;
  double pivot_entries_ = 0, lower_entries_ = 0, panel_entries_ = 0;
  double shared_entries_ = 0;  // Of the pivots whose list has enough users for a panel.
};

template <class Field>
const Word<Field>* coefficients_of(const Matrix::Node& node) {
  return over<Field>(*node.polynomial).coefficients.data();
}

}  // namespace gbaudit
