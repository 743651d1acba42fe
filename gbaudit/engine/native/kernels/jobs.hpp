// The two operations on rows that all linear algebra comes down to.
#pragma once

#include <cstddef>
#include <cstdint>

namespace gbaudit {

// out += sum(coefficients[k] * in[k]), on the entries begin..end of each row.
template <class Element>
struct Combination {
  Element* out;
  const Element* const* in;
  const Element* coefficients;
  size_t count, begin, end;
};

// out[i] += sum(a(i, k) * in[k]), on the entries begin..end of each row. a(i, k) is
// coefficients[i][k], or coefficients[k][i] if transposed, and zero past that row's length.
// No row is both in `out` and in `in`.
template <class Element>
struct Product {
  Element* const* out;
  size_t out_count;
  const Element* const* in;
  size_t in_count;
  const Element* const* coefficients;
  const uint32_t* lengths;
  bool transposed;
  size_t begin, end;
};

}  // namespace gbaudit
