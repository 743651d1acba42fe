// A hash set of keys that all have the same number of words. They are numbered as they come.
#pragma once

#include <new>
#include <span>

#include "monomials/table.hpp"

namespace gbaudit {

// Hot loops may give the width as `kWidth`, and 0 stands for any. Threads may share const calls.
class WordSet {
 public:
  explicit WordSet(size_t width) : width_(width), slots_(64, kNone) {}

  size_t size() const { return size_; }
  size_t width() const { return width_; }
  // Valid until the next new key.
  const uint64_t* operator[](size_t id) const { return keys_.data() + id * width_; }

  template <size_t kWidth = 0>
  uint64_t hash(const uint64_t* key) const {
    uint64_t hash = 0;
    for (size_t w = 0; w < (kWidth ? kWidth : width_); ++w) {
      const __uint128_t product = __uint128_t{hash ^ key[w]} * 0x9E3779B97F4A7C15u;
      hash = static_cast<uint64_t>(product ^ product >> 64);
    }
    return hash * 0xD6E8FEB86659FD93u;
  }

  // A search reads a slot and then a key. Both can be fetched for many searches at once.
  [[gnu::always_inline]] void prefetch_slot(uint64_t hash) const {
    __builtin_prefetch(&slots_[home(hash)]);
  }
  [[gnu::always_inline]] void prefetch_key(uint64_t hash) const {
    const uint32_t id = slots_[home(hash)] ^ tag(hash);
    __builtin_prefetch((*this)[id < size_ ? id : 0]);
  }

  // The key's number, or kNone.
  template <size_t kWidth = 0>
  uint32_t find(const uint64_t* key, uint64_t hash) const {
    const uint32_t slot = slots_[slot_of<kWidth>(key, hash)];
    return slot == kNone ? kNone : slot & mask();
  }

  // The key's number, whether it is new or not. It must not point into this set.
  template <size_t kWidth = 0>
  uint32_t insert(const uint64_t* key, uint64_t hash) {
    uint32_t& slot = slots_[slot_of<kWidth>(key, hash)];
    if (slot != kNone) return slot & mask();
    slot = tag(hash) | size_;
    for (size_t w = 0; w < (kWidth ? kWidth : width_); ++w) keys_.push_back(key[w]);
    if (2 * ++size_ == slots_.size()) grow();
    return size_ - 1;
  }
  uint32_t insert(const uint64_t* key) { return insert(key, hash(key)); }

 private:
  // The number of slots is a power of two. A slot holds a key's number, which is below half of
  // that, and above it a tag of further bits of the hash.
  uint32_t mask() const { return slots_.size() - 1; }
  uint32_t home(uint64_t hash) const { return hash >> 32 & mask(); }
  uint32_t tag(uint64_t hash) const { return hash >> 32 & ~mask(); }

  // The one that holds the key, or else the empty one where it belongs.
  template <size_t kWidth>
  uint32_t slot_of(const uint64_t* key, uint64_t hash) const {
    const size_t width = kWidth ? kWidth : width_;
    for (uint32_t at = home(hash);; at = (at + 1) & mask()) {
      if (const uint32_t id = slots_[at] ^ tag(hash); id < size_) {
        uint64_t difference = 0;
        for (size_t w = 0; w < width; ++w) difference |= key[w] ^ keys_[id * width + w];
        if (difference == 0) return at;
      }
      if (slots_[at] == kNone) return at;
    }
  }

  void grow() {
    if (slots_.size() >> 31) throw std::bad_alloc();
    slots_.assign(2 * slots_.size(), kNone);
    constexpr uint32_t kAhead = 16;
    uint64_t hashes[kAhead];
    for (uint32_t id = 0; id < size_ + kAhead; ++id) {
      uint64_t& own = hashes[id % kAhead];
      if (id >= kAhead) {
        uint32_t at = home(own);
        while (slots_[at] != kNone) at = (at + 1) & mask();
        slots_[at] = tag(own) | (id - kAhead);
      }
      if (id < size_) prefetch_slot(own = hash((*this)[id]));
    }
  }

  size_t width_;
  uint32_t size_ = 0;
  LargeVector<uint64_t> keys_;
  LargeVector<uint32_t> slots_;
};

}  // namespace gbaudit
