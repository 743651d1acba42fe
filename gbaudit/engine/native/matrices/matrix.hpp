// Symbolic preprocessing: the shape of one step's matrix, without its coefficients.
#pragma once

#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "matrices/column_lists.hpp"
#include "matrices/reducers.hpp"
#include "runtime/control.hpp"

namespace gbaudit {

// A graph without cycles. Each node stands for a combination of other nodes:
//   a free column    is a standard monomial, and stands for itself;
//   a pivot column   is a monomial that a multiple of a polynomial rewrites;
//   a relation       is a multiple of a polynomial, right side minus lead: it must come to zero.
// Nodes keep their numbers when the matrix grows.
class Matrix {
 public:
  struct Node {
    Monomial monomial;  // For a relation, its lead.
    uint32_t lead;      // For a relation, the column of its lead; else kNone.
    uint32_t list;      // The columns of its right side; kNone for a free column.
    const PolynomialShape* polynomial;
  };
  // Nodes of one level that share their columns: a dense block of coefficients.
  struct Panel {
    uint32_t list;
    std::vector<uint32_t> nodes;  // By increasing length.
  };
  // Its panels refer to lower levels only, and a loose node also to the loose nodes before it. The
  // first level holds the free columns in increasing order, and the last the relations.
  struct Level {
    std::vector<uint32_t> loose;
    std::vector<Panel> panels;
  };

  // What a row takes of a polynomial, if not the whole. It has the same lead.
  using Part = std::function<const PolynomialShape*(const PolynomialShape*)>;

  Matrix(MonomialTable& table, Reducers& reducers, Part part = {})
      : table_(table), reducers_(&reducers), part_(std::move(part)) {}

  // For another run, in whose ideal the present rows lie.
  void hand_over(Reducers& reducers) { reducers_ = &reducers; }
  // Where the other has a reducer for a column, this one will take the same. Null ends that.
  void follow(const Matrix* guide) { guide_ = guide; }
  // Leaves the columns and their reducers, for a later step. Only the free ones are looked at
  // again.
  void drop_relations();

  // Whether these pairs' rows would meet a fair part of the present columns, by a sample.
  bool serves(std::span<const Pair> pairs);

  void add_relation(Multiple multiple);
  // Of a relation or a pivot, with the whole polynomial.
  Multiple multiple_of(uint32_t node) const { return {nodes_[node].monomial, wholes_[node]}; }
  // Pairs with the same lcm should be neighbours.
  void add_pairs(std::span<const Pair> pairs, Control& control);
  // The multiple's lead must have no reducer yet.
  void add_reducer(Multiple multiple);
  // Finds a reducer for every column that has one, and orders the nodes into levels.
  void close(Control& control);

  size_t size() const { return nodes_.size(); }
  size_t rows() const { return pivots_.size() + relations_.size(); }
  size_t lists() const { return column_lists_.size(); }
  const Node& operator[](uint32_t node) const { return nodes_[node]; }
  uint32_t degree(uint32_t node) const { return table_.degree(nodes_[node].monomial); }
  const uint32_t* columns(uint32_t list) const { return column_lists_[list].data(); }
  const std::vector<uint32_t>& relations() const { return relations_; }
  const std::vector<uint32_t>& pivots() const { return pivots_; }
  const std::vector<uint32_t>& free_columns() const { return levels_.front().loose; }
  // The columns, by increasing monomial.
  const std::vector<uint32_t>& order() const { return order_; }
  const std::vector<Level>& levels() const { return levels_; }

  // Numbers of coefficients.
  double loose_entries() const { return entries() - panel_entries_; }
  double pivot_entries() const { return pivot_entries_; }
  double entries() const { return pivot_entries_ + relation_entries_; }
  double panel_entries() const { return panel_entries_; }
  bool is_dense() const { return 2 * panel_entries_ > entries(); }

 private:
  struct ListKey {
    Monomial multiplier;
    const Support* support;
    bool operator==(const ListKey&) const = default;
  };
  struct ListHash {
    size_t operator()(const ListKey& key) const {
      return reinterpret_cast<uintptr_t>(key.support) * 0x9E3779B1u + key.multiplier;
    }
  };

  // Degrees and keys decide nearly every comparison of columns, without a visit to the table.
  struct Ranked {
    uint64_t key;
    uint32_t degree, column;
  };
  // The pivots that use a list.
  struct Users {
    uint32_t count = 0;
    float entries = 0;
  };

  // The columns of one multiplier times the monomials of long rows, by their places.
  struct Products {
    size_t asked = 0;
    std::vector<uint32_t> columns;
  };

  uint32_t column(Monomial m);
  void look_up(Monomial from, Monomial to, std::span<const Monomial> factors, uint32_t* columns);
  void recall(Monomial from, Monomial to, std::span<const Monomial> factors, uint32_t* columns);
  const PolynomialShape* taken(Multiple multiple) const {
    return part_ ? part_(multiple.polynomial) : multiple.polynomial;
  }
  uint32_t list(Monomial lead, const PolynomialShape& polynomial);
  void find_reducer(uint32_t column);
  void set_reducer(uint32_t column, Multiple multiple);
  void arrange_levels(Control& control);
  Level form_panels(std::vector<uint32_t> nodes);

  MonomialTable& table_;
  Reducers* reducers_;
  Part part_;
  const Matrix* guide_ = nullptr;
  std::vector<Node> nodes_;
  std::vector<const PolynomialShape*> wholes_;
  std::vector<uint32_t> column_of_monomial_;  // The last is kNone, and stands for all later ones.
  std::vector<uint32_t> relations_, pivots_, order_;
  std::vector<Ranked> ranked_;  // As `order_`.
  std::vector<bool> is_pivot_;
  ColumnLists column_lists_;
  std::vector<Users> users_;
  std::unordered_map<ListKey, uint32_t, ListHash> shared_lists_;
  std::unordered_map<Monomial, Products> products_;
  std::vector<uint32_t> place_of_monomial_;
  uint32_t places_ = 1;  // Place 0 is that of the others, and has no column.
  std::vector<Level> levels_;
  std::vector<uint32_t> doubtful_;  // Columns that were free in an earlier step.
  uint32_t closed_ = 0;
  double pivot_entries_ = 0, relation_entries_ = 0, panel_entries_ = 0;
  double shared_entries_ = 0;  // Of the pivots whose list has enough users for a panel.
};

template <class Field>
const Word<Field>* coefficients_of(const Matrix::Node& node) {
  return static_cast<const MonicPolynomial<Field>*>(node.polynomial)->coefficients.data();
}

}  // namespace gbaudit
