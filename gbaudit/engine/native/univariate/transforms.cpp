// Every double here is an integer below 2^53, so nothing is rounded but a quotient's estimate.
//
// With q < 2^49, times(a, b) needs |ab| < 4q^2 and is at most q/2 + |ab|/8q in size. A twiddle is
// at most 0.54q. One reduction in each butterfly then keeps all values below 1.8q.
//
// No library template is used: the linker could hand its code to a processor that cannot run it.
#include "univariate/transforms.hpp"

#ifdef __FMA__
#include <immintrin.h>
#endif

namespace gbaudit {
namespace {

// Unaligned, and allowed to alias the doubles that it is read from.
typedef double Vector __attribute__((vector_size(32), aligned(8), may_alias));
typedef uint64_t Words __attribute__((vector_size(32)));

Vector& at(double* x) { return *reinterpret_cast<Vector*>(x); }
Vector at(const double* x) { return *reinterpret_cast<const Vector*>(x); }
Vector all(double x) { return Vector{x, x, x, x}; }

// a * b + c, rounded once.
Vector fused(Vector a, Vector b, Vector c) {
#ifdef __FMA__
  return _mm256_fmadd_pd(a, b, c);
#else
  return Vector{__builtin_fma(a[0], b[0], c[0]), __builtin_fma(a[1], b[1], c[1]),
                __builtin_fma(a[2], b[2], c[2]), __builtin_fma(a[3], b[3], c[3])};
#endif
}

struct Modulus {
  explicit Modulus(const TransformPrime& prime)
      : q(all(prime.q)), reciprocal(all(prime.reciprocal)) {}

  Vector reduced(Vector a) const {
    const Vector shift = all(0x1.8p52);  // Adding it rounds to an integer.
    return fused(shift - fused(a, reciprocal, shift), q, a);
  }
  Vector times(Vector a, Vector b) const {
    const Vector high = a * b;
    return reduced(high) + fused(a, b, -high);
  }
  Vector twiddle(const Twiddles& twiddles, size_t node) const {
    Vector w = all(twiddles.first[node % (kTransformBlock / 2)]);
    for (size_t rest = node & -(kTransformBlock / 2); rest; rest &= rest - 1) {
      w = times(w, all(twiddles.of_bit[__builtin_ctzll(rest)]));
    }
    return w;
  }

  Vector q, reciprocal;
};

// Two levels of the tree: a node with twiddle w, and its children with `left` and `right`.
template <bool kBack>
[[gnu::always_inline]] inline void butterflies(const Modulus& m, Vector* x, Vector w, Vector left,
                                               Vector right) {
  if constexpr (kBack) {
    const Vector a = x[0] + x[1], b = m.times(x[0] - x[1], left);
    const Vector c = x[2] + x[3], d = m.times(x[2] - x[3], right);
    x[0] = m.reduced(a + c), x[1] = b + d, x[2] = m.times(a - c, w), x[3] = m.times(b - d, w);
  } else {
    const Vector a = m.reduced(x[0]), c = m.times(x[2], w), d = m.times(x[3], w);
    const Vector e = m.times(x[1] + d, left), f = m.times(x[1] - d, right);
    x[0] = a + c + e, x[1] = a + c - e, x[2] = a - c + f, x[3] = a - c - f;
  }
}

template <bool kBack>
[[gnu::always_inline]] inline void two_levels(const Modulus m, double* x, size_t size, Vector w,
                                              Vector left, Vector right) {
  const size_t n = size / 4;
  for (double* const end = x + n; x < end; x += 4) {
    Vector y[4] = {at(x), at(x + n), at(x + 2 * n), at(x + 3 * n)};
    butterflies<kBack>(m, y, w, left, right);
    at(x) = y[0], at(x + n) = y[1], at(x + 2 * n) = y[2], at(x + 3 * n) = y[3];
  }
}

// On the first `count` pairs of entries that lie `half` apart.
template <bool kBack>
void one_level(const Modulus m, double* x, size_t half, size_t count, Vector w) {
  for (double* const end = x + count; x < end; x += 4) {
    const Vector a = kBack ? at(x) : m.reduced(at(x));
    const Vector b = kBack ? at(x + half) : m.times(at(x + half), w);
    at(x) = kBack ? m.reduced(a + b) : a + b;
    at(x + half) = kBack ? m.times(a - b, w) : a - b;
  }
}

[[gnu::always_inline]] inline void transpose(Vector* x) {
  const Vector a{x[0][0], x[1][0], x[0][2], x[1][2]}, b{x[0][1], x[1][1], x[0][3], x[1][3]};
  const Vector c{x[2][0], x[3][0], x[2][2], x[3][2]}, d{x[2][1], x[3][1], x[2][3], x[3][3]};
  x[0] = Vector{a[0], a[1], c[0], c[1]}, x[1] = Vector{b[0], b[1], d[0], d[1]};
  x[2] = Vector{a[2], a[3], c[2], c[3]}, x[3] = Vector{b[2], b[3], d[2], d[3]};
}

// The last two levels take four nodes at once, one in each lane. Their values stay transposed.
template <bool kBack>
void leaves(const Modulus m, double* x, size_t size, const double* w, const double* below) {
  for (double* const end = x + size; x < end; x += 16, w += 4, below += 8) {
    Vector y[4] = {at(x), at(x + 4), at(x + 8), at(x + 12)};
    const Vector a = at(below), b = at(below + 4);
    if (!kBack) transpose(y);
    butterflies<kBack>(m, y, at(w), Vector{a[0], a[2], b[0], b[2]}, Vector{a[1], a[3], b[1], b[3]});
    if (kBack) transpose(y);
    at(x) = y[0], at(x + 4) = y[1], at(x + 8) = y[2], at(x + 12) = y[3];
  }
}

// A subtree that fits the nearest cache, level by level. Its twiddles are made on the spot, as a
// table of them all would be as large as the data.
template <bool kBack>
void block(const Modulus m, const Twiddles& twiddles, double* x, size_t size, size_t node) {
  const size_t depth = __builtin_ctzll(size);
  double made[kTransformBlock + 8];
  const double* w[kTransformBits];  // For each level.
  Vector leftmost = m.twiddle(twiddles, node * size / 2);
  double* next = made;
  for (size_t level = depth; level-- > 0;) {
    const size_t count = size_t{1} << level;
    if ((node + 1) * count <= kTransformBlock / 2) {
      w[level] = twiddles.first + node * count;
      continue;
    }
    w[level] = next;
    for (size_t i = 0; i < count; i += 4, next += 4) {
      at(next) = m.times(leftmost, at(twiddles.first + i));
    }
    leftmost = m.times(leftmost, leftmost);
  }

  const size_t top = depth % 2, passes = depth / 2 - 1;
  if (kBack) leaves<kBack>(m, x, size, w[depth - 2], w[depth - 1]);
  if (top && !kBack) one_level<kBack>(m, x, size / 2, size / 2, all(*w[0]));
  for (size_t pass = 0; pass < passes; ++pass) {
    const size_t level = top + 2 * (kBack ? passes - 1 - pass : pass), part = size >> level;
    const double *const above = w[level], *const below = w[level + 1];
    for (size_t i = 0; i < size_t{1} << level; ++i) {
      two_levels<kBack>(m, x + i * part, part, all(above[i]), all(below[2 * i]),
                        all(below[2 * i + 1]));
    }
  }
  if (top && kBack) one_level<kBack>(m, x, size / 2, size / 2, all(*w[0]));
  if (!kBack) leaves<kBack>(m, x, size, w[depth - 2], w[depth - 1]);
}

// All the points below a node.
template <bool kBack>
void subtree(const Modulus& m, const Twiddles& twiddles, double* x, size_t size, size_t node) {
  if (size <= kTransformBlock) return block<kBack>(m, twiddles, x, size, node);
  auto children = [&] {
    for (size_t i = 0; i < 4; ++i) {
      subtree<kBack>(m, twiddles, x + i * size / 4, size / 4, 4 * node + i);
    }
  };
  if (kBack) children();
  two_levels<kBack>(m, x, size, m.twiddle(twiddles, node), m.twiddle(twiddles, 2 * node),
                    m.twiddle(twiddles, 2 * node + 1));
  if (!kBack) children();
}

void first_points(const Modulus m, const Twiddles& twiddles, double* x, size_t size, size_t node,
                  size_t points) {
  if (points == size) return subtree<false>(m, twiddles, x, size, node);
  const size_t half = size / 2;
  one_level<false>(m, x, half, half, m.twiddle(twiddles, node));
  first_points(m, twiddles, x, half, 2 * node, points < half ? points : half);
  if (points > half) first_points(m, twiddles, x + half, half, 2 * node + 1, points - half);
}

// Van der Hoeven's truncated inverse. x holds `points` values and then the later coefficients,
// and is left with the first coefficients. A node's coefficients are kept times its size.
void first_coefficients(const Modulus m, const TransformPrime& prime, double* x, size_t size,
                        size_t node, size_t points) {
  if (points == 0) return;
  if (points == size) return subtree<true>(m, prime.inverse, x, size, node);
  const size_t half = size / 2;
  const Vector w = m.twiddle(prime.forward, node);
  double* const high = x + half;
  if (points >= half) {
    subtree<true>(m, prime.inverse, x, half, 2 * node);
    for (size_t i = points - half; i < half; i += 4) {
      at(high + i) = m.reduced(at(x + i) - m.times(at(high + i), w));
      at(x + i) = m.reduced(at(x + i) + at(high + i));
    }
    first_coefficients(m, prime, high, half, 2 * node + 1, points - half);
    one_level<true>(m, x, half, points - half, m.twiddle(prime.inverse, node));
  } else {
    const Vector one_half = all((1 - prime.q) / 2);
    for (size_t i = points; i < half; i += 4) {
      at(x + i) = m.times(at(x + i) + m.times(at(high + i), w), one_half);
    }
    first_coefficients(m, prime, x, half, 2 * node, points);
    for (size_t i = 0; i < points; i += 4) {
      at(x + i) = m.reduced(at(x + i) + at(x + i) - m.times(at(high + i), w));
    }
  }
}

// Of four integers, by Horner's rule on their half words.
[[gnu::always_inline]] inline Vector residues(const Modulus& m, const uint64_t* x, size_t words) {
  auto exact = [](Words small) { return Vector(small | Words(all(0x1p52))) - all(0x1p52); };
  Vector sum{};
  for (size_t k = words; k-- > 0;) {
    const Words word{x[k], x[words + k], x[2 * words + k], x[3 * words + k]};
    // A product by a power of 2 is exact as it stands.
    if (k + 1 < words) sum = m.reduced(sum * all(0x1p32));
    sum = m.reduced((sum + exact(word >> 32)) * all(0x1p32)) + exact(word & 0xFFFFFFFF);
  }
  return sum;
}

void clear(double* begin, double* end) { __builtin_memset(begin, 0, (end - begin) * sizeof *end); }

}  // namespace

TransformShape transform_shape(size_t length) {
  size_t size = kLeastTransform;
  while (size < length) size *= 2;
  const size_t step = size <= 64 ? size : size <= 1024 ? 64 : size / 16;
  return {size, (length + step - 1) / step * step};
}

void complete_twiddles(TransformPrime& prime) {
  const Modulus m(prime);
  auto complete = [&](Twiddles& twiddles) {
    twiddles.first[0] = 1;
    for (size_t node = 1; node < kTransformBlock / 2; ++node) {
      const Vector rest = all(twiddles.first[node & (node - 1)]);
      twiddles.first[node] = m.times(rest, all(twiddles.of_bit[__builtin_ctzll(node)]))[0];
    }
  };
  complete(prime.forward);
  complete(prime.inverse);
}

void transform(const TransformPrime& prime, const TransformShape& shape, const uint64_t* integers,
               size_t count, size_t words, double* values) {
  const Modulus m(prime);
  const size_t whole = count / 4 * 4;
  if (words == 1) {
    for (size_t i = 0; i < whole; i += 4) at(values + i) = residues(m, integers + i, 1);
  } else {
    for (size_t i = 0; i < whole; i += 4) at(values + i) = residues(m, integers + i * words, words);
  }
  // With no coefficient in the upper half, both halves start from the lower.
  const size_t half = shape.size / 2;
  const bool is_short = count <= half && shape.points > half && half >= kLeastTransform;
  clear(values + whole, values + (is_short ? half : shape.size));
  if (whole < count) {
    uint64_t padded[4 * kMostWords] = {};
    __builtin_memcpy(padded, integers + whole * words, (count - whole) * words * sizeof *padded);
    at(values + whole) = residues(m, padded, words);
  }
  if (!is_short) return first_points(m, prime.forward, values, shape.size, 0, shape.points);
  __builtin_memcpy(values + half, values, half * sizeof *values);
  first_points(m, prime.forward, values, half, 0, half);
  first_points(m, prime.forward, values + half, half, 1, shape.points - half);
}

void add_pointwise(const TransformPrime& prime, size_t points, const double* a, const double* b,
                   double* sums) {
  const Modulus m(prime);
  for (size_t i = 0; i < points; i += 4) {
    at(sums + i) = m.reduced(at(sums + i) + m.times(at(a + i), at(b + i)));
  }
}

void transform_back(const TransformPrime& prime, const TransformShape& shape, uint64_t scale,
                    double* values) {
  const Modulus m(prime);
  first_coefficients(m, prime, values, shape.size, 0, shape.points);
  // The size divides q - 1, which gives its inverse.
  const Vector factor = m.times(all(scale), all((1 - prime.q) / shape.size));
  for (size_t i = 0; i < shape.points; i += 4) {
    const Vector value = m.times(at(values + i), factor);
    at(values + i) = value + Vector(Words(m.q) & Words(value < 0));
  }
}

}  // namespace gbaudit
