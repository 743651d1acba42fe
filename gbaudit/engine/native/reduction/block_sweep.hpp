// The two sweeps of a RowBlock through a Matrix: down to reduce rows, and up to evaluate linear
// forms. Panels take dense products, and the other rows go tile by tile.
#pragma once

#include <optional>
#include <vector>

#include "matrices/row_block.hpp"
#include "reduction/tiles.hpp"

namespace gbaudit {

// The sweeps of one matrix, which must not grow meanwhile.
template <class Field>
class BlockSweep {
 public:
  using Element = Word<Field>;

  BlockSweep(const Field& field, const Matrix& matrix, Control& control)
      : field_(field), matrix_(matrix), control_(control), minus_one_(field.negate(field.one())) {}

  // Makes the tiles that down() needs: `with_lower` if a lane is to name any row to reduce.
  void prepare_down(bool with_lower, bool for_many) {
    if (!pivots_) pivots_.emplace(matrix_, false, control_.thresholds().tile_terms);
    if (!lower_ && with_lower) lower_.emplace(matrix_, true, control_.thresholds().tile_terms);
    if (for_many) pivots_->store(control_);
    if (for_many && with_lower) lower_->store(control_);
  }

  // Puts the terms of one row into an empty lane, which needs no arithmetic.
  void spread(uint32_t row, RowBlock<Field>& block, size_t lane) const {
    const Matrix::Node& node = matrix_[row];
    const uint32_t* columns = matrix_.columns(node.list);
    for_each_nonzero<Field>(
        coefficients_of<Field>(node), node.polynomial->length,
        [&](size_t k, Entry<Field> c) { set_entry<Field>(block.write(columns[k]), lane, c); });
    set_entry<Field>(block.write(node.lead), lane, minus_one_);
  }

  // Given a row or a combination of rows in each lane, leaves its remainder in the non-pivot
  // columns.
  void down(RowBlock<Field>& block) const {
    Combiner<Field> combiner(field_, control_);
    bool any_lower = false;
    for (uint32_t node : matrix_.rows_to_reduce()) {
      if (!block.read(node)) continue;
      any_lower = true;
      subtract(combiner, block, matrix_[node].lead, node);
    }
    auto through = [&](const Tile<Field>& tile) { down(tile, block, combiner); };
    if (any_lower) lower_->for_each(through);
    pivots_->for_each(through);
  }

  // The work of down() on these nodes, which still hold the factors by which their rows were taken.
  void count(const RowBlock<Field>& block, std::span<const uint32_t> nodes) const {
    uint64_t multiplications = 0;
    for (uint32_t node : nodes) {
      if (block.read(node))
        multiplications += block.nonzero_count(node) * matrix_[node].polynomial->length;
    }
    control_.count(multiplications);
  }

  // Given a linear form's values on the non-pivot columns in each lane, leaves those on the pivot
  // columns and, if asked, on the rows to reduce. The forms are zero below the column `least`.
  void up(RowBlock<Field>& block, bool with_lower, uint32_t least) const {
    Combiner<Field> combiner(field_, control_);
    const auto& levels = matrix_.levels();
    for (size_t level = 1; level < levels.size() - !with_lower; ++level) {
      const auto& panels = levels[level].panels;
      double entries = 0;
      for (const Matrix::Panel& panel : panels) {
        entries += panel.nodes.size() * matrix_[panel.nodes.back()].polynomial->length;
      }
      control_.parallel(panels.size(), thread_work(field_, entries * block.width()), [&](size_t i) {
        apply(panels[i], block, false, terms_below(panels[i].nodes.back(), least));
      });
      for (uint32_t node : levels[level].loose) {
        const size_t first = terms_below(node, least);
        add(combiner, block, node, matrix_[node].polynomial->length - first,
            [columns = matrix_.columns(matrix_[node].list), first,
             row = coefficients_of<Field>(matrix_[node]), view = block.view()](size_t k) {
              return view.scaled(entry<Field>(row, first + k), columns[first + k]);
            });
      }
    }
    if (!with_lower) return;
    for (uint32_t node : matrix_.rows_to_reduce())
      subtract(combiner, block, node, matrix_[node].lead);
  }

  // How many of a row's terms lie below that column, in whole words of its coefficients.
  size_t terms_below(uint32_t row, uint32_t column) const {
    if (column == kNone) return 0;
    const std::span columns(matrix_.columns(matrix_[row].list), matrix_[row].polynomial->length);
    auto is_below = [&](uint32_t own) { return matrix_.less(own, column); };
    if (columns.empty() || is_below(columns.back())) return columns.size();
    const size_t count = std::ranges::partition_point(columns, is_below) - columns.begin();
    return count - count % kEntriesInWord<Field>;
  }

 private:
  template <class Term>
  static void add(Combiner<Field>& combiner, RowBlock<Field>& block, uint32_t node, size_t count,
                  Term term) {
    if (combiner.add(block.values(node), 0, block.width(), count, term)) block.write(node);
  }

  void subtract(Combiner<Field>& combiner, RowBlock<Field>& block, uint32_t target,
                uint32_t source) const {
    add(combiner, block, target, 1,
        [&](size_t) { return block.view().scaled(minus_one_, source); });
  }

  void down(const Tile<Field>& tile, RowBlock<Field>& block, Combiner<Field>& combiner) const {
    constexpr size_t kAhead = 3;
    std::vector<const Element*> rows(tile.rows);
    bool any_row = false;
    auto stop = tile.stops.begin();
    const auto* terms = tile.terms.data();
    for (size_t i = 0; i < tile.visits.size() || stop != tile.stops.end();) {
      if (stop != tile.stops.end() && stop->visits == i) {
        apply(*stop++->panel, block, true, 0);
        continue;
      }
      const auto& visit = tile.visits[i++];
      if (any_row) {
        if (i + kAhead < tile.visits.size()) block.prefetch(tile.visits[i + kAhead].node);
        add(combiner, block, visit.node, visit.count, [terms, sources = rows.data()](size_t k) {
          const Element* const source = sources[terms[k].row];
          return ScaledRow<Field>{terms[k].coefficient, source, source != nullptr};
        });
      }
      terms += visit.count;
      if (visit.row != tile.kOutside)
        any_row |= (rows[visit.row] = block.read(visit.node)) != nullptr;
    }
  }

  // Leaves out the columns before the `first`.
  void apply(const Matrix::Panel& panel, RowBlock<Field>& block, bool downward,
             size_t first) const {
    std::vector<Element*> rows, columns;
    std::vector<const Element*> lines;
    std::vector<uint32_t> lengths;
    for (uint32_t node : panel.nodes) {
      if ((downward && !block.read(node)) || matrix_[node].polynomial->length <= first) continue;
      rows.push_back(block.write(node));
      lines.push_back(coefficients_of<Field>(matrix_[node]) + words<Field>(first));
      lengths.push_back(matrix_[node].polynomial->length - first);
    }
    if (rows.empty()) return;
    columns.reserve(lengths.back());
    for (uint32_t column : std::span(matrix_.columns(panel.list) + first, lengths.back())) {
      columns.push_back(downward ? block.write(column) : block.values(column));
    }
    const auto& out = downward ? columns : rows;
    const auto& in = downward ? rows : columns;
    add_product(field_,
                Product<Element>{out.data(), out.size(), in.data(), in.size(), lines.data(),
                                 lengths.data(), downward, 0, block.width()},
                control_);
  }

  const Field& field_;
  const Matrix& matrix_;
  Control& control_;
  Element minus_one_;
  std::optional<Tiling<Field>> pivots_, lower_;
};

}  // namespace gbaudit
