#include "matrices/matrix.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gbaudit {
namespace {

// Rows of like length go together, so that a panel holds few padding zeros.
constexpr size_t kMaxPanelRows = 240;
// The time to find a column's reducer, and to renumber a term, in multiplications of bytes.
constexpr double kReducerWork = 500, kRenumberWork = 10;

}  // namespace

uint32_t Matrix::insert(Monomial m) {
  monomials_.update(table_.degree(m));
  const uint32_t id = monomials_.insert(m);
  add_fresh_columns();
  column(id).monomial = m;
  return id;
}

void Matrix::add_fresh_columns() {
  for (uint32_t id = node_of_.size() + fresh_.size(); id < monomials_.size(); ++id)
    fresh_.push_back({id, kNone, kNone, kNone, nullptr});
}

Monomial Matrix::intern(uint32_t node) {
  Monomial& m = nodes_[node].monomial;
  return m != kNone ? m : m = monomials_.intern(nodes_[node].id);
}

const PolynomialShape* Matrix::taken(const PolynomialShape* whole) {
  return part_ ? wholes_.try_emplace(part_(whole), whole).first->first : whole;
}

// Multiples of one support by one monomial share a list, which is as long as the longest needs.
uint32_t Matrix::list(uint32_t lead, const PolynomialShape& polynomial) {
  uint32_t index = column_lists_.size(), multiplier = kNone;
  const bool is_shared = polynomial.support.use_count() > 1;
  if (is_shared || polynomial.length >= thresholds_.long_row)
    multiplier = monomials_.multiplier(lead, polynomial.lead);
  if (is_shared) {
    const uint64_t key[]{multiplier, reinterpret_cast<uintptr_t>(polynomial.support.get())};
    const uint32_t number = list_keys_.insert(key);
    if (number == list_of_key_.size()) list_of_key_.push_back(index);
    index = list_of_key_[number];
  }
  if (index == column_lists_.size()) column_lists_.add_empty(), users_.emplace_back();
  const auto known = static_cast<uint32_t>(column_lists_[index].size());
  if (known >= polynomial.length) return index;

  column_lists_.lengthen(index, polynomial.length);
  const bool is_long = polynomial.length - known >= thresholds_.long_row;
  if (is_long) monomials_.expect(multiplier, polynomial.length - known);
  // In pieces, so that threads can share one long row.
  const auto piece = static_cast<uint32_t>(thresholds_.wave_terms / 8 + 1);
  for (uint32_t begin = known, end; begin < polynomial.length; begin = end) {
    end = begin + std::min(piece, polynomial.length - begin);
    stretches_.push_back({&polynomial, lead, index, begin, end, is_long ? multiplier : kNone});
  }
  return index;
}

void Matrix::set_reducer(uint32_t id, const PolynomialShape* whole) {
  Node& pivot = column(id);
  pivot.polynomial = taken(whole);
  pivot.list = list(id, *pivot.polynomial);
  ++pivot_count_;
  pivot_entries_ += pivot.polynomial->length + 1;
  Users& users = users_[pivot.list];
  users.entries += pivot.polynomial->length;
  if (++users.count >= thresholds_.panel_rows) shared_entries_ += std::exchange(users.entries, 0);
}

void Matrix::add_reducer(Multiple multiple) {
  set_reducer(insert(multiple.lead), multiple.polynomial);
}

void Matrix::add_row_to_reduce(Multiple multiple) {
  const PolynomialShape* const polynomial = taken(multiple.polynomial);
  const uint32_t id = insert(multiple.lead);
  rows_to_reduce_.push_back(nodes_.size());
  nodes_.push_back({id, multiple.lead, kNone, list(id, *polynomial), polynomial});
  lower_entries_ += polynomial->length + 1;
}

void Matrix::drop_rows_to_reduce() {
  // The support of an input is about to go. If another takes its address, it finds an empty list.
  for (uint32_t node : rows_to_reduce_) {
    if (users_[nodes_[node].list].count == 0) column_lists_.clear(nodes_[node].list);
  }
  rows_to_reduce_.clear();
  lower_entries_ = 0;
  doubtful_.clear();
  for (uint32_t node : non_pivots()) doubtful_.push_back(nodes_[node].id);
}

// Under a grading such as the degree modulo n, two steps share no column.
double Matrix::known_share(std::span<const Pair> pairs) {
  constexpr size_t kSamples = 16;
  size_t terms = 0, known = 0;
  std::vector<Exponent> exponents(table_.variables());
  std::vector<uint64_t> words;
  for (size_t i = 0; i < pairs.size(); i += 1 + pairs.size() / kSamples) {
    const auto [lead, polynomial] = reducers_->for_pair(pairs[i].second, pairs[i].lcm);
    for (size_t k = 0; k < polynomial->length; k += 1 + polynomial->length / kSamples, ++terms) {
      const Monomial m = (*polynomial->support)[k], from = polynomial->lead;
      for (size_t v = 0; v < exponents.size(); ++v)
        exponents[v] =
            table_.exponents(m)[v] + table_.exponents(lead)[v] - table_.exponents(from)[v];
      const uint32_t degree = table_.degree(m) + table_.degree(lead) - table_.degree(from);
      known += monomials_.find(exponents, degree, words) != kNone;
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
    const uint32_t lead = insert(lcm);
    if (!column(lead).polynomial) {
      const auto reducer = std::ranges::min_element(sides, [&](Multiple a, Multiple b) {
        if (a.polynomial->support != b.polynomial->support)
          return a.polynomial->length < b.polynomial->length;
        return table_.less(b.polynomial->lead, a.polynomial->lead);
      });
      set_reducer(lead, reducer->polynomial);
    }
    for (Multiple side : sides) {
      if (side.polynomial != whole(column(lead))) add_row_to_reduce(side);
    }
  }
}

void Matrix::find_reducers(std::span<const uint32_t> ids, Control& control) {
  std::vector<const PolynomialShape*> found(ids.size());
  const size_t tasks = control.useful_tasks(kReducerWork * ids.size());
  control.parallel(tasks, kReducerWork * ids.size(), [&](size_t task) {
    std::vector<uint32_t> scratch;
    std::vector<uint64_t> words;
    for (size_t i = ids.size() * task / tasks; i < ids.size() * (task + 1) / tasks; ++i) {
      if (column(ids[i]).polynomial) continue;
      if (guide_) {
        scratch.resize(table_.variables());
        monomials_.unpack(ids[i], scratch);
        if (const uint32_t id = guide_->monomials_.find(scratch, monomials_.degree(ids[i]), words);
            id != kNone) {
          found[i] = guide_->whole(guide_->nodes_[guide_->node_of_[id]]);
          continue;
        }
      }
      found[i] = reducers_->for_monomial(monomials_.packing(), monomials_[ids[i]], scratch);
    }
  });
  for (size_t i = 0; i < ids.size(); ++i) {
    if (found[i]) set_reducer(ids[i], found[i]);
  }
}

// In waves: the reducers of some columns, then the columns of those reducers' terms.
void Matrix::preprocess(Control& control) {
  monomials_.update();
  reducers_->rank_elements();
  find_reducers(std::exchange(doubtful_, {}), control);
  std::vector<uint32_t> wave;
  for (size_t filled = 0, searched = node_of_.size();; searched += wave.size()) {
    monomials_.look_up(std::span(stretches_).subspan(filled), column_lists_, control);
    filled = stretches_.size();
    add_fresh_columns();
    control.describe_matrix(rows(), monomials_.size());
    control.poll();
    if (searched == monomials_.size()) break;
    wave.resize(std::min<size_t>(monomials_.size() - searched, thresholds_.wave_columns + 1));
    std::iota(wave.begin(), wave.end(), searched);
    find_reducers(wave, control);
  }
  number_fresh_columns(control);
  assert(is_triangular());
  arrange_levels(control);
}

// A sweep then meets the columns as they lie in memory.
void Matrix::number_fresh_columns(Control& control) {
  const size_t known = node_of_.size();
  const std::vector<uint32_t> ids = monomials_.sorted(known, control);
  node_of_.resize(monomials_.size());
  if (const size_t size = nodes_.size() + ids.size(); size > nodes_.capacity())
    nodes_.reserve(std::max(size, nodes_.size() * 3 / 2));
  for (uint32_t id : ids) {
    order_.push_back(node_of_[id] = nodes_.size());
    nodes_.push_back(fresh_[id - known]);
  }
  fresh_ = LargeVector<Node>();
  std::inplace_merge(order_.begin(), order_.begin() + known, order_.end(),
                     std::bind_front(&Matrix::less, this));
  pivots_.clear();
  for (uint32_t node : order_) {
    if (nodes_[node].polynomial) pivots_.push_back(node);
  }
  for (uint32_t row : rows_to_reduce_) nodes_[row].lead = node_of_[nodes_[row].id];

  const LargeVector<Stretch> stretches = std::exchange(stretches_, {});
  double work = 0;
  for (const Stretch& stretch : stretches) work += kRenumberWork * (stretch.end - stretch.begin);
  const size_t tasks = control.useful_tasks(work);
  control.parallel(tasks, work, [&](size_t task) {
    for (size_t i = stretches.size() * task / tasks; i < stretches.size() * (task + 1) / tasks;
         ++i) {
      if (i % 1024 == 0) control.poll();
      const auto& [polynomial, lead, list, begin, end, multiplier] = stretches[i];
      for (uint32_t& id : column_lists_[list].subspan(begin, end - begin)) id = node_of_[id];
    }
  });
}

// Whether the columns are in order, and each row is its multiple, with terms below its lead. Of a
// long row, only a sample of the terms is multiplied out.
bool Matrix::is_triangular() const {
  std::vector<Exponent> lead(table_.variables()), term(lead);
  auto is_multiple = [&](uint32_t node) {
    const PolynomialShape& polynomial = *nodes_[node].polynomial;
    const uint32_t* const terms = columns(nodes_[node].list);
    const auto divisor = table_.exponents(polynomial.lead);
    monomials_.unpack(nodes_[node].id, lead);
    for (int64_t end = polynomial.length; end > 0; end -= 1 + polynomial.length / 32) {
      const auto factor = table_.exponents((*polynomial.support)[end - 1]);
      monomials_.unpack(nodes_[terms[end - 1]].id, term);
      for (size_t v = 0; v < term.size(); ++v) {
        if (lead[v] < divisor[v] || term[v] != lead[v] - divisor[v] + factor[v]) return false;
      }
      if (!less(terms[end - 1], node)) return false;
    }
    return true;
  };
  return std::ranges::is_sorted(order_, std::bind_front(&Matrix::less, this)) &&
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
    uint32_t level = nodes_[node].polynomial != nullptr;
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
  sort_by_lists(nodes);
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
