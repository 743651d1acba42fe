// The loose rows of a Matrix, listed by column, so that going down reads many rows and writes one.
#pragma once

#include <utility>
#include <vector>

#include "matrices/matrix.hpp"

namespace gbaudit {

// A tile: consecutive rows, so few that their values stay in a cache while all columns are visited.
template <class Field>
struct Tile {
  using Local = uint16_t;  // A row's number within the tile.
  static constexpr Local kOutside = UINT16_MAX;

  struct Term {
    Term() {}  // Not zeroed: each is written before it is read.
    Local row;
    typename Field::Element coefficient;
  };
  // A node takes the next `count` terms. If it is one of the tile's rows, it is then final.
  struct Visit {
    uint32_t node, count;
    Local row;
  };
  // A panel is applied after so many visits.
  struct Stop {
    size_t visits;
    const Matrix::Panel* panel;
  };

  size_t rows = 0;
  std::vector<Visit> visits;
  std::vector<Stop> stops;
  std::vector<Term> terms;
};

// The tiles of the rows to reduce, or else of the pivots, in the order in which they are swept.
template <class Field>
class Tiling {
 public:
  Tiling(const Matrix& matrix, bool of_lower, double most_terms) : matrix_(matrix) {
    size_t own = 0;
    const auto& levels = matrix.levels();
    for (size_t level = levels.size() - !of_lower; level-- > 0;) {
      const bool is_own = of_lower ? level + 1 == levels.size() : level > 0;
      for (const Matrix::Panel& panel : levels[level].panels) {
        for (uint32_t node : panel.nodes) items_.push_back({node, false});
        if (is_own) panels_.emplace_back(items_.size(), &panel);
      }
      for (auto node = levels[level].loose.rbegin(); node != levels[level].loose.rend(); ++node) {
        items_.push_back({*node, is_own});
      }
      if (is_own) own = items_.size();
    }
    for (size_t i = 0, rows = 0, terms = 0; i < own; ++i) {
      if (items_[i].is_loose_row) ++rows, terms += matrix[items_[i].node].polynomial->length;
      if (rows < kMostRows && terms < most_terms && i + 1 < own) continue;
      cuts_.push_back(i + 1);
      terms_ += std::exchange(terms, 0);
      rows = 0;
    }
  }

  // Makes all tiles once, for many sweeps.
  void store(Control& control) {
    if (!stored_.empty()) return;
    control.reserve(terms_ * sizeof(typename Tile<Field>::Term));
    stored_.resize(cuts_.size() - 1);
    control.parallel(stored_.size(), kInterpreted<Field> ? 0 : 100.0 * terms_, [&](size_t t) {
      make(t, stored_[t]);
      control.poll();
    });
  }

  // Calls use(tile) for each. Unless they are stored, each is made as it is needed and never leaves
  // the cache.
  template <class Use>
  void for_each(Use use) const {
    std::ranges::for_each(stored_, use);
    Tile<Field> tile;
    for (size_t t = stored_.size(); t + 1 < cuts_.size(); ++t) {
      make(t, tile);
      use(tile);
    }
  }

 private:
  using Local = typename Tile<Field>::Local;
  static constexpr size_t kMostRows = 8192;
  struct Item {
    uint32_t node;
    bool is_loose_row;
  };

  template <class Visit>
  void for_each_term(size_t t, Visit visit) const {
    Local row = 0;
    for (size_t i = cuts_[t]; i < cuts_[t + 1]; ++i) {
      if (i + 8 < items_.size()) __builtin_prefetch(&matrix_[items_[i + 8].node]);
      if (i + 3 < cuts_[t + 1] && items_[i + 3].is_loose_row) {
        __builtin_prefetch(matrix_.columns(matrix_[items_[i + 3].node].list));
      }
      if (!items_[i].is_loose_row) continue;
      const Matrix::Node& node = matrix_[items_[i].node];
      for_each_nonzero<Field>(coefficients_of<Field>(node), node.polynomial->length,
                              [visit, row, columns = matrix_.columns(node.list)](
                                  size_t k, Entry<Field> c) { visit(columns[k], row, c); });
      ++row;
    }
  }

  void make(size_t t, Tile<Field>& tile) const {
    std::vector<uint32_t> places(matrix_.size());
    for_each_term(t,
                  [counts = places.data()](uint32_t column, Local, auto&&) { ++counts[column]; });
    tile.rows = 0;
    tile.stops.clear();
    tile.visits.resize(items_.size() - cuts_[t]);
    auto panel = std::ranges::upper_bound(panels_, cuts_[t], {}, &PanelAfter::first);
    uint32_t total = 0, visits = 0;
    for (size_t i = cuts_[t]; i < items_.size(); ++i) {
      const bool inside = i < cuts_[t + 1], is_row = inside && items_[i].is_loose_row;
      const uint32_t count = std::exchange(places[items_[i].node], total);
      total += count;
      tile.visits[visits] = {items_[i].node, count, is_row ? Local(tile.rows++) : tile.kOutside};
      visits += (count > 0) | is_row;
      if (inside && panel != panels_.end() && panel->first == i + 1) {
        tile.stops.push_back({visits, panel++->second});
      }
    }
    tile.visits.resize(visits);
    if (!stored_.empty()) tile.visits.shrink_to_fit();
    tile.terms.resize(total);
    for_each_term(t, [terms = tile.terms.data(), next = places.data()](uint32_t column, Local row,
                                                                       Entry<Field> c) {
      auto& term = terms[next[column]++];
      term.row = row, term.coefficient = c;
    });
  }

  using PanelAfter = std::pair<size_t, const Matrix::Panel*>;  // After so many items.

  const Matrix& matrix_;
  std::vector<Item> items_;  // Every node, after all those that refer to it.
  std::vector<PanelAfter> panels_;
  std::vector<size_t> cuts_{0};
  size_t terms_ = 0;
  std::vector<Tile<Field>> stored_;
};

}  // namespace gbaudit
