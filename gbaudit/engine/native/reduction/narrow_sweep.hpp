// A narrow sweep: reducing up to 32 rows together, by the reducers as they are stored.
#pragma once

#include "reduction/lanes.hpp"
#include "reduction/route.hpp"
#include "runtime/random.hpp"

namespace gbaudit {

template <class Field>
class SharedSweep;

// The sweep of one thread, with a sum for each node and lane. All are zero between two uses.
template <class Field>
class NarrowSweep {
 public:
  using Element = typename Field::Element;
  using Sum = typename Lanes<Field>::Sum;

  NarrowSweep(const Field& field, const Matrix& matrix, Control& control)
      : field_(field), matrix_(matrix), control_(control), touched_(new Mark[matrix.size()]()) {}

  size_t missing_bytes(size_t lanes) const {
    return (std::max(matrix_.size() * lanes, sums_.size()) - sums_.size()) * sizeof(Sum);
  }

  static size_t padded_lanes(size_t count) { return (count + kUnit - 1) / kUnit * kUnit; }

  // Starts so many rows, all zero.
  void start(size_t count) {
    count_ = count;
    lanes_ = padded_lanes(count);
    // The smaller array goes first.
    if (missing_bytes(lanes_)) (sums_ = LargeVector<Sum>()).resize(matrix_.size() * lanes_);
    assert(std::count(touched_.get(), touched_.get() + matrix_.size(), 0) == std::ssize(matrix_));
  }

  // Puts a row to reduce into a lane that is still zero.
  void put(uint32_t row, size_t lane) {
    const Matrix::Node& node = matrix_[row];
    const uint32_t* const columns = matrix_.columns(node.list);
    const Element* const coefficients = coefficients_of<Field>(node);
    for (size_t k = 0; k < node.polynomial->length; ++k) add(columns[k], lane, coefficients[k]);
    add(node.lead, lane, field_.negate(field_.one()));
  }

  // Gives each of those rows a random factor in each lane, while all are still zero. A reduction
  // by them then leaves their combinations.
  void put_factors(const Route<Field>& rows, std::span<const uint64_t> seeds) {
    std::vector<Random> sources(seeds.begin(), seeds.end());
    for (const Stop& stop : rows.stops()) {
      for (size_t lane = 0; lane < count_; ++lane) {
        const Element factor = field_.random(sources[lane]);
        add(stop.node, lane, factor);
        add(matrix_[stop.node].lead, lane, field_.negate(factor));
      }
    }
  }

  // Moves the sums of each stop's node along its row.
  void reduce_by(const Route<Field>& route) {
    std::vector<Group> groups(route.chains() + 1);
    const std::span<const Stop> stops = route.stops();
    uint64_t multiplications = 0;
    for (size_t i = stops.size(); i-- > 0;) {
      if (i >= kAhead) prefetch_row(stops[i - kAhead]), prefetch_targets(stops[i - kNear]);
      const Stop& stop = stops[i];
      Group& group = groups[stop.chain == kNone ? route.chains() : stop.chain];
      if (const size_t factors = take(stop.node)) {
        group.stops[group.count++] = &stop;
        multiplications += factors * stop.length;
      }
      if (group.count == 0) continue;
      const size_t begin = group.count == kRows ? 0 : stop.shared;
      if (begin < stop.length) scatter(group, begin, stop.length, *this);
      while (begin == 0 && group.count > 0) clear(group.stops[--group.count]->node);
      if (++visits_ % 1024 == 0) control_.poll();
    }
    control_.count(multiplications);
  }

  // Takes out the remainders on these columns, which must hold all that is left. Each is stored
  // up to its last term.
  void finish(std::span<const uint32_t> columns, Row<Field>* rows) {
    for (size_t k = columns.size(); k-- > 0;) {
      Sum* const own = sums(columns[k]);
      if (!take(columns[k])) continue;
      for (size_t lane = 0; lane < count_; ++lane) {
        const Element value = Lanes<Field>::element(field_, std::exchange(own[lane], Sum{}));
        if (Field::is_zero(value)) continue;
        if (rows[lane].empty()) rows[lane] = zero_row<Field>(k + 1);
        rows[lane][k] = value;
      }
    }
  }

 private:
  friend SharedSweep<Field>;
  using Mark = typename Lanes<Field>::Mark;
  using Stop = typename Route<Field>::Stop;
  struct Group {
    const Stop* stops[kScatteredRows];
    size_t count = 0;
  };
  static constexpr size_t kUnit = Lanes<Field>::kUnit, kRows = Lanes<Field>::kRows;
  static constexpr size_t kAhead = 8, kNear = 2;

  Sum* sums(uint32_t node) { return sums_.data() + node * lanes_; }
  void clear(uint32_t node) { std::fill_n(sums(node), lanes_, Sum{}); }

  void add(uint32_t node, size_t lane, const Element& value) {
    touched_[node] = std::max<Mark>(touched_[node], 1);
    Lanes<Field>::add(field_, sums(node)[lane], value);
  }

  // GCC takes a function that only prefetches for one without effect, and drops the call.
  [[gnu::always_inline]] void prefetch_sums(uint32_t node) {
    for (size_t i = 0; i < lanes_; i += 64 / sizeof(Sum)) __builtin_prefetch(sums(node) + i);
  }

  [[gnu::always_inline]] void prefetch_row(const Stop& stop) {
    if (!touched_[stop.node]) return;
    __builtin_prefetch(stop.columns);
    __builtin_prefetch(stop.coefficients);
    prefetch_sums(stop.node);
  }

  // A scatter looks ahead only within its row, and most rows are short.
  [[gnu::always_inline]] void prefetch_targets(const Stop& stop) {
    if (!touched_[stop.node] || (kRows > 1 && stop.shared)) return;
    for (size_t k = std::min<size_t>(stop.length, kAhead); k-- > 0;) prefetch_sums(stop.columns[k]);
  }

  // Clears the node's mark, and returns the number of lanes in which it is not zero.
  size_t take(uint32_t node) {
    if (!std::exchange(touched_[node], Mark{})) return 0;
    Sum* const own = sums(node);
    uint32_t count = 0;
    for (size_t first = 0; first < lanes_; first += kUnit) {
      for (size_t i = 0; i < kUnit; ++i) count += !Lanes<Field>::settle(field_, own[first + i]);
    }
    return count;
  }

  // Moves another sweep's sums of that node to its own.
  void take_over(uint32_t node, NarrowSweep& other) {
    if (!std::exchange(other.touched_[node], Mark{})) return;
    Sum* __restrict own = sums(node), * __restrict theirs = other.sums(node);
    const Field& field = field_;
    for (size_t lane = 0, lanes = lanes_; lane < lanes; ++lane) {
      Sum sum{};
      Lanes<Field>::add(field, sum, Lanes<Field>::element(field, own[lane]));
      Lanes<Field>::add(field, sum,
                        Lanes<Field>::element(field, std::exchange(theirs[lane], Sum{})));
      own[lane] = sum;
    }
    touched_[node] = 1;
  }

  // The factors are the sums of the rows' nodes in `source`.
  void scatter(const Group& group, size_t begin, size_t end, NarrowSweep& source) {
    Scattering<Element, Sum, Mark> job;
    job.sums = sums_.data(), job.touched = touched_.get(), job.columns = group.stops[0]->columns;
    job.lanes = lanes_;
    job.begin = begin, job.end = end, job.rows = group.count;
    for (size_t r = 0; r < group.count; ++r) {
      job.factors[r] = source.sums(group.stops[r]->node);
      job.coefficients[r] = group.stops[r]->coefficients;
    }
    Lanes<Field>::scatter(field_, job);
  }

  const Field& field_;
  const Matrix& matrix_;
  Control& control_;
  size_t count_ = 0, lanes_ = 0, visits_ = 0;
  LargeVector<Sum> sums_;
  std::unique_ptr<Mark[]> touched_;  // The sums of the other nodes are zero, and need no look.
};

}  // namespace gbaudit
