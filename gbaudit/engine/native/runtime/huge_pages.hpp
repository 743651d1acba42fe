// Large arrays that are read and written all over. On huge pages they miss the TLB far less.
#pragma once

#include <sys/mman.h>

#include <atomic>
#include <new>
#include <vector>

namespace gbaudit {

class HugePages {
 public:
  static void* allocate(size_t bytes) {
    const size_t count = pages(bytes);
    if (count == 0) return operator new(bytes + -bytes % kCacheLine, std::align_val_t{kCacheLine});
    if (void* spare = count <= kMostSpare ? spares_[count - 1].exchange(nullptr) : nullptr)
      return spare;
    void* const memory = operator new(count * kPage, std::align_val_t{kPage});
#ifdef MADV_HUGEPAGE
    madvise(memory, count * kPage, MADV_HUGEPAGE);  // Only advice: it may fail.
#endif
    return memory;
  }

  static void release(void* memory, size_t bytes) {
    const size_t count = pages(bytes);
    if (count > 0 && count <= kMostSpare) memory = spares_[count - 1].exchange(memory);
    operator delete(memory, std::align_val_t{count ? kPage : kCacheLine});
  }

 private:
  static constexpr size_t kCacheLine = 64, kPage = size_t{2} << 20, kMostSpare = 2;

  static size_t pages(size_t bytes) { return bytes < kPage / 2 ? 0 : (bytes - 1) / kPage + 1; }

  // One array of each small size. Clearing a fresh page would cost much of a small step.
  static inline std::atomic<void*> spares_[kMostSpare];
};

template <class T>
struct HugePageAllocator {
  using value_type = T;

  HugePageAllocator() = default;
  template <class U>
  explicit HugePageAllocator(const HugePageAllocator<U>&) {}
  bool operator==(const HugePageAllocator&) const = default;

  T* allocate(size_t count) { return static_cast<T*>(HugePages::allocate(count * sizeof(T))); }
  void deallocate(T* memory, size_t count) { HugePages::release(memory, count * sizeof(T)); }
};

template <class T>
using LargeVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace gbaudit
