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

  // Large ones bypass the heap, where the holes that they leave would still take memory.
  T* allocate(size_t count) {
    if (!is_large(count)) return static_cast<T*>(operator new(count * sizeof(T), kCacheLine));
    void* const memory =
        mmap(nullptr, bytes(count), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    madvise(memory, bytes(count), MADV_HUGEPAGE);  // Only advice: it may fail.
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, size_t count) {
    is_large(count) ? void(munmap(memory, bytes(count))) : operator delete(memory, kCacheLine);
  }

 private:
  static constexpr std::align_val_t kCacheLine{64};
  static constexpr size_t kPage = size_t{2} << 20;

  static bool is_large(size_t count) { return count * sizeof(T) >= kPage / 2; }
  // Linux aligns a mapping of whole huge pages.
  static size_t bytes(size_t count) { return count * sizeof(T) + -(count * sizeof(T)) % kPage; }
};

template <class T>
using LargeVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace gbaudit
