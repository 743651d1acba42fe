// Checks the kernels of the long primes and of GF(2^k): single products against arithmetic on one
// bit at a time, and rows against single products.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

#include "fields/long_prime.hpp"
#include "fields/wide.hpp"
#include "kernels/available.hpp"

namespace gbaudit {
namespace {

// With a word to spare.
using Number = Wide<7>;

template <class To, class From>
To resized(const From& from) {
  To to{};
  std::memcpy(&to, &from, std::min(sizeof to, sizeof from));
  return to;
}

Number ones(size_t count) {
  Number x{};
  for (size_t bit = 0; bit < count; ++bit) x.at[bit / 64] |= uint64_t{1} << bit % 64;
  return x;
}

Number sum(Number a, const Number& b) {
  unsigned __int128 carry = 0;
  for (size_t w = 0; w < 7; ++w) a.at[w] = carry = (carry >> 64) + a.at[w] + b.at[w];
  return a;
}

Number difference(const Number& a, Number b) {
  for (uint64_t& word : b.at) word = ~word;
  return sum(sum(a, b), {1});
}

Number two_power_plus(size_t exponent, int64_t offset) {
  return offset < 0 ? difference(ones(exponent), {uint64_t(-1 - offset)})
                    : sum(ones(exponent), {uint64_t(offset + 1)});
}

// Modulo a prime, or a polynomial over GF(2).
struct Plain {
  Number modulus;
  bool is_binary;

  size_t bits() const { return bit_length(modulus) - is_binary; }
  Number greatest() const { return is_binary ? ones(bits()) : difference(modulus, {1}); }
  Number add(Number a, const Number& b) const {
    if (is_binary) {
      for (size_t w = 0; w < 7; ++w) a.at[w] ^= b.at[w];
      return a;
    }
    const Number rest = difference(sum(a, b), modulus);
    return rest.at[6] ? sum(a, b) : rest;
  }
  Number multiply(const Number& a, const Number& b) const {
    Number product{};
    for (size_t bit = bits(); bit-- > 0;) {
      product = is_binary ? sum(product, product) : add(product, product);
      if (bit_length(product) > bits()) product = add(product, modulus);
      if (b.at[bit / 64] >> bit % 64 & 1) product = add(product, a);
    }
    return product;
  }
};

template <class Field>
class Check {
 public:
  using Element = typename Field::Element;

  Check(Field field, Plain plain, const char* kernels)
      : field_(field), plain_(plain), kernels_(kernels) {
    // As they are stored. The last ones have all their digits full, or empty.
    const Number greatest = plain.greatest(), full = ones(plain.bits() - 1);
    for (const Number& x :
         {Number{}, Number{1}, greatest, difference(greatest, {1}), full, sum(full, {1})}) {
      extremes_.push_back(resized<Element>(x));
    }
  }

  void run() {
    single_products();
    // Each way of leaving a remainder, and more than one block in each direction.
    for (Shape shape : {Shape{1, 1, 1}, {5, 2, 3}, {13, 15, 22}, {50, 7, 9}, {2, 3, 270}}) {
      rows(shape, [&] { return field_.random(random_); });
    }
    rows({7, 270, 5}, [&] { return any_extreme(); });
    rows({1, 512, 2}, [&] { return extremes_[2]; });
    rows({1, 3, 45}, [&] { return extremes_[2]; });
    rows({1, 512, 2}, [&] { return extremes_[4]; });
  }

 private:
  using Matrix = std::vector<std::vector<Element>>;
  struct Shape {
    size_t rows, depth, width;
  };

  Element any_extreme() { return extremes_[random_.below(extremes_.size())]; }
  Number number(const Element& a) const { return resized<Number>(field_.to_integer(a)); }

  template <class T>
  void expect(const T& found, const T& expected, const char* what) const {
    if (std::memcmp(&found, &expected, sizeof found) == 0) return;
    std::printf("wrong: %s of %s, on %zu bits\n", what, kernels_, plain_.bits());
    std::exit(1);
  }

  void single_products() {
    std::vector<Element> values = extremes_;
    for (const Element& a : extremes_) {
      expect(field_.to_integer(values.emplace_back(field_.from_integer(a))), a, "conversion");
    }
    values.push_back(field_.random(random_));
    typename Field::Sum total{};
    Number expected{};
    for (const Element& a : values) {
      expect(plain_.add(number(a), number(field_.negate(a))), Number{}, "negation");
      if (!Field::is_zero(a)) expect(number(field_.multiply(a, field_.inverse(a))), {1}, "inverse");
      for (const Element& b : values) {
        const Number product = plain_.multiply(number(a), number(b));
        expect(field_.multiply(a, b), field_.from_integer(resized<Element>(product)), "product");
        field_.add_product(total, a, b);
        expect(number(field_.reduce(total)), expected = plain_.add(expected, product), "sum");
      }
    }
  }

  template <class Draw>
  static Matrix filled(size_t rows, size_t columns, Draw draw) {
    Matrix matrix(rows, std::vector<Element>(columns));
    for (auto& row : matrix) std::ranges::generate(row, draw);
    return matrix;
  }

  static std::vector<Element*> starts(Matrix& matrix) {
    std::vector<Element*> all;
    for (auto& row : matrix) all.push_back(row.data());
    return all;
  }

  // A reduction is hardest where its result is extreme. So the results are chosen, and the rows
  // start from whatever leads there. The first column is left out, and must stay as it is.
  template <class Draw>
  void rows(Shape shape, Draw draw) {
    const auto [count, depth, width] = shape;
    Matrix in = filled(depth, width + 1, draw);
    const Matrix expected = filled(count, width + 1, [&] {
      return random_.below(2) ? any_extreme() : field_.random(random_);
    });
    for (bool transposed : {false, true}) {
      Matrix a = filled(transposed ? depth : count, transposed ? count : depth, draw);
      std::vector<uint32_t> lengths;
      for (auto& line : a) {
        if (count > 1 && random_.below(2)) line.resize(random_.below(line.size()));
        lengths.push_back(line.size());
      }
      Matrix start = expected;
      for (size_t i = 0; i < count; ++i) {
        for (size_t j = 1; j <= width; ++j) {
          typename Field::Sum rest{};
          field_.add_product(rest, field_.one(), expected[i][j]);
          for (size_t k = 0; k < depth; ++k) {
            const size_t line = transposed ? k : i, at = transposed ? i : k;
            if (at < lengths[line]) field_.add_product(rest, field_.negate(a[line][at]), in[k][j]);
          }
          start[i][j] = field_.reduce(rest);
        }
      }
      auto compare = [&](const Matrix& found, const char* what) {
        for (size_t i = 0; i < found.size(); ++i) {
          for (size_t j = 0; j < found[i].size(); ++j) expect(found[i][j], expected[i][j], what);
        }
      };
      if (!plain_.is_binary) {
        Matrix out = start;
        field_.multiply_rows({starts(out).data(), count, starts(in).data(), depth, starts(a).data(),
                              lengths.data(), transposed, 1, shape.width + 1});
        compare(out, transposed ? "transposed product of rows" : "product of rows");
      }
      if constexpr (requires { &Field::combine_rows; }) {
        if (transposed) continue;
        for (size_t i = 0; i < count; ++i) {
          field_.combine_rows(
              {start[i].data(), starts(in).data(), a[i].data(), lengths[i], 1, width + 1});
        }
        compare(start, "combination");
      }
    }
  }

  Field field_;
  Plain plain_;
  const char* kernels_;
  std::vector<Element> extremes_;
  Random random_{1};
};

// Each prime is 2^exponent + offset: the least and the greatest of each size, and one between.
template <size_t N>
void check_primes(const WideKernels<N>& kernels, const char* name,
                  std::initializer_list<std::pair<size_t, int64_t>> primes) {
  for (const auto& [exponent, offset] : primes) {
    const Number p = two_power_plus(exponent, offset);
    Check(WideField<N>::prime(resized<Wide<N>>(p), kernels), {p, false}, name).run();
  }
}

// Each polynomial is a^degree + tail. A tail of 0 stands for all the lower powers.
template <size_t N>
void check_binary(const WideKernels<N>& kernels, const char* name,
                  std::initializer_list<std::pair<size_t, uint64_t>> polynomials) {
  for (const auto& [degree, low] : polynomials) {
    const Number tail = low ? Number{low} : ones(degree);
    Check(WideField<N>::binary(degree, resized<Wide<N>>(tail), kernels),
          {sum(two_power_plus(degree, 0), tail), true}, name)
        .run();
  }
}

}  // namespace

void check_wide_kernels() {
  for (const Kernels* kernels : available_kernels()) {
    for (uint64_t p : {uint64_t{2147483659}, UINT64_MAX - UINT32_MAX + 1, UINT64_MAX - 58}) {
      Check(LongPrimeField(p, *kernels), {{p}, false}, kernels->name).run();
    }
    check_primes(kernels->two_words, kernels->name, {{64, 13}, {110, -21}, {128, -159}});
    check_primes(kernels->four_words, kernels->name, {{128, 51}, {248, -237}, {256, -189}});
    check_primes(kernels->six_words, kernels->name, {{256, 297}, {363, -75}, {384, -317}});
    std::printf("%s: the long primes agree with plain arithmetic\n", kernels->name);
  }
  for (const CarrylessKernels* kernels : available_carryless()) {
    check_binary(kernels->one_word, kernels->name,
                 {{9, 0x11}, {16, 0x2D}, {17, 0x9}, {60, 0}, {64, 0x1B}});
    check_binary(kernels->two_words, kernels->name, {{66, 0}, {127, 0x3}, {128, 0x87}});
    check_binary(kernels->four_words, kernels->name, {{130, 0}, {226, 0}, {256, 0x425}});
    std::printf("%s: GF(2^k) agrees with plain arithmetic\n", kernels->name);
  }
}

}  // namespace gbaudit
