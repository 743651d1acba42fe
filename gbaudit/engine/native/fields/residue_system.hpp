// The tables by which the kernels multiply matrices modulo a long prime.
#pragma once

#include <bit>
#include <cmath>

#include "kernels/wide/wide.hpp"

namespace gbaudit {

template <size_t N>
size_t bit_length(const Wide<N>& x) {
  size_t top = N - 1;
  while (top > 0 && x.at[top] == 0) --top;
  return 64 * top + std::bit_width(x.at[top]);
}

// `over_r` is 1/R modulo p, and times(x, m) is x * m modulo p.
template <size_t N, class Times>
ResidueSystem<N> residue_system(const Wide<N>& p, const Wide<N>& over_r, Times times) {
  using System = ResidueSystem<N>;
  constexpr size_t kBits = System::kDigitBits;
  System system{};
  system.p_words = p;
  // 8 bits for the depth of a sum, and 2 to spare.
  system.count = (2 * bit_length(p) + 10 + kSmallPrimeBits - 1) / kSmallPrimeBits;

  int64_t primes[System::kMostPrimes];
  for (size_t found = 0, m = (1 << kSmallPrimeBits) - 1; found < system.count; m -= 2) {
    uint32_t divisor = 3;
    while (divisor * divisor <= m && uint32_t(m) % divisor) divisor += 2;
    if (divisor * divisor > m) primes[found++] = m;
  }

  auto real = [](const Wide<N>& x) {
    double value = 0;
    for (size_t w = N; w-- > 0;) value = std::ldexp(value, 64) + x.at[w];
    return value;
  };
  auto set = [&](typename System::Weight& weight, const Wide<N>& x) {
    for (size_t bit = 0; bit < 64 * N; ++bit) {
      weight[bit / kBits] += (x.at[bit / 64] >> bit % 64 & 1) << bit % kBits;
    }
    weight[System::kRatio] = real(x) / real(p);
  };
  set(system.p, p);
  for (size_t j = 0; j < System::kDigits; ++j) {
    system.place_ratios[j] = std::ldexp(1, j * kBits) / real(p);
  }

  for (size_t r = 0; r < system.count; ++r) {
    const int64_t m = primes[r];
    Wide<N> cofactor = over_r;
    int64_t residue = 1, places[2] = {1, 1};
    for (size_t other = 0; other < system.count; ++other) {
      if (other == r) continue;
      cofactor = times(cofactor, primes[other]);
      residue = residue * primes[other] % m;
    }
    // By Fermat's theorem, this inverts the residue of M/m.
    for (int64_t e = m - 2; e; e >>= 1, residue = residue * residue % m) {
      if (e & 1) places[1] = places[1] * residue % m;
    }
    system.primes[r] = {double(m), 1.0 / m};
    set(system.cofactors[r], cofactor);
    system.cofactors[r][System::kQuotient] = 1.0 / m;
    for (size_t factor = 0; factor < 2; ++factor) {
      for (double& place : system.places[factor][r]) {
        place = places[factor];
        places[factor] = (places[factor] << kBits) % m;
      }
    }
    if (r == 0) set(system.product, times(cofactor, m));
  }
  return system;
}

}  // namespace gbaudit
