#include "matrices/matrix_monomials.hpp"

#include <optional>
#include <utility>

namespace gbaudit {
namespace {

// The time of a look-up, and of sorting a monomial, in multiplications of bytes.
constexpr double kLookUpWork = 50, kSortWork = 500;

struct Ranked {
  uint64_t rank;
  uint32_t id;
};

// Sorts monomials that agree before word `w`, and have its rank.
void sort_from_word(std::span<Ranked> some, size_t w, const WordSet& set, const Packing& packing) {
  std::ranges::sort(some, {}, &Ranked::rank);
  if (++w == packing.width()) return;
  for (auto first = some.begin(); first != some.end();) {
    const auto last =
        std::find_if(first, some.end(), [&](auto r) { return r.rank != first->rank; });
    if (last - first > 1) {
      for (auto at = first; at != last; ++at) at->rank = packing.rank(set[at->id], w);
      sort_from_word({first, last}, w, set, packing);
    }
    first = last;
  }
}

}  // namespace

uint32_t MatrixMonomials::find(std::span<const Exponent> exponents, uint32_t degree,
                               std::vector<uint64_t>& words) const {
  if (!packing_.holds(degree)) return kNone;
  words.resize(packing_.width());
  packing_.pack(exponents, degree, words.data());
  return monomials_.find(words.data(), monomials_.hash(words.data()));
}

// A sample's ranks cut them into parts, which threads sort.
std::vector<uint32_t> MatrixMonomials::sorted(uint32_t first, Control& control) const {
  constexpr size_t kPart = 4096, kMostParts = 256;
  const size_t count = size() - first, parts = std::clamp<size_t>(count / kPart, 1, kMostParts);
  auto rank_of = [&](size_t i) { return packing_.rank(monomials_[first + i], 0); };
  std::vector<uint64_t> cuts(kMostParts, UINT64_MAX);
  for (size_t part = 1; part < parts; ++part) cuts[part] = rank_of(part * count / parts);
  cuts[0] = 0;
  std::sort(cuts.begin(), cuts.begin() + parts);

  std::vector<uint8_t> part_of(count);
  std::vector<size_t> ends(kMostParts + 1);
  for (size_t i = 0; i < count; ++i) {
    size_t part = 0;
    for (size_t step = std::bit_ceil(parts) / 2; step; step /= 2)
      part += step * (cuts[part + step] <= rank_of(i));
    ++ends[(part_of[i] = std::min(part, parts - 1)) + 1];
  }
  for (size_t part = 1; part < parts; ++part) ends[part] += ends[part - 1];
  LargeVector<Ranked> ranked(count);
  for (uint32_t i = 0; i < count; ++i) ranked[ends[part_of[i]]++] = {rank_of(i), first + i};

  control.parallel(parts, kSortWork * count, [&](size_t part) {
    control.poll();
    const size_t begin = part ? ends[part - 1] : 0;
    sort_from_word(std::span(ranked).subspan(begin, ends[part] - begin), 0, monomials_, packing_);
  });
  std::vector<uint32_t> ids(count);
  std::ranges::transform(ranked, ids.begin(), &Ranked::id);
  return ids;
}

void MatrixMonomials::update(uint32_t degree) {
  packed_->update(degree);
  const Packing& wider = packed_->packing();
  if (wider == packing_) return;
  words_.resize(wider.width());
  for (WordSet* set : {&monomials_, &multipliers_}) {
    WordSet repacked(wider.width());
    for (size_t id = 0; id < set->size(); ++id) {
      packing_.unpack((*set)[id], exponents_);
      wider.pack(exponents_, packing_.degree((*set)[id]), words_.data());
      repacked.insert(words_.data());
    }
    *set = std::move(repacked);
  }
  packing_ = wider;
}

uint32_t MatrixMonomials::multiplier(uint32_t id, Monomial divisor) {
  for (size_t w = 0; w < words_.size(); ++w) words_[w] = monomials_[id][w] - (*packed_)[divisor][w];
  return multipliers_.insert(words_.data());
}

void MatrixMonomials::expect(uint32_t multiplier, size_t terms) {
  products_.resize(multipliers_.size());
  auto& [asked, ids] = products_[multiplier];
  if ((asked += terms) >= table_.size()) ids.resize(table_.size(), kNone), asked = 0;
}

Monomial MatrixMonomials::intern(uint32_t id) {
  unpack(id, exponents_);
  return table_.intern(exponents_);
}

// One thread's share of a wave. It only reads the set, and keeps the products that it misses.
// Threads may write the same id to the same known product, which is why those are atomic.
template <size_t kWidth>
class alignas(64) MatrixMonomials::Search {
 public:
  explicit Search(MatrixMonomials& owner)
      : owner_(owner), set_(owner.monomials_), batch_words_(kBatch * width()), shift_(width()) {}

  void add(const Stretch& stretch, uint32_t* ids) {
    const PackedTable& packed = *owner_.packed_;
    const Monomial* const factors = stretch.polynomial->support->data();
    for (size_t w = 0; w < width(); ++w)
      shift_[w] = set_[stretch.lead][w] - packed[stretch.polynomial->lead][w];
    std::span<uint32_t> known;
    if (stretch.multiplier != kNone) known = owner_.products_[stretch.multiplier].ids;
    if (known.empty()) {
      for (size_t k = stretch.begin; k < stretch.end; ++k)
        ask(packed[factors[k]], ids + k, nullptr);
      return;
    }
    constexpr size_t kRun = 256;
    for (size_t first = stretch.begin; first < stretch.end; first += kRun) {
      uint32_t missed[kRun], misses = 0;
      for (size_t k = first, end = std::min<size_t>(first + kRun, stretch.end); k < end; ++k) {
        const Monomial m = factors[k];
        const uint32_t id = m < known.size() ? __atomic_load_n(&known[m], __ATOMIC_RELAXED) : kNone;
        missed[misses] = k;
        misses += (ids[k] = id) == kNone;
      }
      for (size_t k : std::span(missed, misses))
        ask(packed[factors[k]], ids + k, factors[k] < known.size() ? &known[factors[k]] : nullptr);
    }
  }

  // Each pass waits for memory, but for many addresses at once.
  void finish_batch() {
    const size_t count = std::exchange(count_, 0);
    for (size_t i = 0; i < count; ++i) set_.prefetch_key(batch_[i].hash);
    for (size_t i = 0; i < count; ++i) {
      const uint64_t* const words = &batch_words_[i * width()];
      if (const uint32_t id = set_.find<kWidth>(words, batch_[i].hash); id != kNone) {
        batch_[i].answer(id);
      } else {
        missed_.push_back(batch_[i]);
        for (size_t w = 0; w < width(); ++w) missed_words_.push_back(words[w]);
      }
    }
  }

  // For one thread at a time, once all have finished.
  void insert_missed() {
    constexpr size_t kAhead = 8;
    for (size_t i = 0; i < missed_.size(); ++i) {
      if (i + kAhead < missed_.size()) set_.prefetch_slot(missed_[i + kAhead].hash);
      missed_[i].answer(set_.insert<kWidth>(&missed_words_[i * width()], missed_[i].hash));
    }
  }

 private:
  static constexpr size_t kBatch = 64;
  struct Question {
    uint64_t hash;
    uint32_t *id, *known;

    void answer(uint32_t found) const {
      *id = found;
      if (known) __atomic_store_n(known, found, __ATOMIC_RELAXED);
    }
  };

  size_t width() const { return kWidth ? kWidth : set_.width(); }

  [[gnu::always_inline]] void ask(const uint64_t* factor, uint32_t* id, uint32_t* known) {
    uint64_t* const words = &batch_words_[count_ * width()];
    for (size_t w = 0; w < width(); ++w) words[w] = factor[w] + shift_[w];
    const uint64_t hash = set_.hash<kWidth>(words);
    set_.prefetch_slot(hash);
    batch_[count_] = {hash, id, known};
    if (++count_ == kBatch) finish_batch();
  }

  MatrixMonomials& owner_;
  WordSet& set_;
  Question batch_[kBatch];
  uint32_t count_ = 0;
  std::vector<uint64_t> batch_words_, shift_, missed_words_;
  std::vector<Question> missed_;
};

// The new monomials get their ids in the order of the terms, for any number of threads.
template <size_t kWidth>
void MatrixMonomials::look_up_wave(std::span<const Stretch> wave, size_t terms,
                                   const ColumnLists& lists, Control& control) {
  const size_t tasks = std::min(control.useful_tasks(kLookUpWork * terms), wave.size());
  std::vector<std::optional<Search<kWidth>>> searches(tasks);
  control.parallel(tasks, kLookUpWork * terms, [&](size_t task) {
    Search<kWidth>& search = searches[task].emplace(*this);
    for (size_t i = wave.size() * task / tasks; i < wave.size() * (task + 1) / tasks; ++i)
      search.add(wave[i], lists[wave[i].list].data());
    search.finish_batch();
  });
  for (auto& search : searches) search->insert_missed();
}

void MatrixMonomials::look_up(std::span<const Stretch> stretches, const ColumnLists& lists,
                              Control& control) {
  while (!stretches.empty()) {
    size_t count = 0, terms = 0;
    do {
      terms += stretches[count].end - stretches[count].begin;
    } while (++count < stretches.size() && terms < control.thresholds().wave_terms);
    const auto wave = stretches.first(count);
    packing_.width() == 1   ? look_up_wave<1>(wave, terms, lists, control)
    : packing_.width() == 2 ? look_up_wave<2>(wave, terms, lists, control)
                            : look_up_wave<0>(wave, terms, lists, control);
    stretches = stretches.subspan(count);
    control.poll();
  }
}

}  // namespace gbaudit
