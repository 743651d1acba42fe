// What a narrow sweep keeps of each node, for each of its rows, in the fields that it
// serves. In the others a sum is so much larger than an entry that tiles serve better.
#pragma once

#include <concepts>

#include "kernels/kernels.hpp"

namespace gbaudit {

template <class Field>
constexpr bool kScattersWords = requires(Field field, WordScattering job) { field.scatter(job); };
template <class Field>
constexpr bool kScattersLimbs = requires(Field field, Limbs limbs) { field.element(limbs); };
template <class Field>
constexpr bool kSweepsNarrow = kScattersWords<Field> || kScattersLimbs<Field> ||
                               (Field::lanes == 1 && std::integral<typename Field::Sum>);

// A sweep has a multiple of kUnit lanes, up to kMost, and scatters up to kRows rows at a time.
template <class Field>
struct Lanes {
  using Element = typename Field::Element;
  using Sum = Element;
  using Mark = bool;
  static constexpr bool kHasKernel = kScattersWords<Field>;
  static constexpr size_t kUnit = Field::lanes, kMost = kHasKernel ? 2 * kUnit : 8;
  static constexpr size_t kRows = kHasKernel ? kScatteredRows : 1;

  static void add(const Field& field, Sum& sum, Element a) {
    if constexpr (kHasKernel)
      sum = field.add(sum, a);
    else
      field.add_product(sum, field.one(), a);
  }
  static Element element(const Field&, Sum sum) { return sum; }
  // Whether the sum stands for zero. If so, it is then plainly zero.
  static bool settle(const Field&, Sum sum) { return sum == 0; }
  static void scatter(const Field& field, const Scattering<Element, Sum>& job) {
    if constexpr (kHasKernel) {
      field.scatter(job);
    } else {
      for (size_t k = job.begin; k < job.end; ++k) job.touched[job.columns[k]] = true;
      for (size_t lane = 0; lane < job.lanes; ++lane) {
        const Element factor = job.factors[0][lane];
        if (Field::is_zero(factor)) continue;
        for (size_t k = job.begin; k < job.end; ++k) {
          field.add_product(job.sums[job.columns[k] * job.lanes + lane], factor,
                            job.coefficients[0][k]);
        }
      }
    }
  }
};

template <class Field>
  requires kScattersLimbs<Field>
struct Lanes<Field> {
  using Sum = Limbs;
  using Mark = uint8_t;
  static constexpr size_t kUnit = kLimbLanes, kMost = 2 * kUnit, kRows = 1;

  static void add(const Field& field, Sum& sum, uint64_t a) {
    const auto [low, high] = field.limbs(a);
    sum.low += low, sum.high += high;
  }
  static uint64_t element(const Field& field, Sum sum) { return field.element(sum); }
  static bool settle(const Field& field, Sum& sum) {
    if (field.reduce((typename Field::Sum{sum.high} << 32) + sum.low) != 0) return false;
    sum = {};
    return true;
  }
  static void scatter(const Field& field, const Scattering<uint64_t, Sum, Mark>& job) {
    field.scatter(job);
  }
};

}  // namespace gbaudit
