// One narrow sweep on all threads, for a batch that has too few rows to give each its own.
#pragma once

#include "reduction/narrow_sweep.hpp"

namespace gbaudit {

// The route goes in stripes of neighbouring stops. Only a row's last few terms fall on a node of
// its own stripe, and the leading sweep scatters those alone. Then all factors of the stripe are
// final, and the threads share the other terms. Each adds to its own sums, which the leader
// collects when it comes to their node.
template <class Field>
class SharedSweep {
 public:
  using Sweep = NarrowSweep<Field>;

  SharedSweep(const Matrix& matrix, Control& control)
      : control_(control), position_(matrix.size(), kNone) {
    for (uint32_t i = 0; i < matrix.order().size(); ++i) position_[matrix.order()[i]] = i;
  }

  // As reduce_by() of the first sweep, on each route in turn. The others are started, with as many
  // lanes, and end as zero.
  void reduce_by(std::initializer_list<const Route<Field>*> routes, std::span<Sweep> sweeps) {
    for (const Route<Field>* route : routes) {
      for (std::span<const Stop> stops = route->stops(); !stops.empty(); control_.poll()) {
        size_t count = 0, terms = 0;
        do {
          terms += stops[stops.size() - ++count].length;
        } while (count < stops.size() && terms < control_.thresholds().stripe_terms);
        settle(stops.last(count), sweeps);
        scatter_rests(sweeps, terms);
        stops = stops.first(stops.size() - count);
      }
    }
    for (uint32_t node = 0; node < position_.size(); ++node) collect(node, sweeps);
  }

 private:
  using Stop = typename Route<Field>::Stop;
  // A stop with a factor, whose terms below `end` are still to be scattered.
  struct Rest {
    const Stop* stop;
    uint32_t end;
  };

  static void collect(uint32_t node, std::span<Sweep> sweeps) {
    for (Sweep& helper : sweeps.subspan(1)) sweeps[0].take_over(node, helper);
  }

  void settle(std::span<const Stop> stripe, std::span<Sweep> sweeps) {
    const uint32_t lowest = position_[stripe[0].node];
    uint64_t multiplications = 0;
    rests_.clear();
    for (size_t i = stripe.size(); i-- > 0;) {
      const Stop& stop = stripe[i];
      if (i >= kAhead) {
        const Stop& later = stripe[i - kAhead];
        for (Sweep& sweep : sweeps) sweep.prefetch_sums(later.node);
        __builtin_prefetch(later.columns + later.length - (later.length > 0));
      }
      collect(stop.node, sweeps);
      const size_t factors = sweeps[0].take(stop.node);
      if (factors == 0) continue;
      multiplications += factors * stop.length;
      uint32_t end = stop.length;
      while (end > 0 && position_[stop.columns[end - 1]] >= lowest) --end;
      if (end < stop.length) sweeps[0].scatter({{&stop}, 1}, end, stop.length, sweeps[0]);
      rests_.push_back({&stop, end});
    }
    control_.count(multiplications);
  }

  // Rows of one chain go together, as far as the shorter ones reach.
  void scatter_rests(std::span<Sweep> sweeps, size_t terms) {
    sort_by(rests_, [](const Rest& rest) { return rest.stop->chain; });
    auto scatter = [&](size_t worker, size_t first, size_t count) {
      for (const Rest *at = &rests_[first], *const last = at + count; at < last;) {
        typename Sweep::Group group{{at->stop}, 1};
        while (group.count < Lanes<Field>::kRows && at + group.count < last &&
               at->stop->chain != kNone && at[group.count].stop->chain == at->stop->chain) {
          group.stops[group.count] = at[group.count].stop;
          ++group.count;
        }
        const Rest* const rows = std::exchange(at, at + group.count);
        if (at < last)
          __builtin_prefetch(at->stop->columns), __builtin_prefetch(at->stop->coefficients);
        for (uint32_t begin = 0; group.count > 0; begin = rows[--group.count].end) {
          const uint32_t end = rows[group.count - 1].end;
          assert(begin <= end);
          if (begin < end) sweeps[worker].scatter(group, begin, end, sweeps[0]);
        }
      }
    };
    const double work = thread_work(sweeps[0].field_, Lanes<Field>::kUnit * terms);
    control_.share_lanes(rests_.size(), kShare, sweeps.size(), work, scatter);
    for (const Rest& rest : rests_) sweeps[0].clear(rest.stop->node);
  }

  static constexpr size_t kAhead = 4, kShare = 16;

  Control& control_;
  std::vector<uint32_t> position_;  // Of each column in the order, and kNone for a row to reduce.
  std::vector<Rest> rests_;
};

}  // namespace gbaudit
