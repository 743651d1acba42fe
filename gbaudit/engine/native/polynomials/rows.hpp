// Dense rows over any field: an entry to a word, or over GF(2) 64 entries to a word.
//
// A Field has the types Element and Sum, both zero when value-initialized; `lanes`, which divides
// the width of every row; its `costs`; is_zero, one, negate, multiply, inverse, random, order;
// and add_product and reduce, which gather products in a Sum. It may have combine_rows and
// multiply_rows.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace gbaudit {

template <class Field>
constexpr bool kInterpreted = requires { Field::interpreted; };
template <class Field>
constexpr bool kPacked = requires { Field::packed; };

template <class Field>
using Word = std::conditional_t<kPacked<Field>, uint64_t, typename Field::Element>;
// A dense row. Whatever lies past a row's length is zero.
template <class Field>
using Row = std::vector<Word<Field>>;
// An entry as it is handed on: a large one is not copied.
template <class Field>
using Entry = std::conditional_t<std::is_scalar_v<Word<Field>>, Word<Field>, const Word<Field>&>;

template <class Field>
constexpr size_t kEntriesInWord = kPacked<Field> ? 64 : 1;

template <class Field>
size_t words(size_t entries) {
  return (entries + kEntriesInWord<Field> - 1) / kEntriesInWord<Field>;
}

template <class Field>
size_t padded(size_t width) {
  return (width + Field::lanes - 1) / Field::lanes * Field::lanes;
}

template <class Field>
size_t row_bytes(size_t width) {
  return words<Field>(padded<Field>(width)) * sizeof(Word<Field>);
}

template <class Field>
Row<Field> zero_row(size_t width) {
  return Row<Field>(words<Field>(padded<Field>(width)));
}

template <class Field>
Entry<Field> entry(const Word<Field>* row, size_t k) {
  if constexpr (kPacked<Field>) {
    return row[k / 64] >> k % 64 & 1;
  } else {
    return row[k];
  }
}

// Sets an entry that is still zero.
template <class Field>
void set_entry(Word<Field>* row, size_t k, Entry<Field> value) {
  if constexpr (kPacked<Field>) {
    row[k / 64] |= value << k % 64;
  } else {
    row[k] = value;
  }
}

// Calls visit(k, entry) for the nonzero ones among the first `length`, in increasing order.
template <class Field, class Visit>
void for_each_nonzero(const Word<Field>* row, size_t length, Visit visit) {
  for (size_t w = 0; w < words<Field>(length); ++w) {
    if constexpr (kPacked<Field>) {
      for (uint64_t rest = row[w]; rest; rest &= rest - 1)
        visit(64 * w + std::countr_zero(rest), 1);
    } else if (!Field::is_zero(row[w])) {
      visit(w, row[w]);
    }
  }
}

// The packed row of these entries, each 0 or 1, which fill whole words.
inline std::vector<uint64_t> packed_bits(std::span<const uint8_t> entries) {
  std::vector<uint64_t> row(entries.size() / 64);
  for (size_t w = 0; w < row.size(); ++w) {
    uint64_t word = 0;
    for (size_t k = 0; k < 64; k += 8) {
      uint64_t eight;
      std::memcpy(&eight, &entries[64 * w + k], 8);
      // The product gathers the lowest bit of each byte in the highest byte.
      constexpr bool kLittle = std::endian::native == std::endian::little;
      word |= eight * (kLittle ? 0x0102040810204080u : 0x8040201008040201u) >> 56 << k;
    }
    row[w] = word;
  }
  return row;
}

// A bit for each entry, which is set unless that is zero.
template <class Field>
std::vector<uint64_t> nonzero_places(const Row<Field>& row) {
  if constexpr (kPacked<Field>) return row;
  std::vector<uint8_t> flags(row.size() + -row.size() % 64);
  std::transform(row.begin(), row.end(), flags.begin(), [](auto& a) { return !Field::is_zero(a); });
  return packed_bits(flags);
}

// The number of set bits. Unlike std::popcount, this becomes vector code on every processor.
inline uint32_t count_bits(uint64_t x) {
  x -= x >> 1 & 0x5555555555555555u;
  x = (x & 0x3333333333333333u) + (x >> 2 & 0x3333333333333333u);
  x = (x + (x >> 4)) & 0x0F0F0F0F0F0F0F0Fu;
  x += x >> 8, x += x >> 16;
  return (x + (x >> 32)) & 127;
}

template <class Field>
size_t count_nonzero(const Word<Field>* row, size_t length) {
  uint32_t count = 0;
  for (const Word<Field>& word : std::span(row, words<Field>(length))) {
    if constexpr (kPacked<Field>) {
      count += count_bits(word);
    } else {
      count += !Field::is_zero(word);
    }
  }
  return count;
}

// The length without the zeros at its end.
template <class Field>
size_t used_length(const Word<Field>* row, size_t length) {
  size_t used = words<Field>(length);
  while (used > 0 && Field::is_zero(row[used - 1])) --used;
  if constexpr (kPacked<Field>) return used ? 64 * used - std::countl_zero(row[used - 1]) : 0;
  return used;
}

template <class Field>
size_t used_length(const Row<Field>& row) {
  return used_length<Field>(row.data(), row.size() * kEntriesInWord<Field>);
}

// Copies so many entries from the position `source` on to zeros from `target` on.
template <class Field>
void copy_entries(const Word<Field>* from, size_t source, Word<Field>* to, size_t target,
                  size_t count) {
  if constexpr (kPacked<Field>) {
    while (count > 0) {
      const size_t bits = std::min(count, 64 - target % 64), shift = source % 64;
      const uint64_t* const in = from + source / 64;
      uint64_t* const out = to + target / 64;
      size_t done = bits;
      if (bits == 64 && count > 128) {  // Whole words, of which each has another after it.
        for (size_t w = 0; w < count / 64 - 1; ++w)
          out[w] = in[w] >> shift | in[w + 1] << 1 << (63 - shift);
        done = 64 * (count / 64 - 1);
      } else {
        const uint64_t word = in[0] >> shift | (shift + bits > 64 ? in[1] << (64 - shift) : 0);
        out[0] |= (word & ~uint64_t{0} >> (64 - bits)) << target % 64;
      }
      source += done, target += done, count -= done;
    }
  } else if (count == 1) {
    to[target] = from[source];
  } else if (from + source != to + target) {
    std::copy_n(from + source, count, to + target);
  }
}

// Chosen positions of a row, as runs of neighbours, which can be moved together.
class Selection {
 public:
  // Positions come in increasing order.
  void push_back(uint32_t position) {
    if (runs_.empty() || runs_.back().first + runs_.back().count != position) {
      runs_.push_back({position, 0});
    }
    ++runs_.back().count;
  }

  // Copies the chosen entries below `length` side by side into a zero row. Returns their number.
  // Unless the row is packed, it may also move them within one row.
  template <class Field>
  size_t gather(const Word<Field>* from, size_t length, Word<Field>* to) const {
    size_t done = 0;
    for (const auto [first, count] : runs_) {
      if (first >= length) break;
      const size_t taken = std::min<size_t>(count, length - first);
      copy_entries<Field>(from, first, to, done, taken);
      done += taken;
    }
    return done;
  }

  // The reverse, for the first `length` entries of `from`. Returns the length that they then fill.
  template <class Field>
  size_t scatter(const Word<Field>* from, size_t length, Word<Field>* to) const {
    size_t done = 0, end = 0;
    for (auto run = runs_.begin(); done < length; ++run) {
      const size_t taken = std::min<size_t>(run->count, length - done);
      copy_entries<Field>(from, done, to, run->first, taken);
      done += taken;
      end = run->first + taken;
    }
    return end;
  }

 private:
  struct Run {
    uint32_t first, count;
  };

  std::vector<Run> runs_;
};

}  // namespace gbaudit
