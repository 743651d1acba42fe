// Threads that share the tasks of nested jobs.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace gbaudit {

// A task may start a job of its own. A thread that runs out of work then helps with that one, so
// a few large tasks end together even on cores of different speeds.
class ThreadPool {
 public:
  using Task = std::function<void(size_t)>;

  // `size` counts the thread that makes the ThreadPool. The others start when they are first
  // needed.
  explicit ThreadPool(size_t size) : size_(size), idle_(size - 1) {}
  ~ThreadPool();

  size_t size() const { return size_; }
  // The number of threads without a task. It is only a hint.
  size_t idle() const { return idle_.load(std::memory_order_relaxed); }
  // Runs task(0) ... task(count - 1), and calls `meanwhile` now and then as it waits for them.
  // Neither may throw.
  void run(size_t count, const Task& task, const std::function<void()>& meanwhile);

 private:
  using Lock = std::unique_lock<std::mutex>;
  struct Job {
    const Task& task;
    size_t count, taken = 0, done = 0;
  };

  void hire(size_t helpers);
  void serve();
  void do_task(Job& job, Lock& lock);
  bool help(const Job* own, Lock& lock);
  void wait_for_news(Lock& lock);
  void announce();

  const size_t size_;
  std::atomic<size_t> idle_, news_ = 0;
  std::mutex mutex_;
  std::condition_variable woken_;
  std::vector<Job*> jobs_;  // The oldest first.
  std::vector<std::thread> helpers_;
  bool dismissed_ = false;
};

}  // namespace gbaudit
