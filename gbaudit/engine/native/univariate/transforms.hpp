// Number-theoretic transforms modulo primes of 49 bits, whose residues are held in doubles.
// transforms.cpp is compiled with flags for fused multiply-adds, so this header has no inline code.
#pragma once

#include <cstddef>
#include <cstdint>

namespace gbaudit {

constexpr size_t kTransformBits = 32, kLeastTransform = 16, kTransformBlock = 1024;
constexpr size_t kMostWords = 6;  // Of an integer that is transformed.

// A transform splits x^2m - w^2 into x^m - w and x^m + w, and so on down a tree. Node j has the
// children 2j and 2j + 1, and its w is the product of of_bit[b] over the bits b of j.
struct Twiddles {
  double of_bit[kTransformBits - 1];
  double first[kTransformBlock / 2];  // The w of the first nodes.
};

struct TransformPrime {
  double q, reciprocal;
  Twiddles forward, inverse;
};

// A transform of `size` points, a power of 2, of which only the first `points` are computed.
struct TransformShape {
  size_t size, points;
};

// For products of so many coefficients.
TransformShape transform_shape(size_t length);
// Fills in `first`, given the rest.
void complete_twiddles(TransformPrime& prime);

// From `count` integers of `words` words each. `values` has room for shape.size.
void transform(const TransformPrime& prime, const TransformShape& shape, const uint64_t* integers,
               size_t count, size_t words, double* values);
// sums += a * b, at each of so many points.
void add_pointwise(const TransformPrime& prime, size_t points, const double* a, const double* b,
                   double* sums);
// Leaves the coefficients times `scale`, from 0 to q. `values` is 0 past the points.
void transform_back(const TransformPrime& prime, const TransformShape& shape, uint64_t scale,
                    double* values);

}  // namespace gbaudit
