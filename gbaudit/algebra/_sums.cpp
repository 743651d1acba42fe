// gbaudit.algebra._sums: the loop over terms behind sums.py. A basis has millions of them.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

namespace nb = nanobind;

namespace {

// Remembers a function's texts by the identity of its arguments, which polynomials mostly share.
class Texts {
 public:
  explicit Texts(nb::callable text_of) : text_of_(std::move(text_of)) {}

  // Valid until the next call.
  std::string_view operator[](nb::handle key) {
    if (const Slot& known = slot_of(key); known.key.is_valid()) return view(known);
    const auto text = nb::cast<std::string>(text_of_(key));
    if (2 * ++count_ > slots_.size() || letters_.size() > kMostLetters) make_room();
    Slot& slot = slot_of(key) = {nb::borrow(key), letters_.size(), text.size()};
    letters_ += text;
    return view(slot);
  }

 private:
  static constexpr size_t kMostSlots = size_t{1} << 19, kMostLetters = size_t{1} << 24;
  struct Slot {
    nb::object key;  // Held, so that no other object takes its address.
    size_t start = 0, length = 0;
  };

  std::string_view view(const Slot& slot) const { return {&letters_[slot.start], slot.length}; }

  Slot& slot_of(nb::handle key) {
    size_t i = uint64_t{reinterpret_cast<uintptr_t>(key.ptr())} * 0x9E3779B97F4A7C15u >> 40;
    for (;; ++i) {
      Slot& slot = slots_[i & (slots_.size() - 1)];
      if (!slot.key.is_valid() || slot.key.is(key)) return slot;
    }
  }

  void make_room() {
    const bool forgets = slots_.size() == kMostSlots || letters_.size() > kMostLetters;
    std::vector<Slot> old(forgets ? slots_.size() : 2 * slots_.size());
    slots_.swap(old);
    if (forgets) return count_ = 1, letters_.clear();
    for (Slot& slot : old) {
      if (slot.key.is_valid()) slot_of(slot.key) = std::move(slot);
    }
  }

  nb::callable text_of_;
  std::vector<Slot> slots_{16};
  std::string letters_;
  size_t count_ = 0;
};

constexpr auto kDigits = [] {
  std::array<std::array<char, 4>, 10000> all{};
  for (int n = 0; n < 10000; ++n) {
    for (int place = 3, rest = n; place >= 0; --place, rest /= 10) all[n][place] = '0' + rest % 10;
  }
  return all;
}();

constexpr auto kPowersOfTen = [] {
  std::array<uint64_t, 20> all{1};
  for (size_t e = 1; e < all.size(); ++e) all[e] = 10 * all[e - 1];
  return all;
}();

void append_monomial(std::string& text, nb::handle exponents,
                     const std::vector<std::string>& names) {
  if (nb::len(exponents) != names.size())
    throw nb::value_error("expected an exponent for each variable");
  const size_t start = text.size();
  for (size_t v = 0; v < names.size(); ++v) {
    uint32_t exponent = 0;
    const nb::object given = exponents[v];
    const bool fits = nb::try_cast(given, exponent);
    if (fits && exponent == 0) continue;
    text.append(text.size() > start, '*').append(names[v]);
    if (!fits)
      text.append(1, '^').append(nb::str(nb::handle(given)).c_str());
    else if (exponent > 1)
      text.append(1, '^').append(std::to_string(exponent));
  }
  if (text.size() == start) text += '1';
}

class Joiner {
 public:
  using Names = std::optional<std::vector<std::string>>;

  // Coefficients are spelled here if they are `decimal`, or sums of `bit_texts`. Else by `prefix`.
  Joiner(nb::callable prefix, nb::callable monomial, bool decimal,
         std::vector<std::string> bit_texts, Names names)
      : prefixes_(std::move(prefix)),
        monomials_(std::move(monomial)),
        decimal_(decimal),
        bit_texts_(std::move(bit_texts)),
        names_(std::move(names)) {}

  nb::str join(const nb::tuple& monomials, const nb::tuple& coefficients, size_t start,
               size_t stop) {
    if (stop > monomials.size() || stop > coefficients.size()) throw nb::index_error();
    size_ = 0;
    for (size_t k = start; k < stop; ++k) {
      uint64_t value;
      if (!decimal_ || !nb::try_cast(coefficients[k], value, false) || !append_decimal(value))
        append(prefixes_[coefficients[k]]);
      append(monomials_[monomials[k]]);
    }
    return nb::str(text_.data(), size_);
  }

  nb::str join_packed(const nb::list& columns, const nb::bytes& places, const nb::bytes& values,
                      size_t start, size_t stop) {
    const size_t count = places.size() / 4, width = values.size() / std::max<size_t>(count, 1);
    if (stop > count || width < 4 || width > sizeof(Long)) throw nb::index_error();
    if (!columns.is(columns_) || spelled_.size() != columns.size()) {
      columns_ = columns;
      spelled_.assign(columns.size(), {});
      letters_.clear();
    }
    const char *const place_bytes = places.c_str(), *const value_bytes = values.c_str();
    size_ = 0;
    for (size_t k = start; k < stop; ++k) {
      const auto place = word_at<uint32_t>(place_bytes, k);
      append_coefficient(value_bytes + k * width, width);
      Spelling& monomial = spelled_.at(place);
      if (monomial.length == 0) monomial = spell(columns[place]);
      char* const to = room(monomial.length + kChunk);
      for (size_t i = 0; i < monomial.length; i += kChunk) {
        std::memcpy(to + i, &letters_[monomial.start + i], kChunk);
      }
      size_ += monomial.length;
    }
    return nb::str(text_.data(), size_);
  }

 private:
  // Copies of a fixed size need no call, and seldom a second round.
  static constexpr size_t kChunk = 32;
  static constexpr size_t kLongWords = 6;  // Of the longest packed coefficient.
  using Long = std::array<uint64_t, kLongWords>;
  struct Spelling {
    size_t start = 0, length = 0;
  };

  Spelling spell(nb::handle monomial) {
    const size_t start = letters_.size();
    if (names_)
      append_monomial(letters_, monomial, *names_);
    else
      letters_ += monomials_[monomial];
    const size_t length = letters_.size() - start;
    letters_.resize(start + (length / kChunk + 1) * kChunk);
    return {start, length};
  }

  template <class Word>
  static Word word_at(const char* bytes, size_t index) {
    Word word;
    std::memcpy(&word, bytes + index * sizeof word, sizeof word);
    return word;
  }

  // From so many bytes, the lowest first.
  void append_coefficient(const char* bytes, size_t width) {
    if (width <= 8) {
      const uint64_t value = width == 4 ? word_at<uint32_t>(bytes, 0) : word_at<uint64_t>(bytes, 0);
      if (decimal_ && append_decimal(value)) return;
      if (value < kSharedIntegers) return append(prefixes_[shared_integer(value)]);
    }
    Long number{};
    std::memcpy(number.data(), bytes, width);
    size_t bits = 0;
    for (uint64_t word : number) bits += std::popcount(word);
    // A single bit may be 1, or a power of the generator. They stand without a factor or brackets.
    if (bits > 1 && decimal_) return append_decimal(number);
    if (bits > 1 && !bit_texts_.empty()) return append_bits(bytes, width);
    const nb::handle integers(reinterpret_cast<PyObject*>(&PyLong_Type));
    append(prefixes_[integers.attr("from_bytes")(nb::bytes(bytes, width), "little")]);
  }

  void append_bits(const char* bytes, size_t width) {
    if (byte_texts_.empty()) spell_bytes();
    append(" + (");
    for (size_t i = std::min(width, byte_texts_.size() / 256); i-- > 0;) {
      append(byte_texts_[256 * i + uint8_t(bytes[i])]);
    }
    size_ -= 3;
    append(")*");
  }

  void spell_bytes() {
    for (size_t first = 0; first < bit_texts_.size(); first += 8) {
      for (size_t byte = 0; byte < 256; ++byte) {
        std::string& text = byte_texts_.emplace_back();
        for (size_t bit = std::min<size_t>(8, bit_texts_.size() - first); bit-- > 0;) {
          if (byte >> bit & 1) text.append(bit_texts_[first + bit]).append(" + ");
        }
      }
    }
  }

  // 16 digits at a time, from the last.
  void append_decimal(Long number) {
    char digits[20 * kLongWords + 16], *const end = std::end(digits), *start = end;
    for (size_t size = number.size();;) {
      while (size > 0 && number[size - 1] == 0) --size;
      if (size == 0) break;
      uint64_t rest = 0;
      for (size_t w = size; w-- > 0;) {
        const uint64_t word = number[w];
        number[w] = (static_cast<unsigned __int128>(rest) << 64 | word) / kPowersOfTen[16];
        rest = word - number[w] * kPowersOfTen[16];
      }
      for (int i = 0; i < 4; ++i, rest /= 10000) {
        std::memcpy(start -= 4, kDigits[rest % 10000].data(), 4);
      }
    }
    while (*start == '0') ++start;
    append(" + "), append({start, end}), append("*");
  }

  // Texts go by identity.
  nb::object shared_integer(uint64_t value) {
    if (value >= integers_.size()) integers_.resize(value + 1);
    if (!integers_[value].is_valid()) integers_[value] = nb::int_(value);
    return integers_[value];
  }

  char* room(size_t letters) {
    if (size_ + letters > text_.size()) text_.resize(2 * (size_ + letters));
    return text_.data() + size_;
  }

  void append(std::string_view text) {
    std::memcpy(room(text.size()), text.data(), text.size());
    size_ += text.size();
  }

  bool append_decimal(uint64_t value) {
    if (value <= 1) return false;
    size_t length = std::bit_width(value) * 1233 >> 12;  // 1233 / 2^12 is log10(2).
    length += value >= kPowersOfTen[length];
    char* const sign = room(24);
    size_ += length + 4;
    char* end = sign + 3 + length;
    *end = '*';
    // The sign then covers the leading zeros.
    for (; value; value /= 10000) std::memcpy(end -= 4, kDigits[value % 10000].data(), 4);
    std::memcpy(sign, " + ", 3);
    return true;
  }

  static constexpr uint64_t kSharedIntegers = 1 << 16;

  Texts prefixes_, monomials_;
  bool decimal_;
  std::vector<std::string> bit_texts_;
  Names names_;
  std::vector<std::string> byte_texts_;  // For each place of a byte, the sums of its 256 values.
  nb::object columns_;
  std::vector<Spelling> spelled_;  // Among `letters_`, for the columns that have occurred.
  std::string letters_;
  std::vector<nb::object> integers_;
  std::string text_;
  size_t size_ = 0;
};

}  // namespace

NB_MODULE(_sums, module) {
  nb::set_leak_warnings(false);
  module.def(
      "monomial_text",
      [](nb::handle monomial, const std::vector<std::string>& variables) {
        std::string text;
        append_monomial(text, monomial, variables);
        return text;
      },
      nb::arg("monomial"), nb::arg("variables"));
  nb::class_<Joiner>(module, "Joiner")
      .def(nb::init<nb::callable, nb::callable, bool, std::vector<std::string>, Joiner::Names>(),
           nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("join", &Joiner::join)
      .def("join_packed", &Joiner::join_packed);
}
