#include "matrices/matrix.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace gbaudit {
namespace {

// Rows of like length go together, so that a panel holds few padding zeros.
constexpr size_t kMaxPanelRows = 240;

}  // namespace

uint32_t Matrix::column(Monomial m) {
  if (m + 1 >= column_of_monomial_.size())
    column_of_monomial_.resize(table_.size() * 3 / 2 + 1, kNone);
  uint32_t& column = column_of_monomial_[m];
  if (column == kNone) {
    column = nodes_.size();
    nodes_.push_back({m, kNone, kNone, nullptr});
    wholes_.emplace_back();
  }
  return column;
}

// The columns of factors * to / from.
void Matrix::look_up(Monomial from, Monomial to, std::span<const Monomial> factors,
                     uint32_t* columns) {
  if (!table_.keys_differ_up_to(table_.degree(to))) {
    for (Monomial m : factors) *columns++ = column(table_.moved(m, from, to));
    return;
  }
  // Each pass waits for memory, but for many addresses at once.
  const uint64_t shift = table_.key(to) - table_.key(from);
  constexpr size_t kBatch = 64;
  for (size_t first = 0; first < factors.size(); first += kBatch) {
    const size_t count = std::min(kBatch, factors.size() - first);
    uint32_t missed[kBatch], misses = 0, *const found = columns + first;
    for (size_t k = 0; k < count; ++k) {
      found[k] = table_.glance(shift + table_.key(factors[first + k]));
    }
    const auto beyond = static_cast<Monomial>(column_of_monomial_.size() - 1);
    for (size_t k = 0; k < count; ++k) {
      found[k] = column_of_monomial_[std::min(found[k], beyond)];
      missed[misses] = k;
      misses += found[k] == kNone;
    }
    for (size_t k : std::span(missed, misses)) {
      found[k] = column(table_.moved(factors[first + k], from, to));
    }
  }
}

uint32_t Matrix::list(Monomial lead, const PolynomialShape& polynomial) {
  uint32_t index = column_lists_.size();
  if (polynomial.support.use_count() > 1) {
    const ListKey key{table_.quotient(lead, polynomial.lead), polynomial.support.get()};
    index = shared_lists_.try_emplace(key, index).first->second;
  }
  if (index == column_lists_.size()) column_lists_.add_empty(), users_.emplace_back();
  const size_t known = column_lists_[index].size();
  if (known >= polynomial.length) return index;

  column_lists_.lengthen(index, polynomial.length);
  const auto factors = std::span(*polynomial.support).subspan(known, polynomial.length - known);
  uint32_t* const columns = column_lists_[index].data() + known;
  auto find = [&](std::span<const Monomial> some, uint32_t* found) {
    look_up(polynomial.lead, lead, some, found);
  };
  if (factors.size() < thresholds_.long_row) return find(factors, columns), index;
  products_.find(table_, table_.quotient(lead, polynomial.lead), factors, columns, find);
  return index;
}

void Matrix::set_reducer(uint32_t column, Multiple multiple) {
  const PolynomialShape* const polynomial = taken(multiple);
  const uint32_t columns = list(multiple.lead, *polynomial);
  nodes_[column].list = columns;
  nodes_[column].polynomial = polynomial;
  wholes_[column] = multiple.polynomial;
  pivots_.push_back(column);
  pivot_entries_ += polynomial->length + 1;
  if (column >= is_pivot_.size()) is_pivot_.resize(2 * nodes_.size());
  is_pivot_[column] = true;
  Users& users = users_[columns];
  users.entries += polynomial->length;
  if (++users.count >= thresholds_.panel_rows) shared_entries_ += std::exchange(users.entries, 0);
}

void Matrix::add_reducer(Multiple multiple) { set_reducer(column(multiple.lead), multiple); }

void Matrix::add_row_to_reduce(Multiple multiple) {
  const PolynomialShape* const polynomial = taken(multiple);
  const uint32_t lead = column(multiple.lead);
  const uint32_t columns = list(multiple.lead, *polynomial);
  rows_to_reduce_.push_back(nodes_.size());
  nodes_.push_back({multiple.lead, lead, columns, polynomial});
  wholes_.push_back(multiple.polynomial);
  lower_entries_ += polynomial->length + 1;
}

void Matrix::drop_rows_to_reduce() {
  auto is_unused = [&](uint32_t list) { return users_[list].count == 0; };
  for (uint32_t node : rows_to_reduce_) {
    if (is_unused(nodes_[node].list)) column_lists_.clear(nodes_[node].list);
  }
  // The support of an input is about to go, and another could take its address.
  std::erase_if(shared_lists_, [&](const auto& entry) { return is_unused(entry.second); });
  rows_to_reduce_.clear();
  lower_entries_ = 0;
  doubtful_ = non_pivots();
}

// Under a grading such as the degree modulo n, two steps share no column.
double Matrix::known_share(std::span<const Pair> pairs) {
  constexpr size_t kSamples = 16;
  size_t terms = 0, known = 0;
  for (size_t i = 0; i < pairs.size(); i += 1 + pairs.size() / kSamples) {
    const auto [lead, polynomial] = reducers_->for_pair(pairs[i].second, pairs[i].lcm);
    for (size_t k = 0; k < polynomial->length; k += 1 + polynomial->length / kSamples, ++terms) {
      const Monomial m = table_.moved((*polynomial->support)[k], polynomial->lead, lead);
      known += m < column_of_monomial_.size() && column_of_monomial_[m] != kNone;
    }
  }
  return terms ? 1.0 * known / terms : 1;
}

// Of the multiples that share an lcm, one is its reducer, and the others are rows to reduce.
void Matrix::add_pairs(std::span<const Pair> pairs, Control& control) {
  std::vector<Multiple> sides;
  for (size_t i = 0; i < pairs.size();) {
    control.poll_sometimes();
    const Monomial lcm = pairs[i].lcm;
    for (sides.clear(); i < pairs.size() && pairs[i].lcm == lcm; ++i) {
      for (uint32_t element : {pairs[i].first, pairs[i].second}) {
        const Multiple side = reducers_->for_pair(element, lcm);
        if (std::ranges::find(sides, side) == sides.end()) sides.push_back(side);
      }
    }
    const uint32_t lead = column(lcm);
    if (!nodes_[lead].polynomial) {
      const auto reducer = std::ranges::min_element(sides, [&](Multiple a, Multiple b) {
        if (a.polynomial->support != b.polynomial->support)
          return a.polynomial->length < b.polynomial->length;
        return table_.less(b.polynomial->lead, a.polynomial->lead);
      });
      set_reducer(lead, *reducer);
    }
    for (Multiple side : sides) {
      if (side != multiple_of(lead)) add_row_to_reduce(side);
    }
  }
}

void Matrix::find_reducer(uint32_t column) {
  if (nodes_[column].polynomial) return;
  const Monomial m = nodes_[column].monomial;
  const bool is_guided =
      guide_ && m < guide_->column_of_monomial_.size() && guide_->column_of_monomial_[m] != kNone;
  const Multiple multiple =
      is_guided ? guide_->multiple_of(guide_->column_of_monomial_[m]) : reducers_->for_monomial(m);
  if (multiple.polynomial) set_reducer(column, multiple);
}

void Matrix::preprocess(Control& control) {
  auto settle = [&](uint32_t column) {
    find_reducer(column);
    control.describe_matrix(rows(), nodes_.size() - rows_to_reduce_.size());
    control.poll_sometimes();
  };
  std::ranges::for_each(std::exchange(doubtful_, {}), settle);

  auto less = [&](const Ranked& a, const Ranked& b) {
    if (a.degree != b.degree) return a.degree < b.degree;
    if (table_.keys_differ_up_to(a.degree)) return a.key > b.key;
    return table_.less(nodes_[a.column].monomial, nodes_[b.column].monomial);
  };
  // From the greatest column down. That sorts them, and neighbours find their columns in a cache.
  std::vector<Ranked> waiting;
  const size_t known = ranked_.size();
  for (;;) {
    for (; queued_ < nodes_.size(); ++queued_) {
      if (nodes_[queued_].lead != kNone) continue;
      const Monomial m = nodes_[queued_].monomial;
      waiting.push_back({table_.key(m), table_.degree(m), queued_});
      std::ranges::push_heap(waiting, less);
    }
    if (waiting.empty()) break;
    std::ranges::pop_heap(waiting, less);
    ranked_.push_back(waiting.back());
    waiting.pop_back();
    if (waiting.size() > 2) {
      // The next column is the first, and the one after it is among the following two.
      table_.prefetch(nodes_[waiting[0].column].monomial);
      __builtin_prefetch(&nodes_[waiting[1].column]);
      __builtin_prefetch(&nodes_[waiting[2].column]);
    }
    settle(ranked_.back().column);
  }
  std::reverse(ranked_.begin() + known, ranked_.end());
  std::inplace_merge(ranked_.begin(), ranked_.begin() + known, ranked_.end(), less);
  order_.resize(ranked_.size());
  std::ranges::transform(ranked_, order_.begin(), &Ranked::column);
  is_pivot_.resize(nodes_.size());
  assert(is_triangular());
  arrange_levels(control);
}

// Whether the columns are in order, and each row is its multiple, with terms below its lead.
bool Matrix::is_triangular() const {
  auto less = [&](Monomial a, Monomial b) { return table_.less(a, b); };
  auto is_multiple = [&](uint32_t node) {
    const auto& [lead, lead_column, list, polynomial] = nodes_[node];
    for (size_t k = 0; k < polynomial->length; ++k) {
      const Monomial m = nodes_[columns(list)[k]].monomial, own = (*polynomial->support)[k];
      if (!less(m, lead) ||
          table_.key(m) - table_.key(own) != table_.key(lead) - table_.key(polynomial->lead))
        return false;
    }
    return table_.divides(polynomial->lead, lead);
  };
  return std::ranges::is_sorted(order_, less, [&](uint32_t c) { return nodes_[c].monomial; }) &&
         std::ranges::all_of(pivots_, is_multiple) &&
         std::ranges::all_of(rows_to_reduce_, is_multiple);
}

void Matrix::arrange_levels(Control& control) {
  // A list's columns are scanned once: the highest level among those that its rows have used.
  struct Scan {
    uint32_t length = 0, level = 0;
  };
  const bool with_panels = shared_entries_ > thresholds_.panel_share * pivot_entries_;
  std::vector<Scan> scans(with_panels ? column_lists_.size() : 0);
  std::vector<uint32_t> level_of(with_panels ? nodes_.size() : 0);
  std::vector<std::vector<uint32_t>> by_level(1);
  for (uint32_t node : order_) {
    uint32_t level = is_pivot_[node];
    if (with_panels && level) {
      control.poll_sometimes();
      Scan scan = scans[nodes_[node].list];
      const uint32_t* const at = columns(nodes_[node].list);
      while (scan.length < nodes_[node].polynomial->length) {
        scan.level = std::max(scan.level, level_of[at[scan.length++]]);
      }
      scans[nodes_[node].list] = scan;
      level = level_of[node] = scan.level + 1;
    }
    if (level == by_level.size()) by_level.emplace_back();
    by_level[level].push_back(node);
  }

  panel_entries_ = 0;
  levels_.clear();
  for (std::vector<uint32_t>& nodes : by_level) {
    const bool loose = levels_.empty() || !with_panels;
    levels_.push_back(loose ? Level{std::move(nodes), {}} : form_panels(std::move(nodes)));
  }
  levels_.push_back(form_panels(rows_to_reduce_));
  if (panel_entries_ > 0) control.note("panels");
}

Matrix::Level Matrix::form_panels(std::vector<uint32_t> nodes) {
  Level level;
  std::erase_if(nodes, [&](uint32_t node) {
    const bool alone = nodes_[node].polynomial->support.use_count() == 1;
    if (alone) level.loose.push_back(node);
    return alone;
  });
  std::vector<std::pair<uint64_t, uint32_t>> ranked;
  for (uint32_t node : nodes) {
    ranked.emplace_back(uint64_t{nodes_[node].list} << 32 | nodes_[node].polynomial->length, node);
  }
  std::ranges::stable_sort(ranked, {}, [](const auto& entry) { return entry.first; });
  for (size_t i = 0; i < nodes.size(); ++i) nodes[i] = ranked[i].second;
  for (auto first = nodes.begin(); first != nodes.end();) {
    const uint32_t list = nodes_[*first].list;
    auto last = first;
    while (last != nodes.end() && nodes_[*last].list == list &&
           static_cast<size_t>(last - first) < kMaxPanelRows) {
      ++last;
    }
    if (static_cast<size_t>(last - first) < thresholds_.panel_rows) {
      level.loose.insert(level.loose.end(), first, last);
    } else {
      level.panels.push_back({list, {first, last}});
      for (auto at = first; at != last; ++at) panel_entries_ += nodes_[*at].polynomial->length;
    }
    first = last;
  }
  return level;
}

}  // namespace gbaudit
