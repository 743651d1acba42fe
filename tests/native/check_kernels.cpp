// Checks every kernel that this processor runs against arithmetic on one entry at a time.
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "fields/binary.hpp"
#include "fields/boolean.hpp"
#include "fields/long_prime.hpp"
#include "fields/small_prime.hpp"
#include "kernels/available.hpp"

namespace gbaudit {
namespace {

std::mt19937_64 generator(1);

// One entry to a number. A row may be shorter than the others, and is zero past its end.
using Matrix = std::vector<std::vector<uint32_t>>;

// GF(order): of polynomials over GF(2) if there is a modulus.
struct Arithmetic {
  uint32_t order, modulus = 0;

  uint32_t add_product(uint32_t sum, uint32_t a, uint32_t b) const {
    if (!modulus) return (sum + uint64_t{a} * b) % order;
    for (; b; b >>= 1, a = a << 1 ^ (a & order / 2 ? modulus : 0)) sum ^= b & 1 ? a : 0;
    return sum;
  }
};

// The first two are the residues of greatest magnitude when centred, and the third when not. In
// the last, a row is random in one line of bits, which moves on every hundred rows, and else zero.
enum Entries { kHalf, kMinusHalf, kMinusOne, kRandom, kBanded };

Matrix filled(size_t rows, size_t columns, uint32_t order, Entries entries) {
  const uint32_t extremes[] = {order / 2, (order / 2 + 1) % order, order - 1};
  Matrix matrix(rows, std::vector<uint32_t>(columns));
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < columns; ++j) {
      if (entries == kBanded && j / kBitLanes != i / 100) continue;
      matrix[i][j] = entries >= kRandom ? generator() % order : extremes[entries];
    }
  }
  return matrix;
}

// As the kernels take it. Words of 64 bits are packed.
template <class Word>
struct Stored {
  static constexpr size_t kEntries = sizeof(Word) == 8 ? 64 : 1;
  std::vector<std::vector<Word>> rows;
  std::vector<Word*> starts;
  std::vector<uint32_t> lengths;

  explicit Stored(const Matrix& matrix) {
    for (const auto& entries : matrix) {
      auto& row = rows.emplace_back((entries.size() + kEntries - 1) / kEntries);
      for (size_t j = 0; j < entries.size(); ++j) {
        row[j / kEntries] |= Word(entries[j]) << j % kEntries;
      }
      lengths.push_back(entries.size());
    }
    for (auto& row : rows) starts.push_back(row.data());
  }
};

template <class Word>
void expect(const Stored<Word>& found, const Matrix& expected, const std::string& what) {
  if (found.rows == Stored<Word>(expected).rows) return;
  std::printf("wrong: %s\n", what.c_str());
  std::exit(1);
}

// The width is in multiples of a field's lanes.
struct Shape {
  size_t rows, depth, width;
};
// Each way of leaving a remainder to a tile, and more than one block in each direction.
constexpr Shape kShapes[] = {{1, 1, 1},  {5, 2, 2},    {12, 7, 3},   {13, 67, 7},
                             {3, 9, 39}, {27, 500, 1}, {1030, 3, 1}, {2, 1100, 1}};

template <class Word, class Field>
void check_shape(const Field& field, Arithmetic plain, Shape shape, Entries entries,
                 const std::string& name) {
  const auto [rows, depth, width] = shape;
  // The columns on either side must stay as they are.
  const size_t begin = Field::lanes, end = begin + width * Field::lanes;
  const Matrix start = filled(rows, end + Field::lanes, plain.order, entries);
  const Matrix in = filled(depth, end + Field::lanes, plain.order, entries);
  const Stored<Word> stored_in(in);
  const std::string where = " of " + name + " over GF(" + std::to_string(plain.order) + "), " +
                            std::to_string(rows) + " x " + std::to_string(depth);
  auto product = [&](const Matrix& coefficients, bool transposed) {
    Matrix sums = start;
    for (size_t line = 0; line < coefficients.size(); ++line) {
      for (size_t at = 0; at < coefficients[line].size(); ++at) {
        const size_t i = transposed ? at : line, k = transposed ? line : at;
        for (size_t j = begin; j < end; ++j) {
          sums[i][j] = plain.add_product(sums[i][j], coefficients[line][at], in[k][j]);
        }
      }
    }
    return sums;
  };

  for (bool transposed : {false, true}) {
    Matrix a = filled(transposed ? depth : rows, transposed ? rows : depth, plain.order, entries);
    for (size_t line = 1; line < a.size() && entries == kRandom; line += 2) {
      a[line].resize(generator() % a[line].size());
    }
    Stored<Word> out(start), coefficients(a);
    field.multiply_rows({out.starts.data(), rows, stored_in.starts.data(), depth,
                         coefficients.starts.data(), coefficients.lengths.data(), transposed, begin,
                         end});
    expect(out, product(a, transposed), (transposed ? "transposed product" : "product") + where);
  }

  const Matrix a = filled(1, depth, plain.order, plain.order == 2 ? kMinusOne : entries);
  Stored<Word> out(start), coefficients(a);
  field.combine_rows(
      {out.starts[0], stored_in.starts.data(), coefficients.starts[0], depth, begin, end});
  expect(out, product(a, false), "combination" + where);
}

template <class Word, class Field>
void check_field(const Field& field, Arithmetic plain, const std::string& name) {
  for (Shape shape : kShapes) check_shape<Word>(field, plain, shape, kRandom, name);
  for (Entries entries : {kHalf, kMinusHalf, kMinusOne}) {
    check_shape<Word>(field, plain, {2, 500, 1}, entries, name);
  }
}

// Both sizes of table, several parts of `out`, and chunks of `in` that are zero in a line.
void check_bit_products(const BooleanField& field, const std::string& name) {
  for (Shape shape : {Shape{4200, 3, 1}, Shape{450, 140, 1}})
    check_shape<uint64_t>(field, {2, 0x3}, shape, kRandom, name);
  check_shape<uint64_t>(field, {2, 0x3}, {5, 400, 3}, kBanded, name);
}

void check_transposition(const BooleanField& field, const std::string& name) {
  const Matrix in = filled(130, 2 * kBitLanes, 2, kRandom);
  Matrix expected = filled(2 * kBitLanes - 3, in.size(), 2, kRandom);
  Stored<uint64_t> out(expected);
  out.starts[0] = nullptr;
  for (size_t i = 1; i < expected.size(); ++i) {
    for (size_t k = 0; k < in.size(); ++k) expected[i][k] = in[k][i];
  }
  field.transpose(
      {out.starts.data(), expected.size(), Stored<uint64_t>(in).starts.data(), in.size()});
  expect(out, expected, "transposition of " + name);
}

void check_scattering(uint32_t p, const Kernels& kernels, size_t lanes, size_t rows,
                      Entries entries) {
  constexpr size_t kNodes = 23, kRepeats = 40;
  const SmallPrimeField<uint32_t> field(p, kernels);
  const Matrix factors = filled(rows, lanes, p, entries), lines = filled(rows, kNodes, p, entries);
  std::vector<uint32_t> sums(kNodes * lanes), columns;
  bool touched[kNodes] = {};
  for (size_t k = 0; k < kNodes; ++k) columns.push_back(7 * k % kNodes);
  WordScattering job{sums.data(), touched, columns.data(), lanes, 2, kNodes - 1, rows, {}, {}};
  for (size_t r = 0; r < rows; ++r) {
    job.factors[r] = factors[r].data();
    job.coefficients[r] = lines[r].data();
  }
  Matrix expected(kNodes, std::vector<uint32_t>(lanes)), found = expected;
  for (size_t repeat = 0; repeat < kRepeats; ++repeat) {
    field.scatter(job);
    for (size_t k = job.begin; k < job.end; ++k) {
      for (size_t i = 0; i < lanes * rows; ++i) {
        uint32_t& sum = expected[columns[k]][i % lanes];
        sum = Arithmetic{p}.add_product(sum, factors[i / lanes][i % lanes], lines[i / lanes][k]);
      }
    }
  }
  for (size_t node = 0; node < kNodes; ++node) {
    if (touched[node]) std::copy_n(&sums[node * lanes], lanes, found[node].begin());
  }
  expect(Stored<uint32_t>(found), expected,
         "scattering of " + std::string(kernels.name) + " over GF(" + std::to_string(p) + ")");
}

// So many repeats overflow the limbs, unless they are reduced on the way.
void check_limbs(uint64_t p, const Kernels& kernels, size_t lanes, bool extreme) {
  constexpr size_t kNodes = 11, kRepeats = 1500;
  const LongPrimeField field(p, kernels);
  auto drawn = [&] { return extreme ? p - 1 - generator() % 2 : generator() % p; };
  std::vector<uint64_t> row(kNodes), expected(kNodes * lanes);
  std::vector<Limbs> sums(kNodes * lanes), factors(lanes);
  std::vector<uint32_t> columns;
  uint8_t touched[kNodes] = {};
  for (size_t k = 0; k < kNodes; ++k) columns.push_back(7 * k % kNodes), row[k] = drawn();
  for (size_t repeat = 0; repeat < kRepeats; ++repeat) {
    for (size_t lane = 0; lane < lanes; ++lane) {
      const Limbs factor = factors[lane] = {generator(), generator()};
      const uint64_t value = ((LongPrimeField::Sum{factor.high} << 32) + factor.low) % p;
      for (size_t k = 1; k < kNodes; ++k) {
        uint64_t& sum = expected[columns[k] * lanes + lane];
        sum = (LongPrimeField::Sum{sum} + field.multiply(value, row[k])) % p;
      }
    }
    field.scatter({sums.data(),
                   touched,
                   columns.data(),
                   lanes,
                   1,
                   kNodes,
                   1,
                   {factors.data()},
                   {row.data()}});
  }
  for (size_t i = 0; i < sums.size(); ++i) {
    if (field.element(sums[i]) == expected[i] && (touched[i / lanes] != 0) == (i >= lanes))
      continue;
    std::printf("wrong limbs of %s over GF(%s)\n", kernels.name, std::to_string(p).c_str());
    std::exit(1);
  }
}

void check(const Kernels& kernels) {
  for (uint64_t p : {uint64_t{2147483659}, (uint64_t{1} << 61) - 1, UINT64_MAX - UINT32_MAX + 1,
                     UINT64_MAX - 58}) {
    for (size_t lanes : {4, 8}) {
      for (bool extreme : {false, true}) check_limbs(p, kernels, lanes, extreme);
    }
  }
  for (uint32_t p : {3, 31, 251}) {
    check_field<uint8_t>(SmallPrimeField<uint8_t>(p, kernels), {p}, kernels.name);
  }
  // On either side of 2^12, 2^16, 2^23 and 2^29, where the kernels change.
  for (uint32_t p : {257, 4093, 4099, 65521, 65537, 8388593, 8388617, 536870909, 536870923,
                     1073741827, 2147483647}) {
    check_field<uint32_t>(SmallPrimeField<uint32_t>(p, kernels), {p}, kernels.name);
    for (size_t rows = 1; rows <= kScatteredRows; ++rows) {
      for (Entries entries : {kMinusOne, kRandom}) {
        for (size_t lanes : {16, 32}) check_scattering(p, kernels, lanes, rows, entries);
      }
    }
  }
  // x is primitive modulo each.
  for (Arithmetic plain : {Arithmetic{4, 0x7}, {32, 0x25}, {256, 0x11D}}) {
    std::vector<uint32_t> powers = {1};
    while (powers.size() < plain.order - 1)
      powers.push_back(plain.add_product(0, powers.back(), 2));
    check_field<uint8_t>(BinaryField(powers, kernels), plain, kernels.name);
  }
  check_field<uint64_t>(BooleanField(kernels), {2, 0x3}, kernels.name);
  check_bit_products(BooleanField(kernels), kernels.name);
  check_transposition(BooleanField(kernels), kernels.name);
  std::printf("%s: all kernels agree with plain arithmetic\n", kernels.name);
}

}  // namespace

void check_wide_kernels();

}  // namespace gbaudit

int main() {
  for (const auto* kernels : gbaudit::available_kernels()) gbaudit::check(*kernels);
  gbaudit::check_wide_kernels();
}
