// What a long call is given: a way to be stopped, its threads and thresholds, and its record.
#pragma once

#include <atomic>
#include <cassert>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <set>
#include <string_view>
#include <thread>

#include "costs/thresholds.hpp"
#include "runtime/thread_pool.hpp"

namespace gbaudit {

// Every long loop calls poll(). A few times a second the thread that made the Control then asks
// its supervisor, which stops the computation by throwing. The engine is unusable afterwards.
class Control {
 public:
  using Supervisor = std::function<void(size_t rows, size_t columns, size_t wanted_bytes)>;

  Control(Supervisor supervisor, size_t threads, const Thresholds& thresholds);

  const Thresholds& thresholds() const { return thresholds_; }
  size_t threads() const { return pool_.size(); }
  // Into how many tasks a job of so many multiplications is worth cutting just now.
  size_t useful_tasks(double work) const;
  void describe_matrix(size_t rows, size_t columns);
  void poll();
  // The same, for loops whose body costs less than reading the clock. Not for worker threads.
  void poll_sometimes() {
    if (++ticks_ % 64 == 0) poll();
  }
  // Announces an allocation, so that a memory limit stops the run before it is passed.
  void reserve(size_t bytes);
  // Runs task(0) ... task(count - 1). `work` counts multiplications: small jobs use one thread.
  void parallel(size_t count, double work, const ThreadPool::Task& task);
  // Hands out `count` lanes in groups of `size`, as task(worker, first lane, lanes).
  void share_lanes(size_t count, size_t size, size_t workers, double work,
                   const std::function<void(size_t, size_t, size_t)>& task);

  // The count of work: adding c times a row of n stored entries takes n multiplications, unless c
  // is 0. It must not depend on how a job is cut into tasks. Any thread may add to it.
  void count(uint64_t more) { multiplications_.fetch_add(more, std::memory_order_relaxed); }
  uint64_t multiplications() const { return multiplications_; }
  // The methods that ran, by names that last. Not for worker threads.
  void note(std::string_view method) { methods_.insert(method); }
  const std::set<std::string_view>& methods() const { return methods_; }

 private:
  using Clock = std::chrono::steady_clock;
  struct Abandoned {};

  void attempt(const std::function<void()>& action);

  Supervisor supervisor_;
  const Thresholds thresholds_;
  std::set<std::string_view> methods_;
  size_t rows_ = 0, columns_ = 0, ticks_ = 0, owner_jobs_ = 0;
  std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point next_report_;
  std::atomic<bool> abandoned_ = false;
  std::atomic<uint64_t> multiplications_ = 0;
  std::exception_ptr failure_;  // Why the jobs were abandoned.
  ThreadPool pool_;
};

}  // namespace gbaudit
