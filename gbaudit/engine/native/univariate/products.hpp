// Products of matrices of polynomials, in which each entry is transformed once.
#pragma once

#include <map>

#include "runtime/control.hpp"
#include "univariate/dense.hpp"
#include "univariate/encodings.hpp"

namespace gbaudit {

template <class Field>
class Products {
 public:
  using Element = typename Field::Element;
  using Rows = std::vector<std::vector<const Dense<Field>*>>;

  explicit Products(const Field& field) : field(field) {}
  Products(const Products&) = delete;

  // The sum of products of each of `left` with each of `right`, row after row.
  std::vector<Dense<Field>> dots(const Rows& left, const Rows& right, Control& control) {
    std::vector<Dense<Field>> sums(left.size() * right.size());
    std::vector<Pair> long_pairs;
    for (size_t k = 0; !sums.empty() && k < left[0].size(); ++k) {
      for (size_t i = 0; i < sums.size(); ++i) {
        const Pair pair{left[i / right.size()].at(k), right[i % right.size()].at(k), i};
        if (pair.a->size() == 0 || pair.b->size() == 0) continue;
        control.count(pair.work());
        if (!add_if_short(pair, sums[i], control)) long_pairs.push_back(pair);
      }
    }
    if (!long_pairs.empty()) add_long(long_pairs, sums, control);
    for (Dense<Field>& sum : sums) sum.trim();
    return sums;
  }

  const Field field;

 private:
  // A transform costs as much as this many multiplications for each coefficient, and to start.
  static constexpr size_t kTransformWork = 8, kTransformStart = 256;
  // Above this size, the primes take turns, so that threads do not multiply the memory.
  static constexpr size_t kMostSideBySide = size_t{1} << 22;

  struct Pair {
    const Dense<Field>*a, *b;
    size_t sum;
    size_t length() const { return a->size() + b->size() - 1; }
    // What it counts as, whichever way it is done: engine/univariate/ring.py says the same.
    size_t work() const {
      return std::min(a->size() * b->size(), length() * std::bit_width(length()));
    }
  };

  bool add_if_short(const Pair& pair, Dense<Field>& sum, Control& control) const {
    const auto [shorter, longer] =
        pair.a->size() < pair.b->size() ? std::pair(pair.a, pair.b) : std::pair(pair.b, pair.a);
    if constexpr (requires { Field::kLongestDirect; }) {
      if (shorter->size() > Field::kLongestDirect) return false;
      control.reserve(4 * pair.length() * sizeof(Element));
      sum.terms.resize(std::max(sum.size(), pair.length()));
      field.add_product(sum.terms.data(), shorter->terms, longer->terms, control);
      return true;
    }
    const size_t most = (kTransformWork * pair.length() + kTransformStart) / longer->size();
    size_t count = 0;
    for (const Element& c : shorter->terms) {
      if ((count += !is_zero(c)) > most) return false;
    }
    control.reserve(pair.length() * sizeof(Element));
    control.poll_sometimes();
    sum.terms.reserve(pair.length());
    for (size_t i = 0; i < shorter->size(); ++i) {
      sum.add_multiple(field, longer->terms, shorter->terms[i], i);
    }
    return true;
  }

  void add_long(const std::vector<Pair>& pairs, std::vector<Dense<Field>>& sums, Control& control) {
    std::vector<size_t> lengths(sums.size()), products(sums.size());
    for (const Pair& pair : pairs) {
      lengths[pair.sum] = std::max(lengths[pair.sum], pair.length());
      products[pair.sum] += std::min(pair.a->size(), pair.b->size());
    }
    const auto shape = transform_shape(std::ranges::max(lengths) * Encoding<Field>::slots(field));
    const size_t primes = Encoding<Field>::primes_for(field, std::ranges::max(products));
    if (shape.size >> kTransformBits || primes > kTransformPrimes) throw std::bad_alloc();
    const auto& encoding = encodings_.try_emplace(primes, field, primes).first->second;
    control.reserve((sums.size() * primes + 2) * shape.size * sizeof(double) +
                    sums.size() * std::ranges::max(lengths) * sizeof(Element));

    const double work = 1.0 * kTransformWork * shape.points * pairs.size() * primes;
    std::vector<std::vector<Spectrum>> images(primes);
    control.parallel(primes, shape.size > kMostSideBySide ? 0 : work, [&](size_t prime) {
      images[prime].resize(sums.size());
      find_images(pairs, encoding, prime, shape, images[prime], control);
    });
    for (size_t s = 0; s < sums.size(); ++s) {
      std::vector<const double*> residues;
      for (const auto& of_prime : images) residues.push_back(of_prime[s].values());
      auto& terms = sums[s].terms;
      if (terms.size() < lengths[s]) terms.resize(lengths[s]);
      const size_t tasks = control.useful_tasks(1.0 * lengths[s] * primes);
      control.parallel(tasks, work, [&](size_t task) {
        encoding.add_back(residues, lengths[s] * task / tasks, lengths[s] * (task + 1) / tasks,
                          terms.data());
      });
      for (auto& of_prime : images) of_prime[s] = {};
    }
  }

  // The sums modulo one prime. A spectrum is held from its first pair to its last.
  static void find_images(const std::vector<Pair>& pairs, const Encoding<Field>& encoding,
                          size_t which, const TransformShape& shape, std::vector<Spectrum>& images,
                          Control& control) {
    const TransformPrime& prime = transform_primes()[which];
    std::map<const Dense<Field>*, Spectrum> held;
    auto values = [&](const Dense<Field>* f) {
      Spectrum& spectrum = f->kept.empty() ? held[f] : f->kept[which];
      if (spectrum.shape.size != shape.size || spectrum.shape.points < shape.points) {
        control.poll();
        spectrum = Spectrum(shape);
        encoding.forward(prime, shape, f->terms, spectrum.values());
      }
      return spectrum.values();
    };
    std::map<const Dense<Field>*, const Pair*> last;
    for (const Pair& pair : pairs) {
      for (const Dense<Field>* f : {pair.a, pair.b}) {
        if (f->kept.empty()) last[f] = &pair;
      }
    }
    for (const Pair& pair : pairs) {
      Spectrum& image = images[pair.sum];
      if (!image.values()) std::fill_n((image = Spectrum(shape)).values(), shape.size, 0.0);
      add_pointwise(prime, shape.points, values(pair.a), values(pair.b), image.values());
      for (const Dense<Field>* f : {pair.a, pair.b}) {
        if (f->kept.empty() && last[f] == &pair) held.erase(f);
      }
    }
    for (const Spectrum& image : images) {
      control.poll();
      if (image.values()) transform_back(prime, shape, encoding.scale(which), image.values());
    }
  }

  std::map<size_t, Encoding<Field>> encodings_;  // By their number of primes.
};

}  // namespace gbaudit
