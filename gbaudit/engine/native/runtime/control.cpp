#include "runtime/control.hpp"

#include <algorithm>
#include <utility>

namespace gbaudit {
namespace {

constexpr std::chrono::milliseconds kReportInterval{40};
constexpr size_t kLargeAllocation = size_t{8} << 20;

}  // namespace

Control::Control(Supervisor supervisor, size_t threads, const Thresholds& thresholds)
    : supervisor_(std::move(supervisor)),
      thresholds_(thresholds),
      next_report_(Clock::now() + kReportInterval),
      pool_(threads) {}

void Control::describe_matrix(size_t rows, size_t columns) {
  rows_ = rows;
  columns_ = columns;
}

void Control::poll() {
  if (abandoned_) throw Abandoned{};
  if (std::this_thread::get_id() == owner_ && Clock::now() >= next_report_) {
    supervisor_(rows_, columns_, 0);
    next_report_ = Clock::now() + kReportInterval;
  }
}

void Control::reserve(size_t bytes) {
  if (bytes >= kLargeAllocation) supervisor_(rows_, columns_, bytes);
}

size_t Control::useful_tasks(double work) const {
  const size_t idle = pool_.idle();
  return idle == 0 ? 1 : std::clamp(work / (thresholds_.task_work + 1), 1.0, 4.0 * (idle + 1));
}

void Control::parallel(size_t count, double work, const ThreadPool::Task& task) {
  if (count < 2 || useful_tasks(work) < 2) {
    for (size_t i = 0; i < count; ++i) task(i);
    return;
  }
  const bool is_owner = std::this_thread::get_id() == owner_;
  if (is_owner) ++owner_jobs_;
  pool_.run(count, [&](size_t i) { attempt([&] { task(i); }); }, [&] { attempt([&] { poll(); }); });
  // The supervisor's exception is Python's, which no other thread may touch.
  if (is_owner && --owner_jobs_ == 0 && abandoned_.exchange(false)) {
    std::rethrow_exception(std::exchange(failure_, nullptr));
  }
  if (abandoned_) throw Abandoned{};
}

void Control::share_lanes(size_t count, size_t size, size_t workers, double work,
                          const std::function<void(size_t, size_t, size_t)>& task) {
  std::atomic<size_t> next = 0;
  parallel(workers, work, [&](size_t worker) {
    for (size_t first; (first = next.fetch_add(size)) < count;)
      task(worker, first, std::min(size, count - first));
  });
}

void Control::attempt(const std::function<void()>& action) {
  try {
    if (!abandoned_) action();
  } catch (...) {
    if (!abandoned_.exchange(true)) failure_ = std::current_exception();
  }
}

}  // namespace gbaudit
