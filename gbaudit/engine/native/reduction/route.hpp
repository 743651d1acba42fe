// A route: rows in the order in which a narrow sweep takes them. Each row is a stop on it.
#pragma once

#include "matrices/echelon.hpp"
#include "matrices/matrix.hpp"

namespace gbaudit {

// Rows on one list of columns form a chain. A row's first `shared` columns are also those of the
// next in its chain, so they are not needed before that one: several rows then go to them together.
template <class Field>
class Route {
 public:
  struct Stop {
    const uint32_t* columns;
    const Word<Field>* coefficients;
    uint32_t node, length, shared, chain;
  };

  static Route of_nodes(const Matrix& matrix, std::span<const uint32_t> last_first) {
    Route route;
    std::vector<uint32_t> chain_of_list(matrix.lists(), kNone);
    route.stops_.reserve(last_first.size());
    for (size_t i = 0; i < last_first.size(); ++i) {
      if (i + kAhead < last_first.size()) __builtin_prefetch(&matrix[last_first[i + kAhead]]);
      const uint32_t node = last_first[i];
      const Matrix::Node& row = matrix[node];
      if (!row.polynomial) continue;
      route.prepend({matrix.columns(row.list), coefficients_of<Field>(row), node,
                     row.polynomial->length, 0, kNone},
                    chain_of_list[row.list]);
    }
    return route;
  }

  static Route of_lower(const Matrix& matrix, std::span<const uint32_t> rows) {
    std::vector<uint32_t> nodes(rows.begin(), rows.end());
    matrix.sort_by_lists(nodes);
    return of_nodes(matrix, nodes);
  }

  static Route of_echelon(const Echelon<Field>& echelon) {
    std::vector<Stop> stops;
    for (const auto& row : echelon.rows()) {
      stops.push_back(
          {echelon.non_pivots().data(), row.values.data(), row.pivot, row.length, 0, kNone});
    }
    sort_by(stops, &Stop::length);
    Route route;
    for (uint32_t next = kNone; const Stop& stop : stops) route.prepend(stop, next);
    return route;
  }

  // The stops, from the last to the first.
  std::span<const Stop> stops() const { return stops_; }
  size_t chains() const { return chains_; }

 private:
  static constexpr size_t kAhead = 16;

  // Adds a stop before all others. `next` is the place of the next stop with these columns, if
  // there is one.
  void prepend(Stop stop, uint32_t& next) {
    if (next != kNone && stops_[next].length <= stop.length) {
      if (stops_[next].chain == kNone) stops_[next].chain = chains_++;
      stop.chain = stops_[next].chain;
      stop.shared = stops_[next].length;
    }
    next = stops_.size();
    stops_.push_back(stop);
  }

  LargeVector<Stop> stops_;
  uint32_t chains_ = 0;
};

}  // namespace gbaudit
