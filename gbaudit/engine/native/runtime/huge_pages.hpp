// Large arrays that are read and written all over. On huge pages they miss the TLB far less.
#pragma once

#include <sys/mman.h>

#include <new>
#include <vector>

namespace gbaudit {

template <class T>
struct HugePageAllocator {
  using value_type = T;

  HugePageAllocator() = default;
  template <class U>
  explicit HugePageAllocator(const HugePageAllocator<U>&) {}
  bool operator==(const HugePageAllocator&) const = default;

  T* allocate(size_t count) {
    const size_t bytes = count * sizeof(T) + -(count * sizeof(T)) % unit(count);
    void* const memory = operator new(bytes, std::align_val_t{unit(count)});
#ifdef MADV_HUGEPAGE
    if (unit(count) == kPage) madvise(memory, bytes, MADV_HUGEPAGE);  // Only advice: it may fail.
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, size_t count) {
    // The hole that it leaves in the heap would otherwise still take memory.
    if (count * sizeof(T) > 4 * kPage) madvise(memory, count * sizeof(T), MADV_DONTNEED);
    operator delete(memory, std::align_val_t{unit(count)});
  }

 private:
  static constexpr size_t kCacheLine = 64, kPage = size_t{2} << 20;

  static size_t unit(size_t count) { return count * sizeof(T) < kPage / 2 ? kCacheLine : kPage; }
};

template <class T>
using LargeVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace gbaudit
